"""Turn a model's slopes into intervals and p-values, in the same way for every model."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Self

import numpy as np
from scipy import special


@dataclass(frozen=True, eq=False)
class Slopes:
    """This holds the tested coefficients of one model, with a row for each series fitted."""

    estimates: np.ndarray  # series × coefficients; NaN where the measured samples cannot give one
    covariance: np.ndarray  # series × coefficients × coefficients
    freedom: np.ndarray  # the degrees of freedom of the residual variance
    # How far the covariance moves for one standard error of a second variance, if there is one.
    wobble: np.ndarray

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """Stack the fits of several blocks of series."""
        return cls(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(cls)))

    def combined(self, contrasts: np.ndarray) -> Self:
        """Return the slopes of these contrasts, each a weighted sum of the coefficients."""
        unknown = np.isnan(self.estimates) @ (contrasts != 0).T
        estimates = np.where(unknown, np.nan, np.nan_to_num(self.estimates) @ contrasts.T)
        covariance, wobble = (contrasts @ m @ contrasts.T for m in (self.covariance, self.wobble))
        return type(self)(estimates, covariance, self.freedom, wobble)


def t_test(slopes: Slopes, coefficient: int) -> dict[str, np.ndarray]:
    """Return one coefficient's estimate, 95% interval, t and two-sided p-value in every series."""
    estimate = slopes.estimates[:, coefficient]
    variance = slopes.covariance[:, coefficient, coefficient]
    with np.errstate(all="ignore"):
        freedom = _freedom(slopes.freedom, variance, slopes.wobble[:, coefficient, coefficient])
        error = np.sqrt(np.where(variance > 0, variance, np.nan))
    distinct, which = np.unique(freedom, return_inverse=True)  # the quantile is slow to work out
    reach = special.stdtrit(distinct, 0.975)[which] * error
    return {
        "estimate": estimate,
        "low": estimate - reach,
        "high": estimate + reach,
        "statistic": estimate / error,
        "p_value": 2 * special.stdtr(freedom, -np.abs(estimate / error)),
    }


def f_test(slopes: Slopes, contrasts: np.ndarray) -> dict[str, np.ndarray]:
    """Test that all these contrasts are zero, leaving out any that a series cannot estimate."""
    usable = ~(np.isnan(slopes.estimates) @ (contrasts != 0).T)
    usable &= np.isfinite(slopes.covariance).all(axis=(1, 2))[:, None]
    rows, rank = contrasts * usable[:, :, None], usable.sum(axis=1)
    sizes, axes = np.linalg.eigh(rows @ np.nan_to_num(slopes.covariance) @ rows.mT)
    independent = axes.mT @ rows  # contrasts whose estimates do not correlate
    real = np.arange(len(contrasts))[::-1] < rank[:, None]
    with np.errstate(all="ignore"):
        squares = np.einsum("sij,sj->si", independent, np.nan_to_num(slopes.estimates)) ** 2
        statistic = np.sum(squares / sizes, axis=1, where=real) / rank
        statistic[~np.isfinite(statistic)] = np.nan
        wobble = ((independent @ slopes.wobble) * independent).sum(axis=2)
        each = _freedom(slopes.freedom[:, None], sizes, wobble)
        # Fai and Cornelius (1996) match the mean of F; without a wobble, this is `freedom` again.
        matched = 2 + 2 * rank / np.sum(2 / (each - 2), axis=1, where=real)
        least = np.min(each, axis=1, where=real, initial=np.inf)
        freedom = np.where(least > 2, matched, least)
    p_value = np.where(
        np.isinf(freedom),
        special.chdtrc(rank, statistic * rank),
        special.fdtrc(rank, freedom, statistic),
    )
    return {"statistic": statistic, "p_value": p_value}


def _freedom(residual: np.ndarray, variance: np.ndarray, wobble: np.ndarray) -> np.ndarray:
    """Return Satterthwaite's degrees of freedom, which are the residual's if nothing wobbles."""
    return 1 / (1 / residual + (wobble / variance) ** 2 / 2)
