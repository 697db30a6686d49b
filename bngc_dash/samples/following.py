"""Find a sample column that most of the clusters follow, and that may be all there is to them."""

from collections.abc import Iterable

import numpy as np
from scipy.sparse import csr_array

from bngc_dash.preparing import sample_words
from bngc_dash.preparing.adjustment import basis, by_chance, explained
from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.preparing.annotations.headings import is_batch
from bngc_dash.preparing.artefacts import Artefact, adjusting_for

_FOLLOWS = 0.25  # the share of a score's variance that the column explains
_LEFT_OF_VANISHED = 0.3  # of the correlation within a cluster


def followed_column(
    scores: np.ndarray, profiles: np.ndarray, labels: np.ndarray, columns: Iterable[Column]
) -> Artefact | None:
    """Return a warning about the column that most explains the clusters away, if there is one.

    `scores` is samples × major clusters, and `profiles` is proteins × samples.
    """
    found = []
    for column in columns:
        if not scores.size or not column.testable.any():
            continue
        share = explained(scores, column)
        follows = share > max(_FOLLOWS, by_chance(column))
        if follows.mean() <= 0.5:
            continue
        vanish = (follows & _vanishing(scores, profiles, labels, column)).mean() > 0.5
        if vanish or is_batch(column.name):
            found.append((is_batch(column.name), np.median(share), column.name, follows, vanish))
    if not found:
        return None
    batch, typical, name, follows, vanish = max(found, key=lambda one: one[:2])
    text = sample_words.followed_by_clusters(name, typical, bool(follows.all()), batch, vanish)
    return Artefact("samples", text, True, adjusting_for(name))


def _vanishing(
    scores: np.ndarray, profiles: np.ndarray, labels: np.ndarray, column: Column
) -> np.ndarray:
    """Return whether each cluster's members stop correlating once the column is regressed out."""
    n, k = scores.shape
    axes = basis([column], n)
    inside = labels <= k
    members, cluster = profiles[inside], labels[inside] - 1
    members = members * np.sign((members * scores.T[cluster]).sum(axis=1))[:, None]
    before = _coherence(members, cluster)
    after = _coherence(members - members @ axes @ axes.T, cluster)
    # Clusters are chosen for correlating, so among many proteins some of that is left by chance.
    chance = 0.7 * np.sqrt(2 * np.log(len(labels) / np.bincount(cluster)) / (n - axes.shape[1]))
    return after < np.clip(chance, _LEFT_OF_VANISHED * before, 0.75 * before)


def _coherence(members: np.ndarray, cluster: np.ndarray) -> np.ndarray:
    """Return the mean covariance of each cluster's pairs, over its members' mean variance."""
    sums = csr_array((np.ones(len(cluster)), (cluster, np.arange(len(cluster))))) @ members
    own = np.bincount(cluster, (members**2).sum(axis=1))
    return ((sums**2).sum(axis=1) - own) / np.maximum(own * (np.bincount(cluster) - 1), 1e-12)
