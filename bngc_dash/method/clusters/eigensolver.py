"""Find hundreds of the smallest eigenpairs of a large sparse Laplacian.

This is subspace iteration with a Chebyshev filter (Zhou, Saad, Tiago and Chelikowsky 2006). SciPy's
Lanczos solver takes tens of times as long for so many, and misses repeated eigenvalues.
"""

import numpy as np
from numba import njit
from scipy import sparse
from scipy.linalg import eigh

from bngc_dash.support.progress import Progress, silent
from bngc_dash.support.threads import in_threads, spans

_COLUMNS = 64  # filtered together, while they stay in the processor's cache
_ROWS = 1024
# How far one round may stretch the wanted directions before float32 would lose the last of them.
_STRETCH = 300.0
_LONGEST_FILTER = 60
_MOST_ROUNDS = 12
_TOLERANCE = 0.01  # of the largest eigenvalue found, for the change in the leading half


def smallest_eigenpairs(
    matrix: sparse.csr_array, count: int, ceiling: float, seed: int, progress: Progress = silent
) -> tuple[np.ndarray, np.ndarray]:
    """Return the `count` smallest eigenvalues and their vectors.

    The last are least exact. The matrix must be symmetric, with eigenvalues from 0 to `ceiling`.
    """
    matrix, width = matrix.astype(np.float32), count + -count % _COLUMNS
    start = np.random.default_rng([seed, 3]).random((matrix.shape[0], width), np.float32)
    vectors, values = start - np.float32(0.5), np.full(width, matrix.diagonal().mean() / 2)
    for done in range(_MOST_ROUNDS):
        progress(1 - 0.7**done, "Placing the proteins")
        # Everything above the largest value so far is unwanted, and the filter keeps it small.
        cut = float(np.clip(values[-1], 1e-3 * ceiling, 0.9 * ceiling))
        degree = np.arccosh(_STRETCH) / np.arccosh((ceiling + cut) / (ceiling - cut))
        before, degree = values, int(np.clip(degree, 1, _LONGEST_FILTER))
        values, vectors = _rayleigh_ritz(*_filtered(matrix, vectors, cut, ceiling, degree), ceiling)
        if np.abs(values - before)[: width // 2].max() < _TOLERANCE * max(values[-1], cut):
            break
    return values[:count], vectors[:, :count]


def _filtered(
    matrix: sparse.csr_array, vectors: np.ndarray, cut: float, ceiling: float, degree: int
) -> tuple[np.ndarray, np.ndarray]:
    """Filter the vectors in place, and return them with the matrix times them."""
    centre, radius = (ceiling + cut) / 2, (ceiling - cut) / 2
    shifted = ((matrix - centre * sparse.eye_array(len(vectors))) * (2 / radius)).astype(np.float32)
    images = np.empty_like(vectors)

    def run(columns: slice) -> None:
        now = vectors[:, columns].copy()
        last = np.zeros_like(now)
        for step in range(degree):
            _multiply_and_subtract(shifted.indptr, shifted.indices, shifted.data, now, last)
            now, last = last, now
            if not step:
                now *= 0.5
        last[:] = 0
        _multiply_and_subtract(matrix.indptr, matrix.indices, matrix.data, now, last)
        vectors[:, columns], images[:, columns] = now, last

    list(in_threads(run, spans(vectors.shape[1], _COLUMNS)))
    return vectors, images


def _rayleigh_ritz(
    vectors: np.ndarray, images: np.ndarray, ceiling: float
) -> tuple[np.ndarray, np.ndarray]:
    """Find the best eigenpairs within the span of the vectors, which are turned in place."""
    blocks = spans(len(vectors), _ROWS)
    gram, projected = np.zeros((2, vectors.shape[1], vectors.shape[1]))
    for lengths, products in in_threads(
        lambda rows: (vectors[rows].T @ vectors[rows], vectors[rows].T @ images[rows]), blocks
    ):
        gram += lengths
        projected += products
    # A direction that rounding has swallowed comes out at the ceiling, and not as a false zero.
    slack = np.diag(1e-5 * gram.diagonal())
    values, turn = eigh(projected + ceiling * slack, gram + slack, check_finite=False)
    turn = turn.astype(np.float32)

    def rotate(rows: slice) -> None:
        vectors[rows] = vectors[rows] @ turn

    list(in_threads(rotate, blocks))
    return values, vectors


@njit(cache=True, nogil=True, fastmath={"contract"})
def _multiply_and_subtract(
    starts: np.ndarray, columns: np.ndarray, entries: np.ndarray, x: np.ndarray, y: np.ndarray
) -> None:
    """Set y to A x − y for a sparse A, which is one step of Chebyshev's recurrence."""
    total = np.empty(_COLUMNS, np.float32)
    for i in range(len(x)):
        for c in range(_COLUMNS):
            total[c] = -y[i, c]
        for entry in range(np.uint32(starts[i]), np.uint32(starts[i + 1])):
            j, weight = np.uint32(columns[entry]), entries[entry]
            for c in range(_COLUMNS):
                total[c] += weight * x[j, c]
        for c in range(_COLUMNS):
            y[i, c] = total[c]
