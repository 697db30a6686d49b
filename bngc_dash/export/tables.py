"""List the tables of each kind of result. Each becomes a CSV file, a sheet and part of a report."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from bngc_dash.export.protein_table import protein_table
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.cluster_words import cautions
from bngc_dash.results.findings.tables import finding_table, pathway_table
from bngc_dash.results.partition import Partition
from bngc_dash.results.result import Result
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.results.several.consensus import Consensus
from bngc_dash.results.several.preservation import Preservation
from bngc_dash.support.errors import InputError

Tables = dict[str, Callable[[], pd.DataFrame]]


def tables_of(result: Result) -> Tables:
    """Return each table's name, with the function that makes it."""
    if result.kind not in TABLES:
        raise InputError("A simulation has no files to take away.")
    return TABLES[result.kind](result)


def made_tables(result: Result) -> dict[str, pd.DataFrame]:
    return {name: make() for name, make in tables_of(result).items()}


def _cautioned(partition: Partition, table: pd.DataFrame) -> pd.DataFrame:
    """Add a last column that marks the rows of borrowed or unstable clusters, if there are any."""
    said = {str(k): cautions(partition, k) for k in range(1, partition.n_major + 1)}
    if not any(said.values()):
        return table
    of = table["name"][table["level"] == "cluster"] if "level" in table else table["cluster"]
    return table.assign(caution=of.astype("str").map(said).reindex(table.index).fillna(""))


def _of_clusters(partition: Partition) -> Tables:
    return {
        "cluster_summary": lambda: _cautioned(partition, partition.overview),
        "clusters": lambda: _cautioned(partition, partition.clusters),
        "edges": lambda: partition.edges,
        "enrichment": lambda: _cautioned(partition, partition.enrichment),
        "pathway_matches": lambda: partition.matching,
    }


def _of_analysis(analysis: Analysis) -> Tables:
    """List an analysis's tables. With a question, those that answer it come first."""
    tables = _of_clusters(analysis.partition)
    tables["eigenvalues"] = lambda: analysis.eigenvalues
    tables["themes"] = lambda: analysis.themes
    if analysis.dataset.values is not None:
        tables["sample_scores"] = lambda: analysis.sample_scores
        tables["associations"] = lambda: _cautioned(analysis.partition, analysis.associations)
    proteins: Tables = {"proteins": lambda: protein_table(analysis)}
    if (findings := analysis.findings) is None:
        return tables | proteins
    if findings.answer.design.levels:
        tables["absent_proteins"] = lambda: findings.answer.proteins.absent
    return proteins | {
        "findings": lambda: finding_table(findings),
        "pathway_effects": lambda: pathway_table(findings),
        "effects": lambda: _cautioned(analysis.partition, analysis.effects),
        **tables,
    }


def _of_consensus(consensus: Consensus) -> Tables:
    return _of_clusters(consensus.partition) | {
        "adherence": lambda: consensus.adherence,
        "local_clusters": lambda: consensus.local_clusters,
        "left_out": lambda: consensus.left_out,
    }


def _of_comparison(comparison: Comparison) -> Tables:
    """List a comparison's tables, some of which are of its chosen pair of sets."""
    pair = comparison.differences
    sides = dict(zip(("from", "to"), pair.names, strict=True))
    return {
        "cluster_counts": lambda: comparison.counts,
        "cluster_fates": lambda: pair.fates.assign(**sides),
        "changed_edges": lambda: pair.edges.assign(**sides),
        "preservation": lambda: pair.preservation.table,
        "clusters": lambda: comparison.stacked(lambda member: member.clusters),
        "standing_out": lambda: comparison.standing_out,
        "best_enrichment": lambda: comparison.best,
        "enriched": lambda: comparison.enriched,
        "against_paper": lambda: comparison.against_paper,
        "pairs": lambda: comparison.pairs,
    } | (_of_replication(pair.preservation) if pair.first.answer else {})


def _of_preservation(tested: Preservation) -> Tables:
    return {
        "preservation": lambda: tested.table,
        "cluster_summary": lambda: tested.reference.partition.overview,
        "clusters": lambda: tested.reference.clusters,
        "matched_proteins": lambda: tested.matches,
    } | _of_replication(tested)


def _of_replication(tested: Preservation) -> Tables:
    return {"replication": lambda: tested.replication_table} if tested.replication else {}


TABLES: dict[str, Callable[[Any], Tables]] = {
    "analysis": _of_analysis,
    "comparison": _of_comparison,
    "consensus": _of_consensus,
    "preservation": _of_preservation,
}
