"""Test whether a protein is missing from a group more often than its brightness explains.

Dim proteins go undetected by chance, and bright ones seldom do. How seldom is learnt within each
group, from the proteins that the group does have, so that true absences do not pass for usual.
"""

from typing import NamedTuple

import numpy as np
from scipy import optimize, special, stats

from bngc_dash.method.models.inference import SMALLEST_P

_BINS = 30
# Where a group says little, the fit falls back on these: log odds, their slope, log concentration.
_USUAL, _LEEWAY = np.array([2.0, 1.0, 1.0]), np.array([3.0, 1.0, 0.5])


class Seen(NamedTuple):
    """The counts say how often one group detected each protein, and at what mean intensity."""

    counts: np.ndarray  # the samples that have it
    size: int  # all the group's samples
    brightness: np.ndarray  # its mean there, in standard deviations of all proteins' means

    def only(self, rows: np.ndarray) -> "Seen":
        return Seen(self.counts[rows], self.size, self.brightness[rows])


class DetectionCurve(NamedTuple):
    """A curve gives the chance of detection as a beta law, whose mean rises with intensity."""

    log_odds: float
    slope: float
    log_concentration: float

    def chance(self, brightness: np.ndarray) -> np.ndarray:
        return special.expit((self.log_odds + self.slope * brightness).clip(-25, 25))

    def shapes(self, brightness: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        chance, concentration = self.chance(brightness), np.exp(self.log_concentration)
        return chance * concentration, (1 - chance) * concentration


def detection_curve(group: Seen) -> DetectionCurve:
    """Fit a beta-binomial to the counts of the proteins that the group saw at least once."""
    seen = group.counts > 0
    if not seen.any():
        return DetectionCurve(*_USUAL)
    edges = np.histogram_bin_edges(group.brightness[seen], _BINS)
    cells = [edges, np.arange(0.5, group.size + 1)]
    times = np.histogram2d(group.brightness[seen], group.counts[seen], cells)[0]
    bins, counts = np.nonzero(times)
    times, brightness, counts = times[bins, counts], (edges[bins] + edges[bins + 1]) / 2, counts + 1

    def misfit(numbers: np.ndarray) -> float:
        hits, misses = DetectionCurve(*numbers).shapes(brightness)
        whole = special.betaln(hits, misses)
        these = special.betaln(hits + counts, misses + group.size - counts) - whole
        ever = -np.expm1(special.betaln(hits, misses + group.size) - whole)
        surprise = (((numbers - _USUAL) / _LEEWAY) ** 2).sum() / 2
        return surprise - times @ (these - np.log(ever.clip(1e-12)))

    bounds = [(-5, 20), (0, 10), (-2, 6)]
    return DetectionCurve(*optimize.minimize(misfit, _USUAL, bounds=bounds).x)


def absence_p_values(
    has: Seen, lacks: Seen, curves: tuple[DetectionCurve, DetectionCurve]
) -> np.ndarray:
    """Return the chance of `lacks` seeing each protein so seldom, if it had as much as `has`."""
    there, here = (curve.chance(has.brightness) for curve in curves)
    # Detections in a group that sees more of everything count for less.
    found = has.counts * np.minimum(here / there, 1)
    hits, misses = curves[1].shapes(has.brightness)
    shapes = hits + found, misses + has.size - found
    counts = np.arange(lacks.counts.max(initial=0) + 1)[:, None]
    chances = stats.betabinom.pmf(counts, lacks.size, *shapes)
    return np.sum(chances, axis=0, where=counts <= lacks.counts).clip(SMALLEST_P, 1)
