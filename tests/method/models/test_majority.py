"""Levelling, the test of detection, and the scores of sets, on data whose truth is made up."""

import numpy as np
import pytest
from scipy import sparse, special, stats
from statsmodels.nonparametric.smoothers_lowess import lowess as their_lowess

from bngc_dash.method.models.detection import Seen, absence_p_values, detection_curve
from bngc_dash.method.models.levelling import Model, shared_shifts, unloaded
from bngc_dash.method.models.sets import Sets
from bngc_dash.method.robust import lowess

GROUP = np.repeat([0.0, 1], 6)
MODEL = Model(GROUP[:, None], 1, None)


@pytest.mark.parametrize("seed", range(4))
def test_the_loading_is_found_although_a_third_of_the_proteins_rise(seed):
    rng = np.random.default_rng(seed)
    loading, rises = rng.normal(0, 0.4, 12) - 0.5 * GROUP, np.arange(3000) < 1000
    values = rng.normal(0, 0.3, (3000, 12)) + loading + np.outer(rises, 1.2 * GROUP)
    shifts = shared_shifts(values, MODEL)
    np.testing.assert_allclose(shifts.offsets, loading - loading.mean(), atol=0.04)
    assert shifts.moving == pytest.approx([1 / 3], abs=0.02)


def test_a_spike_in_is_not_levelled_and_gets_no_effect_from_the_shift():
    rng = np.random.default_rng(0)
    loading = rng.normal(0, 0.8, 12) + GROUP
    values = rng.normal(0, 0.2, (1000, 12)) + np.outer(np.arange(1000) >= 50, loading)
    rows, offsets = unloaded(values, shared_shifts(values, MODEL).offsets, MODEL)
    assert rows.tolist() == list(range(50))
    assert np.abs(MODEL.fit(values[rows] - offsets).effects).max() < 0.4


@pytest.mark.parametrize("size", [3, 8])
def test_absence_is_calibrated_where_gaps_follow_brightness_and_finds_a_bait(size):
    rng = np.random.default_rng(size)
    brightness = rng.normal(size=20_000)
    chance = special.expit(1.5 + 2 * brightness + rng.normal(size=len(brightness)))
    has, lacks = (Seen(rng.binomial(size, chance), size, brightness) for _ in range(2))
    curves = detection_curve(has), detection_curve(lacks)
    p_values = absence_p_values(has, lacks, curves)[has.counts > 0]
    for level in 0.01, 0.001:
        assert (p_values < level).mean() < level
    bait = (Seen(np.array([count]), size, np.array([2.5])) for count in (size, 0))
    assert absence_p_values(*bait, curves) < 5e-5


def test_a_sets_enrichment_is_a_z_score_and_its_sites_count_once():
    effects = np.random.default_rng(0).normal(size=201)
    inside = np.arange(201) < 10
    once = Sets(sparse.csr_array(inside[None]), np.arange(201))
    z = (effects[inside].mean() - np.median(effects)) / (effects.std() * np.sqrt(1.09 / 10))
    assert once.enrichment(once.excess(effects)) == pytest.approx([z])
    sites = np.append(np.arange(201), [effects[:10].argmax()] * 30)
    many = Sets(sparse.csr_array(inside[sites][None]), sites)
    assert many.sizes == [10] and many.means(effects[sites]) == pytest.approx(once.means(effects))
    for score in Sets.enrichment, Sets.enrichment_without_best:
        expected = score(once, once.excess(effects))
        assert score(many, many.excess(effects[sites])) == pytest.approx(expected)


def test_the_robust_curve_is_that_of_statsmodels():
    rng = np.random.default_rng(0)
    x = rng.normal(size=600)
    y = np.sin(x) + 0.3 * stats.t.rvs(2, size=600, random_state=rng)
    theirs = their_lowess(y, x, frac=0.4, return_sorted=False)
    np.testing.assert_allclose(np.interp(x, *lowess(x, y, 0.4)), theirs, atol=0.02)
