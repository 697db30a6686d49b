"""Find which measured proteins are in each of the chosen gene sets. That is the same at any λ."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from propcache.api import cached_property
from scipy import sparse

from bngc_dash.gene_sets import matching
from bngc_dash.gene_sets.identity import Identities, incidence
from bngc_dash.gene_sets.mapping_words import mapping_sentence, mapping_warning, upload_sentence
from bngc_dash.gene_sets.naming import Demands, demands, is_chromosomal, short_name, suitability
from bngc_dash.gene_sets.text_search import SearchKeys, search_keys
from bngc_dash.reference.credits import ENSEMBL, HGNC, LIBRARIES, PATHWAYS, STRING, Credit
from bngc_dash.reference.libraries import load_library, set_title
from bngc_dash.reference.names import is_antibody_panel

# A library's set is tested if it has this many measured genes.
FEWEST_GENES, MOST_GENES = 3, 1000
_HARDLY = 0.05


@dataclass(frozen=True)
class GeneSets:
    """Gene sets are those of one uploaded file, each with its members' names."""

    file_name: str
    sets: dict[str, list[str]]


@dataclass(frozen=True, eq=False)
class SetBlock:
    """A block holds sets that are counted in one kind of unit, against one background.

    A unit is a gene, however many proteins stand for it; or a protein, for sets of antibodies.
    """

    sets: pd.DataFrame  # pathway, library, matched, listed, built_in, of_disease
    proteins: sparse.csr_array  # proteins × sets
    units: np.ndarray  # of each protein, from 0; -1 for one outside the background

    @cached_property
    def members(self) -> sparse.csr_array:
        """Return which units are in which sets, as units × sets."""
        inside = np.flatnonzero(self.units >= 0)
        shape = self.units.max(initial=-1) + 1, len(self.units)
        of_unit = sparse.csr_array(
            (np.ones(len(inside), bool), (self.units[inside], inside)), shape
        )
        return (of_unit @ self.proteins).astype(np.int32)

    @cached_property
    def sizes(self) -> np.ndarray:
        return np.bincount(self.members.indices, minlength=len(self.sets))

    def only(self, kept: np.ndarray) -> "SetBlock":
        return SetBlock(self.sets[kept], self.proteins[:, kept], self.units)


@dataclass(frozen=True, eq=False)
class Catalog:
    """A catalog holds all the sets to score, which are numbered consecutively across its blocks."""

    identities: Identities
    libraries: tuple[str, ...]
    gene_sets: GeneSets | None
    blocks: tuple[SetBlock, ...]
    unmatched: pd.DataFrame  # the pathways and uploaded sets that have no measured member
    gene_units: np.ndarray  # a number for each protein, which the forms of one gene share

    @cached_property
    def sets(self) -> pd.DataFrame:
        """Return a table with a row for each set, and its number of measured units as `size`."""
        sized = [block.sets.assign(size=block.sizes) for block in self.blocks]
        return pd.concat(sized, ignore_index=True)

    @cached_property
    def sizes(self) -> np.ndarray:
        return self.sets["size"].to_numpy()

    @cached_property
    def sources(self) -> list[str]:
        """Return each set's library, or the name of the user's file."""
        return self.sets["library"].tolist()

    @cached_property
    def titles(self) -> list[str]:
        """Return each set's name as a heading."""
        named = zip(self.sets["pathway"].tolist(), self.sets["built_in"].tolist(), strict=True)
        return [set_title(name) if built_in else name for name, built_in in named]

    @cached_property
    def names(self) -> list[str]:
        """Return what each set would call a cluster."""
        complexes = (self.sets["library"] == LIBRARIES["complexportal"].title).tolist()
        return [short_name(t) if cut else t for t, cut in zip(self.titles, complexes, strict=True)]

    @cached_property
    def search_keys(self) -> list[SearchKeys]:
        """Return what a search can find each set by."""
        named = zip(self.titles, self.sets["pathway"].tolist(), strict=True)
        return [search_keys({title, name}) for title, name in named]

    @cached_property
    def suitability(self) -> np.ndarray:
        return suitability(self.names, self.sets)

    @cached_property
    def demands(self) -> Demands:
        """Return what each set needs in order to name a cluster."""
        return demands(self.names, self.sets)

    @cached_property
    def families(self) -> np.ndarray:
        """Return a number for each protein, shared by genes that start with the same letters."""
        named = zip(self.identities.genes, self.identities.proteins, strict=True)
        stems = [(*own, name)[0][:3].upper() for own, name in named]
        return np.unique(stems, return_inverse=True)[1]

    @cached_property
    def by_protein(self) -> sparse.csr_array:
        """Return which proteins are in which sets, as proteins × sets."""
        return sparse.hstack([block.proteins for block in self.blocks], format="csr")

    def members(self, index: int) -> np.ndarray:
        """Return the proteins of a set."""
        return self._by_set.indices[self._by_set.indptr[index] : self._by_set.indptr[index + 1]]

    def holds(self, proteins: np.ndarray, sets: np.ndarray) -> np.ndarray:
        """Return which of these proteins are in which of these sets, faster than SciPy indexes."""
        column = np.full(len(self.sets), len(sets))  # the other sets share a spare one
        column[sets] = np.arange(len(sets))
        held = np.zeros((len(proteins), len(sets) + 1), bool)
        own, ends = self.by_protein.indices, self.by_protein.indptr
        for row, protein in enumerate(proteins.tolist()):
            held[row, column[own[ends[protein] : ends[protein + 1]]]] = True
        return held[:, :-1]

    def sets_of(self, protein: int) -> np.ndarray:
        """Return the sets that hold a protein, with those that make the best names first."""
        found = self.by_protein[[protein]].indices
        return found[np.argsort(-self.suitability[found], kind="stable")]

    def matching(self, wanted: np.ndarray) -> pd.DataFrame:
        """Tabulate each set's measured members. Of the libraries' sets, list only the `wanted`."""
        sets = self.sets[~self.sets["built_in"] | self.sets.index.isin(wanted)]
        names = np.array(self.identities.proteins, object)
        held = pd.array(["; ".join(names[self.members(index)]) for index in sets.index], "str")
        table = pd.concat([sets.assign(proteins=held), self.unmatched.assign(proteins="")])
        table = table.sort_values("order", kind="stable", ignore_index=True)
        return table[["pathway", "matched", "listed", "proteins", "library"]]

    @property
    def credits(self) -> list[Credit]:
        """List the built-in sources that the sets, the genes and the known pairs came from."""
        organism = self.identities.organism
        scored = [key for key in self.libraries if self.identities.mapped.any() or key == PATHWAYS]
        found = [organism.library_credit(key) for key in scored if len(self.sets)]
        if self.identities.mapped.any():
            found += organism.credits
            found += [HGNC, ENSEMBL] if organism.uses_orthologues else []
            found += [STRING] if organism.uses_human_sets else []
            found += [LIBRARIES["complexportal"]] if "complexportal" in organism.libraries else []
        return list(dict.fromkeys(found))

    @cached_property
    def sentence(self) -> str:
        """Say how many proteins were mapped to genes, and how many are in the user's sets."""
        if self.gene_sets is None:
            return mapping_sentence(self.identities)
        return upload_sentence(self.identities, self._in_upload, self.gene_sets.file_name)

    @cached_property
    def warning(self) -> str:
        """Warn if so few names are understood that clusters cannot be named, or else return ""."""
        if self.gene_sets is None:
            return mapping_warning(self.identities, matched=bool(len(self.sets)))
        own = self.blocks[-1].sets
        listed = own["listed"].sum() + self.unmatched["listed"].sum()
        proteins = len(self.identities.proteins)
        if own["matched"].sum() >= _HARDLY * listed or self._in_upload >= _HARDLY * proteins:
            return ""
        return mapping_warning(self.identities, bool(len(own)), self.gene_sets.file_name)

    @property
    def _in_upload(self) -> int:
        return int(np.count_nonzero(np.diff(self.blocks[-1].proteins.indptr)))

    @cached_property
    def _by_set(self) -> sparse.csr_array:
        return self.by_protein.T.tocsr()


def default_libraries(identities: Identities, gene_sets: GeneSets | None) -> tuple[str, ...]:
    """Return the libraries to score if none is named: none beside the user's own sets."""
    if gene_sets is not None:
        return ()
    return (PATHWAYS,) if identities.is_panel else identities.organism.libraries


def offered_libraries(identities: Identities) -> tuple[str, ...]:
    """Return the libraries that there are for the proteins' organism."""
    organism = identities.organism
    return (*organism.libraries, PATHWAYS) if organism.uses_human_sets else organism.libraries


def build_catalog(
    identities: Identities,
    libraries: Sequence[str] | None = None,
    gene_sets: GeneSets | None = None,
) -> Catalog:
    """Match the proteins to the user's sets and to libraries, by default those that suit them."""
    offered = offered_libraries(identities)
    chosen = tuple(key for key in libraries or () if key in offered)
    chosen = chosen or default_libraries(identities, gene_sets)
    genes, proteins = matching.gene_units(identities), np.arange(len(identities.proteins))
    blocks = []
    if keys := [key for key in chosen if key != PATHWAYS]:
        blocks.append(_library_block(identities, keys, genes))
        if any(identities.terms):
            blocks.append(_annotation_block(identities, keys, genes, blocks[0].sets))
    if PATHWAYS in chosen:
        units = proteins if is_antibody_panel(identities.proteins) else genes
        found = matching.match_pathways(identities)
        blocks.append(_matched_block(found, LIBRARIES[PATHWAYS].title, units))
    if gene_sets is not None:
        units = genes if matching.lists_genes(gene_sets.sets) else proteins
        found = matching.match_gene_sets(gene_sets.sets, identities)
        blocks.append(_matched_block(found, gene_sets.file_name, units))
    start = 0
    for block in blocks:
        block.sets["order"] = start + np.arange(len(block.sets))
        start += len(block.sets)
    unmatched = pd.concat([block.sets[block.sizes == 0] for block in blocks])
    tested = tuple(block if block.sizes.all() else block.only(block.sizes > 0) for block in blocks)
    return Catalog(identities, chosen, gene_sets, tested, unmatched, genes)


def _library_block(identities: Identities, keys: Sequence[str], genes: np.ndarray) -> SetBlock:
    """Make the block of these libraries, whose background is the proteins that have a gene."""
    libraries = [load_library(key, identities.organism) for key in keys]
    units = _units_among(genes, identities.mapped)
    owners = matching.owners(identities.rows, units)
    stands_for = incidence(list(owners.values()), len(units))
    listed = sparse.vstack([library.genes for library in libraries], format="csr")
    measured = listed[:, list(owners)]
    sets = pd.DataFrame(
        {
            "pathway": [name for library in libraries for name in library.names],
            "library": [
                LIBRARIES[key].title
                for key, library in zip(keys, libraries, strict=True)
                for _ in library.names
            ],
            "matched": np.diff(measured.indptr),
            "listed": np.diff(listed.indptr),
            "built_in": True,
            "of_disease": np.concatenate([library.of_disease for library in libraries]),
        }
    )
    block = SetBlock(sets, (measured @ stands_for).T.tocsr(), units)
    tested = _is_tested(block)
    if identities.organism.uses_orthologues:  # only the sex chromosomes hold the same genes as ours
        tested &= ~is_chromosomal(sets) | sets["pathway"].str.endswith(("X", "Y")).to_numpy()
    return block.only(tested)


def _annotation_block(
    identities: Identities, keys: Sequence[str], genes: np.ndarray, built_in: pd.DataFrame
) -> SetBlock:
    """Make the block of an annotation file's GO terms that the libraries lack for these proteins.

    They are held to the libraries' rules. Their background is the proteins that have any term.
    """
    listed = pd.DataFrame(identities.notes.term_list, columns=["key", "pathway", "listed"])
    units = _units_among(genes, np.array([bool(own) for own in identities.terms]))
    sets = listed[["pathway", "listed"]].assign(built_in=True, of_disease=False)
    sets["library"] = [LIBRARIES[key].title for key in listed["key"]]
    block = SetBlock(sets, incidence(identities.terms, len(sets)), units)
    sets["matched"] = block.sizes
    is_new = listed["key"].isin(keys) & ~sets["pathway"].isin(built_in["pathway"])
    return block.only(is_new.to_numpy() & _is_tested(block))


def _is_tested(block: SetBlock) -> np.ndarray:
    return (block.sizes >= FEWEST_GENES) & (block.sizes <= MOST_GENES)


def _units_among(genes: np.ndarray, background: np.ndarray) -> np.ndarray:
    units = np.full(len(genes), -1)
    units[background] = np.unique(genes[background], return_inverse=True)[1]
    return units


def _matched_block(found: Sequence[matching.SetMatch], library: str, units: np.ndarray) -> SetBlock:
    sets = pd.DataFrame(
        [(match.name, library, match.listed - len(match.missing), match.listed) for match in found],
        columns=["pathway", "library", "matched", "listed"],
    )
    proteins = incidence([match.members for match in found], len(units)).T.tocsr()
    return SetBlock(sets.assign(built_in=False, of_disease=False), proteins, units)
