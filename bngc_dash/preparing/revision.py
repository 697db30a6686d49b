"""Changing a fitted dataset's sample sheet or corrections, without the file that it came from."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

import pandas as pd

from bngc_dash.preparing.annotations.sheets import SHEET_TOPICS, join_sheet, read_sheet
from bngc_dash.preparing.dataset import Dataset, prepared_dataset
from bngc_dash.preparing.naming import spelled_as_in
from bngc_dash.preparing.preparation import refine
from bngc_dash.preparing.subsets import choose_samples
from bngc_dash.reading.model import Matrix
from bngc_dash.support.errors import InputError
from bngc_dash.support.options import NamedFile
from bngc_dash.support.wording import Decision

_SUBSET = ("subset_column", "subset_value")
_REVISABLE = ("exclude", "normalize", "replicates", "adjust", "survival", "column_types", *_SUBSET)


def revised(
    dataset: Dataset, changes: Mapping[str, Any], sheet: NamedFile | pd.DataFrame | None = None
) -> Dataset:
    """As if the file had been prepared with these changes. A sheet replaces any earlier one."""
    matrix, before, origin = scaled_matrix(dataset), dataset.preparation, dict(dataset.origin)
    chosen = replace(before, **changes)
    fixed = [n for n in changes if n not in _REVISABLE or (n in _SUBSET and before.subset_column)]
    if any(getattr(chosen, name) != getattr(before, name) for name in fixed):
        raise InputError(
            "These values are already prepared. To change the subset, the logs, the filter or the "
            "filling, start from the matrix again."
        )
    if sheet is not None:
        bare = replace(
            matrix,
            annotations=matrix.annotations.drop(columns=origin.get("sheet_columns", [])),
            decisions=tuple(d for d in matrix.decisions if d.topic not in SHEET_TOPICS),
        )
        matrix = join_sheet(bare, read_sheet(sheet))
        origin["sheet_columns"] = [
            name for name in matrix.annotations if name not in bare.annotations
        ]
        file_name = sheet.name if isinstance(sheet, NamedFile) else None
        origin["files"] = origin.get("files", {}) | {"samples": file_name}

    # Samples outside a subset are gone already, and cannot be looked up.
    gone = set(before.exclude) - set(matrix.values.index)
    chosen = replace(chosen, exclude=tuple(name for name in chosen.exclude if name not in gone))
    chosen, suffix = spelled_as_in(matrix, chosen), ""
    rows, decisions = choose_samples(matrix, chosen.subset_column, chosen.subset_value)
    if chosen.subset_column and not before.subset_column:
        suffix = f" ({chosen.subset_value})"
        matrix = replace(
            matrix,
            values=matrix.values.iloc[rows],
            annotations=matrix.annotations.iloc[rows],
            decisions=(*matrix.decisions, *decisions),
        )
    prepared = refine(matrix, chosen)
    origin["preparation"] = asdict(chosen)
    name, title = dataset.name + suffix, dataset.title + suffix
    return prepared_dataset(prepared, matrix.decisions + prepared.decisions, name, title, origin)


def scaled_matrix(dataset: Dataset) -> Matrix:
    """An analysis saved in format 1 kept only its prepared values, which have to serve."""
    if dataset.scaled is not None:
        return dataset.scaled
    if dataset.values is None or dataset.annotations is None:
        raise InputError("A built-in cohort comes without its samples, so they cannot be changed.")
    notes = (
        Decision("earlier", f"As first prepared: {text}", method=text) for text in dataset.notes
    )
    return Matrix(dataset.values, dataset.annotations, dataset.genes, tuple(notes), "rows", True)
