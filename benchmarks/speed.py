"""`analyze` beside WGCNA at its fastest, in one run. Neither time includes starting or reading."""

import json
import sys
import tempfile
import time
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from common import cohort_values, measured, wgcna
from studies import study

import bngc_dash
from bngc_dash.results.pipeline import run_analysis
from bngc_dash.results.settings import Settings

REPEATS = 3


def proteome(p=9000, n=120):
    """The breast study, made up to 9,000 proteins with noisy copies of some of its own."""
    values, rng = study("breast").iloc[:n], np.random.default_rng(0)
    copies = values.sample(p - values.shape[1], axis=1, random_state=0).add_suffix("-2")
    return pd.concat([values, copies + rng.normal(size=copies.shape) * copies.std().values], axis=1)


def time_analyze(path):
    """The first call also loads the compiled kernels and the gene sets."""
    warnings.simplefilter("ignore")
    values, seconds = pd.read_pickle(path), []
    for _ in range(1 + REPEATS):
        start = time.perf_counter()
        prepared = bngc_dash.analyze(values).dataset
        seconds.append(time.perf_counter() - start)
    start = time.perf_counter()
    run_analysis(replace(prepared), Settings())  # a copy, which has worked nothing out yet
    print(json.dumps([*seconds, time.perf_counter() - start]))


def compare(title, values, *settings):
    with tempfile.TemporaryDirectory() as folder:
        values.to_pickle(path := Path(folder) / "values.pickle")
        printed, _, megabytes = measured([sys.executable, __file__, path])
    first, *later, method = json.loads(printed)
    ours = np.median(later)
    print(f"{title}, {values.shape[0]} × {values.shape[1]}")
    print(f"  analyze: {ours:.3f} s (first call {first:.2f} s), {megabytes:.0f} MB")
    print(f"  without checking the table and naming the proteins: {method:.3f} s")
    for setting in settings:
        _, seconds, megabytes = wgcna([values] * REPEATS, setting)
        best = min(seconds)
        print(f"  WGCNA, {setting}: {best:.3f} s, {best / ours:.1f} times, {megabytes:.0f} MB")


if __name__ == "__main__" and sys.argv[1:]:
    time_analyze(sys.argv[1])
elif __name__ == "__main__":
    bngc_dash.analyze(tcga="LUAD"), bngc_dash.analyze(study("ovary"))  # compiles
    compare("Proteome", proteome(), "usual")
    compare("LUAD", cohort_values("LUAD"), "panel")
