"""Which gene each measured protein is, what to call it, and which pairs are already known."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from scipy import sparse

from bngc_dash.gene_sets.identifiers import (
    ACCESSION,
    Reading,
    are_entrez_ids,
    read_name,
    read_symbols,
    serial_names,
    species_of,
)
from bngc_dash.gene_sets.words import Words, words_of
from bngc_dash.reference import names as antibodies
from bngc_dash.reference.genes import gene_table
from bngc_dash.reference.libraries import load_library, string_pairs

Organism = Literal["human", "rodent", "other"]

# Of a human, mouse or rat study's symbols about nine in ten or more are human symbols. Of yeast's
# a quarter are, many by chance.
_HUMAN_SHARE = 0.6
_SYMBOL = re.compile(r"[A-Za-z][\w.()-]{1,14}")
_RODENT_CASE = re.compile(r"[A-Z][\d-]*[a-z][a-z\d-]*")
# Families that only mice and rats have, for files that write every symbol in capitals.
_RODENT_FAMILY = re.compile(r"\w+RIK|(?:GM|RGD)\d{4,}|(?:H2|RT1)-\w+|ZFP\d{3}|TRP53\w*", re.I)
_LONGEST_LABEL = 32


@dataclass(frozen=True, eq=False)
class Identities:
    """Each sequence has an entry for each protein."""

    proteins: tuple[str, ...]
    rows: list[tuple[int, ...]]  # in the human gene table; none if the protein is not mapped
    genes: list[tuple[str, ...]]  # approved symbols, or those of the file's own organism
    written: list[tuple[str, ...]]  # the symbols as the file has them
    organism: Organism
    is_panel: bool
    human_share: float  # of the names that look like symbols
    described: Mapping[str, str]  # the file's own descriptions, by protein

    @cached_property
    def mapped(self) -> np.ndarray:
        return np.array([bool(rows) for rows in self.rows])

    @cached_property
    def labels(self) -> list[str]:
        """Short, readable and all different."""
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
        """From the name that files use to the one that the page shows."""
        return dict(zip(self.proteins, self.labels, strict=True))

    @cached_property
    def accessions(self) -> list[str]:
        """UniProt's: the one in the name, or else the human gene's."""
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
        """For each pair of proteins, whether STRING, a complex or a shared gene joins them."""
        if not len(first):
            return np.zeros(0, bool)
        return (
            self._string[first, second]
            | self._complexes[first, second]
            | self.same_gene(first, second)
        )

    def same_gene(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """Isoforms, sites and antibodies of one gene, whose likeness is no news."""
        return self._incidence[first].multiply(self._incidence[second]).sum(axis=1) > 0

    def one_family(self, first: np.ndarray, second: np.ndarray) -> np.ndarray:
        """By their symbols, such as MYLK2 and MYLK4, or DDT and DDTL: they may share peptides."""
        pairs = ((self.genes[i], self.genes[j]) for i, j in zip(first, second, strict=True))
        return np.array([bool(a and b) and _share_stem(a[0], b[0]) for a, b in pairs], bool)

    def evidence(self, first: int, second: int) -> str:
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
        """Isoforms may share it."""
        name, genes = self.proteins[i], self.genes[i]
        if self.is_panel:
            return antibodies.readable_antibody(name)
        leads = any(name.upper().startswith(s.upper()) for s in (*genes, *self.written[i]))
        if not genes or (leads and len(name) <= _LONGEST_LABEL and "|" not in name):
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
        for match in ACCESSION.finditer(self.proteins[i]):
            if match[1] not in gene_table().by_symbol:  # B3GAT1 has an accession's form
                return match[0]
        rows = self.rows[i]
        return gene_table().accession(rows[0]) if rows and self.organism != "rodent" else ""


def identify(
    proteins: Sequence[str],
    genes: Mapping[str, Sequence[str]],
    descriptions: Mapping[str, str] | None = None,
    accessions: Mapping[str, str] | None = None,
) -> Identities:
    """`genes` holds the symbols that the file gave for a protein, where it gave any."""
    is_panel, entrez = antibodies.is_known_panel(proteins), are_entrez_ids(proteins)
    serial = serial_names(proteins) - genes.keys()
    readings = [
        Reading(symbols=(name,))
        if name in serial
        else _read(name, genes.get(name, ()), is_panel, entrez)
        for name in proteins
    ]
    species = [species_of(name) for name in proteins]
    share = 1.0 if is_panel else _human_share(readings, species)
    organism = "human" if is_panel else _organism(readings, species, share)
    rows, shown = [], []
    for name, reading, stated in zip(proteins, readings, species, strict=True):
        own = _organism_called(stated) if stated else organism
        found = reading.genes
        if own == "other" or (own == "rodent" and reading.route == "alias"):
            # An accession is no accident, whatever the rest of the file is.
            by_name = read_name(name, entrez=entrez)
            found = by_name.genes if by_name.route == "identifier" else ()
        rows.append(found)
        if found and (own != "rodent" or not reading.symbols):
            shown.append(tuple(gene_table().symbols[row] for row in found))
        else:
            foreign = own == "other" and all(map(_SYMBOL.fullmatch, reading.symbols))
            is_gene = found or name in genes or foreign or "GN=" in name
            shown.append(reading.symbols if is_gene else ())
    written = [reading.symbols for reading in readings]
    return Identities(
        tuple(proteins), rows, shown, written, organism, is_panel, share, descriptions or {}
    )


def incidence(rows: Sequence[Sequence[int]], width: int) -> sparse.csr_array:
    """True in each row at the columns that it lists."""
    starts = np.cumulative_sum([len(row) for row in rows], dtype=np.int32, include_initial=True)
    columns = np.array([column for row in rows for column in row], np.int32)
    return sparse.csr_array((np.ones(len(columns), bool), columns, starts), (len(rows), width))


def _read(name: str, given: Sequence[str], is_panel: bool, entrez: bool) -> Reading:
    if is_panel and antibodies.is_antibody(name):
        return read_symbols([*antibodies.genes_of(name), *given], aliases=False) or Reading()
    if not given:
        return read_name(name, entrez=entrez)
    stated = read_symbols(given)
    if stated and stated.route == "symbol":
        return stated
    by_name = read_name(name, entrez=entrez)
    if not stated and not by_name.genes:  # a gene column may hold Ensembl IDs, or the like
        by_name = read_name(";".join(given))
    found = by_name if by_name.route == "identifier" else stated or by_name
    return found._replace(symbols=tuple(given))


def _human_share(readings: Sequence[Reading], species: Sequence[str]) -> float:
    """Serial names, like LOC1234 or Protein_7, say nothing about the organism."""
    voters = [
        reading
        for reading, stated in zip(readings, species, strict=True)
        if not stated and reading.symbols and _SYMBOL.fullmatch(reading.symbols[0])
    ]
    stems = Counter(re.sub(r"\d+", "0", r.symbols[0]) for r in voters if not r.genes)
    unknown = sum(times for times in stems.values() if times < max(4, 0.1 * len(voters)))
    human = sum(bool(reading.genes) for reading in voters)
    return human / (human + unknown) if human + unknown else 1.0


def _organism(readings: Sequence[Reading], species: Sequence[str], share: float) -> Organism:
    commonest = Counter(species).most_common(1)[0][0] if species else ""
    if commonest:
        return _organism_called(commonest)
    if share < _HUMAN_SHARE:
        return "other"
    symbols = [reading.symbols[0] for reading in readings if reading.symbols and reading.genes]
    unknown = [r.symbols[0] for r in readings if r.symbols and r.route in ("", "alias")]
    cased = sum(bool(_RODENT_CASE.fullmatch(symbol)) for symbol in symbols)
    families = sum(bool(_RODENT_FAMILY.fullmatch(symbol)) for symbol in unknown)
    return "rodent" if cased > len(symbols) / 2 or families > 2 + len(symbols) / 200 else "human"


def _organism_called(code: str) -> Organism:
    return "human" if code == "HUMAN" else "rodent" if code in ("MOUSE", "RAT") else "other"


def _share_stem(first: str, second: str) -> bool:
    stem = max(3, min(len(first), len(second)) - 2)
    return first[:stem] == second[:stem]


def _identifier(name: str) -> str:
    found = ACCESSION.search(name)
    return found[0] if found else name.partition(";")[0]
