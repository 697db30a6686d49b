"""Fit the paper's network, in which each protein is regressed on all the others."""

import numpy as np

from bngc_dash.method.network import Network, agreement, partial_correlation
from bngc_dash.method.regressions.sampler import run_chains
from bngc_dash.support.progress import Progress, silent
from bngc_dash.support.threads import in_threads, spans

_CHAINS = 2
_VECTOR_WIDTH = 32
# Candidates weighed in one task: enough to hide Python's overhead, few enough to cancel at once.
_TASK_SIZE = 500_000


def fit_network(
    correlation: np.ndarray, n: int, *, sweeps: int, seed: int, progress: Progress = silent
) -> Network:
    """Fit the paper's spike-and-slab regressions, with two chains of `sweeps` for each protein."""
    means, inclusion = regress_all(correlation, n, sweeps=sweeps, seed=seed, progress=progress)
    settled = agreement(*(partial_correlation(chain, chain.T) for chain in means))
    beta = means.mean(axis=0)
    r, probability = partial_correlation(beta, beta.T), (inclusion + inclusion.T) / 2
    pairs = np.triu_indices(len(r), 1)
    measures = r[pairs], probability[pairs], correlation[pairs], np.abs(r[pairs])
    return Network(len(r), np.column_stack(pairs).astype(np.int32), *measures, settled)


def regress_all(
    correlation: np.ndarray, n: int, *, sweeps: int, seed: int, progress: Progress = silent
) -> tuple[np.ndarray, np.ndarray]:
    """Return each chain's mean coefficients and the inclusion probabilities, by target.

    Every chain has its own random stream, so the number of threads does not change the result.
    """
    p = len(correlation)
    padded = np.zeros((p, p + -p % _VECTOR_WIDTH), np.float32)
    padded[:, :p] = correlation
    means = np.zeros((_CHAINS, *padded.shape), np.float32)
    inclusion = np.zeros_like(means)
    seeds = np.random.SeedSequence(seed).generate_state(_CHAINS * p, np.uint64).reshape(_CHAINS, p)

    def regress(rows: slice) -> int:
        targets = np.arange(p)[rows]
        for chain in range(_CHAINS):
            chains = sweeps // 4, sweeps, seeds[chain, rows]
            outputs = means[chain, rows], inclusion[chain, rows]
            run_chains(padded[None], targets, n, p, *chains, *outputs)
        return rows.stop

    for done in in_threads(regress, spans(p, max(1, _TASK_SIZE // (_CHAINS * sweeps * p)))):
        progress(done / p, f"Fitting the network: {done:,} of {p:,} proteins")
    return means[:, :, :p], inclusion[:, :, :p].mean(axis=0)
