"""Decide which gene a protein of an organism other than human is.

The rule is that for human: an accession or locus beats a symbol, and a symbol beats a synonym.
"""

import re
from collections.abc import Iterator, Sequence

from bngc_dash.gene_sets.evidence import KINDS, Evidence
from bngc_dash.gene_sets.identifiers import without_site
from bngc_dash.gene_sets.organisms import loci_in
from bngc_dash.reference.accessions import ACCESSION
from bngc_dash.reference.genes import GeneTable, gene_table
from bngc_dash.reference.organisms import Organism

_IN_BRACKETS = re.compile(r" \(.*\)$")
_GENE_MODEL = re.compile(r"(\w+\.t?\d+)[a-z]?(?:\.\d+)?")
_SHORT = 3  # in so few letters the case matters: the fly's dl is dorsal, and Dl was Delta


def model_genes_of(
    organism: Organism, identifiers: str, symbols: Sequence[str], entrez: bool = False
) -> tuple[Evidence, tuple[str, ...]]:
    """Return a protein's genes, and those of its symbols that name them as the file spells them.

    `identifiers` is any text that holds its accessions or loci, the leading one first.
    """
    table = gene_table(organism)
    read = [_read(table, symbol, entrez) for symbol in symbols]
    named = tuple(dict.fromkeys(gene for found, _ in read for gene in found.genes))
    spelled = tuple(symbol for _, symbol in read if symbol)
    by_each = [table.by_uniprot.get(found, []) for found in ACCESSION.findall(identifiers)]
    if not any(by_each):
        loci = (table.by_ensembl.get(locus) for locus in loci_in(identifiers, organism))
        by_each = [[] if gene is None else [gene] for gene in loci]
    identified = [gene for genes in by_each for gene in genes]
    if not identified or (named and not by_each[0]):  # a lesser member overrules nothing
        kind = min((found.kind for found, _ in read), key=KINDS.index, default="")
        return Evidence(named, kind), spelled
    # One accession can stand for several genes, as a histone's does. The symbols say which leads.
    leading = [gene for gene in named if gene in identified]
    overruled = bool(named) and not leading
    genes = tuple(dict.fromkeys([*leading, *identified]))
    return Evidence(genes, KINDS[0], overruled), () if overruled else spelled


def _read(table: GeneTable, symbol: str, entrez: bool) -> tuple[Evidence, str]:
    """Return the gene of one name, and the symbol within the name. An ID has no symbol."""
    for form in _forms(symbol.strip()):
        key = form.upper()
        if (gene := table.by_ensembl.get(key)) is not None:
            return Evidence((gene,), KINDS[0]), ""
        if entrez and (gene := table.by_entrez.get(key.removesuffix(".0"))) is not None:
            return Evidence((gene,), KINDS[0]), ""
        if (gene := table.by_symbol.get(key)) is not None:
            if len(form) <= _SHORT and form not in (key, table.symbols[gene]):
                break
            return Evidence((gene,), "approved symbol"), form
        if (gene := table.by_alias.get(key)) is not None:
            return Evidence((gene,), "alias"), form
    return Evidence(), ""


def without_model(name: str) -> str:
    """Return the worm's locus C17H1.2 for its gene model C17H1.2a.1, or else the name."""
    return model[1] if (model := _GENE_MODEL.fullmatch(name)) else name


def _forms(name: str) -> Iterator[str]:
    """Yield a name, and then what it may have been before a program added to it."""
    yield name
    yield (bare := without_site(_IN_BRACKETS.sub("", name)))
    yield without_model(bare)
    yield bare.replace(".", "-")  # R turns - into .


def is_symbol_of(organism: Organism, name: str) -> bool:
    """Return whether a name, less any site or bracket, is a symbol, synonym or locus."""
    return bool(_read(gene_table(organism), name, entrez=False)[0].kind)
