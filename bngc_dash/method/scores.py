"""Compute each cluster's score in each sample, and how closely its members follow it."""

import numpy as np
from numba import njit
from scipy import sparse

from bngc_dash.method.partitions import MAJOR_SIZE, count_major, in_major, with_singletons


def cluster_scores(profiles: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """Return the score of each major cluster, in a row."""
    return group_scores(profiles, labels, count_major(labels))


def group_scores(profiles: np.ndarray, groups: np.ndarray, count: int) -> np.ndarray:
    """Return a row for each group from 1 to `count`: the first principal component of its profiles.

    It has unit length and rises with the members' mean, like WGCNA's module eigengene.
    """
    order, ends = np.argsort(groups, kind="stable"), np.cumsum(np.bincount(groups))
    scores = np.empty((count, profiles.shape[1]))
    for row in range(len(scores)):
        members = profiles[order[ends[row] : ends[row + 1]]].astype(float)
        if len(members) < members.shape[1]:
            score = np.linalg.eigh(members @ members.T).eigenvectors[:, -1] @ members
        else:
            score = np.linalg.eigh(members.T @ members).eigenvectors[:, -1]
        scores[row] = score / np.copysign(np.linalg.norm(score) or 1, score @ members.sum(axis=0))
    return scores


def membership(profiles: np.ndarray, labels: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """Return each protein's correlation with its cluster's score; NaN if that has none."""
    found, scored = np.full(len(labels), np.nan), labels <= len(scores)
    found[scored] = np.einsum("ij,ij->i", profiles[scored], scores[labels[scored] - 1])
    return found.clip(-1, 1)


def scores_without_offsets(
    samples: np.ndarray, offsets: np.ndarray, groups: np.ndarray, scores: np.ndarray
) -> np.ndarray:
    """Return the groups' unit-length scores after the offsets are subtracted from the samples.

    Each member keeps the weight that it has in `scores`. `samples` is samples × proteins.
    """
    members = np.flatnonzero((groups > 0) & (groups <= len(scores)))
    own, rows = samples.T[members], groups[members] - 1
    own -= own.mean(axis=1, keepdims=True)
    slopes = np.einsum("pn,pn->p", own, scores[rows]) / np.einsum("pn,pn->p", own, own)
    own -= np.broadcast_to(offsets, samples.shape).T[members]
    moved = sparse.csr_array((slopes, (rows, range(len(rows)))), (len(scores), len(rows))) @ own
    moved -= moved.mean(axis=1, keepdims=True)
    return moved / np.linalg.norm(moved, axis=1, keepdims=True).clip(1e-300)


def without_weak_members(profiles: np.ndarray, labels: np.ndarray, least: float) -> np.ndarray:
    """Trim the major clusters until each has a median membership of `least` or more.

    A cluster that falls short loses its weakest members, which then stand alone.
    """
    if not least:
        return labels
    stays = np.ones(len(labels), bool)
    doubtful = np.flatnonzero(in_major(labels))
    doubtful = doubtful[np.argsort(labels[doubtful], kind="stable")]
    while len(doubtful):
        sizes = np.bincount(labels[doubtful])
        sizes = sizes[sizes > 0]
        starts = np.cumsum(sizes) - sizes
        found = _memberships(profiles, doubtful, np.append(starts, len(doubtful)))
        # The margin covers the power method's error.
        surplus = np.add.reduceat(found < least + 0.005, starts, dtype=int) - (sizes - 1) // 2
        again = [doubtful[:0]]
        for start, size, weak in np.column_stack([starts, sizes, surplus])[surplus > 0]:
            members = doubtful[start + np.argsort(found[start : start + size])]
            stays[members[:weak]] = False
            if size - weak >= MAJOR_SIZE:
                again.append(members[weak:])
        doubtful = np.concatenate(again)
    return labels if stays.all() else with_singletons(labels[stays], stays)


@njit(cache=True, nogil=True, fastmath={"contract", "reassoc"})
def _memberships(profiles: np.ndarray, members: np.ndarray, bounds: np.ndarray) -> np.ndarray:
    """Return the membership of each of `members`, whose clusters lie between the `bounds`.

    It uses the power method, as every cluster at every λ has to be checked.
    """
    found, score = np.ones(len(members), np.float32), np.empty(profiles.shape[1], np.float32)
    for cluster in range(len(bounds) - 1):
        places = range(bounds[cluster], bounds[cluster + 1])
        for _ in range(1000):
            score[:] = 0
            for place in places:
                i, weight = members[place], found[place]
                for j in range(len(score)):
                    score[j] += weight * profiles[i, j]
            square, change = np.float32(1e-30), np.float32(0)
            for j in range(len(score)):
                square += score[j] * score[j]
            for place in places:
                i, product = members[place], np.float32(0)
                for j in range(len(score)):
                    product += score[j] * profiles[i, j]
                product /= np.sqrt(square)
                change, found[place] = max(change, abs(product - found[place])), product
            if change < 5e-4:
                break
        own = found[places.start : places.stop]
        if own.sum() < 0:
            own *= -1
    return found
