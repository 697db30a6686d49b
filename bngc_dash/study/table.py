"""Make the paper's Table 1, which scores four methods on many simulated data sets."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd
from sklearn.metrics import normalized_mutual_info_score

from bngc_dash.method.clusters.clustering import embed
from bngc_dash.method.partitions import with_singletons
from bngc_dash.reference.paper import PAPER_NMI
from bngc_dash.results.pipeline import run_analysis
from bngc_dash.results.settings import Settings
from bngc_dash.study import baselines
from bngc_dash.study.simulation import Simulated, simulate_blocks
from bngc_dash.support.progress import Progress, silent
from bngc_dash.support.threads import one_blas_thread

Cell = tuple[int, int, int]  # n, p and K


def nmi(first: np.ndarray, second: np.ndarray) -> float:
    return float(normalized_mutual_info_score(first, second, average_method="geometric"))


def run_study(
    cells: Sequence[Cell], replicates: int, seed: int, progress: Progress = silent
) -> pd.DataFrame:
    """Return each cell's and method's mean NMI and between-cluster weight, with their errors."""
    rows = []
    for index, cell in enumerate(cells):
        for replicate in range(replicates):
            done = (index + replicate / replicates) / len(cells)
            progress(done, "n = {}, p = {}, K = {}".format(*cell))
            data = simulate_blocks(*cell, np.random.default_rng([seed, *cell, replicate]))
            rows += [(*cell, *scores) for scores in _score(data, seed)]
    progress(1, "Done")
    keys = ["n", "p", "K", "method"]
    runs = pd.DataFrame(rows, columns=[*keys, "nmi", "between_weight"]).groupby(keys, sort=False)
    table = runs.mean().join(runs.sem().add_suffix("_se"))
    table["paper_nmi"] = [
        PAPER_NMI.get(key[:3]) if key[3] == "BNGC" else None for key in table.index
    ]
    columns = ["nmi", "nmi_se", "between_weight", "between_weight_se", "paper_nmi"]
    return table[columns].astype(float).reset_index()


def _score(data: Simulated, seed: int) -> Iterator[tuple[str, float, float]]:
    analysis = run_analysis(data.dataset, Settings(seed))
    k, state = int(data.labels.max()), seed % 2**32
    with one_blas_thread():
        points = embed(analysis.fit.graph, seed=seed).points
    correlation = data.dataset.correlations[0]
    on_embedding = baselines.k_means(points, k, state) if len(points) else np.zeros(0, int)
    partitions = {
        "BNGC": analysis.partition.labels,
        "k-means": with_singletons(on_embedding, analysis.fit.graph.kept),
        "Gaussian kernel": baselines.kernel_spectral(correlation, k, state),
        "Average linkage": baselines.average_linkage(correlation, k),
    }
    network = analysis.fit.network
    for method, labels in partitions.items():
        between = np.not_equal(*labels[network.pairs.T])
        weight = np.abs(network.partial_correlation[between]).sum()
        yield method, nmi(data.labels, labels), float(weight)
