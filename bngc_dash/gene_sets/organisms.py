"""Work out which organism a file's proteins are from."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Literal

from bngc_dash.gene_sets.evidence import Evidence
from bngc_dash.reference.accessions import ENSEMBL, ENTRY_NAME
from bngc_dash.reference.genes import orthologues

Organism = Literal["human", "mouse", "rat", "mouse or rat", "other"]
RODENTS = ("mouse", "rat", "mouse or rat")
SYMBOL = re.compile(r"[A-Za-z][\w.()-]{1,14}")

# Of a human, mouse or rat study's symbols about nine in ten or more are human symbols. Of yeast's
# a quarter are, many by chance.
_HUMAN_SHARE = 0.6
_TAG = re.compile(r"\bOS=([A-Z][a-z]+ [a-z]+)")
_CALLED: dict[str, Organism] = {
    "Homo sapiens": "human", "HUMAN": "human",
    "Mus musculus": "mouse", "MOUSE": "mouse", "MUS": "mouse",
    "Rattus norvegicus": "rat", "RAT": "rat", "RNO": "rat",
}  # fmt: skip
_RODENT_CASE = re.compile(r"(?:[A-Z][\d-]*[a-z]|mt-[A-Z])[a-z\d-]*")
# Families that only one of the two has, which also show when every symbol is in capitals.
_OF_MICE = re.compile(r"\w+RIK|GM\d{4,}|H2-\w+|TRP53\w*", re.I)
_OF_RATS = re.compile(r"RGD\d{4,}|RT1-\w+", re.I)


def stated_organism(text: str) -> Organism | None:
    """Return the organism that a name states, as sp|P60010|ACT_YEAST and OS=Mus musculus do."""
    if tag := _TAG.search(text):
        code = tag[1]
    elif "_" in text and (entry := ENTRY_NAME.search(text.partition(";")[0])):
        code = entry[1] or entry[2]
    elif (gene_id := ENSEMBL.match(text)) and gene_id[1]:
        code = gene_id[1]
    else:
        return None
    return _CALLED.get(code, "other")


def human_share(symbols: Sequence[str], as_human: Sequence[Evidence]) -> float:
    """Return the share of the symbols that some human gene or its mouse orthologue bears.

    Serial names, like LOC1234 or Protein_7, say nothing about the organism, and are not counted.
    """
    known = [
        (symbol, bool(found.kind) or symbol.upper() in orthologues().by_symbol)
        for symbol, found in zip(symbols, as_human, strict=True)
        if SYMBOL.fullmatch(symbol)
    ]
    stems = Counter(re.sub(r"\d+", "0", symbol) for symbol, is_known in known if not is_known)
    unknown = sum(times for times in stems.values() if times < max(4, 0.1 * len(known)))
    human = sum(is_known for _, is_known in known)
    return human / (human + unknown) if human + unknown else 1.0


def organism_of_symbols(symbols: Sequence[str], as_human: Sequence[Evidence]) -> Organism:
    """Judge by how many of the symbols are human, by their letter case and by their families."""
    if human_share(symbols, as_human) < _HUMAN_SHARE:
        return "other"
    pairs = list(zip(symbols, as_human, strict=True))
    known = [symbol for symbol, found in pairs if found.genes]
    unknown = [symbol for symbol, found in pairs if not found.kind.endswith("symbol")]
    mouse, rat = (sum(bool(f.fullmatch(s)) for s in unknown) for f in (_OF_MICE, _OF_RATS))
    cased = sum(bool(_RODENT_CASE.fullmatch(symbol)) for symbol in known)
    if cased <= len(known) / 2 and not _has_rodent_genes(unknown, len(known)):
        return "human"
    return "mouse" if mouse > 2 * rat else "rat" if rat > 2 * mouse else "mouse or rat"


def _has_rodent_genes(unknown: Sequence[str], known: int) -> bool:
    own = [
        symbol
        for symbol in unknown
        if symbol.upper() in orthologues().by_symbol or _OF_RATS.fullmatch(symbol)
    ]
    return len(own) > 2 + known / 100 and len(own) > len(unknown) / 5
