"""Cluster several embeddings of the same proteins by Bayesian consensus (Lock and Dunson 2013).

Each set has its own mixture of round Gaussians, whose means are integrated out. A protein's label
there equals its global label with the set's adherence as probability, and is otherwise uniform
over the others.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.special import betainc, betaincinv

from bngc_dash.method.partitions import number_by_size
from bngc_dash.method.several.consensus_sweep import relabel
from bngc_dash.method.several.pooling import commonest_labels, pooled_partition
from bngc_dash.support.progress import Progress, portion, silent

# The most dimensions that a set's likelihood counts as. At full weight a chain stays where it
# starts, so the search for the global clusters is tempered.
TEMPERED, FULL_WEIGHT = 8, 50
SETTLING_CHAINS = 6
SMALL = 1000  # proteins
BURN_IN, SWEEPS, THINNING = 15, 15, 3
# With more components than this, a protein chooses among those nearest to it.
CANDIDATES = 32
_START_COLUMNS = 48
_LEAST_SPREAD = 0.02
_BLOCK = 1024

Start = Callable[[np.ndarray], np.ndarray]  # points → labels from 0, below k


@dataclass(frozen=True)
class ConsensusDraws:
    overall: np.ndarray  # draws × proteins
    local: np.ndarray  # draws × sets × proteins
    adherence: np.ndarray  # draws × sets


@dataclass(frozen=True)
class ConsensusEstimate:
    overall: np.ndarray  # cluster numbers, 1 for the largest
    local: np.ndarray  # sets × proteins, in the same numbers
    adherence: np.ndarray  # sets × (mean, 2.5%, 97.5%)


@dataclass(frozen=True)
class Embeddings:
    points: np.ndarray  # proteins × the sets' columns side by side, in units of their spread
    bounds: np.ndarray  # where each set's columns start and end
    placed: np.ndarray  # sets × proteins

    @classmethod
    def of(cls, embeddings: Sequence[np.ndarray], k: int, start: Start) -> "Embeddings":
        """Gather the sets' embeddings. A row of zeros is a protein that its set says nothing of."""
        placed = np.array([points.any(axis=1) for points in embeddings])
        scaled = []
        for points, has in zip(embeddings, placed, strict=True):
            centred = (points - points.sum(axis=0) / max(has.sum(), 1)) * has[:, None]
            spread = _spread(centred[has], start(centred)[has], k)
            scaled.append((centred / np.sqrt(spread)).astype(np.float32))
        return cls(np.hstack(scaled), np.cumsum([0, *(own.shape[1] for own in scaled)]), placed)


def chain_count(proteins: int) -> int:
    return 48 if proteins <= SMALL else 12


def find_consensus(
    embeddings: Sequence[np.ndarray],
    k: int,
    start: Start,
    *,
    seed: int,
    progress: Progress = silent,
) -> ConsensusEstimate:
    """Pool many short tempered chains into the global clusters.

    Tempering would flatter the sets' agreement, so their own labels and their adherences come from
    further chains at full weight, which start from those clusters.
    """
    rng = np.random.default_rng(seed)
    # Taken in an order of their own, so that the order they were given in changes nothing.
    order = sorted(range(len(embeddings)), key=lambda j: embeddings[j].tobytes())
    sets, given = Embeddings.of([embeddings[j] for j in order], k, start), np.argsort(order)

    def from_a_random_view() -> np.ndarray:
        shape = sets.points.shape[1], _START_COLUMNS
        return start(sets.points @ rng.standard_normal(shape, np.float32))

    chains = chain_count(len(sets.points))
    share = chains / (chains + SETTLING_CHAINS)
    part = portion(progress, 0, share)
    search = sample_consensus(sets, k, from_a_random_view, chains, TEMPERED, rng, progress=part)
    overall = number_by_size(pooled_partition(search.overall, k))

    part = portion(progress, share, 1)
    settled = sample_consensus(
        sets, k, lambda: overall - 1, SETTLING_CHAINS, FULL_WEIGHT, rng, progress=part
    )
    local = np.array([commonest_labels(own) + 1 for own in settled.local.swapaxes(0, 1)], np.int16)
    interval = np.quantile(settled.adherence, [0.025, 0.975], axis=0)
    adherence = np.vstack([settled.adherence.mean(axis=0), interval]).T
    return ConsensusEstimate(
        overall, np.where(sets.placed, local, overall)[given], adherence[given]
    )


def sample_consensus(
    sets: Embeddings,
    k: int,
    first_labels: Callable[[], np.ndarray],
    chains: int,
    dimensions: int,
    rng: np.random.Generator,
    *,
    sweeps: int = SWEEPS,
    progress: Progress = silent,
) -> ConsensusDraws:
    """Gibbs sample the global and local labels and each set's adherence."""
    facts = sets.points, sets.bounds, sets.placed, np.minimum(np.diff(sets.bounds), dimensions)
    kept, length = [], BURN_IN + sweeps
    for chain in range(chains):
        overall = first_labels().astype(np.int16)
        local = np.tile(overall, (len(sets.placed), 1))
        sums, adherence = _sums(sets.points, overall, k), np.full(len(local), 0.5)
        for sweep in range(length):
            if sweep in (0, BURN_IN // 3, BURN_IN - 2):
                candidates = _candidates(sets, sums, overall)
            relabel(*facts, candidates, adherence, sums, overall, local, rng)
            adherence = _draw_adherence(local == overall, sets.placed, k, rng)
            if sweep >= BURN_IN and (length - 1 - sweep) % THINNING == 0:
                kept.append((overall.copy(), local.copy(), adherence))
            if sweep % 10 == 0:
                progress(
                    (chain + sweep / length) / chains, "Finding the clusters that the sets share"
                )
    return ConsensusDraws(*map(np.array, zip(*kept, strict=True)))


def _spread(centred: np.ndarray, labels: np.ndarray, k: int) -> float:
    """Return the mean squared distance to a cluster's centre, with a floor for perfect blocks."""
    total, sizes = float((centred**2).sum()), np.bincount(labels, minlength=k)
    between = (_sums(centred, labels, k) ** 2).sum(axis=1) @ (1 / np.maximum(sizes, 1))
    within = max(total - between, _LEAST_SPREAD * total, 1e-12)
    return within / max(len(labels) - int(np.count_nonzero(sizes)), 1)


def _sums(points: np.ndarray, labels: np.ndarray, k: int) -> np.ndarray:
    p = len(labels)
    return sparse.csr_array((np.ones(p, points.dtype), (labels, np.arange(p))), (k, p)) @ points


def _candidates(sets: Embeddings, sums: np.ndarray, overall: np.ndarray) -> np.ndarray:
    """List, for each protein, the components that point most its way in any one set."""
    p, k = len(overall), len(sums)
    if k <= CANDIDATES:
        return np.tile(np.arange(k), (p, 1))
    count = min(CANDIDATES, 4 + 4 * len(sets.placed))
    columns = [slice(a, b) for a, b in zip(sets.bounds[:-1], sets.bounds[1:], strict=True)]
    ways = [sums[:, c] / (np.linalg.norm(sums[:, c], axis=1)[:, None] + 1e-6) for c in columns]
    found = np.empty((p, count), int)
    for first in range(0, p, _BLOCK):
        rows = slice(first, first + _BLOCK)
        near = np.full((len(overall[rows]), k), -np.inf, np.float32)
        for own, way in zip(columns, ways, strict=True):
            np.maximum(near, sets.points[rows, own] @ way.T, out=near)
        near[np.arange(len(near)), overall[rows]] = np.inf
        found[rows] = np.argpartition(near, -count)[:, -count:]
    return found


def _draw_adherence(
    agrees: np.ndarray, placed: np.ndarray, k: int, rng: np.random.Generator
) -> np.ndarray:
    """Draw from a Beta law cut to [1/k, 1], through its mirror image, which keeps more digits.

    Two sets share one value: when they disagree, nothing tells which of them has strayed.
    """
    axis = None if len(agrees) == 2 else 1
    a, b = (1 + np.atleast_1d((side & placed).sum(axis=axis)) for side in (~agrees, agrees))
    dissent = betaincinv(a, b, (1 - rng.random(len(a))) * betainc(a, b, 1 - 1 / k))
    return np.resize(np.clip(1 - dissent, 1 / k, 1 - 1e-12), len(agrees))
