"""Write the methods text on genes and gene sets, and cite their sources."""

from collections.abc import Sequence

from bngc_dash.gene_sets.catalog import FEWEST_GENES, MOST_GENES, Catalog
from bngc_dash.gene_sets.identity import Identities
from bngc_dash.gene_sets.mapping_words import evidence_counts, foreign_sentence
from bngc_dash.gene_sets.naming import FAIR_SHARE, FEWEST_HITS
from bngc_dash.reference import breast_study
from bngc_dash.reference.credits import ENSEMBL, PATHWAYS, STRING
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.partition import SIGNIFICANT, Partition


def data_citations(members: Sequence[Analysis]) -> list[str]:
    """Cite the example, the libraries that were scored, and what marks an edge as known."""
    found = []
    for member in members:
        if member.dataset.origin.get("example") == breast_study.KEY:
            found.append(breast_study.CITATION)
        found += [text for source in member.catalog.credits for text in source.citations]
    return list(dict.fromkeys(found))


def gene_set_methods(partition: Partition) -> str:
    catalog, tests = partition.catalog, partition.set_scores.tests
    sentences = _gene_methods(catalog.identities)
    if tests:
        sentences.append(
            f"Clusters of four or more were scored against {_sources(catalog)} by the posterior "
            "probability that a cluster holds over half of a set's measured members, and by a "
            f"one-sided hypergeometric (Fisher) test against {_background(catalog)}, with "
            f"Benjamini-Hochberg correction over all {tests:,} tests. A cluster was named after a "
            f"set with q < {SIGNIFICANT} only if that held {FEWEST_HITS} or more of its genes and "
            f"{FAIR_SHARE:.0%} of them, preferring small p-values, short names and narrow sets. "
            "One that was mostly one protein, or one family of genes, was named for that."
        )
    return " ".join(sentences)


def _gene_methods(identities: Identities) -> list[str]:
    organism = identities.organism
    if not (mapped := sum(bool(found.genes) for found in identities.grounds)):
        return []
    releases = "; ".join(f"{source.title}, {source.release}" for source in organism.credits)
    sentences = [
        f"Of the proteins, {mapped:,} were mapped to {organism.name} genes ({releases}): "
        f"{evidence_counts(identities)}.",
        foreign_sentence(identities),
    ]
    if organism.uses_orthologues:
        sentences.append(
            "Gene sets and known pairs were those of human genes, which "
            f"{identities.mapped.sum():,} proteins reached through Ensembl's mouse orthologues "
            f"({ENSEMBL.release}) or the same symbol."
        )
    joins = [f"STRING ({STRING.release}; combined score 0.8 or more)"] * organism.uses_human_sets
    joins += ["a Complex Portal complex"] * ("complexportal" in organism.libraries)
    if joins:
        sentences.append(f"An edge was called known if {' or '.join(joins)} joins its genes.")
    return list(filter(None, sentences))


def _sources(catalog: Catalog) -> str:
    credit = catalog.identities.organism.library_credit
    sources = [credit(key) for key in catalog.libraries if key != PATHWAYS]
    parts = []
    if sources and catalog.identities.mapped.any():
        listed = ", ".join(f"{source.title} ({source.release})" for source in sources)
        parts.append(f"the sets with {FEWEST_GENES} to {MOST_GENES} measured genes in {listed}")
    if sources and any(catalog.identities.terms):
        parts.append(
            f"the GO terms with {FEWEST_GENES} to {MOST_GENES} measured genes in "
            f"{catalog.identities.notes.file_name}, as annotated and not passed up to their parents"
        )
    if PATHWAYS in catalog.libraries:
        parts.append("12 pathways (Akbani et al. 2014)")
    if catalog.gene_sets:
        parts.append(f"the gene sets in {catalog.gene_sets.file_name}")
    return " and ".join(parts)


def _background(catalog: Catalog) -> str:
    genes, proteins = "the measured genes, each counted once", "the analysed proteins"
    by_protein = [block.members.shape[0] == len(block.units) for block in catalog.blocks]
    if all(by_protein):
        return proteins
    return f"{genes} (for sets of antibodies or sites, {proteins})" if any(by_protein) else genes
