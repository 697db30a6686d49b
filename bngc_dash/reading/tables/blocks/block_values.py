"""Tell blocks of columns apart by their values. Each array is proteins × the table's columns."""

import re
import warnings
from collections import defaultdict
from collections.abc import Sequence
from itertools import permutations

import numpy as np
import pandas as pd

from bngc_dash.reading.model import RAW_ABOVE
from bngc_dash.support.sequences import thinned

_MOST_COMPARED = 600  # columns; comparing each with each grows with the square


def by_scale(values: np.ndarray, families: Sequence[str]) -> list[np.ndarray]:
    """Split the columns into those of one kind. Columns named alike are never parted."""
    facts = _column_facts(values).groupby(np.array(families)).transform("median")
    left = np.arange(len(families))
    found: list[np.ndarray] = []
    while len(left) and len(found) < 8:
        rest = facts.iloc[left]
        known = rest.dropna().sort_values("high")
        unlike = _unlike(rest, known.iloc[len(known) // 2]) if len(known) else left < 0
        found.append(left[~unlike])
        left = left[unlike]
    return [*found, left] if len(left) else found


def are_tallies(values: np.ndarray) -> bool:
    """Return whether the columns hold small whole numbers or probabilities."""
    typical = _column_facts(values).median()
    return bool(typical["counts"] > 0.5 or typical["shares"] > 0.5)


def are_alike(usual: np.ndarray, others: np.ndarray) -> bool | None:
    """Return whether other columns hold the same kind of value, or None if nothing shows it."""
    a, b = _column_facts(usual).median(), _column_facts(others).median()
    with warnings.catch_warnings(action="ignore"):
        sizes = [np.nanmedian(np.where(x == 0, np.nan, abs(x)), axis=1) for x in (usual, others)]
        ratio = np.nanmedian(sizes[1] / sizes[0])
    if not 0.67 < ratio < 1.5 or (a[["whole", "centred"]] != b[["whole", "centred"]]).any():
        return False
    # On a scale that is not centred, an abundant protein is abundant in every sample.
    halves = usual[:, ::2], usual[:, 1::2], others
    order = pd.DataFrame({k: pd.DataFrame(x).mean(axis=1) for k, x in enumerate(halves)})
    within, between = order.corr("spearman").iloc[0, 1:]
    return bool(between > 0.5) if within > 0.7 and not a["centred"] else None


def resemble_samples(samples: np.ndarray, others: np.ndarray) -> np.ndarray:
    """Return which other columns stray from each protein's usual level as far as a sample does.

    Where proteins hardly differ in level, as centred ones do, that shows nothing, and none does.
    """
    both = np.hstack([samples, others])
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        both = np.where(both == 0, np.nan, both)
        both = np.log2(both) if np.nanmedian(samples) > RAW_ABOVE else both
        level = np.nanmedian(both[:, : samples.shape[1]], axis=1)
        offsets = np.nanmedian(both - level[:, None], axis=0)
        scatter = np.nanmedian(np.abs(both - level[:, None] - offsets), axis=0)
        usual = np.nanmedian(scatter[: samples.shape[1]])
        range_of_levels = np.nanmedian(np.abs(level - np.nanmedian(level)))
    alike = (0.75 * usual < scatter) & (scatter < min(2.5 * usual, 0.7 * range_of_levels))
    alike &= (np.abs(offsets) < 2 * range_of_levels) & (np.isfinite(both).sum(axis=0) >= 10)
    return alike[samples.shape[1] :]


def is_picked_from(samples: np.ndarray, column: np.ndarray) -> bool:
    """Return whether a column holds the samples' own values, perhaps rounded, as a maximum does."""
    known = np.isfinite(column)
    choices = np.hstack([samples, *(samples.round(digits) for digits in range(5))])[known]
    return bool((choices == column[known, None]).any(axis=1).sum() > 0.9 * known.sum())


def move_together(first: np.ndarray, second: np.ndarray) -> bool:
    """Return whether each protein puts the samples of two blocks in the same order."""
    a, b = (pd.DataFrame(x.T).where(np.isfinite(first + second).T).rank() for x in (first, second))
    with warnings.catch_warnings(action="ignore"):
        return bool(a.corrwith(b).quantile(0.2) > 0.995)  # replicates often agree by chance


def find_copies(values: np.ndarray) -> np.ndarray:
    """Return the columns that are an earlier one logged or rescaled, where many are."""
    if not 6 <= values.shape[1] <= _MOST_COMPARED:
        return np.zeros(values.shape[1], dtype=bool)
    raw = (values > RAW_ABOVE).any(axis=0)
    with np.errstate(all="ignore"):
        logs = np.log(np.where(values > 0, values, np.nan))
    level = np.where(raw, logs, np.where(values == 0, np.nan, values))
    distance = np.fmin(_distances(level, level), _distances(level, logs))
    distance = np.fmin(distance, distance.T)
    np.fill_diagonal(distance, np.nan)
    distance = np.nan_to_num(distance, nan=1)
    # Replicates agree to their noise, and copies to their rounding.
    same = distance < np.minimum(1e-5, 1e-3 * np.median(distance))
    copies = np.tril(same).any(axis=1)
    return copies & (copies.sum() >= max(3, 0.25 * len(same)))


def find_summaries(values: np.ndarray, names: Sequence[str]) -> np.ndarray:
    """Return which columns were worked out from a group's replicates, or from two groups."""
    found = np.zeros(len(names), dtype=bool)
    groups: dict[str, list[int]] = defaultdict(list)
    for k, name in enumerate(names):
        if (unnumbered := re.sub(r"(?:\d+|[\W_][A-Za-z])$", "", name)) != name:
            groups[unnumbered].append(k)
    members = [group for group in groups.values() if len(group) > 1]
    if not 0 < len(members) <= 30 or len(names) > _MOST_COMPARED / 2:
        return found
    values = thinned(values, 40)
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        means, tests = [], []
        for group in [*members, [k for each in members for k in each]]:
            part = values[:, group]
            mean, spread = np.nanmean(part, axis=1), np.nanstd(part, axis=1, ddof=1)
            made = [mean, np.nanmedian(part, axis=1), mean * len(group), spread]
            tests += [(group, x, spread) for x in (*made, spread / len(group) ** 0.5)]
            means.append((group, mean, spread))
        for (one, a, spread), (other, b, _) in permutations(means[:-1][:8], 2):
            tests += [(one + other, a - b, spread), (one + other, a / b, spread / abs(b))]
        for group, expected, spread in tests:
            error = np.abs(values - expected[:, None]) / spread[:, None]
            compared = np.isfinite(error).sum(axis=0)
            close = (compared >= 6) & ((error < 0.03).sum(axis=0) > 0.8 * compared)
            close[group] = False
            found |= close
    return found


def _column_facts(values: np.ndarray) -> pd.DataFrame:
    """Describe each column's range, and whether its values are whole, counts, shares or centred."""
    sizes = np.sort(np.where(np.isfinite(values) & (values != 0), np.abs(values), np.nan), axis=0)
    n = (~np.isnan(sizes)).sum(axis=0)
    low, high, top = (sizes[((n - 1) * q).astype(int), range(len(n))] for q in (0.25, 0.9, 1))
    whole = ~(sizes % 1 > 0).any(axis=0)
    negative = (values < 0).sum(axis=0) / np.maximum(n, 1)
    table = {
        "low": low,
        "high": high,
        "whole": whole,
        "counts": whole & (high < RAW_ABOVE) & (negative == 0),
        "shares": (top <= 1) & (negative == 0) & (n >= 20),
        "centred": negative > 0.25,
    }
    return pd.DataFrame(table, dtype=float).where(pd.Series(n >= 5), axis=0)


def _unlike(each: pd.DataFrame, usual: pd.Series) -> np.ndarray:
    """Mark the columns whose facts show another kind of value than the `usual` column has."""

    def below(a: pd.DataFrame | pd.Series, b: pd.DataFrame | pd.Series) -> pd.Series:
        # Loading can move raw values a hundredfold, but never moves logs far.
        small = (a["high"] < RAW_ABOVE / 2) & (a["high"] < b["low"]) & (8 * a["high"] < b["high"])
        counts = (a["counts"] > 0.5) & (b["whole"] < 0.5)
        shares = (a["shares"] > 0.5) & (b["centred"] > 0.5)
        return small | counts | shares | (1000 * a["high"] < b["high"])

    return (below(each, usual) | below(usual, each)).to_numpy()


def _distances(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Return one minus the correlation of each pair of columns, over the rows that both have."""
    in_a, in_b = np.isfinite(a).astype(float), np.isfinite(b).astype(float)
    a, b = np.where(in_a, a, 0), np.where(in_b, b, 0)
    with np.errstate(all="ignore"):
        n, sum_a, sum_b = in_a.T @ in_b, a.T @ in_b, in_a.T @ b
        spread = (n * ((a * a).T @ in_b) - sum_a**2) * (n * (in_a.T @ (b * b)) - sum_b**2)
        correlation = (n * (a.T @ b) - sum_a * sum_b) / np.sqrt(spread)
    return np.where((n >= 8) & (spread > 0), 1 - correlation, np.nan)
