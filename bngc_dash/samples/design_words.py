"""Say what the reader of an answer should know about the samples behind it."""

from bngc_dash.preparing.annotations.subjects import subjects_that_change
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.preparing.nesting import has_repeats
from bngc_dash.samples.design import Design
from bngc_dash.samples.detection import faint_samples, uneven_gaps
from bngc_dash.samples.likely_survival import likely_survival
from bngc_dash.samples.relations import LARGE_SHARE, Relation, relations_of
from bngc_dash.samples.roles import reasons_left_out
from bngc_dash.support.wording import count, joined, listing, quote

_EVENTS_FOR_EACH = 5  # coefficient of a Cox model


def design_notes(design: Design, dataset: Dataset) -> list[str]:
    """Say which samples the question uses, and what it makes of their groups and subjects."""
    notes = list(filter(None, [left_out_sentence(design, dataset)]))
    if design.question.test not in dataset.columns and design.column:
        notes.append(f"The groups {listing(design.levels)} were read from the samples' names.")
    notes += [f"{quote(p.name)} pools the groups {listing(p.groups, 30)}." for p in design.pools]
    if design.log_scale and design.column:
        zero = ", with 0 one step below the lowest value" * bool((design.column.values == 0).any())
        notes.append(
            f"{quote(design.name)} spans decades, so it is on a log scale{zero}. An effect is the "
            "change for each tenfold rise."
        )
    return notes + _subject_notes(design, dataset)


def left_out_sentence(design: Design, dataset: Dataset, most: int = 8) -> str:
    """Name the samples that the question leaves out, by cause, or give "" if there are none."""
    if not (left_out := dataset.n - len(design.rows)):
        return ""
    causes = [
        f"{listing(names, most)}, "
        + (f"with no value of {quote(column)}" if column else "in a group that is not compared")
        for column, names in reasons_left_out(design.question, dataset).items()
    ]
    return f"The question leaves out {left_out:,} of {dataset.n:,} samples: {'; '.join(causes)}."


def _subject_notes(design: Design, dataset: Dataset) -> list[str]:
    if not (subject := design.subject):
        named = design.question.subject
        return [f"No {quote(named)} has two samples, so there are no repeats."] if named else []
    notes, name = [], quote(subject.name)
    if subject.name not in dataset.columns:
        notes.append(
            f"The subjects were read from the samples' names: {listing(subject.levels, 2)}."
        )
    if design.numbered_within:
        notes.append(
            f"{name} was taken as numbered afresh in each {listing(design.numbered_within)}, as "
            "the same number is no more alike across them than any other."
        )
    if (units := len(design.averaged.rows)) < len(design.rows):
        where = " in one group" if design.levels else ""
        notes.append(
            f"Repeats of one {name}{where} were averaged, so the {len(design.rows):,} samples "
            f"count as {units:,}."
        )
    if design.model == "blocked":
        changing = subjects_that_change(design.tested_values, design.subjects)
        if changing < (total := design.subjects.max() + 1):
            notes.append(
                f"The effect is estimated within the {changing:,} of {total:,} values of {name} "
                f"in which {quote(design.name)} changes."
            )
    return notes


def design_warnings(design: Design, dataset: Dataset) -> list[str]:
    """Warn of what could make the answer false, and then of what could hide it."""
    relations = relations_of(design, dataset)
    repeats = [r for r in relations if r.role == "repeats"]
    crossed = [r for r in relations if r.role in ("pairs", "blocks")]
    hiding = [r for r in crossed if r.likeness.share >= LARGE_SHARE]
    warnings = [
        _counted_twice(repeats[0], design) if repeats else _not_averaged(design),
        _confounded([r.column.name for r in relations if r.role == "confounded"], design),
        _faint(design, dataset),
        _gaps(design, dataset),
        _hidden_by(hiding[0]) if hiding and not repeats else "",
    ]
    if design.column and (pair := likely_survival(dataset, design.name)):
        warnings.append(
            f"{quote(pair[0])} and {quote(pair[1])} look like survival. Testing one of them alone "
            "ignores censoring, so set them as the survival's time and event."
        )
    coefficients = design.nuisance.shape[1] + len(design.comparisons)
    outcome = design.averaged.outcome
    if outcome and (events := int(outcome.event.sum())) < _EVENTS_FOR_EACH * coefficients:
        warnings.append(
            f"There are only {count(events, 'event')} for {count(coefficients, 'coefficient')}, "
            "so the hazard ratios are rough."
        )
    return list(filter(None, warnings))


def _counted_twice(relation: Relation, design: Design) -> str:
    name = quote(relation.column.name)
    cause = (
        f"{quote(design.name)} never changes within a {name}, so its repeated samples count"
        if design.is_constant_within(relation.column)
        else f"Samples of one {name} in one group are repeats, but count"
    )
    remedy = f"Make {name} the question's subject."
    if design.question.is_plain and not design.is_constant_within(relation.column):
        remedy = f"Make {name} the question's subject, with the automatic statistics."
    return f"{cause} as independent and the p-values are too small. {remedy}"


def _not_averaged(design: Design) -> str:
    """Warn of repeats within pairs, which only the plain statistics leave as they are."""
    fitted = design.averaged
    if not design.subject or fitted.model != "blocked":
        return ""
    if not has_repeats(fitted.subjects, fitted.tested_values, fitted.parts.argmax(axis=1)):
        return ""
    return (
        f"The plain statistics count repeats of one {quote(design.subject.name)} in one group as "
        "independent, so the p-values may be too small. The automatic ones average them."
    )


def _confounded(names: list[str], design: Design) -> str:
    if not names:
        return ""
    others = joined([quote(name) for name in names[:4]])
    return (
        f"{quote(design.name)} is confounded with {others}: these samples cannot tell its effect "
        "from any difference that goes with " + ("them." if names[1:] else "that.")
    )


def _hidden_by(relation: Relation) -> str:
    remedy = "Make it the question's subject" if relation.role == "pairs" else "Allow for it"
    return (
        f"{quote(relation.column.name)} explains {relation.likeness.share:.0%} of the noise in a "
        f"typical protein, and so can hide an effect or feign one. {remedy}."
    )


def _faint(design: Design, dataset: Dataset) -> str:
    if (faint := faint_samples(design, dataset)).empty:
        return ""
    return (
        f"The question has {count(len(faint), 'sample')} with {2 ** faint.max():.0%} or less of a "
        f"typical one's signal: {listing(faint.index)}. An empty channel holds only noise, which "
        f"would pass for an effect of {quote(design.name)}. Exclude any that is empty."
    )


def _gaps(design: Design, dataset: Dataset) -> str:
    if (shares := uneven_gaps(design, dataset)) is None:
        return ""
    ends = [f"{shares[end]:.0%} in {end}" for end in (shares.idxmax(), shares.idxmin())]
    return (
        f"Missing values follow {quote(design.name)}: {ends[0]}, against {ends[1]}. Unless that is "
        "the biology, as in a pull-down, faint proteins will seem to change when they do not."
    )
