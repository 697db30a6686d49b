"""Regress sample columns out of the proteins, and count the degrees of freedom that this costs."""

from collections.abc import Iterable, Sequence

import numpy as np
from scipy import special
from scipy.linalg import orth

from bngc_dash.method.robust import spread_of_proteins
from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.preparing.annotations.headings import is_batch
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import Decision, count, listing, quote

FEWEST_EFFECTIVE = 6  # samples, once the degrees of freedom are taken

_CONFOUNDED = 0.5  # the share of a column's variance that the adjusted ones explain
_BLOCK_CELLS = 4_000_000
_CENTRED = 0.01  # variance between groups, as a share of what chance gives


def basis(columns: Iterable[Column], n: int) -> np.ndarray:
    """Return orthonormal axes that span a constant and the columns.

    Unknown values are one more group.
    """
    parts = [np.ones((n, 1))]
    for column in columns:
        parts += [_indicators(column), ~column.known[:, None]]
    return orth(np.hstack(parts).astype(float), rcond=1e-9)


def adjust(values: np.ndarray, columns: Sequence[Column]) -> tuple[np.ndarray, Decision]:
    """Regress the columns out of each protein's measured values, keeping its mean, and say so."""
    n, names = len(values), listing((column.name for column in columns), 20)
    for column in columns:
        if basis([column], n).shape[1] == 1:
            raise InputError(f"There is nothing to adjust for: {quote(column.name)} never varies.")
    axes = basis(columns, n)
    used = axes.shape[1] - 1
    if n - used < FEWEST_EFFECTIVE:
        raise InputError(
            f"Adjusting for {names} would use up {used} of the {n} samples, and at least "
            f"{FEWEST_EFFECTIVE} must be left. Adjust for fewer columns, or one with fewer groups."
        )
    text = (
        f"Adjusted for {names}, as you chose, by linear regression. That uses "
        f"{count(used, 'degree')} of freedom."
    )
    method = (
        f"Each protein was adjusted for {names} by least squares on its measured values, which "
        f"took {count(used, 'degree')} of freedom."
    )
    for column in columns:
        if column.type == "numbers":
            text += f" {quote(column.name)} was taken as numbers, with one slope."
            method += f" {quote(column.name)} entered as a linear term."
        if unknown := int((~column.known).sum()):
            text += f" {count(unknown, 'sample')} with no {quote(column.name)} counted as a group."
            method += f" Samples with no {quote(column.name)} ({unknown:,}) counted as a group."
    decision = Decision("adjust", text, method=method)
    return residuals(values, axes) + np.nanmean(values, axis=0), decision


def residuals(values: np.ndarray, axes: np.ndarray) -> np.ndarray:
    """Return what is left of each protein's measured values after a fit to the axes."""
    measured = ~np.isnan(values)
    centred = np.where(measured, values - np.nanmean(values, axis=0), 0)
    slopes, k = axes.T @ centred, axes.shape[1]
    gappy = np.flatnonzero(~measured.all(axis=0))
    for some in np.array_split(gappy, 1 + len(gappy) * axes.size // _BLOCK_CELLS):
        # The ridge only settles groups in which a protein was never measured.
        normal = (axes.T * measured[:, some].T[:, None, :]) @ axes + 1e-10 * np.eye(k)
        slopes[:, some] = np.linalg.solve(normal, slopes[:, some].T[..., None])[..., 0].T
    left = np.where(measured, centred - axes @ slopes, 0)
    left[:, (left**2).sum(axis=0) < 1e-14 * (centred**2).sum(axis=0)] = 0
    return np.where(measured, left, np.nan)


def explained(values: np.ndarray, column: Column) -> np.ndarray:
    """Return the share of each series' variance that the column explains beyond chance."""
    n = len(values)
    axes = basis([column], n)
    centred = values - values.mean(axis=0)
    share = ((axes.T @ centred) ** 2).sum(axis=0) / np.maximum((centred**2).sum(axis=0), 1e-300)
    return 1 - (1 - share) * (n - 1) / max(n - axes.shape[1], 1)


def by_chance(column: Column) -> float:
    """Return what `explained` exceeds once in 200, for a series unrelated to the column."""
    n = len(column.values)
    left = n - basis([column], n).shape[1]
    return 1 - special.betaincinv(left / 2, (n - 1 - left) / 2, 0.005) * (n - 1) / max(left, 1)


def confounding(adjusted: Sequence[Column], columns: Iterable[Column]) -> list[Decision]:
    """Warn of the columns whose differences the adjustment would largely remove as well."""
    n, lost = len(adjusted[0].values), {}
    axes = basis(adjusted, n)
    for column in columns:
        rows = column.testable
        if not rows.any() or is_batch(column.name):  # another batch holds no biology to lose
            continue
        others = [other for other in adjusted if other is not column]
        span = orth((axes if len(others) == len(adjusted) else basis(others, n))[rows], rcond=1e-9)
        own = _indicators(column)[rows].astype(float)
        own = orth(own - own.mean(axis=0), rcond=1e-9)
        if (left := rows.sum() - span.shape[1]) >= FEWEST_EFFECTIVE - 1:
            share = ((span.T @ own) ** 2).sum() / own.shape[1]
            lost[column.name] = 1 - (1 - share) * (rows.sum() - 1) / left
    worst = sorted((name for name in lost if lost[name] >= _CONFOUNDED), key=lambda k: -lost[k])
    if not worst:
        return []
    named = ", ".join(f"{quote(name)} ({lost[name]:.0%})" for name in worst[:6])
    named += f" and {len(worst) - 6} more" if len(worst) > 6 else ""
    text = (
        f"The adjustment for {listing(column.name for column in adjusted)} is confounded with "
        f"{named}. It removes that share of their differences too, so real biology may be lost."
    )
    return [Decision("samples", text, warning=True)]


def lost_degrees(
    values: np.ndarray, adjusted: Sequence[Column], columns: Iterable[Column]
) -> tuple[int, list[Decision]]:
    """Return the degrees of freedom lost to adjusting, and to any centring before the upload."""
    n, some = len(values), spread_of_proteins(values)
    whole = some[:, ~np.isnan(some).any(axis=0)]
    few = spread_of_proteins(whole if whole.shape[1] >= 10 else some, 40)
    centred = [column for column in columns if _is_centred(few, column)]
    named = basis(centred, n).shape[1] - 1
    unnamed = max(_null_directions(whole) - named, 0)
    most = max(n - FEWEST_EFFECTIVE, 0)
    total = min(basis([*adjusted, *centred], n).shape[1] - 1 + unnamed, most)
    if not named + unnamed:
        return total, []
    within = f"within {listing(c.name for c in centred)}" if named else "within groups of samples"
    text = (
        f"The values were already centred {within}, as batch correction leaves them. That used "
        f"{count(named + unnamed, 'degree')} of freedom, so the samples count as {n - total}."
    )
    method = (
        f"The values had been centred {within}, which took "
        f"{count(named + unnamed, 'degree')} of freedom."
    )
    return total, [Decision("centring", text, method=method)]


def _indicators(column: Column) -> np.ndarray:
    if column.type == "groups":
        return column.values[:, None] == np.arange(len(column.levels))
    centred = np.nan_to_num(column.values - np.nanmean(column.values))
    return centred[:, None] / (np.abs(centred).max() or 1)


def _is_centred(values: np.ndarray, column: Column) -> bool:
    """Return whether nearly every protein has the same mean, or the same median, in every group."""
    if column.type != "groups" or not 1 < len(column.levels) <= len(values) / 2:
        return False
    groups = [values[column.values == code] for code in range(len(column.levels))]
    sizes = np.array([len(group) for group in groups])[:, None]
    for centre in (np.mean, np.median):
        centres = np.array([centre(group, axis=0) for group in groups])
        between = (sizes * (centres - centres.mean(axis=0)) ** 2).sum(axis=0) / (len(groups) - 1)
        # Values that are mostly tied share their median without any centring.
        loose = (values == centres[0]).mean(axis=0) < 0.4
        usable = loose & ~np.isnan(between)
        equal = between[usable] < _CENTRED * np.nanvar(values[:, usable], axis=0)
        if len(equal) >= 4 and equal.mean() >= 0.8:
            return True
    return False


def _null_directions(values: np.ndarray) -> int:
    """Count the contrasts of samples in which no protein varies. Only wide data show them."""
    n, p = values.shape
    if p < n + 10:
        return 0
    standard = (values - values.mean(axis=0)) / values.std(axis=0)
    # The smallest belongs to the mean, and centring in pairs takes half of the others.
    sizes = np.linalg.eigvalsh(standard @ standard.T)[1 : n // 2 + 2].clip(1e-9 * p) / p
    jumps = np.flatnonzero((sizes[:-1] < 0.01) & (sizes[:-1] < 0.02 * sizes[1:]))
    return int(jumps[-1]) + 1 if len(jumps) else 0
