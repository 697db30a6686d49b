"""Themes beside WGCNA's usual modules, on halves of each proteome of 60 or more samples."""

import argparse
import warnings

import numpy as np
import pandas as pd
from common import halves, wgcna
from joblib import Memory
from sklearn.metrics import adjusted_rand_score
from studies import SIXTY_OR_MORE, study, undated

from bngc_dash import analyze


def our_modules(frames):
    """Each protein's theme, or 0."""
    frames = [frame.rename(columns=undated) for frame in frames]
    tables = (analyze(frame).clusters.set_index("protein") for frame in frames)
    return [table["theme"].reindex(list(frames[0])).fillna(0).to_numpy(int) for table in tables]


def wgcna_modules(frames):
    """Each protein's module, or 0."""
    found = wgcna(frames, "usual")[0][0]
    return [labels * (np.bincount(labels)[labels] > 1) for labels in found]


def held_out_membership(modules, other):
    """The mean correlation, in the other samples, of a protein with the rest of its module."""
    values = ((other - other.mean()) / other.std()).fillna(0).to_numpy() / np.sqrt(len(other) - 1)
    total = 0.0
    for module in range(1, modules.max() + 1):
        members = values[:, modules == module]
        if members.shape[1] < 2:
            continue
        # The first component of the rest, by one step of the power method from that of them all.
        first = np.linalg.svd(members, full_matrices=False)[0][:, 0]
        loadings = first @ members
        loadings *= np.sign(loadings.sum())
        rest = (members @ loadings)[:, None] - members * loadings
        total += ((members * rest).sum(axis=0) / np.linalg.norm(rest, axis=0)).sum()
    return total / len(modules)


def score(modules, frames):
    alone = [np.where(own > 0, own, -1 - np.arange(len(own))) for own in modules]
    return {
        "adjusted Rand": adjusted_rand_score(*alone),
        "held-out membership": np.mean(list(map(held_out_membership, modules, frames[::-1]))),
        "coverage": np.mean([own > 0 for own in modules]),
        "modules": np.mean([len(set(own) - {0}) for own in modules]),
        "largest": np.mean([np.bincount(own)[1:].max() / len(own) for own in modules]),
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=[0, 1], help="one for each split")
    parser.add_argument("--cache", help="a folder in which to keep WGCNA's modules between runs")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    peer = Memory(options.cache, verbose=0).cache(wgcna_modules)
    rows = []
    for name in SIXTY_OR_MORE:
        values = study(name)
        for seed in options.seeds:
            frames = halves(values, np.random.default_rng(seed))
            for method, find in {"themes": our_modules, "WGCNA": peer}.items():
                rows.append({"study": name, "method": method, **score(find(frames), frames)})
    table = pd.DataFrame(rows).groupby(["method", "study"]).mean()
    print(table.round(3).to_string(), end="\n\n")
    print(table.groupby("method").mean().round(3).to_string())


if __name__ == "__main__":
    main()
