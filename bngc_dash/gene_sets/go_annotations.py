"""Read gene sets from a GO annotation file (GAF 2), which has a line for each gene and term."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from bngc_dash.reference.libraries import go_terms

_TERM, _EVIDENCE = 4, 6
GO_ID = re.compile(r"GO:\d{7}")


class Line(NamedTuple):
    """A line of a GAF file starts with these columns, in this order."""

    database: str
    id: str
    symbol: str
    qualifier: str
    term: str
    reference: str
    evidence: str
    with_from: str
    aspect: str = ""
    name: str = ""
    synonyms: str = ""


def is_gaf(lines: Iterable[str]) -> bool:
    """Return whether the first lines of a file are GO annotations, with or without the header."""
    lines = list(lines)
    declared = any(line.lower().startswith("!gaf-version") for line in lines)
    body = [line.split("\t") for line in lines if not line.startswith("!")]
    body = body[1:] or body  # the first line may name the columns
    return declared or (bool(body) and all(map(_is_annotation, body)))


def read_gaf(lines: Iterable[str]) -> list[tuple[str, list[str]]]:
    """Return each term with the symbols annotated to it. They are not passed up to its parents."""
    genes: dict[str, dict[str, None]] = defaultdict(dict)
    for line in annotations_in(lines):
        genes[line.term][line.symbol] = None
    known = go_terms()
    return [
        (f"{known[term].name} ({term})" if term in known else term, list(members))
        for term, members in genes.items()
    ]


def annotations_in(lines: Iterable[str]) -> Iterator[Line]:
    """Yield the lines that say what a gene does, and none that deny it or know nothing (ND)."""
    for text in lines:
        cells = [cell.strip('" \r\n') for cell in text.split("\t")[: len(Line._fields)]]
        if not text.startswith("!") and _is_annotation(cells):
            line = Line(*cells)
            if "NOT" not in line.qualifier.upper().split("|") and line.evidence != "ND":
                yield line


def _is_annotation(cells: list[str]) -> bool:
    return len(cells) > _EVIDENCE + 1 and bool(GO_ID.fullmatch(cells[_TERM]))
