"""Compute the correlations, which with n are all that the method reads of the data.

They are held as profiles: a unit-length row for each protein, such that the product of two rows is
their correlation. A proteome's correlation matrix is never formed.
"""

import numpy as np
from scipy.special import betaincinv, ndtri

FALSE_PARTNERS = 0.05  # the chance that any of many tests of a correlation passes wrongly
_ROUNDING = 1e-6  # of float32 sums, relative to the largest


def standardise(values: np.ndarray) -> np.ndarray:
    """Turn samples × proteins into profiles. A constant protein's is zero."""
    return np.ascontiguousarray(_unit_columns(values).T, np.float32)


def _unit_columns(values: np.ndarray) -> np.ndarray:
    centred = values - values.mean(axis=0)
    # Dividing by the range first keeps the squares of huge or tiny values finite.
    span = np.ptp(centred, axis=0)
    centred /= np.where(span > 0, span, np.inf)
    centred /= np.where(span > 0, np.linalg.norm(centred, axis=0), 1)
    return centred


def root_profiles(correlation: np.ndarray) -> np.ndarray:
    """Return profiles that have these correlations, for when the samples are not known."""
    variances, axes = np.linalg.eigh(correlation.astype(float))
    return ((axes * np.sqrt(np.clip(variances, 0, None))) @ axes.T).astype(np.float32)


def whiten(profiles: np.ndarray, power: float) -> np.ndarray:
    """Whiten the profiles in part, so that their leading principal components weigh less.

    A variance w above the median m becomes w·(m/w)^power. A tissue's few broad trends, such as its
    share of stroma, otherwise decide every protein's nearest, and hide its complex.
    """
    wide = profiles.shape[1] > len(profiles)
    tall = profiles.T if wide else profiles
    variances, axes = np.linalg.eigh((tall.T @ tall).astype(float))
    middle = np.median(variances[variances > _ROUNDING * variances[-1]])
    scales = (middle / np.maximum(variances, middle)) ** (power / 2)
    whitened = tall @ ((axes * scales) @ axes.T).astype(np.float32)
    return unit_rows(np.ascontiguousarray(whitened.T if wide else whitened))


def unit_rows(rows: np.ndarray) -> np.ndarray:
    """Scale each row to length 1. A row of zeros stays as it is."""
    lengths = np.sqrt(np.einsum("ij,ij->i", rows, rows))[:, None]
    return rows / np.where(lengths > 1e-12, lengths, np.inf)


def chance_bound(n: int, tests: float) -> float:
    """Return the size of correlation that is beyond chance in n samples, by Bonferroni's rule."""
    return float(np.sqrt(1 - betaincinv((n - 2) / 2, 0.5, min(FALSE_PARTNERS / tests, 1))))


def correlate(values: np.ndarray) -> np.ndarray:
    """Return Pearson correlations between columns, as float32."""
    return correlations_of(_unit_columns(values).T)


def correlations_of(profiles: np.ndarray) -> np.ndarray:
    exact = profiles.astype(float)
    correlation = (exact @ exact.T).astype(np.float32)
    np.fill_diagonal(correlation, 1)
    return correlation


def pair_correlations(profiles: np.ndarray, pairs: np.ndarray) -> np.ndarray:
    """Return the correlation of each pair of proteins, given as rows of two indices."""
    return np.einsum("ij,ij->i", profiles[pairs[:, 0]], profiles[pairs[:, 1]])


def sum_of_squares(profiles: np.ndarray) -> float:
    """Sum the squares of all pairs' correlations, by way of the smaller Gram matrix."""
    exact = profiles.astype(float)
    gram = exact.T @ exact if len(exact) > exact.shape[1] else exact @ exact.T
    return float((gram**2).sum() - ((exact**2).sum(axis=1) ** 2).sum()) / 2


def normal_scores(values: np.ndarray) -> np.ndarray:
    """Replace each column's values by normal quantiles of their ranks, to tame outliers."""
    n, rows = len(values), np.ascontiguousarray(values.T)
    order = np.argsort(rows)
    ordered = np.take_along_axis(rows, order, 1)
    begins = np.ones(rows.shape, bool)  # a run of equal values, which share their mean rank
    begins[:, 1:] = ordered[:, 1:] != ordered[:, :-1]
    starts = np.flatnonzero(begins)
    lengths = np.diff(starts, append=rows.size)
    quantiles = ndtri(np.arange(2 * n) / (2 * n))[2 * (starts % n) + lengths]
    scores = np.empty(rows.shape)
    np.put_along_axis(scores, order, quantiles.repeat(lengths).reshape(-1, n), 1)
    return scores.T
