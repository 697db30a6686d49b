"""Turn edge weights into points, by the graph Laplacian, its eigengap and its eigenvectors."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import eigh

from bngc_dash.method.clusters.eigensolver import smallest_eigenpairs
from bngc_dash.method.correlation import unit_rows
from bngc_dash.support.progress import Progress, silent

# An eigenvector with less than this share of the leading weight changes no distance that matters.
_NEGLIGIBLE_WEIGHT = 0.02
_SETTLED = 0.6  # the share of the iterative solver's eigenvalues that are good enough to show a gap


@dataclass(frozen=True)
class Spectrum:
    """A spectrum has a Laplacian's smallest eigenvalues, ascending, and their eigenvectors."""

    values: np.ndarray
    vectors: np.ndarray
    # The Laplacian's mean diagonal, and the right and left eigenvectors that every graph has at 0.
    unit: float
    trivial: tuple[np.ndarray, np.ndarray]
    settled: int  # how many of the values are accurate


def laplacian(weights: np.ndarray, kind: str = "symmetric") -> np.ndarray:
    """Return D - W, I - D^-½ W D^-½ or I - D⁻¹ W. A node with no edge gets a row of zeros."""
    degree = weights.sum(axis=1, dtype=float)
    matrix = -weights.astype(float)
    np.fill_diagonal(matrix, degree)
    degree[degree == 0] = 1
    if kind == "symmetric":
        matrix /= np.sqrt(degree)
        matrix /= np.sqrt(degree)[:, None]
    elif kind == "random-walk":
        matrix /= degree[:, None]
    return matrix


def spectrum(
    weights: sparse.csr_array, kind: str, count: int, seed: int = 0, progress: Progress = silent
) -> Spectrum:
    """Return the first `count` eigenpairs of the Laplacian, or all if it has fewer."""
    p, degree = weights.shape[0], weights.sum(axis=1, dtype=float)
    # The random-walk Laplacian is similar to the symmetric one, whose solver is stable.
    root = np.ones(p) if kind == "unnormalised" else np.sqrt(np.maximum(degree, 1e-30))
    scale = sparse.diags_array(1 / root)
    matrix = (scale @ (sparse.diags_array(degree) - weights) @ scale).tocsr()
    diagonal = matrix.diagonal()
    if 2 * count > p:  # the eigenvectors are about as large as the matrix
        values, vectors = eigh(matrix.toarray(), overwrite_a=True, check_finite=False, driver="evd")
        values, vectors, settled = values[:count], vectors[:, :count].copy(), min(count, p)
    else:
        values, vectors = smallest_eigenpairs(matrix, count, 2 * diagonal.max(), seed, progress)
        settled = int(_SETTLED * count)

    right, left = root, root / (root @ root)
    if kind == "random-walk":
        vectors /= root[:, None]
        right, left = right / root, left * root
    vectors *= np.where(vectors.max(axis=0) >= -vectors.min(axis=0), 1, -1).astype(vectors.dtype)
    trivial = right.astype(vectors.dtype), left.astype(vectors.dtype)
    return Spectrum(np.maximum(values, 0), vectors, float(diagonal.mean()) or 1.0, trivial, settled)


def eigengap(values: np.ndarray, p: int, skip: int = 1) -> int:
    """Count the eigenvalues below the largest gap among the first p/3, `skip` gaps aside."""
    gaps = np.diff(values[: gaps_searched(p) + 1])[skip:]
    return int(gaps.argmax()) + skip + 1 if len(gaps) else skip


def gaps_searched(p: int) -> int:
    # A small panel may be all pairs, so it is searched to its half.
    return max(p // 3, min(p // 2, 20))


def block_embedding(found: Spectrum, dimension: int) -> np.ndarray:
    """Embed as the paper does, in the leading eigenvectors with equal weights."""
    return unit_rows(found.vectors[:, :dimension])


def diffusion_embedding(found: Spectrum, dimension: int, steps: float) -> np.ndarray:
    """Embed in eigenvectors that fade out by eigenvalue, without the trivial one."""
    fading = _diffusion_weights(found, steps)[:dimension].astype(found.vectors.dtype)
    points = found.vectors[:, :dimension] * fading
    # Projecting it out, unlike dropping the first column, is right for a disconnected graph too.
    right, left = found.trivial
    points -= np.outer(right, left @ points)
    return unit_rows(points)


def diffusion_dimension(found: Spectrum, steps: float) -> int:
    """Count the eigenvectors that carry weight in the diffusion embedding."""
    weights = _diffusion_weights(found, steps)
    count = int((weights > _NEGLIGIBLE_WEIGHT * weights[1:].max(initial=0)).sum())
    return min(max(count, 2), len(weights))


def _diffusion_weights(found: Spectrum, steps: float) -> np.ndarray:
    return np.clip(1 - found.values / found.unit, 0, None) ** steps
