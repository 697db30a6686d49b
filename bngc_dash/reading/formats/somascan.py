"""SomaScan's ADAT files, and the tables that its R and Python packages make of them."""

import re

import numpy as np

from bngc_dash.containers.grid import Grid
from bngc_dash.reading import labels
from bngc_dash.reading.choices import Choices
from bngc_dash.reading.model import Draft, set_aside
from bngc_dash.reading.tables.layout import header_names, header_rows
from bngc_dash.reading.tables.row_lengths import check_rows
from bngc_dash.reading.vocabulary import heading
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import Decision, count

_APTAMER = re.compile(r"(?i:seq)[._]\d{4,5}[._]\d{1,3}|(?:[\w.]+\.|X)?\d{4,5}[-.]\d{1,3}(?:_\d)?")


def read(grid: Grid, rows: np.ndarray, starts: list[str], choices: Choices) -> Draft | None:
    if any(cell.startswith(("^HEADER", "^COL_DATA", "^TABLE_BEGIN")) for cell in starts):
        return _adat(grid, rows)
    for header in header_rows(grid):
        first = [name.lower() for name in grid.row(header, range(min(grid.width, 200)))]
        if sum(name.startswith("seq") for name in first) >= 4 or "hybcontrolnormscale" in first:
            body = rows[(rows > header) & (grid.filled()[rows].sum(axis=1) > 1)]
            names = header_names(grid, header, body) if len(body) else []
            if columns := [j for j, name in enumerate(names) if _APTAMER.fullmatch(name)]:
                return _draft(grid, names, body, columns, "a SomaScan table")
    return None


def _adat(grid: Grid, rows: np.ndarray) -> Draft:
    starts = grid.column(0, rows)
    table = rows[starts.index("^TABLE_BEGIN") + 1 :] if "^TABLE_BEGIN" in starts else rows[:0]
    # The aptamers' facts are indented past the samples' facts, whose headings come after them.
    header = next((k for k, cell in enumerate(grid.column(0, table)) if cell), 0)
    indent = int(grid.filled()[table[0]].argmax()) if header else 0
    over = {grid.cell(row, indent): grid.row(row) for row in table[:header]}
    if "SeqId" not in over or header + 1 >= len(table):
        raise InputError("This ADAT file is cut off: it has no table of samples. Copy it again.")
    columns = [j for j in range(indent + 1, grid.width) if over["SeqId"][j]]
    names = [*grid.row(table[header])[:indent], "", *over["SeqId"][indent + 1 :]]
    draft = _draft(grid, names, table[header + 1 :], columns, "a SomaScan ADAT file")
    about = [(title, [cells[j] for j in columns]) for title, cells in over.items()]
    draft.genes, draft.descriptions = labels.gene_cells(about), labels.descriptions(about)
    draft.proteins = [
        f"{symbols[0]} ({name})" if (symbols := labels.split_genes(cell)) else name
        for name, cell in zip(draft.proteins, draft.genes or [""] * len(columns), strict=True)
    ]
    if odd := sum(kind != "Protein" for kind in dict(about).get("Type", ())):
        text = f"Kept {count(odd, 'aptamer')} whose Type is not Protein, such as Spuriomer."
        draft.decisions.append(Decision("format", text))
    return draft


def _draft(grid: Grid, names: list[str], rows: np.ndarray, columns: list[int], kind: str) -> Draft:
    decisions = [Decision("format", f"Read as {kind}."), *check_rows(grid, names, rows)]
    side = sorted(set(range(grid.width)) - set(columns))
    facts = [(names[j], c) for j, c in zip(side, grid.columns(side, rows), strict=True) if any(c)]
    by_heading = {heading(title): cells for title, cells in facts}
    samples = by_heading.get("sample id") or labels.sample_names(facts)[0] or [""] * len(rows)
    facts = [fact for fact in facts if fact[1] is not samples]
    decisions.append(set_aside(len(facts), 0))
    proteins = [names[j] for j in columns]
    values = grid.block(rows, columns)
    return Draft(values, samples, proteins, facts, None, decisions, "columns", screened=True)
