"""Tell real dependence from what centring and filled gaps leave in independent proteins."""

from itertools import chain

import numpy as np
from scipy.linalg import orth
from scipy.special import chdtrc

from bngc_dash.method.correlation import standardise
from bngc_dash.method.robust import quantiles

# Centring in pairs takes half of the degrees of freedom, and no centring takes more.
_MOST_LOST = 0.6
_FALSE_ALARM = 0.002
_SAMPLES_ALIKE = 2.0  # standard deviations
_SPIKE = 1.0  # in the units of Tracy and Widom's law
_CENTRED = 0.3  # of the spread that the medians have by chance
_BLOCK = 1_000


def without_gaps(
    profiles: np.ndarray, gaps: np.ndarray, rng: np.random.Generator
) -> tuple[np.ndarray, int]:
    """Fill gaps with random measured values, and regress out the samples' numbers of gaps.

    A weak sample shows only its high values, which would otherwise look like a common factor.
    Also returns the degrees of freedom that this took.
    """
    measured_first = np.take_along_axis(profiles, np.argsort(gaps, axis=1, kind="stable"), axis=1)
    proteins, samples = np.nonzero(gaps)
    filled = profiles.astype(float)
    filled[proteins, samples] = measured_first[
        proteins, rng.integers((~gaps).sum(axis=1)[proteins])
    ]
    counts = gaps.sum(axis=0)
    # Gaps that fall at random say nothing about the samples.
    degree = min(3, len(counts) // 10 + 1) if counts.var() > 2 * counts.mean() else 0
    axes = orth(np.vander(counts / counts.max(), degree + 1))
    return standardise((filled - filled @ axes @ axes.T).T), axes.shape[1] - 1


def with_sample_offsets(profiles: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Add random offsets, to undo the negative correlations that centring samples makes."""
    p, n = profiles.shape
    lacking = 1 - _variance_of_sum(profiles)
    if lacking < 0.25:
        return profiles
    offset = standardise(rng.standard_normal((n, 1))) * np.sqrt(lacking / (p - 1))
    return standardise((profiles + offset).T.astype(float))


def is_normalised(values: np.ndarray) -> bool:
    """Return whether the samples were given one median, or scaled to one total."""
    return _is_median_centred(values) or _has_common_total(values)


def _has_common_total(values: np.ndarray) -> bool:
    """Return whether the samples' totals agree far better than independent proteins' would.

    The values may be logarithms of what was scaled, to any usual base.
    """
    gaps = np.isnan(values)
    logs = np.where(gaps, -np.inf, values - np.nanmax(values))
    unlogged = (np.exp(logs * np.log(base)) for base in (2, np.e, 10))
    for linear in chain([np.where(gaps, 0, values)], unlogged):
        if linear.sum(axis=1).var() < _CENTRED**2 * linear.var(axis=0).sum():
            return True
    return False


def _is_median_centred(values: np.ndarray) -> bool:
    """Say whether the samples' medians agree far better than those of halves of the proteins."""
    values = values[:, np.isnan(values).mean(axis=0) < 1]
    halves = values[:, ::2], values[:, 1::2]
    rows = np.logical_and(*((~np.isnan(half)).any(axis=1) for half in halves))
    if rows.sum() < 2:
        return False
    whole, one, other = (quantiles(part[rows].T) for part in (values, *halves))
    return bool(whole.std() < _CENTRED * (one - other).std() / 2)


def with_other_offsets(values: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Replace each sample's offset by one that independent proteins might have had.

    Among proteins of unlike abundance, a sample's median rests on the few in the middle.
    Subtracting it hands their noise to all the others, as a faint common factor. Dividing by a
    total does the same with the noise of the most abundant.
    """
    centred = values - values.mean(axis=0)
    weights = 1 / centred.var(axis=0)
    drawn = rng.standard_normal(len(values)) / np.sqrt(weights.sum())
    return centred + (drawn - centred @ weights / weights.sum())[:, None]


def exceeds_centring(profiles: np.ndarray, left: float) -> bool:
    """Say whether proteins are more related than centring in unknown groups could make them.

    That raises all squared correlations evenly, as if only `left` samples had been measured, and
    makes the samples of a group unlike each other. It favours neither sign, makes no samples alike
    and leaves no large eigenvalue; real dependence does at least one of these.
    """
    p, n = profiles.shape
    if left * (1 + 6 / p) < (1 - _MOST_LOST) * n:
        return True
    if chdtrc(left - 1, (left - 1) * _variance_of_sum(profiles)) < _FALSE_ALARM:
        return True
    samples = profiles.T.astype(float)
    if p > n:
        samples = _with_lost_variance(samples @ samples.T)
    unit = samples / np.maximum(np.linalg.norm(samples, axis=1, keepdims=True), 1e-12)
    return _samples_correlate(unit, p) or all(
        _has_spike(rows, p, left) for rows in (profiles.T, unit)
    )


def _variance_of_sum(profiles: np.ndarray) -> float:
    """Return the variance of the proteins' sum, as a multiple of that of independent ones."""
    return float((profiles.sum(axis=0, dtype=float) ** 2).sum()) / len(profiles)


def _with_lost_variance(gram: np.ndarray) -> np.ndarray:
    """Factor the samples' Gram matrix, with the eigenvalues that centring emptied restored."""
    n, p = len(gram), np.trace(gram)
    sizes, axes = np.linalg.eigh(gram)
    usual = np.quantile(sizes, _MOST_LOST)
    sizes[sizes < 0.6 * usual * max(1 - np.sqrt(n / p), 0) ** 2] = usual
    rows = axes * np.sqrt(sizes.clip(0))
    return rows - rows.mean(axis=0)


def _samples_correlate(unit: np.ndarray, p: int) -> bool:
    """Say whether the samples' positive correlations exceed those of random directions."""
    n = len(unit)
    blocks = (unit[start : start + _BLOCK] @ unit.T for start in range(0, n, _BLOCK))
    total = (sum(float((block.clip(0) ** 2).sum()) for block in blocks) - n) / 2
    pairs, mean, variance = n * (n - 1) / 2, 1 / (2 * p), 1.5 / (p * (p + 2)) - 1 / (4 * p**2)
    return bool(total > pairs * mean + _SAMPLES_ALIKE * np.sqrt(pairs * variance))


def _has_spike(rows: np.ndarray, p: int, n: float) -> bool:
    """Say whether the largest eigenvalue stands out of the bulk (Johnstone 2001)."""
    sizes = np.linalg.eigvalsh(rows @ rows.T if len(rows) < rows.shape[1] else rows.T @ rows)
    a, b = np.sqrt(n - 1), np.sqrt(p)
    largest = sizes[-1] / sizes.sum() * p * (n - 1)
    return bool(largest > (a + b) ** 2 + _SPIKE * (a + b) * (1 / a + 1 / b) ** (1 / 3))
