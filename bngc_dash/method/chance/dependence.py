"""Test whether the proteins are any more related than they would be in shuffled data."""

from collections.abc import Iterator

import numpy as np
from scipy.special import betainc, chdtrc

from bngc_dash.method.chance.false_dependence import (
    exceeds_centring,
    with_other_offsets,
    with_sample_offsets,
    without_gaps,
)
from bngc_dash.method.correlation import normal_scores, standardise, sum_of_squares

_FALSE_ALARM = 0.002
_SHUFFLES = 199
_FEW_SAMPLES = 25
# Normal scores without ties have a kurtosis under 3.
_TIED_KURTOSIS = 4.0
_BLOCK = 512  # proteins correlated with the others at a time


def shows_dependence(
    profiles: np.ndarray, n: int, of_samples: bool, seed: int, gaps: np.ndarray | None = None
) -> bool:
    """Say whether the sum or the largest of the squared correlations exceeds chance.

    The profiles are of normal scores, whose null distributions have closed forms unless the scores
    are tied or few. Those are shuffled instead, if the profiles are `of_samples` and not derived
    from a correlation matrix. Dependence that filled `gaps` or centring could cause is not counted.
    """
    scores = profiles
    if of_samples:
        rng = np.random.default_rng([seed, 2])
        if gaps is not None and gaps.any():
            profiles, used = without_gaps(profiles, gaps, rng)
            n -= used
        profiles = with_sample_offsets(profiles, rng)
    pairs = len(profiles) * (len(profiles) - 1) / 2
    kurtosis = np.square(np.square(profiles)).sum(axis=1).max() * profiles.shape[1]
    tied = of_samples and kurtosis > _TIED_KURTOSIS

    # A squared correlation is Beta(1/2, (n-2)/2), and any two of them are independent.
    mean, variance = 1 / (n - 1), 2 * (n - 2) / ((n - 1) ** 2 * (n + 1))
    total = sum_of_squares(profiles)
    # The effective number of samples, if centring alone had caused the whole sum.
    left = float(np.clip(1 + pairs / max(total, 1e-12), 3, n)) if of_samples else n
    if (
        chdtrc(2 * pairs * mean**2 / variance, 2 * total * mean / variance) < _FALSE_ALARM
        and (not of_samples or exceeds_centring(profiles, left))
        and (not tied or all(total > sum_of_squares(again) for again in _shuffles(profiles, seed)))
    ):
        return True

    strongest = _strongest_square(profiles)
    if pairs * betainc((left - 2) / 2, 0.5, max(1 - strongest, 0)) >= _FALSE_ALARM:
        return False
    # A few samples have so few orderings that two proteins often share one by chance.
    if tied or (of_samples and n < _FEW_SAMPLES):
        strongest = _strongest_square(scores)
        return all(strongest > _strongest_square(again) + 1e-6 for again in _shuffles(scores, seed))
    return True


def depends_without_normalising(
    values: np.ndarray, n: int, seed: int, gaps: np.ndarray | None
) -> bool:
    """Say whether proteins still depend on each other once the samples' normalisation is undone.

    `values` is samples × proteins, and `gaps` is proteins × samples.
    """
    moved = with_other_offsets(values, np.random.default_rng([seed, 3]))
    # A count of zero was never scaled, and is more common in a sample with few counts in all.
    floor = (values == values.min()).T
    if floor.sum() > 1:
        gaps = floor if gaps is None else floor | gaps
        gaps &= ~gaps.all(axis=1, keepdims=True)
    return shows_dependence(standardise(normal_scores(moved)), n, True, seed, gaps)


def _shuffles(profiles: np.ndarray, seed: int) -> Iterator[np.ndarray]:
    rng = np.random.default_rng(seed)
    return (rng.permuted(profiles, axis=1) for _ in range(_SHUFFLES))


def _strongest_square(profiles: np.ndarray) -> float:
    strongest = 0.0
    for start in range(0, len(profiles), _BLOCK):
        block = profiles[start : start + _BLOCK] @ profiles[start:].T
        np.fill_diagonal(block, 0)
        strongest = max(strongest, float(block.max()), -float(block.min()))
    return strongest**2
