import numpy as np
import pytest
from scipy.special import beta as beta_function

from bngc_dash.method.correlation import correlations_of, standardise, whiten
from bngc_dash.method.regressions.screened import (
    ONE_SIDED_SHARE,
    Candidates,
    Regressions,
    fit_screened,
)
from bngc_dash.method.regressions.screening import screen
from bngc_dash.method.tuning import CANDIDATES
from tests.method.test_network import exact_posterior


@pytest.mark.parametrize(
    ("seed", "n", "p"), [(0, 30, 501), (1, 8, 777), (2, 90, 1024), (3, 20, 64)]
)
def test_candidates_are_the_most_correlated_of_either_sign(seed, n, p):
    values = np.random.default_rng(seed).normal(size=(n, p))
    size = np.abs(np.corrcoef(values.T))
    nearest = screen(standardise(values), CANDIDATES)
    assert (nearest[:, 0] == np.arange(p)).all()
    expected = -np.sort(-size)[:, : CANDIDATES + 1]
    np.testing.assert_allclose(np.take_along_axis(size, nearest, 1), expected, atol=1e-5)


def test_copies_and_constants_still_get_distinct_candidates():
    values = np.random.default_rng(0).normal(size=(12, 520))
    values[:, :100], values[:, 100:110] = values[:, [0]], 0
    nearest = screen(standardise(values), CANDIDATES)
    assert (nearest[:, 0] == np.arange(520)).all() and nearest.max() < 520
    assert all(len(set(row)) == CANDIDATES + 1 for row in nearest.tolist())


@pytest.mark.parametrize(("population", "damping"), [(5, 0), (300, 0), (5, 0.5)])
def test_screened_regressions_agree_with_enumeration(population, damping):
    rng, n = np.random.default_rng(1), 60
    profiles = standardise(rng.normal(size=(n, 5)) @ (np.eye(5) + 0.3 * rng.normal(size=(5, 5))))
    candidates = np.array([np.roll(np.arange(5), -i) for i in range(5)])
    model = Regressions(profiles, population, np.arange(len(profiles), dtype=np.uint64), damping)
    network = fit_screened(Candidates.of(candidates), n, model, sweeps=80_000, seed=0)

    correlation = correlations_of(profiles).astype(float)
    damped = (1 - damping) * correlation + damping * np.eye(5)

    def chance_of_model(size):
        return beta_function(1 + size, population - size)

    exact = [exact_posterior(damped, n, target, rng, chance_of_model) for target in range(5)]
    inclusion, beta = np.swapaxes(exact, 0, 1)
    i, j = network.pairs.T
    assert len(i) == 10
    np.testing.assert_allclose(network.probability, (inclusion + inclusion.T)[i, j] / 2, atol=0.015)
    r = np.sign(beta) * np.sqrt(np.clip(beta * beta.T, 0, 1))
    np.testing.assert_allclose(network.partial_correlation, r[i, j], atol=0.01)
    np.testing.assert_allclose(network.correlation, correlation[i, j], atol=1e-5)


def test_only_mutual_candidates_can_have_an_edge_and_the_others_a_tie():
    rng = np.random.default_rng(0)
    profiles = standardise(rng.normal(size=(500, 1)) + 0.3 * rng.normal(size=(500, 3)))
    candidates = np.array([[0, 1], [1, 0], [2, 0]])
    model = Regressions(profiles, 3, np.arange(len(profiles), dtype=np.uint64))
    network = fit_screened(Candidates.of(candidates), 500, model, sweeps=400, seed=0)
    assert network.pairs.tolist() == [[0, 1], [0, 2]]
    assert network.is_edge.tolist() == [True, False]
    slopes = profiles[1:] @ profiles[0]
    np.testing.assert_allclose(network.strength, slopes * [1, ONE_SIDED_SHARE], rtol=0.15)


@pytest.mark.parametrize(("n", "p"), [(21, 90), (90, 21)])
def test_levelling_lowers_only_the_leading_components(n, p):
    rng = np.random.default_rng(0)
    profiles = standardise(rng.normal(size=(n, p)) + rng.normal(size=(n, 1)))
    left, singular, right = np.linalg.svd(profiles.astype(float), full_matrices=False)
    variances = singular[: min(n - 1, p)] ** 2
    lowered = np.minimum(variances, variances**0.7 * np.median(variances) ** 0.3)
    expected = (left[:, : len(lowered)] * np.sqrt(lowered)) @ right[: len(lowered)]
    expected /= np.linalg.norm(expected, axis=1, keepdims=True)
    np.testing.assert_allclose(whiten(profiles, 0.3), expected, atol=1e-4)
