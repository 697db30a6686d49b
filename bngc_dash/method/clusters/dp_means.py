"""Cluster by DP-means (Kulis and Jordan 2012), which minimises the sum of squares plus λ·K.

The search goes along given pairs of points: only clusters that a pair joins are merged, and a point
moves only to the cluster of a partner, or to one of its own. With every pair, that is no limit.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numba import njit

from bngc_dash.method.clusters.ward import Cohesion, adjacency, after_merges, ward_merges
from bngc_dash.support.progress import Progress, silent
from bngc_dash.support.threads import in_threads, spans

_TOLERANCE = 1e-5  # above the rounding of float32 sums
_MOST_PASSES = 30
# Each pass moves fewer points than the last. Among very many, the last few are not waited for.
_EXACT_POINTS, _SETTLED_SHARE = 1_000, 0.03
_TASK_SIZE = 500_000  # coordinates searched; with fewer, threads only wait for each other
_FAST = {"contract", "reassoc"}


def dp_means(
    points: np.ndarray,
    penalties: Sequence[float],
    pairs: np.ndarray | None = None,
    cohesion: Cohesion | None = None,
    progress: Progress = silent,
    finish: Callable[[np.ndarray], np.ndarray] = np.asarray,
) -> np.ndarray:
    """Return a row of labels for each λ, as `finish` leaves it. With no `pairs`, all are searched.

    Every search starts from one Ward tree, cut where a merger would cost more than λ. That needs no
    random start and keeps neighbouring values of λ alike. Points are then moved, and clusters
    merged, for as long as that lowers the objective.
    """
    points, p = np.ascontiguousarray(points, np.float32), len(points)
    if p < 2:
        return np.array([finish(np.zeros(p, np.int64)) for _ in penalties])
    pairs = np.column_stack(np.triu_indices(p, 1)) if pairs is None else pairs
    cohesion = cohesion or Cohesion.unlimited(p)
    merged, heights = ward_merges(points, pairs, max(penalties), cohesion)
    partners = adjacency(np.vstack([pairs, pairs[:, ::-1]]), p)
    lengths = np.einsum("ij,ij->i", points, points, dtype=float)
    search = _Search(points, lengths, partners.indptr, partners.indices, *cohesion)

    def cluster(penalty: float) -> np.ndarray:
        start = after_merges(merged[heights < penalty], p)
        return finish(_descend(search, start, float(penalty)))

    def cluster_some(places: slice) -> list[np.ndarray]:
        return [cluster(penalty) for penalty in penalties[places]]

    path: list[np.ndarray] = []
    for part in in_threads(
        cluster_some, spans(len(penalties), 1 + _TASK_SIZE // max(points.size, 1))
    ):
        path += part
        progress(len(path) / len(penalties), "Finding the clusters")
    return np.array(path)


class _Search(NamedTuple):
    points: np.ndarray
    lengths: np.ndarray  # squared
    starts: np.ndarray  # point i's partners are partners[starts[i] : starts[i + 1]]
    partners: np.ndarray
    profiles: np.ndarray  # these two are the `Cohesion`
    least: float


class _Clusters(NamedTuple):
    labels: np.ndarray
    size: np.ndarray
    sums: np.ndarray  # of its points; not yet set for an empty cluster
    square: np.ndarray  # the squared length of that sum
    # When it last changed, so that nothing is weighed twice against the same cluster.
    changed: np.ndarray


@njit(cache=True, nogil=True, fastmath=_FAST)
def _descend(search: _Search, start: np.ndarray, penalty: float) -> np.ndarray:
    """Move points and merge clusters in turn, from these labels, until neither lowers the cost."""
    p, d = search.points.shape
    sums, changed = np.empty((p, d), np.float32), np.zeros(p, np.int64)
    state = _Clusters(start, np.zeros(p), sums, np.zeros(p), changed)
    for i in range(p):
        _add(sums, start[i], state.size[start[i]] > 0, 1, search.points, i)
        state.size[start[i]] += 1
    for k in range(p):
        if state.size[k]:
            state.square[k] = _dot(sums, k, sums, k)
    scanned = -1
    for now in range(2, 2 * _MOST_PASSES, 2):  # the odd times are the mergers'
        if _move_points(search, state, penalty, now) <= _SETTLED_SHARE * max(p - _EXACT_POINTS, 0):
            if not _merge_clusters(search, state, penalty, scanned, now + 1):
                break
            scanned = now
    return start


@njit(fastmath=_FAST)
def _move_points(search: _Search, state: _Clusters, penalty: float, now: int) -> int:
    """Move each point to where it costs least, and return how many moved."""
    labels, size, changed = state.labels, state.size, state.changed
    weighed, moved, empty = np.full(len(labels), -1), 0, 0
    for i in range(len(labels)):
        own = labels[i]
        best, least, weighed[own] = -1, penalty, i
        is_stale = has_choice = changed[own] >= now - 2
        for entry in range(search.starts[i], search.starts[i + 1]):
            k = labels[search.partners[entry]]
            if weighed[k] != i and (is_stale or changed[k] >= now - 2):
                weighed[k], has_choice = i, True
                joining = _distance(search, state, i, k) / (1 + 1 / size[k])
                if joining < least:
                    best, least = k, joining
        if not has_choice or (best < 0 and size[own] == 1):
            continue
        alone = size[own] == 1
        staying = penalty if alone else _distance(search, state, i, own) / (1 - 1 / size[own])
        if least < staying - _TOLERANCE:
            while best < 0 and size[empty]:
                empty = (empty + 1) % len(size)
            _shift(search, state, i, own, -1, now)
            _shift(search, state, i, empty if best < 0 else best, 1, now)
            moved += 1
    return moved


@njit(fastmath=_FAST)
def _merge_clusters(
    search: _Search, state: _Clusters, penalty: float, since: int, now: int
) -> bool:
    """Merge each cluster that changed with its cheapest neighbour, if that saves anything."""
    labels, size, square, p = state.labels, state.size, state.square, len(state.labels)
    first, following, weighed = np.full(p, -1), np.full(p, -1), np.full(p, -1)
    totals = np.empty_like(search.profiles)
    for i in range(p):
        _add(totals, labels[i], first[labels[i]] >= 0, 1, search.profiles, i)
        following[i], first[labels[i]] = first[labels[i]], i
    merged = False
    for a in range(p):
        if not size[a] or not since < state.changed[a] < now:
            continue
        best, least, weighed[a], i = -1, penalty - _TOLERANCE, a, first[a]
        while i >= 0:
            for entry in range(search.starts[i], search.starts[i + 1]):
                b = labels[search.partners[entry]]
                if weighed[b] == a or state.changed[b] == now:
                    continue
                weighed[b], both = a, size[a] + size[b]
                joined = square[a] + square[b] + 2 * _dot(state.sums, a, state.sums, b)
                cost = square[a] / size[a] + square[b] / size[b] - joined / both
                if cost < least and _square_of_sum(totals, a, b) >= (search.least * both) ** 2:
                    best, least = b, cost
            i = following[i]
        if best < 0:
            continue
        _add(state.sums, best, True, 1, state.sums, a)
        square[best] = _dot(state.sums, best, state.sums, best)
        size[best], size[a] = size[best] + size[a], 0
        state.changed[a] = state.changed[best] = now
        i, merged = first[a], True
        while i >= 0:
            labels[i], i = best, following[i]
    return merged


@njit(fastmath=_FAST)
def _shift(search: _Search, state: _Clusters, i: int, k: int, sign: int, now: int) -> None:
    """Add point i to cluster k (sign 1) or take it out (sign -1)."""
    _add(state.sums, k, state.size[k] > 0, sign, search.points, i)
    state.square[k] = _dot(state.sums, k, state.sums, k)
    state.size[k] += sign
    state.labels[i], state.changed[k] = k, now


@njit(inline="always")
def _distance(search: _Search, state: _Clusters, i: int, k: int) -> float:
    """Return the squared distance from point i to the mean of cluster k."""
    product = _dot(search.points, i, state.sums, k)
    return search.lengths[i] + (state.square[k] / state.size[k] - 2 * product) / state.size[k]


@njit(inline="always")
def _add(sums: np.ndarray, k: int, is_set: bool, sign: int, rows: np.ndarray, i: int) -> None:
    for j in range(rows.shape[1]):
        sums[k, j] = (sums[k, j] if is_set else np.float32(0)) + np.float32(sign) * rows[i, j]


@njit(inline="always")
def _dot(first: np.ndarray, a: int, second: np.ndarray, b: int) -> float:
    total = np.float32(0)
    for j in range(first.shape[1]):
        total += first[a, j] * second[b, j]
    return float(total)


@njit(inline="always")
def _square_of_sum(rows: np.ndarray, a: int, b: int) -> float:
    total = np.float32(0)
    for j in range(rows.shape[1]):
        total += (rows[a, j] + rows[b, j]) * (rows[a, j] + rows[b, j])
    return float(total)
