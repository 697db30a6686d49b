"""Decide what kind of structure the data have: separate blocks, or overlapping groups.

Pairs of proteins that are surely related are joined, which cuts the proteins into connected
components. These are separate blocks if there are several of some size, and if proteins of
different components correlate no more than unrelated proteins would.
"""

import numpy as np
from scipy.sparse.csgraph import connected_components

from bngc_dash.method.correlation import chance_bound, sum_of_squares
from bngc_dash.method.network import Network
from bngc_dash.method.partitions import MAJOR_SIZE

_SURE_PROBABILITY = 0.99
_LEAST_SHARE_JOINED = 0.2  # of the proteins
_LEAST_SHARE_OUTSIDE_LARGEST = 0.15
# By how much the mean squared correlation between separate blocks may exceed that of chance.
# In real tissues, whose groups overlap, it does so by 0.007 to 0.08.
_ALLOWED_EXCESS = 0.003
_STANDARD_ERRORS = 3
_NEIGHBOURS = 8  # a protein that has a partner has one among its first few nearest


def has_separate_blocks(network: Network, profiles: np.ndarray, n: int) -> bool:
    """Say whether the proteins fall into blocks that are unrelated to each other, in n samples."""
    p = len(profiles)
    beyond_chance = np.abs(network.correlation) > chance_bound(n, tests=p * (p - 1) / 2)
    surely_related = beyond_chance | (network.probability > _SURE_PROBABILITY)
    component = connected_components(network.matrix(surely_related), directed=False)[1]
    sizes = np.bincount(component)
    joined = sizes[sizes > 1]
    if joined.sum() < _LEAST_SHARE_JOINED * p or not splits_widely(joined):
        return False
    mean, standard_error = _squared_correlation_between(component, profiles, n)
    by_chance = 1 / (n - 1)  # the expected squared correlation of two unrelated proteins
    return bool(mean - by_chance < _ALLOWED_EXCESS + _STANDARD_ERRORS * standard_error)


def _squared_correlation_between(
    component: np.ndarray, profiles: np.ndarray, n: int
) -> tuple[float, float]:
    """Return the mean squared correlation of pairs in different components, and its standard error.

    The error is that of unrelated components. It grows with the correlation inside them, since a
    tight component's members all correlate alike with any other protein.
    """
    sizes = np.bincount(component)
    within = np.zeros(len(sizes))  # each component's sum of squared correlations, over its pairs
    for k in np.flatnonzero(sizes > 1):
        within[k] = sum_of_squares(profiles[component == k])
    pairs_between = (sizes.sum() ** 2 - (sizes**2).sum()) / 2
    mean = (sum_of_squares(profiles) - within.sum()) / pairs_between
    # Two components add 2ab/n² to the variance of the sum, where a and b are the sums of squares
    # of their own correlation matrices.
    squares = sizes + 2 * within
    variance = (squares.sum() ** 2 - (squares**2).sum()) / n**2
    return mean, np.sqrt(variance) / pairs_between


def splits_widely(sizes: np.ndarray) -> bool:
    """Say whether groups of these sizes are more than one large group and a few small ones."""
    *others, largest = np.sort(sizes)
    in_major = sum(size for size in others if size >= MAJOR_SIZE)
    total = sizes.sum()
    return bool(largest <= total / 2 or in_major >= _LEAST_SHARE_OUTSIDE_LARGEST * total)


def has_partner(profiles: np.ndarray, nearest: np.ndarray, n: int) -> np.ndarray:
    """Mark the proteins that correlate with another more than chance allows among so many.

    Each row of `nearest` lists a protein and then its neighbours, closest first.
    """
    neighbours = nearest.T[1 : _NEIGHBOURS + 1]
    correlations = [np.einsum("ij,ij->i", profiles, profiles[k]) for k in neighbours]
    return np.abs(correlations).max(axis=0) > chance_bound(n, tests=len(profiles) - 1)
