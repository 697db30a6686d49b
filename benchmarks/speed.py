"""A compiled but uncached `analyze` of LUAD beside other tools. Their outputs differ.

GraphicalLassoCV, huge and BDgraph give a network and no clusters; WGCNA gives clusters and no
direct edges.
"""

import subprocess
import tempfile
import time
import warnings
from pathlib import Path

import numba
import numpy as np
from common import ROOT, cohort_values, wgcna
from scipy.stats import zscore
from sklearn.covariance import GraphicalLassoCV

from bngc_dash import analyze

values = cohort_values("LUAD")


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def ours(threads):
    def work():
        analysis = analyze(values)
        return analysis.clusters, analysis.edges, analysis.enrichment

    numba.set_num_threads(threads)
    return seconds(work)


def in_r(package):
    with tempfile.TemporaryDirectory() as folder:
        values.to_csv(Path(folder) / "LUAD.csv")
        command = ["Rscript", ROOT / "benchmarks" / "rivals.R", package, Path(folder) / "LUAD.csv"]
        return float(subprocess.run(command, capture_output=True, text=True).stdout or "nan")


ours(2)  # compiles
one, two = np.median([(ours(1), ours(2)) for _ in range(9)], axis=0)
print(f"bngc-dash: {two:.2f} s on two threads, {one:.2f} s on one ({one / two:.2f} times)")
warnings.simplefilter("ignore")
rivals = {
    "GraphicalLassoCV": seconds(lambda: GraphicalLassoCV().fit(zscore(values))),
    "WGCNA": wgcna([values])[1][0],
    "WGCNA without its forced garbage collection": wgcna([values], "--no-gc")[1][0],
    "huge": in_r("huge"),
    "BDgraph": in_r("BDgraph"),
}
for name, taken in rivals.items():
    print(f"{name}: {taken:.2f} s, {taken / two:.1f} times ours")
print(__doc__)
