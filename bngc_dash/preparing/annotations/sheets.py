"""Read a sample sheet, and join it to a matrix by the samples' names."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from bngc_dash.containers.cells import clean, number_text, parse
from bngc_dash.containers.sheets import read_cells
from bngc_dash.preparing.annotations.columns import is_known
from bngc_dash.preparing.annotations.quantities import plain_amounts
from bngc_dash.preparing.annotations.sample_names import (
    find_samples,
    is_barcode,
    loose_name,
    loose_names,
)
from bngc_dash.reading.model import Matrix
from bngc_dash.support.errors import InputError
from bngc_dash.support.options import NamedFile
from bngc_dash.support.wording import Decision, count, listing, quote

_BLANKS = ("NA", "NaN", "nan", "#N/A", "<NA>")
_MOST_LISTED = 200
_GENOTYPE = re.compile(r"(?:(\w{1,4})[/ ]?\1 ?)+")
_POINT_OR_THOUSANDS = re.compile(r"[-+]?\d{1,3}\.\d{3}")
SHEET_TOPICS = ("sample_sheet", "unmatched")


@dataclass(frozen=True, eq=False)
class Sheet:
    file_name: str | None  # None for a frame
    tables: dict[str, np.ndarray]  # the text cells of each of a workbook's sheets
    doubts: tuple[str, ...] = ()  # about numbers that can be read in two ways


@dataclass(frozen=True, eq=False)
class _Reading:
    """This is one way to read a sheet: a row for each sample, and a column of their names."""

    title: str
    cells: np.ndarray
    column: int
    rows: dict[int, list[int]]  # a sample's position → its rows

    @property
    def merit(self) -> tuple[int, bool]:
        return len(self.rows), all(len(rows) == 1 for rows in self.rows.values())


def read_sheet(source: pd.DataFrame | NamedFile) -> Sheet:
    if isinstance(source, pd.DataFrame):
        return Sheet(None, {"": _frame_cells(source)})
    if not isinstance(source, NamedFile):
        raise InputError(f"A sample sheet is a DataFrame or a path, not a {type(source).__name__}.")
    name, tables, doubts = source.name, {}, []
    try:
        for table in read_cells(source.path):
            cells = np.array(table.rows, dtype=object)
            # Only the whole file shows whether 1,543 and 1.543 are thousands or decimals.
            for at in zip(*np.nonzero(~np.isnan(table.numbers)), strict=True):
                if "," in cells[at] or _POINT_OR_THOUSANDS.fullmatch(cells[at]):
                    cells[at] = _as_read(cells[at], table.numbers[at])
            if plain := plain_amounts({cell for row in table.rows for cell in row}):
                cells.flat[:] = [plain.get(cell, cell) for cell in cells.flat]
            tables[table.name] = cells
            doubts += [d.text for d in table.decisions if d.topic == "numbers" and d.warning]
    except InputError as error:
        raise InputError(f"The sample sheet {quote(name)} cannot be read. {error}") from None
    return Sheet(name, tables, tuple(doubts))


def _as_read(cell: str, number: float) -> str:
    """Write a number plainly, unless its cell already means that with a decimal point."""
    return cell if "," not in cell and parse(cell) == number else number_text(number)


def join_sheet(matrix: Matrix, sheet: Sheet) -> Matrix:
    """Add the sheet's columns to the matrix's annotations, by name and never by position."""
    samples = [str(sample) for sample in matrix.values.index]
    reading = _best_reading(sheet, samples)
    headings, first = _headings(reading)
    _require_one_row_each(reading, samples, headings)
    columns = {}
    slips: dict[str, str] = {}
    for j, heading in enumerate(headings):
        cells = [_agreed(reading.cells[reading.rows.get(k, []), j]) for k in range(len(samples))]
        if j != reading.column and any(cells):
            slips |= (usual := _usual_spellings(cells))
            columns[heading] = [usual.get(cell, cell) for cell in cells]
    if not columns:
        raise InputError("The sample sheet names the samples, but says nothing else about them.")
    annotations, replaced = matrix.annotations.copy(), []
    for heading in [name for name in annotations if name in columns]:
        pairs = list(zip(columns[heading], annotations[heading], strict=True))
        columns[heading] = [new or old for new, old in pairs]
        if any(_contradicts(new, old) for new, old in pairs):
            replaced.append(heading)
    added = pd.DataFrame(columns, matrix.values.index, dtype="str")
    kept = annotations.drop(columns=list(columns), errors="ignore")
    report = _report(sheet, reading, samples, headings, first)
    report += [Decision("sample_sheet", f"In the sheet: {text}", True) for text in sheet.doubts]
    if replaced:
        text = f"The matrix's file has other values for {listing(replaced)}. The sheet's were used."
        report.append(Decision("sample_sheet", text))
    if slips:
        text = f"Took {listing(slips)} for other spellings of {listing(slips.values())}."
        report.append(Decision("sample_sheet", text))
    joined = pd.concat([kept, added], axis=1)
    return replace(matrix, annotations=joined, decisions=(*matrix.decisions, *report))


def _usual_spellings(cells: list[str]) -> dict[str, str]:
    """Map slips such as "control" to a commoner "Control". The genotypes AA and Aa differ."""
    usual: dict[str, str] = {}
    slips = {}
    for cell, _ in Counter(cells).most_common():
        key = unicodedata.normalize("NFKC", cell).casefold().removesuffix(".")
        if (
            re.search(r"[^\W\d]{2}", key)
            and not _GENOTYPE.fullmatch(key[:12])
            and usual.setdefault(key, cell) != cell
        ):
            slips[cell] = usual[key]
    return slips


def _contradicts(new: str, old: str) -> bool:
    """Say whether two cells disagree by more than rounding or a word for “not known”."""
    if new == old or not (is_known(new) and is_known(old)):
        return False
    first, second = parse(new), parse(old)
    decimals = min(len(cell.partition(".")[2]) for cell in (new, old))
    return first is None or second is None or abs(first - second) > 0.501 * 10.0**-decimals


def _frame_cells(frame: pd.DataFrame) -> np.ndarray:
    def text(item: object) -> str:
        if isinstance(item, float):
            return number_text(item)
        return "" if pd.api.types.is_scalar(item) and pd.isna(item) else clean(str(item))

    # An index that only counts the rows is a position, and no name.
    counts = frame.index.name is None and frame.index.equals(pd.RangeIndex(len(frame)))
    table = frame if counts else frame.reset_index(allow_duplicates=True)
    rows = [table.columns, *table.itertuples(index=False)]
    return np.array([[text(item) for item in row] for row in rows], dtype=object, ndmin=2)


def _readings(sheet: Sheet, samples: list[str]) -> Iterator[_Reading]:
    wanted = {name for sample in samples for name in loose_names(sample)} - {""}
    for title, table in sheet.tables.items():
        names = np.vectorize(lambda cell: loose_name(cell) in wanted, otypes=[bool])(table)
        down, across = names.sum(axis=0), names.sum(axis=1)
        # Each row of a long sheet holds one name, and none of them is worth trying.
        least = max(down.max(initial=0), across.max(initial=0)) / 20
        for cells, hits in ((table, down), (table.T, across)):
            for j in np.flatnonzero(hits > least):
                if not _counts_rows(cells[:, j].tolist()):
                    yield _Reading(
                        title, cells, int(j), find_samples(samples, cells[:, j].tolist())
                    )


def _counts_rows(cells: list[str]) -> bool:
    """Say whether a column is the row numbers that R and pandas write under no heading."""
    numbers = [str(k) for k in range(len(cells))]
    return not cells[0] and cells[1:] in (numbers[1:], numbers[:-1])


def _is_credible(reading: _Reading, samples: list[str]) -> bool:
    """Say whether the matches are more than a few numbers that equal numbered samples' names."""
    if any(not loose_name(samples[k]).isdigit() for k in reading.rows):
        return True
    return len(reading.rows) >= max(3, min(len(samples), len(reading.cells) - 1) / 2)


def _best_reading(sheet: Sheet, samples: list[str]) -> _Reading:
    readings = [reading for reading in _readings(sheet, samples) if _is_credible(reading, samples)]
    best = max(readings, key=lambda reading: reading.merit, default=None)
    if best is None:
        table = next(iter(sheet.tables.values()))
        # Either way round, the names are in the line with the most different words.
        lines = [*table[1:].T, *table[:1, 1:]]
        words = [[cell for cell in line if not cell.replace(".", "").isdigit()] for line in lines]
        likely = max(words, key=lambda line: len(set(line)), default=[]) or table.ravel()
        raise InputError(
            f"No name in the sample sheet matches a sample. The matrix has {listing(samples, 3)}; "
            f"the sheet has {listing(filter(None, likely), 3) or 'nothing'}. Give the sheet a "
            "column of the matrix's sample names. Samples are never matched by position."
        )
    for other in readings:
        if other.cells is not best.cells or other.merit != best.merit:
            continue
        if differing := [k for k in best.rows if other.rows.get(k, best.rows[k]) != best.rows[k]]:
            k, headings = differing[0], _headings(best)[0]
            row, theirs = best.rows[k][0], other.rows[k][0]
            raise InputError(
                f"The sample sheet is ambiguous: both {quote(headings[best.column])} and "
                f"{quote(headings[other.column])} hold the matrix's sample names, in different "
                f"orders. The sample {quote(samples[k])} could be the sheet's "
                f"{quote(best.cells[row, best.column])} or {quote(best.cells[theirs, best.column])}"
                ". Remove the one that does not name the samples."
            )
    return best


def _headings(reading: _Reading) -> tuple[list[str], int]:
    """Find the columns' names and the first row after them, below any titles and comments."""
    above = reading.cells[: min(map(min, reading.rows.values()))]
    width = int((reading.cells != "").any(axis=0).sum())
    filled = (above != "").sum(axis=1) + ((above[:, 0] == "") & (above != "").any(axis=1))
    full = np.flatnonzero(filled >= max(0.75 * filled.max(initial=0), min(width - 1, 2)))
    full = np.array([row for row in full if not above[row, 0].startswith("#")] or full[-1:])
    names = above[full[0]].tolist() if len(full) else [""] * reading.cells.shape[1]
    if reading.column == 0 and names[0] and not names[-1] and width == len(names):
        names = ["", *names[:-1]]  # R's write.table gives the row names no heading
    seen: Counter[str] = Counter()
    headings = []
    for j, name in enumerate(names):
        seen[name] += 1
        numbered = name if seen[name] == 1 else f"{name} ({seen[name]})"
        headings.append(numbered if name else f"Column {j + 1}")
    return headings, int(full[0]) + 1 if len(full) else 0


def _require_one_row_each(reading: _Reading, samples: list[str], headings: list[str]) -> None:
    names = reading.cells[:, reading.column]
    # SDRF has a row for each fraction and injection of a sample.
    sdrf = "source name" in map(str.lower, headings)
    owners: dict[int, int] = {}
    for k, rows in reading.rows.items():
        said = np.delete(reading.cells[rows], reading.column, axis=1)
        if not sdrf and (said != said[0]).any():
            raise InputError(
                f"The sample sheet is ambiguous: the sample {quote(samples[k])} matches "
                f"{len(rows)} entries that differ, named {listing(names[rows])} under "
                f"{quote(headings[reading.column])}. Keep one for each sample."
            )
        if (owner := owners.setdefault(rows[0], k)) != k and not is_barcode(samples[k]):
            raise InputError(
                f"The sample sheet is ambiguous: its {quote(names[rows[0]])} could be the sample "
                f"{quote(samples[owner])} or {quote(samples[k])}. Use the matrix's names."
            )


def _agreed(cells: np.ndarray) -> str:
    """Return what all of a sample's rows say, or nothing if they differ."""
    said = set(cells) - set(_BLANKS)
    return said.pop() if len(said) == 1 else ""


def _report(
    sheet: Sheet, reading: _Reading, samples: list[str], headings: list[str], first: int
) -> list[Decision]:
    source = quote(sheet.file_name) if sheet.file_name else "the sample sheet"
    source += f" ({quote(reading.title)})" if len(sheet.tables) > 1 else ""
    text = (
        f"Matched {len(reading.rows):,} of {count(len(samples), 'sample')} to {source}, by "
        f"{quote(headings[reading.column])}."
    )
    used = {row for rows in reading.rows.values() for row in rows}
    names = enumerate(reading.cells[first:, reading.column], first)
    spare = [name for row, name in names if name and row not in used]
    absent = [sample for k, sample in enumerate(samples) if k not in reading.rows]
    if absent:
        text += f" The rest are analysed without its columns: {listing(absent, 2)}."
    found = [Decision("sample_sheet", text, warning=bool(absent))]
    if absent[2:]:
        found.append(Decision("unmatched", f"Not in the sheet: {listing(absent, _MOST_LISTED)}."))
    if spare:
        found.append(Decision("unmatched", f"Only in the sheet: {listing(spare, _MOST_LISTED)}."))
    return found
