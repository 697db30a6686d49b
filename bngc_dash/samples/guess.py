"""Guess the question that a study was run to answer, from its sample columns."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from bngc_dash.preparing.annotations import headings
from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.preparing.annotations.levels import is_control
from bngc_dash.preparing.annotations.name_parts import GROUP
from bngc_dash.preparing.annotations.subjects import is_factor, is_numbered
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.preparing.nesting import is_nested
from bngc_dash.samples.design import Design, design_of
from bngc_dash.samples.question import SURVIVAL, Question
from bngc_dash.samples.relations import Relation, relations_of
from bngc_dash.samples.variables import name_part, offered_variables, same, variables_of
from bngc_dash.support.errors import InputError

_MOST_GROUPS = 12
_FEW_COLUMNS = 4  # an experiment's sheet; a cohort's has more, and needs a heading to go by
_MOST_STEPS = 4
_SPARE = 0.2  # the share of the samples that covariates may use up for their headings alone


def guess_question(dataset: Dataset) -> Question:
    """Return a question that these samples can answer, or an empty one if nothing suggests any."""
    for start in _starts(dataset):
        if design := _tried(start, dataset):
            return _with_usual_covariates(_with_relations(design, dataset), dataset).question
    return Question()


def _starts(dataset: Dataset) -> Iterator[Question]:
    """Suggest what to test, the likeliest first."""
    if dataset.outcome:
        yield Question(SURVIVAL)
        return
    columns = offered_variables(dataset).values()
    spelled = [c for c in variables_of(dataset).values() if name_part(c, dataset) == GROUP]
    ranks = {c: _rank(c, spelled, dataset) for c in columns if _could_be_tested(c, dataset)}
    ordered = sorted(ranks, key=ranks.__getitem__)
    yield from (question_about(column) for column in ordered if ranks[column][0] < 2)
    if len(columns) <= _FEW_COLUMNS:
        series = (c for c in columns if not c.levels and headings.is_dose_or_time(c.name))
        yield from map(question_about, series)
    if len(ordered) <= _FEW_COLUMNS:
        yield from (question_about(column) for column in ordered if ranks[column][0] == 2)


def _could_be_tested(column: Column, dataset: Dataset) -> bool:
    if not column.levels or name_part(column, dataset) not in (None, GROUP):
        return False
    # FragPipe's manifest has the groups under “Experiment”, where others number their repeats.
    named = headings.is_label(column.name) and (is_factor(column) or not is_numbered(column))
    if (headings.is_technical(column.name) and not named) or headings.is_specimen(column.name):
        return False
    kept = column.sizes[column.sizes > 1].tolist()
    return 1 < len(kept) <= _MOST_GROUPS and sum(kept) >= len(column.values) / 2


def _rank(column: Column, spelled: list[Column], dataset: Dataset) -> tuple[int, ...]:
    """Order the columns: the sheet's likely ones (0), the names' groups (1), and the rest (2).

    One is likely for its heading, for a control among its groups, or as the names spell it too.
    "No" does not count as a control, as a cohort has dozens of columns of yes and no.
    """
    heading, has_more_words = headings.condition_rank(column.name)
    first = column.levels[0]
    one_control = is_control(first) and not all(map(is_control, column.levels))
    controlled = one_control and first.lower() not in ("no", "n", "-")
    in_names = any(same(groups, column) for groups in spelled)
    likely = heading < headings.UNLIKELY_CONDITION or controlled or in_names
    tier = 1 if name_part(column, dataset) else 0 if likely else 2
    other = headings.is_sex(column.name)
    return (
        tier,
        heading,
        has_more_words,
        not controlled,
        other,
        is_numbered(column),
        len(column.levels),
    )


def question_about(column: Column) -> Question:
    """Ask about a column, without any group that has only one sample."""
    if not column.levels:
        return Question(column.name)
    kept = tuple(level for level, size in zip(column.levels, column.sizes, strict=True) if size > 1)
    return Question(column.name, order=kept if kept != column.levels else ())


def _with_relations(design: Design, dataset: Dataset) -> Design:
    """Add to the design the column that matters most, and repeat with what is then left."""
    for _ in range(_MOST_STEPS):
        wider = (_heeding(relation, design, dataset) for relation in relations_of(design, dataset))
        if (found := next(filter(None, wider), None)) is None:
            break
        design = found
    return design


def _heeding(relation: Relation, design: Design, dataset: Dataset) -> Design | None:
    """Make the column the subject, if any subject so far lies within it, or else a covariate."""
    column, question = relation.column, design.question
    if relation.role == "confounded":
        return None
    holds_subjects = is_nested(design.subjects, column.values[design.rows])
    if holds_subjects and (relation.role != "blocks" or not column.levels):
        return _tried(replace(question, subject=column.name), dataset)
    return _allowing_for(column, design, dataset) if column.levels else None


def _with_usual_covariates(design: Design, dataset: Dataset) -> Design:
    """Allow for sex and batches, where that costs few degrees of freedom."""
    for column in dataset.columns.values():
        usual = headings.is_batch(column.name) or headings.is_sex(column.name)
        if not usual or not column.levels or design.model == "blocked":
            continue
        wider = _allowing_for(column, design, dataset)
        if wider and wider.nuisance.shape[1] <= _SPARE * len(wider.averaged.rows):
            design = wider if len(wider.averaged.rows) == len(design.averaged.rows) else design
    return design


def _allowing_for(column: Column, design: Design, dataset: Dataset) -> Design | None:
    """Add a covariate, unless that would cost a sample or change nothing."""
    covariates = (*design.question.covariates, column.name)
    wider = _tried(replace(design.question, covariates=covariates), dataset)
    if wider is None or len(wider.rows) < len(design.rows):
        return None
    return wider if wider.nuisance.shape[1] > design.nuisance.shape[1] else None


def _tried(question: Question, dataset: Dataset) -> Design | None:
    with suppress(InputError):
        return design_of(question, dataset)
    return None
