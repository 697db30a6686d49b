"""Catch rows whose values have shifted, or that were cut off."""

import numpy as np

from bngc_dash.containers.grid import Grid, Indices, place
from bngc_dash.reading import words
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import Decision, count


def check_rows(grid: Grid, names: list[str], rows: Indices, trims: bool = False) -> list[Decision]:
    """Refuse rows that are too long or short for the header, as their values may have shifted.

    `trims` is for programs known to leave the empty cells off the end of a row.
    """
    rows = np.asarray(rows, dtype=int)
    if not len(rows):
        return []
    lengths = grid.lengths[rows]
    usual = int(np.bincount(lengths).argmax())
    named = max((j + 1 for j, name in enumerate(names) if name), default=usual)
    spill = ~np.isnan(grid.numbers[rows, named:])
    # In a spreadsheet, figures may stand beside the table. Only a few that touch it are shifted.
    beside = len(set(grid.lengths[rows[0] - 1 : rows[0] + 1])) == 1 and lengths.max() == usual
    if spill.any() and (not beside or 0 < spill[:, 0].mean() < 0.5):
        i, j = np.argwhere(spill)[0]
        raise InputError(
            f"{place(rows[i], named + j)} holds a value beyond the last of the {named:,} columns. "
            "Look in that row for an extra cell, or a name or number with the separator in it."
        )
    short = rows[lengths < named]
    if not len(short):
        return []
    first = f"Row {short[0] + 1:,} has {count(int(grid.lengths[short[0]]), 'cell')}"
    if len(short) == 1 and short[0] == grid.height - 1 and not grid.ends_cleanly:
        raise InputError(
            f"The file is cut off. {first}, not {named:,}, and nothing follows it. "
            "Copy or export the file again."
        )
    if not trims:
        complete = rows[lengths >= named]
        ends_in_gap = complete[np.isnan(grid.numbers[complete, named - 1])]
        keeps_empty_cells = "" in grid.column(named - 1, ends_in_gap[:200])
        if grid.aligned or keeps_empty_cells or not (len(short) > 1 or _has_blanks(grid, rows)):
            raise InputError(
                f"{first}, but the table has {named:,} columns, so its values cannot be placed. "
                "Write NA in the cells that are missing, or export the file again."
            )
    return [words.short_rows(len(short), short[0], is_usual=trims)]


def _has_blanks(grid: Grid, rows: np.ndarray) -> bool:
    gaps = np.isnan(grid.numbers[rows]) & ~grid.is_text[rows]
    gaps &= np.arange(grid.width) < grid.lengths[rows, None]
    return any(not grid.cell(rows[i], j) for i, j in np.argwhere(gaps)[:20])
