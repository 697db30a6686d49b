"""Split lines of text into rows of cells, finding the separator and honouring quotes."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from bngc_dash.containers import limits
from bngc_dash.containers.cells import parse
from bngc_dash.support.errors import InputError

# Rows are held as one string each, with this between the cells. Decoding refuses it in a file.
JOINT = "\x1f"
ALIGNED = "aligned"  # any run of spaces separates
SEPARATOR_NAMES = {
    "\t": "tab-separated",
    ";": "semicolon-separated",
    ",": "comma-separated",
    "|": "bar-separated",
    ALIGNED: "space-separated",
    " ": "space-separated",
}
_EXCEL_HINT = re.compile(r'"?sep=(.)"?[\s,;]*$', re.IGNORECASE)
_LINES_IN_A_CELL = 30


def first_lines(lines: Iterable[str]) -> list[str]:
    """Return enough of a file's lines to tell how it is written."""
    sample, size = [], 0
    for line in islice(filter(str.strip, lines), 300):
        sample.append(line.rstrip("\n"))
        size += len(line)
        if size > 100_000 and len(sample) >= 12:
            break
    if not sample:
        raise InputError("The file is empty. Check that it was saved in full, and try again.")
    return sample


def find_separator(sample: list[str], mostly_text: bool = False) -> str:
    """Return the separator that gives the most numbers in rows of one length.

    csv.Sniffer is misled by titles and ragged rows, and CleverCSV has no wheels for Python 3.15.
    """
    if (hint := _EXCEL_HINT.match(sample[0])) and hint[1] in SEPARATOR_NAMES:
        return hint[1]
    lines = [line for line in sample if not line.startswith("#")][-40:] or sample
    if sum("\t" in line.strip() for line in lines) > len(lines) / 2:
        return "\t"
    if mostly_text:  # its names hold spaces, and its numbers are too few to tell
        marked = max("\t;,|", key=lambda separator: _evenness(lines, separator))
        if _evenness(lines, marked) > len(lines) / 4:
            return marked
        if _evenness(lines, ALIGNED) < len(lines):
            return "\t"  # a single column
    # In aligned text a run of spaces is one break; in R's or pandas' it holds an empty cell.
    spaces = [ALIGNED, " "] if any("  " in line for line in sample) else [" ", ALIGNED]
    # Text such as "Target 96 plate 2" can hold more numbers than the columns of a long table do.
    if any(_heads_even_rows(sample[0], lines, separator) for separator in ";,"):
        spaces = []
    return max(["\t", ";", ",", "|", *spaces], key=lambda separator: _score(lines, separator))


def _heads_even_rows(first: str, lines: list[str], separator: str) -> bool:
    """Return whether a first line of three or more words is as long as every row below it."""
    titles = _split([first], separator)
    if len(titles) < 3 or not all(title[:1].isalpha() for title in titles[1:]):
        return False
    return all(len(_split([line], separator)) == len(titles) for line in lines)


def is_wrapped(sample: list[str]) -> bool:
    """Return whether each line is one quoted cell, as Excel saves a CSV that it did not split."""
    wrapped = [re.fullmatch(r'"[^"]*(?:""[^"]*)*"', line) for line in sample]
    return len(sample) > 1 and all(wrapped)


def unwrap(lines: Iterable[str]) -> Iterator[str]:
    """Take the outer quotes off lines that are each one quoted cell."""
    return (line.strip()[1:-1].replace('""', '"') + "\n" for line in lines)


def read_records(lines: Iterable[str], separator: str) -> Iterator[str]:
    """Yield each row as its cells joined by JOINT, with empty rows, so row numbers stay true."""
    csv.field_size_limit(max(csv.field_size_limit(), limits.MAX_LINE_CHARACTERS))
    lines = iter(lines)
    for row, line in enumerate(lines, start=1):
        if '"' not in line:
            if separator == ALIGNED:
                yield JOINT.join(line.split())
            else:
                yield line.rstrip("\n").replace(separator, JOINT)
            continue
        # A comment's quotes need not pair up, so it never runs on into the next line.
        more = iter(()) if line.startswith("#") else islice(lines, _LINES_IN_A_CELL)
        cells = _split(chain([line], more), separator)
        record = JOINT.join(cells)
        if "\n" in record and not line.startswith("#"):
            swallowed = (cell for cell in cells if "\n" in cell)
            if any(cell.count(separator[0]) > max(3, len(cells)) for cell in swallowed):
                raise InputError(
                    f"A quotation mark in row {row:,}, column {len(cells):,} is never closed. "
                    "Remove it, or export the file again if it was cut off."
                )
        yield record


def _split(lines: Iterable[str], separator: str) -> list[str]:
    if separator == ALIGNED:
        lines = (line.strip().replace("\t", " ") for line in lines)
    delimiter = " " if separator == ALIGNED else separator
    try:
        return next(csv.reader(lines, delimiter=delimiter, skipinitialspace=separator != " "), [])
    except csv.Error:
        raise InputError("A quoted cell is never closed. Export the file again.") from None


def _evenness(lines: list[str], separator: str) -> int:
    """Return how many rows share one length, of two cells or more."""
    lengths = Counter(len(_split([line], separator)) for line in lines)
    return max((rows for length, rows in lengths.items() if length > 1), default=0)


def _score(lines: list[str], separator: str) -> tuple[int, int]:
    """Rate a separator by the numbers in rows of one length, then by the rows that it splits."""
    csv.field_size_limit(max(csv.field_size_limit(), limits.MAX_LINE_CHARACTERS))
    rows = [_split([line], separator) for line in lines]
    numbers: Counter[int] = Counter()
    for cells in rows:
        if len(cells) > 1:
            filled = islice(filter(None, cells), 200)
            numbers[len(cells)] += sum(parse(cell) is not None for cell in filled)
    return max(numbers.values(), default=0), sum(len(cells) > 1 for cells in rows)
