import itertools
import subprocess
import sys

import numpy as np
import pytest
from scipy.special import beta as beta_function

from bngc_dash.method.correlation import correlate, normal_scores
from bngc_dash.method.regressions.complete import fit_network, regress_all
from bngc_dash.method.regressions.sampler import vector_exp, vector_log
from bngc_dash.study.simulation import simulate_blocks
from tests.made_up import draw_samples


def dense(network, measure):
    return network.matrix(getattr(network, measure)).toarray()


def exact_posterior(correlation, n, target, rng, chance_of_model=None):
    """Sum over every model, with beta, sigma and u integrated exactly and tau by Monte Carlo."""
    others = [j for j in range(len(correlation)) if j != target]
    total, inclusion, mean = 0, np.zeros(len(correlation)), np.zeros(len(correlation))
    for size in range(len(others) + 1):
        for model in map(list, itertools.combinations(others, size)):
            precision = rng.gamma(5, 1 / 50, (20_000, size))
            matrix = correlation[np.ix_(model, model)] + precision[:, :, None] * np.eye(size)
            coefficients = np.linalg.solve(matrix, correlation[model, target][:, None])[..., 0]
            evidence = np.sqrt(precision.prod(axis=1) / np.linalg.det(matrix))
            evidence *= (1 - coefficients @ correlation[model, target]) ** (-n / 2)
            uniform_share = beta_function(1 + size, 1 + len(others) - size)
            evidence *= chance_of_model(size) if chance_of_model else uniform_share
            total += evidence.mean()
            inclusion[model] += evidence.mean()
            mean[model] += (evidence[:, None] * coefficients).mean(axis=0)
    return inclusion / total, mean / total


@pytest.mark.parametrize(("seed", "n"), [(0, 15), (1, 40), (2, 80)])
def test_sampler_agrees_with_enumeration(seed, n):
    rng = np.random.default_rng(seed)
    correlation = correlate(rng.normal(size=(n, 5)) @ (np.eye(5) + 0.3 * rng.normal(size=(5, 5))))
    means, inclusion = regress_all(correlation, n, sweeps=40_000, seed=seed)
    for target in range(5):
        exact_inclusion, exact_mean = exact_posterior(correlation.astype(float), n, target, rng)
        np.testing.assert_allclose(inclusion[target], exact_inclusion, atol=0.015)
        np.testing.assert_allclose(means[:, target].mean(axis=0), exact_mean, atol=0.01)


def test_a_chain_has_edges_between_neighbours_only():
    steps = np.abs(np.subtract.outer(np.arange(8), np.arange(8)))
    truth = (-0.7) ** steps
    values = draw_samples(truth, 2000, np.random.default_rng(0))
    network = fit_network(correlate(values), 2000, sweeps=300, seed=0)
    precision = np.linalg.inv(truth)
    exact = np.eye(8) - precision / np.sqrt(np.outer(precision.diagonal(), precision.diagonal()))
    np.testing.assert_allclose(dense(network, "partial_correlation"), exact, atol=0.06)
    assert ((dense(network, "probability") > 0.9) == (steps == 1)).all()


def test_confident_edges_are_true_with_more_proteins_than_samples():
    data = simulate_blocks(60, 150, 30, np.random.default_rng(0))
    network = fit_network(data.dataset.correlations[0], 60, sweeps=200, seed=0)
    confident = dense(network, "probability") > 0.9
    assert confident.sum() > 200
    assert (data.partial_correlation[confident] != 0).mean() >= 0.95


def test_a_protein_that_is_the_sum_of_others_gives_finite_results():
    values = np.random.default_rng(0).normal(size=(50, 6))
    values[:, 0] = values[:, 1] + values[:, 2]
    network = fit_network(correlate(values), 50, sweeps=2000, seed=0)
    np.testing.assert_allclose(dense(network, "partial_correlation")[0, 1:3], 1, atol=0.01)
    assert np.abs(network.partial_correlation).max() <= 1


@pytest.mark.slow
def test_one_seed_gives_one_result_on_any_number_of_threads(monkeypatch):
    script = (
        "import hashlib, bngc_dash; from tests.made_up import modules;"
        "a = bngc_dash.analyze(modules(k=6, size=20, noise=2)[0], seed={});"
        "print(hashlib.sha256(a.fit.network.probability.tobytes() + a.path.tobytes()).hexdigest())"
    )

    def digest(threads, seed):
        for name in ("NUMBA_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
            monkeypatch.setenv(name, str(threads))
        return subprocess.check_output([sys.executable, "-c", script.format(seed)])

    assert digest(1, seed=3) == digest(5, seed=3) != digest(5, seed=4)


def test_vector_functions_match_numpy():
    for x in np.geomspace(1e-12, 1e12, 300, dtype=np.float32):
        assert vector_log(x) == pytest.approx(np.log(float(x)), abs=3e-5)
    for x in np.linspace(-60, 0, 300, dtype=np.float32):
        assert vector_exp(x) == pytest.approx(np.exp(float(x)), rel=1e-5, abs=0)


def test_correlations_match_numpy_at_any_scale_and_scores_ignore_skew():
    values = np.random.default_rng(0).normal(size=(30, 4))
    scaled = values * [1e-200, 1, 1e90, 5] + [0, 1e6, 0, 0]
    np.testing.assert_allclose(correlate(scaled), np.corrcoef(values.T), atol=1e-6)
    np.testing.assert_array_equal(normal_scores(np.exp(values)), normal_scores(values))
