"""Say how many proteins were mapped to genes, on what evidence, and why the others were not."""

from collections import Counter

from bngc_dash.gene_sets.evidence import KINDS
from bngc_dash.gene_sets.identity import Identities
from bngc_dash.reference.accessions import ACCESSION, ENSEMBL, ENTRY_NAME, REFSEQ
from bngc_dash.reference.organisms import OTHER, organism_called
from bngc_dash.support.sequences import thinned
from bngc_dash.support.wording import count, listing

_FEW = 0.5
_MOST_LISTED = 40
_ADD_GENES = (
    "Add the FASTA file of the search beside the matrix (--annotation), a column of gene symbols, "
    "or gene sets that use these names."
)
_FETCH = (
    "At uniprot.org/uniprotkb, search for the organism and choose Download: TSV, with the columns "
    "Gene Names, Protein names, Organism and Gene Ontology (biological process and cellular "
    "component). Add that file beside the matrix (--annotation)."
)
_CHOOSE = "Or choose a close relative (--organism), such as human for a pig."


def mapping_sentence(identities: Identities) -> str:
    """Say which organism was taken, what was mapped by which evidence, and what was in doubt."""
    organism, leading = identities.organism, _leading_genes(identities)
    mapped, total, genes = len(leading), len(identities.proteins), len(set(leading))
    noun = "antibodies" if identities.is_panel else "proteins"
    target = f"{genes:,} {_genes(identities)}" if 1 < genes < mapped else _genes(identities)
    grounds = f": {evidence_counts(identities)}" if mapped and not identities.is_panel else ""
    sentences = [f"{mapped:,} of {total:,} {noun} were mapped to {target}{grounds}."]
    if organism.uses_orthologues:
        sentences.append(f"{identities.mapped.sum():,} have a human orthologue.")
    if organism == OTHER:
        sentences = [_unknown_sentence(identities)]
    sentences += filter(None, [_relative_sentence(identities), foreign_sentence(identities)])
    named = list(zip(identities.proteins, identities.grounds, identities.genes, strict=True))
    if overruled := [f"{name} is {own[0]}" for name, found, own in named if found.overruled]:
        sentences.append(
            f"The accession overruled the name of {count(len(overruled), 'protein')}: "
            f"{listing(overruled, _MOST_LISTED)}."
        )
    if ambiguous := [name for name, found, _ in named if found.kind == "ambiguous"]:
        sentences.append(
            f"No gene was given to {count(len(ambiguous), 'name')} that could mean several: "
            f"{listing(ambiguous, _MOST_LISTED)}."
        )
    return " ".join(sentences)


def upload_sentence(identities: Identities, in_sets: int, file_name: str) -> str:
    """Add to the mapping's sentence how many proteins are in the user's own sets."""
    return f"{mapping_sentence(identities)} {in_sets:,} are in the sets of {file_name}."


def evidence_counts(identities: Identities) -> str:
    """Count the mapped proteins by their evidence, as in "90 by approved symbol, 2 by alias"."""
    times = Counter(found.kind for found in identities.grounds if found.genes)
    return ", ".join(f"{times[kind]:,} by {kind}" for kind in KINDS if times[kind])


def foreign_sentence(identities: Identities) -> str:
    """Say how many proteins are of other organisms than the main one, or return ""."""
    assigned = zip(identities.assigned, identities.is_foreign, strict=True)
    times = Counter(own.organism.name for own, foreign in assigned if foreign)
    if not times:
        return ""
    others = ", ".join(f"{name}: {number:,}" for name, number in times.most_common())
    return f"Proteins of other organisms ({others}) keep their own names, and are in no gene set."


def mapping_fact(identities: Identities) -> str:
    """Say in a few words, for the heading of a result, how many proteins were mapped."""
    if identities.organism == OTHER:
        return f"{identities.organism_name}: {sum(map(bool, identities.genes)):,} with a symbol"
    return f"{len(_leading_genes(identities)):,} mapped to {_genes(identities)}"


def organism_sentence(identities: Identities) -> str:
    """Say, for the preview, which organism was taken and how many proteins got one of its genes."""
    if identities.organism == OTHER:
        return _unknown_sentence(identities)
    mapped, total = len(_leading_genes(identities)), len(identities.proteins)
    found = f"{mapped:,} of {total:,} proteins were mapped to {_genes(identities)}."
    return " ".join(
        filter(None, [found, _relative_sentence(identities), foreign_sentence(identities)])
    )


def _relative_sentence(identities: Identities) -> str:
    stated = identities.stated_name
    if identities.organism == OTHER or not stated or organism_called(stated):
        return ""
    return f"They are from {stated}, whose symbols were read as {_genes(identities)}."


def _unknown_sentence(identities: Identities) -> str:
    symbols, terms = (sum(map(bool, own)) for own in (identities.genes, identities.terms))
    return (
        f"The proteins are from {identities.organism_name}, which is not built in. Of "
        f"{len(identities.proteins):,}, {symbols:,} have a symbol and {terms:,} a GO term."
    )


def _leading_genes(identities: Identities) -> list[int]:
    return [found.genes[0] for found in identities.grounds if found.genes]


def _genes(identities: Identities) -> str:
    return f"{identities.organism.name} genes"


def mapping_warning(identities: Identities, matched: bool, file_name: str | None = None) -> str:
    """Warn that few proteins were mapped, with the likely cause. Return "" if enough were.

    `file_name` is that of a user's sets which hardly matched, and `matched` says whether any did.
    """
    mapped = sum(map(any, zip(identities.mapped, map(len, identities.terms), strict=True)))
    total = int((~identities.is_foreign).sum()) or len(identities.proteins)
    few = mapped < _FEW * total
    if file_name is not None:
        found = f"{'Hardly any' if matched else 'No'} set of {file_name} matched the proteins."
        other = "The sets may be for another organism, or list identifiers of another kind."
        return f"{found} {_cause(identities) if few else other}"
    if not few:
        return ""
    found = f"Only {mapped:,} of {total:,}" if mapped else f"None of the {total:,}"
    outcome = "few clusters can be named" if matched else "no gene set matched"
    if identities.organism == OTHER:
        return f"{found} proteins have a GO term, so {outcome}. {_cause(identities)}"
    target = _genes(identities)
    return f"{found} proteins could be mapped to {target}, so {outcome}. {_cause(identities)}"


def _cause(identities: Identities) -> str:
    lost = [
        name for name, rows in zip(identities.proteins, identities.rows, strict=True) if not rows
    ]
    spread = thinned(lost, 200)

    def mostly(found: list[object]) -> bool:
        return sum(map(bool, found)) > len(spread) / 2

    if identities.organism == OTHER:
        return f"The names seem to be those of an organism that is not built in. {_FETCH} {_CHOOSE}"
    if mostly([ACCESSION.search(name) for name in spread]):
        return f"The names are UniProt accessions that are not built in. {_FETCH}"
    if mostly([ENTRY_NAME.search(name) for name in spread]):
        cause = "UniProt entry names, which are not gene symbols: THRB_HUMAN is the gene F2."
    elif mostly([REFSEQ.search(name) for name in spread]):
        cause = "RefSeq accessions, which are not built in."
    elif mostly([ENSEMBL.search(name) for name in spread]):
        cause = "Ensembl IDs of transcripts, of proteins or of another organism's genes."
    elif mostly([name.isdigit() for name in spread]):
        cause = "row numbers, or Entrez IDs of an organism that has to be chosen (--organism)."
    else:
        cause = f"like “{lost[0][:40]}”: not gene symbols or accessions, or another organism's."
    return f"The names are {cause} {_ADD_GENES}"
