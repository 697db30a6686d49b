"""Measure how well a partition holds up when the samples are drawn again."""

import numpy as np

from bngc_dash.method.correlation import normal_scores, standardise, unit_rows
from bngc_dash.method.partitions import count_major, group_means

# A protein, pair or cluster that scores this much or more is called stable.
STABLE = 0.6
STABLE_SCORE = 0.7  # a correlation, at which two scores share half of their variance
REFIT_SWEEPS = 100


def resample_count(p: int) -> int:
    return 50 if p <= 300 else 20


def resampled_profiles(
    values: np.ndarray | None, root: np.ndarray, n: int, on_ranks: bool, rng: np.random.Generator
) -> np.ndarray:
    """Return the profiles of a bootstrap sample or, with no `values`, of n Gaussian draws.

    `root` is a root of the correlation matrix.
    """
    drawn = rng.standard_normal((n, len(root))) @ root if values is None else rng.choice(values, n)
    return standardise(normal_scores(drawn) if on_ranks else drawn)


def score_stability(
    profiles: np.ndarray, labels: np.ndarray, scores: np.ndarray, resampled: np.ndarray
) -> np.ndarray:
    """Return how well each major cluster's score comes back in the refits, from -1 to 1.

    A cluster's heir in a refit is the major cluster that holds most of its members. The result is
    the mean correlation, in the study's own samples, of the score with the mean of the heir's
    profiles. A refit with no heir counts as 0.
    """
    members, total = group_means(labels, len(scores)), np.zeros(len(scores))
    for again in resampled:
        others = group_means(again, count_major(again))
        if others.shape[0]:
            shared = (members @ (others > 0).T.astype(np.float32)).toarray()
            heirs = unit_rows(others @ profiles)[shared.argmax(axis=1)]
            total += np.einsum("ij,ij->i", scores, heirs) * shared.any(axis=1)
    return (total / len(resampled)).clip(-1, 1)


def protein_stability(labels: np.ndarray, resampled: np.ndarray) -> np.ndarray:
    """Return the mean Jaccard index of each protein's companions with those in the refits.

    It falls both when a cluster splits and when it is swallowed. A protein that stands alone
    scores how often it stands alone again.
    """
    labels = labels.astype(np.int64)
    mates = np.bincount(labels)[labels] - 1
    total = np.zeros(len(labels))
    for again in resampled:
        keys = labels * (len(labels) + 1) + again
        _, place, sizes = np.unique(keys, return_inverse=True, return_counts=True)
        both = sizes[place] - 1
        either = mates + np.bincount(again)[again] - 1 - both
        total += np.where(either > 0, both / np.maximum(either, 1), 1)
    return total / len(resampled)
