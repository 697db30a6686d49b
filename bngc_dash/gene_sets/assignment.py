"""Give each protein its organism and its genes, by all that the file says of it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from bngc_dash.gene_sets.evidence import Evidence, Vocabulary, read_antibody, read_symbols, weigh
from bngc_dash.gene_sets.identifiers import (
    Clues,
    are_entrez_ids,
    clues_in,
    identified_in,
    serial_names,
)
from bngc_dash.gene_sets.model_genes import is_symbol_of, model_genes_of, without_model
from bngc_dash.gene_sets.organisms import (
    SYMBOL,
    identified_organism,
    organism_of_symbols,
    organisms_of_accessions,
    stated_organism,
)
from bngc_dash.reference import names as antibodies
from bngc_dash.reference.accessions import ACCESSION
from bngc_dash.reference.genes import GeneTable, gene_table
from bngc_dash.reference.organisms import HUMAN, OTHER, Organism, organism_called

_FEWEST_TO_LOAD = 20  # a few contaminants are not worth loading their organism's genes


class Assignment(NamedTuple):
    """An assignment is one protein's organism, and its genes in that organism."""

    organism: Organism
    found: Evidence  # its genes are rows of that organism's table
    genes: tuple[str, ...]  # their symbols, or else the file's own
    written: tuple[str, ...]  # the file's symbols, unless an accession overruled them

    @property
    def table(self) -> GeneTable:
        return gene_table(self.organism if self.found.genes else OTHER)


class _Row(NamedTuple):
    name: str
    cells: tuple[str, ...]  # of the gene column
    accessions: str
    clues: Clues  # as they would be read for a human protein

    @property
    def calls_them_genes(self) -> bool:
        return bool(self.cells) or "GN=" in self.name

    @property
    def whole_symbol(self) -> str:
        """Return the leading symbol whole, as ARG5,6 and C17H1.2 are symbols of other organisms."""
        return ",".join(self.cells) or self.name.partition(";")[0]


def assign(
    proteins: Sequence[str],
    genes: Mapping[str, Sequence[str]],
    accessions: Mapping[str, str],
    named: Mapping[str, str],
    chosen: Organism | None,
    is_panel: bool,
) -> tuple[list[Assignment], Organism, Mapping[str, str]]:
    """Return the proteins' assignments, the main organism, and the accessions if they are real.

    `named` has the Latin name or code of each protein's organism, where a file gives it.
    """
    clues = _gather_clues(proteins, genes)
    as_human = [read_symbols(own.symbols) for own in clues]
    by_accession = [identified_in(accessions.get(name, "")) for name in proteins]
    stated = _stated_organisms(proteins, accessions, named, clues, by_accession)
    main = HUMAN if is_panel else identified_organism(stated)
    if main in (None, HUMAN) and _are_made_up(by_accession, as_human):
        accessions, by_accession = {}, [()] * len(proteins)
        stated = _stated_organisms(proteins, accessions, named, clues, by_accession)
    rows = [
        _Row(name, tuple(genes.get(name, ())), accessions.get(name, ""), own)
        for name, own in zip(proteins, clues, strict=True)
    ]
    usual = "" if main or not named else Counter(named.values()).most_common(1)[0][0]
    stated = [
        own or _named_organism(named.get(row.name, ""), usual)
        for own, row in zip(stated, rows, strict=True)
    ]
    main = main or organism_called(usual)
    if chosen and main == OTHER:  # the user takes it for a relative, and its symbols are read so
        stated = [None if own == OTHER else own for own in stated]
    main = chosen or main or _by_symbols(rows, stated, as_human, is_unknown=bool(usual))

    vocabulary: Vocabulary = "nicknames" if _are_nicknames(as_human) else "symbols"
    entrez = main != HUMAN and are_entrez_ids(proteins, gene_table(main))
    sizes, found = Counter(stated), []
    for row, own, identified in zip(rows, stated, by_accession, strict=True):
        if is_panel and antibodies.is_antibody(row.name):
            symbols = (*antibodies.genes_of(row.name), *row.cells)
            found.append(_human_assignment(read_antibody(symbols), symbols, row))
        elif (own or main) == HUMAN:
            read = Clues(identified or row.clues.identified, row.clues.symbols)
            leader_known = _is_leader_known(row.accessions or row.name)
            found.append(
                _human_assignment(weigh(read, vocabulary, leader_known), read.symbols, row)
            )
        elif own and own != main and sizes[own] < _FEWEST_TO_LOAD:
            found.append(_as_written(own, Evidence(), row))
        else:
            found.append(_model_assignment(own or main, row, entrez))
    return found, main, accessions


def _stated_organisms(
    proteins: Sequence[str],
    accessions: Mapping[str, str],
    named: Mapping[str, str],
    clues: Sequence[Clues],
    by_accession: Sequence[tuple[int, ...]],
) -> list[Organism | None]:
    """Return each protein's organism, where its name or its accessions give it away."""
    stated = [
        stated_organism(name)
        or stated_organism(accessions.get(name, ""))
        or (HUMAN if human or own.identified else None)
        for name, own, human in zip(proteins, clues, by_accession, strict=True)
    ]
    # A strain has a code of its own, such as ECOBD, but its species' Latin name.
    stated = [
        organism_called(named.get(name, "")) or own if own == OTHER else own
        for name, own in zip(proteins, stated, strict=True)
    ]
    # A human symbol is no accession, which spares most human studies the look-up.
    texts = [
        "" if own else f"{accessions.get(name, '')} {'' if name in read.symbols else name}"
        for name, own, read in zip(proteins, stated, clues, strict=True)
    ]
    return [own or found for own, found in zip(stated, organisms_of_accessions(texts), strict=True)]


def _named_organism(latin: str, usual: str) -> Organism | None:
    """Return the organism of a Latin name. The usual one, if unknown, is left to its symbols."""
    return organism_called(latin) or (None if latin in ("", usual) else OTHER)


def _by_symbols(
    rows: Sequence[_Row],
    stated: Sequence[Organism | None],
    as_human: Sequence[Evidence],
    is_unknown: bool,
) -> Organism:
    """Choose the main organism by the symbols of the proteins that state none.

    A pig's genes are named after their human orthologues, so its symbols may be read as those.
    But Salmonella is not E. coli, if the file names its organism or has accessions of its own.
    """
    voters = [i for i, row in enumerate(rows) if row.clues.symbols and not stated[i]]
    symbols = [rows[i].clues.symbols[0] for i in voters]
    whole = [without_model(rows[i].whole_symbol) for i in voters]
    found = organism_of_symbols(symbols, whole, [as_human[i] for i in voters])
    if found.uses_human_sets:
        return OTHER if is_unknown and not voters else found
    with_accession = sum(bool(ACCESSION.search(rows[i].accessions)) for i in voters)
    is_unknown |= with_accession > len(rows) / 2 and bool(gene_table(found).by_uniprot)
    return OTHER if is_unknown else found


def _human_assignment(found: Evidence, symbols: tuple[str, ...], row: _Row) -> Assignment:
    written = () if found.overruled else symbols
    own = written if row.calls_them_genes and found.kind != "ambiguous" else ()
    approved = tuple(gene_table().symbols[gene] for gene in found.genes)
    return Assignment(HUMAN, found, approved or own, written)


def _model_assignment(organism: Organism, row: _Row, entrez: bool) -> Assignment:
    symbols = row.clues.symbols
    if entrez:
        symbols = (row.name,)
    elif symbols and is_symbol_of(organism, row.whole_symbol):
        symbols = (row.whole_symbol, *(() if row.cells else symbols[1:]))
    elif any(is_symbol_of(organism, cell) for cell in row.cells):
        symbols = row.cells
    identifiers = " ".join([row.accessions, row.name, *row.cells])
    found, written = model_genes_of(organism, identifiers, symbols, entrez)
    if not found.genes:
        return _as_written(organism, found, row)
    approved = tuple(gene_table(organism).symbols[gene] for gene in found.genes)
    return Assignment(organism, found, approved, written)


def _as_written(organism: Organism, found: Evidence, row: _Row) -> Assignment:
    """Give a protein that is in no table the file's own symbols, if they look like any."""
    symbols = row.clues.symbols
    are_genes = row.calls_them_genes or all(map(SYMBOL.fullmatch, symbols))
    return Assignment(organism, found, symbols if are_genes else (), symbols)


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
