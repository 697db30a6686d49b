"""Read Excel and OpenDocument workbooks as grids."""

import datetime
import math
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import chain, islice
from typing import IO, Any, NamedTuple

import numpy as np

from bngc_dash.containers import limits
from bngc_dash.containers.cells import find_decimal_mark, number_text, parse
from bngc_dash.containers.grid import Grid, Span
from bngc_dash.containers.isolation import parse_in_subprocess
from bngc_dash.support.errors import InputError
from bngc_dash.support.progress import Progress, portion

_UNREADABLE = (
    "The workbook cannot be opened: it is cut off, damaged, protected by a password or not a "
    "spreadsheet. Open it in Excel and save it again as .xlsx, with no password."
)
_CELL_REFERENCE = re.compile(rb' r="([A-Z]{1,7})(\d{1,10})"')


class Worksheet(NamedTuple):
    """A worksheet is loaded only when it is wanted."""

    name: str
    hidden: bool
    load: Callable[[Progress], Grid]


def xlsx_sheets(stream: IO[bytes], archive: zipfile.ZipFile) -> list[Worksheet]:
    """List the sheets of an .xlsx workbook, after checking that none is too large."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    for part in archive.namelist():
        if re.fullmatch(r"xl/worksheets/[^/]+\.xml", part):
            with archive.open(part) as xml:
                _check_extent(xml)
    stream.seek(0)
    with _native_errors():
        book = CalamineWorkbook.from_filelike(stream)

    def load(name: str, progress: Progress) -> Grid:
        progress(0, "Opening the sheet")
        with _native_errors():
            sheet = book.get_sheet_by_name(name, load_merged_cells=True)
        if sheet.start is None or sheet.end is None:
            return _grid([], 0, 0, [], progress)
        height, width = sheet.end[0] + 1, sheet.end[1] + 1
        # The rows start at the sheet's first, but the columns at the first one in use.
        rows = ([""] * (width - len(row)) + row for row in _guarded(sheet.iter_rows()))
        return _grid(rows, height, width, sheet.merged_cell_ranges or [], portion(progress, 0.6, 1))

    return [
        Worksheet(sheet.name, sheet.visible != SheetVisibleEnum.Visible, partial(load, sheet.name))
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    ]


def other_sheets(stream: IO[bytes]) -> list[Worksheet]:
    """Read the sheets of .xls, .xlsb or .ods in another process, as their size is unknown."""
    sheets = parse_in_subprocess("workbook_process.py", stream, seconds=120, refusal=_UNREADABLE)
    return [
        Worksheet(
            name, hidden, partial(_grid, rows, len(rows), len(rows[0]) if rows else 0, merged)
        )
        for name, hidden, rows, merged in sheets
    ]


def _check_extent(xml: IO[bytes]) -> None:
    """Refuse a sheet with a far-off cell, since the parser would allocate the whole rectangle."""
    height = width = 0
    rest = b""
    while chunk := xml.read(1 << 20):
        *rows, rest = (rest[-(1 << 20) :] + chunk).split(b"row>")
        for row in rows:
            last_value = row.rfind(b"c>")  # cells that are only formatted have no closing tag
            start = row.rfind(b' r="', 0, max(last_value, 0))
            if start >= 0 and (cell := _CELL_REFERENCE.match(row, start)):
                column = sum((letter - 64) * 26**k for k, letter in enumerate(cell[1][::-1]))
                height, width = max(height, int(cell[2])), max(width, column)
        limits.check_shape(height, width)


@contextmanager
def _native_errors() -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except BaseException as error:
        # A panic in the parser's Rust code is not an Exception.
        if isinstance(error, Exception) or type(error).__name__ == "PanicException":
            raise InputError(_UNREADABLE) from None
        raise


def _guarded(rows: Iterator[list[Any]]) -> Iterator[list[Any]]:
    with _native_errors():
        for row in rows:  # noqa: UP028  the parser's iterator has no throw or close
            yield row


def _grid(
    rows: Iterable[list[Any]], height: int, width: int, merged: list[Span], progress: Progress
) -> Grid:
    limits.check_shape(height, width)
    numbers = np.full((height, width), np.nan)
    is_text = np.zeros(numbers.shape, dtype=bool)
    texts: list[dict[int, str]] = [{} for _ in range(height)]
    for i, row in enumerate(rows):
        if i % max(1, 200_000 // max(width, 1)) == 0:
            progress(i / height, "Reading the sheet")
        for j in [j for j, cell in enumerate(row) if type(cell) is not float]:
            if type(row[j]) is int:
                continue
            if row[j] != "":
                texts[i][j] = _as_text(row[j])
            row[j] = math.nan
        numbers[i] = row

    # Numbers are often stored as text, in the habits of whoever typed them.
    spread = chain.from_iterable(islice(row.values(), 100) for row in texts[:: 1 + height // 200])
    decimal, decisions = find_decimal_mark(spread)
    for i, cells in enumerate(texts):
        for j, text in cells.items():
            if (value := parse(text, decimal)) is None:
                is_text[i, j] = True
            else:
                numbers[i, j] = value

    def written(rows: Sequence[int], columns: Sequence[int]) -> list[list[str]]:
        return [[texts[i].get(j) or number_text(numbers[i, j]) for i in rows] for j in columns]

    return Grid(
        numbers, is_text, np.full(height, width), written, "a workbook", decisions, merged=merged
    )


def _as_text(cell: object) -> str:
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        return cell.date().isoformat()
    return str(cell)
