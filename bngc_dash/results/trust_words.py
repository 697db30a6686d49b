"""Word the reasons to doubt a network: noise, instability, a short run, and what was borrowed."""

import math

from bngc_dash.method.fit import Fit
from bngc_dash.method.tuning import Tuning
from bngc_dash.results.atlas import BORROWED
from bngc_dash.results.doubts import steady_scores
from bngc_dash.results.partition import Partition
from bngc_dash.support.wording import count

# Below this agreement between the two chains, the sampler has not run long enough.
CONVERGED = 0.9
NOISE_WARNING = (
    "These proteins are no more related than they would be in shuffled data. "
    "The clusters are most likely chance: do not interpret them."
)
NOISE_BESIDE_ANSWER = (
    "The network shows no more than shuffled data would, so do not interpret its clusters. "
    "The tests of proteins and pathways do not rest on it."
)


def instability(partition: Partition) -> list[str]:
    """Return a warning if the scores of most clusters do not come back."""
    stable, total = steady_scores(partition), partition.n_major
    if 2 * stable >= total:
        return []
    some = f"Only {stable:,}" if stable else "None"
    return [
        f"{some} of the {count(total, 'cluster')} {'recur' if stable > 1 else 'recurs'} when the "
        "samples are drawn again. Treat the faint ones as tentative."
    ]


def agreement(fit: Fit) -> str:
    """Write the chains' agreement, rounded down so that a near miss does not look enough."""
    return f"{math.floor(100 * fit.network.chain_agreement) / 100:.2f}"


def unsettled(fit: Fit, sweeps: int) -> str:
    return (
        f"The sampler has not settled: its two runs agree on the edges at only {agreement(fit)}, "
        f"where {CONVERGED} is wanted. Run it for more than {sweeps:,} sweeps."
    )


def atlas_note(fit: Fit, is_expected: bool) -> str:
    borrowing = fit.borrowing
    if borrowing.share:
        return (
            f"An atlas of {len(borrowing.studies)} reference studies gave "
            f"{borrowing.share:.0%} of the correlations that placed the proteins. Edges' "
            "probabilities and correlations, memberships and tests use these samples alone."
        )
    if not (borrowing.reason and is_expected):
        return ""
    return f"The atlas of reference proteomes was not used, as {borrowing.reason}."


def borrowing_warning(partition: Partition, n: int, share: float) -> str:
    """Say how far the clusters of n samples lean on the atlas."""
    if share == 1:
        return (
            f"There are only {n} samples, so the network and its clusters are those of an atlas of "
            "reference proteomes. The scores, memberships and tests come from these samples."
        )
    own = partition.n_major - partition.support.count(BORROWED)
    clusters = count(partition.n_major, "cluster")
    return (
        f"There are only {n} samples, so strength was borrowed from an atlas of reference "
        f"proteomes. These samples alone show {own:,} of the {clusters}; "
        "the others are marked as borrowed, and their names are not this study's discoveries."
    )


def borrowing_note(partition: Partition, n: int, share: float) -> str:
    """Say the same as the warning in one line, which stands under the network."""
    if share == 1:
        return f"With {n} samples, the clusters are an atlas's. The scores and tests are your own."
    own = partition.n_major - partition.support.count(BORROWED)
    return (
        f"With {n} samples, the clusters lean on an atlas of other studies: "
        f"these samples alone show {own:,} of the {partition.n_major:,}."
    )


def aside_rule(tuning: Tuning, inner_share: float) -> str:
    if inner_share:
        return (
            "they have no partner beyond chance, or under "
            f"{inner_share:.0%} of their ties' strength in their own cluster"
        ) + (", or barely follow its score" if tuning.least_membership else "")
    if tuning.weights == "published":
        return "they have no edge"
    if tuning.candidates:
        return "they have no partner beyond chance"
    return "their ties are too weak to place them"
