"""List the columns that a question can be about: the sheet's, and those that the names spell."""

from collections.abc import Mapping

import numpy as np

from bngc_dash.preparing.annotations.columns import Column, read_column
from bngc_dash.preparing.annotations.name_parts import parts_of_names
from bngc_dash.preparing.dataset import Dataset


def variables_of(dataset: Dataset) -> dict[str, Column]:
    """Return the dataset's columns, and then the group and replicate or subject in its names."""
    found = dict(dataset.columns)
    taken = {name.casefold() for name in found}
    samples = [] if dataset.values is None else [str(name) for name in dataset.values.index]
    for part, cells in parts_of_names(samples).items():
        name = f"{part} in name" if part in taken else part
        found[name] = read_column(name, cells, "groups")
    return found


def offered_variables(dataset: Dataset) -> dict[str, Column]:
    """Leave out the columns that never vary, and the parts of names that repeat the sheet."""
    return {
        name: column
        for name, column in variables_of(dataset).items()
        if column.varies and (name in dataset.columns or not _repeats(column, dataset.columns))
    }


def _repeats(column: Column, others: Mapping[str, Column]) -> bool:
    """Say whether another column divides the samples in the same way."""
    return any(
        len(other.levels) == len(column.levels)
        and other.known.all()
        and np.unique([other.values, column.values], axis=1).shape[1] == len(column.levels)
        for other in others.values()
    )
