"""Find which gene each measured protein is, what to call it, and which pairs are known."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from propcache.api import cached_property
from scipy import sparse

from bngc_dash.gene_sets.evidence import Evidence, Vocabulary, read_antibody, read_symbols, weigh
from bngc_dash.gene_sets.identifiers import (
    Clues,
    are_entrez_ids,
    clues_in,
    identified_in,
    serial_names,
)
from bngc_dash.gene_sets.organisms import (
    RODENTS,
    SYMBOL,
    Organism,
    organism_of_symbols,
    stated_organism,
)
from bngc_dash.gene_sets.words import Words, words_of
from bngc_dash.reference import names as antibodies
from bngc_dash.reference.accessions import ACCESSION, ENTRY_NAME
from bngc_dash.reference.genes import gene_table
from bngc_dash.reference.libraries import load_library, string_pairs

_LONGEST_LABEL = 32


@dataclass(frozen=True, eq=False)
class Identities:
    """This holds the genes of a dataset's proteins. Each sequence has an entry for each protein."""

    proteins: tuple[str, ...]
    grounds: list[Evidence]
    genes: list[tuple[str, ...]]  # approved symbols, or those of the file's own organism
    written: list[tuple[str, ...]]  # the file's symbols, unless an accession overruled them
    organism: Organism
    is_panel: bool
    described: Mapping[str, str]  # the file's own descriptions, by protein
    given_accessions: Mapping[str, str]  # and its own accessions

    @cached_property
    def rows(self) -> list[tuple[int, ...]]:
        """Return each protein's rows in the table of human genes, or none if it is not mapped."""
        return [found.genes for found in self.grounds]

    @cached_property
    def mapped(self) -> np.ndarray:
        return np.array([bool(rows) for rows in self.rows])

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
        """Return each protein's UniProt accession: the file's, or else that of its human gene."""
        return [self._accession(i) for i in range(len(self.proteins))]

    @cached_property
    def descriptions(self) -> list[str]:
        return [
            gene_table().names[rows[0]] if rows else self.described.get(name, "")
            for name, rows in zip(self.proteins, self.rows, strict=True)
        ]

    @cached_property
    def words(self) -> list[Words]:
        return [self._words(i) for i in range(len(self.proteins))]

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
        return incidence(self.rows, len(gene_table().symbols))

    @cached_property
    def _string(self) -> sparse.csr_array:
        return (self._incidence @ string_pairs() @ self._incidence.T).sorted_indices()

    @cached_property
    def _complexes(self) -> sparse.csr_array:
        member = self._incidence @ load_library("complexportal").genes.T
        return (member @ member.T).sorted_indices()

    def short_label(self, i: int) -> str:
        """Return a readable name for a protein, which its isoforms may share."""
        name, genes = self.proteins[i], self.genes[i]
        if self.is_panel:
            return antibodies.readable_antibody(name)
        if not genes:
            entry = ENTRY_NAME.search(name)
            return entry[0].rpartition("|")[2] if entry and not antibodies.site_of(name) else name
        leads = any(name.upper().startswith(s.upper()) for s in (*genes, *self.written[i]))
        readable = leads and len(name) <= _LONGEST_LABEL and "|" not in name
        if readable and not self.grounds[i].overruled:
            return name
        site = antibodies.site_of(name)
        return f"{genes[0]}_{site}" if site else genes[0]

    def _words(self, i: int) -> Words:
        table, rows = gene_table(), self.rows[i]
        symbols = [table.symbols[row] for row in rows]
        own = [self.labels[i], self.proteins[i], self.accessions[i], *self.genes[i], *symbols]
        others = [name for row in rows for name in table.other_names(row)]
        others += [name for symbol in symbols for name in antibodies.antibodies_against(symbol)]
        described = [self.described.get(self.proteins[i], ""), *(table.names[row] for row in rows)]
        return words_of([*own, *self.written[i]], [*others, *described])

    def _accession(self, i: int) -> str:
        name = self.proteins[i]
        for match in ACCESSION.finditer(f"{name} {self.given_accessions.get(name, '')}"):
            if match[1] not in gene_table().by_symbol:  # B3GAT1 has an accession's form
                return match[0]
        rows = self.rows[i]
        return gene_table().accession(rows[0]) if rows and self.organism not in RODENTS else ""


def identify(
    proteins: Sequence[str],
    genes: Mapping[str, Sequence[str]],
    descriptions: Mapping[str, str] | None = None,
    accessions: Mapping[str, str] | None = None,
) -> Identities:
    """Find each protein's genes, from its name and from what the file gives beside the name.

    `genes`, `descriptions` and `accessions` hold the file's own, by protein, where it has any.
    """
    is_panel, accessions = antibodies.is_known_panel(proteins), accessions or {}
    clues = _gather_clues(proteins, genes)
    as_human = [read_symbols(own.symbols) for own in clues]
    by_accession = [identified_in(accessions.get(name, "")) for name in proteins]
    if _are_made_up(by_accession, as_human):
        accessions, by_accession = {}, [()] * len(proteins)
    stated = [
        stated_organism(name) or stated_organism(accessions.get(name, "")) for name in proteins
    ]
    organism = "human" if is_panel else _organism(stated, clues, as_human)
    human: Vocabulary = "nicknames" if _are_nicknames(as_human) else "symbols"

    grounds, shown, written = [], [], []
    for i, name in enumerate(proteins):
        own, symbols = stated[i] or organism, clues[i].symbols
        if is_panel and antibodies.is_antibody(name):
            symbols = (*antibodies.genes_of(name), *genes.get(name, ()))
            found = read_antibody(symbols)
        else:
            found = weigh(
                Clues(by_accession[i] or clues[i].identified, symbols),
                human if own == "human" else "other" if own == "other" else "rodent",
                _is_leader_known(accessions.get(name) or name),
            )
        grounds.append(found)
        written.append(() if found.overruled else symbols)
        shown.append(_shown_genes(found, written[i], own, name in genes or "GN=" in name))
    return Identities(
        tuple(proteins), grounds, shown, written, organism, is_panel, descriptions or {}, accessions
    )


def incidence(rows: Sequence[Sequence[int]], width: int) -> sparse.csr_array:
    """Build a sparse matrix that is true in each row at the columns which that row lists."""
    starts = np.cumulative_sum([len(row) for row in rows], dtype=np.int32, include_initial=True)
    columns = np.array([column for row in rows for column in row], np.int32)
    return sparse.csr_array((np.ones(len(columns), bool), columns, starts), (len(rows), width))


def _gather_clues(proteins: Sequence[str], genes: Mapping[str, Sequence[str]]) -> list[Clues]:
    """Read each protein's name, and its cell of the gene column, whose symbols come first."""
    entrez, serial = are_entrez_ids(proteins), serial_names(proteins)
    found = []
    for name in proteins:
        own = Clues() if name in serial else clues_in(name, entrez=entrez)
        # The column may hold IDs, too.
        given = clues_in(";".join(genes[name])) if name in genes else Clues()
        keeps_own = not given.symbols or (
            name not in given.symbols
            and not read_symbols(given.symbols).kind
            and read_symbols(own.symbols).genes
        )
        found.append(
            Clues(own.identified or given.identified, (own if keeps_own else given).symbols)
        )
    return found


def _are_made_up(identified: Sequence[tuple[int, ...]], as_human: Sequence[Evidence]) -> bool:
    """Return whether accessions are row labels such as P10001, which hit genes by chance."""
    agree = [
        not set(genes).isdisjoint(found.genes)
        for genes, found in zip(identified, as_human, strict=True)
        if genes and found.genes
    ]
    return sum(map(bool, identified)) < len(identified) / 2 and sum(agree) < len(agree) / 2


def _are_nicknames(as_human: Sequence[Evidence]) -> bool:
    """Return whether names are those of assays: too many are aliases for a list of symbols."""
    kinds = Counter(found.kind for found in as_human)
    informal = kinds["alias"] + kinds["antibody name"] + kinds["ambiguous"]
    return informal >= max(3, 0.05 * len(as_human))


def _is_leader_known(group: str) -> bool:
    leader = ACCESSION.search(group)
    return not leader or leader[1] in gene_table().by_uniprot


def _organism(
    stated: Sequence[Organism | None], clues: Sequence[Clues], as_human: Sequence[Evidence]
) -> Organism:
    if stated and (commonest := Counter(stated).most_common(1)[0][0]):
        return commonest
    voters = [i for i, own in enumerate(clues) if own.symbols and not stated[i]]
    return organism_of_symbols([clues[i].symbols[0] for i in voters], [as_human[i] for i in voters])


def _shown_genes(
    found: Evidence, symbols: tuple[str, ...], organism: Organism, called_genes: bool
) -> tuple[str, ...]:
    """Choose between approved human symbols, the file's own symbols, and none."""
    if found.genes and (organism not in RODENTS or not symbols):
        return tuple(gene_table().symbols[row] for row in found.genes)
    if organism == "human":
        return symbols if called_genes and found.kind != "ambiguous" else ()
    is_gene = (
        found.kind or called_genes or (organism == "other" and all(map(SYMBOL.fullmatch, symbols)))
    )
    return symbols if is_gene else ()


def _share_stem(first: str, second: str) -> bool:
    stem = max(3, min(len(first), len(second)) - 2)
    return first[:stem] == second[:stem]


def _identifier(name: str) -> str:
    found = ACCESSION.search(name)
    return found[0] if found else name.partition(";")[0]
