"""Read gene sets from a long table, which has a row for each set and member."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from bngc_dash.containers.cells import is_missing
from bngc_dash.gene_sets.identifiers import are_entrez_ids
from bngc_dash.reading.vocabulary import heading, is_protein_name
from bngc_dash.reference.accessions import ACCESSION, ENSEMBL
from bngc_dash.reference.genes import gene_table

_SET_HEADING = re.compile(
    r"(?:(?:gene|protein|go|goslim goa|kegg|reactome) ?)?"
    r"(?:sets?|pathways?|terms?|groups?|category|signature|module|complex|gs)"
    r"(?: (?:name|id|accession))?|(?:go|kegg|reactome)(?: (?:id|name))?|source|name(?: 1006)?"
)
_MEMBER_HEADING = re.compile(
    r"(?:(?:hgnc|hugo|human|mgi|external|ensembl|entrez|ncbi|uniprot) ?)?"
    r"(?:genes?|proteins?|antibody|antibodies|symbols?|members?|target)"
    r"(?: (?:names?|symbols?|(?:stable )?ids?))?"
)
_ID_HEADING = re.compile(r"(?:.* )?(?:ids?|accession)")
_VAGUE_HEADINGS = ("source", "category", "group", "groups")
_SET_ID = re.compile(r"[A-Za-z-]{1,8}[:_]?\d{3,}")


class Columns(NamedTuple):
    """A long table has a column of set names, one of members, and perhaps one of set IDs."""

    name: int
    member: int
    id: int | None = None


def headed_columns(header: Sequence[str]) -> tuple[list[int], list[int]]:
    """Return the columns headed like "set", and those headed like "gene". Names come before IDs."""
    headings = [heading(cell) for cell in header]
    order = sorted(
        range(len(header)),
        key=lambda j: (headings[j] in _VAGUE_HEADINGS, bool(_ID_HEADING.fullmatch(headings[j]))),
    )
    return (
        [j for j in order if _SET_HEADING.fullmatch(headings[j])],
        [j for j in order if _MEMBER_HEADING.fullmatch(headings[j])],
    )


def gene_share(cells: Sequence[str]) -> float:
    """Return the share of the cells that are known to name a gene or a protein."""
    filled = [cell for cell in cells[:400] if not is_missing(cell)]
    if sum(map(str.isdigit, filled)) > len(filled) / 2:
        return float(are_entrez_ids(filled))
    return sum(map(is_gene, filled)) / max(len(filled), 1)


def is_gene(cell: str) -> bool:
    """Return whether a cell is a gene's symbol or ID, or a protein's name or accession."""
    by_form = ENSEMBL.match(cell) or ACCESSION.fullmatch(cell)
    return bool(by_form or is_protein_name(cell) or gene_table().is_symbol(cell))


def long_table(rows: list[list[str]]) -> list[tuple[str, list[str]]]:
    """Return the sets of a table of three or more columns, or nothing if it is not such a table."""
    rows = [row for row in rows if len(row) > 1]
    width = max(map(len, rows), default=0)
    if width < 3 or len(rows) < 2:
        return []
    names, members = headed_columns(rows[0])
    numbered = all(row[0].isdigit() for row in rows[1:])
    shift = width - len(rows[0])  # R's row numbers have no heading
    if names and members and (not shift or (shift == 1 and numbered)):
        body = [row[shift:] for row in rows[1:]]
        return paired(body, Columns(names[0], members[0], _id_column(rows[0], body, names)))
    return _without_known_headings(rows, width, partly_headed=bool(names or members))


def _id_column(header: list[str], body: list[list[str]], names: list[int]) -> int | None:
    """Return the column of the sets' IDs, if any. `names` are those headed like a set's name."""
    ids = [j for j in names[1:] if _ID_HEADING.fullmatch(heading(header[j]))]
    ids += [j for j, cell in enumerate(header) if heading(cell) == "id"]
    # An ID that has several names is a row's or a gene's, and not a set's.
    return next((j for j in ids if _is_id_of(body, j, names[0])), None)


def _without_known_headings(
    rows: list[list[str]], width: int, partly_headed: bool
) -> list[tuple[str, list[str]]]:
    """Return the sets of a long table whose columns must be told by what they hold."""
    if width > 6 or sum(len(row) == width for row in rows) < 0.8 * len(rows):
        return []
    if all(is_missing(row[1]) for row in rows) or not (columns := _by_content(rows, width)):
        return []
    first, *others = (_cell(row, columns.name) for row in rows[:50])
    like_heading = partly_headed or not is_gene(_cell(rows[0], columns.member))
    is_headed = like_heading and first not in others
    return paired(rows[1:] if is_headed else rows, columns)


def paired(rows: list[list[str]], columns: Columns) -> list[tuple[str, list[str]]]:
    """Gather the rows into sets. Names that differ only in case are one set, unless IDs differ."""
    name, member = columns.name, columns.member
    rows = [row for row in rows if len(row) > max(name, member)]
    written = [row[name] for row in rows if row[name]]
    # Merged cells leave blanks under a name. Elsewhere a blank is a gene that is in no set.
    merged = len(set(written)) == len(written) or (columns.id is None and name < member)
    sets: dict[tuple[str, str], tuple[str, list[str]]] = {}
    current: list[str] = []
    for row in rows:
        if row[name] and row[name] != "NA":
            key = row[name].casefold(), _cell(row, columns.id)
            current = sets.setdefault(key, (row[name], []))[1]
        elif row[name] or not merged:
            continue
        current += re.split(r"\s*[;,]\s*", row[member])
    return list(sets.values())


def _by_content(rows: list[list[str]], width: int) -> Columns | None:
    """Find the column of genes and that of the sets by what they hold, or return None."""
    columns = [[_cell(row, j) for row in rows[:400]] for j in range(width)]
    shares = [gene_share(column) for column in columns]
    labels = [j for j in range(width) if shares[j] < 0.3]
    if max(shares) < 0.5 or not labels:
        return None
    if shares[-1] >= 0.3:  # as in a GMT file, whose first column does not repeat
        if len(labels) != width - 1 or len(set(columns[0])) > 0.7 * len(columns[0]):
            return None
    elif not all(_are_labels(columns[j]) for j in labels):
        return None
    name, ids = _name_and_ids(columns, labels)
    found = next((j for j in ids if j != name and _is_id_of(rows, j, name)), None)
    return Columns(name, shares.index(max(shares)), found)


def _name_and_ids(columns: list[list[str]], labels: list[int]) -> tuple[int, list[int]]:
    """Return which of the `labels` columns names the sets, and which look like their IDs."""
    distinct, most = {j: len(set(columns[j])) for j in labels}, len(columns[0]) / 2
    ids = [j for j in labels if sum(map(bool, map(_SET_ID.fullmatch, columns[j]))) > most]
    words = [j for j in labels if j not in ids and distinct[j] >= max(distinct.values()) / 2]
    return (words or ids or labels)[0], ids


def _are_labels(cells: list[str]) -> bool:
    worded = sum(" " in cell or ":" in cell for cell in cells)
    return len(set(cells)) < len(cells) or worded > len(cells) / 2


def _is_id_of(rows: list[list[str]], id_column: int, name: int) -> bool:
    pairs = {(_cell(row, id_column), _cell(row, name)) for row in rows}
    ids = {key for key, _ in pairs}
    return len(ids) == len(pairs) and len(ids) <= 2 * len({name for _, name in pairs})


def _cell(row: list[str], column: int | None) -> str:
    return row[column] if column is not None and column < len(row) else ""
