"""Turn the graph into a partition at every λ."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bngc_dash.method.chance.structure import splits_widely
from bngc_dash.method.clusters import embedding
from bngc_dash.method.clusters.dp_means import dp_means
from bngc_dash.method.clusters.mixture import sample_mixture
from bngc_dash.method.clusters.ward import Cohesion
from bngc_dash.method.partitions import least_squares_partition, number_by_size, with_singletons
from bngc_dash.method.scores import without_weak_members
from bngc_dash.method.weights import Graph
from bngc_dash.support.progress import Progress, silent

# The strongest ties of each protein, along which the clusters of a screened network are sought.
SEARCHED_EDGES = 8
# Below this share of their mean, a Laplacian's eigenvalue counts as near zero.
NEAR_ZERO = 0.25
# Mergers keep the mean membership this far above the least median, so that few need trimming.
_COHESION_MARGIN = 0.05

_SHOWN_EIGENVECTORS = 10
_DIFFUSED_EIGENPAIRS = 448
_SEARCHED_EIGENPAIRS = 1024


@dataclass(frozen=True)
class Embedding:
    """An embedding keeps the Laplacian's eigenvalues, and the dimension that was chosen by them."""

    eigenvalues: np.ndarray
    eigenvectors: np.ndarray  # the leading few, for the kept proteins alone
    gap: int  # how many eigenvalues lie below the largest gap
    dimension: int


class Embedded(NamedTuple):
    embedding: Embedding
    points: np.ndarray  # one for each kept protein; too large to keep, and quick to find again


def embed(
    graph: Graph,
    laplacian: str = "symmetric",
    dimension: int | None = None,
    seed: int = 0,
    progress: Progress = silent,
) -> Embedded:
    """Embed the kept proteins; with no `dimension`, the eigenvalues choose it."""
    if not graph.kept.any():
        return Embedded(Embedding(np.zeros(0), np.zeros((0, 0)), 0, 0), np.zeros((0, 0)))
    network, steps = graph.kept_network, graph.tuning.steps
    count = max((dimension or 0) + 1, _DIFFUSED_EIGENPAIRS if steps else _SEARCHED_EIGENPAIRS)
    found = embedding.spectrum(network.matrix(network.strength), laplacian, count, seed, progress)
    shown = found.values[: max(embedding.gaps_searched(network.size) + 1, 100)]
    if steps:
        gap = embedding.eigengap(found.values[: found.settled], network.size)
        chosen = dimension or embedding.diffusion_dimension(found, steps)
        points = embedding.diffusion_embedding(found, chosen, steps)
    else:
        gap = block_count(found)
        points = embedding.block_embedding(found, dimension or gap)
    values = found.values[: max(min(len(shown), found.settled), (dimension or 0) + 1, gap + 1)]
    vectors = found.vectors[:, :_SHOWN_EIGENVECTORS].copy()
    return Embedded(Embedding(values, vectors, gap, points.shape[1]), points)


def block_count(found: embedding.Spectrum) -> int:
    """Count the blocks by the eigengap, skipping a gap that only splits off a small piece."""
    p, values = len(found.vectors), found.values[: found.settled]
    gap = embedding.eigengap(values, p)
    while gap < len(values) and values[gap] < NEAR_ZERO * found.unit:
        later = embedding.eigengap(values, p, skip=gap)
        pieces = dp_means(embedding.block_embedding(found, gap), [0.5])[0]
        if later == gap or splits_widely(np.bincount(pieces)):
            break
        gap = later
    return gap


def dp_means_path(
    points: np.ndarray,
    graph: Graph,
    profiles: np.ndarray,
    penalties: Sequence[float],
    progress: Progress = silent,
) -> np.ndarray:
    """Return every protein's cluster at each λ. Memberships are judged on the `profiles`."""
    network, tuning = graph.kept_network, graph.tuning
    pairs = network.pairs[network.strongest(SEARCHED_EDGES)] if tuning.candidates else None
    cohesion = None
    if tuning.least_membership:
        cohesion = Cohesion(profiles[graph.kept], tuning.least_membership + _COHESION_MARGIN)
    first, second = network.pairs.T.astype(np.intp, order="C")
    least = network.totals(network.strength) * tuning.inner_share

    def without_strays(labels: np.ndarray) -> np.ndarray:
        inside = network.strength * (labels[first] == labels[second])
        held = np.bincount(first, inside, len(labels)) + np.bincount(second, inside, len(labels))
        stays = graph.kept.copy()
        stays[graph.kept] = held >= least
        complete = with_singletons(labels[held >= least], stays)
        return without_weak_members(profiles, complete, tuning.least_membership)

    return dp_means(points, penalties, pairs, cohesion, progress, finish=without_strays)


def mixture_path(
    points: np.ndarray,
    graph: Graph,
    profiles: np.ndarray,
    penalties: Sequence[float],
    seed: int,
    progress: Progress,
) -> tuple[np.ndarray, np.ndarray]:
    """Return the mixture's point estimate and its posterior draws, at each λ."""
    estimates, draws = [], []
    for step, start in enumerate(dp_means(points, penalties)):
        progress(step / len(penalties), "Sampling the Dirichlet process mixture")
        start = np.unique(start, return_inverse=True)[1]
        sampled = sample_mixture(points.astype(float), start, penalties[step], seed)
        draws.append(np.array([with_singletons(labels, graph.kept) for labels in sampled]))
        estimate = number_by_size(least_squares_partition(draws[-1]))
        estimates.append(without_weak_members(profiles, estimate, graph.tuning.least_membership))
    return np.array(estimates), np.array(draws)
