"""Say why one protein belongs to no cluster."""

import numpy as np

from bngc_dash.results.analysis import Analysis
from bngc_dash.support.wording import written


def why_set_aside(analysis: Analysis, protein: int) -> str:
    """Give a set-aside protein's own reason, in words that follow “as”."""
    graph, partition, needed = analysis.fit.graph, analysis.partition, analysis.inner_share
    if not graph.kept[protein]:
        is_published = graph.tuning.weights == "published"
        return "it has no edge" if is_published else "it has no partner beyond chance"
    pairs, strength = graph.network.pairs, graph.network.strength
    own = (pairs == protein).any(axis=1)
    held = np.bincount(partition.labels[pairs[own].sum(axis=1) - protein], strength[own])
    shares = held[: partition.n_major + 1] / held.sum()
    cluster, share = int(shares.argmax()), shares.max()
    if share < needed:
        return (
            f"its ties are spread: at most {np.floor(100 * share):.0f}% of their strength is in "
            f"any one cluster, and {needed:.0%} is needed"
        )
    where = f"cluster {cluster}, which has {share:.0%} of its ties' strength"
    follows = partition.profiles[protein] @ partition.scores[cluster - 1]
    if follows < graph.tuning.least_membership:
        return f"it barely follows the score of {where} (r = {written(follows)})"
    return f"its other ties place it apart from {where}"
