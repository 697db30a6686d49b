"""What the methods text says of the network, the embedding and the clusters.

Each sentence is read off the result, so it holds for a saved analysis too.
"""

from bngc_dash.method.clustering import LEAST_INNER_SHARE, SEARCHED_EDGES
from bngc_dash.method.embedding import eigengap, gaps_searched
from bngc_dash.method.proteome_fit import LEVELLING
from bngc_dash.method.regressions.screened import ONE_SIDED_SHARE, ONE_SIDED_TIES
from bngc_dash.method.stability import REFIT_SWEEPS
from bngc_dash.method.structure import FALSE_PARTNERS, NEAR_ZERO
from bngc_dash.method.weights import DAMPING, SCREENED_POWER
from bngc_dash.results.analysis import Analysis
from bngc_dash.support.wording import count

_STRUCTURES = {
    "none": "As the data showed no more dependence than chance,",
    "overlapping": "As the graph had no separate blocks,",
}


def network(analysis: Analysis) -> str:
    fit, sweeps = analysis.fit, _per_chain(analysis, analysis.settings.sweeps)
    scale = "converted to normal scores of its ranks" if fit.on_ranks else "standardised"
    others, prior, joined = "all others", "prior", "were combined"
    if fit.graph.screened:
        others = f"the {fit.network.candidates} others most correlated with it (screening),"
        prior = f"prior whose inclusion share counted all {fit.network.size:,} proteins"
        joined = "of proteins screened by each other were combined"
    levelled = (
        " For screening, each principal component's variance w above the median m was first "
        f"lowered to w(m/w)^{LEVELLING}."
        if fit.graph.screened and fit.graph.kind != "published"
        else ""
    )
    return (
        f"Each protein was {scale} and regressed on {others} under a rescaled spike-and-slab "
        f"{prior} (two Gibbs chains of {sweeps:,} sweeps after {sweeps // 4:,} of burn-in), and "
        f"the model-averaged coefficients {joined} into partial correlations.{levelled}"
    )


def embedding(analysis: Analysis) -> str:
    graph = analysis.fit.graph
    lacking = "almost no weight" if graph.kind == "sharpened" else "no edge"
    if graph.screened and graph.diffuse:
        lacking = f"no weight, or no correlation past Bonferroni's bound at {FALSE_PARTNERS},"
    elif graph.kind == "overlapping":
        lacking = "the least total weight"
    aside = int((~graph.kept).sum())
    who = "The proteins were"
    if aside:
        verb = "was" if aside == 1 else "were"
        who = f"Then {count(aside, 'protein')} with {lacking} {verb} set aside, and the rest"
    vectors = (
        f"the first {analysis.embedding.dimension} eigenvectors of the graph's "
        f"{analysis.settings.laplacian} Laplacian"
    )
    if graph.diffuse:
        how = (
            f", weighted by (1 − relative eigenvalue)^{graph.diffusion_steps}, with the trivial "
            "eigenvector removed and each protein scaled to unit length"
        )
    else:
        how = f" ({_dimension_rule(analysis)}) and scaled to unit length"
    return f"{_weights(analysis)} {who} embedded in {vectors}{how}."


def _weights(analysis: Analysis) -> str:
    graph = analysis.fit.graph
    ties = (
        f" A protein was also tied to those of its {ONE_SIDED_TIES} nearest that had not screened "
        f"it, with {ONE_SIDED_SHARE} times its coefficient in place of the partial correlation."
        if graph.screened and graph.kind != "published"
        else ""
    )
    if graph.kind != "overlapping":
        times = " times squared correlation" if graph.kind == "sharpened" else ""
        return f"Edges were weighted by absolute partial correlation{times}.{ties}"
    prior = ", with a prior that counted only the screened proteins" if graph.screened else ""
    source = "the screening's correlations" if graph.screened else "correlations"
    power = f", to the power {SCREENED_POWER}" if graph.screened else ""
    return (
        f"{_STRUCTURES[analysis.fit.structure]} the regressions were repeated on {source} "
        f"shrunk by {DAMPING:.0%}{prior}, and each edge was weighted by the positive part of that "
        f"partial correlation times the positive part of the correlation{power}.{ties}"
    )


def _dimension_rule(analysis: Analysis) -> str:
    found = analysis.embedding
    if analysis.settings.dimension:
        return "a dimension set by hand"
    if analysis.fit.graph.screened:
        return (
            f"the largest gap after an eigenvalue under {NEAR_ZERO} of their mean, among the first "
            f"{len(found.eigenvalues)} and leaving out the first gap"
        )
    p = len(found.eigenvectors)
    rule = f"the largest gap between eigenvalues 2 to {gaps_searched(p) + 1}"
    if found.gap > eigengap(found.eigenvalues, p):
        rule += ", after those that only split off small pieces"
    return rule


def clusters(analysis: Analysis) -> str:
    if analysis.draws is not None:
        return (
            f"Clusters are the least-squares partition among {analysis.draws.shape[1]} Gibbs draws "
            f"from a Dirichlet process mixture with its concentration set by λ = {analysis.lam:g}."
        )
    graph = analysis.fit.graph
    search = "moving single proteins and merging clusters"
    if graph.screened:
        search = f"moving single proteins, both along each one's {SEARCHED_EDGES} strongest edges"
    text = (
        "Clusters were found by lowering the DP-means objective (Kulis and Jordan 2012) with "
        f"λ = {analysis.lam:g}, by cutting Ward's tree and then {search}."
    )
    if graph.screened and graph.kind == "overlapping":
        text += (
            f" Proteins with under {LEAST_INNER_SHARE:.0%} of their edge weight inside their "
            f"cluster were then set aside, which left {analysis.set_aside.sum():,} alone in all."
        )
    return text


def stability(analysis: Analysis) -> str:
    if analysis.resampled is None:
        return ""
    drawn = analysis.dataset.values is None
    source = "Gaussian samples drawn from the correlation matrix" if drawn else "bootstrap samples"
    return (
        "A protein's stability is the Jaccard index between the other members of its cluster and "
        f"those in a refit, averaged over {analysis.resampled.shape[1]} DP-means refits of "
        f"{_per_chain(analysis, REFIT_SWEEPS)} sweeps a chain on {source}."
    )


def _per_chain(analysis: Analysis, sweeps: int) -> int:
    """A proteome's two chains share the sweeps."""
    return sweeps // 2 if analysis.fit.graph.screened else sweeps
