"""DP-means (Kulis and Jordan 2012): least within-cluster sum of squares, plus λ a cluster."""

from collections.abc import Sequence

import numpy as np
from numba import njit
from scipy.cluster.hierarchy import fcluster, linkage

_TOLERANCE = 1e-9


def dp_means(points: np.ndarray, penalties: Sequence[float]) -> np.ndarray:
    """A row of labels for each λ.

    Every search starts from one Ward tree, cut where a merge would cost more than λ. That needs no
    random start and keeps neighbouring values of λ alike.
    """
    if len(points) < 2:
        return np.zeros((len(penalties), len(points)), np.int64)
    tree = linkage(points, "ward")
    gram = points @ points.T
    starts = (fcluster(tree, np.sqrt(2 * penalty), "distance") - 1 for penalty in penalties)
    return np.array(
        [
            _descend(gram, start.astype(np.int64), float(penalty))
            for start, penalty in zip(starts, penalties, strict=True)
        ]
    )


@njit(cache=True, nogil=True)
def _descend(gram: np.ndarray, labels: np.ndarray, penalty: float) -> np.ndarray:
    """Move one point, or merge two clusters, for as long as that lowers the objective.

    It works on inner products alone, so the cost does not grow with the dimension.
    """
    p = len(labels)
    slots = labels.max() + 1
    size = np.zeros(p)
    dot = np.zeros((p, p))  # dot[k, i]: point i times the sum of cluster k
    square = np.zeros(p)  # the squared length of each cluster's sum
    for i in range(p):
        _shift(gram, dot, square, size, i, labels[i], 1.0)

    while True:
        moved = False
        for i in range(p):
            own = labels[i]
            staying = penalty
            if size[own] > 1:
                staying = _distance(gram, dot, square, size, i, own) * size[own] / (size[own] - 1)
            best, least = -1, penalty
            for k in range(slots):
                if k != own and size[k] > 0:
                    cost = _distance(gram, dot, square, size, i, k) * size[k] / (size[k] + 1)
                    if cost < least:
                        best, least = k, cost
            if least < staying - _TOLERANCE:
                if best < 0:
                    best = int(size.argmin())
                    slots = max(slots, best + 1)
                _shift(gram, dot, square, size, i, own, -1.0)
                _shift(gram, dot, square, size, i, best, 1.0)
                labels[i] = best
                moved = True
        if moved:
            continue
        keep, absorb = _cheapest_merge(dot, square, size, labels, slots, penalty)
        if keep < 0:
            return labels
        for i in range(p):
            if labels[i] == absorb:
                _shift(gram, dot, square, size, i, absorb, -1.0)
                _shift(gram, dot, square, size, i, keep, 1.0)
                labels[i] = keep


@njit(inline="always")
def _distance(
    gram: np.ndarray, dot: np.ndarray, square: np.ndarray, size: np.ndarray, i: int, k: int
) -> float:
    """The squared distance from point i to the mean of cluster k."""
    return gram[i, i] + (square[k] / size[k] - 2 * dot[k, i]) / size[k]


@njit
def _shift(
    gram: np.ndarray,
    dot: np.ndarray,
    square: np.ndarray,
    size: np.ndarray,
    i: int,
    k: int,
    sign: float,
) -> None:
    """Add point i to cluster k (sign 1) or take it out (sign -1)."""
    square[k] += 2 * sign * dot[k, i] + gram[i, i]
    size[k] += sign
    for j in range(len(gram)):
        dot[k, j] += sign * gram[i, j]


@njit
def _cheapest_merge(
    dot: np.ndarray,
    square: np.ndarray,
    size: np.ndarray,
    labels: np.ndarray,
    slots: int,
    penalty: float,
) -> tuple[int, int]:
    """The two clusters whose merger saves the most, or (-1, -1) if none saves anything."""
    best, least = (-1, -1), penalty - _TOLERANCE
    for a in range(slots):
        cross = np.zeros(slots)
        for i in range(len(labels)):
            cross[labels[i]] += dot[a, i]
        for b in range(a):
            if size[a] > 0 and size[b] > 0:
                merged = (square[a] + square[b] + 2 * cross[b]) / (size[a] + size[b])
                cost = square[a] / size[a] + square[b] / size[b] - merged
                if cost < least:
                    best, least = (a, b), cost
    return best
