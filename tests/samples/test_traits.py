"""Scores, their tests against traits, and survival."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sklearn.decomposition import PCA
from statsmodels.duration.hazard_regression import PHReg
from statsmodels.duration.survfunc import SurvfuncRight

from bngc_dash import InputError, analyze, load_analysis
from bngc_dash.preparing.annotations.outcomes import read_outcome
from bngc_dash.samples.survival import kaplan_meier
from tests.made_up import modules

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture(scope="module")
def study():
    """PROT0's module goes with the arm, PROT8's with age and PROT16's with early death."""
    frame, rng = modules()[0], np.random.default_rng(1)
    age = (65 + 8 * frame["PROT8"] + rng.normal(0, 4, 120)).round().astype(int).astype(str)
    age.iloc[age.astype(int).argsort()[-2:]] = ">89"
    sheet = pd.DataFrame(
        {
            "Arm": np.where(frame["PROT0"] > 0, "treated", "control"),
            "Age": age,
            "Site": rng.choice(list("abc"), 120),
            "Barcode": [f"b{k}" for k in range(120)],
            "Months": np.ceil(rng.exponential(20 * np.exp(-frame["PROT16"]))),
            "Status": rng.choice(["Dead", "Dead", "Alive"], 120),
        }
    )
    return analyze(frame, samples=sheet, survival=("Months", "Status")), sheet


def cluster_of(analysis, protein):
    return analysis.clusters.set_index("protein")["cluster"][protein]


def row_of(analysis, protein, annotation):
    table, cluster = analysis.associations, cluster_of(analysis, protein)
    rows = table[(table["cluster"] == cluster) & table["annotation"].str.startswith(annotation)]
    return rows.iloc[0], analysis.sample_scores[f"cluster_{cluster}"].to_numpy()


def test_a_score_is_the_first_principal_component(example):
    members = example.dataset.values.iloc[:, example.partition.members(1)]
    component = PCA(1).fit_transform(stats.zscore(members))[:, 0]
    score = example.sample_scores.set_index("sample")["cluster_1"]
    assert abs(np.corrcoef(score, component)[0, 1]) == pytest.approx(1)
    assert score.std() == pytest.approx(1)
    assert score.corr(members.mean(axis=1)) > 0.9


def test_a_cohort_has_no_samples_to_score(luad):
    assert luad.sample_scores.empty and luad.associations.empty


def test_only_the_planted_associations_are_significant(study):
    analysis, table = study[0], study[0].associations
    found = table[table["q_value"] < 0.001][["cluster", "annotation", "direction"]]
    assert set(map(tuple, found.to_numpy())) == {
        (cluster_of(analysis, "PROT0"), "Arm", "highest in treated"),
        (cluster_of(analysis, "PROT8"), "Age", "rises with it"),
        (cluster_of(analysis, "PROT16"), "Survival (Months, Status)", "higher risk when high"),
    }
    assert "Barcode" not in set(table["annotation"])
    for _, own in table.groupby("annotation"):
        np.testing.assert_allclose(own["q_value"], stats.false_discovery_control(own["p_value"]))


def test_traits_agree_with_scipy_and_a_bound_counts_as_its_number(study):
    analysis, sheet = study
    row, score = row_of(analysis, "PROT8", "Age")
    expected = stats.pearsonr(score, sheet["Age"].str.lstrip(">").astype(int))
    np.testing.assert_allclose([row["effect"], row["p_value"]], expected, rtol=1e-6)
    row, score = row_of(analysis, "PROT8", "Site")
    expected = stats.f_oneway(*(score[sheet["Site"] == site] for site in "abc"))
    np.testing.assert_allclose([row["statistic"], row["p_value"]], expected, rtol=1e-6)


def test_cox_and_kaplan_meier_agree_with_a_whole_fit(study):
    analysis, sheet = study
    row, score = row_of(analysis, "PROT16", "Survival")
    time, dead = sheet["Months"].to_numpy(), sheet["Status"].eq("Dead").to_numpy()
    fit = PHReg(time, score[:, None], dead, ties="efron").fit()
    found = row[["effect", "statistic", "hazard_low", "hazard_high"]].astype(float)
    expected = [*fit.params, *fit.tvalues, *np.exp(fit.conf_int()[0])]
    np.testing.assert_allclose(found, expected, rtol=1e-4)
    high, curve = score > np.median(score), kaplan_meier(score, analysis.answer.design)[0]
    theirs = SurvfuncRight(time[high], dead[high])
    np.testing.assert_allclose(
        curve.alive[np.isin(curve.times, theirs.surv_times)], theirs.surv_prob
    )


def test_survival_is_in_the_methods_the_figures_and_the_saved_analysis(study, tmp_path):
    study[0].save(tmp_path / "a.bngc")
    again = load_analysis(tmp_path / "a.bngc")
    pd.testing.assert_frame_equal(again.associations, study[0].associations)
    assert "“Dead” in “Status” was taken as the event" in again.methods
    assert again.figures["survival"].data[0].line.shape == "hv"


@pytest.mark.parametrize(
    ("event", "censored"),
    [
        ("1", "0"),
        ("2", "1"),
        ("TRUE", "FALSE"),
        ("Dead", "Alive"),
        ("1:DECEASED", "0:LIVING"),
        ("Recurred/Progressed", "DiseaseFree"),
        ("relapse", "no relapse"),
    ],
)
def test_the_event_is_recognised_and_told(event, censored):
    sheet = pd.DataFrame({"t": list("1234567"), "e": [event] * 4 + [censored] * 2 + [""]})
    outcome = read_outcome(sheet, "t", "e")
    assert outcome.event.tolist() == [True] * 4 + [False] * 2
    assert f"“{event}” in “e” was taken as the event" in outcome.sentence


@pytest.mark.parametrize(
    ("heading", "event", "censored"),
    [("Alive", "no", "yes"), ("is_censored", "0", "1"), ("Alive", "Dead", "Alive")],
)
def test_a_heading_can_turn_yes_and_no_round(heading, event, censored):
    sheet = pd.DataFrame({"t": list("123456"), heading: [event] * 4 + [censored] * 2})
    assert read_outcome(sheet, "t", heading).event.tolist() == [True] * 4 + [False] * 2


@pytest.mark.parametrize(
    ("times", "events", "message"),
    [
        ("1 2 3 4", "red red red blue", "not clear whether"),
        ("1 2 -3 4", "1 1 1 0", "negative times"),
        ("1 2 3 4", "0 0 1 0", "at least 3 events"),
        ("a b c d", "1 1 1 0", "cannot be taken as numbers"),
    ],
)
def test_unusable_survival_is_refused(times, events, message):
    with pytest.raises(InputError, match=message):
        read_outcome(pd.DataFrame({"t": times.split(), "e": events.split()}), "t", "e")


# From survival 3.5.3 in R: coxph(Surv(daystodeath_or_LFU, vital_status == "DECEASED") ~ protein).
R_COX = {"A2M": (-0.39044, 0.69621), "ACADM": (-0.63340, 0.52647), "ACADS": (0.077375, 0.93833)}


def test_cox_agrees_with_r_on_the_ovary_study(shared):
    matrix = pd.read_csv(shared / "proteomes/ov_zhang2016.clean.tsv.gz", sep="\t", index_col=0)
    analysis = analyze(
        matrix.dropna(axis=1).iloc[:, :40],
        samples=shared / "proteomes/ov_zhang2016.orig_annot.csv.gz",
        survival=("daystodeath_or_LFU", "vital_status"),
        test="survival",
        statistics="plain",
        sweeps=10,
    )
    ours = analysis.tables["effects"].query("level == 'protein'").set_index("name").loc[list(R_COX)]
    np.testing.assert_allclose(ours[["statistic", "p_value"]], list(R_COX.values()), rtol=1e-3)
