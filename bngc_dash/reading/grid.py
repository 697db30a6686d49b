"""A sheet of cells, held as arrays so that 20 million of them stay cheap."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import islice
from typing import IO

import numpy as np

from bngc_dash.errors import InputError
from bngc_dash.progress import Progress, portion
from bngc_dash.reading import delimited, limits
from bngc_dash.reading.cells import clean, find_decimal_mark
from bngc_dash.reading.decoding import find_encoding, read_lines
from bngc_dash.reading.delimited import JOINT
from bngc_dash.reading.model import Decision, quote
from bngc_dash.reading.records import parse_records

Indices = Sequence[int] | np.ndarray


@dataclass
class Grid:
    """Cells by row and column, both from 0. A cell is a number, text, or neither: a gap."""

    numbers: np.ndarray  # NaN where the cell is not a number
    is_text: np.ndarray
    lengths: np.ndarray  # how many cells each row had
    written: Callable[[int, Sequence[int]], list[str]]  # some cells of a row, as in the file
    kind: str  # such as "tab-separated text"
    decisions: list[Decision] = field(default_factory=list)
    ends_cleanly: bool = True
    aligned: bool = False  # an empty cell leaves no trace, so a short row cannot be trusted

    @property
    def height(self) -> int:
        return self.numbers.shape[0]

    @property
    def width(self) -> int:
        return self.numbers.shape[1]

    def cell(self, row: int, column: int) -> str:
        return clean(self.written(row, [column])[0])

    def row(self, row: int, columns: Indices | None = None) -> list[str]:
        wanted = range(self.width) if columns is None else list(columns)
        return [clean(cell) for cell in self.written(row, wanted)] if wanted else []

    def columns(self, columns: Indices, rows: Indices) -> list[list[str]]:
        """Several columns in one pass, as each row has to be split to get at them."""
        wanted = [int(column) for column in columns]
        cleaned = cache(clean)  # long tables repeat their names, which then share memory too
        found: list[list[str]] = [[] for _ in wanted]
        for row in np.asarray(rows).tolist() if wanted else ():
            for column, cell in zip(found, self.written(row, wanted), strict=True):
                column.append(cleaned(cell))
        return found

    def column(self, column: int, rows: Indices) -> list[str]:
        return self.columns([column], rows)[0]

    def filled(self) -> np.ndarray:
        return self.is_text | ~np.isnan(self.numbers)

    def block(self, rows: Indices, columns: Indices) -> np.ndarray:
        """The measurements in these rows and columns, which must hold no text."""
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
    """A cell's position, with the letters that a spreadsheet shows for its column."""
    letters, rest = "", column + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(65 + letter) + letters
    return f"Row {row + 1:,}, column {column + 1:,} ({letters})"


def text_grid(stream: IO[bytes], progress: Progress) -> Grid:
    size = stream.seek(0, 2)
    limits.check_bytes(size, limits.MAX_TEXT_BYTES, "The table's text")
    encoding, decisions = find_encoding(stream)
    sample = delimited.first_lines(read_lines(stream, encoding))
    ends_cleanly = True

    def watched() -> Iterator[str]:
        nonlocal ends_cleanly
        position = 0
        for line in read_lines(stream, encoding):
            ends_cleanly = line.endswith("\n")
            if stream.tell() != position:
                position = stream.tell()
                progress(0.2 * position / size, "Reading the file")
            yield line

    lines = watched()
    if delimited.is_wrapped(sample):
        sample, lines = delimited.first_lines(delimited.unwrap(sample)), delimited.unwrap(lines)
    separator = delimited.find_separator(sample)
    records, lengths, width = [], [], 0
    for record in delimited.read_records(lines, separator):
        records.append(record)
        lengths.append(record.count(JOINT) + 1)
        width = max(width, lengths[-1])
        limits.check_shape(len(records), width)

    decimal, notes = find_decimal_mark(_spread_of_cells(records), separator == ";")
    numbers, is_text = parse_records(records, lengths, decimal, portion(progress, 0.2, 1))

    def written(row: int, columns: Sequence[int]) -> list[str]:
        cells = records[row].split(JOINT, max(columns) + 1)
        return [cells[column] if column < lengths[row] else "" for column in columns]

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
    """About 20,000 cells from all over the file."""
    for record in islice(records, 0, None, max(1, len(records) // 200)):
        cells = record.split(JOINT)
        yield from cells[:: max(1, len(cells) // 100)]
