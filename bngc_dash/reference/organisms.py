"""Declare the built-in organisms. `--help` reads this, so their data are loaded elsewhere.

Another organism takes a declaration here, and its files from data/rebuild_organisms.py.
"""

import re
from dataclasses import dataclass, replace
from typing import Any

from bngc_dash.reference.credits import (
    ALLIANCE,
    ENSEMBL,
    GENE_LIBRARIES,
    HGNC,
    LIBRARIES,
    NCBI_GENE,
    TAIR,
    UNIPROT,
    Credit,
)

_GO = ("go-cc", "go-bp")
_GO_AND_COMPLEXES = ("complexportal", *_GO)


@dataclass(frozen=True, eq=False)
class Organism:
    """An organism has a table of genes, and libraries of gene sets: its own, or else human's."""

    key: str  # of its folder, and the value of `--organism`
    name: str  # as a sentence has it
    latin: str = ""
    codes: tuple[str, ...] = ()  # that end UniProt's entry names
    locus: str = ""  # a pattern for the IDs that only its genes, transcripts and proteins have
    credits: tuple[Credit, ...] = ()  # for its genes
    libraries: tuple[str, ...] = GENE_LIBRARIES
    go_release: str = ""  # of its own GO sets; with none, it uses the human libraries

    @property
    def uses_human_sets(self) -> bool:
        return not self.go_release

    @property
    def uses_orthologues(self) -> bool:
        return self.uses_human_sets and self not in (HUMAN, OTHER)

    def __reduce__(self) -> tuple[Any, ...]:
        return _declared, (self.key,)  # a worker's copy is the same object

    def library_credit(self, key: str) -> Credit:
        """Return the credit of one of the libraries, with the release that this organism has."""
        credit = LIBRARIES[key]
        if self.uses_human_sets or key not in _GO:
            return credit
        undated = credit.more_citations[:1]
        return replace(credit, release=self.go_release, more_citations=undated)


def _from(database: str, release: str, *others: Credit) -> tuple[Credit, ...]:
    return replace(ALLIANCE, title=database, release=release), UNIPROT, *others


_REVIEWED = "Swiss-Prot's annotation of November 2024"
_OLDER = replace(ENSEMBL, release="2021 to 2023")

HUMAN = Organism("human", "human", "Homo sapiens", ("HUMAN",), credits=(HGNC,))
# Any that is not built in. It has no genes, and so nothing in the human libraries.
OTHER = Organism("other", "another organism")
MODEL_ORGANISMS = (
    Organism(
        "mouse", "mouse", "Mus musculus", ("MOUSE",), r"ENSMUS[GTP]\d{11}|MGI:\d+",
        _from("MGI", "2024", _OLDER, NCBI_GENE),
    ),
    Organism(
        "rat", "rat", "Rattus norvegicus", ("RAT",), r"ENSRNO[GTP]\d{11}|RGD:\d+",
        _from("RGD", "February 2023", _OLDER),
    ),
    Organism(
        "yeast", "yeast", "Saccharomyces cerevisiae", ("YEAST",),
        r"Y[A-P][LR]\d{3}[WC](?:[-.][A-Z](?![A-Z\d]))?|Q0\d{3}",
        _from("SGD", "R64-5-1", _OLDER, NCBI_GENE), _GO_AND_COMPLEXES, _REVIEWED,
    ),
    Organism(
        "ecoli", "E. coli", "Escherichia coli", ("ECOLI",), r"(?-i:b)\d{4}",
        (UNIPROT,), _GO_AND_COMPLEXES, _REVIEWED,
    ),
    Organism(
        "fly", "fly", "Drosophila melanogaster", ("DROME",), r"FB(?:gn|tr|pp)\d{7}",
        _from("FlyBase", "2025_04", _OLDER), _GO_AND_COMPLEXES,
        f"{_REVIEWED}, and NCBI's of 2021",
    ),
    Organism(
        "worm", "worm", "Caenorhabditis elegans", ("CAEEL",), r"WBGene\d{8}",
        _from("WormBase", "2023", _OLDER), _GO_AND_COMPLEXES,
        f"{_REVIEWED}, and WormBase's of February 2021",
    ),
    Organism(
        "zebrafish", "zebrafish", "Danio rerio", ("DANRE",),
        r"ENSDAR[GTP]\d{11}|ZDB-GENE-\d+-\d+",
        _from("ZFIN", "October 2025"), _GO, f"{_REVIEWED}, and ZFIN's of 2024",
    ),
    Organism(
        "arabidopsis", "Arabidopsis", "Arabidopsis thaliana", ("ARATH",), r"AT[1-5CM]G\d{5}",
        (TAIR,), _GO, f"{_REVIEWED}, and NCBI's of 2021",
    ),
)  # fmt: skip
ORGANISMS = {organism.key: organism for organism in (HUMAN, *MODEL_ORGANISMS, OTHER)}


def _declared(key: str) -> Organism:
    return ORGANISMS[key]


def _squashed(text: str) -> str:
    return re.sub(r"[\W_]", "", text).lower()


_SPELLINGS = {
    _squashed(text): organism
    for organism in (HUMAN, *MODEL_ORGANISMS)
    for genus, species in [organism.latin.split()]
    for text in (organism.key, organism.latin, genus, genus[0] + species, *organism.codes)
}


def organism_called(text: str) -> Organism | None:
    """Return the built-in organism of a common name, a Latin one or UniProt's code."""
    return _SPELLINGS.get(_squashed(text))
