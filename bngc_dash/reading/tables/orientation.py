"""Decide which way round a table is, from what its names and headings say."""

import re
from collections.abc import Sequence

from bngc_dash.reading import vocabulary as words
from bngc_dash.reading.model import Axis, Facts, RawMatrix
from bngc_dash.reading.record import Record
from bngc_dash.support import sizes

_STRONG, _HEADING, _WEAK, _HINT = 4.0, 2.0, 1.5, 1.0
_SURE = 2.0
_CHOSEN = "Proteins are in {}, as you chose."
_CHECK = "Check this, and swap rows and columns if it is wrong."


def orient(draft: RawMatrix, record: Record) -> RawMatrix:
    """Turn a format's draft round if the user says so, or if its names clearly do."""
    axis, sure = draft.proteins_in, False
    if record.proteins_in:
        axis, sure = record.proteins_in, True
        text = _CHOSEN.format(axis)
    elif not draft.orientation_sure:
        text = (
            "The names do not show for sure which column holds the proteins and which the "
            f"samples. {_CHECK}"
        )
    elif name_evidence(draft.samples) - name_evidence(draft.proteins) > _STRONG:
        axis = "columns" if axis == "rows" else "rows"
        text = (
            f"This format has proteins in {draft.proteins_in}, but the names suggest that they "
            f"are in {axis}, and they were read so. {_CHECK}"
        )
    else:
        sure, text = True, f"Proteins are in {axis}, as this format has them."
    record.note("orientation", text, warning=not sure)
    if axis != draft.proteins_in:
        draft = RawMatrix(draft.values.T, draft.proteins, draft.samples, screened=False)
    draft.proteins_in, draft.orientation_sure = axis, sure
    return draft


def clearly_in_rows(row_names: Sequence[str], column_names: Sequence[str]) -> bool:
    """Return whether the names leave no doubt that the proteins are in rows."""
    return name_evidence(row_names) - name_evidence(column_names) >= _STRONG


def find_orientation(
    column_names: Sequence[str], side_columns: Facts, n_rows: int, record: Record
) -> tuple[Axis, bool]:
    """Return where the proteins are, and whether that is sure. `side_columns` may name rows."""
    if record.proteins_in:
        record.note("orientation", _CHOSEN.format(record.proteins_in))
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
        text = f"Proteins are in {axis}, judging by {reasons}."
    else:
        text = (
            "The names do not show for sure which way round the table is. Proteins were taken to "
            f"be in {axis}. {_CHECK}"
        )
    record.note("orientation", text, warning=not sure)
    return axis, sure


def name_evidence(names: Sequence[str]) -> float:
    """Rate a list of names: positive for proteins, negative for samples, and 0 if unclear."""
    spread = list(dict.fromkeys(filter(None, names[:: 1 + len(names) // 1000])))
    # A few values repeated down a column are groups, such as a drug's target, and name nothing.
    if not spread or len(set(names)) < 0.25 * len(names):
        return 0
    if sum(map(words.is_sample_name, spread)) >= 0.4 * len(spread):
        return -_STRONG
    proteins = [name for name in spread if words.is_protein_name(name)]
    if len(proteins) >= 0.4 * len(spread):
        # P00001, P00002 … fit the pattern of accessions, but may well be patients.
        return _WEAK if all(re.fullmatch(r"P0\d+", name) for name in proteins) else _STRONG
    if len({words.stem(name) for name in proteins}) >= max(3, 0.02 * len(spread)):
        return _STRONG
    for letter, weight in (("S", -_WEAK), ("P", _WEAK), ("G", _HINT), ("V", _HINT)):
        numbered = (re.fullmatch(rf"{letter}[-_. ]?\d+", name, re.IGNORECASE) for name in spread)
        if sum(map(bool, numbered)) >= 0.8 * len(spread):
            return weight
    return 0


def _heading_evidence(titles: list[str]) -> float:
    headings = [words.heading(title) for title in titles]
    weight = _HEADING if any(map(words.PROTEIN_HEADING.search, headings)) else 0
    if headings in (["sample"], ["samples"], ["sample description"]):
        return -_HINT  # UCSC Xena and others put this in the corner to label the first row
    if any(map(words.SAMPLE_HEADING.search, headings)):
        return weight - _HEADING
    if any(words.describes_samples(t) and not words.describes_proteins(t) for t in titles):
        return weight - _HINT
    return weight


def _by_shape(n_rows: int, n_columns: int) -> Axis:
    """Guess that proteins are in columns, unless that would make a very odd study."""
    fewest = sizes.FEWEST_SAMPLES if n_columns >= 1000 else sizes.MIN_SAMPLES
    if n_rows < fewest <= n_columns:
        return "rows"
    long_list = n_rows >= 1000 and n_rows >= 10 * n_columns
    return "rows" if long_list and n_columns >= sizes.FEWEST_SAMPLES else "columns"
