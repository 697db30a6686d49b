"""Say a question in words, with what its reader should know about the samples behind it."""

import numpy as np

from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.preparing.annotations.headings import is_batch
from bngc_dash.preparing.annotations.subjects import (
    likely_subject,
    subject_numbers,
    subjects_that_change,
)
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.samples.design import Design
from bngc_dash.samples.likely_survival import likely_survival
from bngc_dash.samples.overlooked import overlooked_columns
from bngc_dash.samples.variables import variables_of
from bngc_dash.support.wording import count, joined, listing, quote, shorten

_EVENTS_FOR_EACH = 5  # coefficient of a Cox model


def question_sentence(design: Design) -> str:
    """Word the question, as in “Condition: Tumour against Normal, within each Patient”."""
    question, sentence = design.question, design.name
    if others := [level for level in design.levels if level != question.baseline]:
        named = joined(others) if len(others) <= 4 else f"{len(others)} groups"
        sentence += f": {named} against {question.baseline}"
    if design.subject:
        within = "within each" if design.model == "blocked" else "with repeats of each"
        sentence += f", {within} {design.subject.name}"
    if question.covariates:
        sentence += f", allowing for {joined(question.covariates)}"
    return sentence + (f", split by {question.by}" if question.by else "")


def group_name(design: Design, level: str | None) -> str:
    """Name a group, with its column if it is only a number, as in “hours = 24”."""
    name = shorten(str(level), 20)
    return f"{shorten(design.name, 20)} = {name}" if _is_number(name) else name


def _is_number(level: str) -> bool:
    return level.replace(".", "").isdigit()


def direction(design: Design, term: str, estimate: float) -> str:
    """Word which way an effect goes, as in “higher in Tumour than in Normal”."""
    level, part = design.comparisons[design.effect_terms.index(term)]
    way = "higher" if estimate > 0 else "lower"
    if level and _is_number(level):
        words = f"{way} at {group_name(design, level)} than at {design.question.baseline}"
    elif level:
        words = f"{way} in {shorten(level)} than in {shorten(str(design.question.baseline))}"
    elif design.outcome:
        words = f"with {way} risk when high"
    else:
        words = f"{'rising' if estimate > 0 else 'falling'} with {shorten(design.name)}"
    return words + (f" ({shorten(part)})" if part else "")


def design_notes(design: Design, dataset: Dataset) -> list[str]:
    """Say which samples the question uses, and what it makes of their subjects."""
    notes, question = [], design.question
    if left_out := dataset.n - len(design.rows):
        needed = [design.name, *question.covariates, *filter(None, [question.by])]
        why = f"lack a value of {listing(needed, 15).replace('”, “', '” or “')}"
        why += ", or are in a group that is not compared" if question.order else ""
        notes.append(f"The question leaves out {left_out:,} of {dataset.n:,} samples, which {why}.")
    if question.test not in dataset.columns and design.column:
        notes.append(f"The groups {listing(design.levels)} were read from the samples' names.")
    if design.subject and design.subject.name not in dataset.columns:
        some = listing(design.subject.levels, 2)
        notes.append(f"The subjects were read from the samples' names: {some}.")
    if question.subject and not design.subject:
        notes.append(f"No {quote(question.subject)} has two samples, so there are no repeats.")
    if design.model == "blocked" and design.column and design.subject:
        changing = subjects_that_change(design.column.values, design.subjects)
        if changing < (total := design.subjects.max() + 1):
            notes.append(
                f"The effect is estimated within the {changing:,} of {total:,} values of "
                f"{quote(design.subject.name)} in which {quote(design.name)} changes."
            )
    return notes


def design_warnings(design: Design, dataset: Dataset) -> list[str]:
    """Warn of repeated samples that count as independent, and of a model that asks too much."""
    warnings = []
    likely = None if design.question.subject else likely_subject(variables_of(dataset).values())
    if likely and likely.name != design.name and determines(likely, design):
        warnings.append(
            f"{quote(design.name)} never changes within a {quote(likely.name)}, so its repeated "
            "samples count as independent and the p-values are too small. "
            + (
                "Average them as replicates."
                if design.outcome
                else f"Make {quote(likely.name)} the question's subject."
            )
        )
    warnings += [
        f"{quote(design.name)} never changes within a {quote(batch.name)}, so its effect may be "
        "that of the batches."
        for batch in dataset.columns.values()
        if is_batch(batch.name) and batch.name != design.name and determines(batch, design)
    ][:1]
    warnings += [
        f"{quote(column.name)} explains {share:.0%} of the noise in a typical protein's effect, "
        "and so can hide it. Allow for it in the question."
        for column, share in overlooked_columns(design, dataset)[:1]
    ]
    if design.column and (pair := likely_survival(dataset, design.name)):
        warnings.append(
            f"{quote(pair[0])} and {quote(pair[1])} look like survival. Testing one of them alone "
            "ignores censoring, so set them as the survival's time and event."
        )
    coefficients = design.nuisance.shape[1] + len(design.comparisons)
    if design.outcome and (events := design.outcome.event.sum()) < _EVENTS_FOR_EACH * coefficients:
        warnings.append(
            f"There are only {count(int(events), 'event')} for "
            f"{count(coefficients, 'coefficient')}, so the hazard ratios are rough."
        )
    return warnings


def determines(column: Column, design: Design) -> bool:
    """Say whether what is tested stays the same among samples that share a value of the column."""
    subjects = subject_numbers(column)[design.rows]
    values = design.column.values if design.column else design.outcome and design.outcome.time
    repeated = len(set(subjects)) < len(subjects) and column.known[design.rows].mean() > 0.5
    return repeated and not subjects_that_change(np.asarray(values), subjects)
