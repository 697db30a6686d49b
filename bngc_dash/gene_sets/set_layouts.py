"""Decide whether a table of gene sets has a set in each row, in each column, or pairs."""

import re
from collections.abc import Sequence
from itertools import dropwhile, zip_longest

from bngc_dash.containers.cells import is_missing
from bngc_dash.gene_sets.set_tables import (
    Columns,
    gene_share,
    headed_columns,
    is_gene,
    long_table,
    paired,
)
from bngc_dash.support.errors import InputError

EXPECTED = (
    "Use a GMT file (set, description, then its genes, separated by tabs), a table with the two "
    "columns “set” and “gene”, or one column for each set, with the set's name on top."
)
_UNCLEAR = (
    "It is unclear whether the gene sets are in rows or in columns. If each column is a set, head "
    "every one with a name that is not like a gene's. Or use two columns, headed “set” and “gene”."
)
_SYMBOL = re.compile(r"[A-Z\d][A-Z\d-]+|[A-Za-z]+\d[A-Za-z\d.-]*")
_COLUMN_HEADING = re.compile(r"(?i)$|desc|id$|url|gene|protein|member|symbol|\d+$")
_LIKE_MEMBERS = 0.3  # the least _likeness of a column of members


def find_sets(rows: list[list[str]]) -> list[tuple[str, list[str]]]:
    """Return each set's name and members, in any layout. Two sets may have one name."""
    return long_table(rows) or _sets_in_columns(rows) or _sets_in_rows(rows)


def look_like_members(cells: Sequence[str]) -> bool:
    """Return whether cells look more like genes than like words."""
    return _likeness(cells) >= _LIKE_MEMBERS


def _likeness(cells: Sequence[str]) -> float:
    """Rate cells as members: 1 for known proteins, 0.5 for other symbols, 0 for words."""
    scores = [
        1 if is_gene(cell) else 0.5 * bool(_SYMBOL.fullmatch(cell))
        for cell in cells[:200]
        if not is_missing(cell)
    ]
    return sum(scores) / max(len(scores), 1)


def _sets_in_columns(rows: list[list[str]]) -> list[tuple[str, list[str]]]:
    """Return each column under its heading, or nothing if the table is laid out by row."""
    rows = _without_row_numbers(rows)
    rows = list(dropwhile(lambda row: len(row) == 1, rows)) or rows  # titles
    if len(rows) < 2 or not _is_by_column(rows):
        return []
    header = rows[0]
    columns: dict[int, list[str]] = {}
    for row in rows[1:]:
        for j, cell in enumerate(row):
            if cell and not cell.startswith("http"):
                columns.setdefault(j, []).append(cell)
    if not all(j < len(header) and header[j] for j in columns):
        raise InputError(_UNCLEAR)
    topped = {j for j, cell in enumerate(rows[1]) if cell and not cell.startswith("http")}
    described = _has_descriptions([[header[j], *columns[j]] for j in sorted(topped)])
    return [(header[j], columns[j][described and j in topped :]) for j in sorted(columns)]


def _without_row_numbers(rows: list[list[str]]) -> list[list[str]]:
    """Drop the row numbers that R and pandas write under an empty heading or none."""
    numbered = any(
        all(row[0] == str(k) for k, row in enumerate(rows[1:], start)) for start in (0, 1)
    )
    if len(rows) < 2 or not numbered or (rows[0][0] and len(rows[0]) != len(rows[1]) - 1):
        return rows
    return [rows[0] if rows[0][0] else rows[0][1:], *(row[1:] for row in rows[1:] if row[1:])]


def _is_by_column(rows: list[list[str]]) -> bool:
    """Return whether each column is a set, which is so if the first two hold members."""
    header, lengths = rows[0], [len(row) for row in rows]
    names, members = headed_columns(header)
    if (names and members) or (max(lengths) == 2 and (names or members or _has_lists(rows[1:]))):
        return False
    runs_out = _first_column_runs_out(rows)
    if runs_out and max(lengths) > 2:
        return True
    if max(lengths) > 2 and _has_serial_descriptions(rows):
        return False
    if (likeness := _likeness_of_first_columns(rows)) < _LIKE_MEMBERS:
        return False
    if runs_out or _likeness(header) < max(_LIKE_MEMBERS, likeness - 0.2):
        return True
    by_row = _is_gmt(rows) if max(lengths) > 2 else _has_lists(rows)
    if by_row or lengths != sorted(lengths, reverse=True):
        return False
    raise InputError(_UNCLEAR)


def _first_column_runs_out(rows: list[list[str]]) -> bool:
    """Return whether the first column ends before the others, as one of set names never does."""
    gaps = [is_missing(row[0]) for row in rows[1:] if not all(map(is_missing, row))]
    return any(gaps) and not gaps[0] and gaps == sorted(gaps)


def _likeness_of_first_columns(rows: list[list[str]]) -> float:
    """Return how much both of the first two columns look like members, or 0 if one repeats."""
    starts = zip_longest(*(row[:2] for row in rows[:200]), fillvalue="")
    columns = [column for column in starts if any(column)]
    if any(map(_repeats, columns)):
        return 0
    return min((_likeness(column[1:]) for column in columns), default=0)


def _repeats(cells: Sequence[str]) -> bool:
    filled = [cell.casefold() for cell in cells if not is_missing(cell)]
    return len(set(filled)) < 0.7 * len(filled)


def _sets_in_rows(rows: list[list[str]]) -> list[tuple[str, list[str]]]:
    rows = [row for row in rows if len(row) > 1]  # titles, and sets with no members
    if not rows:
        raise InputError(f"No gene sets were found. {EXPECTED}")
    names, members = headed_columns(rows[0])
    width = max(map(len, rows))
    if width > 2:
        if width == 3 and len({row[0] for row in rows}) < len(rows) / 2 and not _is_gmt(rows):
            raise InputError(f"The table has three columns, and no headings for them. {EXPECTED}")
        if 0 in names and len(rows) > 1 and all(map(_COLUMN_HEADING.match, rows[0][1:])):
            rows = rows[1:]
        start = 1 if _starts_with_members(rows) else 2
        return [(row[0], row[start:]) for row in rows]
    if names or members:
        name = names[0] if names else 1 - members[0]
        rows = rows[1:]
    else:
        name = _set_column(rows)
    return paired(rows, Columns(name, 1 - name))


def _starts_with_members(sets: list[list[str]]) -> bool:
    """Return whether the cell after each set's name is a member, and no description."""
    sets = sets[:200]
    seconds = [row[1] for row in sets]
    later = [cell for row in sets for cell in row[2:12] if not is_missing(cell)]
    if sum(is_missing(row[1]) or row[1] == row[0] for row in sets) > len(sets) / 2:
        return False
    if gene_share(later) >= 0.5:
        return gene_share(seconds) >= 0.5
    stems = {_stem(cell) for cell in later}
    if sum(_stem(cell) in stems for cell in seconds) > len(sets) / 2:
        return True
    symbols = all(_SYMBOL.fullmatch(cell) for cell in seconds) and look_like_members(later)
    return symbols and len({_stem(cell) for cell in seconds}) > 1


def _has_descriptions(columns: list[list[str]]) -> bool:
    """Return whether a row of descriptions follows the sets' names, as in a GMX file."""
    seconds = [column[1] for column in columns]
    later = [cell for column in columns for cell in column[2:12]]
    if not later or gene_share(seconds) >= 0.5 or sum(" " in c for c in later) > len(later) / 2:
        return False
    stems = {_stem(cell) for cell in later}
    serial = len(seconds) > 1 and len({_stem(cell) for cell in seconds}) == 1
    worded = [
        cell == name or not _SYMBOL.fullmatch(cell) or serial
        for name, cell, *_ in columns
        if not is_missing(cell) and _stem(cell) not in stems
    ]
    spaced = any(" " in cell for cell in seconds)
    return any(worded) and (spaced or look_like_members(later))


def _stem(cell: str) -> str:
    return re.sub(r"\d+", "0", cell)[:4]


def _is_gmt(rows: list[list[str]]) -> bool:
    described = (row for row in rows if len(row) > 1)
    return all(is_missing(r[1]) or r[1].startswith("http") or r[1] == r[0] for r in described)


def _has_serial_descriptions(rows: list[list[str]]) -> bool:
    """Return whether the second column has IDs like hsa04110, unlike any member."""
    second, third = ({re.sub(r"\d+", "", r[j]) for r in rows[:200] if len(r) > j} for j in (1, 2))
    return len(second) == 1 and any(second) and not second & third


def _has_lists(rows: list[list[str]]) -> bool:
    return any(re.search("[;,]", row[-1]) for row in rows)


def _set_column(rows: list[list[str]]) -> int:
    """Return which of two columns names the sets: the one less like proteins, or that repeats."""
    columns = [list(dict.fromkeys(row[j] for row in rows))[:2000] for j in (0, 1)]
    first, second = (
        sum(is_gene(cell.split(",")[0]) for cell in column) / len(column) for column in columns
    )
    if first != second:
        return int(first > second)
    if len(columns[0]) == len(columns[1]) == len(rows) > 2 and not _has_lists(rows):
        raise InputError(_UNCLEAR)  # or every set would have one member
    return int(len(columns[1]) < len(columns[0]))
