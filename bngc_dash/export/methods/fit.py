"""Write the methods text on the network, the embedding and the clusters.

Each sentence is read off the result, so it holds for a saved analysis too.
"""

from bngc_dash.export.methods import atlas
from bngc_dash.method.clusters.clustering import SEARCHED_EDGES
from bngc_dash.method.clusters.embedding import eigengap, gaps_searched
from bngc_dash.method.correlation import FALSE_PARTNERS
from bngc_dash.method.fit import DAMPING, tie_sweeps
from bngc_dash.method.regressions.screened import ONE_SIDED_SHARE, ONE_SIDED_TIES
from bngc_dash.method.stability import REFIT_SWEEPS
from bngc_dash.results.analysis import Analysis
from bngc_dash.support.sizes import MIN_SAMPLES
from bngc_dash.support.wording import count

_ABSOLUTE = "Edges were weighted by absolute partial correlation"
_DAMPED = (
    f"The weights came from regressions on correlations shrunk by {DAMPING:.0%}{{}}, and each "
    "edge was weighted by the positive part of that partial correlation times the positive part "
    "of the correlation"
)
_NO_PARTNER = f"no weight, or no correlation past Bonferroni's bound at {FALSE_PARTNERS},"
# For each kind of weights, today's and the retired: what they are, and who is set aside.
_WEIGHTS = {
    "published": (_ABSOLUTE, "no edge"),
    "blocks": (f"{_ABSOLUTE} times absolute correlation", _NO_PARTNER),
    "overlapping": (
        _DAMPED.format(" (those of the screening), with a prior that counted only the screened"),
        _NO_PARTNER,
    ),
    "sharpened": (f"{_ABSOLUTE} times squared correlation", "almost no weight"),
    "plain blocks": (_ABSOLUTE, _NO_PARTNER),
    "dense overlapping": (_DAMPED.format(""), "the least total weight"),
}
_STRUCTURES = {
    "none": "The data showed no more dependence than chance.",
    "overlapping": "The graph had no separate blocks.",
    "separate": "The graph fell into separate blocks.",
}


def steps(analysis: Analysis) -> list[str]:
    """Describe the way from the prepared values to the clusters."""
    has_own = analysis.dataset.n >= MIN_SAMPLES
    first = network(analysis) if has_own else "There were too few samples to fit a network."
    if analysis.lacks_network:
        return [first, atlas.use(analysis)]
    return [first, weights(analysis), atlas.use(analysis), embedding(analysis), clusters(analysis)]


def network(analysis: Analysis) -> str:
    fit, sweeps = analysis.fit, _per_chain(analysis, analysis.settings.sweeps)
    scale = "converted to normal scores of its ranks" if fit.on_ranks else "standardised"
    others, prior, joined, levelled = "all others", "prior", "were combined", ""
    if _is_screened(analysis):
        others = f"the {fit.tuning.candidates} others most correlated with it (screening),"
        prior = f"prior whose inclusion share counted all {fit.network.size:,} proteins"
        joined = "of proteins screened by each other were combined"
    if fit.tuning.levelling:
        levelled = (
            " For screening, each principal component's variance w above the median m was first "
            f"lowered to w(m/w)^{fit.tuning.levelling}."
        )
    return (
        f"Each protein was {scale} and regressed on {others} under a rescaled spike-and-slab "
        f"{prior} (two Gibbs chains of {sweeps:,} sweeps after {sweeps // 4:,} of burn-in), and "
        f"the model-averaged coefficients {joined} into partial correlations.{levelled}"
    )


def weights(analysis: Analysis) -> str:
    fit, tuning = analysis.fit, analysis.fit.tuning
    weights = _WEIGHTS[tuning.weights][0]
    weights += "." if tuning.power == 1 else f", to the power {tuning.power:g}."
    if tuning.weights != "published" and analysis.dataset.n >= MIN_SAMPLES:
        weights = f"{_STRUCTURES[fit.structure]} {weights}"
    if tuning.weights == "overlapping" and analysis.first_format >= 3:
        weights += f" Those chains ran {tie_sweeps(analysis.settings.sweeps) // 2:,} sweeps."
    if tuning.weights != "published" and _is_screened(analysis):
        weights += (
            f" A protein was also tied to those of its {ONE_SIDED_TIES} nearest that had not "
            f"screened it, with {ONE_SIDED_SHARE} times its coefficient in place of the partial "
            "correlation."
        )
    return weights


def embedding(analysis: Analysis) -> str:
    fit, tuning = analysis.fit, analysis.fit.tuning
    who, lacking = "The proteins were", _WEIGHTS[tuning.weights][1]
    if aside := int((~fit.graph.kept).sum()):
        verb = "was" if aside == 1 else "were"
        who = f"Then {count(aside, 'protein')} with {lacking} {verb} set aside, and the rest"
    vectors = (
        f"the first {analysis.embedding.dimension} eigenvectors of the graph's "
        f"{analysis.settings.laplacian} Laplacian"
    )
    if tuning.steps:
        how = (
            f", weighted by (1 − relative eigenvalue)^{tuning.steps:g}, with the trivial "
            "eigenvector removed and each protein scaled to unit length"
        )
    else:
        how = f" ({_dimension_rule(analysis)}) and scaled to unit length"
    return f"{who} embedded in {vectors}{how}."


def _dimension_rule(analysis: Analysis) -> str:
    found = analysis.embedding
    if analysis.settings.dimension:
        return "a dimension set by hand"
    p = len(found.eigenvectors)
    last = min(gaps_searched(p) + 1, len(found.eigenvalues))
    rule = f"the largest gap between eigenvalues 2 to {last}"
    if found.gap > eigengap(found.eigenvalues, p):
        rule += ", after those that only split off small pieces"
    return rule


def clusters(analysis: Analysis) -> str:
    tuning = analysis.fit.tuning
    if analysis.draws is None:
        text = (
            "Clusters were found by lowering the DP-means objective (Kulis and Jordan 2012) with "
            f"λ = {analysis.lam:g}, by a local search from a cut of Ward's tree"
        )
        text += (
            f", along each protein's {SEARCHED_EDGES} strongest ties." if tuning.candidates else "."
        )
    else:
        text = (
            f"Clusters are the least-squares partition among {analysis.draws.shape[1]} Gibbs draws "
            f"from a Dirichlet process mixture with its concentration set by λ = {analysis.lam:g}."
        )
    if tuning.least_membership:
        text += f" Each was held to a median membership of {tuning.least_membership} or more."
    if analysis.inner_share:
        text += (
            f" Proteins with under {analysis.inner_share:.0%} of their edge weight inside their "
            f"cluster were set aside, which left {analysis.set_aside.sum():,} alone in all."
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
        f"{_refit_sweeps(analysis)} sweeps a chain on {source}"
        f"{', without the atlas' if analysis.fit.borrowing.share else ''}. A cluster's score "
        "stability is the mean correlation of its score with that of the refit's cluster which "
        "holds most of its members."
    )


def _refit_sweeps(analysis: Analysis) -> int:
    """Return a refit's sweeps for each chain. One of overlapping groups only weighs the ties."""
    only_ties = analysis.fit.tuning.weights == "overlapping" and analysis.first_format >= 3
    return _per_chain(analysis, tie_sweeps(REFIT_SWEEPS) if only_ties else REFIT_SWEEPS)


def _per_chain(analysis: Analysis, sweeps: int) -> int:
    """Return the sweeps of one chain. The two chains of a screened fit share them."""
    return sweeps // 2 if analysis.fit.tuning.candidates else sweeps


def _is_screened(analysis: Analysis) -> bool:
    return 0 < analysis.fit.tuning.candidates < analysis.fit.network.size - 1
