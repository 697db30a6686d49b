"""Fit a linear model with a random mean for each subject to each series, by REML."""

import numpy as np
from scipy.optimize import elementwise

from bngc_dash.method.models.inference import Slopes
from bngc_dash.method.models.linear import cross_products, invert, subject_sums

# Logarithms of the variance between subjects over that within them. The first stands for none.
_GRID = np.array([-30.0, -9, -5, -3, -1.5, 0, 1.5, 3, 6, 10, 16])
_STEP = 0.01  # for derivatives


def fit_mixed(values: np.ndarray, design: np.ndarray, tested: int, subjects: np.ndarray) -> Slopes:
    """Fit what R writes as value ~ design + (1 | subject). The arguments are `fit_linear`'s."""
    design = np.column_stack([np.ones(len(design)), design - design.mean(axis=0)])
    return _Likelihood(values, design, subjects).fit(tested)


class _Likelihood:
    """The restricted likelihood of each series, which follows from a few sums.

    Subjects with equally many measured samples get the same weight, so their sums are pooled.
    """

    def __init__(self, values: np.ndarray, design: np.ndarray, subjects: np.ndarray) -> None:
        measured = (~np.isnan(values)).astype(float)
        samples, series = measured.sum(axis=1), np.nan_to_num(values)
        series = (series - (series.sum(axis=1) / np.maximum(samples, 1))[:, None]) * measured
        k = design.shape[1]
        total = np.empty((len(values), k + 1, k + 1))  # the series itself is the last column
        total[:, :k, :k] = cross_products(measured, design)
        total[:, k, :k] = total[:, :k, k] = series @ design
        total[:, k, k] = (series**2).sum(axis=1)
        inverse, kept, self.estimable = invert(total[:, :k, :k], (design**2).sum(axis=0))
        explained = np.einsum("si,sij,sj->s", total[:, k, :k], inverse, total[:, k, :k])
        self.freedom = samples - kept.sum(axis=1)
        used = np.column_stack([kept, total[:, k, k] > 0])
        # A series that the design explains wholly leaves no variance to test against.
        self.varies = (explained < (1 - 1e-9) * total[:, k, k]) & (self.freedom > 0)

        parts = [subject_sums(measured, design, subjects)]
        parts += [subject_sums(series, design[:, :1], subjects)]
        counts, sums = parts[0][:, :, :1], np.concatenate(parts, axis=2) * used[:, None]
        self.sizes = np.unique(np.append(counts[counts > 0], 1))
        self.subjects = (counts == self.sizes).sum(axis=1)
        self.between = np.stack([(sums * (counts == c) / c).mT @ sums for c in self.sizes], axis=1)
        self.within = total * used[:, None] * used[:, :, None] - self.between.sum(axis=1)
        # A column that is passed over gets a 1. The rest get enough to outweigh rounding.
        diagonal = np.arange(k + 1)
        self.within[:, diagonal, diagonal] += np.where(
            used, 1e-13 * total[:, diagonal, diagonal], 1
        )

    def fit(self, tested: int) -> Slopes:
        """Find each series' best ratio of the two variances, and its slopes at that ratio."""
        rows = np.arange(len(self.freedom))
        grid = np.array([self._deviance(np.full(len(rows), ratio), rows) for ratio in _GRID])
        # Without repeats every ratio does equally well, and the tie goes to none.
        best = (grid <= grid.min(axis=0) + 1e-7).argmax(axis=0)
        ratio, inner = _GRID[best], rows[(best > 0) & (best < len(_GRID) - 1)]
        if len(inner):
            bracket = tuple(_GRID[best[inner] + shift] for shift in (-1, 0, 1))
            found = elementwise.find_minimum(
                self._deviance, bracket, args=(inner,), tolerances={"xatol": 1e-4}
            )
            ratio[inner] = np.where(found.success, found.x, ratio[inner])
        estimates, covariance = self._slopes(ratio, tested)
        below, at, above = (self._deviance(ratio + _STEP * k, rows) for k in (-1, 0, 1))
        curvature = (below - 2 * at + above) / _STEP**2
        error = np.sqrt(2 / np.where((best > 0) & (curvature > 1e-8), curvature, np.inf))
        change = self._slopes(ratio + _STEP, tested)[1] - self._slopes(ratio - _STEP, tested)[1]
        # Repeats that are exact copies leave no variance within subjects to scale by.
        covariance[~self.varies | (best == len(_GRID) - 1)] = np.nan
        estimates[~self.estimable[:, -tested:]] = np.nan
        covariance_error = change / (2 * _STEP) * error[:, None, None]
        return Slopes(estimates, covariance, np.ones(len(rows)), self.freedom, covariance_error)

    def _root(self, ratio: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the Cholesky factor of the weighted cross-products, and each size's inflation."""
        inflation = 1 + np.exp(ratio)[:, None] * self.sizes
        between = np.einsum("sc,scij->sij", 1 / inflation, self.between[rows])
        return np.linalg.cholesky(self.within[rows] + between), inflation

    def _deviance(self, ratio: np.ndarray, rows: np.ndarray) -> np.ndarray:
        """Return −2 times the log-likelihood, but for a constant, at the best slopes and scale."""
        rows = rows.astype(int)
        root, inflation = self._root(ratio, rows)
        logs = 2 * np.log(np.diagonal(root, axis1=1, axis2=2))
        spread = (self.subjects[rows] * np.log(inflation)).sum(axis=1)
        return spread + logs[:, :-1].sum(axis=1) + self.freedom[rows] * logs[:, -1]

    def _slopes(self, ratio: np.ndarray, tested: int) -> tuple[np.ndarray, np.ndarray]:
        root, last = self._root(ratio, np.arange(len(ratio)))[0], slice(-tested - 1, -1)
        inverse = np.linalg.inv(root[:, last, last])
        variance = root[:, -1, -1] ** 2 / np.maximum(self.freedom, 1)
        estimates = np.einsum("sji,sj->si", inverse, root[:, -1, last])
        return estimates, inverse.mT @ inverse * variance[:, None, None]
