"""Decide what kind of structure the data have: separate blocks, or overlapping groups."""

import numpy as np
from scipy.sparse.csgraph import connected_components

from bngc_dash.method.correlation import chance_bound, sum_of_squares
from bngc_dash.method.network import Network
from bngc_dash.method.partitions import MAJOR_SIZE

_SURE_EDGE = 0.99
# What independent pieces may add to the mean squared correlation of chance. Real tissues add from
# 0.007 to 0.08.
_SLIGHT_EXCESS = 0.003
_LEAST_LINKED = 0.2
_LEADING = 8  # a protein that has a partner has one among its first few nearest


def has_separate_blocks(network: Network, profiles: np.ndarray, n: int) -> bool:
    """Say whether the pairs that are surely related join the proteins into unrelated pieces."""
    p = len(profiles)
    correlated = np.abs(network.correlation) > chance_bound(n, p * (p - 1) / 2)
    sure = correlated | (network.probability > _SURE_EDGE)
    pieces = connected_components(network.matrix(sure), directed=False)[1]
    sizes = np.bincount(pieces)
    linked = sizes[sizes > 1]
    if linked.sum() < _LEAST_LINKED * p or not splits_widely(linked):
        return False
    within = [sum_of_squares(profiles[pieces == piece]) for piece in np.flatnonzero(sizes > 1)]
    pairs = (p * p - (sizes**2).sum()) / 2
    excess = (sum_of_squares(profiles) - sum(within)) / pairs - 1 / (n - 1)
    # The correlations between two tight pieces move as one, so their mean strays further.
    tightness = np.append(linked + 2 * np.array(within), sizes[sizes == 1])
    error = np.sqrt(tightness.sum() ** 2 - (tightness**2).sum()) / n / pairs
    return bool(excess < _SLIGHT_EXCESS + 3 * error)


def splits_widely(sizes: np.ndarray) -> bool:
    """Say whether pieces of these sizes are more than one lump and a few chips off it."""
    *others, largest = np.sort(sizes)
    major = sum(size for size in others if size >= MAJOR_SIZE)
    return bool(largest <= sizes.sum() / 2 or major >= 0.15 * sizes.sum())


def has_partner(profiles: np.ndarray, nearest: np.ndarray, n: int) -> np.ndarray:
    """Mark the proteins that correlate with another more than chance allows among so many."""
    leading = [np.einsum("ij,ij->i", profiles, profiles[k]) for k in nearest.T[1 : _LEADING + 1]]
    return np.abs(leading).max(axis=0) > chance_bound(n, len(profiles) - 1)
