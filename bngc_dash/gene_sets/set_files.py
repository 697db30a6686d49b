"""Read a user's gene sets: a GMT or GAF file, a table of set and member, or a set a column."""

import os
import re
from collections.abc import Iterable, Iterator
from itertools import zip_longest

from bngc_dash.containers import delimited, limits
from bngc_dash.containers.cells import clean, is_missing
from bngc_dash.containers.decoding import find_encoding, read_lines
from bngc_dash.containers.sources import TableSource, open_sources
from bngc_dash.gene_sets.go_annotations import is_gaf, read_gaf
from bngc_dash.gene_sets.identifiers import are_entrez_ids
from bngc_dash.gene_sets.set_layouts import EXPECTED, find_sets, look_like_members
from bngc_dash.gene_sets.set_tables import gene_share, headed_columns
from bngc_dash.reference.gene_dates import undo_date
from bngc_dash.support.errors import InputError
from bngc_dash.support.progress import silent
from bngc_dash.support.wording import number_repeats

MAX_GENE_SET_BYTES = 50_000_000
MAX_GENE_SETS = 50_000
_WESTERN = re.compile("[À-Ü]?[ß-öø-ü]{0,2}|[µ°±×®™–—‘’“”…\xa0]")


def read_gene_sets(path: str | os.PathLike[str]) -> dict[str, list[str]]:
    """Read a file of gene sets as each set's name and its members, in the file's order.

    A second set of the same name gets a number. Raises InputError if the file holds no sets.
    """
    with open_sources(path, MAX_GENE_SET_BYTES, silent) as sources:
        source = next((source for source in sources if not source.hidden), sources[0])
        found = _go_annotations(source) or find_sets(_table(source))
    if len(found) > MAX_GENE_SETS:
        raise InputError(
            f"The file has over {MAX_GENE_SETS:,} gene sets, which is the limit. "
            "Use a smaller collection."
        )
    sets = _named_apart([(name, _members(cells)) for name, cells in found])
    if not sets:
        raise InputError(f"No gene sets were found. {EXPECTED}")
    if _are_measurements([member for members in list(sets.values())[:200] for member in members]):
        raise InputError(f"This file holds measurements, not gene sets. {EXPECTED}")
    return sets


def _go_annotations(source: TableSource) -> list[tuple[str, list[str]]]:
    """Return the sets of a GO annotation file, or nothing if this is another kind of file."""
    if source.text is None:
        return []
    encoding = find_encoding(source.text)[0]
    if not is_gaf(delimited.first_lines(read_lines(source.text, encoding))):
        return []
    if not (found := read_gaf(read_lines(source.text, encoding))):
        raise InputError(
            "This GO annotation file has no annotations in columns separated by tabs. Download "
            "it again, and add it unchanged."
        )
    return found


def _table(source: TableSource) -> list[list[str]]:
    """Return the rows that hold something, without comments or an empty margin."""
    rows = _without_comments([row for row in map(_trim, _rows(source)) if row])
    while rows and not any(row[0] for row in rows):
        rows = [row[1:] for row in rows]
    return rows


def _are_measurements(members: list[str]) -> bool:
    decimals = [m for m in members if re.fullmatch(r"[-−+]?\d*[.,]\d+(?:[eE].*)?", m)]
    are_ids = all(m.endswith(".0") for m in decimals) and are_entrez_ids(decimals)
    return len(decimals) > len(members) / 3 and not are_ids


def _members(cells: Iterable[str]) -> list[str]:
    filled = (cell for cell in cells if not is_missing(cell))
    genes = ((undo_date(c) if c[0].isdigit() or "-" in c else None) or c for c in filled)
    return list(dict.fromkeys(genes))


def _named_apart(found: list[tuple[str, list[str]]]) -> dict[str, list[str]]:
    """Number the sets that share a name, and drop only exact copies."""
    distinct = {(name, frozenset(members)): members for name, members in found if name and members}
    names = number_repeats([name for name, _ in distinct])
    return dict(zip(names, distinct.values(), strict=True))


def _without_comments(rows: list[list[str]]) -> list[list[str]]:
    """Drop the lines that start with #, unless they hold a set or head sets in columns."""
    plain = [row for row in rows if not row[0].startswith("#")]
    if len(plain) == len(rows):
        return rows
    shapes = {_shape(cell) for row in plain[:200] for cell in row[2:] or row[1:]}

    def is_data(row: list[str], below: list[str]) -> bool:
        members = row[2:] or row[1:]
        if row[0].startswith("# ") and len(row) < 3:
            return False
        if gene_share(members) >= 0.5:
            return True
        if any(headed_columns([row[0][1:], *row[1:]])):
            return False
        alike = sum(_shape(cell) in shapes and " " not in cell for cell in members)
        return alike > len(members) / 2 or (len(row) == len(below) and gene_share(below) == 1)

    return [
        row
        for row, below in zip_longest(rows, rows[1:], fillvalue=list[str]())
        if not row[0].startswith("#") or (len(row) > 1 and is_data(row, below))
    ]


def _shape(cell: str) -> str:
    return re.sub(r"[A-Z]+", "A", re.sub(r"[a-z]+", "a", re.sub(r"\d+", "0", cell)))


def _rows(source: TableSource) -> Iterator[list[str]]:
    if source.text is None:
        grid = source.load(silent)
        return map(grid.row, range(grid.height))
    limits.check_bytes(source.text.seek(0, 2), MAX_GENE_SET_BYTES, "The gene-set file")
    encoding, guessed = find_encoding(source.text)
    if guessed:
        _check_guess(read_lines(source.text, encoding), encoding)
    sample = delimited.first_lines(read_lines(source.text, encoding))
    lines = [line for line in sample if not line.startswith(("#", "sep="))] or sample
    shares = {mark: sum(mark in line for line in lines) / max(len(lines), 1) for mark in "\t,;"}
    # Of two marks on every line, the first follows the set's name, and the other lists its members.
    marks = sorted(shares, key=lambda mark: (lines[-1] + mark).index(mark))
    separator = "\t" if shares["\t"] >= 0.5 else max(marks, key=shares.__getitem__)
    # Under the names of sets in columns, most lines may hold just one member.
    headed = not shares[separator] or separator in lines[0]
    listed = headed and look_like_members(lines[1:])
    if shares[separator] < 0.5 and not listed:
        if any(len(line.split()) != 2 for line in lines):  # or prose would pass for gene sets
            raise InputError(f"No gene sets were found. {EXPECTED}")
        separator = delimited.ALIGNED
    records = delimited.read_records(read_lines(source.text, encoding), separator)
    return ([clean(cell) for cell in record.split(delimited.JOINT)] for record in records)


def _check_guess(lines: Iterable[str], encoding: str) -> None:
    """Refuse a doubtful code page, as gene sets have no preview to carry a warning."""
    # A GMT file's descriptions are never shown.
    used = (re.sub(r"\t[^\t]*\t", "\t", line, count=1) for line in lines if not line.isascii())
    text = "".join(line for line in used if not line.startswith("#"))
    runs = set(re.findall(r"[^\x00-\x7f]+", text))
    if encoding in ("cp1252", "mac-roman"):
        sure = all(_WESTERN.fullmatch(run) for run in runs)
    else:  # telling the others apart takes a few words
        sure = all(re.fullmatch("[α-ω]", run) for run in runs) or sum(map(len, runs)) >= 20
    if not sure or "\ufffd" in text:
        raise InputError(
            "The file is not valid Unicode, and it is unclear which letters its names hold. "
            "Save it as “CSV UTF-8”, or as an Excel workbook (.xlsx)."
        )


def _trim(row: list[str]) -> list[str]:
    while row and not row[-1]:
        row.pop()
    return row
