"""Finish a format's draft as a matrix with unique names and no repeats, noting what was done."""

from collections import Counter

import numpy as np
import pandas as pd

from bngc_dash.containers.cells import is_missing, number_text
from bngc_dash.reading import labels
from bngc_dash.reading.model import GeneNotes, Matrix, RawMatrix
from bngc_dash.reading.plexes import find_plexes
from bngc_dash.reading.record import Record
from bngc_dash.reading.repeats import resolve_repeats
from bngc_dash.reading.tables import flags
from bngc_dash.reading.tables.annotations import numeric_annotations
from bngc_dash.reference.barcodes import sample_types
from bngc_dash.reference.gene_dates import date_of_serial, is_date, undo_date
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import count, listing, number_repeats

_LONGEST_NAME = 1000
_LONGEST_GROUP = 300  # characters; a group of antibody chains can list thousands of accessions


def assemble(draft: RawMatrix, record: Record) -> Matrix:
    """Turn a draft into a matrix, without controls, fragments or repeats. The draft is changed."""
    if not draft.screened:
        _set_annotations_aside(draft, record)
    _match_pattern(draft, record)
    _remove_controls(draft, record)
    _blank_infinities(draft, record)
    _require_measurements(draft)
    _remove_fragments(draft, record)
    _restore_genes(draft, record)
    draft.samples = _fill_blanks(draft.samples, "Sample", record)
    draft.proteins = _fill_blanks(draft.proteins, "Protein", record)
    resolve_repeats(draft, record)
    _leave_out(draft, record)
    _report_gaps(draft, record)

    index = pd.Index(draft.samples, dtype=str)
    values = pd.DataFrame(draft.values, index, pd.Index(draft.proteins, dtype=str), copy=False)
    genes = zip(draft.proteins, map(labels.split_genes, draft.genes or ()), strict=False)
    described = zip(draft.proteins, labels.descriptions(draft.details) or (), strict=False)
    identified = zip(draft.proteins, labels.accession_cells(draft.details) or (), strict=False)
    organisms = zip(draft.proteins, labels.organisms(draft.details) or (), strict=False)
    return Matrix(
        values,
        _annotation_frame(draft, index),
        {protein: symbols for protein, symbols in genes if symbols},
        tuple(record.decisions),
        draft.proteins_in,
        draft.orientation_sure,
        descriptions={protein: text for protein, text in described if text},
        blocks=tuple(record.blocks),
        aside=tuple(record.aside),
        accessions={protein: cell[:_LONGEST_GROUP] for protein, cell in identified if cell},
        gene_notes=GeneNotes({protein: latin for protein, latin in organisms if latin}),
    )


def _remove_controls(draft: RawMatrix, record: Record) -> None:
    reasons = {
        flags.CONTROLS: flags.control_samples(draft.annotations, len(draft.samples)),
        flags.FAILED: flags.failed_samples(draft.annotations, len(draft.samples)),
        "of totals or means": flags.summary_samples(draft.samples, draft.values),
    }
    if not (kept := record.remove(draft.samples, reasons, "sample")).all():
        draft.keep_samples(np.flatnonzero(kept).tolist())


def _remove_fragments(draft: RawMatrix, record: Record) -> None:
    """Drop lines with no value and no protein's name, as Excel makes of a cell that is too long."""

    def is_name(text: str) -> bool:
        return len(text) < _LONGEST_NAME and any(map(str.isalpha, text))

    unmeasured = np.flatnonzero(np.isnan(draft.values).all(axis=0)).tolist()
    fragments = {j for j in unmeasured if not is_name(draft.proteins[j])}
    if fragments and sum(map(is_name, draft.proteins)) > (len(draft.proteins) - len(fragments)) / 2:
        draft.keep_proteins([j for j in range(len(draft.proteins)) if j not in fragments])
        text = (
            f"Set aside {count(len(fragments), 'line')} with no measurement and no protein's name. "
            "A spreadsheet makes such lines when it splits a cell that is too long for it."
        )
        method = f"Lines that were no protein's record were removed ({len(fragments):,})."
        record.note("format", text, method=method)


def _require_measurements(draft: RawMatrix) -> None:
    if not draft.values.size or np.isnan(draft.values).all():
        raise InputError(
            "The table holds no measurements. Check that the right table was exported, with one "
            "number for each sample and protein."
        )


def _set_annotations_aside(draft: RawMatrix, record: Record) -> None:
    aside, _ = numeric_annotations(draft.proteins, lambda j: draft.values[:, j], True, guess=False)
    if (aside := record.set_aside(draft.proteins, aside)).any():
        found = [
            (draft.proteins[j], list(map(number_text, draft.values[:, j])))
            for j in np.flatnonzero(aside)
        ]
        draft.annotations += found
        text = f"Set aside as annotation, not protein: {listing(name for name, _ in found)}."
        record.note("annotations", text)
        draft.keep_proteins(np.flatnonzero(~aside).tolist())


def _match_pattern(draft: RawMatrix, record: Record) -> None:
    """Keep the columns that the user's pattern picks, if the format's reader did not apply it."""
    if record.pattern_used:
        return
    in_rows = draft.proteins_in == "rows"
    names = draft.samples if in_rows else draft.proteins
    if not (matched := record.match(names, several=True)):
        raise record.unmatched()
    gone = record.set_aside(names, ~np.isin(range(len(names)), matched))
    (draft.keep_samples if in_rows else draft.keep_proteins)(np.flatnonzero(~gone).tolist())
    record.note_pattern(len(matched))


def _leave_out(draft: RawMatrix, record: Record) -> None:
    record.check_names({*draft.samples, *draft.proteins})
    if record.left_out:
        for names, keep in (
            (draft.samples, draft.keep_samples),
            (draft.proteins, draft.keep_proteins),
        ):
            keep([k for k, name in enumerate(names) if name not in record.left_out])
        _require_measurements(draft)
    for names_given, did in ((record.put_in, "Put in"), (record.left_out, "Left out")):
        if names_given:
            text = f"{did} {listing(sorted(names_given))}, as you chose."
            method = f"By choice, the analysis {did.lower()} {listing(sorted(names_given), 20)}."
            record.note("blocks", text, method=method)


def _blank_infinities(draft: RawMatrix, record: Record) -> None:
    infinite = np.isinf(draft.values)
    if infinite.any():
        draft.values[infinite] = np.nan
        text = f"Counted {count(int(infinite.sum()), 'infinite value')} as missing."
        method = f"Infinite values ({infinite.sum():,}) were treated as missing."
        record.note("gaps", text, method=method)


def _restore_genes(draft: RawMatrix, record: Record) -> None:
    # Among Entrez IDs, 44441 is a gene. Among symbols it is a date.
    symbols = sum(map(str.isdigit, draft.proteins)) < len(draft.proteins) / 4
    dates = {name: date_of_serial(name) if symbols else name for name in draft.proteins}
    restored = {name: gene for name, date in dates.items() if (gene := undo_date(date))}
    # MARC1 and MARCH1 become the same date, so a repeated date is two different genes.
    times = Counter(draft.proteins)
    unclear = [
        name
        for name in times
        if (name in restored and times[name] > 1) or (name not in restored and is_date(name))
    ]
    restored = {name: gene for name, gene in restored.items() if times[name] == 1}
    if restored:
        draft.proteins = [restored.get(name, name) for name in draft.proteins]
        text = (
            f"A spreadsheet had turned {count(len(restored), 'gene name')} into dates: "
            f"{listing(restored)} became {listing(restored.values())} again."
        )
        record.note("names", text, warning=True)
    if unclear:
        numbered, apart = number_repeats(draft.proteins), set(unclear)
        draft.proteins = [
            new if old in apart else old for old, new in zip(draft.proteins, numbered, strict=True)
        ]
        text = (
            f"Some protein names are dates that do not point to one gene: {listing(unclear)}. "
            "A spreadsheet probably changed them. Correct them so that they match gene sets."
        )
        record.note("names", text, warning=True)


def _fill_blanks(names: list[str], noun: str, record: Record) -> list[str]:
    blank = [name in ("", "NA", "NaN", "nan", "#N/A", "-", "---") for name in names]
    if any(blank):
        text = f"Numbered {count(sum(blank), noun.lower())} with no name, by position."
        record.note("names", text, warning=not all(blank))
    return [f"Unnamed {noun.lower()} {k + 1}" if blank[k] else name for k, name in enumerate(names)]


def _report_gaps(draft: RawMatrix, record: Record) -> None:
    missing = np.isnan(draft.values).mean(axis=0)
    if missing.any():
        share = f"{missing.mean():.1%}" if missing.mean() >= 0.001 else "Under 0.1%"
        record.note("gaps", f"{share} of the values are missing.")


def _annotation_frame(draft: RawMatrix, index: pd.Index) -> pd.DataFrame:
    columns = list(draft.annotations)
    if types := sample_types(draft.samples):
        given = any(title == "Sample type" for title, _ in columns)
        columns.append(("Sample type (barcode)" if given else "Sample type", types))
    plexed = any("plex" in title.lower() for title, _ in columns)
    if not plexed and (plexes := find_plexes(draft.samples)):
        columns.append(("Plex", plexes))
    titles = number_repeats([title or "Annotation" for title, _ in columns])
    cleaned = {
        # "None" is a real answer in a treatment column, and "-" in a receptor status.
        title: ["" if is_missing(c) and c.lower() not in ("none", "-") else c for c in cells]
        for title, (_, cells) in zip(titles, columns, strict=True)
    }
    return pd.DataFrame(cleaned, index=index, dtype=str)
