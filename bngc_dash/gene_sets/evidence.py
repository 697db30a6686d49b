"""Decide which human gene a protein is, by one rule.

An accession beats a symbol, and an approved symbol beats a former one or an alias. A name that
several genes bear gets no gene.
"""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from bngc_dash.gene_sets.identifiers import Clues
from bngc_dash.reference.genes import gene_table, orthologues
from bngc_dash.reference.names import genes_of, is_antibody

# Strongest first. The last two give no gene.
KINDS = (
    "accession or ID", "approved symbol", "former symbol", "antibody name", "alias",
    "ambiguous", "",
)  # fmt: skip
# What a file's symbols are. Nicknames are the names of assays, such as IL-1ra and TR-AP.
Vocabulary = Literal["symbols", "nicknames"]

_HYPHENATED = re.compile(r"[A-Z]{2,}-\d[A-Z\d]*")  # as immunoassays write IL20RA
_INITIALS = re.compile(r"[A-Z]{1,3}")


class Evidence(NamedTuple):
    """Evidence has the genes that a protein was given, and the kind of name that gave them."""

    genes: tuple[int, ...] = ()  # rows of the gene table
    kind: str = ""  # one of KINDS
    overruled: bool = False  # its symbol spells another gene than its accession's


def weigh(clues: Clues, vocabulary: Vocabulary = "symbols", leader_known: bool = True) -> Evidence:
    """Decide a protein's genes from its clues.

    `leader_known` is false for a group whose first accession is not in the table. The accessions
    of its lesser members then do not overrule its symbols.
    """
    named = read_symbols(clues.symbols, vocabulary)
    if not clues.identified or (named.genes and not leader_known):
        return named
    # One accession can stand for many genes, as a histone's does. The symbols say which leads.
    borne = (gene_table().bearers(s) for s in clues.symbols if len(clues.identified) > 1)
    leading = [gene for bearers in borne for gene in clues.identified if gene in bearers]
    genes = tuple(dict.fromkeys([*leading, *clues.identified]))
    spelled = read_symbols(clues.symbols).genes if vocabulary == "nicknames" else named.genes
    return Evidence(genes, KINDS[0], bool(spelled) and set(genes).isdisjoint(spelled))


def read_symbols(symbols: Sequence[str], vocabulary: Vocabulary = "symbols") -> Evidence:
    """Return the genes of a protein group's symbols, with the strongest kind of their evidence."""
    if not symbols:
        return Evidence()
    found = [_human_gene(symbol.strip().upper(), vocabulary == "nicknames") for symbol in symbols]
    if len(found) == 1:
        return found[0]
    genes = tuple(dict.fromkeys(gene for each in found for gene in each.genes))
    return Evidence(genes, min((each.kind for each in found), key=KINDS.index))


def read_antibody(targets: Sequence[str]) -> Evidence:
    """Return the genes of the symbols that the table of antibodies lists for one of them."""
    genes = map(gene_table().current, targets)
    found = tuple(dict.fromkeys(gene for gene in genes if gene is not None))
    return Evidence(found, "antibody name" if found else "")


@lru_cache(65_536)  # each symbol is read once to find the organism, and again to find its gene
def _human_gene(key: str, among_nicknames: bool) -> Evidence:
    table = gene_table()
    if (gene := table.by_symbol.get(key)) is not None:
        # Among the names of assays, TF is as likely to be short for tissue factor.
        doubtful = among_nicknames and _INITIALS.fullmatch(key)
        return _unless_shared(key, gene, "approved symbol", bool(doubtful))
    if (gene := table.by_former.get(key)) is not None:
        # MARS lives on as MARS1, whereas RAGE left MOK, and now mostly means AGER.
        doubtful_heir = table.symbols[gene][:3].upper() != key[:3]
        return _unless_shared(key, gene, "former symbol", doubtful_heir)
    if is_antibody(key):
        return read_antibody(genes_of(key))
    gene = table.by_alias.get(key)
    if gene is None and _HYPHENATED.fullmatch(key):
        gene = table.by_symbol.get(key.replace("-", ""))
    if gene is not None:
        return _unless_shared(key, gene, "alias", True)
    return Evidence(kind="ambiguous" if len(table.bearers(key)) > 1 else "")


def _unless_shared(key: str, gene: int, kind: str, doubtful: bool) -> Evidence:
    if doubtful and gene_table().bearers(key) - {gene}:
        return Evidence(kind="ambiguous")
    return Evidence((gene,), kind)


def human_orthologues(symbols: Iterable[str]) -> tuple[int, ...]:
    """Return the human genes of mouse or rat symbols. One with several orthologues has none."""
    found = (gene for symbol in symbols for gene in _orthologue(symbol.upper()))
    return tuple(dict.fromkeys(found))


def _orthologue(key: str) -> tuple[int, ...]:
    if candidates := orthologues().by_symbol.get(key):
        return () if candidates[1:] else candidates
    same = _human_gene(key, among_nicknames=False)  # the committees give orthologues one symbol
    return same.genes if same.kind.endswith("symbol") else ()
