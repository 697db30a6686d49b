"""Say why proteins are set aside, and so belong to no cluster."""

import numpy as np

from bngc_dash.results.analysis import Analysis
from bngc_dash.support.wording import count, written


def aside_sentence(analysis: Analysis) -> str:
    """Say how many proteins are set aside, and why; "" if none is."""
    aside = int(analysis.set_aside.sum())
    if analysis.lacks_network or not aside:
        return ""
    return f"Set aside: {count(aside, 'protein')}, as {aside_rule(analysis)}."


def aside_rule(analysis: Analysis) -> str:
    """Give the rule by which proteins were set aside, in words that follow “as”."""
    tuning = analysis.fit.tuning
    if analysis.inner_share:
        return (
            "they have no partner beyond chance, or under "
            f"{analysis.inner_share:.0%} of their ties' strength in their own cluster"
        ) + (", or barely follow its score" if tuning.least_membership else "")
    if tuning.weights == "published":
        return "they have no edge"
    if tuning.candidates:
        return "they have no partner beyond chance"
    return "their ties are too weak to place them"


def why_set_aside(analysis: Analysis, protein: int) -> str:
    """Give a set-aside protein's own reason, in words that follow “as”."""
    graph, partition, needed = analysis.fit.graph, analysis.partition, analysis.inner_share
    if not graph.kept[protein]:
        if partition.origins is not None and partition.origins.share == 1:
            return "this network is the atlas's, which has no partner for it"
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
