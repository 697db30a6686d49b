"""Perseus matrices."""

import re

import numpy as np

from bngc_dash.containers.grid import Grid
from bngc_dash.reading.choices import Choices
from bngc_dash.reading.model import Draft, set_aside
from bngc_dash.reading.tables import blocks, programs
from bngc_dash.reading.tables.declarations import Program
from bngc_dash.reading.tables.row_lengths import check_rows
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import Decision


def read(grid: Grid, rows: np.ndarray, starts: list[str], choices: Choices) -> Draft | None:
    if not any(cell.startswith("#!{Type}") for cell in starts[1:]):
        return None
    marks: dict[str, list[str]] = {}
    marked = []
    for row in rows[:200]:
        if match := re.match(r"#!\{(.*?)\}(.*)", grid.cell(row, 0)):
            marks[match[1]] = [match[2], *grid.row(row)[1:]]
            marked.append(row)
    names = grid.row(rows[rows < marked[0]][-1]) if rows[0] < marked[0] else []
    body = rows[rows > marked[-1]]
    columns = [j for j, kind in enumerate(marks["Type"]) if kind == "E"]
    if not names or not columns or not len(body):
        raise InputError(
            "This Perseus matrix has no measurements in main columns. Make the intensities main "
            "columns in Perseus, and export it again."
        )
    decisions = [Decision("format", "Read as a Perseus matrix, using its main columns.")]
    decisions += check_rows(grid, names, body, trims=True)
    numeric = [j for j, kind in enumerate(marks["Type"]) if kind in ("E", "N")]
    taken, samples = blocks.choose(
        [names[j] for j in numeric],
        grid.numbers[blocks.spread(body)][:, numeric],
        np.array([marks["Type"][j] == "N" for j in numeric]),
        None,
        choices,
        decisions,
    )
    columns = [numeric[k] for k in taken]
    text = [j for j, kind in enumerate(marks["Type"]) if kind == "T"]
    body, draft = programs.name_rows(grid, names, body, text, Program("Perseus", []), choices)
    draft.annotations = [
        (title[2:], [cells[j] for j in columns])
        for title, cells in marks.items()
        if title.startswith(("C:", "N:"))
    ]
    decisions.append(set_aside(sum(map(bool, names)) - len(columns), len(draft.annotations)))
    draft.values, draft.samples = grid.block(body, columns).T, samples
    draft.decisions = decisions + draft.decisions
    return draft
