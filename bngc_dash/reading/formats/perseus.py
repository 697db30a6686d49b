"""Read Perseus matrices."""

import re

import numpy as np

from bngc_dash.reading.declarations import Program
from bngc_dash.reading.model import RawMatrix
from bngc_dash.reading.tables import programs
from bngc_dash.reading.tables.blocks import block_choice
from bngc_dash.reading.tables.table import Table
from bngc_dash.support.errors import InputError
from bngc_dash.support.sequences import thinned


def read(sheet: Table) -> RawMatrix | None:
    """Read a Perseus matrix's main columns, or return None for any other file."""
    if not any(cell.startswith("#!{Type}") for cell in sheet.starts[1:]):
        return None
    grid, rows = sheet.grid, sheet.rows
    marks: dict[str, list[str]] = {}
    marked = []
    for row in rows[:200]:
        if match := re.match(r"#!\{(.*?)\}(.*)", grid.cell(row, 0)):
            marks[match[1]] = [match[2], *grid.row(row)[1:]]
            marked.append(row)
    names = grid.row(rows[rows < marked[0]][-1]) if rows[0] < marked[0] else []
    body, types = rows[rows > marked[-1]], np.array(marks["Type"])
    if not names or "E" not in types or not len(body):
        raise InputError(
            "This Perseus matrix has no measurements in main columns. Make the intensities main "
            "columns in Perseus, and export it again."
        )
    table = sheet.under(names, body)
    table.record.read_as("a Perseus matrix, using its main columns")
    table.check_lengths()
    numeric = np.flatnonzero(np.isin(types, ["E", "N"]))
    titles, some = [names[j] for j in numeric], grid.numbers[thinned(body, 200)][:, numeric]
    taken, samples = block_choice.choose(titles, some, types[numeric] == "N", None, table.record)
    columns, text = numeric[taken].tolist(), np.flatnonzero(types == "T").tolist()
    facts = [
        (t[2:], [row[j] for j in columns]) for t, row in marks.items() if t[:2] in ("C:", "N:")
    ]
    table.note_annotations(sum(map(bool, names)) - len(columns), len(facts))
    raw = programs.name_rows(table, columns, text, Program("Perseus", []))
    raw.samples, raw.annotations = samples, facts
    return raw
