"""Pathway agreement and reproducibility on real tumours, beside WGCNA and average linkage."""

import argparse
import warnings

import numpy as np
import pandas as pd
from common import cohort_values, halves, wgcna
from sklearn.metrics import adjusted_rand_score

from bngc_dash import analyze
from bngc_dash.gene_sets.identity import identify
from bngc_dash.gene_sets.matching import match_pathways
from bngc_dash.method.partitions import count_major, in_major
from bngc_dash.reference.cohorts import COHORTS, PAPER_COHORTS, load_cohort
from bngc_dash.study.baselines import average_linkage


def ours(preset):
    return lambda frames, seed=0: [
        analyze(frame, preset=preset, seed=seed).clusters["cluster"].to_numpy() for frame in frames
    ]


METHODS = {
    "auto": ours("auto"),
    "published": ours("published"),
    "average linkage": lambda frames, seed=0: [
        average_linkage(f.corr().values, 30) for f in frames
    ],
    "WGCNA": lambda frames, seed=0: wgcna(frames, "panel")[0][0],
}


def pathway_agreement(proteins, labels):
    """Over pairs of pathway members, how sharing a pathway correlates with sharing a cluster."""
    indices = np.arange(len(proteins))
    member = np.array(
        [np.isin(indices, match.members) for match in match_pathways(identify(proteins, {}))]
    )
    known = member.any(axis=0)
    pairs = np.triu_indices(known.sum(), 1)
    together = (labels[known, None] == labels[known])[pairs]
    related = (member[:, known].T @ member[:, known])[pairs]
    return np.corrcoef(related, together)[0, 1] if together.std() else 0.0


def score(method, values, split):
    whole, *parts = method([values, *split])
    return {
        "pathway": pathway_agreement(list(values.columns), whole),
        "reproducibility": np.mean(list(map(adjusted_rand_score, parts[::2], parts[1::2]))),
        "coverage": in_major(whole).mean(),
        "largest": np.bincount(whole).max() / len(whole),
        "between seeds": adjusted_rand_score(whole, method([values], seed=1)[0]),
        "clusters": count_major(whole),
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--splits", type=int, default=5)
    parser.add_argument("--seed", type=int, default=0, help="of the splits")
    parser.add_argument("--others", action="store_true", help="the other cohorts of 100 or more")
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=list(METHODS))
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    others = [code for code in COHORTS if code not in PAPER_COHORTS and load_cohort(code).n >= 100]
    rng = np.random.default_rng(options.seed)
    rows = []
    for code in others if options.others else PAPER_COHORTS:
        values = cohort_values(code)
        split = [half for _ in range(options.splits) for half in halves(values, rng)]
        for name in options.methods:
            rows.append({"cohort": code, "method": name, **score(METHODS[name], values, split)})
    table = pd.DataFrame(rows).set_index(["method", "cohort"])
    print(table.sort_index().round(3).to_string(), end="\n\n")
    print(table.groupby("method", sort=False).agg(["mean", "sem"]).round(3).to_string())


if __name__ == "__main__":
    main()
