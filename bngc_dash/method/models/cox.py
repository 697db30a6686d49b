"""Fit Cox's proportional hazards model to each series, with Efron's rule for tied times."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from bngc_dash.method.models.inference import Slopes
from bngc_dash.method.models.linear import invert

_MOST_STEPS = 30
_LONGEST_STEP = 2.0  # in log hazard for each standard deviation
_SETTLED = 1e-4  # Newton's next step would be about its square


class CoxFit(NamedTuple):
    """A series that orders the events perfectly has no finite slope, but can still be tested."""

    slopes: Slopes  # log hazard ratios; NaN where there is no finite one
    unbounded: np.ndarray  # series × groups: +1 or −1 where the slope runs off, and else 0
    ratio_p: np.ndarray  # the likelihood ratio test of a series that has such a slope; else NaN


def fit_cox(
    values: np.ndarray,
    time: np.ndarray,
    event: np.ndarray,
    covariates: np.ndarray,
    groups: np.ndarray,
) -> CoxFit:
    """Model the hazard by each row of `values`, on its measured samples, and by the covariates.

    `groups` is samples × groups and marks those in which the series gets a slope of its own.
    """
    order = np.argsort(-time, kind="stable")
    values, groups, risk = values[:, order], groups[order], _RiskSets.of(time[order], event[order])
    covariates = (covariates - covariates.mean(axis=0))[order]
    covariates = covariates / np.maximum(covariates.std(axis=0), 1e-300)
    return _fit(values, covariates, groups, risk)


@dataclass(frozen=True)
class _RiskSets:
    """The risk sets say who is at risk at each event, for samples in order of falling time."""

    events: np.ndarray  # the places of the samples that had one
    last: np.ndarray  # for each event, the last sample that is still at risk
    first_tied: np.ndarray  # for each event, the first one at the same time
    last_tied: np.ndarray
    later: np.ndarray  # for each sample, how many events came after its time

    @classmethod
    def of(cls, time: np.ndarray, event: np.ndarray) -> "_RiskSets":
        events, rising = np.flatnonzero(event), -time
        at = rising[events]
        ends = (np.searchsorted(among, at, "right") - 1 for among in (rising, at))
        last, last_tied = ends
        return cls(events, last, np.searchsorted(at, at), last_tied, np.searchsorted(at, rising))

    def tied_sums(self, of_events: np.ndarray) -> np.ndarray:
        """Sum over the events that share each event's time, along the first axis."""
        sums = np.cumsum(of_events, axis=0)
        return sums[self.last_tied] - sums[self.first_tied] + of_events[self.first_tied]

    def sums(self, of_samples: np.ndarray, gone: np.ndarray) -> np.ndarray:
        """Sum over those at risk at each event, less the share `gone` of those tied with it."""
        tied = self.tied_sums(of_samples[self.events])
        return np.cumsum(of_samples, axis=0)[self.last] - gone * tied


def _fit(values: np.ndarray, covariates: np.ndarray, groups: np.ndarray, risk: _RiskSets) -> CoxFit:
    measured, tested = ~np.isnan(values.T), groups.shape[1]
    series, samples = np.nan_to_num(values.T), np.maximum(measured.sum(axis=0), 1)
    series = (series - series.sum(axis=0) / samples) * measured
    scale = np.sqrt((series**2).sum(axis=0) / samples).clip(1e-100)
    shared = np.broadcast_to(covariates[:, None], (*series.shape, covariates.shape[1]))
    design = np.concatenate([shared, (series / scale)[:, :, None] * groups[:, None]], axis=2)

    slopes, covariance, moving, best = _maximise(design, measured, risk)
    has_events = measured[risk.events].T @ groups[risk.events] > 0  # or a group has no slope
    estimates = np.where(has_events, slopes[:, -tested:] / scale[:, None], np.nan)
    moving = moving[:, -tested:] & has_events
    covariance = covariance[:, -tested:, -tested:] / scale[:, None, None] ** 2
    ratio_p, runs_off = np.full(len(values), np.nan), moving.any(axis=1)
    if runs_off.any():
        without = _maximise(design[:, runs_off, :-tested], measured[:, runs_off], risk)[3]
        ratio_p[runs_off] = special.chdtrc(tested, 2 * np.maximum(best[runs_off] - without, 0))
    finite = np.where(moving, np.nan, estimates)
    found = Slopes(finite, covariance, np.ones(len(values)), np.full(len(values), np.inf))
    return CoxFit(found, np.where(moving, np.sign(estimates), 0), ratio_p)


def _maximise(design: np.ndarray, measured: np.ndarray, risk: _RiskSets) -> tuple[np.ndarray, ...]:
    """Climb by Newton's steps, on a design that is samples × series × columns.

    Returns the slopes, their covariance, which of them never settled, and the log-likelihood.
    """
    _, series, k = design.shape
    slopes, steps, covariance = (
        np.zeros((series, k)),
        np.zeros((series, k)),
        np.zeros((series, k, k)),
    )
    best, rows, unknown = np.full(series, -np.inf), np.arange(series), np.zeros((series, k), bool)
    for turn in range(_MOST_STEPS):
        likelihood, score, information = _derivatives(
            design[:, rows], measured[:, rows], slopes[rows], risk
        )
        inverse, _, estimable = invert(information, np.full(k, 1e-3))
        if turn == 0:
            unknown = ~estimable
        worse = likelihood < best[rows] - 1e-9
        step = np.einsum("sij,sj->si", inverse, score)
        step /= np.maximum(np.abs(step).max(axis=1, initial=0) / _LONGEST_STEP, 1)[:, None]
        # A slope that runs off goes on taking long steps, for next to no gain.
        flat = ~worse & (likelihood - best[rows] < 1e-8)
        slopes[rows] += np.where(worse[:, None], -steps[rows] / 2, step)
        steps[rows] = np.where(worse[:, None], steps[rows] / 2, step)
        best[rows], covariance[rows] = np.fmax(best[rows], likelihood), inverse
        rows = rows[~flat & (np.abs(steps[rows]).max(axis=1, initial=0) > _SETTLED)]
        if not len(rows):
            break
    exhausted = np.diagonal(covariance, axis1=1, axis2=2) == 0
    moving = ((np.abs(steps) > 100 * _SETTLED) | exhausted) & ~unknown
    return np.where(unknown, np.nan, slopes), covariance, moving, best


def _derivatives(
    design: np.ndarray, measured: np.ndarray, slopes: np.ndarray, risk: _RiskSets
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return each series' partial log-likelihood, its gradient and its information."""
    linear = np.einsum("nsk,sk->ns", design, slopes).clip(-300, 300)
    hazard, counted = np.exp(linear) * measured, measured[risk.events].astype(float)
    before = np.cumsum(counted, axis=0) - counted
    gone = (before - before[risk.first_tied]) / np.maximum(risk.tied_sums(counted), 1)
    total = np.where(counted > 0, risk.sums(hazard, gone), 1)
    means = risk.sums(hazard[:, :, None] * design, gone[:, :, None]) * (counted / total)[:, :, None]
    # Each sample's expected number of events: its hazard, over the events that it was at risk at.
    exposure = np.cumsum(np.vstack([counted / total, 0 * total[:1]])[::-1], axis=0)[::-1][
        risk.later
    ]
    exposure[risk.events] -= risk.tied_sums(gone * counted / total)
    weighted = design * (hazard * exposure)[:, :, None]
    likelihood = (counted * (linear[risk.events] - np.log(total))).sum(axis=0)
    score = np.einsum("es,esk->sk", counted, design[risk.events]) - weighted.sum(axis=0)
    information = weighted.transpose(1, 2, 0) @ design.transpose(1, 0, 2)
    return likelihood, score, information - means.transpose(1, 2, 0) @ means.transpose(1, 0, 2)
