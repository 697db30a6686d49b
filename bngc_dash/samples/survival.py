"""Fit a Cox model to each cluster's score, and Kaplan-Meier curves to its high and low halves."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from bngc_dash.method.models.cox import fit_cox
from bngc_dash.method.models.inference import single_term, t_test
from bngc_dash.preparing.annotations.outcomes import Outcome
from bngc_dash.preparing.annotations.subjects import one_for_each_subject


@dataclass(frozen=True)
class Curve:
    """A curve is the Kaplan-Meier estimate for one group of samples."""

    label: str
    times: np.ndarray  # from 0
    alive: np.ndarray
    censored: np.ndarray  # whether someone was last seen at each time
    size: int


def cox_tests(
    scores: pd.DataFrame, outcome: Outcome, subjects: np.ndarray | None = None
) -> pd.DataFrame:
    """Test each score by Wald's test, or by the likelihood ratio if it has no finite slope."""
    among = None if subjects is None else subjects[outcome.known]
    firsts, values = one_for_each_subject(scores.to_numpy()[outcome.known], outcome.time, among)
    time, event, ones = outcome.time[firsts], outcome.event[firsts], np.ones((len(firsts), 1))
    fit = fit_cox(values.T, time, event, ones[:, :0], ones)
    wald, side = (
        t_test(single_term(fit.slopes, np.ones(1)), fit.slopes.variance),
        fit.unbounded[:, 0],
    )
    risky = np.where(side == 0, wald["estimate"], side) > 0
    return pd.DataFrame(
        {
            "cluster": scores.columns,
            "annotation": outcome.name,
            "test": np.where(side == 0, "Cox", "Cox, likelihood ratio"),
            "direction": np.where(risky, "higher risk when high", "lower risk when high"),
            "samples": len(time),
            "statistic": wald["statistic"],
            "p_value": np.where(side == 0, wald["p_value"], fit.ratio_p),
            "effect": wald["estimate"],
            "hazard_ratio": np.exp(wald["estimate"]),
            "hazard_low": np.exp(wald["low"]),
            "hazard_high": np.exp(wald["high"].clip(max=700)),
        }
    )


def kaplan_meier(score: np.ndarray, outcome: Outcome) -> list[Curve]:
    """Return the curves of the samples above the median score, and of the rest."""
    high = score[outcome.known] > np.median(score[outcome.known])
    curves = []
    for label, half in (("High", high), ("Low", ~high)):
        time, event = outcome.time[half], outcome.event[half]
        if len(time):
            found = stats.ecdf(stats.CensoredData.right_censored(time, ~event)).sf
            times, alive = np.r_[0, found.quantiles], np.r_[1, found.probabilities]
            last_seen = np.r_[False, np.isin(found.quantiles, time[~event])]
            curves.append(Curve(label, times, alive, last_seen, len(time)))
    return curves
