"""Look up which gene each measured protein is, what to call it, and which pairs are known."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from urllib.parse import quote

import numpy as np
from propcache.api import cached_property
from scipy import sparse

from bngc_dash.gene_sets.assignment import Assignment, assign
from bngc_dash.gene_sets.evidence import Evidence, human_orthologues
from bngc_dash.gene_sets.text_search import SearchKeys, search_keys
from bngc_dash.reading.model import GeneNotes
from bngc_dash.reference import names as antibodies
from bngc_dash.reference.accessions import ACCESSION, ENTRY_NAME
from bngc_dash.reference.genes import GeneTable, gene_table
from bngc_dash.reference.libraries import load_library, string_pairs
from bngc_dash.reference.organisms import HUMAN, OTHER, Organism

_LONGEST_LABEL = 32
_UNIPROT = "https://www.uniprot.org/uniprotkb"


@dataclass(frozen=True, eq=False)
class Identities:
    """Identities say which genes a dataset's proteins are. Each list has an entry per protein."""

    proteins: tuple[str, ...]
    assigned: list[Assignment]
    organism: Organism  # the main one
    is_panel: bool
    described: Mapping[str, str]  # the file's own descriptions, by protein
    given_accessions: Mapping[str, str]  # and its own accessions
    notes: GeneNotes

    @cached_property
    def genes(self) -> list[tuple[str, ...]]:
        """Return each protein's symbols: those approved for its organism, or else the file's."""
        return [own.genes for own in self.assigned]

    @cached_property
    def written(self) -> list[tuple[str, ...]]:
        """Return each protein's symbols as the file has them, unless an accession overruled."""
        return [own.written for own in self.assigned]

    @cached_property
    def is_foreign(self) -> np.ndarray:
        """Return which proteins are of another organism than the main one, as a spike-in is."""
        return np.array([own.organism != self.organism for own in self.assigned], bool)

    @cached_property
    def grounds(self) -> list[Evidence]:
        """Return each protein's genes in the main organism's table, and the evidence for them."""
        return [own.found if own.organism == self.organism else Evidence() for own in self.assigned]

    @cached_property
    def table(self) -> GeneTable:
        """Return the table of the genes that the libraries list. A rodent's is the human one."""
        return gene_table(HUMAN if self.organism.uses_human_sets else self.organism)

    @cached_property
    def rows(self) -> list[tuple[int, ...]]:
        """Return each protein's rows in `table`, or none if it is not mapped."""
        if not self.organism.uses_orthologues:
            return [found.genes for found in self.grounds]
        return [
            () if foreign else human_orthologues(own.genes) or human_orthologues(own.written)
            for own, foreign in zip(self.assigned, self.is_foreign, strict=True)
        ]

    @cached_property
    def mapped(self) -> np.ndarray:
        return np.array([bool(rows) for rows in self.rows])

    @cached_property
    def terms(self) -> list[Sequence[int]]:
        """Return each protein's GO terms from an annotation file, as places in the notes' list."""
        pairs = zip(self.proteins, self.is_foreign, strict=True)
        return [() if foreign else self.notes.terms.get(name, ()) for name, foreign in pairs]

    @cached_property
    def organism_name(self) -> str:
        """Return what to call the main organism. One that is not built in goes by a file's word."""
        return (self.organism == OTHER and self.stated_name) or self.organism.name

    @cached_property
    def stated_name(self) -> str:
        """Return the organism that the files give most proteins, or "" if they give none."""
        own = (self.notes.organisms.get(name, "") for name in self.proteins)
        return next(iter(Counter(own).most_common(1)), ("",))[0]

    @cached_property
    def labels(self) -> list[str]:
        """Return what the page calls each protein: short, readable and all different."""
        short = [self.short_label(i) for i in range(len(self.proteins))]
        times = Counter(short)
        labels = [
            label if times[label] == 1 or label == name else f"{label} ({_identifier(name)})"
            for label, name in zip(short, self.proteins, strict=True)
        ]
        times = Counter(labels)
        return [
            label if times[label] == 1 else name
            for label, name in zip(labels, self.proteins, strict=True)
        ]

    @cached_property
    def label_of(self) -> dict[str, str]:
        """Return the label that the page shows, for each name that the files use."""
        return dict(zip(self.proteins, self.labels, strict=True))

    @cached_property
    def accessions(self) -> list[str]:
        """Return each protein's UniProt accession: the file's, or else that of its gene."""
        return [self._accession(i) for i in range(len(self.proteins))]

    @cached_property
    def descriptions(self) -> list[str]:
        """Return what each protein is called in full: by its organism's table, or by the file."""
        return [
            (own.found.genes and own.table.names[own.found.genes[0]])
            or self.described.get(name, "")
            for name, own in zip(self.proteins, self.assigned, strict=True)
        ]

    def link(self, i: int) -> str:
        """Return the address of a protein's entry in UniProt, or of a search for its locus."""
        own = self.assigned[i]
        if accession := self.accessions[i]:
            return f"{_UNIPROT}/{quote(accession, safe='')}/entry"
        locus = own.found.genes and own.organism != HUMAN and own.table.locus(own.found.genes[0])
        return f"{_UNIPROT}?query={quote(locus, safe='')}" if locus else ""

    @cached_property
    def search_keys(self) -> list[SearchKeys]:
        return [self._search_keys(i) for i in range(len(self.proteins))]

    def of(self, proteins: Sequence[str], genes: Mapping[str, Sequence[str]]) -> "Identities":
        """Identify other proteins of the same file, taking the same organism as the main one."""
        return identify(
            proteins, genes, self.described, self.given_accessions, self.organism, self.notes
        )

    def known(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """Return for each pair of proteins whether STRING, a complex or a gene joins them."""
        if not len(first):
            return np.zeros(0, bool)
        return (
            self._string[first, second]
            | self._complexes[first, second]
            | self.same_gene(first, second)
        )

    def same_gene(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """Return for each pair whether they are isoforms, sites or antibodies of one gene."""
        return self._incidence[first].multiply(self._incidence[second]).sum(axis=1) > 0

    def one_family(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """Return for each pair, whether similar symbols (MYLK2, MYLK4) suggest shared peptides."""
        pairs = ((self.genes[i], self.genes[j]) for i, j in zip(first, second, strict=True))
        return np.array([bool(a and b) and _share_stem(a[0], b[0]) for a, b in pairs], bool)

    def evidence(self, first: int, second: int) -> str:
        """Say what joins two proteins: "same gene", "complex", "STRING" or ""."""
        if set(self.rows[first]) & set(self.rows[second]):
            return "same gene"
        if self._complexes[first, second]:
            return "complex"
        return "STRING" if self._string[first, second] else ""

    @cached_property
    def _incidence(self) -> sparse.csr_array:
        return incidence(self.rows, len(self.table.symbols))

    @cached_property
    def _string(self) -> sparse.csr_array:
        if not self.organism.uses_human_sets:
            return self._no_pairs()
        return (self._incidence @ string_pairs() @ self._incidence.T).sorted_indices()

    @cached_property
    def _complexes(self) -> sparse.csr_array:
        if "complexportal" not in self.organism.libraries:
            return self._no_pairs()
        member = self._incidence @ load_library("complexportal", self.organism).genes.T
        return (member @ member.T).sorted_indices()

    def _no_pairs(self) -> sparse.csr_array:
        return sparse.csr_array((len(self.proteins), len(self.proteins)), dtype=bool)

    def short_label(self, i: int) -> str:
        """Return a readable name for a protein, which its isoforms may share."""
        name, genes = self.proteins[i], self.genes[i]
        if self.is_panel:
            return antibodies.readable_antibody(name)
        if not genes:
            entry = ENTRY_NAME.search(name)
            return entry[0].rpartition("|")[2] if entry and not antibodies.site_of(name) else name
        own = self.assigned[i]
        # A locus is no symbol, even where it stands in for one.
        symbols = (*genes, *own.written) if own.organism == HUMAN else own.written
        leads = any(name.upper().startswith(symbol.upper()) for symbol in symbols)
        readable = leads and len(name) <= _LONGEST_LABEL and "|" not in name
        if readable and not own.found.overruled:
            return name
        site = antibodies.site_of(name)
        return f"{genes[0]}_{site}" if site else genes[0]

    def _search_keys(self, i: int) -> SearchKeys:
        table, rows = self.assigned[i].table, self.assigned[i].found.genes
        symbols = [self.table.symbols[row] for row in self.rows[i]]
        own = [self.labels[i], self.proteins[i], self.accessions[i], *self.genes[i], *symbols]
        others = [name for row in rows for name in table.other_names(row)]
        others += [name for symbol in symbols for name in antibodies.antibodies_against(symbol)]
        described = [self.described.get(self.proteins[i], ""), *(table.names[row] for row in rows)]
        return search_keys([*own, *self.written[i]], [*others, *described])

    def _accession(self, i: int) -> str:
        name = self.proteins[i]
        for match in ACCESSION.finditer(f"{name} {self.given_accessions.get(name, '')}"):
            if match[1] not in gene_table().by_symbol:  # B3GAT1 has an accession's form
                return match[0]
        own = self.assigned[i]
        return own.table.accession(own.found.genes[0]) if own.found.genes else ""


def identify(
    proteins: Sequence[str],
    genes: Mapping[str, Sequence[str]],
    descriptions: Mapping[str, str] | None = None,
    accessions: Mapping[str, str] | None = None,
    organism: Organism | None = None,
    notes: GeneNotes | None = None,
) -> Identities:
    """Find each protein's genes, from its name and from what the file gives beside the name.

    `genes`, `descriptions` and `accessions` hold the file's own, by protein, where it has any.
    The main organism is worked out unless it is given.
    """
    is_panel, notes = antibodies.is_known_panel(proteins), notes or GeneNotes()
    assigned, main, trusted = assign(
        proteins, genes, accessions or {}, notes.organisms, organism, is_panel
    )
    return Identities(tuple(proteins), assigned, main, is_panel, descriptions or {}, trusted, notes)


def incidence(rows: Sequence[Sequence[int]], width: int) -> sparse.csr_array:
    """Build a sparse matrix that is true in each row at the columns which that row lists."""
    starts = np.cumulative_sum([len(row) for row in rows], dtype=np.int32, include_initial=True)
    columns = np.array([column for row in rows for column in row], np.int32)
    return sparse.csr_array((np.ones(len(columns), bool), columns, starts), (len(rows), width))


def _share_stem(first: str, second: str) -> bool:
    stem = max(3, min(len(first), len(second)) - 2)
    return first[:stem] == second[:stem]


def _identifier(name: str) -> str:
    found = ACCESSION.search(name)
    return found[0] if found else name.partition(";")[0]
