"""Say which samples are replicates of each other, also where each group numbers its own from 1."""

from collections.abc import Iterator

import numpy as np

from bngc_dash.preparing.annotations.columns import (
    Column,
    group_label,
    groups_of,
    is_known,
    read_columns,
)
from bngc_dash.preparing.annotations.name_parts import GROUP, parts_of_names
from bngc_dash.preparing.annotations.subjects import (
    is_counted,
    is_factor,
    numbered_within,
    subject_numbers,
)
from bngc_dash.preparing.nesting import (
    Unexplained,
    combinations,
    count_of,
    is_nested,
    some_proteins,
    without_loading,
)
from bngc_dash.reading.model import Matrix


def replicate_labels(matrix: Matrix, name: str, literally: bool) -> tuple[list[str], list[str]]:
    """Return each sample's replicate, or "", and the columns whose groups were kept apart."""
    cells = [group_label(cell) if is_known(cell) else "" for cell in matrix.annotations[name]]
    replicates, within = groups_of(name, cells), []
    values = matrix.values.to_numpy()
    values = without_loading(some_proteins(values[:, ~np.isnan(values).all(axis=0)]))
    counted = is_counted(replicates)
    for outer in () if literally else _columns_of_groups(matrix):
        if _restarts_in(outer, subject_numbers(replicates), counted, values):
            replicates = numbered_within(replicates, outer)
            within.append(outer.name)
    return replicates.labels, within


def _columns_of_groups(matrix: Matrix) -> Iterator[Column]:
    yield from (c for c in read_columns(matrix.annotations, {}).values() if c.levels)
    if groups := parts_of_names(matrix.values.index.astype(str).tolist()).get(GROUP):
        yield groups_of(f"{GROUP} in name", groups)


def _restarts_in(outer: Column, replicates: np.ndarray, counted: bool, values: np.ndarray) -> bool:
    """Say whether each of the column's groups has repeats of its own under the same numbers."""
    cells = combinations(replicates, outer.values)
    if is_nested(replicates, outer.values) or (np.bincount(cells) > 1).mean() < 0.5:
        return False
    if counted and is_factor(outer) and count_of(outer.values) < len(cells) / 2:
        return True
    left = Unexplained(values, np.zeros((len(cells), 0)), replicates).within(outer.values)
    return left.likeness(cells).is_clear
