"""Guess the question that a study was run to answer, from its sample columns."""

import re
from contextlib import suppress
from dataclasses import replace

from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.preparing.annotations.headings import heading_words, is_batch, is_label
from bngc_dash.preparing.annotations.levels import is_control
from bngc_dash.preparing.annotations.subjects import likely_subject
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.samples.design import Design, design_of
from bngc_dash.samples.overlooked import overlooked_columns
from bngc_dash.samples.question import SURVIVAL, Question
from bngc_dash.samples.variables import offered_variables
from bngc_dash.support.errors import InputError

_MOST_GROUPS = 12
_SPARE = 0.2  # the share of the samples that guessed covariates may use up
# The surest headings come first.
_CONDITIONS = [
    re.compile(rf"\b(?:{words})\b")
    for words in (
        r"condition|treatment(?! naive)|genotype|arm|tumou?r normal|stimul\w*|perturbation",
        r"time ?point|time|hours?|dose|drug|diet|disease|diagnosis|phenotype|group|class\w*",
        r"subtype|type|status|visit|day|week|strain|tissue|cell ?line|er",
    )
]
_SEX = re.compile(r"(?:.* )?(?:sex|gender)")
_TECHNICAL = re.compile(r"\b(?:channel|tag|label|well|fraction|rep|replicates?|qc|excluded?)\b")


def guess_question(dataset: Dataset) -> Question:
    """Return a question that these samples can answer, or an empty one if nothing suggests any."""
    columns = offered_variables(dataset)
    subject = likely_subject(columns.values())
    if dataset.outcome:
        starts = [Question(SURVIVAL)]
    else:
        candidates = [c for c in columns.values() if c is not subject and _could_be_tested(c)]
        likely = [c for c in candidates if len(candidates) == 1 or _is_likely(c)]
        starts = [
            _about(column)
            for column in sorted(likely, key=lambda c: (c.name not in dataset.columns, _rank(c)))
        ]
    for start in starts:
        with_subject = replace(start, subject=subject.name if subject else None)
        if design := _tried(with_subject, dataset) or _tried(start, dataset):
            return _with_blocks(_with_covariates(design, list(columns.values()), dataset), dataset)
    return Question()


def _could_be_tested(column: Column) -> bool:
    name = column.name
    if is_batch(name) or is_label(name) or _TECHNICAL.search(heading_words(name)):
        return False
    kept = column.sizes[column.sizes > 1].tolist() if column.levels else []
    return 1 < len(kept) <= _MOST_GROUPS and sum(kept) >= len(column.values) / 2


def _is_likely(column: Column) -> bool:
    """Say whether a column's heading, or a control among its groups, marks it as the condition.

    "No" does not count as a control, as a cohort has dozens of columns of yes and no.
    """
    named = _heading_rank(column) < len(_CONDITIONS)
    return named or (is_control(column.levels[0]) and len(column.levels[0]) > 2)


def _heading_rank(column: Column) -> int:
    if column.name.lower().startswith("factor value"):  # SDRF's mark of what was studied
        return -1
    words = heading_words(column.name)
    return next((k for k, rule in enumerate(_CONDITIONS) if rule.search(words)), len(_CONDITIONS))


def _rank(column: Column) -> tuple[int, bool, bool, int]:
    """Order the likely columns. A heading that is only the telling word beats a longer one."""
    is_bare = any(rule.fullmatch(heading_words(column.name)) for rule in _CONDITIONS)
    return _heading_rank(column), not is_bare, not is_control(column.levels[0]), len(column.levels)


def _about(column: Column) -> Question:
    kept = tuple(level for level, size in zip(column.levels, column.sizes, strict=True) if size > 1)
    return Question(column.name, order=kept if kept != column.levels else ())


def _with_covariates(design: Design, columns: list[Column], dataset: Dataset) -> Design:
    """Allow for sex and batches, where that costs no sample and few degrees of freedom."""
    for column in columns:
        usual = is_batch(column.name) or _SEX.fullmatch(heading_words(column.name))
        if not usual or design.model == "blocked" or column.name in dataset.preparation.adjust:
            continue
        covariates = (*design.question.covariates, column.name)
        wider = _tried(replace(design.question, covariates=covariates), dataset)
        if wider and len(wider.rows) == len(design.rows):
            cheap = design.nuisance.shape[1] < wider.nuisance.shape[1] <= _SPARE * len(wider.rows)
            design = wider if cheap else design
    return design


def _with_blocks(design: Design, dataset: Dataset) -> Question:
    """Allow for a replicate or batch that the proteins plainly follow, whatever that costs."""
    names = [column.name for column, _ in overlooked_columns(design, dataset)[:1]]
    return replace(design.question, covariates=(*design.question.covariates, *names))


def _tried(question: Question, dataset: Dataset) -> Design | None:
    with suppress(InputError):
        return design_of(question, dataset)
    return None
