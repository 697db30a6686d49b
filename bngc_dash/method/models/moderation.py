"""Pool the variances of many series by empirical Bayes, which is the moderation of limma.

The plain prior is that of Smyth (2004), Stat Appl Genet Mol Biol 3:3, and the robust one that of
Phipson et al. (2016), Ann Appl Stat 10:946. Both are fitted by moments, which limma has called its
legacy method since version 3.62.
"""

from typing import NamedTuple

import numpy as np
from scipy import interpolate, optimize, special, stats

from bngc_dash.method.robust import lowess

_TAILS = np.array([0.05, 0.9])  # the quantiles at which the robust fit clips the variances
_FEWEST_FOR_TREND = 30
_NEARLY_INFINITE = 1e6  # degrees of freedom


class Prior(NamedTuple):
    """A prior is the variance expected of each series, with its degrees of freedom."""

    variance: np.ndarray | float
    freedom: np.ndarray | float


def moderated_variances(
    variances: np.ndarray, freedom: np.ndarray, trend: np.ndarray | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """Shrink each variance towards its prior, and return it with the freedom that it then has.

    With a `trend`, such as each protein's mean intensity, the prior follows it and is robust.
    A variance with no freedom of its own is NaN, and becomes the prior's.
    """
    known = freedom > 0
    if known.sum() < 2 or not np.median(variances[known]) > 0:
        return variances, freedom
    if trend is None or known.sum() < _FEWEST_FOR_TREND:
        prior = _plain_prior(variances[known], freedom[known])
    else:
        prior = _robust_prior(variances, freedom, trend)
    own = freedom / (freedom + prior.freedom)
    shrunk = own * np.where(known, variances, 0) + (1 - own) * prior.variance
    return shrunk, np.minimum(freedom + prior.freedom, freedom.sum())


def _plain_prior(
    variances: np.ndarray, freedom: np.ndarray, trend: np.ndarray | None = None
) -> Prior:
    """Fit a scaled F distribution to the variances, by the mean and variance of their logs."""
    variances = np.maximum(variances, 1e-5 * np.median(variances))  # a zero has no logarithm
    distinct, which = np.unique(freedom / 2, return_inverse=True)
    logs = np.log(variances) - (special.digamma(distinct) - np.log(distinct))[which]
    knots = np.zeros(0) if trend is None else np.unique(np.quantile(trend, np.linspace(0, 1, 4)))
    basis = np.ones((len(logs), 1))
    if len(knots) > 1:
        basis = interpolate.CubicSpline(knots, np.eye(len(knots)), bc_type="natural")(trend)
    expected = basis @ np.linalg.lstsq(basis, logs)[0]
    spread = ((logs - expected) ** 2).sum() / (len(logs) - basis.shape[1])
    excess = spread - special.polygamma(1, distinct)[which].mean()
    if excess <= 1e-9:  # they differ no more than chance would make them
        return Prior(variances.mean() if trend is None else np.exp(expected), np.inf)
    half = np.exp(optimize.brentq(lambda u: special.zeta(2, np.exp(u)) - excess, -20, 25))
    scale = np.exp(expected + special.digamma(half) - np.log(half))
    return Prior(scale[0] if trend is None else scale, 2 * half)


def _robust_prior(variances: np.ndarray, freedom: np.ndarray, trend: np.ndarray) -> Prior:
    """Fit the prior to all but the extreme variances, and let those borrow less from it."""
    known = freedom > 0
    own, at, most = variances[known], trend[known], freedom.max()
    own = np.maximum(own, 1e-12 * np.median(own))
    plain = _plain_prior(own, freedom[known], at)
    least = min(float(plain.freedom), _NEARLY_INFINITE)
    logs = np.log(
        plain.variance * _to_common_freedom(own / plain.variance, freedom[known], most, least)
    )
    curve = lowess(at, logs, span=0.4)
    residuals = logs - np.interp(at, *curve)
    clipped = residuals.clip(*np.quantile(residuals, _TAILS))

    def surplus(log_freedom: float) -> float:
        return _clipped_moments(most, np.exp(log_freedom))[1] - clipped.var(ddof=1)

    low, high = np.log([least, _NEARLY_INFINITE])
    if surplus(low) > 0 > surplus(high):
        common = np.exp(optimize.brentq(surplus, low, high, xtol=1e-6))
    else:
        common = least if surplus(low) <= 0 else _NEARLY_INFINITE
    centre = clipped.mean() - _clipped_moments(most, common)[0]
    gained = np.full(len(variances), common)
    gained[known] = _freedom_of_outliers(np.exp(residuals - centre), most, common)
    return Prior(np.exp(np.interp(trend, *curve) + centre), gained)


def _to_common_freedom(
    ratios: np.ndarray, freedom: np.ndarray, most: float, prior: float
) -> np.ndarray:
    """Move each F ratio to the same quantile of the F that a series with no gaps follows."""
    moved, fewer = ratios.copy(), freedom < most
    # The lower tail of F, or of 1 / F if that is the smaller, keeps its precision.
    for side, power in (fewer & (ratios <= 1), 1), (fewer & (ratios > 1), -1):
        tail = special.fdtr(*(freedom[side], prior)[::power], ratios[side] ** power)
        moved[side] = special.fdtri(*(most, prior)[::power], tail.clip(1e-100)) ** power
    return moved


def _clipped_moments(freedom: float, prior: float) -> tuple[float, float]:
    """Return the mean and variance of log F, once it is clipped at the `_TAILS`."""
    nodes, weights = np.polynomial.legendre.leggauss(16)
    half = np.ptp(_TAILS) / 2
    shares = np.append(_TAILS.mean() + half * nodes, _TAILS)
    weights = np.append(half * weights, [_TAILS[0], 1 - _TAILS[1]])
    logs = np.log(special.fdtri(freedom, prior, shares))
    mean = weights @ logs
    return mean, weights @ (logs - mean) ** 2


def _freedom_of_outliers(ratios: np.ndarray, freedom: float, common: float) -> np.ndarray:
    """Give less of the prior to each variance, the likelier it is to be too large for it."""
    order = np.argsort(-ratios)
    tails = stats.f.sf(ratios[order], freedom, common).clip(1e-300)
    is_usual = np.minimum(tails * len(ratios) / (np.arange(len(ratios)) + 0.5), 1)
    # An outlier gets so little freedom that the largest variance would be a median one.
    little = common * np.log(0.5) / np.log(min(tails[0], 0.5))
    little *= np.log(0.5) / np.log(np.clip(stats.f.sf(ratios.max(), freedom, little), 1e-300, 0.5))
    gained = is_usual * common + (1 - is_usual) * little
    # A larger variance never gets more than a smaller one.
    running = np.cumsum(gained) / np.arange(1, len(gained) + 1)
    gained[: running.argmin() + 1] = running.min()
    return np.maximum.accumulate(gained)[np.argsort(order)]
