from itertools import combinations

import numpy as np
import pytest

from bngc_dash.method import borrowing
from bngc_dash.method.chance.tightness import RandomSets, SetPrior, _log_mean_exp, beats_any_choice
from bngc_dash.method.correlation import normal_scores, standardise, unit_rows
from bngc_dash.method.partitions import with_singletons
from bngc_dash.method.regressions.screening import screen
from bngc_dash.method.stability import score_stability
from bngc_dash.method.tuning import atlas_share


def directions(p, d, seed=0):
    return unit_rows(np.random.default_rng(seed).normal(size=(p, d)).astype(np.float32))


def one_cluster(members, p):
    return with_singletons(np.ones(len(members), int), np.isin(np.arange(p), members))


def test_the_mean_over_directions_has_its_closed_form_in_three_dimensions():
    length = np.array([0.1, 1, 30])
    np.testing.assert_allclose(_log_mean_exp(length, 3), np.log(np.sinh(length) / length))


def test_the_prior_over_sets_sums_to_no_more_than_one():
    prior = SetPrior(directions(9, 3))
    sets = combinations(range(9), 4)
    total = sum(np.exp(prior.log_chances(one_cluster(members, 9), 1))[0] for members in sets)
    assert 0.05 < total <= 1


@pytest.mark.parametrize("n", [8, 12, 40])
def test_the_tightest_sets_that_a_search_finds_in_noise_are_not_beyond_choice(n):
    profiles = standardise(normal_scores(np.random.default_rng(n).normal(size=(n, 2000))))
    prior, nearest = SetPrior(directions(2000, 30)), screen(profiles, 60)
    for size in (4, 10):
        rising = [row[profiles[row] @ profiles[row[0]] > 0][:size] for row in nearest]
        best = max(rising, key=lambda members: np.linalg.norm(profiles[members].sum(axis=0)))
        labels = one_cluster(best, 2000)
        assert RandomSets(profiles).beaten_by(labels, 1)[0]  # which does not allow for the search
        assert not beats_any_choice(profiles, labels, 1, n, prior)[0]


def test_a_set_that_the_atlas_expects_needs_less_evidence():
    rng = np.random.default_rng(0)
    values, atlas = rng.normal(size=(20, 5000)), directions(5000, 60)
    values[:, :20] += 0.95 * rng.normal(size=(20, 1))
    found = standardise(values), one_cluster(np.arange(20), 5000), 1, 20
    assert not beats_any_choice(*found, SetPrior(atlas))[0]
    atlas[:20] = unit_rows(atlas[:20] + 1.5 * atlas[20])
    assert beats_any_choice(*found, SetPrior(atlas))[0]


def test_one_random_set_in_twenty_holds_and_unmeasured_members_are_passed_over():
    profiles = directions(6000, 20)
    profiles[::5] = 0
    holds = RandomSets(profiles).beaten_by(np.arange(6000) // 10 + 1, 600)
    assert 0.02 < holds.mean() < 0.09


def test_blocks_are_weighed_by_how_well_they_predict_the_study():
    blocks = [directions(800, 10, seed) for seed in range(3)]
    study = standardise((blocks[1] @ np.random.default_rng(9).normal(size=(10, 200))).T)
    np.testing.assert_allclose(borrowing.block_weights(study, blocks), [1 / 6, 4 / 6, 1 / 6], 0.1)
    assert borrowing.matching_profiles(study, blocks, 0.5)[1] > 0.5
    assert abs(borrowing.matching_profiles(study[::-1], blocks, 0.5)[1]) < 0.01


def test_the_atlas_fades_out_with_samples_and_towards_a_panel():
    by_samples = np.array([atlas_share(n, 5000) for n in range(8, 52)])
    by_proteins = np.array([atlas_share(12, p) for p in range(499, 1100)])
    assert by_samples[4] == pytest.approx(60 / 72, abs=1e-3) and by_samples[-2] == 0
    assert np.diff(by_samples).min() > -0.04 and np.diff(by_samples).max() <= 0
    assert by_proteins[1] == 0 and np.abs(np.diff(by_proteins)).max() < 0.02


def test_a_score_comes_back_when_its_cluster_splits_but_not_when_it_dissolves():
    values = np.random.default_rng(0).normal(size=(500, 17))
    profiles = standardise(values[:, :16] * 0.3 + values[:, 16:] * (np.arange(16) < 8))
    labels = np.repeat([1, 2], 8)
    scores = unit_rows(profiles.reshape(2, 8, -1).sum(axis=1))
    halves, alone = np.repeat([1, 2, 3, 4], 4), np.arange(1, 17)
    found = score_stability(profiles, labels, scores, np.array([halves]))
    np.testing.assert_allclose(found, [1, 0.5**0.5], atol=0.04)
    found = score_stability(profiles, labels, scores, np.array([labels, alone]))
    np.testing.assert_allclose(found, 0.5, atol=1e-5)
