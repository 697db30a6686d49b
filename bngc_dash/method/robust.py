"""Compute medians, scales and curves that pass over gaps, and that a wild sample does not move."""

import numpy as np

# The checks of the samples are as sure with this many proteins as with more.
_ENOUGH_PROTEINS = 2_000
_LOWESS_POINTS = 25
_POLISHES = 3
_THIRD_QUARTILE_OF_SIZE = 1.15  # of a standard normal value


def quantiles(values: np.ndarray, share: float | np.ndarray = 0.5) -> np.ndarray:
    """Return quantiles of each column's measured values, far faster than np.nanquantile does."""
    ordered, known = np.sort(values, axis=0), (~np.isnan(values)).sum(axis=0)
    place, columns = np.multiply.outer(share, np.maximum(known - 1, 0)), np.arange(len(known))
    below, above = (ordered[nearest(place).astype(int), columns] for nearest in (np.floor, np.ceil))
    return below * (1 - place % 1) + above * (place % 1)


def well_measured_proteins(values: np.ndarray, most: int = _ENOUGH_PROTEINS) -> np.ndarray:
    """Return at most so many of the proteins that vary and are mostly measured, evenly spaced."""
    measured = (~np.isnan(values)).sum(axis=0)
    varies = np.fmax.reduce(values, axis=0) > np.fmin.reduce(values, axis=0)
    usable = np.flatnonzero(varies & (measured >= measured.max(initial=0) / 2))
    return values[:, usable[:: 1 + len(usable) // (most + 1)]]


def median_polish(values: np.ndarray) -> np.ndarray:
    """Return each sample's effect in Tukey's median polish of samples × proteins."""
    offsets = np.zeros(len(values))
    measured = (~np.isnan(values)).sum(axis=0)
    values = values[:, measured >= measured.max() / 2]
    for _ in range(_POLISHES):
        levels = quantiles(values - offsets[:, None])
        offsets = np.nan_to_num(quantiles((values - levels).T))
    return offsets - np.median(offsets)


def robust_scores(values: np.ndarray) -> np.ndarray:
    """Return values as standard deviations from each protein's median. Gaps stay gaps."""
    centred = values - quantiles(values)
    sizes = np.abs(centred)
    # Counts that are mostly zero have no quartile to speak of.
    scale = np.fmax(quantiles(sizes, 0.75) / _THIRD_QUARTILE_OF_SIZE, np.nanmean(sizes, axis=0) / 4)
    return centred / scale


def lowess(x: np.ndarray, y: np.ndarray, span: float) -> tuple[np.ndarray, np.ndarray]:
    """Return points on Cleveland's robust curve through (x, y), to interpolate between.

    Each comes from a line through the nearest share `span` of the data.
    """
    places = np.linspace(x.min(), x.max(), _LOWESS_POINTS)
    places = np.unique(np.append(places, np.quantile(x, np.linspace(0, 1, _LOWESS_POINTS))))
    offsets = x - places[:, None]
    nearest = int(span * len(x)) - 1
    reach = np.partition(np.abs(offsets), nearest, axis=1)[:, [nearest]].clip(1e-12)
    near = np.minimum(np.abs(offsets) / reach, 1)
    near = 1 - near * near * near
    near *= near * near
    moments, trust = (near, near * offsets, near * offsets * offsets), np.ones(len(x))
    for _ in range(4):
        total, first, second = (moment @ trust for moment in moments)
        total = total.clip(1e-300)
        mean, centre = near @ (trust * y) / total, first / total
        spread = second - first * centre
        slope = (moments[1] @ (trust * y) - first * mean) / np.where(spread > 1e-9, spread, np.inf)
        curve = mean - slope * centre
        misses = np.abs(y - np.interp(x, places, curve))
        trust = (1 - np.minimum(misses / max(6 * np.median(misses), 1e-12), 1) ** 2) ** 2
    return places, curve
