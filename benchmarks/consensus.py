"""Is a consensus right, and the same at any seed? `consensus.py proteomes` times large ones."""

import sys
import time
import warnings
from functools import cache
from itertools import combinations

import numpy as np
import pandas as pd
from sklearn.metrics import adjusted_rand_score
from studies import STUDIES, Known, study

from bngc_dash import analyze
from bngc_dash.reference.cohorts import PAPER_COHORTS
from bngc_dash.results.several.consensus import run_consensus
from bngc_dash.study.simulation import block_values, random_partition
from bngc_dash.study.table import nmi

GROUPS = (
    ("LUAD", "LUSC"),
    ("COAD", "READ"),
    ("GBM", "LGG"),
    ("BLCA", "HNSC"),
    ("BRCA", "OV", "UCEC"),
    ("PRAD", "THCA"),
    ("KIRC", "KIRP", "KICH"),
    ("STAD", "ESCA", "PAAD", "COAD"),
    PAPER_COHORTS,
)


@cache
def cohort(code, seed):
    return analyze(tcga=code, seed=seed)


def rand_indices(found):
    return [adjusted_rand_score(a.overall, b.overall) for a, b in combinations(found, 2)]


def agreement(found):
    scores = rand_indices(found)
    return f"seeds agree at {np.mean(scores):.2f}, and at least {min(scores):.2f}"


def simulated():
    """Three sets that share ten blocks, and one with blocks of its own; 150 samples × 100."""
    warnings.filterwarnings("ignore", "None of the")  # made-up names map to no gene
    rng, rows = np.random.default_rng(0), []
    for _ in range(10):
        shared, own = random_partition(100, 10, rng), random_partition(100, 10, rng)
        values = [block_values(150, labels, rng)[0] for labels in [shared] * 3 + [own]]
        found = run_consensus([analyze(pd.DataFrame(each).add_prefix("P")) for each in values])
        adherence = found.adherence["adherence"]
        score = nmi(shared[found.shared[0]], found.overall)
        rows.append((score, adherence[:3].mean(), adherence[3]))
    table = pd.DataFrame(rows, columns=["NMI", "adherence of the three", "of the fourth"])
    print(table.agg(["mean", "min", "max"]).round(3))


def cancers():
    """Each seed refits every cohort."""
    means = []
    for codes in GROUPS:
        found = [run_consensus([cohort(code, seed) for code in codes]) for seed in range(4)]
        adherence = np.median(found[0].adherence["adherence"])
        facts = f"K {[each.k for each in found]}, adherence {adherence:.2f}"
        print(f"{', '.join(codes)}: {agreement(found)}; {facts}", flush=True)
        means.append(np.mean(rand_indices(found)))
    print(f"Adjusted Rand index between seeds: mean {np.mean(means):.2f}, least {min(means):.2f}")


@cache
def proteome(name, seed):
    return analyze(study(name), seed=seed)


def proteomes():
    for names in (list(STUDIES)[:2], list(STUDIES)):
        found = []
        for seed in range(2):
            members = [proteome(name, seed) for name in names]
            start = time.perf_counter()
            found.append(run_consensus(members))
            seconds = time.perf_counter() - start
        partition = found[-1].partition
        print(f"{', '.join(names)}: {agreement(found)}; {seconds:.0f} s. {found[-1].headline}")
        known, sets = Known(partition.proteins), zip(members, found[-1].shared, strict=True)
        alone = [member.partition.labels[own] for member, own in sets]
        for name, labels in zip([*names, "consensus"], [*alone, partition.labels], strict=True):
            score, complexes = known.agreement(labels), known.complexes_found(labels)
            print(f"  {name}: complex agreement {score:.3f}, {complexes} complexes", flush=True)


if __name__ == "__main__":
    for name in sys.argv[1:] or ("simulated", "cancers"):
        globals()[name]()
