"""Fill gaps in a way that does not make proteins alike for lacking the same samples."""

import numpy as np
from scipy import special, stats

from bngc_dash.method.robust import quantiles
from bngc_dash.preparing import value_words as words
from bngc_dash.support.wording import Decision

# With a larger share of one value, proteins with the same gaps correlate too often by chance.
_MOST_AT_MEDIAN = 0.2
_FALSE_ALARM = 0.01
_SHUFFLES = 20
_NEIGHBOURS = 5
_BLOCK = 512


def fill_gaps(values: np.ndarray, fill: str) -> tuple[np.ndarray, Decision]:
    """Fill gaps with each protein's median or minimum, unless that would make a cluster."""
    gaps = np.isnan(values)
    if not gaps.any():
        return values, words.NO_GAPS
    filler = quantiles(values)
    sparse = gaps.mean(axis=0) > _MOST_AT_MEDIAN + 1e-9
    shared = _shares_gaps(gaps) if fill == "minimum" or sparse.any() else sparse
    if fill == "minimum":
        shared[shared] = ~_low_where_missing(values, np.flatnonzero(shared))
        filler = np.where(shared, filler, quantiles(values, 0))
    filled = np.where(gaps, filler, values)
    if (drawn := shared & sparse).any():
        filled[:, drawn] = _fill_at_random(values[:, drawn])
    at_median = int(shared.sum()) if fill == "minimum" else 0
    return filled, words.filled(gaps, fill, at_median, int(drawn.sum()), _MOST_AT_MEDIAN)


def _fill_at_random(values: np.ndarray) -> np.ndarray:
    """Fill each gap with one of its protein's measured values, drawn at random."""
    gaps = np.isnan(values)
    lots = np.random.default_rng(0).integers((~gaps).sum(axis=0), size=values.shape)
    return np.where(gaps, np.take_along_axis(np.sort(values, axis=0), lots, axis=0), values)


def _shares_gaps(gaps: np.ndarray) -> np.ndarray:
    """Return which proteins' gaps are more like others' than chance allows."""
    shared = np.asarray(gaps.any(axis=0))
    pattern, n = gaps[:, shared], len(gaps)
    sizes, g = pattern.sum(axis=0), pattern.shape[1]
    if g < 2:
        return np.zeros_like(shared)
    unit = _unit(pattern)
    some, rng = unit[:, :: 1 + g // 1_000], np.random.default_rng(0)
    chance = [_sum_of_squares(rng.permuted(some, axis=0)) for _ in range(_SHUFFLES)]
    if g >= 20 and _sum_of_squares(some) > np.mean(chance) + 4 * np.std(chance) + 1e-3:
        return shared
    twin = _nearest(unit, np.arange(g), 1)[:, 0]
    both = (pattern & pattern[:, twin]).sum(axis=0)
    triples, which = np.unique([both, sizes, sizes[twin]], axis=1, return_inverse=True)
    p_value = stats.hypergeom.sf(triples[0] - 1, n, triples[1], triples[2])[which]
    shared[shared] = p_value < _FALSE_ALARM / (g * (g - 1) / 2)
    return shared


def _low_where_missing(values: np.ndarray, proteins: np.ndarray) -> np.ndarray:
    """Return for each protein whether those it correlates with were low in its gaps."""
    if not len(proteins):
        return np.zeros(0, bool)
    gaps = np.isnan(values)
    unit = _unit(np.where(gaps, np.nanmean(values, axis=0), values))
    nearest = _nearest(unit, proteins, min(_NEIGHBOURS, values.shape[1] - 1))
    expected, missing = unit[:, nearest].sum(axis=2), gaps[:, proteins]
    seen = (~gaps[:, nearest]).sum(axis=2)
    spread = np.sqrt((expected**2).sum(axis=0) / seen.sum(axis=0))
    total, cells = (expected * missing).sum(axis=0), (seen * missing).sum(axis=0)
    return total < special.ndtri(0.1 / len(proteins)) * spread * np.sqrt(cells) - 1e-6


def _unit(values: np.ndarray) -> np.ndarray:
    centred = values - values.mean(axis=0)
    return (centred / np.linalg.norm(centred, axis=0)).astype(np.float32)


def _sum_of_squares(unit: np.ndarray) -> float:
    gram = unit @ unit.T if len(unit) < unit.shape[1] else unit.T @ unit
    return float((gram.astype(float) ** 2).sum())


def _nearest(unit: np.ndarray, columns: np.ndarray, k: int) -> np.ndarray:
    """Return for each of these columns, the k others that it correlates with most."""
    found = []
    for some in np.array_split(columns, 1 + len(columns) // _BLOCK):
        correlations = unit[:, some].T @ unit
        correlations[np.arange(len(some)), some] = -np.inf
        found.append(np.argpartition(correlations, -k, axis=1)[:, -k:].copy())
    return np.vstack(found)
