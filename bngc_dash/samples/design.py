"""Turn a question into a model: which samples it uses, its design matrix, and its terms."""

from dataclasses import dataclass, replace
from itertools import product
from typing import Literal

import numpy as np
from propcache.api import cached_property

from bngc_dash.method.models.linear import fit_linear
from bngc_dash.preparing.adjustment import basis
from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.preparing.annotations.outcomes import Outcome
from bngc_dash.preparing.annotations.subjects import (
    has_own_codes,
    is_counted,
    numbered_within,
    subject_numbers,
    subjects_that_change,
)
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.preparing.nesting import (
    Unexplained,
    combinations,
    firsts_of,
    has_repeats,
    is_nested,
    means_within,
)
from bngc_dash.samples.pools import Pool
from bngc_dash.samples.question import SURVIVAL, Question
from bngc_dash.samples.roles import Roles, roles_of, why_constant
from bngc_dash.samples.series import on_log_scale, spans_decades
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import count, listing, quote

ANY, INTERACTION = "any", "interaction"
MOST_COEFFICIENTS = 120

Model = Literal["linear", "blocked", "mixed", "cox"]


@dataclass(frozen=True, eq=False)
class Design:
    """A design holds a question's columns, for the samples that have a value in all of them."""

    question: Question
    rows: np.ndarray  # those samples' places in the dataset
    column: Column | None  # None if survival is tested
    outcome: Outcome | None  # with the times and events of these samples
    covariates: tuple[Column, ...]
    adjusted: tuple[Column, ...]  # those that were regressed out for the network
    subject: Column | None  # None unless some subject was measured more than once
    by: Column | None
    pools: tuple[Pool, ...] = ()
    numbered_within: tuple[
        str, ...
    ] = ()  # the columns in whose groups the subjects' numbers restart
    mean_nuisance: np.ndarray | None = None  # of an averaged design, in place of its covariates'

    @property
    def name(self) -> str:
        """Return the name of what is tested: a column, or survival."""
        return self.column.name if self.column else SURVIVAL

    @property
    def levels(self) -> tuple[str, ...]:
        return self.column.levels if self.column else ()

    @property
    def tested_values(self) -> np.ndarray:
        """Return each sample's group or number, or its time of follow-up."""
        if self.column:
            return self.column.values
        assert self.outcome
        return self.outcome.time

    @cached_property
    def log_scale(self) -> bool:
        """Say whether a number's slope is for each tenfold rise."""
        return bool(self.column and not self.question.is_plain and spans_decades(self.column))

    @property
    def numbers(self) -> np.ndarray:
        """Return a tested number on the scale on which its slope is taken."""
        return on_log_scale(self.tested_values) if self.log_scale else self.tested_values

    @cached_property
    def comparisons(self) -> list[tuple[str | None, str | None]]:
        """Return the group and the part of the split that each tested coefficient is about."""
        others: list[str | None] = [
            level for level in self.levels if level != self.question.baseline
        ]
        parts = self.by.levels if self.by else (None,)
        return [(level, part) for part, level in product(parts, others or [None])]

    @cached_property
    def effect_terms(self) -> list[str]:
        """Name the terms that have a size and a direction: one for each tested coefficient."""
        return [
            (f"{level} vs {self.question.baseline}" if level else self.name)
            + (f" in {part}" if part else "")
            for level, part in self.comparisons
        ]

    @cached_property
    def joint_terms(self) -> dict[str, np.ndarray]:
        """Return the terms that test several coefficients at once, each with its contrasts."""
        tested = len(self.comparisons)
        terms = {ANY: np.eye(tested)} if tested > 1 else {}
        if self.by:
            each = tested // len(self.by.levels)
            first = np.tile(np.eye(each, tested), (len(self.by.levels) - 1, 1))
            terms[INTERACTION] = np.eye(tested)[each:] - first
        return terms

    @property
    def terms(self) -> list[str]:
        """Name all the terms, with the one that answers the whole question first."""
        joint = list(self.joint_terms)
        return [*joint[:1], *self.effect_terms, *joint[1:]]

    @cached_property
    def signed_terms(self) -> list[str]:
        """Name the terms that have a direction, such as the interaction of two by two groups."""
        single = [term for term, contrasts in self.joint_terms.items() if len(contrasts) == 1]
        return [*self.effect_terms, *single]

    @property
    def compared_groups(self) -> list[tuple[int, int]]:
        """Return for each effect the places among `groups` of its group and of its baseline."""
        parts, each = self.by.levels if self.by else (None,), len(self.levels)
        baseline = self.levels.index(str(self.question.baseline))
        starts = ((str(level), parts.index(part) * each) for level, part in self.comparisons)
        return [(start + self.levels.index(level), start + baseline) for level, start in starts]

    @property
    def blocks(self) -> np.ndarray | None:
        """Number each sample's subject, if the model gives each subject a mean of its own."""
        return self.subjects if self.model == "blocked" else None

    @cached_property
    def parts(self) -> np.ndarray:
        """Mark each sample's part of the split, as samples × parts. No split is one part."""
        return _indicators(self.by) if self.by else np.ones((len(self.rows), 1))

    @cached_property
    def tested(self) -> np.ndarray:
        """Return the design matrix's columns for the coefficients that are tested."""
        assert self.column
        own = _indicators(self.column) if self.levels else self.numbers[:, None]
        if self.levels:
            own = np.delete(own, self.levels.index(str(self.question.baseline)), axis=1)
        return np.hstack([own * part[:, None] for part in self.parts.T])

    @cached_property
    def nuisance(self) -> np.ndarray:
        """Return the design matrix's other columns, without the constant."""
        if self.mean_nuisance is not None:
            return self.mean_nuisance
        return _beside_constant(_others(self), len(self.rows))

    @property
    def matrix(self) -> np.ndarray:
        return np.hstack([self.nuisance, self.tested])

    @cached_property
    def subjects(self) -> np.ndarray:
        """Number each sample's subject from 0. With none named, each sample is its own."""
        return subject_numbers(self.subject) if self.subject else np.arange(len(self.rows))

    def is_constant_within(self, column: Column) -> bool:
        """Say whether what is tested is the same in samples that share a value of a column."""
        codes, known = subject_numbers(column)[self.rows], column.known[self.rows]
        return known.mean() > 0.5 and has_repeats(codes) and is_nested(codes, self.tested_values)

    @cached_property
    def units(self) -> np.ndarray:
        """Number what counts once: the samples of one subject in one group are averaged.

        A mixed model is left to weigh repeats that differ in a covariate, such as the tissue.
        """
        apart = np.arange(len(self.rows))
        if self.subject is None or (self.question.is_plain and not self.outcome):
            return apart
        units = combinations(self.subjects, self.tested_values, self.parts.argmax(axis=1))
        described = all(is_nested(units, column.values) for column in _others(self))
        between_subjects = self.column and is_nested(self.subjects, self.tested_values)
        return apart if between_subjects and not described else units

    def average(self, values: np.ndarray) -> np.ndarray:
        """Turn series × samples into series × the rows of `averaged`."""
        return values if self.averaged is self else means_within(values.T, self.units).T

    @cached_property
    def averaged(self) -> "Design":
        """Return the design that is fitted, which has one row for each of the `units`."""
        if self.subject is None or not has_repeats(self.units):
            return self
        firsts = firsts_of(self.units)
        subject, is_first = self.subject.among(firsts), np.isin(range(len(self.rows)), firsts)
        return replace(
            self,
            rows=self.rows[firsts],
            column=self.column and self.column.among(firsts),
            outcome=self.outcome and self.outcome.among(is_first),
            covariates=tuple(column.among(firsts) for column in self.covariates),
            adjusted=tuple(column.among(firsts) for column in self.adjusted),
            subject=subject if subject.sizes.max() > 1 else None,
            by=self.by and self.by.among(firsts),
            mean_nuisance=_centred_axes(means_within(self.nuisance, self.units)),
        )

    @cached_property
    def model(self) -> Model:
        """Choose the model. Subjects are blocks if every effect shows within them, else random."""
        if self.column is None:
            return "cox"
        if self.averaged is not self:
            return self.averaged.model
        if self.subject is None:
            return "linear"
        changes = subjects_that_change(self.column.values, self.subjects) > 1
        return "blocked" if changes and _freedom(self, self.nuisance, self.subjects) else "mixed"

    @cached_property
    def groups(self) -> dict[str, np.ndarray]:
        """Mark the samples of each group, in each part of the split. Numbers have no groups."""
        parts = [f" in {part}" for part in self.by.levels] if self.by else [""]
        return {
            level + part: (self.column.values == code) & (self.parts[:, k] > 0)
            for k, part in enumerate(parts)
            for code, level in enumerate(self.levels)
            if self.column
        }


def design_of(question: Question, dataset: Dataset) -> Design | None:
    """Build the question's model, or give None if nothing is asked.

    Raises InputError, naming the columns, if the samples cannot answer it.
    """
    if (roles := roles_of(question, dataset)) is None:
        return None
    design = _on_complete_samples(roles, dataset)
    _require_variety(design, roles)
    design = _with_subjects_told_apart(design, dataset)
    _require_replicates(design)
    if design.nuisance.shape[1] + len(design.comparisons) > MOST_COEFFICIENTS:
        raise InputError(
            f"This question has more than the {MOST_COEFFICIENTS} coefficients that can be "
            "estimated. Allow for fewer columns, and give patients or animals as the subject."
        )
    if outcome := design.averaged.outcome:
        _require_events(design.averaged, outcome)
    else:
        _require_estimable(design.averaged)
    return design


def _on_complete_samples(roles: Roles, dataset: Dataset) -> Design:
    tested, needed = roles.tested, [*roles.covariates, *([roles.by] if roles.by else [])]
    complete = np.logical_and.reduce([tested.known, *(column.known for column in needed)])
    rows = np.flatnonzero(complete)
    if len(rows) < 3:
        names = listing(column.name for column in (tested, *needed))
        raise InputError(f"Only {count(len(rows), 'sample')} can be used for {names}: too few.")
    subject = roles.subject.among(rows) if roles.subject else None
    named = {column.name for column in (*needed, *([subject] if subject else []))}
    adjusted = [dataset.columns[name] for name in dataset.preparation.adjust]
    if subject and subject.name in dataset.preparation.adjust:
        named.remove(subject.name)  # what the subjects differ by is gone from the scores
    return Design(
        roles.question,
        rows,
        tested.among(rows) if isinstance(tested, Column) else None,
        tested.among(complete) if isinstance(tested, Outcome) else None,
        tuple(column.among(rows) for column in roles.covariates),
        tuple(column.among(rows) for column in adjusted if column.name not in named),
        subject if subject and subject.sizes.max(initial=0) > 1 else None,
        roles.by.among(rows) if roles.by else None,
        roles.pools,
    )


def _with_subjects_told_apart(design: Design, dataset: Dataset) -> Design:
    """Take mouse 1 of each group as another mouse, if it has repeats and nothing pairs the two."""
    if design.subject is None or design.question.is_plain or has_own_codes(design.subject):
        return design
    subject, counted = design.subject, is_counted(design.subject)
    for outer in _all(design):
        if outer.levels and _restarts_in(outer, design, counted, dataset.some_values[design.rows]):
            subject, within = numbered_within(subject, outer), (*design.numbered_within, outer.name)
            design = replace(design, subject=subject, numbered_within=within)
    return design


def _restarts_in(outer: Column, design: Design, counted: bool, values: np.ndarray) -> bool:
    subjects, cells = design.subjects, combinations(design.subjects, outer.values)
    if is_nested(subjects, outer.values) or not has_repeats(cells):
        return False
    columns = design.nuisance if design.outcome else design.matrix
    # Repeats are alike in either case, so only their means can show a pairing.
    firsts, means = firsts_of(cells), means_within(values, cells)
    left = Unexplained(means, means_within(columns, cells), np.zeros(len(firsts)))
    across = left.likeness(subjects[firsts])
    if across.is_likely or (across.is_large and not counted):
        return False
    injected = counted and has_repeats(subjects, *(column.values for column in _all(design)))
    return injected or Unexplained(values, columns, subjects).likeness(cells).is_likely


def _require_variety(design: Design, roles: Roles) -> None:
    for column, whole in (design.column, roles.tested), (design.by, roles.by):
        if column and isinstance(whole, Column) and not column.varies:
            raise InputError(why_constant(column, whole, roles))
    if design.levels and design.question.baseline not in design.levels:
        raise InputError(
            f"No sample that can be used has the baseline {quote(str(design.question.baseline))} "
            f"of {quote(design.name)}. Choose from {listing(design.levels, 15)}."
        )


def _require_replicates(design: Design) -> None:
    where = quote(design.name) + (f" by {quote(design.by.name)}" if design.by else "")
    unit = f"{quote(design.subject.name)}" if design.subject else "sample"
    for group, members in design.groups.items():
        if (size := len(set(design.subjects[members]))) < 2:
            raise InputError(
                f"The group {quote(group)} of {where} has {'only one' if size else 'no'} {unit}, "
                "and each group needs two. To leave it out, list the other groups as the order."
            )


def _require_events(design: Design, outcome: Outcome) -> None:
    if design.subject:
        raise InputError(
            f"The samples of one {quote(design.subject.name)} differ in their survival, or in the "
            "column to split by. Choose another subject, or a subset."
        )
    needed = design.nuisance.shape[1] + len(design.comparisons) + 1
    if (events := int(outcome.event.sum())) < needed:
        others = listing(column.name for column in _others(design))
        raise InputError(f"{count(events, 'event')} cannot show survival beside {others}.")


def _require_estimable(design: Design) -> None:
    n, name = len(design.rows), quote(design.name)
    for column in _others(design):
        if column.name == design.name:
            raise InputError(
                f"{name} was adjusted for, which removes its effect from every protein. Test "
                "another column, or undo the adjustment."
            )
        if not _freedom(design, _beside_constant([column], n)):
            part = "was adjusted for" if column in design.adjusted else "is in the question too"
            raise InputError(
                f"The effect of {name} cannot be told apart from that of {quote(column.name)}, "
                f"which {part}. Leave {quote(column.name)} out."
            )
    if not _freedom(design, design.nuisance):
        raise InputError(
            f"These {n} samples cannot show the effect of {name} beside those of "
            f"{listing((column.name for column in _others(design)), 15)}. Leave one of them out."
        )
    if design.subject and design.model == "mixed":
        # Whatever stays the same within subjects has only the subjects to be estimated from.
        means = _indicators_of(design.subjects)
        rank = np.linalg.matrix_rank
        whole = np.column_stack([np.ones(n), design.matrix])
        if rank(np.hstack([whole, means])) == rank(whole):
            raise InputError(
                f"{quote(design.subject.name)} cannot be the subject: no two of its "
                f"{means.shape[1]} groups are alike in {listing(c.name for c in _all(design))}."
            )


def _others(design: Design) -> list[Column]:
    return [*design.covariates, *design.adjusted, *([design.by] if design.by else [])]


def _all(design: Design) -> list[Column]:
    return [*([design.column] if design.column else []), *_others(design)]


def _freedom(design: Design, nuisance: np.ndarray, subjects: np.ndarray | None = None) -> int:
    """Count the residual degrees of freedom, or give 0 if some effect cannot be estimated."""
    matrix, tested = np.hstack([nuisance, design.tested]), design.tested.shape[1]
    slopes = fit_linear(np.zeros((1, len(matrix))), matrix, tested, subjects)
    return 0 if np.isnan(slopes.estimates).any() else int(slopes.freedom[0])


def _beside_constant(columns: list[Column], n: int) -> np.ndarray:
    """Return independent axes that, with a constant, span these columns."""
    return _centred_axes(basis([column for column in columns if column.known.any()], n))


def _centred_axes(axes: np.ndarray) -> np.ndarray:
    directions, sizes, _ = np.linalg.svd(axes - axes.mean(axis=0), full_matrices=False)
    return directions[:, sizes > 1e-6]


def _indicators(column: Column) -> np.ndarray:
    return _indicators_of(column.values) if column.levels else column.values[:, None]


def _indicators_of(codes: np.ndarray) -> np.ndarray:
    return (codes[:, None] == np.arange(codes.max() + 1)).astype(float)
