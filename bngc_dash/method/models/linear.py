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
    """Invert each XᵀX, and pass over any column that the earlier ones determine.

    `sizes` are the columns' sums of squares. Returns the inverses, which columns were kept, and
    which coefficients mean the same whichever columns are passed over.
    """
    scales = np.sqrt(np.maximum(sizes, 1e-150))
    scaled = products / np.outer(scales, scales)
    kept = _independent(scaled)
    both = kept[:, :, None] & kept[:, None, :]
    inverses = np.linalg.inv(np.where(both, scaled, np.eye(len(sizes)))) * both
    shares = np.abs(inverses @ scaled)  # of each kept column, in each that was passed over
    estimable = kept & ~((shares > 1e-6) & ~kept[:, None, :]).any(axis=2)
    return inverses / np.outer(scales, scales), kept, estimable


def _independent(products: np.ndarray) -> np.ndarray:
    """Mark the columns that earlier ones do not determine, by Cholesky's elimination."""
    root, kept = np.zeros_like(products), np.zeros(products.shape[:2], bool)
    for j in range(products.shape[1]):
        left = products[:, j, j:] - (root[:, None, :j, j] @ root[:, :j, j:])[:, 0]
        kept[:, j] = left[:, 0] > _ALIASED
        root[:, j, j:] = left / np.sqrt(np.where(kept[:, j], left[:, 0], np.inf))[:, None]
    return kept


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
