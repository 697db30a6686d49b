"""Find how much more or less of every protein each sample has, judged by the unchanged majority.

When many proteins move one way, a median moves with them, and the unchanged ones seem to fall.
The commonest effect does not move, as long as the unchanged proteins are the most.
"""

from typing import NamedTuple

import numpy as np

from bngc_dash.method.models.linear import blocks, fit_linear
from bngc_dash.method.robust import quantiles

_MOST_PROTEINS, _FEWEST_PROTEINS = 6000, 200
# A protein has moved if its effect is this large on the log2 scale, and in standard errors.
MOVED, _CLEARLY = 0.5, 2.5
_UNLOADED = 5  # the log likelihood ratio that shows a protein not to follow the loading


class _Fit(NamedTuple):
    effects: np.ndarray  # proteins × tested slopes
    errors: np.ndarray
    variance: np.ndarray
    freedom: np.ndarray


class Model(NamedTuple):
    """A model is the design whose groups are levelled, in the form that `fit_linear` takes."""

    design: np.ndarray
    tested: int
    subjects: np.ndarray | None

    @property
    def columns(self) -> np.ndarray:
        return self.design[:, -self.tested :]

    def fit(self, values: np.ndarray) -> _Fit:
        """Fit a few proteins at a time, as the covariances of many slopes would fill the memory."""
        parts = []
        for rows in blocks(len(values), self.design.shape[1], np.zeros(len(self.design), int)):
            slopes = fit_linear(values[rows], *self)
            errors = np.sqrt(np.diagonal(slopes.covariance, axis1=1, axis2=2))
            parts.append((slopes.estimates, errors, slopes.variance, slopes.freedom))
        return _Fit(*map(np.concatenate, zip(*parts, strict=True)))


class Shifts(NamedTuple):
    """Shifts are what all proteins share, for each sample and for each tested slope."""

    offsets: np.ndarray  # for each sample, with the slopes' shifts in it
    slopes: np.ndarray  # the commonest effect of each slope, in the values as they are
    moving: np.ndarray  # for each slope, the share of the proteins that differ from that


def loading_offsets(values: np.ndarray) -> np.ndarray:
    """Return each sample's median ratio to the proteins' means. Rows are proteins."""
    values, offsets = _best_measured(values), np.zeros(values.shape[1])
    for _ in range(2):  # a gap in a sample that is off centre shifts the protein's mean
        means = np.nanmean(values - offsets, axis=1, keepdims=True)
        offsets = np.nan_to_num(quantiles(values - means))
    return offsets - offsets.mean()


def shared_shifts(values: np.ndarray, model: Model) -> Shifts:
    """Level the samples within the model's groups, then find the shift between the groups."""
    values, columns = _best_measured(values), model.columns
    rough = model.fit(values - loading_offsets(values)).effects
    # Without their effects, the proteins that change level a group's samples as well as any.
    offsets = loading_offsets(values - np.nan_to_num(rough) @ columns.T)
    fit = model.fit(values - offsets)
    modes = np.array([commonest(effects) for effects in fit.effects.T])
    sizes = np.abs(fit.effects - modes)
    moved = (sizes * np.ptp(columns, axis=0) > MOVED) & (sizes > _CLEARLY * fit.errors)
    offsets += columns @ modes
    whole = np.nan_to_num(model.fit(offsets[None]).effects[0])
    return Shifts(offsets - offsets.mean(), whole, moved.mean(axis=0))


def unloaded(
    values: np.ndarray, offsets: np.ndarray, model: Model
) -> tuple[np.ndarray, np.ndarray]:
    """Find the proteins that do not follow the loading, such as a spike-in, and their own offsets.

    Levelling would only add noise to them. They lose the groups' shift alone, and no more of it
    than brings them to no effect, as it is not known whether they had it.
    """
    both = model.fit(np.stack([values, values - offsets], axis=1).reshape(-1, len(offsets)))
    raw, levelled = (_Fit(*(part[k::2] for part in both)) for k in range(2))  # with one inverse
    with np.errstate(all="ignore"):
        evidence = raw.freedom / 2 * np.log(levelled.variance / raw.variance)
    rows = np.flatnonzero((evidence > _UNLOADED) & (raw.freedom > 3) & (levelled.variance > 1e-12))
    shifts = np.nan_to_num(model.fit(offsets[None]).effects[0])
    own = np.nan_to_num(raw.effects[rows]).clip(np.minimum(shifts, 0), np.maximum(shifts, 0))
    return rows, own @ (model.columns - model.columns.mean(axis=0)).T


def commonest(effects: np.ndarray) -> float:
    """Return the mode, by mean shift with a Gaussian kernel a quarter of the quartiles wide."""
    effects = effects[np.isfinite(effects)]
    if not len(effects):
        return 0.0
    starts = np.quantile(effects, np.linspace(0.05, 0.95, 19))
    if (width := (starts[14] - starts[4]) / 4) < 1e-9:
        return float(starts[9])

    def kernel(place: float) -> np.ndarray:
        return np.exp(-0.5 * ((effects - place) / width) ** 2)

    mode = max(starts, key=lambda start: kernel(start).sum())
    for _ in range(200):
        before, mode = mode, np.average(effects, weights=kernel(mode))
        if abs(mode - before) < 1e-4 * width:
            break
    return float(mode)


def _best_measured(values: np.ndarray) -> np.ndarray:
    """Return the proteins with no gap, or else with the fewest: gaps fall on the low values."""
    gaps = np.isnan(values).sum(axis=1)
    enough = min(max(_FEWEST_PROTEINS, len(values) // 4), len(values))
    rows = np.flatnonzero(gaps <= min(np.sort(gaps)[enough - 1], values.shape[1] - 1))
    return values[rows[:: 1 + len(rows) // (_MOST_PROTEINS + 1)]]
