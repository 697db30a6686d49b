"""Fit least squares to each series' measured values, with a mean for each subject if wanted."""

import numpy as np
from scipy import sparse

from bngc_dash.method.models.inference import Slopes
from bngc_dash.support.threads import spans

_ALIASED = 1e-9  # the share of a column's sum of squares that earlier columns leave unexplained
_BLOCK_CELLS = 1_000_000


def fit_linear(
    values: np.ndarray, design: np.ndarray, tested: int, subjects: np.ndarray | None = None
) -> Slopes:
    """Regress each row of `values` on the design, whose last `tested` columns are of interest.

    Gaps are NaN. `subjects` numbers each sample's subject from 0, and gives each a mean of its
    own; without it there is one mean.
    """
    subjects = np.zeros(len(design), int) if subjects is None else subjects
    parts = [
        _least_squares(values[rows], design, tested, subjects)
        for rows in blocks(len(values), design.shape[1], subjects)
    ]
    estimates, unscaled, squares, freedom = map(np.concatenate, zip(*parts, strict=True))
    variances = np.divide(squares, freedom, out=np.full(len(values), np.nan), where=freedom > 0)
    return Slopes(estimates, unscaled, variances, freedom.astype(float))


def blocks(series: int, columns: int, subjects: np.ndarray) -> list[slice]:
    """Cut the series into runs whose working arrays stay small. No series gives one empty run."""
    cells = max(len(subjects), columns * max(columns, subjects.max() + 1))
    return spans(series, max(_BLOCK_CELLS // cells, 1)) or [slice(0, 0)]


def subject_sums(weights: np.ndarray, design: np.ndarray, subjects: np.ndarray) -> np.ndarray:
    """Sum the weighted rows of the design within each subject: series × subjects × columns."""
    (n, k), count = design.shape, subjects.max() + 1
    places = (subjects[:, None] * k + np.arange(k)).ravel(), np.repeat(np.arange(n), k)
    sums = sparse.csr_array((design.ravel(), places), (count * k, n)) @ weights.T
    return sums.T.reshape(len(weights), count, k)


def cross_products(measured: np.ndarray, design: np.ndarray) -> np.ndarray:
    """Return XᵀX over the samples that each row of `measured` marks."""
    n, k = design.shape
    return (measured @ (design[:, :, None] * design[:, None, :]).reshape(n, k * k)).reshape(
        -1, k, k
    )


def invert(products: np.ndarray, sizes: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Invert each XᵀX by sweeping, and pass over any column that the earlier ones determine.

    `sizes` are the columns' sums of squares. Returns the inverses, which columns were kept, and
    which coefficients mean the same whichever columns are passed over.
    """
    swept = np.ascontiguousarray(products.transpose(1, 2, 0))
    kept = np.zeros(swept.shape[1:], bool)
    for j in range(len(swept)):
        column = swept[j].copy()
        kept[j] = column[j] > _ALIASED * sizes[j]
        reciprocal = np.divide(1, column[j], out=np.zeros(len(products)), where=kept[j])
        swept -= column[:, None] * (column * reciprocal)
        swept[j] = swept[:, j] = np.where(kept[j], column * reciprocal, column)
        swept[j, j] = -reciprocal
    # A kept row now holds its share in each column that was passed over.
    shares = np.abs(swept) * np.sqrt(sizes[:, None] / np.maximum(sizes, 1e-300))[:, :, None]
    estimable = kept & ~((shares > 1e-6) & ~kept).any(axis=1)
    return (-swept * kept * kept[:, None]).transpose(2, 0, 1), kept.T, estimable.T


def _least_squares(
    values: np.ndarray, design: np.ndarray, tested: int, subjects: np.ndarray
) -> tuple[np.ndarray, ...]:
    """Return the tested slopes, their unscaled covariance, the residual squares and freedom."""
    measured, ones = ~np.isnan(values), np.ones((len(design), 1))
    packed = np.ascontiguousarray(np.packbits(measured, axis=1))
    keys = packed.view(f"V{packed.shape[1]}").ravel()
    _, first, pattern = np.unique(keys, return_index=True, return_inverse=True)
    patterns = measured[first].astype(float)  # series with the same gaps share their algebra

    design = design - design.mean(axis=0)
    sums, counts = subject_sums(patterns, design, subjects), subject_sums(patterns, ones, subjects)
    products = cross_products(patterns, design) - (sums / np.maximum(counts, 1)).mT @ sums
    inverses, kept, estimable = invert(products, (design**2).sum(axis=0))
    freedom = patterns.sum(axis=1) - (counts > 0).sum(axis=(1, 2)) - kept.sum(axis=1)

    centred = np.where(measured, values, 0)
    means = subject_sums(centred, ones, subjects) / np.maximum(counts, 1)[pattern]
    centred -= means[:, subjects, 0]
    centred *= measured
    moments, total = centred @ design, np.einsum("sn,sn->s", centred, centred)
    slopes = np.einsum("sij,sj->si", inverses[pattern], moments)
    squares = total - (slopes * moments).sum(axis=1)
    squares[squares < 1e-12 * total] = 0
    estimates = np.where(estimable[pattern], slopes, np.nan)[:, -tested:]
    return estimates, inverses[:, -tested:, -tested:][pattern], squares, freedom[pattern]
