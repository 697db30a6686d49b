"""Borrow strength for a small study from an atlas of other proteomes.

A block of the atlas is a row for each of the study's proteins, zero where it lacks the protein.
The product of two rows is about their correlation in one set of reference samples.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement

import numpy as np
from scipy.optimize import nnls

from bngc_dash.method.correlation import pair_correlations, unit_rows, whiten
from bngc_dash.method.network import Network, mean_network
from bngc_dash.method.tuning import WHITENING
from bngc_dash.method.weights import Graph

# Of the mixed graph. From the blend alone, modules that no atlas knows would be lost.
OWN_GRAPH_SHARE = 0.4
_COMPONENTS = 128  # of all the blocks together; more cost time and change no score


@dataclass(frozen=True)
class Borrowing:
    """A borrowing records what a fit took from the atlas, or why it took nothing."""

    share: float = 0.0  # of the blended correlations; with 1, the network is the atlas's alone
    version: str = ""
    studies: tuple[str, ...] = ()
    reason: str = ""  # in words that follow "the atlas was not used, as"


def matching_profiles(
    rank_profiles: np.ndarray, blocks: Sequence[np.ndarray], share: float
) -> tuple[np.ndarray, float]:
    """Return the atlas's profiles of the study's proteins, and how well the two agree.

    The agreement is the slope of the study's correlations on the atlas's. With a `share` of 1, the
    blocks get equal weights, as the study has too few samples to choose them.
    """
    own = whiten(rank_profiles, WHITENING)
    weights = block_weights(own, blocks) if share < 1 else np.ones(len(blocks))
    atlas = joined_profiles(blocks, weights)
    matched = atlas.any(axis=1)
    # Centred, or any two sets in which most proteins rise together would seem to agree.
    own, known = (rows[matched] - rows[matched].mean(axis=0) for rows in (own, atlas))
    return atlas, _sum_of_products(own, known) / max(_sum_of_products(known, known), 1e-9)


def blend(rank_profiles: np.ndarray, atlas: np.ndarray, share: float) -> np.ndarray:
    """Return profiles whose correlations are this `share` the atlas's, and the rest the study's."""
    own = np.float32(np.sqrt(1 - share)) * whiten(rank_profiles, WHITENING)
    return np.hstack([own, np.float32(np.sqrt(share)) * atlas])


def mixed_graph(own: Network, blended: Graph, rank_profiles: np.ndarray, share: float) -> Graph:
    """Average the strengths of the study's own graph and of the one blended with the atlas.

    Every other measure of a pair stays the study's own. Unless the atlas stands alone, its ties
    are weakened where the study's correlations do not support them.
    """
    lent = blended.network
    strength = lent.strength
    if share < 1:
        strength = strength * pair_correlations(rank_profiles, lent.pairs).clip(0) ** share
    total, nothing = lent.strength.sum(), np.zeros_like(strength)
    scale = OWN_GRAPH_SHARE * total / (own.strength.sum() or 1)
    strength = strength * (1 - OWN_GRAPH_SHARE) * total / (strength.sum() or 1)
    parts = [
        replace(own, strength=own.strength * scale),
        replace(lent, partial_correlation=nothing, probability=nothing, strength=strength),
    ]
    mean = mean_network(parts)
    mixed = replace(
        mean,
        partial_correlation=2 * mean.partial_correlation,
        probability=2 * mean.probability,
        correlation=pair_correlations(rank_profiles, mean.pairs),
        strength=2 * mean.strength,
    ).pruned()
    return Graph(mixed, mixed.totals(mixed.strength) > 0, blended.tuning)


def block_weights(profiles: np.ndarray, blocks: Sequence[np.ndarray]) -> np.ndarray:
    """Return the blocks' shares, which favour those that best predict the study's correlations."""
    among = np.zeros((len(blocks), len(blocks)))
    for a, b in combinations_with_replacement(range(len(blocks)), 2):
        among[a, b] = among[b, a] = _sum_of_products(blocks[a], blocks[b])
    with_study = np.array([_sum_of_products(profiles, block) for block in blocks])
    root = np.linalg.cholesky(among + np.diag(1e-6 * among.diagonal() + 1e-9))
    fitted = nnls(root.T, np.linalg.solve(root, with_study))[0]
    weights = fitted + (fitted.mean() or 1)  # a few samples cannot rule a tissue out
    return weights / weights.sum()


def joined_profiles(blocks: Sequence[np.ndarray], weights: np.ndarray) -> np.ndarray:
    """Return profiles whose products are the weighted mean of the blocks' correlations."""
    joined = np.hstack([np.float32(w**0.5) * b for w, b in zip(weights, blocks, strict=True)])
    axes = np.linalg.eigh((joined.T @ joined).astype(float)).eigenvectors[:, -_COMPONENTS:]
    return unit_rows(joined @ axes.astype(np.float32))


def _sum_of_products(first: np.ndarray, second: np.ndarray) -> float:
    """Sum, over all pairs of proteins, the product of their correlations in two sets of rows."""
    lengths = [np.einsum("ij,ij->i", rows, rows, dtype=float) for rows in (first, second)]
    return float(np.square(first.T @ second, dtype=float).sum() - lengths[0] @ lengths[1]) / 2
