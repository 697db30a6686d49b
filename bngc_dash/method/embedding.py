"""From edge weights to points: the graph Laplacian, its eigengap and the spectral embedding."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh

LAPLACIANS = ("symmetric", "unnormalised", "random-walk")

# Steps of diffusion: higher values favour broad structure over fine.
DIFFUSION_TIME = 3
# An eigenvector with less than this share of the leading weight changes no distance that matters.
_NEGLIGIBLE_WEIGHT = 0.02
_FEWEST_EIGENPAIRS = 100


@dataclass(frozen=True)
class Spectrum:
    """A Laplacian's smallest eigenvalues, ascending, with an eigenvector in each column."""

    values: np.ndarray
    vectors: np.ndarray
    # The Laplacian's mean diagonal, and the right and left eigenvectors that every graph has at 0.
    unit: float
    trivial: tuple[np.ndarray, np.ndarray]


def laplacian(weights: np.ndarray, kind: str = "symmetric") -> np.ndarray:
    """D - W, I - D^-½ W D^-½ or I - D⁻¹ W. A node with no edge gets a row of zeros."""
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


def spectrum(weights: np.ndarray, kind: str = "symmetric", at_least: int = 0) -> Spectrum:
    """The eigenpairs that the eigengap rule looks at, and no fewer than `at_least`."""
    p = len(weights)
    count = min(p, max(p // 3 + 1, _FEWEST_EIGENPAIRS, at_least))
    # The random-walk Laplacian is similar to the symmetric one, whose solver is stable.
    matrix = laplacian(weights, "symmetric" if kind == "random-walk" else kind)
    unit = float(matrix.diagonal().mean()) or 1.0
    values, vectors = eigh(matrix.T, overwrite_a=True, check_finite=False, driver="evd")
    values, vectors = values[:count], vectors[:, :count].copy()

    root = np.ones(p)
    if kind != "unnormalised":
        root = np.sqrt(np.maximum(weights.sum(axis=1, dtype=float), 1e-30))
    right, left = root, root / (root @ root)
    if kind == "random-walk":
        vectors /= root[:, None]
        right, left = right / root, left * root
    vectors *= np.sign(vectors[np.abs(vectors).argmax(axis=0), np.arange(count)])
    return Spectrum(np.maximum(values, 0), vectors, unit, (right, left))


def eigengap(values: np.ndarray, p: int, skip: int = 1) -> int:
    """How many eigenvalues lie below the largest gap among the first p/3, `skip` gaps aside."""
    # A small panel may be all pairs, so it is searched to its half.
    last = max(p // 3, min(p // 2, 20))
    gaps = np.diff(values[: last + 1])[skip:]
    return int(gaps.argmax()) + skip + 1 if len(gaps) else skip


def block_embedding(found: Spectrum, dimension: int) -> np.ndarray:
    """The paper's embedding: the leading eigenvectors, all with the same weight."""
    return _unit_rows(found.vectors[:, :dimension])


def diffusion_embedding(found: Spectrum, dimension: int) -> np.ndarray:
    """For a graph with no gap: eigenvectors fade out by eigenvalue and the trivial one goes."""
    points = found.vectors[:, :dimension] * _diffusion_weights(found)[:dimension]
    # Projecting it out, unlike dropping the first column, is right for a disconnected graph too.
    right, left = found.trivial
    return _unit_rows(points - np.outer(right, left @ points))


def diffusion_dimension(found: Spectrum) -> int:
    """How many eigenvectors carry weight in the diffusion embedding."""
    weights = _diffusion_weights(found)
    count = int((weights > _NEGLIGIBLE_WEIGHT * weights[1:].max(initial=0)).sum())
    return min(max(count, 2), len(weights))


def _diffusion_weights(found: Spectrum) -> np.ndarray:
    return np.clip(1 - found.values / found.unit, 0, None) ** DIFFUSION_TIME


def _unit_rows(points: np.ndarray) -> np.ndarray:
    lengths = np.linalg.norm(points, axis=1, keepdims=True)
    return points / np.where(lengths > 1e-12, lengths, np.inf)
