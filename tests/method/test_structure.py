from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from scipy.linalg import block_diag, circulant
from sklearn.metrics import adjusted_rand_score

from bngc_dash import analyze, read_matrix
from bngc_dash.method.chance.dependence import shows_dependence
from bngc_dash.method.clusters.clustering import block_count
from bngc_dash.method.clusters.embedding import eigengap, spectrum
from bngc_dash.method.correlation import normal_scores, root_profiles, standardise
from bngc_dash.reference.cohorts import COHORTS, load_cohort
from bngc_dash.study.simulation import simulate_blocks
from tests.made_up import draw_samples, modules, noise

NOISES = {
    "normal": lambda rng: rng.normal(size=(100, 60)),
    "heavy tails": lambda rng: rng.standard_cauchy((60, 80)),
    "few samples": lambda rng: rng.normal(size=(8, 150)),
    "few proteins": lambda rng: rng.lognormal(size=(30, 4)),
    "mostly zeros": lambda rng: np.vstack([rng.poisson(0.1, (60, 40)), np.eye(40)]),
}


def dependent(values):
    return shows_dependence(standardise(normal_scores(values)), len(values), True, 0)


@pytest.mark.parametrize("kind", NOISES)
def test_noise_is_called_noise(kind):
    rng = np.random.default_rng(0)
    assert sum(dependent(rng.permuted(NOISES[kind](rng), axis=0)) for _ in range(100)) <= 3


@pytest.mark.parametrize("log", [lambda x: x, np.log1p, lambda x: np.log10(x + 1)])
def test_counts_scaled_to_one_total_are_noise_unless_they_hold_a_module(log):
    rng = np.random.default_rng(0)
    means = rng.lognormal(4, 2, 200) * rng.gamma(10, 0.1, (60, 200))
    for module, structure in ((1, False), (rng.lognormal(0, 0.5, (60, 1)), True)):
        means[:, :10] *= module
        counts = rng.poisson(means * rng.lognormal(0, 0.3, (60, 1)))
        frame = pd.DataFrame(log(1e6 * counts / counts.sum(axis=1, keepdims=True)))
        assert (analyze(frame.add_prefix("GENE")).summary["structure"] != "none") == structure


def test_one_real_pair_among_noise_is_found():
    values = noise(n=100, p=80).to_numpy().copy()
    values[:, 0] += values[:, 1]
    assert dependent(values)


@pytest.mark.slow
def test_no_cohort_is_called_noise():
    for cohort in map(load_cohort, COHORTS):
        profiles = root_profiles(cohort.rank_correlation)
        assert shows_dependence(profiles, cohort.n, False, 0), cohort.code


@pytest.mark.parametrize("preset", ["auto", "published"])
def test_an_analysis_of_noise_warns(preset):
    summary = analyze(noise(), preset=preset).summary
    assert summary["structure"] == "none"
    assert "shuffled" in summary["warnings"][0]


def test_both_presets_find_the_papers_blocks():
    data = simulate_blocks(150, 80, 8, np.random.default_rng(0))
    auto, published = (analyze(data.dataset.values, preset=name) for name in ("auto", "published"))
    for found in (auto, published):
        assert found.summary["structure"] == "separate"
        assert adjusted_rand_score(data.labels, found.clusters["cluster"]) > 0.97


def test_blocks_that_follow_hidden_factors_are_separate_whatever_their_signs():
    frame, labels = modules(n=80, size=30, noise=0.8)
    found = analyze(frame * np.random.default_rng(0).choice([-1, 1], 120))
    assert found.summary["structure"] == "separate"
    assert adjusted_rand_score(labels, found.clusters["cluster"]) == 1


def test_an_isolated_pair_does_not_make_a_tumour_separate():
    rng = np.random.default_rng(0)
    pair = rng.normal(size=(300, 1)) + 0.05 * rng.normal(size=(300, 2))
    values = np.hstack([draw_samples(load_cohort("COAD").correlation, 300, rng), pair])
    summary = analyze(pd.DataFrame(values).add_prefix("PROT")).summary
    assert summary["structure"] == "overlapping"
    assert summary["n_major_clusters"] >= 8


@pytest.mark.parametrize(("piece", "count"), [(4, 13), (30, 2)])
def test_only_a_small_tight_piece_is_looked_past(piece, count):
    ring = circulant([0, 0.38, 0, 0, 0, 0, 0, 0.38])
    leaky_rings = block_diag(*[ring] * 12) + 0.24 / 96  # eleven eigenvalues at 0.24
    weights = block_diag(leaky_rings, np.ones((piece, piece)))
    np.fill_diagonal(weights, 0)
    found = spectrum(sparse.csr_array(weights), "symmetric", 200)
    found = replace(found, values=found.values[:34])  # the rings have gaps of their own past here
    assert eigengap(found.values, len(weights)) == 2
    assert block_count(found) == count


@pytest.mark.parametrize(("k", "size"), [(2, 6), (4, 10), (60, 10)])
@pytest.mark.parametrize(("shared_trend", "structure"), [(0, "separate"), (0.9, "overlapping")])
def test_groups_are_separate_unless_they_share_a_trend(k, size, shared_trend, structure):
    frame = modules(k=k, size=size)[0]
    trend = shared_trend * np.random.default_rng(1).normal(size=len(frame))
    assert analyze(frame.add(trend, axis=0)).summary["structure"] == structure


def test_loose_ends_of_a_small_study_are_not_blocks(shared):
    leukaemias = read_matrix(shared / "formats" / "all_aml_train.gct").values
    assert analyze(leukaemias, max_proteins=200).summary["structure"] == "overlapping"
