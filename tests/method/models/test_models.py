"""The models against R's limma, lmerTest and coxph (see r_values.R), and against statsmodels."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.api import OLS

from bngc_dash.method.models.cox import fit_cox
from bngc_dash.method.models.inference import f_test, t_test
from bngc_dash.method.models.linear import fit_linear
from bngc_dash.method.models.mixed import fit_mixed

STUDY = pd.read_csv(Path(__file__).with_name("study.csv"))
R = pd.read_csv(Path(__file__).with_name("r_values.csv"))
VALUES = STUDY.filter(like="protein").to_numpy().T
SUBJECTS = STUDY["subject"].to_numpy() - 1
DESIGN = np.column_stack([STUDY["age"], STUDY["arm"] == "b", STUDY["arm"] == "c"]).astype(float)


def assert_as_in_r(model, found, tolerance):
    compared = [name for name in found if f"{model}_{name}" in R]
    assert len(compared) >= 3
    for name in compared:
        np.testing.assert_allclose(found[name], R[f"{model}_{name}"], tolerance, tolerance / 10)


def test_moderated_t_and_f_are_limmas_with_gaps_and_a_covariate():
    slopes = fit_linear(VALUES, DESIGN, 2, moderate=True)
    assert_as_in_r("limma", t_test(slopes, 0), 1e-6)
    np.testing.assert_allclose(f_test(slopes, np.eye(2))["p_value"][:5], R["limma_any"][:5], 1e-6)


def test_blocking_is_limma_with_a_term_for_each_subject():
    slopes = fit_linear(VALUES, STUDY[["late"]].to_numpy(float), 1, SUBJECTS, moderate=True)
    assert_as_in_r("paired", t_test(slopes, 0), 1e-6)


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
