"""Change a fitted dataset's sample sheet or corrections, without the file that it came from."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

import pandas as pd

from bngc_dash.preparing import sample_words
from bngc_dash.preparing.annotating import annotated
from bngc_dash.preparing.annotations.sheets import SHEET_TOPICS, join_sheet, read_sheet
from bngc_dash.preparing.choices import Preparation
from bngc_dash.preparing.dataset import LITERAL, Dataset, prepared_dataset
from bngc_dash.preparing.naming import spelled_as_in
from bngc_dash.preparing.preparation import refine
from bngc_dash.preparing.subsets import choose_samples
from bngc_dash.reading.model import Matrix
from bngc_dash.support.errors import InputError
from bngc_dash.support.options import NamedFile
from bngc_dash.support.wording import Decision

_SUBSET = ("subset_column", "subset_value")
_NAMING_COLUMNS = ("replicates", "adjust", "survival", "event", "column_types")
_REVISABLE = ("exclude", "normalize", "organism", *_NAMING_COLUMNS, *_SUBSET)


def revised(
    dataset: Dataset,
    changes: Mapping[str, Any],
    sheet: NamedFile | pd.DataFrame | None = None,
    annotation: NamedFile | None = None,
) -> Dataset:
    """Prepare the dataset again with these changes. A sheet replaces any earlier one."""
    matrix, before, origin = scaled_matrix(dataset), dataset.preparation, dict(dataset.origin)
    origin.pop(LITERAL, None)  # it is prepared anew
    if tuple(changes.get("survival") or ()) != before.survival and "survival" in changes:
        changes = {"event": None, **changes}  # it was a value of the earlier column
    chosen = replace(before, **changes)
    fixed = [n for n in changes if n not in _REVISABLE or (n in _SUBSET and before.subset_column)]
    if any(getattr(chosen, name) != getattr(before, name) for name in fixed):
        raise InputError(
            "These values are already prepared. To change the subset, the logs, the filter or the "
            "filling, start from the matrix again."
        )
    if annotation is not None:
        matrix = annotated(matrix, annotation)
        origin["files"] = origin.get("files", {}) | {"annotation": annotation.name}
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
        gone = set(scaled_matrix(dataset).annotations) - set(matrix.annotations)
        chosen, unset = _without_columns(chosen, gone)
        matrix = replace(matrix, decisions=(*matrix.decisions, *unset))

    # Samples outside a subset are gone already, and cannot be looked up.
    gone = set(before.exclude) - set(matrix.values.index)
    chosen = replace(chosen, exclude=tuple(name for name in chosen.exclude if name not in gone))
    chosen, suffix = spelled_as_in(matrix, chosen), ""
    if chosen.subset_column and not before.subset_column:
        rows, decisions = choose_samples(matrix, chosen.subset_column, chosen.subset_value)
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


def _without_columns(chosen: Preparation, gone: set[str]) -> tuple[Preparation, list[Decision]]:
    """Unset the earlier choices that name a column which the new sheet lacks, and say so."""
    lost = {
        "survival": [name for name in chosen.survival if name in gone],
        "adjustment": [name for name in chosen.adjust if name in gone],
        "averaging of replicates": list(gone & {chosen.replicates}),
    }
    kept = replace(
        chosen,
        survival=() if lost["survival"] else chosen.survival,
        event=None if lost["survival"] else chosen.event,
        adjust=tuple(name for name in chosen.adjust if name not in gone),
        replicates=None if chosen.replicates in gone else chosen.replicates,
        column_types=tuple(f"{n}={kind}" for n, kind in chosen.types.items() if n not in gone),
    )
    return kept, [sample_words.choice_unset(names, use) for use, names in lost.items() if names]


def scaled_matrix(dataset: Dataset) -> Matrix:
    """Return a dataset's logged matrix. For one saved in format 1, its prepared values serve."""
    if dataset.scaled is not None:
        return dataset.scaled
    if dataset.values is None or dataset.annotations is None:
        raise InputError("A built-in cohort comes without its samples, so they cannot be changed.")
    notes = (
        Decision("earlier", f"As first prepared: {text}", method=text) for text in dataset.notes
    )
    return Matrix(dataset.values, dataset.annotations, dataset.genes, tuple(notes), "rows", True)
