"""Recognise a table with a row for each measurement, by its headings or by its shape."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from bngc_dash.reading import vocabulary, words
from bngc_dash.reading.declarations import LongFormat, shows
from bngc_dash.reading.model import Block, RawMatrix
from bngc_dash.reading.tables import peptides
from bngc_dash.reading.tables.blocks import block_headings
from bngc_dash.reading.tables.long.pivot import LongTable, pivot
from bngc_dash.reading.tables.orientation import name_evidence
from bngc_dash.reading.tables.table import Table
from bngc_dash.support.errors import InputError
from bngc_dash.support.sequences import thinned

_WIDEST = 150
_KIND = re.compile(
    r"measure(?:ment)?|quantity|metric|stat(?:istic)?|type|variable|name|key|.* type"
)
_ANY = LongFormat(
    "",
    [],
    samples=(
        "r file name", "r raw file name", "run", "file name", "r label", "sample id",
        "sample", "sample name", "barcode", "patient id", "patient", "subject",
    ),
    proteins=(
        "pg protein groups", "pg protein accessions", "protein group", "antibody", "assay",
        "protein", "protein name", "protein id", "protein ids", "accession", "gene", "gene symbol",
        "gene name", "pg genes", "analyte", "target", "variable", "name",
    ),
    values=(
        "npx", "npq", "value", "abundance", "intensity", "log intensities", "expression",
        "protein expression", "quantity", "level",
    ),
    zero_is_missing=False,
)  # fmt: skip


def read_long(sheet: Table, reports: Sequence[LongFormat]) -> RawMatrix | None:
    """Read the grid as a long table, of a known program or any, or return None if it is not one."""
    for under in sheet.headed() if sheet.grid.width <= _WIDEST else ():
        table = LongTable(under.grid, under.record, under.rows, under.names)
        shown = [report for report in reports if shows(report.signs, table.headings)]
        for report in [*shown, _ANY]:
            samples, proteins = table.find(report.samples), table.find(report.proteins)
            if not samples or not proteins or table.distinct(samples[0]) == len(table.rows):
                continue
            if table.find(report.values):
                return _read(table, report, samples[0], _brief(table, proteins))
            if report.protein_file and peptides.has_peptide_heading(table.headings):
                raise peptides.refusal(report.name, report.protein_file)
        if found := _find_keys(table):
            return replace(_read(table, _ANY, found[0], found[1]), orientation_sure=found[2])
    return None


def _brief(table: LongTable, columns: list[int]) -> int:
    """Return the first of the columns that names proteins briefly, and not by a description."""

    def is_prose(j: int) -> bool:
        cells = table.grid.column(j, thinned(table.rows, 200))
        return sum(" " in cell for cell in cells) > len(cells) / 2

    return (
        min(columns, key=is_prose)
        if columns[0] in table.columns_titled("protein name")
        else columns[0]
    )


def _find_keys(table: LongTable) -> tuple[int, int, bool] | None:
    """Find two columns in which each name of one occurs with many names of the other.

    Return the sample's column, the protein's, and whether it is sure which is which.
    """
    named = [j for j, name in enumerate(table.names) if name]
    if len(named) < 3 or len(table.rows) < 12:
        return None
    text = table.grid.is_text[table.rows[:500]].mean(axis=0) > 0.5
    numeric = [j for j in named if not text[j]]
    measures = [j for j in numeric if table.is_fractional(j)]
    keys = _possible_keys(table, named, numeric, measures)
    evidence = {j: _evidence(table, j) for j in keys}
    found = []
    for pair in combinations(keys, 2):
        sample, protein = sorted(pair, key=evidence.__getitem__)
        if merit := _merit_as_keys(table, sample, protein, evidence, text, len(measures)):
            found.append((merit, sample, protein))
    if not found:
        return None
    _, sample, protein = max(found, key=lambda each: each[0])
    return sample, protein, evidence[protein] - evidence[sample] >= 2


def _possible_keys(
    table: LongTable, named: list[int], numeric: list[int], measures: list[int]
) -> list[int]:
    """Return the columns whose cells repeat as names do, or none if the table looks wide."""
    titles = [table.names[j] for j in numeric]
    # Patients × visits cross too, but beside columns that are named as proteins or samples are.
    stems = Counter(map(vocabulary.stem, titles))
    if not stems or len(measures) > 20 or max(stems.values()) > 3:
        return []
    if name_evidence([table.names[j] for j in measures]):
        return []
    # Animals, replicates and genes are also known by numbers.
    coded = set(numeric) - set(measures)
    if len(numeric) > 8 or name_evidence(titles):
        coded = {j for j in coded if vocabulary.SAMPLE_HEADING.search(table.headings[j])}
    keys = [j for j in named if j not in numeric or j in coded][:20]
    return [j for j in keys if 2 <= table.distinct(j) <= len(table.rows) / 2]


def _merit_as_keys(
    table: LongTable,
    sample: int,
    protein: int,
    evidence: dict[int, float],
    text: np.ndarray,
    n_measures: int,
) -> tuple[float, ...] | None:
    """Rate two columns as the samples and the proteins, or return None if they cannot be."""
    n_rows, pairs = len(table.rows), len(np.unique(table.joined(sample, protein)))
    n, p = table.distinct(sample), table.distinct(protein)
    crossed, one_row_each = pairs >= max(2 * n, 2 * p, 0.2 * n * p), pairs >= 0.9 * n_rows
    if min(n, p) < 3 or not (text[sample] and text[protein]):
        crossed &= pairs >= 0.6 * n * p and n_rows >= 4 * p  # counts cross with all, but thinly
    narrow = n_measures <= 3 and one_row_each and min(n, p) > 2
    if not crossed or not (narrow or evidence[sample] < 2 <= evidence[protein]):
        return None
    return (
        evidence[protein] >= 2,
        bool(text[sample]) or evidence[sample] < 0 or one_row_each,
        pairs,
        not vocabulary.is_accession(table.labels(protein)[0]),
        evidence[protein] - evidence[sample],
    )


def _evidence(table: LongTable, column: int) -> float:
    """Rate a column of names: positive if they are proteins, and negative if samples."""
    title = table.headings[column]
    protein = title in _ANY.proteins[:-2] or bool(vocabulary.PROTEIN_HEADING.search(title))
    sample = title in _ANY.samples or bool(vocabulary.SAMPLE_HEADING.search(title))
    protein |= "entrez" in title
    protein &= not peptides.has_peptide_heading([title]) and "peptide" not in title
    return name_evidence(table.labels(column)) + 2 * (protein - sample)


def _one_quantity(table: LongTable, sample: int) -> LongTable:
    """Keep the rows of one quantity, where a column such as "Measure" stacks several."""
    record = table.record
    for j, title in enumerate(table.headings):
        if not _KIND.fullmatch(title) or not 1 < len(kinds := table.labels(j)) <= 12:
            continue
        within_samples = len(np.unique(table.joined(sample, j))) > 1.5 * table.distinct(sample)
        if within_samples and any(map(block_headings.names_a_quantity, kinds)):
            marks = block_headings.find_marks(kinds)
            merits = [(not block_headings.are_statistics(m), block_headings.rank(m)) for m in marks]
            picked = record.match(kinds)
            best = picked[0] if picked else merits.index(max(merits))
            record.blocks += [Block(kind, 1, k == best) for k, kind in enumerate(kinds)]
            record.note(words.quantity_used(kinds[best], kinds, is_guess=not picked))
            return table.only(table.codes(j) == best)
    return table


def _read(whole: LongTable, report: LongFormat, sample: int, protein: int) -> RawMatrix:
    """Choose the column of values, the user's or the best, and pivot the table on it."""
    table, names, record = _one_quantity(whole, sample), whole.names, whole.record
    is_number = ~np.isnan(table.grid.numbers[thinned(table.rows, 5000)])
    numeric = [j for j in np.flatnonzero(is_number.any(axis=0)).tolist() if names[j]]
    numeric = [j for j in numeric if j not in (sample, protein) and not table.is_text(j)]
    offered, rivals = _value_columns(table, report, numeric, (sample, protein))
    pool = list(dict.fromkeys(offered + numeric))
    picked = [] if record.pattern_used else record.match([names[j] for j in pool])
    value = pool[picked[0] if picked else 0]
    if len(offered) > 1 and table is whole:
        record.blocks += [Block(names[j], 1, j == value) for j in offered[:12]]
    raw = pivot(table, report, sample, protein, value)
    if rivals and not picked and not report.name:
        record.note(words.other_values(names[j] for j in rivals))
    return raw


def _value_columns(
    table: LongTable, report: LongFormat, numeric: list[int], keys: tuple[int, int]
) -> tuple[list[int], list[int]]:
    """Return the columns that could hold the values, best first, and the best one's rivals."""
    names, documented = table.names, table.find(report.values)
    marks = dict(zip(numeric, block_headings.find_marks([names[j] for j in numeric]), strict=True))
    varying = [j for j in numeric if not any(table.follows(j, key) for key in keys)]

    def measures(j: int) -> bool:
        return (
            j in documented
            or "ratio" in marks[j]
            or not (
                vocabulary.describes_proteins(names[j]) or block_headings.are_statistics(marks[j])
            )
        )

    def merit(j: int) -> tuple[bool, bool, int, bool]:
        return measures(j), table.is_fractional(j), block_headings.rank(marks[j]), bool(marks[j])

    others = sorted((j for j in varying if j not in documented), key=merit, reverse=True)
    if not (offered := documented + others or numeric):
        raise InputError("The table has a row for each protein and sample, but no measurements.")
    rivals = [j for j in offered[1:] if measures(j) or not measures(offered[0])]
    return offered, [
        j for j in rivals if not (documented and vocabulary.describes_samples(names[j]))
    ]
