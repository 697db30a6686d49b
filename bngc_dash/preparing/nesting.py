"""Tell how two ways of dividing the samples relate, and whether the data follow one of them.

A division is an array with a code for each sample. Headings play no part here.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd
from propcache.api import cached_property
from scipy import sparse, special
from scipy.linalg import orth

from bngc_dash.method.robust import quantiles

_PROTEINS = 400
_CLEAR_SHARE, _CLEAR_CHANCE = 0.1, 0.01
_LIKELY_SHARE, _LIKELY_CHANCE = 0.08, 0.03


def combinations(*divisions: np.ndarray) -> np.ndarray:
    """Number the combinations of codes that occur, from 0, in the order of their first samples."""
    numbers, *others = (pd.factorize(codes, use_na_sentinel=False)[0] for codes in divisions)
    for own in others:
        numbers = pd.factorize(numbers * len(own) + own)[0]
    return numbers


def count_of(*divisions: np.ndarray) -> int:
    """Count the combinations of codes that occur."""
    return int(combinations(*divisions).max(initial=-1)) + 1


def is_nested(inner: np.ndarray, outer: np.ndarray) -> bool:
    """Say whether samples that share a code of `inner` always share one of `outer`."""
    return count_of(inner, outer) == count_of(inner)


def has_repeats(*divisions: np.ndarray) -> bool:
    """Say whether some two samples have the same combination of codes."""
    return count_of(*divisions) < len(divisions[0])


def firsts_of(numbers: np.ndarray) -> np.ndarray:
    """Return the place of the first sample with each number."""
    return np.unique(numbers, return_index=True)[1]


def means_within(values: np.ndarray, numbers: np.ndarray) -> np.ndarray:
    """Average the rows that share a number, passing over gaps. The numbers count from 0."""
    members = sparse.csr_array((np.ones(len(numbers)), (numbers, np.arange(len(numbers)))))
    measured = ~np.isnan(values)
    with np.errstate(invalid="ignore"):  # what was never measured stays a gap
        return (members @ np.where(measured, values, 0)) / (members @ measured.astype(float))


@dataclass(frozen=True)
class Likeness:
    """A likeness says how much more alike the samples that share a code are than others."""

    share: float = 0.0  # of a typical protein's remaining variance; 0 on average, by chance
    chance: float = 1.0  # roughly, that an unrelated division explains as much
    z_score: float = 0.0  # which orders the divisions whose chance is nil

    @property
    def is_large(self) -> bool:
        return self.share >= _CLEAR_SHARE

    @property
    def is_clear(self) -> bool:
        return self.is_large and self.chance < _CLEAR_CHANCE

    @property
    def is_likely(self) -> bool:
        """Ask less of the data, where the layout or a heading points the same way."""
        return self.share >= _LIKELY_SHARE and self.chance < _LIKELY_CHANCE


class Unexplained:
    """The unexplained part of the proteins is a model's residuals, to try further divisions on.

    The model has a slope for each of `columns`, and a mean for each code of `blocks`.
    """

    def __init__(self, values: np.ndarray, columns: np.ndarray, blocks: np.ndarray) -> None:
        self._columns, self._blocks = columns, blocks
        left, self._freedom = _left_by(values, columns, blocks)
        sizes = np.linalg.norm(left, axis=0)
        self._left = left[:, sizes > 1e-8] / sizes[sizes > 1e-8]  # every protein counts alike

    def within(self, codes: np.ndarray) -> Self:
        """Give the model a mean for each of these codes too."""
        return type(self)(self._left, *self._with(codes))

    def likeness(self, codes: np.ndarray) -> Likeness:
        """Compare what the codes explain with what as many random directions would.

        That share's variance has a closed form, which allows for the proteins' correlations.
        """
        left, freedom = _left_by(self._left, *self._with(codes))
        total, proteins = self._freedom, self._left.shape[1]
        if not 0 < freedom < total or not proteins:
            return Likeness()
        kept, expected = (left**2).sum() / proteins, freedom / total
        scale = 2 * freedom * (total - freedom) / (total * (total - 1) * (total + 2))
        variance = scale * max(self._unevenness, 1e-12)
        size = max(expected * (1 - expected) / variance - 1, 1e-9)  # of the matching beta curve
        chance = special.betainc(expected * size, (1 - expected) * size, min(kept, 1))
        return Likeness(1 - kept / expected, chance, (expected - kept) / variance**0.5)

    @cached_property
    def _unevenness(self) -> float:
        """Sum the squared deviations of the principal components' shares from an equal share."""
        left = self._left
        products = left @ left.T if len(left) < left.shape[1] else left.T @ left
        return float(((products / left.shape[1]) ** 2).sum() - 1 / self._freedom)

    def _with(self, codes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the wider model. The finer division stays as blocks, which cost no algebra."""
        few, many = sorted((combinations(codes), self._blocks), key=count_of)
        if is_nested(many, few):
            return self._columns, many
        return np.hstack([self._columns, few[:, None] == np.unique(few)]), many


def some_proteins(values: np.ndarray) -> np.ndarray:
    """Return an even choice of samples × proteins, which is enough to judge the samples by."""
    return values[:, :: math.ceil(values.shape[1] / _PROTEINS)]


def without_loading(values: np.ndarray) -> np.ndarray:
    """Centre each protein and then each sample, so that unequal loading makes no likeness."""
    centred = values - np.nanmean(values, axis=0)
    return np.nan_to_num(centred - quantiles(centred.T)[:, None])


def _left_by(values: np.ndarray, columns: np.ndarray, blocks: np.ndarray) -> tuple[np.ndarray, int]:
    """Return the residuals of least squares, and their degrees of freedom."""
    blocks = combinations(blocks)
    values, columns = (part - means_within(part, blocks)[blocks] for part in (values, columns))
    axes = orth(columns[:, np.linalg.norm(columns, axis=0) > 1e-8], rcond=1e-8)
    return values - axes @ (axes.T @ values), len(values) - count_of(blocks) - axes.shape[1]
