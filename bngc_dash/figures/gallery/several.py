"""List the figures of a comparison, a consensus and a test of preservation."""

from collections.abc import Callable
from functools import partial

from bngc_dash.figures.answer.common import COLUMN_WIDTH
from bngc_dash.figures.gallery.analysis import network_plots
from bngc_dash.figures.gallery.plot import Plot
from bngc_dash.figures.several import differences, sets
from bngc_dash.figures.several.replication import replication_figure
from bngc_dash.figures.view import View
from bngc_dash.results.partition import SIGNIFICANT
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.results.several.consensus import Consensus
from bngc_dash.results.several.preservation import Preservation
from bngc_dash.results.several.words import FATE_RULE


def comparison_plots(view: View[Comparison]) -> dict[str, Plot]:
    result, pair = view.result, view.result.differences
    height = max(300, 26 * len(result.members))
    return {
        "cluster_counts": Plot(
            "Clusters in each set",
            lambda: sets.count_figure(result),
            560,
            height,
            caption="How many clusters of four or more each set has at this λ.",
        ),
        "pathways": Plot(
            "Pathways",
            lambda: sets.best_pathway_figure(result),
            caption="A cell is the pathway's best cluster in that set, coloured by its "
            "evidence. A dot marks one that stands out. Of many pathways, those that name the "
            "best clusters are shown.",
        ),
        "flow": Plot(
            "Where the clusters go",
            lambda: differences.flow_figure(pair()),
            800,
            640,
            caption=f"A band is as wide as its number of proteins. {FATE_RULE}",
        ),
        "changed_edges": Plot(
            "Edges that change most",
            lambda: differences.changed_edge_figure(pair()),
            760,
            560,
            caption="Of each protein's strongest edges in either set, those whose correlation "
            "differs most surely, leaving similar genes and near-copies to the last.",
        ),
        **_holding_plots(lambda: pair().preservation),
        **(_replication_plots(pair().preservation) if pair().first.answer else {}),
    }


def consensus_plots(view: View[Consensus]) -> dict[str, Plot]:
    result = view.result
    return network_plots(view) | {
        "adherence": Plot(
            "Adherence",
            lambda: sets.adherence_figure(result),
            620,
            340,
            caption="The share of proteins that each set puts in their global cluster.",
        ),
        "local_clusters": Plot(
            "Each set's own clusters",
            lambda: sets.local_figure(result),
            caption="Where each set follows the global clusters, and where it goes its own way.",
        ),
    }


def preservation_plots(view: View[Preservation]) -> dict[str, Plot]:
    return _replication_plots(view.result) | _holding_plots(lambda: view.result)


def _replication_plots(tested: Preservation) -> dict[str, Plot]:
    if not tested.replication:
        return {}
    caption = (
        f"A point for each cluster and comparison. One replicates if it has q < {SIGNIFICANT} "
        "and the same direction in both studies. The dotted line is equal effects."
    )
    build = partial(replication_figure, tested)
    return {"replication": Plot("The effect in both studies", build, COLUMN_WIDTH, 440, caption)}


def _holding_plots(tested: Callable[[], Preservation]) -> dict[str, Plot]:
    return {
        "tightness": Plot(
            "Each cluster in both studies",
            lambda: differences.tightness_figure(tested()),
            760,
            620,
            caption="How tightly each cluster's members are correlated in either study. A tick "
            "marks one that holds, and a cross one that does not.",
        ),
        "preservation": Plot(
            "Evidence that clusters hold",
            lambda: differences.preservation_figure(tested()),
            640,
            caption="A point for each cluster. A large one passes with less correlation than a "
            "small one.",
        ),
    }
