"""Write the methods text on genes and gene sets, and cite their sources."""

from collections.abc import Sequence

from bngc_dash.gene_sets.catalog import FEWEST_GENES, MOST_GENES, Catalog
from bngc_dash.gene_sets.mapping_words import evidence_counts
from bngc_dash.gene_sets.naming import FAIR_SHARE, FEWEST_HITS
from bngc_dash.gene_sets.organisms import RODENTS
from bngc_dash.reference import breast_study
from bngc_dash.reference.credits import ENSEMBL, HGNC, LIBRARIES, PATHWAYS, STRING
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.partition import SIGNIFICANT, Partition


def data_citations(members: Sequence[Analysis]) -> list[str]:
    """Cite the example, the libraries that were scored, and what marks an edge as known."""
    found = []
    for member in members:
        if member.dataset.origin.get("example") == breast_study.KEY:
            found.append(breast_study.CITATION)
        if len(member.catalog.sets):
            found += [text for key in member.catalog.libraries for text in LIBRARIES[key].citations]
        if member.catalog.identities.mapped.any():
            found += [*HGNC.citations, *STRING.citations, *LIBRARIES["complexportal"].citations]
        if member.catalog.identities.organism in RODENTS:
            found += ENSEMBL.citations
    return list(dict.fromkeys(found))


def gene_set_methods(partition: Partition) -> str:
    catalog, tests = partition.catalog, partition.set_scores.tests
    sentences = []
    if mapped := int(catalog.identities.mapped.sum()):
        organism, releases = catalog.identities.organism, f"HGNC, {HGNC.release}"
        if organism in RODENTS:
            releases += f"; {organism} genes by Ensembl's mouse orthologues, {ENSEMBL.release}"
        sentences.append(
            f"Of the proteins, {mapped:,} were mapped to human genes ({releases}): "
            f"{evidence_counts(catalog.identities)}. "
            f"An edge was called known if STRING ({STRING.release}; combined score 0.8 or "
            "more) or a Complex Portal complex joins its genes."
        )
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


def _sources(catalog: Catalog) -> str:
    sources = [LIBRARIES[key] for key in catalog.libraries if key != PATHWAYS]
    parts = []
    if sources:
        listed = ", ".join(f"{source.title} ({source.release})" for source in sources)
        parts.append(f"the sets with {FEWEST_GENES} to {MOST_GENES} measured genes in {listed}")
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
