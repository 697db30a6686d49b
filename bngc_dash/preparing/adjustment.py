"""Regress sample columns, such as a batch, out of the proteins.

Everything here rests on `basis`, which turns columns into perpendicular directions among the
samples. Least squares is then a projection: the part of a protein that lies along those directions
is what the columns explain, and the rest is its residual.
"""

from collections.abc import Iterable, Sequence

import numpy as np
from scipy import special
from scipy.linalg import orth

from bngc_dash.preparing import adjustment_words
from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.preparing.annotations.headings import is_batch
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import Decision, listing, quote

FEWEST_EFFECTIVE = 6  # samples that must be left, once each degree of freedom has taken one

_CONFOUNDED = 0.5  # the share of a column's variance that the adjusted ones explain
_CELLS_AT_ONCE = 4_000_000


def basis(columns: Iterable[Column], n: int) -> np.ndarray:
    """Return n samples × orthonormal axes that span a constant and the columns.

    Samples with no value of a column count as one more group of it.
    """
    parts = [np.ones((n, 1))]
    for column in columns:
        parts += [_regressors(column), ~column.known[:, None]]
    return orth(np.hstack(parts).astype(float), rcond=1e-9)


def degrees_used(columns: Iterable[Column], n: int) -> int:
    """Count the degrees of freedom that regressing the columns out takes, beyond the mean's."""
    return basis(columns, n).shape[1] - 1


def adjust(values: np.ndarray, columns: Sequence[Column]) -> tuple[np.ndarray, Decision]:
    """Regress the columns out of samples × proteins, keeping each protein's mean, and say so."""
    n = len(values)
    for column in columns:
        if not degrees_used([column], n):
            raise InputError(f"There is nothing to adjust for: {quote(column.name)} never varies.")
    used = degrees_used(columns, n)
    if n - used < FEWEST_EFFECTIVE:
        raise InputError(
            f"Adjusting for {listing((column.name for column in columns), 20)} would use up {used} "
            f"of the {n} samples, and at least {FEWEST_EFFECTIVE} must be left. Adjust for fewer "
            "columns, or one with fewer groups."
        )
    adjusted = residuals(values, basis(columns, n)) + np.nanmean(values, axis=0)
    return adjusted, adjustment_words.adjusted_for(columns, used)


def residuals(values: np.ndarray, axes: np.ndarray) -> np.ndarray:
    """Return what is left of each protein's measured values after a fit to the axes."""
    measured = ~np.isnan(values)
    centred = np.where(measured, values - np.nanmean(values, axis=0), 0)
    slopes = axes.T @ centred  # which is least squares, for a protein with no gap
    gappy = np.flatnonzero(~measured.all(axis=0))
    for some in np.array_split(gappy, 1 + len(gappy) * axes.size // _CELLS_AT_ONCE):
        slopes[:, some] = _slopes_with_gaps(axes, measured[:, some], slopes[:, some])
    left = np.where(measured, centred - axes @ slopes, 0)
    only_rounding = (left**2).sum(axis=0) < 1e-14 * (centred**2).sum(axis=0)
    left[:, only_rounding] = 0
    return np.where(measured, left, np.nan)


def explained(values: np.ndarray, column: Column) -> np.ndarray:
    """Return the adjusted R² of each series, in samples × series, on the column."""
    n = len(values)
    axes, centred = basis([column], n), values - values.mean(axis=0)
    r_squared = ((axes.T @ centred) ** 2).sum(axis=0) / (centred**2).sum(axis=0).clip(1e-300)
    return _adjusted(r_squared, n, axes.shape[1])


def by_chance(column: Column) -> float:
    """Return what `explained` exceeds once in 200, for a series unrelated to the column."""
    n = len(column.values)
    used = degrees_used([column], n)
    # For such a series, 1 − R² follows a beta distribution.
    r_squared = 1 - special.betaincinv((n - 1 - used) / 2, used / 2, 0.005)
    return float(_adjusted(r_squared, n, used + 1))


def confounding(adjusted: Sequence[Column], columns: Iterable[Column]) -> list[Decision]:
    """Warn of the columns whose differences the adjustment would largely remove as well."""
    n, shares = len(adjusted[0].values), {}
    all_axes = basis(adjusted, n)
    for column in columns:
        if column.testable.any() and not is_batch(column.name):  # a batch holds no biology to lose
            others = [other for other in adjusted if other is not column]
            axes = all_axes if len(others) == len(adjusted) else basis(others, n)
            shares[column.name] = _share_removed(column, axes)
    lost = {name: share for name, share in shares.items() if share >= _CONFOUNDED}
    return [adjustment_words.confounded_with(adjusted, lost)] if lost else []


def _share_removed(column: Column, axes: np.ndarray) -> float:
    """Return the adjusted R² of a column on the axes, or 0 if too few samples could show it."""
    rows = column.testable
    n, axes = int(rows.sum()), orth(axes[rows], rcond=1e-9)
    if n - axes.shape[1] < FEWEST_EFFECTIVE - 1:
        return 0
    own = _regressors(column)[rows].astype(float)
    own = orth(own - own.mean(axis=0), rcond=1e-9)
    r_squared = ((axes.T @ own) ** 2).sum() / own.shape[1]  # the mean over the column's own axes
    return float(_adjusted(r_squared, n, axes.shape[1]))


def _adjusted(r_squared: np.ndarray, n: int, coefficients: int) -> np.ndarray:
    """Take from R² what that many coefficients would explain by chance."""
    return 1 - (1 - r_squared) * (n - 1) / max(n - coefficients, 1)


def _slopes_with_gaps(axes: np.ndarray, measured: np.ndarray, products: np.ndarray) -> np.ndarray:
    """Solve each protein's normal equations, as the axes are not orthonormal without its gaps."""
    normal = (axes.T * measured.T[:, None, :]) @ axes
    ridge = 1e-10 * np.eye(axes.shape[1])  # settles a group in which a protein was never measured
    return np.linalg.solve(normal + ridge, products.T[..., None])[..., 0].T


def _regressors(column: Column) -> np.ndarray:
    """Return an indicator for each group, or the numbers centred and scaled. A gap gives 0."""
    if column.type == "groups":
        return column.values[:, None] == np.arange(len(column.levels))
    centred = np.nan_to_num(column.values - np.nanmean(column.values))
    return centred[:, None] / (np.abs(centred).max() or 1)
