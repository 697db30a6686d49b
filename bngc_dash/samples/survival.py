"""Estimate the Kaplan-Meier curves of a score's high and low halves."""

from dataclasses import dataclass

import numpy as np
from scipy import stats

from bngc_dash.samples.design import Design


@dataclass(frozen=True)
class SurvivalCurve:
    """A curve is the Kaplan-Meier estimate for one group of samples."""

    label: str
    times: np.ndarray  # from 0
    alive: np.ndarray
    censored: np.ndarray  # whether someone was last seen at each time
    size: int


def kaplan_meier(score: np.ndarray, design: Design) -> list[SurvivalCurve]:
    """Return the curves above the median score, and of the rest. A subject counts once."""
    score, outcome = design.average(score[None])[0], design.averaged.outcome
    assert outcome
    middle, curves = np.nanmedian(score), []
    for label, half in (("High", score > middle), ("Low", score <= middle)):
        time, event = outcome.time[half], outcome.event[half]
        if len(time):
            found = stats.ecdf(stats.CensoredData.right_censored(time, ~event)).sf
            times, alive = np.r_[0, found.quantiles], np.r_[1, found.probabilities]
            last_seen = np.r_[False, np.isin(found.quantiles, time[~event])]
            curves.append(SurvivalCurve(label, times, alive, last_seen, len(time)))
    return curves
