from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score

import bngc_dash
from bngc_dash import InputError, analyze
from bngc_dash.preparing.dataset import cohort_dataset
from bngc_dash.reference.cohorts import COHORTS, PAPER_COHORTS, load_cohort
from bngc_dash.results.pipeline import run_analysis
from bngc_dash.results.settings import Settings
from data.rebuild import read_cohort
from tests.made_up import LAPLACIANS, modules, noise


def test_the_public_interface(example):
    functions = ["analyze", "load_analysis", "read_matrix"]
    assert dir(bngc_dash) == ["Analysis", "InputError", "__version__", *functions]
    assert list(example.clusters) == ["protein", "cluster", "gene", "membership", "theme"]
    assert list(example.edges)[:4] == ["source", "target", "partial_correlation", "probability"]
    scores = ["hits", "pathway_size", "probability", "p_value", "q_value"]
    assert list(example.enrichment) == ["cluster", "pathway", *scores, "library"]
    promised = {"n_samples": 160, "n_proteins": 68, "n_clusters": 8, "lambda": 0.5, "seed": 0}
    assert (promised | {"structure": "separate", "warnings": []}).items() <= example.summary.items()


@pytest.mark.parametrize("code", PAPER_COHORTS)
def test_each_of_the_papers_cohorts_has_usable_clusters(code):
    analysis = run_analysis(cohort_dataset(code), Settings())
    sizes = analysis.clusters["cluster"].value_counts().sort_index()
    assert analysis.summary["structure"] == "overlapping"
    assert sizes.is_monotonic_decreasing
    assert 8 <= (sizes >= 4).sum() <= 30
    assert sizes[sizes >= 4].sum() >= 0.8 * sizes.sum()
    assert sizes.max() <= 0.25 * sizes.sum()
    assert analysis.catalog.sets["size"].sum() >= 65


def test_the_shipped_cohorts_are_what_the_matrices_give(shared):
    for code in COHORTS:
        rebuilt, shipped = read_cohort(shared / "tcga", code), load_cohort(code)
        assert (rebuilt.n, rebuilt.proteins) == (shipped.n, shipped.proteins)
        np.testing.assert_allclose(rebuilt.correlations[1], shipped.rank_correlation, atol=1e-6)
        np.testing.assert_allclose(rebuilt.values.corr(), shipped.correlation, atol=1e-6)


def test_a_cohort_and_its_uploaded_matrix_give_the_same_clusters(shared, luad):
    uploaded = analyze(bngc_dash.read_matrix(shared / "tcga" / "LUAD.tsv.gz").values)
    assert adjusted_rand_score(uploaded.clusters["cluster"], luad.clusters["cluster"]) > 0.99


def test_a_small_cohort_warns():
    assert "only 30 samples" in cohort_dataset("chol").warnings[0]


def test_larger_lambda_gives_fewer_clusters_and_a_chosen_one_is_kept(luad):
    counts = [luad.at(lam).summary["n_clusters"] for lam in (0.2, 1.8, 10)]
    assert counts[0] > counts[1] > counts[2]
    assert analyze(modules()[0], lam=0.777).summary["lambda"] == 0.777


@pytest.mark.parametrize("laplacian", LAPLACIANS)
def test_settings_after_the_network_work_on_the_same_fit(luad, laplacian):
    settings = Settings(laplacian=laplacian, dimension=12)
    changed = run_analysis(luad.dataset, settings, fitter=lambda *_: luad.fit)
    assert changed.summary["dimension"] == 12
    assert 3 <= changed.summary["n_major_clusters"] < luad.summary["n_major_clusters"]


def test_the_mixture_recovers_clear_groups():
    frame, labels = modules()
    found = analyze(frame, method="mixture")
    assert adjusted_rand_score(labels, found.clusters["cluster"]) == 1
    assert (found.draws[found.step].max(axis=1) == 4).mean() > 0.9


@pytest.mark.slow
def test_real_groups_are_stable_and_noise_is_less_so():
    real = analyze(modules(k=3)[0], stability=True)
    assert real.clusters["stability"].min() > 0.9
    assert real.at(30).clusters["stability"].min() == 1  # everything in one cluster
    assert analyze(noise()).summary["n_major_clusters"] == 0
    chance = analyze(noise().add(noise()["PROT0"], axis=0), stability=True)  # one trend, no groups
    major = chance.clusters["cluster"] <= chance.summary["n_major_clusters"]
    assert chance.clusters.loc[major, "stability"].mean() < 0.6


def test_a_near_miss_of_the_sampler_is_not_rounded_up_to_what_is_wanted():
    analysis = analyze(modules()[0])
    network = replace(analysis.fit.network, chain_agreement=0.898)
    fit = replace(analysis.fit, graph=replace(analysis.fit.graph, network=network))
    assert "only 0.89, where 0.9 is wanted" in " ".join(replace(analysis, fit=fit).warnings)


def test_a_short_run_warns_and_a_longer_one_does_not():
    frame = modules(n=50, size=30, noise=0.4)[0]
    assert "has not settled" in analyze(frame, sweeps=10).summary["warnings"][0]
    (only,) = analyze(frame, sweeps=1000).summary["warnings"]
    assert "could be mapped to human genes" in only


@pytest.mark.parametrize(
    "wrong",
    [{"seed": -1}, {"preset": "best"}, {"lam": 0}, {"lam": float("nan")}, {"dimension": 33}],
)
def test_wrong_settings_are_refused(wrong):
    with pytest.raises(InputError):
        analyze(modules()[0], **wrong)


def test_the_frame_is_left_as_it_was():
    frame = modules()[0]
    frame.iloc[0, 0] = np.nan
    before = frame.copy()
    assert analyze(frame).summary["n_proteins"] == 32
    pd.testing.assert_frame_equal(frame, before)
