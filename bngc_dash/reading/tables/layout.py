"""Find where the table is in a grid, by going down from its top.

First may come titles, which are skipped, and rows of annotations, which are kept. Then comes the
header, and then the body, which ends with the grid or where another table starts.
"""

from dataclasses import dataclass

import numpy as np

from bngc_dash.containers.grid import Grid
from bngc_dash.reading import words
from bngc_dash.reading.record import Record
from bngc_dash.reading.tables.header import column_names, find_header, names_groups
from bngc_dash.reading.tables.survey import RowSurvey
from bngc_dash.reading.vocabulary import heads_names
from bngc_dash.support.errors import InputError


@dataclass(frozen=True)
class Layout:
    """A layout says which rows of a grid are the table's header, annotations and body."""

    header: int | None
    names: list[str]  # one for each column of the grid; all blank where there is no header
    rows: np.ndarray  # the body, with any annotation rows in it
    above: list[int]  # annotation rows over the header
    merged: list[int]  # those of `above` whose cells span columns


def find_layout(grid: Grid, record: Record) -> Layout:
    """Find the header and the body of a table, or raise InputError if the grid has none."""
    survey = RowSurvey(grid)
    if not len(survey.number_columns):
        raise InputError(
            "No table of numbers was found. The file needs one row or column for each sample and "
            "for each protein, with one measurement in each cell. If it lists gene sets, add it "
            "as gene sets instead."
        )
    header = find_header(survey)
    above, merged = ([], []) if header is None else _annotations_above(survey, header)
    if header is None:
        record.note(words.NO_HEADER)
    top = int(survey.is_data.argmax()) if header is None else header
    if titles := int(survey.is_used[:top].sum()) - len(above):
        record.note(words.skipped_titles(titles))
    rows = _body(survey, header, top if header is None else top + 1, record)
    if not len(rows):
        raise InputError("The table has a header but no rows of numbers. Export it again.")
    names = [""] * grid.width if header is None else column_names(grid, header, rows)
    return Layout(header, names, rows, above, merged)


def _annotations_above(survey: RowSurvey, header: int) -> tuple[list[int], list[int]]:
    """Return the annotation rows over the header, and those of them that are merged headings."""
    full = {row for row in survey.wide_rows if row < header and not survey.is_comment(row)}
    merged = []
    for row in reversed(range(header)):
        if names_groups(survey, row, header):
            merged.append(row)
        elif row not in full:
            break
    return sorted(full.union(merged)), merged


def _body(survey: RowSurvey, header: int | None, start: int, record: Record) -> np.ndarray:
    """Return the rows from `start` on, without remarks, repeated headers or a second table."""
    grid, keep = survey.grid, survey.is_used.copy()
    keep[:start] = False
    data = np.flatnonzero(keep & survey.is_data)
    if not len(data):
        return data
    names = None if header is None else grid.row(header)
    skipped = 0
    for row in np.flatnonzero(keep & (~survey.is_data | (survey.n_numbers == 1))).tolist():
        cells = grid.row(row)
        filled = [cell for cell in cells if cell]
        after_gap = row > data[0] and not survey.is_used[row - 1]
        like_a_header = survey.n_texts[row] >= 2 and len(set(filled)) == len(filled)
        if cells == names or _is_remark(survey, row, filled, data, after_gap):
            keep[row] = False
            skipped += 1
        elif after_gap and like_a_header and row < data[-1]:
            keep[row:] = False
            record.note(words.table_below(row, filled[0]))
            break
    if skipped:
        record.note(words.skipped_remarks(skipped))
    return np.flatnonzero(keep)


def _is_remark(
    survey: RowSurvey, row: int, filled: list[str], data: np.ndarray, after_gap: bool
) -> bool:
    """Say whether a row is a comment, a footnote or a title. `filled` are its cells."""
    grid, is_short = survey.grid, len(filled) <= 3
    is_prose = is_short and (filled[0].count(" ") >= 2 or filled[0].endswith(":"))
    is_cut_off = row == grid.height - 1 and not grid.ends_cleanly
    sentence = is_prose and grid.lengths[row] == 1 and not is_cut_off
    footnote = row > data[-1] and is_short and (after_gap or is_prose)
    # Under a header of several rows, pandas gives the row names a title line of their own.
    title = row < data[0] and len(filled) == 1 and heads_names(filled[0])
    return bool(survey.is_comment(row) or sentence or footnote or title)
