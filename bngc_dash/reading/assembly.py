"""Finish a reader's raw matrix, so that it has unique names and no repeats."""

from collections import Counter

import numpy as np
import pandas as pd

from bngc_dash.containers.cells import is_missing, number_text
from bngc_dash.reading import labels, words
from bngc_dash.reading.model import GeneNotes, Matrix, RawMatrix
from bngc_dash.reading.plexes import find_plexes
from bngc_dash.reading.record import Record
from bngc_dash.reading.repeats import resolve_repeats
from bngc_dash.reading.tables import flags
from bngc_dash.reading.tables.annotations import numeric_annotations
from bngc_dash.reference.barcodes import sample_types
from bngc_dash.reference.gene_dates import date_of_serial, is_date, undo_date
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import number_repeats

_LONGEST_NAME = 1000
_LONGEST_GROUP = 300  # characters; a group of antibody chains can list thousands of accessions


def assemble(raw: RawMatrix, record: Record) -> Matrix:
    """Make a matrix without controls, fragments or repeats. This changes `raw` on the way."""
    if not raw.screened:
        _set_annotations_aside(raw, record)
    _match_pattern(raw, record)
    _remove_controls(raw, record)
    _blank_infinities(raw, record)
    _require_measurements(raw)
    _remove_fragments(raw, record)
    _restore_genes(raw, record)
    raw.samples = _fill_blanks(raw.samples, "sample", record)
    raw.proteins = _fill_blanks(raw.proteins, "protein", record)
    resolve_repeats(raw, record)
    _leave_out(raw, record)
    if missing := np.isnan(raw.values).mean():
        record.note(words.share_missing(missing))

    index = pd.Index(raw.samples, dtype=str)
    values = pd.DataFrame(raw.values, index, pd.Index(raw.proteins, dtype=str), copy=False)
    genes = zip(raw.proteins, map(labels.split_genes, raw.genes or ()), strict=False)
    described = zip(raw.proteins, labels.descriptions(raw.details) or (), strict=False)
    identified = zip(raw.proteins, labels.accession_cells(raw.details) or (), strict=False)
    organisms = zip(raw.proteins, labels.organisms(raw.details) or (), strict=False)
    return Matrix(
        values,
        _annotation_frame(raw, index),
        {protein: symbols for protein, symbols in genes if symbols},
        tuple(record.decisions),
        raw.proteins_in,
        raw.orientation_sure,
        descriptions={protein: text for protein, text in described if text},
        blocks=tuple(record.blocks),
        aside=tuple(record.aside),
        accessions={protein: cell[:_LONGEST_GROUP] for protein, cell in identified if cell},
        gene_notes=GeneNotes({protein: latin for protein, latin in organisms if latin}),
    )


def _remove_controls(raw: RawMatrix, record: Record) -> None:
    reasons = {
        flags.CONTROLS: flags.control_samples(raw.annotations, len(raw.samples)),
        flags.FAILED: flags.failed_samples(raw.annotations, len(raw.samples)),
        "of totals or means": flags.summary_samples(raw.samples, raw.values),
    }
    if not (kept := record.remove(raw.samples, reasons, "sample")).all():
        raw.keep_samples(np.flatnonzero(kept).tolist())


def _remove_fragments(raw: RawMatrix, record: Record) -> None:
    """Drop lines with no value and no protein's name, as Excel makes of a cell that is too long."""

    def is_name(text: str) -> bool:
        return len(text) < _LONGEST_NAME and any(map(str.isalpha, text))

    unmeasured = np.flatnonzero(np.isnan(raw.values).all(axis=0)).tolist()
    fragments = {j for j in unmeasured if not is_name(raw.proteins[j])}
    if fragments and sum(map(is_name, raw.proteins)) > (len(raw.proteins) - len(fragments)) / 2:
        raw.keep_proteins([j for j in range(len(raw.proteins)) if j not in fragments])
        record.note(words.fragments(len(fragments)))


def _require_measurements(raw: RawMatrix) -> None:
    if not raw.values.size or np.isnan(raw.values).all():
        raise InputError(
            "The table holds no measurements. Check that the right table was exported, with one "
            "number for each sample and protein."
        )


def _set_annotations_aside(raw: RawMatrix, record: Record) -> None:
    aside, _ = numeric_annotations(raw.proteins, lambda j: raw.values[:, j], True, guess=False)
    if (aside := record.set_aside(raw.proteins, aside)).any():
        found = [
            (raw.proteins[j], list(map(number_text, raw.values[:, j])))
            for j in np.flatnonzero(aside)
        ]
        raw.annotations += found
        record.note(words.not_proteins(name for name, _ in found))
        raw.keep_proteins(np.flatnonzero(~aside).tolist())


def _match_pattern(raw: RawMatrix, record: Record) -> None:
    """Keep the columns that the user's pattern picks, if the format's reader did not apply it."""
    if record.pattern_used:
        return
    in_rows = raw.proteins_in == "rows"
    names = raw.samples if in_rows else raw.proteins
    if not (matched := record.match(names, several=True)):
        raise record.unmatched()
    gone = record.set_aside(names, ~np.isin(range(len(names)), matched))
    (raw.keep_samples if in_rows else raw.keep_proteins)(np.flatnonzero(~gone).tolist())
    record.note(words.matched_patterns(record.patterns, len(matched)))


def _leave_out(raw: RawMatrix, record: Record) -> None:
    record.check_names({*raw.samples, *raw.proteins})
    if record.left_out:
        for names, keep in (
            (raw.samples, raw.keep_samples),
            (raw.proteins, raw.keep_proteins),
        ):
            keep([k for k, name in enumerate(names) if name not in record.left_out])
        _require_measurements(raw)
    for names_given, did in ((record.put_in, "Put in"), (record.left_out, "Left out")):
        if names_given:
            record.note(words.by_choice(did, names_given))


def _blank_infinities(raw: RawMatrix, record: Record) -> None:
    infinite = np.isinf(raw.values)
    if infinite.any():
        raw.values[infinite] = np.nan
        record.note(words.infinities(int(infinite.sum())))


def _restore_genes(raw: RawMatrix, record: Record) -> None:
    # Among Entrez IDs, 44441 is a gene. Among symbols it is a date.
    symbols = sum(map(str.isdigit, raw.proteins)) < len(raw.proteins) / 4
    dates = {name: date_of_serial(name) if symbols else name for name in raw.proteins}
    restored = {name: gene for name, date in dates.items() if (gene := undo_date(date))}
    # MARC1 and MARCH1 become the same date, so a repeated date is two different genes.
    times = Counter(raw.proteins)
    unclear = [
        name
        for name in times
        if (name in restored and times[name] > 1) or (name not in restored and is_date(name))
    ]
    restored = {name: gene for name, gene in restored.items() if times[name] == 1}
    if restored:
        raw.proteins = [restored.get(name, name) for name in raw.proteins]
        record.note(words.dates_undone(restored))
    if unclear:
        numbered, apart = number_repeats(raw.proteins), set(unclear)
        raw.proteins = [
            new if old in apart else old for old, new in zip(raw.proteins, numbered, strict=True)
        ]
        record.note(words.unclear_dates(unclear))


def _fill_blanks(names: list[str], noun: str, record: Record) -> list[str]:
    blank = [name in ("", "NA", "NaN", "nan", "#N/A", "-", "---") for name in names]
    if any(blank):
        record.note(words.numbered_blanks(sum(blank), noun, has_named=not all(blank)))
    return [f"Unnamed {noun} {k + 1}" if blank[k] else name for k, name in enumerate(names)]


def _annotation_frame(raw: RawMatrix, index: pd.Index) -> pd.DataFrame:
    columns = list(raw.annotations)
    if types := sample_types(raw.samples):
        given = any(title == "Sample type" for title, _ in columns)
        columns.append(("Sample type (barcode)" if given else "Sample type", types))
    plexed = any("plex" in title.lower() for title, _ in columns)
    if not plexed and (plexes := find_plexes(raw.samples)):
        columns.append(("Plex", plexes))
    titles = number_repeats([title or "Annotation" for title, _ in columns])
    cleaned = {
        # "None" is a real answer in a treatment column, and "-" in a receptor status.
        title: ["" if is_missing(c) and c.lower() not in ("none", "-") else c for c in cells]
        for title, (_, cells) in zip(titles, columns, strict=True)
    }
    return pd.DataFrame(cleaned, index=index, dtype=str)
