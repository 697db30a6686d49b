"""A question from its columns to its effects, against R's values and statsmodels."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as formulas
from scipy import stats

from bngc_dash import InputError, analyze, load_analysis
from bngc_dash.cli import main
from bngc_dash.preparing.choices import Files, Preparation
from bngc_dash.preparing.dataset import matrix_dataset
from bngc_dash.reading import matrix_from_frame
from bngc_dash.results import recipe
from bngc_dash.samples.answer import ProteinAnswer
from bngc_dash.samples.design import design_of
from bngc_dash.samples.guess import guess_question
from bngc_dash.samples.question import Question
from tests.made_up import modules
from tests.method.models.test_models import STUDY, R

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

CASES = Path(__file__).with_name("cases")
COLUMNS = [
    "level",
    "name",
    "term",
    "estimate",
    "low",
    "high",
    "statistic",
    "p_value",
    "q_value",
    "samples",
    "mean_change",
]


def dataset_of(frame, sheet=None, **preparation):
    files = Files(None if sheet is None else sheet.set_axis(frame.index))
    return matrix_dataset(matrix_from_frame(frame), Preparation(**preparation), None, files=files)


def proteins_of(dataset, **question):
    return ProteinAnswer(design_of(Question(**question), dataset), dataset)


@pytest.fixture(scope="module")
def sheet():
    order = np.arange(48)
    return pd.DataFrame(
        {
            "Sample": [f"Sample_{k}" for k in order],
            "Arm": np.array(["drug", "vehicle"])[order % 2],
            "Coded": order % 2,
            "Time": np.array(["8 h", "30 min", "24 h"])[order // 2 % 3],
            "Sex": np.array(["F", "M"])[order // 24],
            "Mouse": [f"m{k}" for k in order // 2],
            "Age": np.random.default_rng(5).integers(30, 80, 48),
            "Rare": ["a"] * 24 + ["b"] * 23 + ["c"],
        }
    )


@pytest.fixture(scope="module")
def frame(sheet):
    """The drug raises PROT0's module, and only the drug's samples have SWITCHED."""
    values, drug = modules(n=48)[0], sheet["Arm"].eq("drug").to_numpy()
    values.iloc[:, :8] += 2.0 * drug[:, None]
    return values.assign(SWITCHED=np.where(drug, np.random.default_rng(1).normal(size=48), np.nan))


@pytest.fixture(scope="module")
def study(frame, sheet):
    return analyze(frame, samples=sheet, test="arm", covariates=["age"])


@pytest.mark.parametrize(
    ("model", "question", "term", "tolerance"),
    [
        ("limma", {"test": "arm", "covariates": "age"}, "b vs a", 1e-6),
        ("paired", {"test": "late", "subject": "subject"}, "1 vs 0", 1e-6),
        ("mixed", {"test": "arm", "covariates": "age", "subject": "subject"}, "b vs a", 2e-3),
        ("cox", {"test": "survival", "covariates": "age"}, "survival", 5e-4),
    ],
)
def test_each_kind_of_question_gets_rs_values(model, question, term, tolerance):
    frame = STUDY.filter(like="protein").rename(index="s{}".format)
    sheet = STUDY.drop(columns=frame.columns).rename_axis("id")
    dataset = dataset_of(frame, sheet, survival=("time", "event"), max_missing=0.6)
    found = proteins_of(dataset, statistics="plain", **question).effects.tables[term]
    for name in ("estimate", "statistic", "p_value"):
        np.testing.assert_allclose(found[name], R[f"{model}_{name}"], tolerance, tolerance / 10)


def test_the_answer_finds_the_planted_module_and_says_so_first(study):
    effects, planted = study.effects, study.clusters.set_index("protein")["cluster"]["PROT0"]
    assert list(effects) == COLUMNS and set(effects["term"]) == {"drug vs vehicle"}
    found = effects[effects["q_value"] < 0.01].groupby("level")["name"].agg(set)
    assert found["cluster"] == {str(planted)}
    assert found["protein"] == {"SWITCHED", *(f"PROT{k}" for k in range(8))}
    assert study.headline == "Higher in drug than in vehicle: PROT6 cluster."
    assert study.summary["question"]["baseline"] == "vehicle"


def test_no_response_is_said_plainly(study):
    assert analyze(study, test="Sex").headline.startswith("Nothing clearly responds to Sex")


def test_q_values_are_taken_within_each_level_and_term(study):
    effects = analyze(study, test="Time", by="Sex").effects.dropna(subset="p_value")
    assert effects.groupby(["level", "term"]).ngroups == 3 * 6
    for _, family in effects.groupby(["level", "term"]):
        expected = stats.false_discovery_control(family["p_value"])
        np.testing.assert_allclose(family["q_value"], expected)


def test_a_split_and_its_interaction_agree_with_statsmodels(study, sheet):
    asked = analyze(study, test="Time", by="Sex")
    data = sheet.assign(score=asked.sample_scores["cluster_2"].to_numpy())
    ours = asked.effects.query("level == 'cluster' and name == '2'").set_index("term")
    time = "C(Time, Treatment('30 min'))"
    nested = formulas.ols(f"score ~ Age + Sex + Sex:{time}", data).fit()
    name = f"Sex[M]:{time}[T.24 h]"
    expected = nested.params[name], *nested.conf_int().loc[name], nested.pvalues[name]
    found = ours.loc["24 h vs 30 min in M", ["estimate", "low", "high", "p_value"]]
    np.testing.assert_allclose(found.astype(float), expected, rtol=1e-6)
    for term, simpler in (("any", "Age + Sex"), ("interaction", "Age + Sex + Time")):
        test = nested.compare_f_test(formulas.ols(f"score ~ {simpler}", data).fit())
        assert ours.loc[term, "p_value"] == pytest.approx(test[1])


def test_a_number_gets_a_slope_and_a_paired_design_the_paired_t_test(study, sheet):
    score = study.sample_scores["cluster_1"].to_numpy()
    slope = analyze(study, test="Age", covariates=[]).effects.query("level == 'cluster'")
    slope = slope.set_index("name").loc["1"]
    assert slope["term"] == "Age"
    assert slope["estimate"] == pytest.approx(stats.linregress(sheet["Age"], score).slope)
    paired = analyze(study, subject="Mouse", covariates=[]).effects.query("level == 'cluster'")
    expected = stats.ttest_rel(score[::2], score[1::2]).pvalue
    assert paired.set_index("name").loc["1", "p_value"] == pytest.approx(expected)


def test_a_protein_that_one_group_lacks_is_listed_with_no_fold_change(study):
    assert "SWITCHED" not in set(study.clusters["protein"])
    row = study.effects.set_index("name").loc["SWITCHED"]
    assert row["samples"] == 24 and np.isnan(row["estimate"]) and row["q_value"] < 1e-6
    listed = study.tables["absent_proteins"].to_numpy().tolist()
    assert listed == [["SWITCHED", "vehicle", 24, "drug", 24, 24]]


def test_proteins_are_tested_on_measured_values_and_adjusted_columns_are_allowed_for(frame, sheet):
    gappy = frame.mask(np.random.default_rng(2).random(frame.shape) < 0.1)
    dataset = dataset_of(gappy, sheet, adjust=("Age",), fill="minimum")
    found = proteins_of(dataset, test="Arm").effects.tables["drug vs vehicle"].loc["PROT3"]
    fit = formulas.ols("y ~ Age + Arm", sheet.assign(y=gappy["PROT3"].to_numpy())).fit()
    assert found["estimate"] == pytest.approx(-fit.params["Arm[T.vehicle]"])
    assert found["samples"] == fit.nobs < 48


def test_the_baseline_and_the_order_set_the_terms_and_the_overviews_sign(study):
    turned = analyze(study, baseline="DRUG")
    assert turned.effects["estimate"][0] == pytest.approx(-study.effects["estimate"][0])
    signs = (
        one.associations.query("annotation == 'Arm'")["effect"].iloc[0] for one in (study, turned)
    )
    assert np.sign(list(signs)).tolist() == [1, -1]
    some = analyze(study, test="Time", order=["24 h", "8 h"])
    assert set(some.effects["term"]) == {"8 h vs 24 h"} and some.effects["samples"].max() == 32
    assert any("leaves out 16 of 48 samples" in note for note in some.summary["notes"])


@pytest.mark.parametrize(
    ("question", "message"),
    [
        ({"covariates": ["Coded"]}, "“Arm” cannot be told apart from that of “Coded”"),
        ({"covariates": ["Arm"]}, "“Arm” has two parts"),
        ({"test": "Rare"}, "group “c” of “Rare” has only one sample"),
        ({"by": "Coded"}, "of “Arm” by “Coded” has no sample"),
        ({"baseline": "placebo"}, "“Arm” has no group called “placebo”.*“vehicle”, “drug”"),
        ({"test": "Colour"}, "no sample annotation called “Colour”"),
        ({"test": "Sex", "subject": "Rare", "covariates": []}, "has only one “Rare”"),
        ({"test": "survival"}, "first name its two columns"),
        ({"test": None, "by": "Sex"}, "Name the column to test"),
    ],
)
def test_a_question_that_cannot_be_answered_is_refused_by_name(study, question, message):
    with pytest.raises(InputError, match=message):
        analyze(study, **question)


def test_the_tested_column_cannot_have_been_adjusted_away(frame, sheet):
    with pytest.raises(InputError, match="“Coded”, which was adjusted for"):
        proteins_of(dataset_of(frame, sheet, adjust=("Coded",)), test="Arm")


@pytest.mark.slow
def test_asking_never_refits_and_the_question_is_saved(study, tmp_path, monkeypatch):
    monkeypatch.setattr(recipe, "run_analysis", None)
    study.save(tmp_path / "a.bngc")
    pd.testing.assert_frame_equal(
        load_analysis(tmp_path / "a.bngc").effects, study.effects, atol=1e-5
    )
    assert main(["run", str(tmp_path / "a.bngc"), "--by", "Sex", "--out", str(tmp_path / "o")]) == 0
    asked = json.loads((tmp_path / "o" / "summary.json").read_text())["question"]
    assert (asked["test"], asked["covariates"], asked["by"]) == ("Arm", ["Age"], "Sex")
    terms = set(pd.read_csv(tmp_path / "o" / "effects.csv")["term"])
    assert terms == {"any", "drug vs vehicle in F", "drug vs vehicle in M", "interaction"}
    report = (tmp_path / "o" / "report.html").read_text(encoding="utf-8")
    assert report.index("Arm: drug vs vehicle in M") < report.index("How the effect differs by Sex")


def test_a_new_sheet_unsets_what_it_cannot_carry_and_says_so(study, sheet):
    followed = sheet.assign(Days=np.arange(48) + 1, Dead=[1, 1, 0] * 16)
    before = analyze(study, samples=followed, survival=["Days", "Dead"])
    after = analyze(before, samples=sheet[["Sample", "Sex"]])
    told = " ".join(after.summary["warnings"])
    assert "lacks “Days”, “Dead”" in told and "earlier question was unset" in told
    assert after.effects.empty and list(after.effects) == COLUMNS


def test_visits_of_one_patient_do_not_count_as_independent():
    plain = analyze(CASES / "visits.csv", samples=CASES / "visits_sheet.csv", test="arm")
    assert "“arm” never changes within a “patient”" in plain.warnings[0]
    for statistics, said in ("auto", "80 samples count as 16"), ("plain", "mixed model"):
        once = analyze(plain, subject="patient", statistics=statistics)
        assert once.effects["q_value"].min() > 0.05 and said in once.methods
        assert not any("never changes" in text for text in once.warnings)
    unasked = analyze(plain, test=None).associations.query("annotation == 'arm'")
    assert unasked["q_value"].min() > 0.05 and set(unasked["samples"]) == {16}


@pytest.mark.parametrize("seed", range(3))
def test_effects_do_not_depend_on_the_order_of_samples_or_the_zero_of_the_scale(frame, sheet, seed):
    order = np.random.default_rng(seed).permutation(48)
    question = {"test": "Time", "subject": "Mouse", "covariates": ["Arm"]}
    found = [
        proteins_of(dataset_of(values, rows), **question).effects.tables["any"]["p_value"]
        for values, rows in ((frame, sheet), (frame.iloc[order] + seed, sheet.iloc[order]))
    ]
    np.testing.assert_allclose(*found, rtol=1e-3)


def test_the_guess_is_the_condition_within_each_subject(frame, sheet):
    guess = guess_question(dataset_of(frame, sheet.drop(columns="Coded")))
    assert guess == Question("Arm", "vehicle", subject="Mouse")
    unpaired = guess_question(dataset_of(frame, sheet[["Sample", "Time", "Sex"]]))
    assert unpaired == Question("Time", "30 min", covariates=("Sex",))
    assert guess_question(dataset_of(frame)) == Question()


@pytest.mark.parametrize(
    ("names", "terms", "model"),
    [
        ("{group}_{k}", ["drug vs ctrl"], "linear"),
        ("D:/raw/2024_{group}-rep{k}.raw", ["drug vs ctrl"], "linear"),
        ("{group}{k}", ["drug vs ctrl"], "linear"),
        ("PT-{k}0{k}X-{group}", ["drug vs ctrl"], "blocked"),
    ],
)
def test_with_no_sheet_the_names_give_the_question(names, terms, model):
    samples = [names.format(group=group, k=k) for group in ("drug", "ctrl") for k in range(1, 7)]
    dataset = dataset_of(modules(n=12)[0].set_axis(samples))
    design = design_of(guess_question(dataset), dataset)
    assert (design.terms, design.model) == (terms, model)


def test_a_replicate_that_the_proteins_follow_is_allowed_for_or_warned_of():
    frame = modules(n=12)[0].set_axis([f"{g}_{k}" for g in ("ctrl", "drug") for k in range(1, 7)])
    shifts = np.random.default_rng(0).normal(0, 2, (6, frame.shape[1]))
    shifted = dataset_of(frame + np.tile(shifts, (2, 1)))
    assert guess_question(shifted).covariates == ("replicate",)
    assert "“replicate” explains" in proteins_of(shifted, test="group").warnings[0]
    assert not proteins_of(dataset_of(frame), test="group").warnings
