"""Load an organism's table of genes, and the mouse's orthologues. A gene is its row number."""

import lzma
import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from propcache.api import cached_property

from bngc_dash.reference.organisms import HUMAN, OTHER, Organism
from bngc_dash.support.locations import DATA

ANNOTATION = DATA / "annotation"
ORTHOLOGUE_FILE = ANNOTATION / "orthologues.tsv.xz"
COLUMNS = ("symbol", "name", "prev_symbol", "alias_symbol", "uniprot_ids", "ensembl", "entrez")
_PUNCTUATION = re.compile(r"[^A-Z\d|\n]")


class GeneTable:
    """A gene table lists one organism's genes. Its look-ups take upper-case text."""

    def __init__(self, text: str) -> None:
        cells = text.replace("\n", "\t").split("\t")[len(COLUMNS) : -1]
        columns = (cells[k :: len(COLUMNS)] for k in range(len(COLUMNS)))
        self.symbols, self.names, self._former, self._aliases, *identifiers = columns
        self._uniprot, self._ensembl, self._entrez = identifiers

    @cached_property
    def by_symbol(self) -> dict[str, int]:
        return {symbol.upper(): gene for gene, symbol in enumerate(self.symbols)}

    @cached_property
    def by_former(self) -> dict[str, int]:
        """Map each former symbol to its gene. Of several, one that codes for a protein wins."""
        heirs: dict[str, list[tuple[bool, bool, int]]] = {}
        for gene, cell in enumerate(self._former):
            for name in cell.upper().split("|") if cell else ():
                claim = bool(self._uniprot[gene]), self.symbols[gene].startswith(name), gene
                heirs.setdefault(name, []).append(claim)
        ranked = {name: sorted(set(claims), reverse=True) for name, claims in heirs.items()}
        return {name: c[0][2] for name, c in ranked.items() if len(c) == 1 or c[0][:2] > c[1][:2]}

    @cached_property
    def by_alias(self) -> dict[str, int]:
        """Return the aliases that one gene alone has, and that were never another gene's symbol."""
        former = set("|".join(self._former).upper().split("|"))
        return {name: g for name, g in _unambiguous(self._aliases).items() if name not in former}

    @cached_property
    def by_uniprot(self) -> dict[str, list[int]]:
        """Map each accession to its genes. Several can code for one protein, as for histones."""
        found: dict[str, list[int]] = {}
        for gene, cell in enumerate(self._uniprot):
            for accession in cell.split("|") if cell else ():
                found.setdefault(accession, []).append(gene)
        return found

    @cached_property
    def by_ensembl(self) -> dict[str, int]:
        return _unambiguous(self._ensembl)

    @cached_property
    def by_entrez(self) -> dict[str, int]:
        return _unambiguous(self._entrez)

    @cached_property
    def _by_any_name(self) -> dict[str, set[int]]:
        coding = [gene for gene, cell in enumerate(self._uniprot) if cell]
        lines = "\n".join(f"{self.symbols[g]}|{self._former[g]}|{self._aliases[g]}" for g in coding)
        found: dict[str, set[int]] = {}
        for gene, line in zip(coding, _PUNCTUATION.sub("", lines.upper()).split("\n"), strict=True):
            for name in filter(None, line.split("|")):
                found.setdefault(name, set()).add(gene)
        return found

    def bearers(self, name: str) -> set[int]:
        """Return the protein-coding genes that go or went by a name, whatever its punctuation."""
        return self._by_any_name.get(_PUNCTUATION.sub("", name.upper()), set())

    def current(self, symbol: str) -> int | None:
        """Return the gene whose approved symbol this is, or else was."""
        key = symbol.strip().upper()
        return self.by_symbol[key] if key in self.by_symbol else self.by_former.get(key)

    def is_symbol(self, name: str) -> bool:
        return self.current(name) is not None

    def accession(self, gene: int) -> str:
        return self._uniprot[gene].partition("|")[0]

    def locus(self, gene: int) -> str:
        return self._ensembl[gene].partition("|")[0]

    def other_names(self, gene: int) -> list[str]:
        """List a gene's former symbols, aliases and identifiers."""
        columns = (self._former, self._aliases, self._uniprot, self._ensembl, self._entrez)
        return [name for column in columns for name in column[gene].split("|") if name]


def folder_of(organism: Organism) -> Path:
    return ANNOTATION if organism == HUMAN else ANNOTATION / organism.key


def gene_file(organism: Organism) -> Path:
    return folder_of(organism) / ("hgnc.tsv.xz" if organism == HUMAN else "genes.tsv.xz")


def gene_table(organism: Organism = HUMAN) -> GeneTable:
    """Return an organism's table of genes, which is loaded on first use."""
    return _table(organism)


@cache
def _table(organism: Organism) -> GeneTable:
    if organism == OTHER:
        return GeneTable("")
    return GeneTable(lzma.decompress(gene_file(organism).read_bytes()).decode())


class Orthologues(NamedTuple):
    """Orthologues map mouse genes to human ones. Most rat symbols are the mouse's."""

    by_symbol: dict[str, tuple[int, ...]]  # in upper case
    by_ensembl: dict[str, int]  # only of the genes that have a single one


@cache
def orthologues() -> Orthologues:
    """Load the table of orthologues, once."""
    found = Orthologues({}, {})
    for line in lzma.decompress(ORTHOLOGUE_FILE.read_bytes()).decode().splitlines():
        symbol, gene_id, listed = line.split("\t")
        found.by_symbol[symbol] = genes = tuple(map(int, listed.split()))
        if len(genes) == 1:
            found.by_ensembl[gene_id] = genes[0]
    return found


def _unambiguous(cells: Sequence[str]) -> dict[str, int]:
    found: dict[str, int] = {}
    shared = set()
    for gene, cell in enumerate(cells):
        for name in cell.upper().split("|") if cell else ():
            if found.setdefault(name, gene) != gene:
                shared.add(name)
    return {name: gene for name, gene in found.items() if name not in shared}
