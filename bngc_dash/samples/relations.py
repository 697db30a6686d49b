"""Work out how the columns that a question leaves out relate to the one that it tests.

The layout says what a column could be: the tested one under another name, nested within it, or
crossed with it. The data say whether it matters: are samples that share a value more alike than
others? Headings only break ties. The guess acts on the result, and the warnings report it.
"""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np
from propcache.api import cached_property

from bngc_dash.preparing.annotations import headings
from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.preparing.annotations.levels import is_control, is_sure_control
from bngc_dash.preparing.annotations.name_parts import GROUP, INJECTION, REPLICATE, SUBJECT
from bngc_dash.preparing.annotations.subjects import (
    could_divide,
    is_counted,
    is_factor,
    is_numbered,
    subject_numbers,
)
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.preparing.nesting import (
    Likeness,
    Unexplained,
    combinations,
    count_of,
    firsts_of,
    has_repeats,
    is_nested,
)
from bngc_dash.samples.design import MOST_COEFFICIENTS, Design
from bngc_dash.samples.variables import name_part, offered_variables
from bngc_dash.support.threads import one_blas_thread

LARGE_SHARE = 0.2  # of a typical protein's noise
_KNOWN = 0.8  # the share of the samples in which a column needs a value
_MANY = 10  # more values than a study has groups
_FEWEST_PAIRS = 3
_CODE = re.compile(r"\D*\d+")  # as m3 or ID-007, but not WT_24h

# confounded: its effect cannot be told from the tested one. repeats: its samples in one group are
# one measurement. pairs: it has a sample in several groups. blocks: it has several in each.
Role = Literal["confounded", "repeats", "pairs", "blocks"]


@dataclass(frozen=True, eq=False)
class Relation:
    column: Column  # as the dataset has it
    role: Role
    likeness: Likeness


@one_blas_thread()
def relations_of(design: Design, dataset: Dataset) -> list[Relation]:
    """List the columns that the design should heed and does not: the sheet's, strongest first."""
    layout, allowed_for = _Layout(design, dataset), design.question.covariates
    found = [relation for column in layout.candidates if (relation := layout.relation(column))]
    # Allowing for a column does not make its repeats count once.
    found = [r for r in found if r.role == "repeats" or r.column.name not in allowed_for]
    return sorted(found, key=lambda r: (r.column.name not in dataset.columns, -r.likeness.z_score))


class _Layout:
    """A layout has a design's samples, with known repeats averaged, and their other columns."""

    def __init__(self, design: Design, dataset: Dataset) -> None:
        self._whole, self._design, self._dataset = design, design.averaged, dataset
        self._columns = offered_variables(dataset)
        self._tested = self._design.tested_values

    @property
    def candidates(self) -> list[Column]:
        """Return the columns that could be the subject. The names cannot overrule the sheet."""
        question, dataset, outcome = self._whole.question, self._dataset, self._whole.outcome
        used = {question.test, question.subject, question.by}
        used |= {*dataset.preparation.adjust, *(dataset.preparation.survival if outcome else ())}
        has_subjects = question.subject in dataset.columns or any(
            headings.is_subject(name) and column.varies for name, column in dataset.columns.items()
        )
        parts = (None,) if has_subjects else (None, GROUP, REPLICATE, SUBJECT)
        return [
            column
            for name, column in self._columns.items()
            if name not in used and name_part(column, dataset) in parts and could_divide(column)
        ]

    def relation(self, whole: Column) -> Relation | None:
        if (column := self._on_rows(whole)) is None:
            return None
        codes = subject_numbers(column)
        if not has_repeats(codes) or count_of(codes) < 2:
            return None
        nested = is_nested(codes, self._tested)
        role, likeness = (self._nested if nested else self._crossed)(column, codes)
        # In M1_a and M1_b, what reads as the group is an animal of the sheet's group, or nothing.
        if name_part(column, self._dataset) == GROUP and not (nested and role == "repeats"):
            return None
        return Relation(whole, role, likeness) if role else None

    def _nested(self, column: Column, codes: np.ndarray) -> tuple[Role | None, Likeness]:
        """Judge a column whose every value belongs to one group."""
        groups = combinations(self._tested)
        firsts = firsts_of(codes)
        # A sample that lacks the column would pass for one more of its values.
        in_each = np.bincount(groups[firsts], column.known[firsts])
        if not self._design.levels and (len(in_each) > _MANY or self._is_specimen(column)):
            in_each += 1  # a measured number, such as an age, may well differ in every subject
        if in_each.max() == 1:
            return None if self._is_alias(column) else "confounded", Likeness()
        coded = in_each.min() > 1 and all(map(_CODE.fullmatch, column.levels))
        studied = is_factor(column) and not coded and not self._is_specimen(column)
        if studied or self._spelled_by_factors(codes):
            return None, Likeness()
        likeness = self._unexplained.likeness(codes)
        alike = likeness.is_likely or self._is_specimen(column)
        if alike and (in_each.min() > 1 or not self._design.levels):
            return "repeats", likeness
        return "confounded" if alike or headings.is_batch(column.name) else None, likeness

    def _crossed(self, column: Column, codes: np.ndarray) -> tuple[Role | None, Likeness]:
        """Judge a column whose values recur in several groups."""
        # A cohort's many columns include what follows from the biology, such as a subtype.
        of_cohort = len(self._columns) > _MANY and not headings.is_technical(column.name)
        if is_nested(self._tested, codes) and self._design.levels:  # it holds whole groups
            sums_up = self._is_alias(column) or any(map(is_control, column.levels)) or of_cohort
            return None if sums_up and not headings.is_batch(
                column.name
            ) else "confounded", Likeness()
        across, cells = self._unexplained.likeness(codes), combinations(codes, self._tested)
        specimen = self._is_specimen(column)
        coded = is_numbered(column) or len(column.levels) > _MANY / 2
        could_be_subject = not self._design.outcome and (
            specimen or (coded and not is_factor(column))
        )
        if could_be_subject and has_repeats(cells):
            within = self._unexplained.within(codes).likeness(cells)
            named = specimen and has_repeats(cells, *self._factors)
            if within.is_clear or named:
                return "repeats", max(within, across, key=lambda one: one.z_score)
        pairs = len(column.levels) >= _FEWEST_PAIRS and not self._design.outcome
        if pairs and self._is_subject(column) and (across.is_likely or not is_counted(column)):
            return "pairs", across
        if not across.is_clear or (of_cohort and across.share < LARGE_SHARE):
            return None, across
        single = count_of(cells) > 0.75 * len(cells) or count_of(codes) > MOST_COEFFICIENTS
        handling = headings.is_technical(column.name) or is_factor(column)
        return "pairs" if pairs and single and not handling else "blocks", across

    @cached_property
    def _unexplained(self) -> Unexplained:
        design, whole = self._design, self._whole
        values = whole.average(self._dataset.some_values[whole.rows].T).T
        columns = design.nuisance if design.outcome else design.matrix
        blocks = design.subjects if design.subject else np.zeros(len(values), int)
        return Unexplained(values, columns, blocks)

    @cached_property
    def _factors(self) -> list[np.ndarray]:
        """Return the codes of the other things that were studied."""
        studied = [
            column
            for column in self._columns.values()
            if column.levels and (is_factor(column) or name_part(column, self._dataset) == GROUP)
        ]
        return [column.values[self._design.rows] for column in studied]

    def _spelled_by_factors(self, codes: np.ndarray) -> bool:
        """Say whether the codes only join the tested column to another, as in “female, 8 weeks”."""
        return any(
            count_of(codes) == count_of(self._tested, own) == count_of(codes, own)
            for own in self._factors
            if not is_nested(own, self._tested)
        )

    def _on_rows(self, whole: Column) -> Column | None:
        """Return the column for the averaged samples, if most have one value of it."""
        if whole.known[self._whole.rows].mean() < _KNOWN:
            return None
        constant = is_nested(self._whole.units, whole.values[self._whole.rows])
        return whole.among(self._design.rows).as_groups() if constant else None

    def _is_subject(self, column: Column) -> bool:
        """Say whether a heading calls it a subject. Beside a sheet, names need codes like P07."""
        if (part := name_part(column, self._dataset)) is None:
            return headings.is_subject(column.name)
        coded = all(re.search(r"\d\d", level) for level in column.levels)
        return part == SUBJECT and (coded or not self._dataset.columns)

    def _is_specimen(self, column: Column) -> bool:
        if part := name_part(column, self._dataset):
            parts = (name_part(other, self._dataset) for other in self._columns.values())
            return self._is_subject(column) or (INJECTION in parts and part != GROUP)
        return headings.is_specimen(column.name)

    def _is_alias(self, column: Column) -> bool:
        """Say whether a column is another spelling of the tested one, or its tag or colour."""
        tested = self._design.column
        if tested is None or name_part(column, self._dataset) or headings.is_channel(column.name):
            return True
        if headings.is_specimen(column.name) or headings.is_batch(column.name):
            return False
        pairs = set(zip(map(str.lower, column.labels), map(str.lower, tested.labels), strict=True))
        spelled = all(_holds(a, b) or _holds(b, a) for a, b in pairs)
        spelled |= any(_holds(level.lower(), column.name.lower()) for level in tested.levels)
        rank, has_more_words = headings.condition_rank(column.name)
        named = rank <= 1 and not has_more_words
        return spelled or named or any(map(is_sure_control, column.levels))


def _holds(name: str, part: str) -> bool:
    """Say whether a name has this in it. One or two letters count only as a whole word."""
    return part in (name if len(part) > 2 else [name, *re.split(r"[\W_]", name)])
