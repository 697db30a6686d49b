"""Gibbs sample the Dirichlet process mixture: components N(mu, sigma I), mu ~ N(0, rho I)."""

import numpy as np
from numba import njit

DRAWS = 100
_BURN_IN = 100
_THINNING = 3
# The points have unit length, which sets the scale of the component means.
_RHO = 1.0
# Separate blocks collapse to points in the embedding, and would otherwise give sigma = 0.
_SMALLEST_SIGMA = 0.005


def sample_mixture(points: np.ndarray, start: np.ndarray, penalty: float, seed: int) -> np.ndarray:
    """Draw partitions from the posterior of the model that tends to DP-means at this λ."""
    if len(points) < 2:
        return np.zeros((DRAWS, len(points)), np.int64)
    start = np.unique(start, return_inverse=True)[1]
    sigma = _spread(points, start)
    log_alpha = points.shape[1] / 2 * np.log1p(_RHO / sigma) - penalty / (2 * sigma)
    stream = np.random.SeedSequence(seed).generate_state(1)[0]
    points = np.ascontiguousarray(points)
    return gibbs(points, start, sigma, _RHO, log_alpha, _BURN_IN, DRAWS, _THINNING, stream)


def _spread(points: np.ndarray, labels: np.ndarray) -> float:
    """Return the variance within clusters, along the directions in which they do vary.

    The plain mean over dimensions would count the many flat ones and make the posterior too sure.
    """
    sums = np.zeros((labels.max() + 1, points.shape[1]))
    np.add.at(sums, labels, points)
    residuals = points - (sums / np.bincount(labels)[:, None])[labels]
    covariance = residuals.T @ residuals / len(points)
    return max(float((covariance**2).sum() / max(np.trace(covariance), 1e-12)), _SMALLEST_SIGMA)


@njit(cache=True, nogil=True, fastmath={"contract", "reassoc"})
def gibbs(
    points: np.ndarray,
    start: np.ndarray,
    sigma: float,
    rho: float,
    log_alpha: float,
    burn_in: int,
    count: int,
    thinning: int,
    seed: int,
) -> np.ndarray:
    """Run Neal's (2000) algorithm 3, with the component means integrated out."""
    np.random.seed(seed)  # noqa: NPY002 (numba's stream is per thread)
    p, d = points.shape
    # What a cluster of each size predicts; size 0 stands for a new cluster.
    sizes = np.arange(p + 1)
    mean_variance = 1 / (1 / rho + sizes / sigma)
    variance = sigma + mean_variance
    log_prior = np.log(np.maximum(sizes, 1)) - d / 2 * np.log(variance)
    log_prior[0] += log_alpha

    labels = start.copy()
    size = np.zeros(p + 1, np.int64)
    total = np.zeros((p + 1, d))
    for i in range(p):
        size[labels[i]] += 1
        total[labels[i]] += points[i]
    slots = labels.max() + 2  # always holds an empty one
    weight = np.empty(p + 1)
    draws = np.empty((count, p), np.int64)

    for sweep in range(burn_in + count * thinning):
        for i in range(p):
            size[labels[i]] -= 1
            for j in range(d):
                total[labels[i], j] -= points[i, j]
            fresh = size[:slots].argmin()
            for k in range(slots):
                m = size[k]
                weight[k] = -1e300
                if m > 0 or k == fresh:
                    pull, distance = mean_variance[m] / sigma if m else 0.0, 0.0
                    for j in range(d):
                        distance += (points[i, j] - pull * total[k, j]) ** 2
                    weight[k] = log_prior[m] - distance / (2 * variance[m])
            top, running = weight[:slots].max(), 0.0
            for k in range(slots):
                if weight[k] > top - 30:
                    running += np.exp(weight[k] - top)
                weight[k] = running
            chosen = np.searchsorted(weight[:slots], running * (1 - np.random.random()))  # noqa: NPY002
            labels[i] = chosen
            size[chosen] += 1
            for j in range(d):
                total[chosen, j] += points[i, j]
            slots = min(max(slots, chosen + 2), p + 1)
        if sweep >= burn_in:
            draws[(sweep - burn_in) // thinning] = labels
    return draws
