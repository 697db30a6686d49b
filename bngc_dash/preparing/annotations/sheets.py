"""Read a sample sheet, and join it to a matrix by the samples' names."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from bngc_dash.containers.cells import clean, number_text, parse
from bngc_dash.containers.sheets import Cells, read_cells
from bngc_dash.preparing.annotations.columns import is_known
from bngc_dash.preparing.annotations.quantities import plain_amounts
from bngc_dash.preparing.annotations.sheet_matching import Match, Tables, match_samples
from bngc_dash.preparing.annotations.sheet_words import SHEET, UNMATCHED, how_matched, what_changed
from bngc_dash.reading.model import Matrix
from bngc_dash.support.errors import InputError
from bngc_dash.support.options import NamedFile
from bngc_dash.support.wording import quote

_BLANKS = ("NA", "NaN", "nan", "#N/A", "<NA>")
_SDRF_TERM = re.compile(r"(?:^|;) ?NT=([^;]+)")  # as in AC=MS:1002038;NT=label free sample
_GENOTYPE = re.compile(r"(?:(\w{1,4})[/ ]?\1 ?)+")
_POINT_OR_THOUSANDS = re.compile(r"[-+]?\d{1,3}\.\d{3}")
# FragPipe's manifest and TMT annotation have no header. Each is known by one column's cells.
_HEADLESS = {
    ("File", "Experiment", "Bioreplicate", "Data type"): (3, r"(?:GPF-)?D[DI]A(?:\+|-\w+)?"),
    ("Channel", "Sample"): (0, r"1[1-3]\d(?:[NC]D?)?"),
}
SHEET_TOPICS = (SHEET, UNMATCHED)


@dataclass(frozen=True, eq=False)
class Sheet:
    file_name: str | None  # None for a frame
    tables: Tables  # each of a workbook's sheets, as it is and turned on its side
    doubts: tuple[str, ...] = ()  # about numbers that can be read in two ways


def read_sheet(source: pd.DataFrame | NamedFile) -> Sheet:
    if isinstance(source, pd.DataFrame):
        cells = _frame_cells(source)
        return Sheet(None, [("", cells), ("", cells.T)])
    if not isinstance(source, NamedFile):
        raise InputError(f"A sample sheet is a DataFrame or a path, not a {type(source).__name__}.")
    try:
        tables = read_cells(source.path)
    except InputError as error:
        raise InputError(f"The sample sheet {quote(source.name)} cannot be read. {error}") from None
    return Sheet(
        source.name,
        [(table.name, cells) for table in tables for cells in _both_ways(table)],
        tuple(d.text for table in tables for d in table.decisions if d.warning),
    )


def _both_ways(table: Cells) -> tuple[np.ndarray, np.ndarray]:
    """Return a table's cells as they are, and turned, in case it has a column for each sample."""
    cells = np.array(table.rows, dtype=object)
    # Only the whole file shows whether 1,543 and 1.543 are thousands or decimals.
    for at in zip(*np.nonzero(~np.isnan(table.numbers)), strict=True):
        if "," in cells[at] or _POINT_OR_THOUSANDS.fullmatch(cells[at]):
            cells[at] = _as_read(cells[at], table.numbers[at])
    distinct = {cell for row in table.rows for cell in row}
    terms = {cell: found[1] for cell in distinct if (found := _SDRF_TERM.search(cell))}
    if plain := plain_amounts(distinct) | terms:
        cells.flat[:] = [plain.get(cell, cell) for cell in cells.flat]
    # A merged cell holds for all the samples that it spans. Across facts, it is only a title.
    down, across = cells, cells.T.copy()
    for (top, left), (bottom, right) in table.merged:
        down[top : bottom + 1, left : left + 1] = down[top : top + 1, left : left + 1]
        across[left : right + 1, top : top + 1] = across[left : left + 1, top : top + 1]
    return _with_header(down), across


def _with_header(cells: np.ndarray) -> np.ndarray:
    for header, (j, pattern) in _HEADLESS.items():
        if cells.shape[1] == len(header) and all(
            re.fullmatch(pattern, c) for c in cells[:, j] if c
        ):
            return np.vstack([header, cells]) if any(cells[:, j]) else cells
    return cells


def _as_read(cell: str, number: float) -> str:
    """Write a number plainly, unless its cell already means that with a decimal point."""
    return cell if "," not in cell and parse(cell) == number else number_text(number)


def join_sheet(matrix: Matrix, sheet: Sheet) -> Matrix:
    """Add the sheet's columns to the matrix's annotations, by name and never by position."""
    samples = [str(sample) for sample in matrix.values.index]
    match = match_samples(sheet.tables, samples)
    columns = {}
    slips: dict[str, str] = {}
    for j, heading in enumerate(match.headings):
        cells = [_agreed(match.cells[match.rows.get(k, []), j]) for k in range(len(samples))]
        if (j,) != match.key and set(cells) - {"", "NA"}:
            slips |= (usual := _usual_spellings(cells))
            columns[heading] = [usual.get(cell, cell) for cell in cells]
    if not columns and not match.differing:
        raise InputError("The sample sheet names the samples, but says nothing else about them.")
    annotations, replaced = matrix.annotations.copy(), []
    for heading in [name for name in annotations if name in columns]:
        pairs = list(zip(columns[heading], annotations[heading], strict=True))
        columns[heading] = [(old or new) if new in ("", "NA") else new for new, old in pairs]
        if any(_contradicts(new, old) for new, old in pairs):
            replaced.append(heading)
    added = pd.DataFrame(columns, matrix.values.index, dtype="str")
    kept = annotations.drop(columns=list(columns), errors="ignore")
    report = how_matched(match, sheet.file_name, len(sheet.tables) > 2)
    unmerged = [j for j in range(len(match.headings)) if _looks_unmerged(match, j)]
    report += what_changed(sheet.doubts, replaced, slips, [match.headings[j] for j in unmerged])
    joined = pd.concat([kept, added], axis=1)
    return replace(matrix, annotations=joined, decisions=(*matrix.decisions, *report))


def _looks_unmerged(match: Match, column: int) -> bool:
    """Say whether each group is written once, over empty cells, as a CSV saves merged cells."""
    cells = match.cells[sorted(row for rows in match.rows.values() for row in rows), column]
    starts = np.flatnonzero(cells != "")
    runs = np.diff([*starts, len(cells)])
    distinct = len(set(cells[starts])) == len(starts) > 1
    return bool(distinct and starts[0] == 0 and 1 < runs.min() >= runs.max() / 3)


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


def _agreed(cells: np.ndarray) -> str:
    """Return what all of a sample's rows say, or nothing if they differ. NA may be a group."""
    said = set(cells) - set(_BLANKS) or set(cells) & {"NA"}
    return said.pop() if len(said) == 1 else ""
