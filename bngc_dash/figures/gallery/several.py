"""List the figures of a comparison, a consensus and a test of preservation."""

from collections.abc import Callable
from functools import partial

from bngc_dash.figures.gallery import words
from bngc_dash.figures.gallery.analysis import network_plots
from bngc_dash.figures.gallery.plot import Plot
from bngc_dash.figures.several import differences, sets
from bngc_dash.figures.several.replication import replication_figure
from bngc_dash.figures.theme import COLUMN_WIDTH
from bngc_dash.figures.view import View
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.results.several.consensus import Consensus
from bngc_dash.results.several.preservation import Preservation


def comparison_plots(view: View[Comparison]) -> dict[str, Plot]:
    result, pair = view.result, view.result.differences
    counts, pathways = partial(sets.count_figure, result), partial(sets.best_pathway_figure, result)
    flow = partial(differences.flow_figure, pair)
    edges = partial(differences.changed_edge_figure, pair)
    height = max(300, 26 * len(result.members))
    return {
        "cluster_counts": Plot("Clusters in each set", counts, 560, height, words.SET_COUNTS),
        "pathways": Plot("Pathways", pathways, caption=words.BEST_PATHWAYS),
        "flow": Plot("Where the clusters go", flow, 800, 640, words.FLOW),
        "changed_edges": Plot("Edges that change most", edges, 760, 560, words.CHANGED_EDGES),
        **_holding_plots(lambda: pair.preservation),
        **(_replication_plots(pair.preservation) if pair.first.answer else {}),
    }


def consensus_plots(view: View[Consensus]) -> dict[str, Plot]:
    adherence = partial(sets.adherence_figure, view.result)
    local = partial(sets.local_figure, view.result)
    return network_plots(view) | {
        "adherence": Plot("Adherence", adherence, 620, 340, words.ADHERENCE),
        "local_clusters": Plot("Each set's own clusters", local, caption=words.LOCAL_CLUSTERS),
    }


def preservation_plots(view: View[Preservation]) -> dict[str, Plot]:
    return _replication_plots(view.result) | _holding_plots(lambda: view.result)


def _replication_plots(tested: Preservation) -> dict[str, Plot]:
    if not tested.replication:
        return {}
    build, title = partial(replication_figure, tested), "The effect in both studies"
    return {"replication": Plot(title, build, COLUMN_WIDTH, 440, words.REPLICATION)}


def _holding_plots(tested: Callable[[], Preservation]) -> dict[str, Plot]:
    return {
        "tightness": Plot(
            "Each cluster in both studies",
            lambda: differences.tightness_figure(tested()),
            760,
            620,
            words.TIGHTNESS,
        ),
        "preservation": Plot(
            "Evidence that clusters hold",
            lambda: differences.preservation_figure(tested()),
            640,
            caption=words.PRESERVATION,
        ),
    }
