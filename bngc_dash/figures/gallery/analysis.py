"""List the figures of an analysis, and those of its network, which a consensus has too."""

from functools import partial

from bngc_dash.figures import closeups, matrices, spectrum
from bngc_dash.figures.answer.findings import findings_figure
from bngc_dash.figures.gallery import words
from bngc_dash.figures.gallery.answer import answer_plots
from bngc_dash.figures.gallery.plot import Plot
from bngc_dash.figures.gallery.samples import quality_plots, sample_plots
from bngc_dash.figures.scenes.model import Selection
from bngc_dash.figures.theme import COLUMN_WIDTH, is_mapped
from bngc_dash.figures.view import View
from bngc_dash.results.analysis import Analysis


def analysis_plots(view: View[Analysis]) -> dict[str, Plot]:
    of_network = network_plots(view) | fit_plots(view.result)
    of_answer = findings_plots(view) | answer_plots(view)
    return of_answer | of_network | sample_plots(view) | quality_plots(view.result)


def findings_plots(view: View[Analysis]) -> dict[str, Plot]:
    if view.result.answer is None:
        return {}
    build = partial(findings_figure, view.result, view.shown_term)
    return {"findings": Plot("Findings", build, COLUMN_WIDTH, 120, words.FINDINGS)}


def network_plots(view: View) -> dict[str, Plot]:
    partition = view.partition
    adjacency = partial(matrices.adjacency_figure, partition)
    plots = {
        "network": _network(view),
        "pathways": Plot("Pathways", view.pathway_figure, 760, 460, words.PATHWAYS),
        "adjacency": Plot("Adjacency matrix", adjacency, 760, 680, words.ADJACENCY),
    }
    if view.selection != Selection():
        whole = View(view.result, view.edges_per_protein, colour=view.colour, term=view.term)
        plots = {"overview": _network(whole)} | plots
    if is_mapped(partition):
        themes = partial(matrices.theme_figure, partition)
        plots["themes"] = Plot("Themes", themes, 760, 680, words.THEMES)
    return plots | _closeups(view)


def fit_plots(analysis: Analysis) -> dict[str, Plot]:
    """List the figures of how the clusters were found, and how firm they are."""
    eigenvalues = partial(spectrum.eigenvalue_figure, analysis)
    eigenvectors = partial(spectrum.eigenvector_figure, analysis)
    plots = {
        "eigenvalues": Plot("Eigenvalues", eigenvalues, 640, 380, words.EIGENVALUES),
        "eigenvectors": Plot("Leading eigenvectors", eigenvectors, caption=words.EIGENVECTORS),
    }
    together = {
        "stability": (analysis.resampled, "Share of refits together", words.STABILITY),
        "co_clustering": (analysis.draws, "Posterior co-clustering", words.CO_CLUSTERING),
    }
    for name, (partitions, title, caption) in together.items():
        if partitions is not None:
            build = partial(
                matrices.together_figure, analysis.partition, partitions[analysis.step], title
            )
            plots[name] = Plot(title, build, 760, 680, caption)
    if analysis.draws is not None:
        build = partial(matrices.cluster_count_figure, analysis.draws[analysis.step])
        plots["cluster_count"] = Plot(
            "Posterior number of clusters", build, 640, 380, words.CLUSTER_COUNT
        )
    return plots


def _network(view: View) -> Plot:
    return Plot(view.scene.title, view.network_figure, caption=view.scene.caption)


def _closeups(view: View) -> dict[str, Plot]:
    """Return the plot that the card of the selection shows."""
    partition, values = view.result.partition, view.result.values
    cluster, protein, partner, _ = view.selection
    if protein is not None and partner is not None and values is not None:
        build = partial(closeups.pair_figure, view.result, protein, partner)
        return {"pair": Plot("The selected edge", build, 360, 320, words.PAIR)}
    if protein is None and cluster is not None and cluster <= partition.n_major:
        build = partial(closeups.member_figure, view.result, cluster)
        height = closeups.member_height(partition, cluster)
        caption = words.MEMBERS_WITHOUT_SAMPLES if values is None else words.MEMBERS
        return {"members": Plot(f"Members of cluster {cluster}", build, 480, height, caption)}
    return {}
