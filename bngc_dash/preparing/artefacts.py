"""Find the faults of samples that make clusters out of nothing, each with its remedy."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd
from scipy import stats

from bngc_dash.method.robust import median_polish, robust_scores, well_measured_proteins
from bngc_dash.preparing import sample_words as words
from bngc_dash.preparing.adjustment import by_chance, explained
from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.preparing.annotations.headings import is_batch
from bngc_dash.preparing.choices import Preparation
from bngc_dash.preparing.near_copies import NEAR_COPIES, NearCopies, find_near_copies
from bngc_dash.reference.barcodes import sample_types
from bngc_dash.support import sizes
from bngc_dash.support.wording import Decision

_MANY_PROTEINS = 35  # fewer may well be one module, and rise and fall together
# Times a typical sample's distance from the middle. Between the two, it must also stand apart.
_FAR, _VERY_FAR, _APART = 2.5, 5.0, 6.0
_WIDE, _DOMINANT = 150, 3.0
_BATCH_SHARE = 0.2  # of the variance, in a quarter of the proteins


@dataclass(frozen=True)
class Remedy:
    """A remedy changes the `Preparation`. Its names add to those excluded or adjusted for."""

    label: str
    changes: dict[str, Any]

    def added_to(self, chosen: Preparation) -> dict[str, Any]:
        return {
            name: [*getattr(chosen, name), *value] if isinstance(value, list) else value
            for name, value in self.changes.items()
        }


@dataclass(frozen=True)
class Artefact(Decision):
    """An artefact is a warning about the samples, which may come with a remedy."""

    remedy: Remedy | None = None


def adjusting_for(column: str) -> Remedy:
    """Return the remedy that adjusts for a column."""
    return Remedy(words.adjust(column), {"adjust": [column]})


def find_artefacts(
    values: np.ndarray,
    unadjusted: np.ndarray,
    members: Mapping[str, list[str]],
    columns: Iterable[Column],
    adjusted: Iterable[Column],
) -> list[Decision]:
    """Warn of unequal loading, outliers, near-copies and batches.

    `values` may have gaps. `members` gives each sample's name, and its names in the file.
    """
    some, columns = well_measured_proteins(values), list(columns)
    found = _loading(some)
    if found:  # the offsets would hide the other faults, or pass for them
        some = well_measured_proteins(some - median_polish(some)[:, None])
    if some.shape[1] < sizes.MIN_PROTEINS:
        return found
    scores = robust_scores(some)
    batches = [column for column in columns if is_batch(column.name) and column.testable.any()]
    found += _outliers(scores, members)
    found += _near_copies(unadjusted, list(members), columns, [*batches, *adjusted])
    return found + _batches(np.nan_to_num(scores).clip(-4, 4), batches)


def sample_warnings(samples: pd.Index, lost_degrees: int) -> list[Decision]:
    """Warn if the samples are few, once `lost_degrees` are taken, or of several TCGA types."""
    left, types = len(samples) - lost_degrees, Counter(filter(None, sample_types(samples) or ()))
    few = [words.few_samples(len(samples), left)] if left < sizes.FEW_SAMPLES else []
    return [*few, words.mixed_types(dict(types.most_common()))] if len(types) > 1 else few


def _warn(text: str, remedy: Remedy | None) -> list[Decision]:
    return [Artefact("samples", text, True, remedy)]


def _loading(values: np.ndarray) -> list[Decision]:
    """Warn if one offset for each sample moves nearly every protein."""
    if values.shape[1] < _MANY_PROTEINS:
        return []
    few = np.nan_to_num(robust_scores(well_measured_proteins(values, 300))).clip(-3, 3)
    with np.errstate(all="ignore"):  # an offset that never varies gives NaN, and no warning
        correlations = np.corrcoef(np.median(few, axis=1), few, rowvar=False)
    with_offset = correlations[0, 1:]
    low, high = np.quantile(correlations[1:, 1:][np.triu_indices(few.shape[1], 1)], [0.25, 0.9])
    # Two large modules also follow their median, but are no more alike than by chance.
    chance = min(2.5 * high, 2) / len(values) ** 0.5
    if not (np.quantile(with_offset, 0.1) > 0.25 and low > 0.1):
        return []
    # In wide data, where no module holds nearly all proteins, one dominant component will do.
    second, first = np.linalg.eigvalsh(np.nan_to_num(correlations[1:, 1:]))[-2:]
    if low < chance and (values.shape[1] < _WIDE or first < _DOMINANT * second):
        return []
    text = words.unequal_loading(float(np.median(with_offset**2)))
    return _warn(text, Remedy(words.NORMALISE, {"normalize": True}))


def _outliers(scores: np.ndarray, members: Mapping[str, list[str]]) -> list[Decision]:
    # Capped, so that one mistyped cell does not condemn its sample.
    cap = min(12, 1.5 * scores.shape[1] ** 0.5)
    squares = np.nan_to_num(scores).clip(-cap, cap) ** 2
    distance = np.sqrt(squares.sum(axis=1) / np.maximum((~np.isnan(scores)).sum(axis=1), 1))
    times = np.maximum(distance / max(np.median(distance), 1e-9), 1e-9)
    apart = np.exp(_APART * stats.median_abs_deviation(np.log(times), scale="normal"))
    wild = np.flatnonzero(times > np.clip(apart, _FAR, _VERY_FAR))
    if not 0 < len(wild) <= max(1, len(times) / 8):  # more are a group of their own
        return []
    names = np.array(list(members), dtype=object)[wild[np.argsort(-times[wild])]].tolist()
    excluded = {"exclude": [own for name in names for own in members[name]]}
    return _warn(words.outliers(names, times.max()), Remedy(words.exclude(names), excluded))


def _near_copies(
    values: np.ndarray, samples: list[str], columns: list[Column], batches: list[Column]
) -> list[Decision]:
    """Warn of samples that are nearly the same, or only note them if they are few."""
    copies, n = find_near_copies(values), len(samples)
    # The samples of a batch with a large shift are close too, and have a remedy of their own.
    apart = [not any(_fills_group(group, batch) for batch in batches) for group in copies.groups]
    copies = NearCopies(list(compress(copies.groups, apart)), copies.ratios[apart])
    units = np.arange(n)
    for group in copies.groups:
        units[group] = group[0]
    left = n - copies.surplus()
    if left == n:
        return []
    groups = [[samples[k] for k in group] for group in copies.groups]
    # A handful of tight groups is more often the experiment's conditions.
    many = copies.surplus(1 if left >= sizes.MIN_SAMPLES else 0.2) >= max(2, 0.05 * n)
    if not many and copies.surplus(0.1) < 0.015 * n:
        note = Decision("near_copies", words.near_copies(groups))
        return [note] if copies.surplus(0.25) else []
    text = words.near_copies(groups, left)
    if left < sizes.MIN_SAMPLES:
        return _warn(text, None)
    by = next((column.name for column in columns if _same_groups(units, column)), NEAR_COPIES)
    return _warn(text, Remedy(words.AVERAGE, {"replicates": by}))


def _fills_group(samples: np.ndarray, column: Column) -> bool:
    """Return whether these samples are most of one of the column's groups, and in no other."""
    group = column.values == column.values[samples[0]]
    return column.type == "groups" and group[samples].all() and 2 * len(samples) > group.sum()


def _same_groups(units: np.ndarray, column: Column) -> bool:
    """Return whether the column's groups are the near-copies, give or take a few."""
    if column.type != "groups":
        return False
    codes = np.where(column.known, column.values, -1 - np.arange(len(units)))
    nested = (codes == codes[units]).all()
    return bool(nested and len(pd.unique(codes)) >= 0.8 * len(pd.unique(units)))


def _batches(scores: np.ndarray, batches: list[Column]) -> list[Decision]:
    """Warn of the strongest batch alone, as plates within batches would say the same twice."""
    shares = {}
    for column in batches:
        share = float(np.quantile(explained(scores, column), 0.75))
        if share > max(_BATCH_SHARE, by_chance(column)):
            shares[column.name] = share
    if not shares:
        return []
    name = max(shares, key=shares.__getitem__)
    return _warn(words.batch(name, shares[name]), adjusting_for(name))
