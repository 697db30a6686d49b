"""Read any file as rows of text, for tables that are not measurements, such as sample sheets."""

import os
from dataclasses import dataclass

import numpy as np

from bngc_dash.containers import limits
from bngc_dash.containers.grid import Span, text_grid
from bngc_dash.containers.sources import TableSource, open_sources
from bngc_dash.support.errors import InputError
from bngc_dash.support.progress import silent
from bngc_dash.support.wording import Decision


@dataclass(frozen=True)
class Cells:
    """Cells are one sheet as text. Titles and empty rows stay, so row numbers are the file's."""

    name: str  # of the sheet or member; empty for a plain file
    rows: list[list[str]]  # all of one length, padded with ""
    numbers: np.ndarray  # each cell's number, by the file's own decimal mark; else NaN
    decisions: tuple[Decision, ...]
    merged: tuple[Span, ...]


def read_cells(path: str | os.PathLike[str]) -> list[Cells]:
    """Return each visible sheet or member that holds something. Raises InputError if none does."""
    found, errors = [], []
    with open_sources(path, limits.MAX_SHEET_BYTES, silent) as sources:
        for source in [source for source in sources if not source.hidden] or sources:
            try:
                found.append(_cells(source))
            except InputError as error:
                errors.append(error)
    found = [sheet for sheet in found if any(map(any, sheet.rows))]
    if not found:
        empty = InputError("The file is empty. Check that it was saved in full, and try again.")
        raise errors[0] if errors else empty
    return found


def _cells(source: TableSource) -> Cells:
    if source.text is None:
        grid = source.load(silent)
    else:
        size = source.text.seek(0, os.SEEK_END)
        limits.check_bytes(size, limits.MAX_SHEET_BYTES, "Unpacked, the table")
        grid = text_grid(source.text, silent, mostly_text=True)
    limits.check_shape(grid.height, grid.width, limits.MAX_SHEET_CELLS)
    columns = grid.columns(range(grid.width), range(grid.height))
    rows = [list(row) for row in zip(*columns, strict=True)]
    return Cells(source.name, rows, grid.numbers, tuple(grid.decisions), tuple(grid.merged))
