"""Look up the columns and groups that a question names, and refuse those that make no sense."""

from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.preparing.annotations.headings import find_column, is_specimen
from bngc_dash.preparing.annotations.name_parts import two_parts
from bngc_dash.preparing.annotations.outcomes import Outcome
from bngc_dash.preparing.annotations.subjects import could_divide, subject_numbers
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.preparing.nesting import count_of, is_nested
from bngc_dash.samples.pools import Pool, pool_of, pooled, read_pools
from bngc_dash.samples.question import SURVIVAL, Question
from bngc_dash.samples.variables import variables_of
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import count, listing, quote

MOST_GROUPS = 30


@dataclass(frozen=True, eq=False)
class Roles:
    """The roles are the columns that play each part in a question, for all of the samples."""

    question: Question  # spelled as the data have it
    tested: Column | Outcome  # groups are in their order, and any that is left out is unknown
    covariates: tuple[Column, ...]
    subject: Column | None
    by: Column | None
    pools: tuple[Pool, ...]


def roles_of(question: Question, dataset: Dataset) -> Roles | None:
    """Find the question's columns. Once survival is set, it is what is tested by default."""
    outcome = dataset.outcome
    if question.test is None and outcome is None:
        if given := [name for name in question.changed() if name != "statistics"]:
            raise InputError(f"Name the column to test, to go with {' and '.join(given)}.")
        return None
    if dataset.values is None:
        raise InputError("A built-in cohort comes without its samples, so it takes no question.")
    try:
        return _roles(question, variables_of(dataset), dataset)
    except InputError:
        with suppress(InputError):  # whoever asks for the group ctrl_1 reads ctrl_1_2 in two parts
            return _roles(question, variables_of(dataset, two_parts), dataset)
        raise


def reasons_left_out(question: Question, dataset: Dataset) -> dict[str | None, list[str]]:
    """List the samples that lack each column, and under None those of groups that are left out."""
    roles = roles_of(question, dataset)
    assert roles and dataset.values is not None
    tested, samples = roles.tested, dataset.values.index.astype(str)
    whole = variables_of(dataset).get(tested.name, tested)
    reasons: dict[str | None, np.ndarray] = {None: whole.known & ~tested.known}
    reasons.update((c.name, ~c.known) for c in (whole, *roles.covariates, roles.by) if c)
    first = np.argmax(list(reasons.values()), axis=0)
    found = {why: samples[rows & (first == k)] for k, (why, rows) in enumerate(reasons.items())}
    return {why: names.tolist() for why, names in found.items() if len(names)}


def why_constant(used: Column, whole: Column, roles: Roles) -> str:
    """Say why a column has only one value among the samples that a question can use."""
    name, value = quote(used.name), quote(used.labels[0])
    others = whole.known & (np.array(whole.labels) != used.labels[0])
    if others.any():
        needed = (c for c in (roles.tested, *roles.covariates, roles.by) if c)
        lacking = listing(column.name for column in needed if not column.known[others].all())
        return f"Only the group {value} of {name} can be used: the others lack {lacking}."
    if roles.question.order or roles.pools:
        return f"The question has only the group {value} of {name}. Name another to compare."
    if unknown := int((~whole.known).sum()):
        verb = "has" if unknown == 1 else "have"
        return (
            f"{name} is {value} wherever it is known, and {count(unknown, 'sample')} {verb} no "
            "value of it. Check that the sheet names every sample, and gives each its group."
        )
    return (
        f"{name} is {value} in all of these samples. If the study has another group, its samples "
        "are not in the matrix, or were excluded or left out as empty."
    )


def _roles(question: Question, columns: Mapping[str, Column], dataset: Dataset) -> Roles:
    def named(name: str) -> Column:
        return columns[find_column(name, columns)]

    tested = _tested(question, columns, dataset.outcome)
    pools: tuple[Pool, ...] = ()
    if isinstance(tested, Column) and tested.levels:
        pools = read_pools(question.pool, tested)
        tested, question = _compared_groups(tested, question, pools)
    covariates = tuple(dict.fromkeys(map(named, question.covariates)))
    subject = named(question.subject).as_groups() if question.subject else None
    if isinstance(tested, Outcome) and not subject and not question.is_plain:
        subject = _patients(tested, dataset.columns.values())
    by = _few_groups(named(question.by)) if question.by else None
    own = [tested.name] if isinstance(tested, Column) else [tested.time_column, tested.event_column]
    parts = Counter([*own, *(column.name for column in (subject, by) if column)])
    # The model holds the subject and the split already, so allowing for them changes nothing.
    covariates = tuple(c for c in covariates if c.name in own or c.name not in parts)
    parts.update(column.name for column in covariates)
    if twice := [name for name, times in parts.items() if times > 1]:
        raise InputError(f"{quote(twice[0])} has two parts in the question. Give it only one.")

    spelled = replace(
        question,
        test=tested.name if isinstance(tested, Column) else SURVIVAL,
        covariates=tuple(column.name for column in covariates),
        subject=subject.name if subject else None,
        by=by.name if by else None,
    )
    return Roles(spelled, tested, covariates, subject, by, pools)


def _tested(
    question: Question, columns: Mapping[str, Column], outcome: Outcome | None
) -> Column | Outcome:
    wanted = (question.test or SURVIVAL).casefold()
    names_groups = question.baseline is not None or bool(question.order or question.pool)
    if outcome and wanted in (SURVIVAL, outcome.name.casefold(), outcome.time_column.casefold()):
        if names_groups:
            raise InputError("Survival has no groups, so it takes no baseline, order or pool.")
        return outcome
    if wanted == SURVIVAL and wanted not in map(str.casefold, columns):
        raise InputError("To test survival, first name its two columns: the time and the event.")
    column = columns[find_column(str(question.test), columns)]
    if not column.known.any():
        raise InputError(f"No sample has a value of {quote(column.name)}.")
    return column.as_groups() if names_groups else column


def _patients(outcome: Outcome, columns: Iterable[Column]) -> Column | None:
    """Find a column whose samples share one outcome, and so must not count it twice."""
    found = []
    for column in columns:
        codes = subject_numbers(column)[outcome.known]
        surplus = len(codes) - count_of(codes)
        named = bool(column.levels) and is_specimen(column.name)
        enough = surplus > 0 if named else could_divide(column) and surplus >= len(codes) / 4
        own = column.name in (outcome.time_column, outcome.event_column)
        if enough and not own and is_nested(codes, outcome.time):
            found.append((named, surplus, column))
    return max(found, key=lambda one: one[:2])[2].as_groups() if found else None


def _compared_groups(
    whole: Column, question: Question, pools: tuple[Pool, ...]
) -> tuple[Column, Question]:
    """Pool and order the groups, and spell the question's as the data do."""
    column = pooled(whole, pools)

    def level(wanted: str) -> str:
        """Find a group. One that was pooled stands for its pool."""
        return column.level_called(wanted if wanted in column.levels else pool_of(wanted, pools))

    if question.order:
        column = column.with_levels(list(dict.fromkeys(map(level, question.order))))
    return _few_groups(column), replace(
        question,
        baseline=column.levels[0] if question.baseline is None else level(question.baseline),
        order=column.levels if question.order else (),
        pool=tuple(map(str, pools)),
    )


def _few_groups(column: Column) -> Column:
    groups = column.as_groups()
    if len(groups.levels) > MOST_GROUPS:
        raise InputError(
            f"{quote(column.name)} has {len(groups.levels):,} different values, and at most "
            f"{MOST_GROUPS} groups can be compared. Choose a column with fewer."
        )
    return groups
