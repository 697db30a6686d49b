"""List the tables and files that an analysis and a consensus share, as both cluster one network."""

from functools import partial
from typing import TypeVar

from bngc_dash.export import networks
from bngc_dash.export.kinds.base import Exports, Files, Tables
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.several.consensus import Consensus

C = TypeVar("C", bound=Analysis | Consensus)


class ClusteringExports(Exports[C]):
    def tables(self) -> Tables:
        partition = self.result.partition
        return {
            "cluster_summary": lambda: partition.overview,
            "clusters": lambda: partition.clusters,
            "edges": lambda: partition.edges,
            "enrichment": lambda: partition.enrichment,
            "pathway_matches": lambda: partition.matching,
        }

    def files(self) -> Files:
        view, partition = self.view, self.result.partition
        return super().files() | {
            "network.graphml": lambda: networks.to_graphml(partition, view.placement),
            "network.cyjs": lambda: networks.to_cytoscape(partition, view.placement),
            "clusters.gmt": partial(networks.to_gmt, partition),
        }
