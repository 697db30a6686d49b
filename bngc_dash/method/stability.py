"""How well a partition holds up when the samples are drawn again."""

import numpy as np

from bngc_dash.method.correlation import correlate, draw_samples, normal_scores
from bngc_dash.method.partitions import overlap

# A protein, pair or cluster that scores this much or more is called stable.
STABLE = 0.7


def resample_count(p: int) -> int:
    return 50 if p <= 300 else 20


def resampled_correlation(
    values: np.ndarray | None,
    correlation: np.ndarray,
    n: int,
    on_ranks: bool,
    rng: np.random.Generator,
) -> np.ndarray:
    """The correlations of a bootstrap sample or, with no samples at hand, of n Gaussian draws."""
    drawn = draw_samples(correlation, n, rng) if values is None else rng.choice(values, n)
    return correlate(normal_scores(drawn) if on_ranks else drawn)


def protein_stability(labels: np.ndarray, resampled: np.ndarray) -> np.ndarray:
    """The share of its cluster's other members that a protein stays with, averaged over refits.

    A protein that stands alone scores how often it stands alone again.
    """
    mates = np.bincount(labels)[labels] - 1
    total = np.zeros(len(labels))
    for again in resampled:
        stayed = overlap(labels, again)[labels, again] - 1
        total += np.where(mates > 0, stayed / np.maximum(mates, 1), np.bincount(again)[again] == 1)
    return total / len(resampled)
