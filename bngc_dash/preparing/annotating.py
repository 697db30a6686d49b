"""Give a matrix's proteins the symbols, descriptions and GO terms of an annotation file."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from bngc_dash.gene_sets.annotation_files import AnnotatedProtein, read_annotation
from bngc_dash.gene_sets.identifiers import without_site
from bngc_dash.preparing import value_words
from bngc_dash.reading.model import GeneNotes, Matrix
from bngc_dash.reference.accessions import ACCESSION
from bngc_dash.reference.libraries import GoTerm
from bngc_dash.support.errors import InputError
from bngc_dash.support.options import NamedFile
from bngc_dash.support.wording import listing

_VERSION = re.compile(r"[.-]\d+$")  # or an isoform's number


def annotated(matrix: Matrix, file: object) -> Matrix:
    """Add what the file says to what the matrix has. Raises InputError if it fits no protein."""
    if not isinstance(file, NamedFile):
        raise InputError("Give the annotation as the path of a FASTA file, a GAF or a table.")
    entries = read_annotation(file.path)
    found = _entries_of(matrix, entries)
    if not found:
        raise InputError(
            "The annotation file lists none of these proteins. It has "
            f"{listing([entry.ids[0] for entry in entries[:3]])}, and the matrix has "
            f"{listing(matrix.values.columns[:3])}. Use the file that the search was run against, "
            "or UniProt's table for the same organism."
        )
    terms = _terms_by_gene(entries)
    listed = Counter(term for own in terms.values() for term in own)
    used = sorted({term for entry in found.values() for term in terms[_gene(entry)]})
    place = {term: k for k, term in enumerate(used)}
    notes = GeneNotes(
        matrix.gene_notes.organisms | {p: e.organism for p, e in found.items() if e.organism},
        file.name,
        {p: sorted(place[term] for term in terms[_gene(entry)]) for p, entry in found.items()},
        [(*term, listed[term]) for term in used],
    )
    identified = {
        p: " ".join(filter(None, [matrix.accessions.get(p), *_identifiers(entry)]))
        for p, entry in found.items()
    }
    others = tuple(
        decision for decision in matrix.decisions if decision.topic != value_words.ANNOTATION_FILE
    )
    return replace(
        matrix,
        genes={p: (e.symbol,) for p, e in found.items() if e.symbol} | matrix.genes,
        descriptions={p: e.description[:200] for p, e in found.items()} | matrix.descriptions,
        accessions=matrix.accessions | identified,
        gene_notes=notes,
        decisions=(*others, value_words.annotated(notes, len(matrix.values.columns))),
    )


def _entries_of(matrix: Matrix, entries: Sequence[AnnotatedProtein]) -> dict[str, AnnotatedProtein]:
    """Find each protein's entry: by an ID, else by its symbol, else by another name of its gene."""
    by_id: dict[str, AnnotatedProtein] = {}
    by_symbol: dict[str, AnnotatedProtein] = {}
    by_synonym: dict[str, dict[str, AnnotatedProtein]] = defaultdict(dict)
    for entry in entries:
        for key in (key for found in entry.ids for key in (found, _VERSION.sub("", found))):
            by_id.setdefault(key.upper(), entry)
        by_symbol.setdefault(entry.symbol.upper(), entry)
        for synonym in entry.synonyms:
            by_synonym[synonym.upper()].setdefault(entry.symbol, entry)
    of_one_gene = {name: own.popitem()[1] for name, own in by_synonym.items() if len(own) == 1}
    found = _looked_up(matrix, by_id, by_symbol, of_one_gene)
    # Any two organisms have some symbols in common, which say nothing of these proteins.
    return found if len(found) > matrix.values.shape[1] / 3 else _looked_up(matrix, by_id)


def _looked_up(
    matrix: Matrix, *indexes: dict[str, AnnotatedProtein]
) -> dict[str, AnnotatedProtein]:
    found = {}
    for protein in matrix.values.columns:
        texts = matrix.accessions.get(protein, ""), protein, *matrix.genes.get(protein, ())
        keys = [key.upper() for text in texts for key in _keys(text) if key]
        hits = (index[k] for index in indexes for k in keys if k in index)
        if entry_found := next(hits, None):
            found[protein] = entry_found
    return found


def _keys(text: str) -> Iterator[str]:
    """Yield what a name may be listed under, the leading member of a group first."""
    for member in text.split(";"):
        yield (member := member.strip())
        yield from ACCESSION.findall(member)
        for part in member.partition(" ")[0].split("|"):
            yield from (part, bare := without_site(part))
            if len(stem := _VERSION.sub("", bare)) > 7:  # of an ID; the gene unc-5 is not unc
                yield stem


def _gene(entry: AnnotatedProtein) -> tuple[str, str]:
    return entry.organism, entry.symbol or entry.ids[0]


def _terms_by_gene(entries: Sequence[AnnotatedProtein]) -> dict[tuple[str, str], set[GoTerm]]:
    """Pool the terms of a gene's entries, as its lesser isoforms are seldom annotated."""
    found: dict[tuple[str, str], set[GoTerm]] = defaultdict(set)
    for entry in entries:
        found[_gene(entry)].update(entry.terms)
    return found


def _identifiers(entry: AnnotatedProtein) -> list[str]:
    """List what can lead to a built-in gene: the accession, and any locus or Ensembl ID."""
    loci = [name for name in (entry.symbol, *entry.synonyms) if re.search(r"\d{3}", name)]
    return [entry.ids[0], *(name for name in loci[:3] if not ACCESSION.fullmatch(name))]
