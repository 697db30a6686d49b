"""Turn a model's slopes into intervals and p-values, in the same way for every model.

A series is whatever is modelled over the samples: a protein, or the score of a cluster or a set.
A contrast is a weighted sum of a model's slopes, and a term is one or more contrasts tested as one.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np
from scipy import special

SMALLEST_P = 1e-300  # so that every p-value has a logarithm


@dataclass(frozen=True, eq=False)
class Slopes:
    """Slopes are a model's estimated coefficients, with a row for each series."""

    estimates: np.ndarray  # series × slopes; NaN where the measured samples cannot give one
    unscaled: np.ndarray  # series × slopes × slopes: their covariance, if `variance` were 1
    variance: np.ndarray  # of the residuals
    freedom: np.ndarray  # the degrees of freedom of `variance`
    # A mixed model also estimates the variance between subjects. This is the standard error that
    # `unscaled` gets from that.
    unscaled_error: np.ndarray | None = None

    @property
    def covariance(self) -> np.ndarray:
        return self.unscaled * self.variance[:, None, None]


@dataclass(frozen=True, eq=False)
class Term:
    """A term holds, for every series, all of its test that needs no residual variance.

    It is small, so the series can be fitted a few at a time and their variances pooled afterwards.
    """

    estimate: np.ndarray  # NaN for a term of several contrasts, which has no size
    error: np.ndarray  # the estimate's standard error, if the residual variance were 1
    mean_square: np.ndarray  # the numerator of F
    contrasts: np.ndarray  # how many of them could be estimated
    freedom: np.ndarray  # of the test

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """Stack the terms of several blocks of series."""
        return cls(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(cls)))


def single_term(slopes: Slopes, contrast: np.ndarray) -> Term:
    """Return the term of one contrast, which has a size and a direction."""
    used = np.flatnonzero(contrast)
    weights = contrast[used]
    estimate = slopes.estimates[:, used] @ weights
    variance = slopes.unscaled[:, used[:, None], used] @ weights @ weights
    variance = np.where(variance > 0, variance, np.nan)
    freedom = slopes.freedom
    if slopes.unscaled_error is not None:
        error = slopes.unscaled_error[:, used[:, None], used] @ weights @ weights
        freedom = _satterthwaite(freedom, variance, error)
    return Term(estimate, np.sqrt(variance), estimate**2 / variance, np.ones(len(freedom)), freedom)


def joint_term(slopes: Slopes, contrasts: np.ndarray) -> Term:
    """Return the term of several contrasts, less any that a series cannot estimate."""
    usable = ~(np.isnan(slopes.estimates) @ (contrasts != 0).T)
    usable &= np.isfinite(slopes.unscaled).all(axis=(1, 2))[:, None]
    usable &= ~((np.diagonal(slopes.unscaled, axis1=1, axis2=2) <= 0) @ (contrasts != 0).T)
    rows, count = contrasts * usable[:, :, None], usable.sum(axis=1)
    covariance = rows @ np.nan_to_num(slopes.unscaled) @ rows.mT
    estimates = rows @ np.nan_to_num(slopes.estimates)[:, :, None]
    blank, padding = np.full(len(count), np.nan), np.eye(len(contrasts)) * ~usable[:, :, None]
    squares = (estimates.mT @ np.linalg.solve(covariance + padding, estimates))[:, 0, 0]
    freedom = slopes.freedom
    if slopes.unscaled_error is not None:
        # The contrasts are turned into as many whose estimates do not correlate, each with a
        # t-test of its own. The unusable ones have no variance, so they come first.
        variances, turns = np.linalg.eigh(covariance)
        turned, real = turns.mT @ rows, np.arange(len(contrasts))[::-1] < count[:, None]
        errors = ((turned @ slopes.unscaled_error) * turned).sum(axis=2)
        freedom = _joint_freedom(_satterthwaite(freedom[:, None], variances, errors), real)
    return Term(blank, blank, squares / np.where(count, count, np.nan), count, freedom)


def t_test(term: Term, variance: np.ndarray, least_change: float = 0) -> dict[str, np.ndarray]:
    """Return each series' estimate, 95% interval, t and two-sided p-value.

    With a `least_change`, it tests whether the effect is larger than that, as limma's treat does.
    """
    error = term.error * np.sqrt(np.where(variance > 0, variance, np.nan))
    distinct, which = np.unique(term.freedom, return_inverse=True)  # the quantile is slow
    reach, size = special.stdtrit(distinct, 0.975)[which] * error, np.abs(term.estimate)
    p_value = special.stdtr(term.freedom, (least_change - size) / error)
    p_value += (
        special.stdtr(term.freedom, -(least_change + size) / error) if least_change else p_value
    )
    return {
        "estimate": term.estimate,
        "low": term.estimate - reach,
        "high": term.estimate + reach,
        "statistic": np.copysign(np.maximum(size - least_change, 0), term.estimate) / error,
        "p_value": p_value.clip(SMALLEST_P, 1),
    }


def f_test(term: Term, variance: np.ndarray) -> dict[str, np.ndarray]:
    """Return each series' F, and the p-value of all the term's contrasts being zero."""
    with np.errstate(all="ignore"):
        statistic = term.mean_square / variance
    statistic[~np.isfinite(statistic)] = np.nan
    p_value = np.where(
        np.isinf(term.freedom),
        special.chdtrc(term.contrasts, statistic * term.contrasts),
        special.fdtrc(term.contrasts, term.freedom, statistic),
    )
    return {"statistic": statistic, "p_value": p_value.clip(SMALLEST_P, 1)}


def _satterthwaite(residual: np.ndarray, variance: np.ndarray, error: np.ndarray) -> np.ndarray:
    """Return the degrees of freedom of a variance that has this further standard error."""
    with np.errstate(all="ignore"):
        return 1 / (1 / residual + (error / variance) ** 2 / 2)


def _joint_freedom(each: np.ndarray, real: np.ndarray) -> np.ndarray:
    """Return the degrees of freedom of an F, from those of its t-tests, as lmerTest does.

    They give F the right mean (Fai and Cornelius 1996). With 2 or fewer, a t² has no mean.
    """
    with np.errstate(all="ignore"):
        matched = 2 + 2 * real.sum(axis=1) / np.sum(2 / (each - 2), axis=1, where=real)
    least = np.min(each, axis=1, where=real, initial=np.inf)
    all_alike = np.max(each, axis=1, where=real, initial=0) < least + 1e-8
    return np.select([all_alike, least > 2], [least, matched], 2)
