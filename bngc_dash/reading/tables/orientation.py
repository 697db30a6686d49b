"""Decide which way round a table is, from what its names and headings say."""

import re
from collections.abc import Sequence

from bngc_dash.reading import vocabulary, words
from bngc_dash.reading.model import Axis, Facts, RawMatrix
from bngc_dash.reading.record import Record
from bngc_dash.support import sizes
from bngc_dash.support.sequences import thinned

_STRONG, _HEADING, _WEAK, _HINT = 4.0, 2.0, 1.5, 1.0
_SURE = 2.0


def orient(raw: RawMatrix, record: Record) -> RawMatrix:
    """Turn a format's raw matrix round if the user says so, or if its names clearly do."""
    axis, sure = raw.proteins_in, False
    if record.proteins_in:
        axis, sure = record.proteins_in, True
        record.note(words.proteins_in(axis, "as you chose"))
    elif not raw.orientation_sure:
        record.note(words.UNSURE_KEYS)
    elif name_evidence(raw.samples) - name_evidence(raw.proteins) > _STRONG:
        axis = "columns" if axis == "rows" else "rows"
        record.note(words.turned_round(raw.proteins_in, axis))
    else:
        sure = True
        record.note(words.proteins_in(axis, "as this format has them"))
    if axis != raw.proteins_in:
        raw = RawMatrix(raw.values.T, raw.proteins, raw.samples, screened=False)
    raw.proteins_in, raw.orientation_sure = axis, sure
    return raw


def clearly_in_rows(row_names: Sequence[str], column_names: Sequence[str]) -> bool:
    """Return whether the names leave no doubt that the proteins are in rows."""
    return name_evidence(row_names) - name_evidence(column_names) >= _STRONG


def find_orientation(
    column_names: Sequence[str], side_columns: Facts, n_rows: int, record: Record
) -> tuple[Axis, bool]:
    """Return where the proteins are, and whether that is sure. `side_columns` may name rows."""
    if record.proteins_in:
        record.note(words.proteins_in(record.proteins_in, "as you chose"))
        return record.proteins_in, True
    of_rows = [name_evidence(cells) for _, cells in side_columns]
    row_names = max(of_rows, default=0) if any(e > 0 for e in of_rows) else min(of_rows, default=0)
    if row_names > 0 > min(of_rows):
        row_names += min(of_rows)
    # Each clue is positive when it puts the proteins in rows.
    clues = {
        "the row names": row_names,
        "the column names": -name_evidence(column_names),
        "the headings": _heading_evidence([title for title, _ in side_columns]),
    }
    total = sum(clues.values())
    axis: Axis = "rows" if total > 0 else "columns"
    axis = axis if total else _by_shape(n_rows, len(column_names))
    if sure := abs(total) >= _SURE:
        reasons = " and ".join([clue for clue, weight in clues.items() if weight * total > 0][:2])
        record.note(words.proteins_in(axis, f"judging by {reasons}"))
    else:
        record.note(words.guessed_axis(axis))
    return axis, sure


def name_evidence(names: Sequence[str]) -> float:
    """Rate a list of names: positive for proteins, negative for samples, and 0 if unclear."""
    spread = list(dict.fromkeys(filter(None, thinned(names, 1000))))
    # A few values repeated down a column are groups, such as a drug's target, and name nothing.
    if not spread or len(set(names)) < 0.25 * len(names):
        return 0
    if sum(map(vocabulary.is_sample_name, spread)) >= 0.4 * len(spread):
        return -_STRONG
    proteins = [name for name in spread if vocabulary.is_protein_name(name)]
    if len(proteins) >= 0.4 * len(spread):
        # P00001, P00002 … fit the pattern of accessions, but may well be patients.
        return _WEAK if all(re.fullmatch(r"P0\d+", name) for name in proteins) else _STRONG
    if len({vocabulary.stem(name) for name in proteins}) >= max(3, 0.02 * len(spread)):
        return _STRONG
    for letter, weight in (("S", -_WEAK), ("P", _WEAK), ("G", _HINT), ("V", _HINT)):
        numbered = (re.fullmatch(rf"{letter}[-_. ]?\d+", name, re.IGNORECASE) for name in spread)
        if sum(map(bool, numbered)) >= 0.8 * len(spread):
            return weight
    return 0


def _heading_evidence(titles: list[str]) -> float:
    headings = [vocabulary.heading(title) for title in titles]
    weight = _HEADING if any(map(vocabulary.PROTEIN_HEADING.search, headings)) else 0
    if headings in (["sample"], ["samples"], ["sample description"]):
        return -_HINT  # UCSC Xena and others put this in the corner to label the first row
    if any(map(vocabulary.SAMPLE_HEADING.search, headings)):
        return weight - _HEADING
    if any(
        vocabulary.describes_samples(t) and not vocabulary.describes_proteins(t) for t in titles
    ):
        return weight - _HINT
    return weight


def _by_shape(n_rows: int, n_columns: int) -> Axis:
    """Guess that proteins are in columns, unless that would make a very odd study."""
    fewest = sizes.FEWEST_SAMPLES if n_columns >= 1000 else sizes.MIN_SAMPLES
    if n_rows < fewest <= n_columns:
        return "rows"
    long_list = n_rows >= 1000 and n_rows >= 10 * n_columns
    return "rows" if long_list and n_columns >= sizes.FEWEST_SAMPLES else "columns"
