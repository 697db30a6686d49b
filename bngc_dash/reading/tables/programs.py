"""Read a table with a row for each protein by its program's declaration."""

import re
from collections.abc import Sequence
from itertools import compress

import numpy as np

from bngc_dash.reading import labels, words
from bngc_dash.reading.declarations import Declaration, Program, shows
from bngc_dash.reading.model import RawMatrix
from bngc_dash.reading.record import Record
from bngc_dash.reading.tables import flags, peptides
from bngc_dash.reading.tables.annotations import is_whole
from bngc_dash.reading.tables.blocks import block_choice, block_headings
from bngc_dash.reading.tables.blocks.grouping import ColumnGroup
from bngc_dash.reading.tables.blocks.program_blocks import compile_quantity, find_groups
from bngc_dash.reading.tables.quantities import spread_headings, with_quantities
from bngc_dash.reading.tables.table import Table
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import Decision

_IDS = (
    "majority protein ids", "protein ids", "protein group", "pg protein groups",
    "pg protein accessions", "index", "protein id", "protein accession", "accession", "protein",
)  # fmt: skip
_ABOUT = re.compile(r".*(?:gene|description|fasta header|protein (?:full )?name).*")
_SITES = (("amino acid", "position"), ("residue", "site"), ("ptm site aa", "ptm site location"))


def read_protein_table(sheet: Table, programs: Sequence[Program]) -> RawMatrix | None:
    """Read the grid if one of the programs wrote it."""
    for table in sheet.headed(cut_off=True):
        names, above = with_quantities(table.grid, table.header, table.names)
        table = table.under(names, table.rows)
        shown = [program for program in programs if shows(program.signs, table.headings)]
        if not shown:
            continue
        found = ((p, groups) for p in shown if (groups := find_groups(table, p)))
        program, groups = next(found, (shown[0], []))
        if not (groups and program.of_proteins) and peptides.lists_peptides(
            table, program_recognised=True
        ):
            raise peptides.refusal(program.name, program.protein_file)
        if groups:
            if lone := int((np.setdiff1d(sheet.rows, table.rows) > table.header).sum()):
                table.record.note(words.lone_cells(lone))
            conditions = spread_headings(table.grid.row(table.header - 1)) if above == 2 else None
            return read_groups(table, program, groups, conditions)
        for program in shown:
            _caution(table, program, "")
    return None


def name_rows(table: Table, columns: list[int], text: list[int], program: Program) -> RawMatrix:
    """Make a raw matrix of these columns and the rows worth keeping, named from `text` columns."""
    named = [(table.headings[j], c) for j, (_, c) in zip(text, table.facts(text), strict=True)]
    given = dict(named[::-1])
    known = [given[title] for title in (*program.ids, *_IDS) if title in given]
    used = labels.protein_names(named)[2]
    names = [""] * len(table.rows) if used is None else named[used][1]
    ids = known[0] if known else names
    kept = _wanted_rows(table, program, known or [ids])
    named = [(title, [cells[k] for k in kept]) for title, cells in named]
    table, ids, genes = table.only(kept), [ids[k] for k in kept], labels.gene_cells(named)
    if known:
        proteins = _with_sites(table, labels.readable_names(ids, genes or [""] * len(ids)))
    else:
        proteins = (labels.protein_names(named)[0] if ids else None) or ids
    _warn_of_ratings(table, program, proteins)
    details = [*named, ("row", [f"row {row + 1}" for row in table.rows])]
    return RawMatrix(table.values(columns).T, [], proteins, details=details, genes=genes)


def _wanted_rows(table: Table, program: Program, id_columns: list[list[str]]) -> np.ndarray:
    """Return the places of the rows that are not decoys, contaminants, doubtful or totals."""
    ids = id_columns[0]
    marked = flags.marked_rows(table, program.marks)
    for cells in id_columns:
        marked |= flags.flagged(cells)
    doubtful, rules = flags.doubtful_rows(table, program.q_values)
    totals = [any(map(flags.is_summary, pair)) for pair in zip(table.cells(0), ids, strict=True)]
    reasons = {flags.FLAGGED: marked, rules: doubtful, "of totals or means": np.array(totals)}
    if program.group and program.group in table.headings:
        reasons["for further members of a protein group"] = _later_members(table, program.group)
    return np.flatnonzero(table.record.remove(ids, reasons))


def _with_sites(table: Table, proteins: list[str]) -> list[str]:
    """Add the residue and its position to each name, if this is a table of modified sites."""
    site = next((pair for pair in _SITES if set(pair) <= set(table.headings)), None)
    if site and not labels.are_sites(proteins):
        return list(map("{}_{}{}".format, proteins, *map(table.cells, table.find(site))))
    return proteins


def _warn_of_ratings(table: Table, program: Program, proteins: list[str]) -> None:
    for title, rating in program.doubts.items():
        if weak := list(compress(proteins, table.rows_matching({title: rating}))):
            under = table.names[table.columns_titled(title)[0]]
            table.record.note(words.rated_low(weak, rating, under))


def blank_zeros(values: np.ndarray, program: Declaration, record: Record) -> None:
    """Turn zeros into gaps if this program writes 0 for not measured, unless they are counts."""
    # Negative values mean that someone has logged or centred the table since.
    if not program.zero_is_missing or not (zeros := values == 0).any() or (values < 0).any():
        return
    if not ((values == 1).any() and (values == 2).any() and is_whole(values)):  # spectral counts
        values[zeros] = np.nan
        record.note(words.zeros_blanked(program.name, int(zeros.sum())))


def _caution(table: Table, program: Program, used: str) -> None:
    for caution in program.cautions:
        if shows(caution.signs, table.headings) and re.fullmatch(caution.used, used):
            if caution.refuses:
                raise InputError(caution.text)
            table.record.note(Decision("format", caution.text, warning=True))


def _later_members(table: Table, title: str) -> np.ndarray:
    """Mark the rows that repeat a protein group, so that only its top member is kept."""
    groups, lesser = table.cells(table.headings.index(title)), table.rows_matching({"top": "false"})
    first: dict[str, int] = {}
    for k in np.argsort(lesser, kind="stable").tolist():
        first.setdefault(groups[k], k)
    return np.array([bool(group) and first[group] != k for k, group in enumerate(groups)], bool)


def read_groups(
    table: Table, program: Program, groups: list[ColumnGroup], conditions: list[str] | None = None
) -> RawMatrix:
    """Make a raw matrix of one of a program's blocks. `conditions` has each column's group."""
    names, headings, record = table.names, table.headings, table.record
    table.check_lengths()
    columns, samples = block_choice.take(names, groups, record, groups[0].samples is not None)
    _caution(table, program, headings[columns[0]])
    has_text = table.grid.is_text[table.rows].any(axis=0)
    has_text[columns] = False
    text = np.flatnonzero(has_text).tolist()
    text = [j for j in text if j < 8 or headings[j] in ("", *_IDS) or _ABOUT.fullmatch(headings[j])]
    raw = name_rows(table, columns, text, program)
    raw.samples = labels.run_names(samples)
    blank_zeros(raw.values, program, record)
    record.note_first(words.other_columns(sum(map(bool, names)) - len(columns)))
    label = block_headings.label([names[j] for j in columns])
    record.note_first(words.program_table(program.name, len(columns), label))
    if conditions:
        raw.annotations.append(("Group", [conditions[j] for j in columns]))
    for pattern in map(compile_quantity, program.quantities):
        matches = [m for j in columns if (m := pattern.fullmatch(names[j]))]
        plexes = [m.groupdict().get("plex") or "" for m in matches]
        if len(plexes) == len(columns) and 1 < len(set(plexes)) < len(plexes):
            raw.annotations.append(("Plex", plexes))
            break
    return raw
