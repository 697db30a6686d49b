"""Find which measured proteins belong to each of the 12 pathways, or to a user's sets."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from bngc_dash.gene_sets.evidence import human_orthologues, weigh
from bngc_dash.gene_sets.identifiers import are_entrez_ids, clues_in, without_site
from bngc_dash.gene_sets.identity import Identities
from bngc_dash.gene_sets.model_genes import model_genes_of
from bngc_dash.reference.genes import gene_table
from bngc_dash.reference.names import (
    HOMONYMS,
    antibody_key,
    genes_of,
    is_antibody,
    is_antibody_panel,
    site_of,
)
from bngc_dash.reference.organisms import HUMAN
from bngc_dash.support.locations import DATA


@dataclass(frozen=True)
class SetMatch:
    """A set's match says which of its members were measured, and which were not."""

    name: str
    members: tuple[int, ...]  # indices into the proteins
    listed: int  # how many names the set lists
    missing: tuple[str, ...]  # listed but not measured


def match_pathways(identities: Identities) -> list[SetMatch]:
    """Match the 12 built-in pathways: by antibody on an antibody panel, otherwise by gene."""
    index = _Index(identities)
    level, find = ("antibodies", index.antibody) if index.is_panel else ("genes", index.gene)
    return [_match(name, lists[level], find) for name, lists in _pathways().items()]


def match_gene_sets(sets: Mapping[str, Sequence[str]], identities: Identities) -> list[SetMatch]:
    """Match a user's sets. A gene symbol takes in every antibody against that gene's product."""
    index = _Index(identities)
    names = {name for members in sets.values() for name in members}
    by_gene, entrez = lists_genes(sets), are_entrez_ids(names, identities.table)

    def find(name: str) -> list[int]:
        if name.upper() in HOMONYMS:
            if by_gene:
                return index.gene(name)
            if index.is_panel:
                return index.antibody(name)
        elif found := index.gene(name) + index.named(name):
            return found
        if index.is_panel and (found := index.antibody(name)):
            return found
        if is_antibody(name):
            return [] if index.is_panel else [i for g in genes_of(name) for i in index.gene(g)]
        return [] if site_of(name) else index.identified(name, entrez)

    found = {name: find(name) for name in names}
    return [_match(name, members, found.__getitem__) for name, members in sets.items()]


def lists_genes(sets: Mapping[str, Sequence[str]]) -> bool:
    """Say whether the sets list whole genes, rather than single antibodies or sites."""
    names = {name for members in sets.values() for name in members}
    sites = sum(bool(site_of(name)) for name in names)
    return not is_antibody_panel(names) and sites <= 0.2 * len(names)


def gene_units(identities: Identities) -> np.ndarray:
    """Number the proteins, so that those with the same leading gene share a number."""
    leading = [_symbols(identities, i)[0] for i in range(len(identities.proteins))]
    return np.unique(leading, return_inverse=True)[1]


def owners(genes: Sequence[Sequence], units: np.ndarray) -> dict:
    """Map each gene to the proteins that stand for it. They share a unit, so it counts once.

    A protein group stands for its later genes only where no other protein has them first.
    """
    unit_of = {own[0]: unit for own, unit in zip(genes, units.tolist(), strict=True) if own}
    found = defaultdict(list)
    for i, (own, unit) in enumerate(zip(genes, units.tolist(), strict=True)):
        for gene in own:
            if unit_of.setdefault(gene, unit) == unit:
                found[gene].append(i)
    return dict(found)


def _symbols(identities: Identities, i: int) -> list[str]:
    """List a protein's symbols in capitals: the approved ones first, then the file's own."""
    name, written = identities.proteins[i], identities.written[i]
    if identities.is_foreign[i]:  # so that it is not taken for its namesake in the main organism
        return [f"{(*identities.genes[i], name)[0]} of {identities.assigned[i].organism.name}"]
    approved = [identities.table.symbols[row] for row in identities.rows[i]]
    own = (*identities.genes[i], *written) if identities.organism != HUMAN else written
    own = own if approved or identities.genes[i] else genes_of(name)
    keys = map(str.upper, (*approved, *own))
    return list(dict.fromkeys(keys)) or [without_site(name).upper()]


class _Index:
    """An index finds the measured proteins by each thing that a set might call them."""

    def __init__(self, identities: Identities) -> None:
        proteins = identities.proteins
        self.is_panel = is_antibody_panel(proteins)
        self._organism, self._table = identities.organism, identities.table
        symbols = [_symbols(identities, i) for i in range(len(proteins))]
        self._by_gene: dict[str, list[int]] = owners(symbols, gene_units(identities))
        self._by_key: dict[str, list[int]] = defaultdict(list)
        self._by_site: dict[tuple[str, str], list[int]] = defaultdict(list)
        for i, protein in enumerate(proteins):
            # A set that lists TF means transferrin, whatever an assay is called.
            misleads = identities.grounds[i].overruled or identities.is_foreign[i]
            if not (misleads and protein.upper() in self._table.by_symbol):
                self._by_key[antibody_key(protein)].append(i)
            for gene in symbols[i] if self.is_panel and not is_antibody(protein) else ():
                self._by_site[gene, site_of(protein)].append(i)

    def gene(self, symbol: str) -> list[int]:
        return self._by_gene.get(symbol.strip().upper(), [])

    def named(self, name: str) -> list[int]:
        return self._by_key.get(antibody_key(name), [])

    def identified(self, name: str, entrez: bool) -> list[int]:
        """Find the proteins by a former symbol, an alias, an accession or a gene's ID."""
        organism, clues, symbols = self._organism, clues_in(name, entrez=entrez), []
        if organism != HUMAN:
            found, _ = model_genes_of(organism, name, (name, *clues.symbols), entrez)
            symbols = [gene_table(organism).symbols[row] for row in found.genes]
        if organism == HUMAN:
            symbols += [self._table.symbols[row] for row in weigh(clues).genes]
        elif organism.uses_orthologues:
            rows = clues.identified or human_orthologues(clues.symbols)
            symbols += [self._table.symbols[row] for row in rows]
        return next(filter(None, map(self.gene, symbols)), [])

    def antibody(self, name: str) -> list[int]:
        """Find an antibody by any spelling, or by gene and site: ERBB2_pY1248 is HER2_pY1248."""
        found = self.named(name)
        if found or "cleaved" in name.lower():
            return found
        site = site_of(name)
        return [i for gene in genes_of(name) for i in self._by_site.get((gene, site), [])]


def _match(name: str, listed: Iterable[str], find: Callable[[str], list[int]]) -> SetMatch:
    distinct = {entry.upper(): entry for entry in listed}.values()
    members: set[int] = set()
    missing = []
    for entry in distinct:
        if found := find(entry):
            members.update(found)
        else:
            missing.append(entry)
    return SetMatch(name, tuple(sorted(members)), len(distinct), tuple(missing))


@cache
def _pathways() -> dict[str, dict[str, list[str]]]:
    return json.loads((DATA / "pathways.json").read_text(encoding="utf-8"))["pathways"]
