"""Each cluster's score, how closely its members follow it, and the themes that scores form."""

import numpy as np
from numba import njit
from scipy import sparse
from scipy.cluster.hierarchy import fcluster, linkage

from bngc_dash.method.partitions import MAJOR_SIZE, count_major, number_by_size, with_singletons

# Up to this many clusters can be taken in at a glance, and each is a theme of its own.
FEW_CLUSTERS = 40


def cluster_scores(profiles: np.ndarray, labels: np.ndarray) -> np.ndarray:
    """A row for each major cluster: the first principal component of its members' profiles.

    It has unit length and rises with the members' mean, like WGCNA's module eigengene.
    """
    order, ends = np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))
    scores = np.empty((count_major(labels), profiles.shape[1]))
    for row in range(len(scores)):
        members = profiles[order[ends[row] : ends[row + 1]]].astype(float)
        if len(members) < members.shape[1]:
            score = np.linalg.eigh(members @ members.T).eigenvectors[:, -1] @ members
        else:
            score = np.linalg.eigh(members.T @ members).eigenvectors[:, -1]
        scores[row] = score / np.copysign(np.linalg.norm(score) or 1, score @ members.sum(axis=0))
    return scores


def membership(profiles: np.ndarray, labels: np.ndarray, scores: np.ndarray) -> np.ndarray:
    """Each protein's correlation with its cluster's score; NaN in a cluster too small for one."""
    found, scored = np.full(len(labels), np.nan), labels <= len(scores)
    found[scored] = np.einsum("ij,ij->i", profiles[scored], scores[labels[scored] - 1])
    return found.clip(-1, 1)


def without_weak_members(profiles: np.ndarray, labels: np.ndarray, least: float) -> np.ndarray:
    """The labels once each major cluster has a median membership of `least` or more.

    A cluster that falls short loses its weakest members, which then stand alone.
    """
    if not least:
        return labels
    order, ends = np.argsort(labels, kind="stable"), np.cumsum(np.bincount(labels))
    stays = np.ones(len(labels), bool)
    for cluster in range(count_major(labels)):
        members = order[ends[cluster] : ends[cluster + 1]]
        while len(members) >= MAJOR_SIZE:
            found = _memberships(profiles, members)
            # The margin covers the power method's error.
            short = (found < least + 0.005).sum() - (len(members) - 1) // 2
            if short <= 0:
                break
            weakest = np.argsort(found)[:short]
            stays[members[weakest]] = False
            members = np.delete(members, weakest)
    return labels if stays.all() else with_singletons(labels[stays], stays)


@njit(cache=True, nogil=True, fastmath={"contract", "reassoc"})
def _memberships(profiles: np.ndarray, members: np.ndarray) -> np.ndarray:
    """As `membership`, by the power method: every cluster at every λ has to be checked."""
    found = np.ones(len(members), np.float32)
    for _ in range(1000):
        score = np.zeros(profiles.shape[1], np.float32)
        for place, i in enumerate(members):
            for j in range(len(score)):
                score[j] += found[place] * profiles[i, j]
        square, change = np.float32(1e-30), np.float32(0)
        for j in range(len(score)):
            square += score[j] * score[j]
        for place, i in enumerate(members):
            product = np.float32(0)
            for j in range(len(score)):
                product += score[j] * profiles[i, j]
            product /= np.sqrt(square)
            change, found[place] = max(change, abs(product - found[place])), product
        if change < 5e-4:
            break
    return found if found.sum() >= 0 else -found


def themes(scores: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    """Each cluster's theme, from Ward's tree of the scores. Theme 1 holds the most proteins."""
    groups = np.arange(len(scores))
    if len(scores) > FEW_CLUSTERS:
        groups = fcluster(linkage(scores, "ward"), round(1.5 * len(scores) ** 0.5), "maxclust")
    return number_by_size(np.repeat(groups, sizes))[np.cumsum(sizes) - 1].astype(int)


def inherited_themes(labels: np.ndarray, former: np.ndarray, profiles: np.ndarray) -> np.ndarray:
    """Each cluster's theme, as that of most of its members; `former` is 0 for those in none.

    A tie goes to the theme whose proteins the cluster's follow best.
    """
    clusters, themes = _means(labels, count_major(labels)), _means(former, former.max())
    votes = ((clusters > 0).astype(int) @ (themes > 0).astype(int).T).toarray()
    return (votes + (clusters @ profiles) @ (themes @ profiles).T / 4).argmax(axis=1) + 1


def _means(groups: np.ndarray, count: int) -> sparse.csr_array:
    """The matrix that averages the rows of each group from 1 to `count`."""
    held = np.flatnonzero((groups > 0) & (groups <= count))
    weights = (1 / np.bincount(groups)[groups[held]]).astype(np.float32)
    return sparse.csr_array((weights, (groups[held] - 1, held)), (count, len(groups)))
