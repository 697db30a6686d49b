"""Name the clusters whose members are kin: the sites of one protein, or one family of genes."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np
from scipy.special import bdtrc

from bngc_dash.gene_sets import naming_words
from bngc_dash.gene_sets.catalog import Catalog
from bngc_dash.gene_sets.identifiers import without_site
from bngc_dash.gene_sets.identity import Identities
from bngc_dash.gene_sets.naming import FEWEST_HITS
from bngc_dash.support.sequences import shared_start

ONE_PROTEIN, ONE_FAMILY = 0.6, 0.5  # shares of a cluster
_BY_CHANCE = 1e-7
_LONGEST_WORDS = 30  # letters
# Symbols that start so are only numbered alike, or are of a class too wide to be a family.
_NO_FAMILY = frozenset({"ATP", "CCDC", "FAM", "KIAA", "LOC", "RNF", "SLC", "TMEM", "WDR", "ZNF"})


class Kinship(NamedTuple):
    """A kinship is the name that related members give their cluster, with the reason for it."""

    name: str
    reason: str


def of_one_protein(catalog: Catalog, labels: np.ndarray, count: int) -> dict[int, Kinship]:
    """Name those of clusters 1 to `count` that are mostly the sites or forms of one protein."""
    identities, found = catalog.identities, {}
    for cluster, members, size in dominant(catalog.gene_units, labels, count, ONE_PROTEIN):
        names = [identities.proteins[i] for i in members]
        gene = (identities.genes[members[0]] or [without_site(names[0])])[0]
        kind = "sites" if all(without_site(name) != name for name in names) else "forms"
        found[cluster] = Kinship(*naming_words.one_protein(gene, kind, len(members), size))
    return found


def of_one_family(catalog: Catalog, labels: np.ndarray, count: int) -> dict[int, Kinship]:
    """Name those of clusters 1 to `count` in which half the members have symbols of one stem."""
    found, stems, genes = {}, catalog.families, catalog.identities.genes
    for cluster, members, size in dominant(stems, labels, count, ONE_FAMILY):
        symbols = {symbol for i in members for symbol in genes[i][:1]}
        chance = bdtrc(len(symbols) - 1, size, np.mean(stems == stems[members[0]]))
        if (stem := _family_stem(symbols)) and chance < _BY_CHANCE:
            found[cluster] = Kinship(*naming_words.one_family(stem, len(members), size))
    return found


def family_name(identities: Identities, proteins: list[int]) -> str:
    """Name these proteins' family by the first words of their descriptions, or by their symbols."""
    stem = _family_stem({symbol for i in proteins for symbol in identities.genes[i][:1]})
    words = shared_start([f"{identities.descriptions[i]} " for i in proteins]).rpartition(" ")[0]
    return stem and naming_words.family(words if 0 < len(words) <= _LONGEST_WORDS else stem)


def _family_stem(symbols: Collection[str]) -> str:
    """Return what a family's symbols start with, such as TRAPPC, or "" if they are no family."""
    stem = shared_start(symbols)
    cut = any(symbol[len(stem) :][:1].isdigit() for symbol in symbols)  # as TRAPPC1 of TRAPPC10
    stem = stem.rstrip("-0123456789" if cut else "-")
    is_family = len(stem) >= 3 and stem[:2].isalpha() and stem.upper() not in _NO_FAMILY
    return stem if is_family and len(symbols) >= FEWEST_HITS else ""


def dominant(
    kinds: np.ndarray, labels: np.ndarray, count: int, share: float
) -> Iterator[tuple[int, list[int], int]]:
    """Yield each cluster in which the proteins of one kind make up this share or more.

    Each comes as its number, its members of that kind, and its size.
    """
    pairs, times = np.unique(labels * np.int64(len(kinds)) + kinds, return_counts=True)
    clusters, kind = np.divmod(pairs, len(kinds))
    sizes = np.bincount(labels)[clusters]
    enough = (
        (times >= np.maximum(share * sizes, FEWEST_HITS)) & (clusters >= 1) & (clusters <= count)
    )
    for k in np.flatnonzero(enough):
        members = np.flatnonzero((labels == clusters[k]) & (kinds == kind[k]))
        yield int(clusters[k]), members.tolist(), int(sizes[k])
