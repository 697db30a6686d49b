"""Fit the network in which each protein is regressed on its screened candidates alone."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bngc_dash.method.network import Network, agreement, partial_correlation
from bngc_dash.method.regressions.sampler import run_chains
from bngc_dash.support.progress import Progress, silent
from bngc_dash.support.threads import in_threads, spans

_CHAINS = 2
_TASK_SWEEPS = 12_800  # enough to hide Python's overhead, few enough to cancel at once
# In a large group, the fainter members are nobody's candidates, and so have no edge. They are tied
# to this many of their own nearest, by this share of their own coefficient.
ONE_SIDED_TIES = 4
ONE_SIDED_SHARE = 0.4


@dataclass(frozen=True)
class Regressions:
    """The regressions of one fit share their profiles, prior and random streams."""

    profiles: np.ndarray
    # How many proteins the prior takes the included ones to be chosen from. Probabilities are
    # honest only if that is all of them, since the candidates were picked for looking good.
    population: int
    streams: np.ndarray  # see `stream_numbers`
    damping: float = 0.0


def stream_numbers(profiles: np.ndarray, candidates: np.ndarray) -> np.ndarray:
    """Return a number for each protein that picks its random streams.

    It is made of its two leading correlations, rounded. Unlike its place or its name, those stay
    as they are when the table is sorted or renamed, and mostly when a protein is added.
    """
    leading = [np.einsum("ij,ij->i", profiles, profiles[k]) for k in candidates.T[1:3]]
    return (np.rint(100 * np.add(leading, 1)).T @ [256, 1][: len(leading)]).astype(np.uint64)


def _seeds(streams: np.ndarray, seed: int) -> np.ndarray:
    scale, *shifts = np.random.SeedSequence(seed).generate_state(1 + _CHAINS, np.uint64)
    return streams * (scale | np.uint64(1)) + np.array(shifts)[:, None]


def fit_screened(
    candidates: "Candidates",
    n: int,
    regressions: Regressions,
    sweeps: int,
    seed: int,
    progress: Progress = silent,
) -> Network:
    """Fit the regressions. Only mutual candidates can have an edge.

    Two chains share the sweeps. Each has its own random stream, so threads change no result.
    """
    (p, width), length = candidates.nearest.shape, sweeps // _CHAINS
    correlations = np.empty((p, width), np.float32)
    means = np.zeros((_CHAINS, p, width), np.float32)
    inclusion = np.zeros_like(means)
    seeds, diagonal = _seeds(regressions.streams, seed), np.arange(width)
    among = _block_maker(regressions.profiles)

    def regress(rows: slice) -> int:
        targets = np.zeros(rows.stop - rows.start, np.int64)
        blocks = among(candidates.nearest[rows])
        correlations[rows] = blocks[:, 0]
        blocks *= np.float32(1 - regressions.damping)
        blocks[:, diagonal, diagonal] = 1
        for chain in range(_CHAINS):
            chains = length // 4, length, seeds[chain, rows]
            outputs = means[chain, rows], inclusion[chain, rows]
            run_chains(blocks, targets, n, regressions.population, *chains, *outputs)
        return rows.stop

    for done in in_threads(regress, spans(p, int(np.clip(_TASK_SWEEPS // sweeps, 1, 32)))):
        progress(done / p, f"Fitting the network: {done:,} of {p:,} proteins")
    return candidates.network(means, inclusion.mean(axis=0), correlations)


def _block_maker(profiles: np.ndarray) -> Callable[[np.ndarray], np.ndarray]:
    """Return a function from rows of proteins to the correlation matrix of each row."""
    if len(profiles) <= profiles.shape[1]:  # then all the correlations take no more room
        whole = (profiles @ profiles.T).ravel()
        return lambda rows: whole.take(len(profiles) * rows[:, :, None] + rows[:, None])

    def multiply(rows: np.ndarray) -> np.ndarray:
        chosen = profiles[rows]
        return chosen @ chosen.transpose(0, 2, 1).copy()

    return multiply


@dataclass(frozen=True)
class Candidates:
    """Candidates are the few proteins that each one is regressed on.

    `there`, `back` and `one_sided` list pairs of proteins, as flat indices into `nearest`.
    """

    nearest: np.ndarray  # a row for each protein: itself, and then its candidates
    there: np.ndarray  # mutual candidates, as the first protein lists them
    back: np.ndarray  # and as the second does
    one_sided: np.ndarray

    @classmethod
    def of(cls, candidates: np.ndarray) -> "Candidates":
        own = np.arange(p := len(candidates))[:, None]
        keys = (np.minimum(own, candidates) * p + np.maximum(own, candidates)).ravel()
        order = np.argsort(keys)
        twice = np.flatnonzero(np.diff(keys[order]) == 0)
        there, back = np.sort([order[twice], order[twice + 1]], axis=0)
        alone = np.zeros(candidates.shape, bool)
        alone[:, 1 : ONE_SIDED_TIES + 1] = True
        alone.flat[there] = alone.flat[back] = False
        return cls(candidates, there, back, np.flatnonzero(alone))

    def network(self, means: np.ndarray, inclusion: np.ndarray, correlation: np.ndarray) -> Network:
        """Join the two regressions of each pair. `means` has a table for each chain."""
        p, width = self.nearest.shape
        there, back, alone = self.there, self.back, self.one_sided
        chains = means.reshape(len(means), -1)
        beta, inclusion, correlation = chains.mean(axis=0), inclusion.ravel(), correlation.ravel()
        r, listed = partial_correlation(beta[there], beta[back]), np.append(there, alone)
        ties = ONE_SIDED_SHARE * np.maximum(beta[alone] * np.sign(correlation[alone]), 0)
        return Network(
            p,
            np.sort(np.column_stack([listed // width, self.nearest.flat[listed]])).astype("i4"),
            np.append(r, np.zeros_like(ties)),
            np.append(inclusion[there] + inclusion[back], inclusion[alone]) / 2,
            correlation[listed],
            np.append(np.abs(r), ties),
            agreement(*(partial_correlation(chain[there], chain[back]) for chain in chains)),
        )
