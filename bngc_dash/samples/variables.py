"""List the columns that a question can be about: the sheet's, and those that the names spell."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache

from bngc_dash.preparing.annotations.columns import Column, group_label, groups_of
from bngc_dash.preparing.annotations.name_parts import Parts, parts_of_names
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.preparing.nesting import count_of


def variables_of(
    dataset: Dataset, reading: Callable[[Sequence[str]], Parts] = parts_of_names
) -> dict[str, Column]:
    """Return the dataset's columns, and then the parts of its samples' names."""
    found = dict(dataset.columns)
    taken = {name.casefold() for name in found}
    samples = [] if dataset.values is None else dataset.values.index.astype(str).tolist()
    for part, column in _spelled(tuple(samples), reading).items():
        name = f"{part} in name" if part in taken else part
        found[name] = replace(column, name=name)
    return found


@lru_cache(maxsize=16)
def _spelled(
    samples: tuple[str, ...], reading: Callable[[Sequence[str]], Parts]
) -> dict[str, Column]:
    parts = reading(samples).items()
    return {part: groups_of(part, list(map(group_label, cells))) for part, cells in parts}


def offered_variables(dataset: Dataset) -> dict[str, Column]:
    """Leave out the columns that never vary, and the parts of names that repeat the sheet."""
    sheet = dataset.columns
    return {
        name: column
        for name, column in variables_of(dataset).items()
        if column.varies and (name in sheet or not any(same(column, c) for c in sheet.values()))
    }


def name_part(column: Column, dataset: Dataset) -> str | None:
    """Return which part of the samples' names a column is, or None if it is the sheet's."""
    return None if column.name in dataset.columns else column.name.removesuffix(" in name")


def same(column: Column, other: Column) -> bool:
    """Say whether two columns of groups divide all the samples in the same way."""
    alike = len(other.levels) == len(column.levels) and bool(other.known.all())
    return alike and count_of(column.values, other.values) == len(column.levels)
