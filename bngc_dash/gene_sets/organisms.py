"""Work out which organism each of a file's proteins is from, and which is the main one."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from bngc_dash.gene_sets.evidence import Evidence
from bngc_dash.reference.accessions import ACCESSION, ENSEMBL, ENTRY_NAME
from bngc_dash.reference.genes import gene_table, orthologues
from bngc_dash.reference.organism_index import known_to
from bngc_dash.reference.organisms import (
    HUMAN,
    MODEL_ORGANISMS,
    OTHER,
    Organism,
    organism_called,
)

SYMBOL = re.compile(r"[A-Za-z][\w.()-]{1,14}")

# Of a human, mouse or rat study's symbols about nine in ten or more are human symbols. Of yeast's
# a quarter are, many by chance.
_HUMAN_SHARE, _PLAINLY_HUMAN = 0.6, 0.9
_MODEL_SHARE = 0.6  # of the symbols, for a model organism to be taken on them alone
_IDENTIFIED_SHARE = 1 / 3  # of the rows, for accessions and loci to settle the matter
_TAG = re.compile(r"\bOS=([A-Z][a-z]+ [a-z]+)")
_RODENT_CASE = re.compile(r"(?:[A-Z][\d-]*[a-z]|mt-[A-Z])[a-z\d-]*")
_OF_RATS = re.compile(r"RGD\d{4,}|RT1-\w+", re.I)


def _locus_pattern(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![A-Z\d])(?:{pattern})(?![A-Z\d])", re.IGNORECASE)


_LOCUS = {organism: _locus_pattern(organism.locus) for organism in MODEL_ORGANISMS}
_ANY_LOCUS = _locus_pattern("|".join(f"({organism.locus})" for organism in MODEL_ORGANISMS))


def loci_in(text: str, organism: Organism) -> list[str]:
    """List the organism's loci in a text, in capitals and without the number of a gene model."""
    found = _LOCUS[organism].findall(text) if organism in _LOCUS else []
    return [locus.upper().replace(".", "-") for locus in found]


def stated_organism(text: str) -> Organism | None:
    """Return the organism that a name states, as ACT_YEAST, OS=Mus musculus and YAL001C do."""
    if tag := _TAG.search(text):
        return organism_called(tag[1]) or OTHER
    if "_" in text and (entry := ENTRY_NAME.search(text.partition(";")[0])):
        return organism_called(entry[1] or entry[2]) or OTHER
    if (locus := _ANY_LOCUS.match(text)) and locus.lastindex:
        return MODEL_ORGANISMS[locus.lastindex - 1]
    return OTHER if (gene_id := ENSEMBL.match(text)) and gene_id[1] else None


def organisms_of_accessions(texts: Sequence[str]) -> list[Organism | None]:
    """Return for each text the model organism of the first of its accessions that one has."""
    listed = [
        (i, accession)
        for i, text in enumerate(texts)
        for accession in ACCESSION.findall(text)
        if accession not in gene_table().by_symbol  # B3GAT1 has an accession's form
    ]
    found: list[Organism | None] = [None] * len(texts)
    if listed:
        known = known_to([accession for _, accession in listed], "accessions")
        table = np.array([known[organism] for organism in MODEL_ORGANISMS])
        for k in np.flatnonzero(table.any(axis=0))[::-1]:
            found[listed[k][0]] = MODEL_ORGANISMS[table[:, k].argmax()]
    return found


def identified_organism(of_rows: Sequence[Organism | None]) -> Organism | None:
    """Return the commonest of the rows' organisms, if enough rows tell theirs."""
    times = Counter(filter(None, of_rows)).most_common(1)
    return times[0][0] if times and times[0][1] > _IDENTIFIED_SHARE * len(of_rows) else None


def organism_of_symbols(
    symbols: Sequence[str], whole: Sequence[str], as_human: Sequence[Evidence]
) -> Organism:
    """Choose the organism that has most of these symbols. Letter case tells rodent from human.

    `whole` has each name before it was cut down to what a human symbol would be.
    """
    pairs = list(zip(symbols, as_human, strict=True))
    plain = sum(found.kind.endswith("symbol") and s[:2].isupper() for s, found in pairs)
    unknown = [symbol for symbol, found in pairs if not found.kind.endswith("symbol")]
    known = [symbol for symbol, found in pairs if found.genes]
    cased = sum(bool(_RODENT_CASE.fullmatch(symbol)) for symbol in known)
    is_rodent = cased > len(known) / 2 or _has_rodent_genes(unknown, len(known))
    if plain >= _PLAINLY_HUMAN * len(pairs) and not is_rodent:
        return HUMAN
    has = known_to([*symbols, *whole], "symbols")
    held = {organism: found.reshape(2, -1).any(axis=0).sum() for organism, found in has.items()}
    rodent = max((o for o in held if o.uses_orthologues), key=held.__getitem__)
    best = max(held, key=held.__getitem__)
    human = sum(bool(found.kind) for found in as_human)
    if not best.uses_orthologues and held[best] > max(human, _MODEL_SHARE * len(pairs)):
        return best
    if _human_share(symbols, as_human) < _HUMAN_SHARE:
        return OTHER
    return rodent if is_rodent else HUMAN


def _human_share(symbols: Sequence[str], as_human: Sequence[Evidence]) -> float:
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


def _has_rodent_genes(unknown: Sequence[str], known: int) -> bool:
    own = [
        symbol
        for symbol in unknown
        if symbol.upper() in orthologues().by_symbol or _OF_RATS.fullmatch(symbol)
    ]
    return len(own) > 2 + known / 100 and len(own) > len(unknown) / 5
