"""Recognise a table with a row for each measurement, by its headings or by its shape."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from bngc_dash.reading import vocabulary as words
from bngc_dash.reading.declarations import Report, shows
from bngc_dash.reading.model import Block, Draft
from bngc_dash.reading.tables import block_headings, blocks, peptides
from bngc_dash.reading.tables.orientation import name_evidence
from bngc_dash.reading.tables.pivot import LongTable, pivot
from bngc_dash.reading.tables.table import Table
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import listing, quote

_WIDEST = 150
_CHECK = "Check that these are the ones you want."
_KIND = re.compile(
    r"measure(?:ment)?|quantity|metric|stat(?:istic)?|type|variable|name|key|.* type"
)
_ANY = Report(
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


def read_long(page: Table, reports: Sequence[Report]) -> Draft | None:
    for under in page.headed() if page.grid.width <= _WIDEST else ():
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
    """The first that names the proteins briefly: "Protein name" may hold a description."""

    def is_prose(j: int) -> bool:
        cells = table.grid.column(j, blocks.spread(table.rows))
        return sum(" " in cell for cell in cells) > len(cells) / 2

    return min(columns, key=is_prose) if columns[0] in table.places("protein name") else columns[0]


def _find_keys(table: LongTable) -> tuple[int, int, bool] | None:
    """Two columns of names that cross: the sample's, the protein's, and whether that is sure."""
    grid, rows = table.grid, table.rows
    named = [j for j, name in enumerate(table.names) if name]
    if len(named) < 3 or len(rows) < 12:
        return None
    text = grid.is_text[rows[:500]].mean(axis=0) > 0.5
    numeric = [table.names[j] for j in named if not text[j]]
    measures = [table.names[j] for j in named if not text[j] and table.is_fractional(j)]
    # Patients × visits cross too, but beside columns that are named as proteins or samples are.
    stems = Counter(map(words.stem, numeric))
    if not stems or len(measures) > 20 or max(stems.values()) > 3 or name_evidence(measures):
        return None
    # Animals, replicates and genes are also known by numbers.
    coded = [j for j in named if not text[j] and table.names[j] not in measures]
    if len(numeric) > 8 or name_evidence(numeric):
        coded = [j for j in coded if words.SAMPLE_HEADING.search(table.headings[j])]
    keys = [j for j in named if text[j] or j in coded][:20]
    keys = [j for j in keys if 2 <= table.distinct(j) <= len(rows) / 2]
    evidence = {j: _evidence(table, j) for j in keys}
    best = None
    for first, second in combinations(keys, 2):
        sample, protein = (
            (first, second) if evidence[first] <= evidence[second] else (second, first)
        )
        pairs = len(np.unique(table.joined(sample, protein)))
        size = table.distinct(sample), table.distinct(protein)
        crossed = pairs >= max(2 * max(size), 0.2 * size[0] * size[1])
        narrow = len(measures) <= 3 and pairs >= 0.9 * len(rows) and min(size) > 2
        if min(size) < 3 or not (text[sample] and text[protein]):
            # Counts cross with anything, but thinly.
            crossed &= pairs >= 0.6 * size[0] * size[1] and len(rows) >= 4 * size[1]
        if crossed and (narrow or (evidence[protein] >= 2 and evidence[sample] < 2)):
            heads_accessions = words.is_accession(table.labels(protein)[0])
            merit = (
                evidence[protein] >= 2,
                bool(text[sample]) or evidence[sample] < 0 or pairs >= 0.9 * len(rows),
                pairs,
                not heads_accessions,
                evidence[protein] - evidence[sample],
            )
            if best is None or merit > best[0]:
                best = merit, sample, protein
    return best and (best[1], best[2], best[0][-1] >= 2)


def _evidence(table: LongTable, column: int) -> float:
    """Positive for proteins. R and pandas write "name" and "variable" for either."""
    title = table.headings[column]
    protein = title in _ANY.proteins[:-2] or bool(words.PROTEIN_HEADING.search(title))
    sample = title in _ANY.samples or bool(words.SAMPLE_HEADING.search(title))
    protein |= "entrez" in title
    protein &= not peptides.has_peptide_heading([title]) and "peptide" not in title
    return name_evidence(table.labels(column)) + 2 * (protein - sample)


def _one_quantity(table: LongTable, sample: int) -> LongTable:
    """Where a column such as "Measure" stacks several quantities, the rows of one."""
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
            rest = listing(kind for k, kind in enumerate(kinds) if k != best)
            text = f"Used the rows of {quote(kinds[best])}, and set aside {rest}."
            text = text if picked else f"{text} {_CHECK}"
            record.note("blocks", text, not picked, f"The quantity was {quote(kinds[best])}.")
            return table.only(table.codes(j) == best)
    return table


def _read(whole: LongTable, report: Report, sample: int, protein: int) -> Draft:
    table, names, record = _one_quantity(whole, sample), whole.names, whole.record
    is_number = ~np.isnan(table.grid.numbers[table.rows[:: 1 + len(table.rows) // 5000]])
    numeric = [j for j in np.flatnonzero(is_number.any(axis=0)).tolist() if names[j]]
    numeric = [j for j in numeric if j not in (sample, protein) and not table.is_text(j)]
    marks = dict(zip(numeric, block_headings.find_marks([names[j] for j in numeric]), strict=True))
    varying = [j for j in numeric if not (table.follows(j, sample) or table.follows(j, protein))]
    documented = table.find(report.values)

    def measures(j: int) -> bool:
        return "ratio" in marks[j] or not (
            words.describes_proteins(names[j]) or block_headings.are_statistics(marks[j])
        )

    def merit(j: int) -> tuple[bool, bool, int, bool]:
        return measures(j), table.is_fractional(j), block_headings.rank(marks[j]), bool(marks[j])

    others = sorted((j for j in varying if j not in documented), key=merit, reverse=True)
    offered = documented + others or numeric
    if not offered:
        raise InputError("The table has a row for each protein and sample, but no measurements.")
    pool = list(dict.fromkeys(offered + numeric))
    found = [] if record.pattern_used else record.match([names[j] for j in pool])
    picked = [pool[k] for k in found]
    value = (picked or offered)[0]
    if len(offered) > 1 and table is whole:
        record.blocks += [Block(names[j], 1, j == value) for j in offered[:12]]
    draft = pivot(table, report, sample, protein, value)
    rivals = [j for j in offered[1:] if j in documented or measures(j) or not measures(value)]
    rivals = [j for j in rivals if value not in documented or not words.describes_samples(names[j])]
    if rivals and not picked and not report.name:
        text = f"The values could also be {listing(names[j] for j in rivals)}. {_CHECK}"
        record.note("blocks", text, warning=True)
    return draft
