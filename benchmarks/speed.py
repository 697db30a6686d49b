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

PATIENCE = 120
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
        done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)
    return float(done.stdout or "nan")  # nothing is printed if the package is not installed


ours(2)  # compiles
one, two = np.median([(ours(1), ours(2)) for _ in range(31)], axis=0)
print(f"bngc-dash: {two:.2f} s on two threads, {one:.2f} s on one ({one / two:.2f} times)")
warnings.simplefilter("ignore")
rivals = {
    "GraphicalLassoCV": lambda: seconds(lambda: GraphicalLassoCV().fit(zscore(values))),
    "WGCNA": lambda: np.median(wgcna([values] * 3)[1]),
    "WGCNA without its forced garbage collection": lambda: wgcna([values], "--no-gc")[1][0],
    "huge": lambda: in_r("huge"),
    "BDgraph": lambda: in_r("BDgraph"),
}
for name, measure in rivals.items():
    try:
        taken = measure()
        print(f"{name}: {taken:.2f} s, {taken / two:.1f} times ours", flush=True)
    except subprocess.TimeoutExpired:
        print(f"{name}: stopped after {PATIENCE} s", flush=True)
print(__doc__)
