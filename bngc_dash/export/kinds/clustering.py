"""List the exports that an analysis and a consensus share, as both cluster one network."""

from functools import partial
from typing import TypeVar

import pandas as pd

from bngc_dash.export import captions, networks
from bngc_dash.export.kinds.base import Exports, Files, Plot, Tables
from bngc_dash.figures import closeups, matrices
from bngc_dash.figures.scenes.model import Selection
from bngc_dash.figures.theme import is_mapped
from bngc_dash.figures.view import View
from bngc_dash.results import discoveries
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.several.consensus import Consensus

C = TypeVar("C", bound=Analysis | Consensus)


def _network(view: View) -> Plot:
    return Plot(view.scene.title, view.network_figure, caption=view.scene.caption)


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

    def report_tables(self) -> dict[str, pd.DataFrame]:
        partition = self.result.partition
        return {
            "strong_edges_not_yet_known": discoveries.unknown_edges(partition),
            "new_members_of_known_sets": discoveries.new_members(partition),
        }

    def plots(self) -> dict[str, Plot]:
        view, partition = self.view, self.result.partition
        adjacency = partial(matrices.adjacency_figure, partition)
        plots = {
            "network": _network(view),
            "pathways": Plot("Pathways", view.pathway_figure, 760, 460, captions.PATHWAYS),
            "adjacency": Plot("Adjacency matrix", adjacency, 760, 680, captions.ADJACENCY),
        }
        if view.selection != Selection():
            whole = View(self.result, view.edges_per_protein, colour=view.colour, term=view.term)
            plots = {"overview": _network(whole)} | plots
        if is_mapped(partition):
            themes = partial(matrices.theme_figure, partition)
            plots["themes"] = Plot("Themes", themes, 760, 680, captions.THEMES)
        return plots | self._closeups()

    def _closeups(self) -> dict[str, Plot]:
        """Return the plot that the card of the selection shows."""
        partition, values = self.result.partition, self.result.values
        cluster, protein, partner, _ = self.view.selection
        if protein is not None and partner is not None and values is not None:
            build = partial(closeups.pair_figure, self.result, protein, partner)
            return {"pair": Plot("The selected edge", build, 360, 320, captions.PAIR)}
        if protein is None and cluster is not None and cluster <= partition.n_major:
            build = partial(closeups.member_figure, self.result, cluster)
            height = closeups.member_height(partition, cluster)
            caption = captions.MEMBERS_WITHOUT_SAMPLES if values is None else captions.MEMBERS
            return {"members": Plot(f"Members of cluster {cluster}", build, 480, height, caption)}
        return {}

    def files(self) -> Files:
        view, partition = self.view, self.result.partition
        return super().files() | {
            "network.graphml": lambda: networks.to_graphml(partition, view.placement),
            "network.cyjs": lambda: networks.to_cytoscape(partition, view.placement),
            "clusters.gmt": partial(networks.to_gmt, partition),
        }
