"""The models against R's limma, lmerTest and coxph (see r_values.R), and against statsmodels."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.api import OLS

from bngc_dash.method.models import inference
from bngc_dash.method.models.cox import fit_cox
from bngc_dash.method.models.linear import fit_linear
from bngc_dash.method.models.mixed import fit_mixed
from bngc_dash.method.models.moderation import moderated_variances

STUDY = pd.read_csv(Path(__file__).with_name("study.csv"))
R = pd.read_csv(Path(__file__).with_name("r_values.csv"))
VALUES = STUDY.filter(like="protein").to_numpy().T
SUBJECTS = STUDY["subject"].to_numpy() - 1
DESIGN = np.column_stack([STUDY["age"], STUDY["arm"] == "b", STUDY["arm"] == "c"]).astype(float)


TREND = pd.read_csv(Path(__file__).with_name("r_trend.csv"))


def t_test(slopes, slope, least_change=0):
    term = inference.single_term(slopes, np.eye(slopes.estimates.shape[1])[slope])
    return inference.t_test(term, slopes.variance, least_change)


def f_test(slopes, contrasts):
    return inference.f_test(inference.joint_term(slopes, contrasts), slopes.variance)


def moderated(slopes, trend=None):
    variance, freedom = moderated_variances(slopes.variance, slopes.freedom, trend)
    return replace(slopes, variance=variance, freedom=freedom)


def assert_as_in_r(model, found, tolerance):
    compared = [name for name in found if f"{model}_{name}" in R]
    assert len(compared) >= 3
    for name in compared:
        np.testing.assert_allclose(found[name], R[f"{model}_{name}"], tolerance, tolerance / 10)


def test_moderated_t_and_f_are_limmas_with_gaps_and_a_covariate():
    slopes = moderated(fit_linear(VALUES, DESIGN, 2))
    assert_as_in_r("limma", t_test(slopes, 0), 1e-6)
    np.testing.assert_allclose(f_test(slopes, np.eye(2))["p_value"][:5], R["limma_any"][:5], 1e-6)


def test_blocking_is_limma_with_a_term_for_each_subject():
    slopes = moderated(fit_linear(VALUES, STUDY[["late"]].to_numpy(float), 1, SUBJECTS))
    assert_as_in_r("paired", t_test(slopes, 0), 1e-6)


def trend_study():
    values = TREND.filter(like="sample").to_numpy()
    return values, fit_linear(values, np.repeat([[0.0], [1]], 4, axis=0), 1)


def test_the_robust_prior_with_a_trend_is_limmas():
    values, slopes = trend_study()
    found = t_test(moderated(slopes, np.nanmean(values, axis=1)), 0)
    # The two draw their curves through different points.
    np.testing.assert_allclose(found["statistic"], TREND["robust_statistic"], 0.005, 1e-9)
    np.testing.assert_allclose(
        np.log(found["p_value"]), np.log(TREND["robust_p_value"]), 0.01, 1e-9
    )
    assert not np.allclose(t_test(moderated(slopes), 0)["statistic"], found["statistic"], 0.1)


def test_a_least_change_is_limmas_treat():
    found = t_test(moderated(trend_study()[1]), 0, least_change=0.4)
    for name in "statistic", "p_value":
        np.testing.assert_allclose(found[name], TREND[f"treat_{name}"], 1e-5, 1e-9)


@pytest.mark.parametrize(
    ("each", "joint"), [([4, 6], 14 / 3), ([1.5, 9], 2), ([2, 9], 2), ([1.5, 1.5], 1.5)]
)
def test_the_freedom_of_an_f_follows_lmertests_rule(each, joint):
    errors = np.diag(np.array([1, 2]) * np.sqrt(2 / np.array(each)) * (1 + 1e-12))[None]
    ones = np.ones(1)
    slopes = inference.Slopes(np.ones((1, 2)), np.diag([1.0, 2])[None], ones, ones * np.inf, errors)
    assert inference.joint_term(slopes, np.eye(2)).freedom == pytest.approx([joint])


def test_a_series_that_is_constant_within_the_groups_gets_no_mixed_test():
    slopes = fit_mixed(np.array([20 + DESIGN[:, 1]]), DESIGN, 2, SUBJECTS)
    assert np.isnan(t_test(slopes, 0)["p_value"]).all()


def test_a_group_with_no_events_has_no_hazard_ratio():
    parts = np.column_stack([DESIGN[:, 1], 1 - DESIGN[:, 1]])
    events = STUDY["event"].to_numpy(bool) & (parts[:, 0] == 0)
    fit = fit_cox(VALUES, STUDY["time"].to_numpy(), events, parts[:, :1], parts)
    assert np.isnan(t_test(fit.slopes, 0)["low"]).all() and not fit.unbounded[:, 0].any()
    assert np.isfinite(t_test(fit.slopes, 1)["low"]).all()


def test_a_p_value_is_never_zero():
    group = np.arange(500.0)[:, None] % 2
    values = 50 * group.T + np.random.default_rng(0).normal(size=(1, 500))
    assert t_test(fit_linear(values, group, 1), 0)["p_value"] == [1e-300]


def test_the_mixed_model_is_lmertests():
    slopes = fit_mixed(VALUES, DESIGN, 2, SUBJECTS)
    assert_as_in_r("mixed", t_test(slopes, 0), 2e-3)
    np.testing.assert_allclose(f_test(slopes, np.eye(2))["p_value"], R["mixed_any"], 2e-3)


def test_cox_is_coxph_with_ties_gaps_and_a_covariate():
    outcome = STUDY["time"].to_numpy(), STUDY["event"].to_numpy(bool)
    fit = fit_cox(VALUES, *outcome, DESIGN[:, :1], np.ones((len(STUDY), 1)))
    assert_as_in_r("cox", t_test(fit.slopes, 0), 5e-4)
    assert not fit.unbounded.any()


def test_a_series_that_orders_the_deaths_keeps_a_test_and_gets_no_ratio():
    time = np.arange(1.0, 9)
    fit = fit_cox(-time[None], time, time > 0, np.zeros((8, 0)), np.ones((8, 1)))
    assert np.isnan(fit.slopes.estimates).all() and fit.unbounded.tolist() == [[1]]
    # The likelihood rises from 1 / 8! to 1.
    assert fit.ratio_p[0] == pytest.approx(stats.chi2.sf(2 * np.log(40320), 1), rel=0.02)


@pytest.mark.parametrize("seed", range(5))
def test_unmoderated_tests_are_ordinary_least_squares_on_what_was_measured(seed):
    rng = np.random.default_rng(seed)
    design, values = rng.normal(size=(25, 4)) * [1000, 1, 1, 0.01], rng.normal(size=(6, 25))
    values[rng.random(values.shape) < 0.2] = np.nan
    slopes = fit_linear(values, design, 3)
    contrasts = np.array([[1.0, -1, 0], [0, 0, 1]])
    for row, series in enumerate(values):
        theirs = OLS(series, np.column_stack([np.ones(25), design]), missing="drop").fit()
        assert t_test(slopes, 2)["p_value"][row] == pytest.approx(theirs.pvalues[4])
        expected = theirs.f_test(np.pad(contrasts, ((0, 0), (2, 0)))).pvalue
        assert f_test(slopes, contrasts)["p_value"][row] == pytest.approx(expected)


@pytest.mark.parametrize("absent", ["a", "b", "c"])
def test_no_slope_is_given_for_a_group_in_which_nothing_was_measured(absent):
    values = np.where(STUDY["arm"] == absent, np.nan, VALUES[:3])
    for slopes in fit_linear(values, DESIGN, 2), fit_mixed(values, DESIGN, 2, SUBJECTS):
        assert (np.isnan(slopes.estimates) == [absent in "ab", absent in "ac"]).all()


def test_series_with_next_to_nothing_measured_get_no_test():
    values = np.full((3, len(STUDY)), np.nan)
    values[1, 0], values[2] = 1, 5
    outcome = STUDY["time"].to_numpy(), STUDY["event"].to_numpy(bool)
    cox = fit_cox(values, *outcome, DESIGN[:, :1], np.ones((len(STUDY), 1))).slopes
    for slopes in fit_linear(values, DESIGN, 2), fit_mixed(values, DESIGN, 2, SUBJECTS), cox:
        assert np.isnan(t_test(slopes, 0)["p_value"]).all()
        assert np.isnan(f_test(slopes, np.eye(slopes.estimates.shape[1]))["p_value"]).all()
