"""Return exact or permuted p-values for rank tests on few samples, where the usual curves fail."""

import math
from functools import lru_cache

import numpy as np

FEW = 24  # samples

_MOST_EXACT = 200_000
_DRAWS = 99_999


def rank_p_values(shares: np.ndarray, sizes: tuple[int, ...], ordered: bool) -> np.ndarray:
    """Return the chance that a column explains such a share of the variance of untied ranks.

    `sizes` counts the samples at each of the column's values. If these are `ordered`, the share
    is Spearman's ρ squared. Otherwise it is the Kruskal-Wallis statistic over n − 1.
    """
    null = _null_shares(sizes if ordered else tuple(sorted(sizes)), ordered)
    at_least = len(null) - np.searchsorted(null, shares - 1e-6)
    # The data are one of the arrangements, whether or not that one was drawn.
    drawn = len(null) == _DRAWS
    p_values = (at_least + 1) / (len(null) + 1) if drawn else at_least.clip(1) / len(null)
    return np.where(np.isnan(shares), np.nan, p_values)


@lru_cache(maxsize=64)
def _null_shares(sizes: tuple[int, ...], ordered: bool) -> np.ndarray:
    codes, counts = _arrangements(sizes), np.array(sizes)
    ranks = np.arange(counts.sum()) - (counts.sum() - 1) / 2
    ranks = (ranks / np.linalg.norm(ranks)).astype(np.float32)
    if ordered:
        middles = np.cumsum(counts) - (counts + counts.sum()) / 2
        shares = ((middles / np.sqrt(counts @ middles**2))[codes] @ ranks) ** 2
    else:
        shares = np.sum([((codes == k) @ ranks) ** 2 / size for k, size in enumerate(sizes)], 0)
    return np.sort(shares).astype(np.float32)


def _arrangements(sizes: tuple[int, ...]) -> np.ndarray:
    """Deal the samples to groups of these sizes in every way, or in many if there are too many."""
    n = sum(sizes)
    if math.factorial(n) // math.prod(map(math.factorial, sizes)) > _MOST_EXACT:
        codes = np.repeat(np.arange(len(sizes), dtype=np.int8), sizes)
        return codes[_shuffles(n)]
    rows, left = np.zeros((1, 0), np.int8), np.array([sizes], np.int8)
    for _ in range(n):
        parent, code = np.nonzero(left)
        rows, left = np.column_stack([rows[parent], code.astype(np.int8)]), left[parent]
        left[np.arange(len(left)), code] -= 1
    return rows


@lru_cache(maxsize=8)
def _shuffles(n: int) -> np.ndarray:
    places = np.tile(np.arange(n, dtype=np.int8), (_DRAWS, 1))
    return np.random.default_rng(n).permuted(places, axis=1)
