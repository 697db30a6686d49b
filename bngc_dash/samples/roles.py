"""Look up the columns and groups that a question names, and refuse those that make no sense."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace

from bngc_dash.preparing.annotations.columns import Column, group_label
from bngc_dash.preparing.annotations.headings import find_column
from bngc_dash.preparing.annotations.outcomes import Outcome
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.samples.question import SURVIVAL, Question
from bngc_dash.samples.variables import variables_of
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import listing, quote

MOST_GROUPS = 30


@dataclass(frozen=True, eq=False)
class Roles:
    """This holds the column that plays each part in a question, for all of the samples."""

    question: Question  # spelled as the data have it
    tested: Column | Outcome  # groups are in their order, and any that is left out is unknown
    covariates: tuple[Column, ...]
    subject: Column | None
    by: Column | None


def roles_of(question: Question, dataset: Dataset) -> Roles | None:
    """Find the question's columns. Once survival is set, it is what is tested by default."""
    outcome = dataset.outcome
    if question.test is None and outcome is None:
        if given := [name for name in question.changed() if name != "statistics"]:
            raise InputError(f"Name the column to test, to go with {' and '.join(given)}.")
        return None
    if dataset.values is None:
        raise InputError("A built-in cohort comes without its samples, so it takes no question.")
    columns = variables_of(dataset)

    def named(name: str) -> Column:
        return columns[find_column(name, columns)]

    tested = _tested(question, columns, outcome)
    covariates = tuple(dict.fromkeys(map(named, question.covariates)))
    subject = named(question.subject).as_groups() if question.subject else None
    by = _few_groups(named(question.by)) if question.by else None
    own = [tested.name] if isinstance(tested, Column) else [tested.time_column, tested.event_column]
    parts = Counter([*own, *(column.name for column in (subject, by) if column)])
    # The model holds the subject and the split already, so allowing for them changes nothing.
    covariates = tuple(c for c in covariates if c.name in own or c.name not in parts)
    parts.update(column.name for column in covariates)
    if twice := [name for name, times in parts.items() if times > 1]:
        raise InputError(f"{quote(twice[0])} has two parts in the question. Give it only one.")

    levels = tested.levels if isinstance(tested, Column) else ()
    spelled = replace(
        question,
        baseline=None,
        test=tested.name if isinstance(tested, Column) else SURVIVAL,
        order=levels if question.order else (),
        covariates=tuple(column.name for column in covariates),
        subject=subject.name if subject else None,
        by=by.name if by else None,
    )
    if isinstance(tested, Column) and levels:
        baseline = levels[0] if question.baseline is None else _level(question.baseline, tested)
        spelled = replace(spelled, baseline=baseline)
    return Roles(spelled, tested, covariates, subject, by)


def _tested(
    question: Question, columns: Mapping[str, Column], outcome: Outcome | None
) -> Column | Outcome:
    wanted = (question.test or SURVIVAL).casefold()
    names_groups = question.baseline is not None or bool(question.order)
    if outcome and wanted in (SURVIVAL, outcome.name.casefold(), outcome.time_column.casefold()):
        if names_groups:
            raise InputError("Survival has no groups, so it takes no baseline and no order.")
        return outcome
    if wanted == SURVIVAL and wanted not in map(str.casefold, columns):
        raise InputError("To test survival, first name its two columns: the time and the event.")
    column = columns[find_column(str(question.test), columns)]
    if column.type == "numbers" and not names_groups:
        return column
    if question.order:
        column = column.as_groups()
        levels = dict.fromkeys(_level(level, column) for level in question.order)
        column = column.with_levels(list(levels))
    return _few_groups(column)


def _few_groups(column: Column) -> Column:
    groups = column.as_groups()
    if len(groups.levels) > MOST_GROUPS:
        raise InputError(
            f"{quote(column.name)} has {len(groups.levels):,} different values, and at most "
            f"{MOST_GROUPS} groups can be compared. Choose a column with fewer."
        )
    return groups


def _level(wanted: str, column: Column) -> str:
    """Find a group by its name, in any letter case that leaves no doubt."""
    wanted = group_label(wanted.strip())
    alike = [level for level in column.levels if level.casefold() == wanted.casefold()]
    if wanted in alike or len(alike) == 1:
        return wanted if wanted in alike else alike[0]
    raise InputError(
        f"{quote(column.name)} has no group called {quote(wanted)} to compare. "
        f"Choose from {listing(column.levels, 15)}."
    )
