"""`analyze` beside WGCNA at its fastest, in one run. Neither time includes starting or reading."""

import json
import sys
import tempfile
import time
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from common import cohort_values, measured, wgcna
from studies import study

import bngc_dash

TURNS, CALLS = 4, 2


def proteome(p=9000, n=120):
    """The breast study, made up to 9,000 proteins with noisy copies of some of its own."""
    values, rng = study("breast").iloc[:n], np.random.default_rng(0)
    copies = values.sample(p - values.shape[1], axis=1, random_state=0).add_suffix("-2")
    return pd.concat([values, copies + rng.normal(size=copies.shape) * copies.std().values], axis=1)


def time_analyze(path):
    """Print the seconds of each call. The first also loads the kernels and the gene sets."""
    warnings.simplefilter("ignore")
    values, seconds = pd.read_pickle(path), []
    for _ in range(1 + CALLS):
        start = time.perf_counter()
        bngc_dash.analyze(values)
        seconds.append(time.perf_counter() - start)
    print(json.dumps(seconds))


def compare(title, values, setting):
    """Time the two by turns, so that a slow spell of the machine falls on both."""
    first, ours, theirs = [], [], []
    with tempfile.TemporaryDirectory() as folder:
        values.to_pickle(path := Path(folder) / "values.pickle")
        for _ in range(TURNS):
            printed, _, our_megabytes = measured([sys.executable, __file__, path])
            first.append(json.loads(printed)[0])
            ours += json.loads(printed)[1:]
            _, seconds, their_megabytes = wgcna([values] * CALLS, setting)
            theirs += seconds
    print(f"{title}, {values.shape[0]} × {values.shape[1]}")
    print(f"  analyze {our_megabytes:.0f} MB, WGCNA {their_megabytes:.0f} MB")
    print(f"  the first call of analyze: {np.median(first):.2f} s")
    for name, pick in (("best", np.min), ("median", np.median)):
        a, b = pick(ours), pick(theirs)
        print(f"  {name}: analyze {a:.3f} s, WGCNA {b:.3f} s, {b / a:.1f} times", flush=True)


if __name__ == "__main__" and sys.argv[1:]:
    time_analyze(sys.argv[1])
elif __name__ == "__main__":
    bngc_dash.analyze(tcga="LUAD"), bngc_dash.analyze(study("ovary"))  # compiles
    compare("Proteome", proteome(), "usual")
    compare("LUAD", cohort_values("LUAD"), "panel")
