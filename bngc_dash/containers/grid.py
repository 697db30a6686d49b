"""Read a sheet of cells into arrays, so that 20 million of them stay cheap."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import islice
from typing import IO

import numpy as np

from bngc_dash.containers import delimited, limits
from bngc_dash.containers.cells import clean, find_decimal_mark
from bngc_dash.containers.decoding import find_encoding, read_lines
from bngc_dash.containers.delimited import JOINT
from bngc_dash.containers.records import parse_records
from bngc_dash.support.errors import InputError
from bngc_dash.support.progress import Progress, portion
from bngc_dash.support.wording import Decision, quote

Indices = Sequence[int] | np.ndarray
Span = tuple[tuple[int, int], tuple[int, int]]  # the row and column of a first and a last cell
_REPORT_EVERY = 1 << 20  # characters


@dataclass
class Grid:
    """A grid has cells by row and column, both from 0. Each is a number, text or a gap."""

    numbers: np.ndarray  # NaN where the cell is not a number
    is_text: np.ndarray
    lengths: np.ndarray  # how many cells each row had
    # The cells of some rows and columns as in the file, one list for each column.
    written: Callable[[Sequence[int], Sequence[int]], list[list[str]]]
    kind: str  # such as "tab-separated text"
    decisions: list[Decision] = field(default_factory=list)
    ends_cleanly: bool = True
    aligned: bool = False  # an empty cell leaves no trace, so a short row cannot be trusted
    merged: Sequence[Span] = ()  # each has its content in its first cell only

    @property
    def height(self) -> int:
        return self.numbers.shape[0]

    @property
    def width(self) -> int:
        return self.numbers.shape[1]

    def cell(self, row: int, column: int) -> str:
        return clean(self.written([row], [column])[0][0])

    def row(self, row: int, columns: Indices | None = None) -> list[str]:
        """Return a row's cells as text, in all columns or in these."""
        wanted = range(self.width) if columns is None else list(columns)
        return [clean(cells[0]) for cells in self.written([row], wanted)] if wanted else []

    def columns(self, columns: Indices, rows: Indices) -> list[list[str]]:
        """Return several columns as text, in one pass, as each row has to be split for it."""
        wanted = [int(column) for column in columns]
        cleaned = cache(clean)  # long tables repeat their names, which then share memory too
        found: list[list[str]] = [[] for _ in wanted]
        step = 1 + 100_000 // self.width if wanted else 1
        for first in range(0, len(rows) if wanted else 0, step):
            batch = self.written(np.asarray(rows[first : first + step]).tolist(), wanted)
            for column, cells in zip(found, batch, strict=True):
                column += map(cleaned, cells)
        return found

    def column(self, column: int, rows: Indices) -> list[str]:
        return self.columns([column], rows)[0]

    def filled(self) -> np.ndarray:
        return self.is_text | ~np.isnan(self.numbers)

    def block(self, rows: Indices, columns: Indices) -> np.ndarray:
        """Return the measurements in these rows and columns, which must hold no text."""
        where = np.ix_(np.asarray(rows, dtype=int), np.asarray(columns, dtype=int))
        stray = self.is_text[where]
        if stray.any():
            i, j = divmod(int(stray.argmax()), stray.shape[1])
            others = int(stray.sum()) - 1
            raise InputError(
                f"{place(rows[i], columns[j])} holds {quote(self.cell(rows[i], columns[j]))} "
                "where a number should be"
                + (f", and {others:,} more cells are not numbers either" if others else "")
                + ". Correct it, or leave the cell empty if nothing was measured."
            )
        return self.numbers[where]


def place(row: int, column: int) -> str:
    """Return a cell's position, with the letters that a spreadsheet shows for its column."""
    letters, rest = "", column + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(65 + letter) + letters
    return f"Row {row + 1:,}, column {column + 1:,} ({letters})"


def text_grid(stream: IO[bytes], progress: Progress, mostly_text: bool = False) -> Grid:
    """Read delimited text as a grid. `mostly_text` is for tables such as sample sheets."""
    size = stream.seek(0, 2)
    limits.check_bytes(size, limits.MAX_TEXT_BYTES, "The table's text")
    encoding, decisions = find_encoding(stream)
    sample = delimited.first_lines(read_lines(stream, encoding))
    ends_cleanly = True

    def watched() -> Iterator[str]:
        nonlocal ends_cleanly
        line, unreported = "\n", _REPORT_EVERY
        for line in read_lines(stream, encoding):
            unreported += len(line)
            if unreported >= _REPORT_EVERY:
                unreported = 0
                progress(0.2 * stream.tell() / size, "Reading the file")
            yield line
        ends_cleanly = line.endswith("\n")

    lines = watched()
    if delimited.is_wrapped(sample):
        sample, lines = delimited.first_lines(delimited.unwrap(sample)), delimited.unwrap(lines)
    separator = delimited.find_separator(sample, mostly_text)
    records, lengths, width, most_rows = [], [], 0, 0
    for record in delimited.read_records(lines, separator):
        records.append(record)
        lengths.append(length := record.count(JOINT) + 1)
        if length > width or len(records) > most_rows:
            width = max(width, length)
            limits.check_shape(len(records), width)
            most_rows = min(limits.MAX_ROWS, limits.MAX_CELLS // width)

    decimal, notes = find_decimal_mark(_spread_of_cells(records), separator)
    numbers, is_text = parse_records(records, lengths, decimal, portion(progress, 0.2, 1))

    def written(rows: Sequence[int], columns: Sequence[int]) -> list[list[str]]:
        needed = max(columns) + 1
        padding = [""] * needed
        # One flat list, as a list for each row would keep the garbage collector busy.
        cells: list[str] = []
        for row in rows:
            cells += records[row].split(JOINT, needed)[:needed]
            if lengths[row] < needed:
                cells += padding[lengths[row] :]
        return [cells[column::needed] for column in columns]

    return Grid(
        numbers,
        is_text,
        np.array(lengths),
        written,
        f"{delimited.SEPARATOR_NAMES[separator]} text",
        decisions + notes,
        ends_cleanly,
        aligned=separator == delimited.ALIGNED,
    )


def _spread_of_cells(records: list[str]) -> Iterable[str]:
    """Yield about 20,000 cells from all over the file."""
    for record in islice(records, 0, None, max(1, len(records) // 200)):
        cells = record.split(JOINT)
        yield from cells[:: max(1, len(cells) // 100)]
