"""Read a table in no special format, by telling names, annotations and measurements apart."""

import re
from collections import Counter
from itertools import compress
from typing import NamedTuple

import numpy as np

from bngc_dash.containers.grid import Grid
from bngc_dash.reading import labels, vocabulary, words
from bngc_dash.reading.model import Facts, RawMatrix
from bngc_dash.reading.record import Record
from bngc_dash.reading.tables import flags, orientation, peptides
from bngc_dash.reading.tables.annotations import EDGE, is_whole, numeric_annotations
from bngc_dash.reading.tables.blocks import block_choice
from bngc_dash.reading.tables.layout import Layout, find_layout
from bngc_dash.reading.tables.quantities import spread_headings, with_quantities
from bngc_dash.reading.tables.table import Table
from bngc_dash.support.errors import InputError
from bngc_dash.support.sequences import thinned

_MAX_ANNOTATIONS = 500
_IDS = re.compile(r"accession|uniprot|protein(?: id|$)")


class _Side(NamedTuple):
    """The side is the columns beside the measurements, of which one names the rows."""

    names: list[str]  # of the rows
    genes: list[str] | None
    columns: dict[int, tuple[str, list[str]]]  # each one's title and cells, by its place
    naming: int | None  # the place of the one that names the rows

    def others(self) -> Facts:
        return [column for j, column in self.columns.items() if j != self.naming]


def read_plain(grid: Grid, record: Record) -> RawMatrix:
    """Read a table that no known program wrote, whichever way round it is."""
    layout = find_layout(grid, record)
    names, up = with_quantities(grid, layout.header or 0, layout.names)
    record.read_as(grid.kind)
    table = Table(grid, record, layout.rows, names)
    table.check_lengths(trims=False)
    if peptides.lists_peptides(table):
        raise peptides.refusal()
    rows, text_rows, numeric, texts = _split_by_content(grid, layout)
    table = table.under(names, rows)
    titles, facts = [names[j] for j in numeric], dict(zip(texts, table.facts(texts), strict=True))
    axis, sure = orientation.find_orientation(titles, [*facts.values()], len(rows), record)
    in_rows = axis == "rows"

    columns, column_names, extra, guessed = _choose_columns(table, numeric, texts, in_rows, sure)
    side = _read_side(table, facts, extra, in_rows)
    kept, row_names, aside, guessed_rows = _choose_rows(table, columns, side, in_rows, sure)
    above = [row for row in layout.above if not up or row + up != layout.header]
    over = _annotation_rows(grid, [*above, *text_rows, *rows[aside]], layout.merged, columns, side)
    values, beside = grid.block(rows[kept], columns), side.others()

    present = {*column_names, *row_names}
    _report(record, beside, over, [n for n in guessed + guessed_rows if n not in present])
    _warn_of_names(record, beside, column_names, not in_rows)
    _warn_of_names(record, over, row_names, in_rows)
    if in_rows and side.naming is not None:  # accessions may have given way to genes as the names
        beside.insert(0, side.columns[side.naming])
    beside = [(title, [column[k] for k in kept]) for title, column in beside]
    if in_rows:
        genes = side.genes and [side.genes[k] for k in kept]
        raw = RawMatrix(values.T, column_names, row_names, over, details=beside, genes=genes)
    else:
        genes = labels.gene_cells(over)
        raw = RawMatrix(values, row_names, column_names, beside, details=over, genes=genes)
    raw.proteins_in, raw.orientation_sure = axis, sure
    return raw


def _choose_columns(
    table: Table, numeric: np.ndarray, texts: list[int], in_rows: bool, sure: bool
) -> tuple[np.ndarray, list[str], list[int], list[str]]:
    """Return the columns to use, their names, the annotations, and the names of those guessed."""
    grid, names, record = table.grid, table.names, table.record
    titles = [names[j] for j in numeric]
    aside, guessed = numeric_annotations(
        titles,
        lambda k: grid.numbers[table.rows, numeric[k]],
        among_proteins=not in_rows,
        enclosed=numeric < _end_of_side_block(texts, names, len(numeric)),
    )
    last_named = max((j for j, name in enumerate(names) if name), default=grid.width)
    aside |= numeric > last_named  # sums and the like, worked out beside the table
    some = grid.numbers[np.ix_(thinned(table.rows, 200), numeric)]
    among_proteins = None if in_rows and not sure else not in_rows  # None: it is not known
    taken, column_names = block_choice.choose(titles, some, aside, among_proteins, record)
    columns = numeric[taken]
    if not in_rows:
        wanted = record.remove(column_names, {flags.FLAGGED: flags.flagged(column_names)}, "column")
        columns, column_names = columns[wanted], list(compress(column_names, wanted))
    annotations = np.setdiff1d(numeric[aside], columns)[:_MAX_ANNOTATIONS].tolist()
    return columns, column_names, annotations, guessed


def _read_side(
    table: Table, texts: dict[int, tuple[str, list[str]]], numbers: list[int], in_rows: bool
) -> _Side:
    """Gather the columns beside the measurements, and choose the one that names the rows."""
    facts = dict(sorted([*texts.items(), *zip(numbers, table.facts(numbers), strict=True)]))
    # Whole numbers may be identifiers. Fractions, such as a mean or a weight, name nothing.
    able = [j for j in facts if j in texts or is_whole(table.grid.numbers[table.rows, j])]
    choose = labels.protein_names if in_rows else labels.sample_names
    names, genes, used = choose([facts[j] for j in able])
    naming = None if used is None else able[used]
    return _Side(names or [""] * len(table.rows), genes, facts, naming)


def _choose_rows(
    table: Table, columns: np.ndarray, side: _Side, in_rows: bool, sure: bool
) -> tuple[list[int], list[str], np.ndarray, list[str]]:
    """Return the rows to use, their names, which are annotations, and the names of the guesses."""
    grid, rows, record = table.grid, table.rows, table.record
    title = "" if side.naming is None else side.columns[side.naming][0]
    aside, guessed = numeric_annotations(
        side.names,
        lambda k: grid.numbers[rows[k], columns],
        among_proteins=in_rows,
        headed_genes=in_rows and vocabulary.heads_genes(title),
    )
    if in_rows:
        decoys = flags.marked_rows(table, {})
        for j, (title, cells) in side.columns.items():
            if j == side.naming or _IDS.search(vocabulary.heading(title)):
                decoys |= flags.flagged(cells)
        wanted = record.remove(side.names, {flags.FLAGGED: decoys})
        kept = np.flatnonzero(wanted & ~record.set_aside(side.names, aside)).tolist()
        names = [side.names[k] for k in kept]
    else:
        some = grid.numbers[np.ix_(rows, thinned(columns, 200))].T
        kept, names = block_choice.choose(side.names, some, aside, False if sure else None, record)
    aside[kept] = False
    return kept, names, aside, guessed


def _annotation_rows(
    grid: Grid, rows: list[int], merged: list[int], columns: np.ndarray, side: _Side
) -> Facts:
    """Return each of these rows as a title, found beside it, and a cell for each column."""
    titled_by = [j for j in (side.naming, *reversed(side.columns)) if j is not None]
    return [
        _spread_groups(grid, row, columns)
        if row in merged
        else (next(filter(None, grid.row(row, titled_by)), ""), grid.row(row, columns))
        for row in sorted(rows)[:_MAX_ANNOTATIONS]
    ]


def _report(record: Record, beside: Facts, over: Facts, guessed: list[str]) -> None:
    """Say which annotations were set aside, and warn of those that were a guess."""
    for noun, lines in (("column", beside), ("row", over)):
        if lines:
            record.note(words.annotations_named([title for title, _ in lines], noun))
    if guessed:
        record.note(words.guessed_annotations(guessed))


def _split_by_content(
    grid: Grid, layout: Layout
) -> tuple[np.ndarray, np.ndarray, np.ndarray, list[int]]:
    """Return the rows of numbers, the rows of text, the columns of numbers and the rest."""
    is_number, is_text = ~np.isnan(grid.numbers)[layout.rows], grid.is_text[layout.rows]
    numeric = is_number.sum(axis=0) >= is_text.sum(axis=0)
    is_data = is_number[:, numeric].sum(axis=1) >= is_text[:, numeric].sum(axis=1)
    rows = layout.rows[is_data]
    numbers, texts = is_number[is_data].sum(axis=0), is_text[is_data].sum(axis=0)
    named = np.array([bool(name) for name in layout.names])
    columns = np.flatnonzero((numbers >= texts) & (named | (numbers > 0)))
    side = np.flatnonzero(texts > numbers).tolist()
    if len(columns) and len(rows) and _holds_ids(grid, layout, rows, columns, bool(side)):
        side, columns = sorted([*side, int(columns[0])]), columns[1:]
    if not len(rows) or not len(columns) or len(side) > _MAX_ANNOTATIONS:
        raise InputError(
            "The table is mostly text, not measurements. It needs one row or column for each "
            "sample and for each protein, with one number in each cell."
        )
    return rows, layout.rows[~is_data], columns, side


def _holds_ids(
    grid: Grid, layout: Layout, rows: np.ndarray, columns: np.ndarray, has_names: bool
) -> bool:
    """Return whether the first column of numbers names or counts the rows."""
    first = columns[0]
    title = layout.names[first]
    values = grid.numbers[rows, first]
    leftmost = not grid.is_text[rows, :first].any()
    counts_up = len(values) > 3 and (values == np.arange(len(values)) + values[0]).all()
    if counts_up and values[0] in (0, 1):
        return not vocabulary.is_protein_name(title)
    if layout.header is None or not leftmost:
        return bool(counts_up) and leftmost
    if not title or vocabulary.heads_names(title):
        return True
    if has_names or vocabulary.is_protein_name(title) or vocabulary.is_sample_name(title):
        return False
    # With nothing else to name the rows, distinct whole numbers under an odd heading do.
    others = [layout.names[j] for j in columns[1:]]
    odd = vocabulary.stem(title) not in map(vocabulary.stem, others)
    unlike = not is_whole(grid.numbers[rows[:50]][:, columns[1:]])
    known = len(others) > 3 and all(map(vocabulary.is_protein_name, others))
    return odd and is_whole(values) and len(set(values)) == len(values) and (unlike or known)


def _end_of_side_block(side: list[int], names: list[str], n_columns: int) -> int:
    """Return the last column of the descriptions that precede the measurements."""
    leading = [
        j
        for j in side
        if j < min(EDGE, n_columns / 2)
        and (vocabulary.describes_samples(names[j]) or vocabulary.describes_proteins(names[j]))
    ]
    return max(leading, default=0)


def _spread_groups(grid: Grid, row: int, columns: np.ndarray) -> tuple[str, list[str]]:
    cells = grid.row(row)
    spread = spread_headings(cells)
    return next(filter(None, cells[: columns[0]]), "Group"), [spread[j] for j in columns]


def _warn_of_names(record: Record, aside: Facts, kept: list[str], are_proteins: bool) -> None:
    """Warn of text that is named like the measurements, and of measurements that are not."""
    noun, stems = "proteins" if are_proteins else "samples", Counter(map(vocabulary.stem, kept))
    texts = [title for title, _ in aside if title and title not in record.aside]
    alike = [
        t
        for t in texts
        if stems[vocabulary.stem(t)] > 2 or (are_proteins and vocabulary.is_protein_name(t))
    ]
    if alike:
        record.note(words.mostly_text(alike, noun))
    asked = record.put_in | record.left_out
    if odd := vocabulary.odd_ones_out([name for name in kept if name not in asked], are_proteins):
        record.note(words.oddly_named(odd, noun))
