"""Renumber, count and compare partitions, each held as an integer label for each protein."""

import numpy as np
from numba import njit
from scipy import sparse

# Smaller clusters are numbered but not coloured or scored, as in the paper.
MAJOR_SIZE = 4


def number_by_size(labels: np.ndarray) -> np.ndarray:
    """Renumber from 1 for the largest cluster; of equal ones, the one met first comes first."""
    codes, p = labels.astype(np.intp) - labels.min(initial=0), len(labels)
    sizes = np.bincount(codes)
    first = np.full(len(sizes), p)
    np.minimum.at(first, codes, np.arange(p))
    used = np.flatnonzero(sizes)
    numbers = np.empty(len(sizes), np.int16)
    numbers[used[np.argsort(first[used] - p * sizes[used])]] = np.arange(1, len(used) + 1)
    return numbers[codes]


def with_singletons(labels: np.ndarray, kept: np.ndarray) -> np.ndarray:
    """Label all proteins, given the labels of the `kept` ones. Each of the rest stands alone."""
    complete = -1 - np.arange(len(kept))
    complete[kept] = labels
    return number_by_size(complete)


def count_major(labels: np.ndarray) -> int:
    return int((np.bincount(labels) >= MAJOR_SIZE).sum())


def in_major(labels: np.ndarray) -> np.ndarray:
    """Say whether each protein is in a cluster of four or more."""
    return np.bincount(labels)[labels] >= MAJOR_SIZE


def group_means(groups: np.ndarray, count: int) -> sparse.csr_array:
    """Return the matrix whose row g - 1 averages the proteins of group g, for g up to `count`."""
    held = np.flatnonzero((groups > 0) & (groups <= count))
    weights = (1 / np.bincount(groups)[groups[held]]).astype(np.float32)
    return sparse.csr_array((weights, (groups[held] - 1, held)), (count, len(groups)))


def co_clustering(partitions: np.ndarray) -> np.ndarray:
    """Return the share of the partitions (rows) that put each pair of proteins together."""
    together = np.zeros((partitions.shape[1],) * 2, np.float32)
    for labels in partitions:
        together += labels[:, None] == labels
    return together / len(partitions)


@njit(cache=True, nogil=True)
def least_squares_partition(draws: np.ndarray) -> np.ndarray:
    """Return the draw nearest to the co-clustering matrix (Dahl 2006), without forming that."""
    count, p = draws.shape
    table = np.zeros((draws.max() + 1, draws.max() + 1), np.int32)
    loss = np.zeros(count)
    for a in range(count):
        for b in range(a + 1):
            shared_pairs = 0
            for i in range(p):
                shared_pairs += table[draws[a, i], draws[b, i]]
                table[draws[a, i], draws[b, i]] += 1
            for i in range(p):
                table[draws[a, i], draws[b, i]] = 0
            if a == b:
                loss[a] += shared_pairs * (1 - 2 / count)
            else:
                loss[a] -= 2 * shared_pairs / count
                loss[b] -= 2 * shared_pairs / count
    return draws[loss.argmin()]


def lineages(path: np.ndarray, anchor: int) -> list[list[int]]:
    """Follow the major clusters along a path of partitions, each numbered by size.

    Entry [step][number - 1] is an identity that passes to the cluster most like it in the next
    step, outward from `anchor`. It is what lets a cluster keep its colour.
    """
    found = {anchor: list(range(count_major(path[anchor])))}
    for step in [*range(anchor + 1, len(path)), *range(anchor - 1, -1, -1)]:
        source = step - 1 if step > anchor else step + 1
        before, count = found[source], count_major(path[step])
        both = (path[source] <= len(before)) & (path[step] <= count)
        keys = (path[source][both] - 1).astype(int) * count + path[step][both] - 1
        keys, shared = np.unique(keys, return_counts=True)
        heirs: dict[int, int] = {}
        passed_on = set()
        for key in keys[np.argsort(-shared, kind="stable")].tolist():
            old, new = divmod(key, count)
            if new not in heirs and old not in passed_on:
                heirs[new] = before[old]
                passed_on.add(old)
        unused = iter(sorted(set(range(len(before) + count)) - set(before)))
        found[step] = [heirs[new] if new in heirs else next(unused) for new in range(count)]
    return [found[step] for step in range(len(path))]
