"""Read SomaScan's ADAT files, and the tables that its R and Python packages make of them."""

import re

import numpy as np

from bngc_dash.reading import labels, words
from bngc_dash.reading.model import RawMatrix
from bngc_dash.reading.record import Record
from bngc_dash.reading.tables import flags
from bngc_dash.reading.tables.table import Table, matching
from bngc_dash.reading.vocabulary import heading
from bngc_dash.support.errors import InputError

_APTAMER = re.compile(r"(?i:seq)[._]\d{4,5}[._]\d{1,3}|(?:[\w.]+\.|X)?\d{4,5}[-.]\d{1,3}(?:_\d)?")


def read(sheet: Table) -> RawMatrix | None:
    """Read an ADAT file or a table of aptamers, or return None for any other file."""
    if any(cell.startswith(("^HEADER", "^COL_DATA", "^TABLE_BEGIN")) for cell in sheet.starts):
        return _adat(sheet)
    for table in sheet.headed():
        first = [name.lower() for name in table.names[:200]]
        signed = (
            sum(name.startswith("seq") for name in first) >= 4 or "hybcontrolnormscale" in first
        )
        if signed and (columns := [j for j, n in enumerate(table.names) if _APTAMER.fullmatch(n)]):
            return _raw_matrix(table, columns, "a SomaScan table")
    return None


def _adat(sheet: Table) -> RawMatrix:
    grid, rows, starts = sheet.grid, sheet.rows, sheet.cells(0)
    table = rows[starts.index("^TABLE_BEGIN") + 1 :] if "^TABLE_BEGIN" in starts else rows[:0]
    # The aptamers' facts are indented past the samples' facts, whose headings come after them.
    header = next((k for k, cell in enumerate(grid.column(0, table)) if cell), 0)
    indent = int(grid.filled()[table[0]].argmax()) if header else 0
    over = {grid.cell(row, indent): grid.row(row) for row in table[:header]}
    if "SeqId" not in over or header + 1 >= len(table):
        raise InputError("This ADAT file is cut off: it has no table of samples. Copy it again.")
    columns = [j for j in range(indent + 1, grid.width) if over["SeqId"][j]]
    names = [*grid.row(table[header])[:indent], "", *over["SeqId"][indent + 1 :]]
    raw = _raw_matrix(sheet.under(names, table[header + 1 :]), columns, "a SomaScan ADAT file")
    about = [(title, [cells[j] for j in columns]) for title, cells in over.items()]
    raw.genes, raw.details = labels.gene_cells(about), about
    raw.proteins = [
        f"{symbols[0]} ({name})" if (symbols := labels.split_genes(cell)) else name
        for name, cell in zip(raw.proteins, raw.genes or [""] * len(columns), strict=True)
    ]
    _remove_controls(raw, sheet.record)
    return raw


def _remove_controls(raw: RawMatrix, record: Record) -> None:
    """Keep the aptamers against proteins, as the maker's preProcessAdat does."""

    def fitting(title: str, pattern: str) -> np.ndarray:
        return matching(pattern, dict(raw.details).get(title, [""] * len(raw.proteins)))

    foreign = fitting("Organism", "(?!human$).+")
    controls = fitting("Type", "(?!(?:.* )?protein$).+")
    controls |= fitting("TargetFullName", "internal use only.*")
    reasons = {flags.CONTROLS: controls, "against other species": foreign & (foreign.mean() < 0.5)}
    raw.keep_proteins(np.flatnonzero(record.remove(raw.proteins, reasons, "aptamer")).tolist())
    if flagged := int(fitting("ColCheck", "flag").sum()):
        record.note(words.flagged_aptamers(flagged))


def _raw_matrix(table: Table, columns: list[int], kind: str) -> RawMatrix:
    table.record.read_as(kind)
    table.check_lengths(trims=False)
    side = sorted(set(range(table.grid.width)) - set(columns))
    facts = [fact for fact in table.facts(side) if any(fact[1])]
    given = {heading(title): cells for title, cells in facts}.get("sample id")
    samples = given or labels.sample_names(facts)[0] or [""] * len(table.rows)
    facts = [fact for fact in facts if fact[1] is not samples]
    table.note_annotations(len(facts), 0)
    proteins = [table.names[j] for j in columns]
    return RawMatrix(table.values(columns), samples, proteins, facts, proteins_in="columns")
