"""Do clusters hold in other studies, and not under shuffled names? Do they keep their fates?

`preservation.py wgcna [PERMUTATIONS [CLUSTERS]]` runs WGCNA's modulePreservation on one pair.
"""

import subprocess
import sys
import tempfile
import time
from functools import cache
from itertools import permutations
from pathlib import Path

import numpy as np
import pandas as pd
from common import ROOT, cohort_values, halves
from studies import STUDIES, study

from bngc_dash import analyze
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.results.several.pairing import shared_proteins
from bngc_dash.results.several.preservation import run_preservation

SHUFFLES = 10
rng = np.random.default_rng(0)


@cache
def analysis(name):
    return analyze(study(name)) if name in STUDIES else analyze(tcga=name)


def tested(reference, test, shuffle=False):
    shared = shared_proteins([reference.dataset, test.dataset], "a test")
    if shuffle:
        shared[1] = rng.permutation(shared[1])
    return run_preservation(reference, test.dataset, shared)


def rates():
    panels = ("LUAD", "LUSC"), ("BRCA", "OV"), ("KIRC", "GBM"), ("BRCA", "CHOL"), ("BRCA", "breast")
    for names in (*permutations(STUDIES, 2), *panels):
        pair = [analysis(name) for name in names]
        real = tested(*pair).table.dropna()["preserved"]
        null = [tested(*pair, True).table.dropna()["preserved"].mean() for _ in range(SHUFFLES)]
        print(
            f"{' in '.join(names)}: {real.sum()} of {len(real)} preserved ({real.mean():.0%}); "
            f"shuffled {np.mean(null):.2%}, at most {max(null):.1%}",
            flush=True,
        )


def fates():
    """Two halves of one study differ by chance alone."""
    for name, values in (("BRCA", cohort_values("BRCA")), ("breast", study("breast"))):
        pair = Comparison.of([analyze(half) for half in halves(values, rng)]).differences
        changed = (pair.edges["q_value"] < 0.05).sum()
        print(f"Halves of {name}: {pair.sentence} {pair.preservation.headline}")
        print(f"  {changed} of {len(pair.edges)} edges change", flush=True)


def wgcna(count="50", clusters="40"):
    """Both get the same matched proteins. WGCNA is slow, so it gets some clusters of each size."""
    reference, test = analysis("ovary"), analysis("breast")
    start = time.perf_counter()
    ours = tested(reference, test)
    seconds = time.perf_counter() - start
    labels = reference.partition.labels[ours.shared[0]]
    every = ours.table.dropna().set_index("cluster")
    table = every.iloc[:: max(len(every) // int(clusters), 1)]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, side, own in zip(
            ("reference", "test"), (reference, test), ours.shared, strict=True
        ):
            pd.DataFrame(side.dataset.samples[:, own]).to_csv(folder / f"{file}.csv")
        np.savetxt(folder / "labels.txt", labels * np.isin(labels, table.index), "%d")
        script = ROOT / "benchmarks" / "preservation.R"
        subprocess.run(["Rscript", script, folder, count], check=True, capture_output=True)
        theirs = pd.read_csv(folder / "z.csv", index_col=0).loc[table.index]
        their_seconds = float((folder / "seconds.txt").read_text())
    print(f"{len(table)} clusters of {len(labels)} proteins; {table['preserved'].sum()} preserved")
    for score in ("Zsummary.pres", "Zdensity.pres"):
        rho, passed = table["z"].corr(theirs[score], "spearman"), theirs[score] > 2
        same = (passed == table["preserved"]).mean()
        print(f"{score}: Spearman {rho:.2f}; over 2 in {passed.sum()}; same verdict in {same:.0%}")
        print(pd.crosstab(table["preserved"], passed))
    print(f"{seconds:.2f} s here for all {len(every)} clusters")
    print(f"{their_seconds:.0f} s for WGCNA's {count} permutations of {len(table)} clusters")


if __name__ == "__main__":
    if sys.argv[1:]:
        globals()[sys.argv[1]](*sys.argv[2:])
    else:
        rates()
        fates()
