"""Build Ward's tree, merging only the clusters that one of the given pairs of points joins."""

from typing import NamedTuple

import numpy as np
from numba import njit
from scipy import sparse


class Cohesion(NamedTuple):
    """Cohesion limits mergers: the mean of a cluster's profiles must keep the `least` length.

    That length is the mean correlation of the members with their mean.
    """

    profiles: np.ndarray
    least: float

    @classmethod
    def unlimited(cls, p: int) -> "Cohesion":
        return cls(np.zeros((p, 0), np.float32), 0.0)


def ward_merges(
    points: np.ndarray, pairs: np.ndarray, highest: float, cohesion: Cohesion | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """Return the mergers, each as a point of either cluster, and the λ above which each is made.

    In each round, all clusters that are each other's cheapest merger are merged.
    """
    p = len(points)
    profiles, least = cohesion or Cohesion.unlimited(p)
    sums, totals, size, height = points.copy(), profiles.copy(), np.ones(p), np.zeros(p)
    first, second = np.sort(pairs).astype(np.int64).T.copy()
    cost = _merge_costs(sums, size, first, second, totals, least)
    merged, heights = [np.zeros((0, 2), np.int64)], [np.zeros(0)]
    while len(cost) and cost.min() < highest:
        chosen = _cheapest_for_both(first, second, cost, p)
        chosen = chosen[cost[chosen] < highest]
        keep, absorb = first[chosen], second[chosen]
        for summed in (sums, totals, size):
            summed[keep] += summed[absorb]
        height[keep] = np.maximum.reduce([cost[chosen], height[keep], height[absorb]])
        merged.append(np.column_stack([keep, absorb]))
        heights.append(height[keep])

        heir, changed = np.arange(p), np.zeros(p, bool)
        heir[absorb], changed[keep] = keep, True
        first, second = heir[first], heir[second]
        stale = changed[first] | changed[second]
        ends = first[stale], second[stale]
        keys = np.sort((np.minimum(*ends) * p + np.maximum(*ends))[ends[0] != ends[1]])
        new = np.divmod(keys[np.diff(keys, prepend=-1) > 0], p)
        first, second = np.append(first[~stale], new[0]), np.append(second[~stale], new[1])
        cost = np.append(cost[~stale], _merge_costs(sums, size, *new, totals, least))
    return np.vstack(merged), np.hstack(heights)


@njit(cache=True, nogil=True)
def after_merges(merged: np.ndarray, p: int) -> np.ndarray:
    """Return labels from 0 for p points after these mergers, which are in `ward_merges`' form."""
    # A merger keeps the lesser of its points, and absorbs the other for good.
    labels = np.arange(p)
    for row in range(len(merged)):
        labels[merged[row, 1]] = merged[row, 0]
    count = 0
    for i in range(p):
        is_first = labels[i] == i
        labels[i] = count if is_first else labels[labels[i]]
        count += is_first
    return labels


def adjacency(pairs: np.ndarray, p: int) -> sparse.csr_array:
    """Return a sparse matrix with a one for each pair, in the direction given."""
    return sparse.csr_array((np.ones(len(pairs)), pairs.T.astype(np.int32)), (p, p))


@njit(cache=True, nogil=True)
def _cheapest_for_both(
    first: np.ndarray, second: np.ndarray, cost: np.ndarray, p: int
) -> np.ndarray:
    best = np.full(p, -1)
    for pair in range(len(cost)):
        for end in (first[pair], second[pair]):
            if best[end] < 0 or cost[pair] < cost[best[end]]:
                best[end] = pair
    chosen, count = np.empty(p, np.int64), 0
    for pair in range(len(cost)):
        if best[first[pair]] == pair and best[second[pair]] == pair:
            chosen[count] = pair
            count += 1
    return chosen[:count]


@njit(cache=True, nogil=True, fastmath={"contract", "reassoc"})
def _merge_costs(
    sums: np.ndarray,
    size: np.ndarray,
    first: np.ndarray,
    second: np.ndarray,
    totals: np.ndarray,
    least: float,
) -> np.ndarray:
    """Return what each merger adds to the sum of squares; infinity if cohesion would be lost."""
    cost = np.full(len(first), np.inf)
    for pair in range(len(first)):
        a, b, square = first[pair], second[pair], np.float32(0)
        for j in range(totals.shape[1]):
            square += (totals[a, j] + totals[b, j]) * (totals[a, j] + totals[b, j])
        if square >= (least * (size[a] + size[b])) ** 2:
            apart = _distance(sums, a, size[a], sums, b, size[b])
            cost[pair] = apart * size[a] * size[b] / (size[a] + size[b])
    return cost


@njit(inline="always")
def _distance(
    first: np.ndarray, a: int, size_a: float, second: np.ndarray, b: int, size_b: float
) -> float:
    """Return the squared distance between two means, given as rows of sums."""
    scale_a, scale_b, total = np.float32(1 / size_a), np.float32(1 / size_b), np.float32(0)
    for j in range(first.shape[1]):
        step = first[a, j] * scale_a - second[b, j] * scale_b
        total += step * step
    return float(total)
