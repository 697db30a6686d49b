"""Do stable clusters recur in other samples? Is noise called noise? trust.py [PART...]"""

import sys
import warnings

import numpy as np
import pandas as pd
from common import cohort_values, halves
from sklearn.metrics import normalized_mutual_info_score, roc_auc_score
from studies import FIFTY_OR_MORE, STUDIES, study, tightness

from bngc_dash import analyze
from bngc_dash.method.partitions import in_major
from bngc_dash.method.stability import STABLE, STABLE_SCORE
from bngc_dash.preparing.dataset import Dataset, cohort_dataset
from bngc_dash.reference.cohorts import COHORTS, PAPER_COHORTS
from bngc_dash.results.pipeline import run_analysis
from bngc_dash.results.settings import Settings
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.results.several.words import paper_sentence
from bngc_dash.study.simulation import simulate_blocks

rng = np.random.default_rng(0)


def recurrence():
    """Of the companions of a protein in half of a cohort, the share that recur in the other."""
    rows = []
    for code in PAPER_COHORTS:
        first, second = halves(cohort_values(code), rng)
        bootstrapped, other = analyze(first, stability=True), analyze(second)
        known = bootstrapped.dataset
        summary = Dataset(
            "", "", known.proteins, known.n, {}, given_correlations=known.correlations
        )
        drawn = run_analysis(summary, Settings(stability=True))
        rows += [("panel, bootstrap", *recurring(bootstrapped, other))]
        rows += [("panel, drawn", *recurring(drawn, other))]
    table = pd.DataFrame(rows, columns=["refits", "called stable", "stable recur", "others recur"])
    print(table.groupby("refits").mean().round(2))


def scores():
    """Does score stability, in half of the samples of a proteome, foretell the other half?"""
    rows = []
    for name in ("ovary", "brain", "heart"):
        first, second = (analyze(half) for half in halves(study(name), rng))
        checked = analyze(first, stability=True)
        labels, found = checked.partition.labels, checked.partition
        other = second.values.reindex(columns=list(checked.values)).fillna(0)
        correlation, holds = tightness(labels, other)
        members = found.overview["stability"][: found.n_major]
        steady = found.score_stability >= STABLE_SCORE
        row = {"study": name, "members stable": (members >= STABLE).mean()}
        row |= {"scores stable": steady.mean()}
        for title, which in (("stable", steady), ("others", ~steady)):
            row |= {f"hold, {title}": holds[which].mean(), f"r, {title}": correlation[which].mean()}
        row["AUC"] = np.nan if holds.all() else roc_auc_score(holds, found.score_stability)
        if checked.dataset.proteins == second.dataset.proteins:
            row["companions, stable"], row["companions, others"] = recurring(checked, second)[1:]
        rows.append(row)
    table = pd.DataFrame(rows).set_index("study")
    print(pd.concat([table, table.mean().to_frame("mean").T]).round(3).to_string())


def memberships():
    """The least median membership of any major cluster at any λ, and the coverage."""
    coverages = []
    for name in FIFTY_OR_MORE:
        analysis = analyze(study(name))
        tables = (analysis.at(lam).partition for lam in analysis.lambdas)
        least = min(pd.Series(t.membership).groupby(t.labels).median().min() for t in tables)
        coverages.append(in_major(analysis.partition.labels).mean())
        themes = analysis.partition.n_themes
        print(f"{name}: least median {least:.3f}, coverage {coverages[-1]:.2f}, {themes} themes")
    print(f"Mean coverage: {np.mean(coverages):.3f}")


def recurring(checked, other):
    labels, clustered = checked.partition.labels, in_major(checked.partition.labels)
    pairs = pd.DataFrame({"here": labels, "there": other.partition.labels})
    both = pairs.groupby(["here", "there"])["here"].transform("size").to_numpy()
    kept = (both - 1)[clustered] / (np.bincount(labels)[labels] - 1)[clustered]
    stable = checked.partition.stability[clustered] >= STABLE
    return stable.mean(), kept[stable].mean(), kept[~stable].mean()


def screening():
    """Shuffled proteomes, and the paper's simulation at a size that is screened."""
    for name in STUDIES:
        values = study(name)
        found = analyze(pd.DataFrame(rng.permuted(values.to_numpy(), axis=0), columns=list(values)))
        confident = (found.edges["probability"] > 0.9).sum()
        print(f"shuffled {name}: {found.fit.structure}, {confident} edges above 0.9")
    rows = []
    for _ in range(5):
        data = simulate_blocks(200, 2000, 150, rng)
        for preset in ("auto", "published"):
            found = run_analysis(data.dataset, Settings(preset=preset))
            confident = found.fit.network.pairs[found.fit.network.probability > 0.9]
            true = (data.partial_correlation[*confident.T] != 0).mean()
            nmi = normalized_mutual_info_score(data.labels, found.partition.labels)
            rows.append({"preset": preset, "NMI": nmi, "edges": len(confident), "true": true})
    print(pd.DataFrame(rows).groupby("preset").agg(["mean", "min"]).round(4))


def noise():
    tumours = cohort_values("LUAD").to_numpy()
    kinds = {
        "shuffled LUAD": lambda: rng.permuted(tumours, axis=0),
        "normal, 100 × 200": lambda: rng.normal(size=(100, 200)),
        "t with 2 df, 100 × 200": lambda: rng.standard_t(2, (100, 200)),
        "normal, 10 × 200": lambda: rng.normal(size=(10, 200)),
        "Cauchy, 20 × 10": lambda: rng.standard_cauchy((20, 10)),
    }
    for name, draw in kinds.items():
        frames = (pd.DataFrame(draw()).add_prefix("P") for _ in range(20))
        called = sum(analyze(frame).summary["structure"] == "none" for frame in frames)
        print(f"{name}: none in {called} of 20")


def cohorts():
    analyses = [run_analysis(cohort_dataset(code), Settings()) for code in COHORTS]
    print(pd.Series([analysis.fit.structure for analysis in analyses]).value_counts().to_dict())
    print(paper_sentence(Comparison(tuple(analyses[:11])).against_paper))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    for benchmark in (recurrence, scores, memberships, screening, noise, cohorts):
        if benchmark.__name__ in sys.argv or len(sys.argv) == 1:
            benchmark()
