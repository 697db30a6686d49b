"""Turn a table with a row for each measurement into samples × proteins."""

import re
from collections import Counter

import numpy as np
import pandas as pd

from bngc_dash.containers import limits
from bngc_dash.reading import labels, words
from bngc_dash.reading.declarations import LongFormat
from bngc_dash.reading.model import RawMatrix
from bngc_dash.reading.tables import peptides
from bngc_dash.reading.tables.annotations import is_whole
from bngc_dash.reading.tables.long.report_rows import wanted_rows
from bngc_dash.reading.tables.programs import blank_zeros
from bngc_dash.reading.tables.table import Table
from bngc_dash.reading.vocabulary import describes_proteins, is_accession
from bngc_dash.support.errors import InputError
from bngc_dash.support.sequences import thinned
from bngc_dash.support.wording import quote

_GROUPS = ("r condition", "r replicate", "condition", "group", "batch")
_OF_PEPTIDES = re.compile(r"^(?:eg|fg|f|pep) |peptide|precursor|sequence|fragment|charge|\bpsm\b")
_OF_ASSAYS = re.compile(
    r"olink|seq ?id|soma|panel|assay|probe|antibody|analyte|site|uniprot|block|accession|protein"
    r"|isoform|target"
)
_SOME = 3000


class LongTable(Table):
    """A long table has columns of keys, such as the sample, whose cells repeat."""

    def codes(self, column: int) -> np.ndarray:
        """Return each row's place among the column's distinct cells, which are its `labels`."""
        return self.factorized(column)[0]

    def labels(self, column: int) -> list[str]:
        return self.factorized(column)[1]

    def distinct(self, column: int) -> int:
        return len(self.labels(column))

    def joined(self, first: int, second: int) -> np.ndarray:
        """Return a number for each row that stands for its pair of cells in two columns."""
        return self.codes(first) * self.distinct(second) + self.codes(second)

    def is_text(self, column: int) -> bool:
        return bool(self.grid.is_text[self.rows[:_SOME], column].mean() > 0.5)

    def some_numbers(self, column: int) -> np.ndarray:
        return self.grid.numbers[thinned(self.rows, _SOME), column]

    def is_fractional(self, column: int) -> bool:
        return not is_whole(self.some_numbers(column))

    def follows(self, column: int, key: int) -> bool:
        """Return whether a column of numbers has one value for each name in the key column."""
        values, codes = np.nan_to_num(self.grid.numbers[self.rows, column]), self.codes(key)
        return _constant_within(values, codes)


def pivot(table: LongTable, report: LongFormat, sample: int, protein: int, value: int) -> RawMatrix:
    """Make a raw matrix from the columns of the sample, the protein and the value.

    Where those leave two values in one cell, further columns tell the samples or proteins apart.
    """
    grid, names = table.grid, table.names
    table.check_lengths()
    numbers = table.values([value])[:, 0]
    wanted = wanted_rows(table, report, sample, protein)
    rows, numbers = table.rows[wanted], numbers[wanted]
    i, j = (pd.factorize(table.codes(key)[wanted])[0] for key in (sample, protein))
    if not len(rows):
        raise InputError("Every row is a control, a decoy or past its q-value. Check the export.")
    of_samples, of_proteins = [sample], [protein]
    while (clash := _clashes(i, j, numbers)).any():
        column = _separating_column(
            table, wanted, i, j, numbers, [value, *of_samples, *of_proteins]
        )
        if column is None:
            if any(map(_OF_PEPTIDES.search, table.headings)) and clash.mean() > 0.1:
                raise peptides.refusal(report.name, report.protein_file)
            row = rows[clash.argmax()]
            raise InputError(
                f"Row {row + 1:,} is one of several with different values for "
                f"{quote(grid.cell(row, protein))} in {quote(grid.cell(row, sample))}. Export one "
                f"value for each protein and sample, with names under {quote(names[sample])}."
            )
        if _OF_ASSAYS.search(table.headings[column]):
            j = _split(j, table.codes(column)[wanted], clash)
            of_proteins.append(column)
        else:
            i = _split(i, table.codes(column)[wanted], clash)
            of_samples.append(column)

    limits.check_shape(j.max() + 1, i.max() + 1)
    values, measured = np.full((i.max() + 1, j.max() + 1), np.nan), ~np.isnan(numbers)
    values[i[measured], j[measured]] = numbers[measured]
    titles = [names[k] for k in of_samples], [names[k] for k in of_proteins]
    table.record.note_first(words.long_table(report.name, *titles, names[value]))
    raw = RawMatrix(values, [], [])
    _name_samples(raw, table, report, rows, i, of_samples, [value, *of_proteins])
    _name_proteins(raw, table, rows[np.unique(j, return_index=True)[1]], of_proteins)
    _warn_of_reruns(table, sample, rows[np.unique(i, return_index=True)[1]])
    blank_zeros(values, report, table.record)
    return raw


def _warn_of_reruns(table: LongTable, sample: int, first_rows: np.ndarray) -> None:
    """Warn if a few names became several samples each. Where most do, they are visits."""
    times = Counter(table.grid.column(sample, first_rows))
    again = [name for name, n in times.items() if n > 1]
    if 0 < len(again) < len(times) / 2:
        table.record.note(words.reruns(again))


def _clashes(i: np.ndarray, j: np.ndarray, numbers: np.ndarray) -> np.ndarray:
    """Return which rows give a sample and protein another value than a later row does."""
    cells, measured = pd.factorize(i * (j.max() + 1) + j)[0], ~np.isnan(numbers)
    last = np.full(len(cells), np.nan)
    last[cells[measured]] = numbers[measured]
    return measured & (last[cells] != numbers)


def _split(codes: np.ndarray, by: np.ndarray, clash: np.ndarray) -> np.ndarray:
    """Renumber the samples or proteins, splitting those that clash by the codes of `by`."""
    affected = np.bincount(codes, clash) > 0
    return pd.factorize(codes * (by.max() + 2) + np.where(affected[codes], by + 1, 0))[0]


def _separating_column(
    table: LongTable,
    wanted: np.ndarray,
    i: np.ndarray,
    j: np.ndarray,
    numbers: np.ndarray,
    used: list[int],
) -> int | None:
    """Return the column that ends the most clashes and leaves whole samples and proteins."""
    clash = _clashes(i, j, numbers)
    best, fewest = None, clash.sum()
    for column, title in enumerate(table.headings):
        if not title or column in used or _OF_PEPTIDES.search(title):
            continue
        of_assays = bool(_OF_ASSAYS.search(title))
        many = len(np.unique(table.some_numbers(column))) > 50  # a dose or a time has few values
        if (many or of_assays or describes_proteins(title)) and table.is_fractional(column):
            continue
        old, other = (j, i) if of_assays else (i, j)
        new = _split(old, table.codes(column)[wanted], clash)
        cells = np.unique(new * (other.max() + 1) + other) // (other.max() + 1)
        parts = np.bincount(cells)[np.unique(new[clash])]
        left = _clashes(new, other, numbers).sum()
        if left < fewest and np.median(parts) > max(1, 0.2 * (other.max() + 1)):
            best, fewest = column, left
    return best


def _constant_within(values: np.ndarray, codes: np.ndarray) -> bool:
    last = np.empty(codes.max() + 1, dtype=values.dtype)
    last[codes] = values
    return bool((last[codes] == values).all())


def _name_samples(
    raw: RawMatrix,
    table: LongTable,
    report: LongFormat,
    rows: np.ndarray,
    i: np.ndarray,
    keys: list[int],
    skip: list[int],
) -> None:
    grid, firsts = table.grid, rows[np.unique(i, return_index=True)[1]]
    runs, *parts = grid.columns(keys, firsts)
    raw.samples = labels.joined_names(labels.run_names(runs), parts, "{} {}")
    some = np.random.default_rng(0).permutation(len(rows))[:_SOME]
    columns = [k for k, title in enumerate(table.headings) if title and k not in (keys[0], *skip)]
    for k, cells in zip(columns, grid.columns(columns, rows[some]), strict=True):
        title, codes = table.headings[k], pd.factorize(np.array(cells, dtype=object))[0]
        if title in _GROUPS or (codes.max() and _constant_within(codes, i[some])):
            cells = grid.column(k, firsts)
            if title in report.sample_names and len(set(cells) - {""}) == len(cells):
                raw.samples = cells
            else:
                raw.annotations.append(("Plex" if title == report.plex else table.names[k], cells))


def _name_proteins(raw: RawMatrix, table: LongTable, firsts: np.ndarray, keys: list[int]) -> None:
    ids, *parts = table.grid.columns(keys, firsts)
    columns = [k for k in range(len(table.names)) if table.is_text(k)]
    raw.details = table.under(table.names, firsts).facts(columns)
    raw.genes = labels.gene_cells([fact for fact in raw.details if fact[1] != ids])
    groups = "group" in table.headings[keys[0]] or sum(map(is_accession, ids)) > len(ids) / 2
    groups |= labels.are_sites(ids) and is_accession(ids[0].partition("_")[0])
    names = labels.readable_names(ids, raw.genes) if raw.genes and groups else ids
    raw.proteins = labels.joined_names(names, parts, "{} ({})")
    if parts and not raw.genes:
        raw.genes = [a if a != b else "" for a, b in zip(names, raw.proteins, strict=True)]
