"""Decide whether zeros are gaps, and whether the values need logging."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from bngc_dash.method.robust import quantiles
from bngc_dash.preparing import value_words as words
from bngc_dash.reading.model import RAW_ABOVE
from bngc_dash.support.wording import Decision


class _ScaleClues(NamedTuple):
    """Clues are what a matrix's values suggest about their scale."""

    kind: str  # what they seem to be if they need logging, such as "counts"; else ""
    large: bool  # like raw intensities, whatever their signs
    strays: list[str]  # the few samples or proteins that alone hold large values
    zeros_stand_apart: bool


@np.errstate(over="ignore", invalid="ignore")  # absurd values are logged, or refused afterwards
def apply_scale(
    values: np.ndarray,
    names: tuple[pd.Index, pd.Index],
    log: bool | None,
    zeros_missing: bool | None,
    blanked_by_format: bool,
) -> tuple[bool, list[Decision]]:
    """Blank zeros and take logs in place, as the user chose or else as the values suggest.

    Returns whether it logged, and the notes on zeros and on logs.
    """
    fillers = [] if zeros_missing is False else _blank_filler(values)
    clues = _scale_clues(values, names)
    has_zeros = bool((values == 0).any())
    if blanked_by_format:
        blank, about_zeros = True, words.ZEROS_BY_FORMAT
    else:
        blank = (has_zeros and clues.zeros_stand_apart) if zeros_missing is None else zeros_missing
        about_zeros = words.zeros(int((values == 0).sum()), blank, chosen=zeros_missing is not None)
        if blank:
            values[values == 0] = np.nan
    logged = bool(clues.kind) if log is None else log
    if logged:
        about_logs = _take_logs(values, clues.kind if log is None else "", has_zeros and not blank)
    else:
        about_logs = words.not_logged(clues.strays, clues.large, chosen=log is not None)
    return logged, [about_zeros, *fillers, about_logs]


def _scale_clues(values: np.ndarray, names: tuple[pd.Index, pd.Index]) -> _ScaleClues:
    sample = values[:, :: 1 + values.size // 1_000_000]
    known = sample[~np.isnan(sample)]
    positive = known[known > 0]
    negative_share = (known < 0).sum() / max(len(known), 1)
    low, *quartiles, high = np.percentile(positive if len(positive) else [0], [1, 25, 75, 99])
    strays = _large_strays(values, names) if high > RAW_ABOVE else []
    large = bool(high > RAW_ABOVE and not strays)
    few_negative = negative_share < 0.01  # which is what subtracting a background leaves
    if len(positive) and not negative_share and _are_counts(positive):
        kind = "counts"
    elif large:
        kind = "raw intensities" if few_negative else ""
    elif not negative_share and (relative := _relative_kind(values)):
        kind = relative
    else:
        kind = "linear values" if _is_log_normal(sample) else ""
    # log10 intensities start near 3.
    starts_far_above_zero = low >= 5 or low > max(2, 2 * np.ptp(quartiles))
    zeros_stand_apart = few_negative and (starts_far_above_zero or kind not in ("", "counts"))
    return _ScaleClues(kind, large, strays, bool(zeros_stand_apart))


def _are_counts(positive: np.ndarray) -> bool:
    """Return whether values are whole numbers that start lower than rounded logs do."""
    if (positive % 1).any():
        return False
    least, middle, most = np.percentile(positive, [0, 50, 100])
    return bool(least <= 2 or (least <= 10 and most > 4 * middle))


def _blank_filler(values: np.ndarray) -> list[Decision]:
    """Blank the lowest value if it is repeated, and the measurements start far above it."""
    sample = values[:, :: 1 + values.size // 200_000]
    sample = sample[np.isfinite(sample) & (sample != 0)]
    if not len(sample) or ((sample == (filler := sample.min())).sum() < 3 and filler != 1):
        return []
    rest = sample[sample > filler]
    if len(np.unique(rest)) < 20:
        return []
    least, low, high, top = np.percentile(rest, [0, 25, 75, 99])
    if top > RAW_ABOVE and least > 0:
        apart = least > 20 * filler
    else:
        apart = least - filler > 1.5 * (high - low) or least > 1000 * filler > 0
    if not apart:
        return []
    gaps = values == filler
    values[gaps] = np.nan
    return [words.filler(filler, int(gaps.sum()), least)]


def _large_strays(values: np.ndarray, names: tuple[pd.Index, pd.Index]) -> list[str]:
    """Return the few samples or proteins that hold every large value, as IDs or totals would."""
    large = values > RAW_ABOVE
    for labels, across in zip(names, (1, 0), strict=True):
        holds = large.any(axis=across)
        if holds.sum() <= min(3, len(labels) / 4):
            return list(labels[holds])
    return []


def _take_logs(values: np.ndarray, kind: str, has_zeros: bool) -> Decision:
    negative = values < 0
    values[negative] = np.nan
    offset = float(np.min(values, where=values > 0, initial=1)) if has_zeros else 0
    values += offset
    np.log2(values, out=values)
    return words.logged(kind, offset, int(negative.sum()))


def _relative_kind(values: np.ndarray) -> str:
    """Name values that were divided by a total or by a control, or return "" if these were not."""
    for axis in (0, 1):
        totals = np.nansum(values, axis=axis)
        if any(np.isclose(totals, whole, rtol=0.02).mean() > 0.8 for whole in (1, 100)):
            return "shares of a total"
    # However far the treated samples move, the control's own ratios lie about 1.
    positive = np.where(values > 0, values, np.nan).T[:: 1 + values.size // 1_000_000]
    low, middle, high = quantiles(positive, np.array([0.25, 0.5, 0.75]))
    about_one = (low > 0.6) & (np.abs(middle - 1) < 0.1) & (high < 1.6)
    return "ratios" if about_one.sum() >= len(values) / 10 else ""


def _is_log_normal(values: np.ndarray) -> bool:
    """Return whether small values are linear, as ratios are: skewed, and symmetric once logged."""
    # Many proteins make up for few samples.
    measured = (values > 0).sum(axis=0) >= (min(8, len(values)) if values.shape[1] > 200 else 8)
    usable = np.where(values > 0, values, np.nan)[:, measured]
    if (values < 0).any() or not usable.size:
        return False
    # Logs of x + 1 are skewed and full of zeros too, but stay small. Those of counts come in steps.
    small = (values == 0).mean() > 0.1 and not (values > 25).any()
    some = values[values > 0][:500]
    if small and len(np.unique(some)) < len(some) / 4:
        return False
    low, high = np.percentile(np.nanmedian(usable, axis=0), [10, 90])
    if 0.7 < low <= high < 1.4 or _spread_grows_with_level(usable):  # ratios all lie about 1
        return True
    linear, logged = _typical_skew(usable), _typical_skew(np.log(usable))
    return not small and linear > 0.6 and abs(logged) < linear / 2


def _spread_grows_with_level(values: np.ndarray) -> bool:
    """Return whether abundant proteins vary more, as they do on a linear scale."""
    with np.errstate(all="ignore"):
        level, spread = np.log(np.nanmean(values, axis=0)), np.log(np.nanstd(values, axis=0))
    level, spread = level[np.isfinite(spread)], spread[np.isfinite(spread)]
    if len(level) < 8 or level.std() < 0.5:
        return False
    (variance, covariance), (_, other) = np.cov(level, spread)
    return bool(covariance > 0.7 * variance and covariance > 0.8 * np.sqrt(variance * other))


def _typical_skew(values: np.ndarray) -> float:
    with np.errstate(all="ignore"):
        centred = values - np.nanmean(values, axis=0)
        squares = centred * centred
        skew = np.nanmean(squares * centred, axis=0) / np.nanmean(squares, axis=0) ** 1.5
    return float(np.median(np.nan_to_num(skew)))
