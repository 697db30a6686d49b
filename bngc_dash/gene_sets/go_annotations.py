"""Read gene sets from a GO annotation file (GAF 2), which has a line for each gene and term."""

import re
from collections import defaultdict
from collections.abc import Iterable

from bngc_dash.reference.libraries import go_term_names

_SYMBOL, _QUALIFIER, _TERM, _EVIDENCE = 2, 3, 4, 6
_GO_ID = re.compile(r"GO:\d{7}")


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
    for line in lines:
        cells = [cell.strip('" ') for cell in line.split("\t", _EVIDENCE + 2)]
        if line.startswith("!") or not _is_annotation(cells):
            continue
        # ND is the evidence code for a gene of which nothing is known.
        if "NOT" not in cells[_QUALIFIER].upper().split("|") and cells[_EVIDENCE] != "ND":
            genes[cells[_TERM]][cells[_SYMBOL]] = None
    names = go_term_names()
    return [
        (f"{names[term]} ({term})" if term in names else term, list(members))
        for term, members in genes.items()
    ]


def _is_annotation(cells: list[str]) -> bool:
    return len(cells) > _EVIDENCE + 1 and bool(_GO_ID.fullmatch(cells[_TERM]))
