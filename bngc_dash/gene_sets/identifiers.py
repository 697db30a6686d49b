"""Find the accessions, gene IDs and symbols that a protein's name holds."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import takewhile
from typing import NamedTuple

from bngc_dash.reference.accessions import ACCESSION, ENSEMBL, ENTRY_NAME, GENE_TAG, REFSEQ
from bngc_dash.reference.genes import GeneTable, gene_table, orthologues
from bngc_dash.reference.names import genes_of, is_antibody, site_of, without_host

# What programs add to a symbol to tell repeats apart.
_TAIL = re.compile(rf" \(.*\)$|[._]\d+$|_OID\d+$|[_ ]{ACCESSION.pattern}$")
# A modified residue, and whatever follows it: TP53_S15, TP53-pS15s_1_1, H4C1(K12), TP53 [Ser15].
_RESIDUE = r"(?:[STYKCNRM]|Ser|Thr|Tyr|Lys)\d+(?![A-RU-XZ\d])"
_SITE_ONWARDS = re.compile(
    rf"(?:(?:[_ :./~@#]| ?[(\[])p?|-p|-(?=[STYK]\d\d|[STL][a-z])){_RESIDUE}.*|[_:][sty]\d+.*"
)
_PHOSPHO = re.compile(r"^(?:[pP](?:hospho)?[-_ ]|p(?=[A-Z]))")  # as in p-CDK1(S15)
_BARE_SITE = re.compile(rf"p?{_RESIDUE}[sty]?\)?")
# Words and then a comma, as in "Laminin, B2", where B2 is no member of a group.
_DESCRIPTION = re.compile(r"[^;,|_]*[a-z]{4}[^;,|_]*, ")
# A column of IDs with a gap in it is saved as 7157.0.
_NUMBER = re.compile(r"([0-9]{1,11})(?:\.0)?")
_SERIAL = re.compile(r"(\D+)\d+")


class Clues(NamedTuple):
    """Clues are what a name says about its gene, before its organism is known."""

    identified: tuple[int, ...] = ()  # the genes of its accessions or IDs, as rows of the table
    symbols: tuple[str, ...] = ()  # as written


def clues_in(name: str, *, entrez: bool = False) -> Clues:
    """Take a name apart. A group, such as P31749;P31751, has the clues of all its members.

    A bare number counts as a gene's ID only if `entrez` is set.
    """
    if gene_table().is_symbol(name):
        return Clues(symbols=(name,))
    if stated := GENE_TAG.findall(name):
        return Clues(identified_in(name), tuple(stated))
    first, *rest = map(str.strip, re.split("[;,]", name))
    if _DESCRIPTION.match(name) and not gene_table().is_symbol(first):
        return Clues(identified_in(name))
    # In PhosR's AKT1;S6;PEPTIDE, S6 is a site, and not the ribosomal protein of that alias.
    members = takewhile(lambda p: p in gene_table().by_symbol or not _BARE_SITE.fullmatch(p), rest)
    parts = [_clues_in_part(part, entrez) for part in (first, *members) if part]
    return Clues(
        tuple(dict.fromkeys(gene for part in parts for gene in part.identified)),
        tuple(symbol for part in parts for symbol in part.symbols),
    )


def without_site(name: str) -> str:
    """Return a name without the modified residue that it ends in, as TP53 for TP53_S15."""
    return _SITE_ONWARDS.sub("", name) or name


def identified_in(text: str) -> tuple[int, ...]:
    """Return the human genes of the UniProt accessions in a text, or else of its Ensembl IDs."""
    table = gene_table()
    genes = [g for found in ACCESSION.findall(text) for g in table.by_uniprot.get(found, ())]
    if not genes and "ENS" in text:
        for match in ENSEMBL.finditer(text):
            known = orthologues().by_ensembl if match[1] == "MUS" else table.by_ensembl
            genes += [known[match[0]]] if match[0] in known else []
    return tuple(dict.fromkeys(genes))


def are_entrez_ids(names: Iterable[str], table: GeneTable | None = None) -> bool:
    """Tell Entrez IDs from row numbers, which run on, and of which many are no gene's."""
    numbers = {found[1] for name in names if (found := _NUMBER.fullmatch(name))}
    if not numbers:
        return False
    span = max(map(int, numbers)) - min(map(int, numbers)) + 1
    known = len(numbers & (table or gene_table()).by_entrez.keys())
    return known >= 0.85 * len(numbers) and (span > 3 * len(numbers) or len(numbers) == 1)


def serial_names(names: Sequence[str]) -> set[str]:
    """Return the names, like P1, P2…, that only number the proteins, though some are aliases.

    A real family, such as KRT1, KRT2…, is mostly approved symbols.
    """
    runs = defaultdict(set)
    for name in names:
        if (found := _SERIAL.fullmatch(name)) and not _is_identifier(name):
            runs[found[1]].add(name)
    run = max(runs.values(), key=len, default=set())
    approved = sum(name.upper() in gene_table().by_symbol for name in run)
    return run if len(run) > len(names) / 2 and approved < len(run) / 2 and len(run) > 3 else set()


def _clues_in_part(part: str, entrez: bool) -> Clues:
    table = gene_table()
    if table.is_symbol(part):  # B3GAT1 has the form of an accession
        return Clues(symbols=(part,))
    if identified := identified_in(part):
        return Clues(identified)
    if number := _NUMBER.fullmatch(part):
        gene = table.by_entrez.get(number[1]) if entrez else None
        return Clues() if gene is None else Clues((gene,))
    if ENTRY_NAME.search(part):  # THRB_HUMAN is prothrombin, and not the gene THRB
        return Clues()
    if is_antibody(part) and without_site(part).upper() in genes_of(part):
        return Clues(symbols=(without_site(part),))  # CDK1_T14 is not the antibody to CDK1, 2 and 3
    if is_antibody(part) or part.upper() in table.by_alias:
        return Clues(symbols=(part,))
    return Clues(symbols=_symbols_within(part))


def _symbols_within(part: str) -> tuple[str, ...]:
    """Strip the sites, numbers and identifiers that stand around a symbol."""
    table = gene_table()
    fields = [_SITE_ONWARDS.sub("", _TAIL.sub("", f)) for f in without_host(part).split("|")]
    fields = [field for field in fields if table.is_symbol(field) or not _is_identifier(field)]
    if not fields or not fields[0]:
        return ()
    unmarked = (_PHOSPHO.sub("", field) for field in fields if site_of(part))
    stem = next(filter(table.is_symbol, (*fields, *unmarked)), fields[0])
    if "|" in part and " " in stem:  # an antibody against several genes, as in "ACACA ACACB|ACC"
        return tuple(stem.split())
    dashed = stem.replace(".", "-")  # R turns - into .
    return (dashed if table.is_symbol(dashed) or dashed.upper() in table.by_alias else stem,)


def _is_identifier(name: str) -> bool:
    return any(form.match(name) for form in (ACCESSION, ENSEMBL, REFSEQ))
