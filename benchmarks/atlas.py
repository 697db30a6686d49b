"""Small studies with and without the atlas, from which the study itself is always left out."""

import argparse
import time
import warnings
from dataclasses import replace
from unittest import mock

import numpy as np
import pandas as pd
from common import wgcna
from studies import Known, study, tightness, undated

from bngc_dash import analyze
from bngc_dash.method.partitions import count_major, in_major
from bngc_dash.reference import atlas

TISSUES = ("breast", "endometrium", "ovary", "colon", "brain", "heart")
OTHERS = ("spinal fluid", "cell lines", "rat fat")
SETTINGS = ("usual", "fine")
WHOLE = atlas.load_atlas()


def leaving_out(name):
    blocks = [block for block in WHOLE.blocks if not block.study.startswith(name[:4])]
    return mock.patch.object(atlas, "load_atlas", lambda: replace(WHOLE, blocks=tuple(blocks)))


def cut(values, n, draw):
    """n samples, the rest, and eight planted modules of ten with an inner correlation of 0.7."""
    rng = np.random.default_rng([draw, n, 1])
    values = values.iloc[rng.permutation(len(values))].copy()
    modules = rng.choice(values.shape[1], (8, 10), replace=False)
    for members in modules:
        planted = rng.normal(size=(len(values), 1)) * 0.7**0.5
        planted = planted + rng.normal(size=(len(values), 10)) * 0.3**0.5
        old = values.iloc[:, members]
        values.iloc[:, members] = planted * old.std().to_numpy() + old.mean().to_numpy()
    return values[:n], values[n:], modules


def ours(frame, **options):
    """Each protein's cluster, where one that was dropped stands alone; the analysis; its time."""
    frame = frame.rename(columns=undated)
    start = time.process_time()
    analysis = analyze(frame, **options)
    seconds = time.process_time() - start
    found = analysis.clusters.set_index("protein")["cluster"].reindex(frame.columns)
    alone = found.max() + 1 + np.arange(len(found))
    return np.where(found.isna(), alone, found).astype(int), analysis, seconds


def score(labels, known, rest, modules):
    sizes = np.bincount(labels)
    f1 = [(2 * np.bincount(labels[m], minlength=len(sizes)) / (sizes + 10)).max() for m in modules]
    holds = tightness(labels, rest)[1]
    return {
        "agreement": known.agreement(labels),
        "complexes": known.complexes_found(labels),
        "coverage": in_major(labels).mean(),
        "clusters": count_major(labels),
        "holding": holds.mean() if len(holds) else np.nan,
        "planted": np.mean(f1),
    }


def rows_of(name, n, draw, methods):
    values = study(name)
    (frame, rest, modules), known = cut(values, n, draw), Known(list(values))
    if "wgcna" in methods:
        for setting, (labels,) in zip(SETTINGS, wgcna([frame], *SETTINGS)[0], strict=True):
            yield {"method": f"WGCNA, {setting}", **score(labels, known, rest, modules)}
    if "ours" not in methods:
        return
    with leaving_out(name):
        for method, choice in (("alone", False), ("with the atlas", None)):
            labels, analysis, seconds = ours(frame, atlas=choice)
            row = {"method": method, **score(labels, known, rest, modules), "CPU s": seconds}
            if choice is None:
                is_own, holds = (
                    np.equal(analysis.partition.support, "own"),
                    tightness(labels, rest)[1],
                )
                row |= {"used": float(analysis.partition.borrows), "own": is_own.mean()}
                row["own hold"] = holds[is_own].mean() if is_own.any() else np.nan
            yield row
        if not draw:  # with under eight samples, the clusters are the atlas's alone
            labels = ours(frame[:7], atlas=True)[0]
            yield {"method": "the atlas alone", **score(labels, known, rest, modules)}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--studies", nargs="+", default=[*TISSUES, *OTHERS])
    parser.add_argument("--draws", type=int, nargs="+", default=[0, 1, 2])
    parser.add_argument("--methods", nargs="+", default=["ours", "wgcna"])
    parser.add_argument("--out", help="a CSV file for every run's scores")
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    rows = [
        {"study": name if name in OTHERS else "tissues", "samples": n, "name": name, **row}
        for name in options.studies
        for n in (12, 24)
        for draw in options.draws
        for row in rows_of(name, n, draw, options.methods)
    ]
    table = pd.DataFrame(rows)
    if options.out:
        table.to_csv(options.out, index=False)
    print(
        table.groupby(["study", "samples", "method"]).mean(numeric_only=True).round(3).to_string()
    )


if __name__ == "__main__":
    main()
