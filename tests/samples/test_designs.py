"""Designs are read from their layout and their values, whatever their headings."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.stats import special_ortho_group

from bngc_dash import InputError, analyze, load_analysis
from bngc_dash.cli import main
from bngc_dash.figures.samples.survival import survival_figure
from bngc_dash.preparing.annotations.columns import read_column
from bngc_dash.preparing.annotations.name_parts import parts_of_names
from bngc_dash.preparing.dataset import LITERAL
from bngc_dash.preparing.nesting import Unexplained
from bngc_dash.results.recipe import Recipe
from bngc_dash.results.several.replication import second_design
from bngc_dash.samples.design import design_of
from bngc_dash.samples.design_words import design_warnings
from bngc_dash.samples.effects import effects_of
from bngc_dash.samples.guess import guess_question
from bngc_dash.samples.outline_words import group_counts, outline
from bngc_dash.samples.question import Question
from tests.made_up import modules
from tests.samples.test_question import CASES, dataset_of, proteins_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def study(subjects=3, repeats=3, paired=False, groups=("ctrl", "drug"), seed=0):
    """Values with no effect, and each sample's group, number within it, and repeat."""
    rng = np.random.default_rng(seed)
    group, number, repeat = np.array(list(np.ndindex(len(groups), subjects, repeats))).T
    unit = group * subjects + number
    values = 20 + rng.normal(size=(unit.max() + 1, 60))[unit] + rng.normal(0, 0.3, (len(unit), 60))
    values += paired * rng.normal(0, 1.5, (subjects, 60))[number]
    frame = pd.DataFrame(values, [f"run{k:02}" for k in range(len(unit))]).add_prefix("PROT")
    columns = {"Condition": np.array(groups)[group], "number": number + 1, "unit": unit + 1}
    return frame, pd.DataFrame(columns | {"repeat": repeat + 1}, frame.index)


def guessed(dataset):
    return design_of(guess_question(dataset), dataset)


def warned(dataset, **question):
    return " ".join(design_warnings(design_of(Question(**question), dataset), dataset))


def case(name, **choices):
    sheet = CASES / f"{name}_sheet.csv"
    return Recipe.of({"samples": sheet} | choices).dataset(CASES / f"{name}.csv")


@pytest.mark.slow
def test_the_chance_of_a_likeness_is_that_of_random_directions():
    rng = np.random.default_rng(0)
    values = rng.normal(size=(12, 3)) @ rng.normal(size=(3, 40)) + rng.normal(size=(12, 40))
    values -= values.mean(axis=0)
    around_mean = np.linalg.svd(np.ones((1, 12)))[2][1:].T
    found = [
        Unexplained(around_mean @ turn @ around_mean.T @ values, np.zeros((12, 0)), np.zeros(12))
        .likeness(np.arange(12) % 4)
        for turn in special_ortho_group.rvs(11, 250, random_state=rng)
    ]  # fmt: skip
    assert abs(np.mean([one.share for one in found])) < 0.02
    assert np.std([one.z_score for one in found]) == pytest.approx(1, abs=0.12)
    assert np.mean([one.chance < 0.05 for one in found]) == pytest.approx(0.05, abs=0.03)


@pytest.mark.parametrize("heading", ["Mouse", "BioReplicate", "source name", "Xq"])
@pytest.mark.parametrize(("numbering", "subjects"), [("number", 3), ("unit", 3), ("unit", 6)])
def test_injections_of_one_animal_count_once(heading, numbering, subjects):
    frame, sheet = study(subjects)
    dataset = dataset_of(
        frame, sheet[["Condition", numbering]].rename(columns={numbering: heading})
    )
    design = guessed(dataset)
    assert (design.question.subject, design.model) == (heading, "linear")
    means = frame.groupby(sheet["unit"]).mean().to_numpy()
    found = effects_of(design, frame.to_numpy().T, frame.columns).tables["drug vs ctrl"]
    np.testing.assert_allclose(found["p_value"], stats.ttest_ind(*np.split(means, 2)).pvalue)
    assert f"Make “{heading}” the question's subject" in warned(dataset, test="Condition")
    assert not design_warnings(design, dataset)


@pytest.mark.parametrize("codes", ["I II III", "pig_A pig_B pig_C", "rep1 rep2 rep3"])
def test_animals_that_each_group_codes_afresh_count_once_and_are_no_mere_covariate(codes):
    frame, sheet = study()
    dataset = dataset_of(
        frame, sheet[["Condition"]].assign(Xq=np.take(codes.split(), sheet["number"] - 1))
    )
    design = guessed(dataset)
    assert (design.question.subject, len(design.averaged.rows)) == ("Xq", 6)
    assert "Make “Xq” the question's subject" in warned(
        dataset, test="Condition", covariates=["Xq"]
    )


def test_only_some_animals_may_have_been_injected_again():
    frame, sheet = (table.iloc[[0, 1, 2, 3, 6, 9, 10, 12, 15]] for table in study())
    dataset = dataset_of(frame, sheet[["Condition"]].assign(Xq=sheet["unit"]))
    assert outline(guessed(dataset), dataset) == "2 groups × 3 subjects × 1–3 repeats"


@pytest.mark.parametrize("heading", ["Case", "Line", "Pig", "Organoid"])
@pytest.mark.parametrize("repeats", [1, 2])
def test_pairs_are_found_under_any_heading_and_their_repeats_count_once(heading, repeats):
    frame, sheet = study(5, repeats, paired=True)
    dataset = dataset_of(frame, sheet[["number", "Condition"]].rename(columns={"number": heading}))
    design = guessed(dataset)
    means = frame.groupby(sheet["unit"]).mean().to_numpy()
    found = effects_of(design, frame.to_numpy().T, frame.columns).tables["drug vs ctrl"]
    np.testing.assert_allclose(found["p_value"], stats.ttest_rel(*np.split(means, 2)).pvalue)
    assert outline(design, dataset).startswith(f"5 {heading.lower()}s × 2 groups")


def test_mice_may_be_numbered_afresh_in_every_cell_of_two_factors():
    frame, sheet = study(3, 2, groups=("WT veh", "WT drug", "KO veh", "KO drug"))
    sheet[["Genotype", "Diet"]] = sheet["Condition"].str.split(expand=True)
    dataset = dataset_of(frame, sheet.rename(columns={"number": "Mouse"}))
    design = design_of(Question("Diet", subject="Mouse", by="Genotype"), dataset)
    assert outline(design, dataset) == "2 diets × 2 genotypes × 3 mice × 2 repeats"


def test_a_number_that_pairs_nothing_is_no_pairing():
    frame, sheet = study(5, 1)
    dataset = dataset_of(frame, sheet[["Condition", "number"]].rename(columns={"number": "Mouse"}))
    assert guess_question(dataset) == Question("Condition", "ctrl")


def test_the_outer_of_two_layers_is_the_subject_and_the_outline_counts_them():
    frame, sheet = study(3, 4)
    digest = sheet["unit"] * 2 + sheet["repeat"] % 2
    frame += np.random.default_rng(1).normal(size=(20, 60))[digest]
    columns = {"Condition": sheet["Condition"], "Digest": digest, "Mouse ID": sheet["unit"]}
    dataset = dataset_of(frame, pd.DataFrame(columns | {"Injection": sheet["repeat"]}))
    assert outline(guessed(dataset), dataset) == "2 groups × 3 mice × 4 injections"
    assert group_counts(guessed(dataset)) == {"mice": [3, 3], "samples": [12, 12]}


def test_a_second_factor_is_allowed_for_and_never_the_subject():
    frame, sheet = study(3, 3, paired=True)
    times = np.array(["2 h", "8 h", "24 h"])[sheet["number"] - 1]
    sheet = sheet[["Condition"]].assign(Xq=times, Zr=sheet["Condition"] + times)
    assert guess_question(dataset_of(frame, sheet)).changed() == {
        "test": "Condition",
        "baseline": "ctrl",
        "covariates": ("Xq",),
    }


def test_repeats_in_a_paired_design_stay_apart_only_in_plain_statistics():
    dataset = case("paired_injections")
    answer = proteins_of(dataset, test="Condition", subject="Patient")
    called = answer.effects.tables["drug vs ctrl"]["q_value"].to_numpy() < 0.05
    assert called[:10].all() and called[10:].sum() <= 3
    told = warned(dataset, test="Condition", subject="Patient", statistics="plain")
    assert "count repeats of one “Patient” in one group as independent" in told


def test_replicates_that_each_group_numbers_afresh_are_averaged_within_it():
    assert case("numbered_within", replicates="BioReplicate").n == 12
    frame, sheet = study(4, 2, groups=("liver", "lung"))
    sheet = sheet.set_axis(["Xq", "Zr", "unit", "Wv"], axis=1).drop(columns="unit")
    averaged = dataset_of(frame, sheet, replicates="Zr")
    assert averaged.values.index[[0, 4]].tolist() == ["liver 1", "lung 1"] and averaged.n == 8


def test_the_sheet_comes_before_the_names():
    frame, sheet = study(3, 2, paired=True, groups=("wt", "ko"))
    letters = np.array(["a", "b"])[sheet["repeat"] - 1]
    frame.index = "fh_" + sheet["Condition"] + "_" + sheet["number"].astype(str) + letters
    design = guessed(dataset_of(frame, sheet[["Condition"]].assign(culture=sheet["unit"])))
    assert (design.question.subject, design.model) == ("culture", "linear")


@pytest.mark.parametrize(
    "form", ["{}_{}_{}", "{}{}_{}", "2024_{}_rep{}_inj{}.raw", "{}-B{}-T{}", "P0{1}_{0}_{2}"]
)
def test_names_spell_a_group_a_replicate_and_an_injection(form):
    frame, sheet = study(3, 2, paired=form.startswith("P"))
    frame.index = [form.format(*row) for row in sheet[["Condition", "number", "repeat"]].to_numpy()]
    design = guessed(dataset_of(frame))
    assert design.terms == ["drug vs ctrl"] and len(design.averaged.rows) == 6


@pytest.mark.parametrize(
    ("form", "groups", "replicates"),
    [
        ("{0}_{1}_{2}", "ctrl drug", "ABC"),
        ("{0}_{1}_{2}", "WT WT_LPS", "123"),
        ("{3:02}_{0}_{1}_{2}", "p53-/- WT", "123"),
        ("2024011{2}_{0}_{1}_{2}", "ctrl drug", "123"),
        ("S{3}_{0}_{1}_{2}_S1-A{3}_1_40{3:02}.d", "ctrl drug", "123"),
    ],
)
def test_letters_longer_groups_run_numbers_and_dates_hide_no_design(form, groups, replicates):
    rows = list(product(groups.split(), replicates, "12"))
    parts = parts_of_names([form.format(*row, run) for run, row in enumerate(rows)])
    assert list(zip(parts["group"], parts["replicate"], parts["injection"], strict=True)) == rows


@pytest.mark.parametrize(
    "names",
    [
        "WT,WT (2),WT (3),KO,KO (2),KO (3)",
        "WT,WT.1,WT.2,KO,KO.1,KO.2",
        "WT_I,WT_II,WT_III,KO_I,KO_II,KO_III",
        "WT_1,WT_2,WT_3,KO_1,KO_2,KO_3,QC pool",
    ],
)
def test_repeated_headings_roman_numerals_and_a_pooled_run_leave_two_plain_groups(names):
    names = names.split(",")
    dataset = dataset_of(study(4, 1)[0].iloc[: len(names)].set_axis(names))
    design = guessed(dataset)
    assert (design.terms, outline(design, dataset)) == (["KO vs WT"], "2 groups × 3 samples")


def test_tumours_and_normals_pair_by_their_names_and_no_names_spell_nothing():
    parts = parts_of_names(["P07T", "P07N", "P31T", "P31N", "P4T", "P4N"])
    assert parts == {"group": [*"TNTNTN"], "subject": np.repeat(["P07", "P31", "P4"], 2).tolist()}
    assert parts_of_names([]) == {}


def test_a_question_about_the_stems_of_such_names_is_still_answered():
    frame, sheet = study(2, 2)
    frame.index = [f"{g}_{k}_{i}" for g, k, _, i in sheet.to_numpy()]
    design = design_of(Question("group", "ctrl_1"), dataset_of(frame))
    assert design.levels == ("ctrl_1", "ctrl_2", "drug_1", "drug_2")


@pytest.mark.parametrize(
    "groups",
    [
        "Dox- Dox+",
        "WT WT_LPS",
        "-LPS +LPS",
        "p53+/+ p53-/-",
        "WT_0 WT_24 KO_0 KO_24",
        "a_d1 a_d2 b_d1 b_d2",
    ],
)
def test_signs_longer_names_and_times_are_part_of_the_group(groups):
    names = [f"{group}_{k}" for group in groups.split() for k in (1, 2, 3)]
    assert parts_of_names(names)["group"] == np.repeat(groups.split(), 3).tolist()


@pytest.mark.parametrize(
    "levels",
    [
        *[
            "-LPS +LPS",
            "Dox- Dox+",
            "IgG BRCA1",
            "ND HFD",
            "+/+ +/- -/-",
            "KO KO+Dox",
            "siNTC siATG5",
        ],
        *["mIgG FLAG", "SD HFD", "Uninduced Induced", "EtOH 4OHT", "fl/fl Cre", "100ng 1ug"],
    ],
)
def test_the_baseline_is_what_was_not_treated(levels):
    assert read_column("x", sorted(levels.split()) * 3).levels == tuple(levels.split())


@pytest.mark.parametrize("heading", ["Date", "Site", "Cage", "Cohort", "Sex", "Batch", "Xq"])
def test_the_tested_column_under_another_name_draws_a_warning(heading):
    frame, sheet = study(4, 1)
    twin = np.where(sheet["Condition"] == "ctrl", "one", "two")
    sheet = sheet[["Condition"]].assign(**{heading: twin}, Label=sheet["Condition"].str.upper())
    assert warned(dataset_of(frame, sheet), test="Condition").startswith(
        f"“Condition” is confounded with “{heading}”:"
    )


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Smoker", "no,yes,yes"),
        ("Site", "Reference lab,Oslo,Oslo"),
        ("Sex", "F,M,"),
        ("Mouse", "ctrl1,drug1,drug1"),
    ],
)
def test_no_word_or_gap_hides_a_confounded_column(heading, cells):
    frame, sheet = study(4, 1)
    sheet = sheet[["Condition"]].assign(**{heading: np.repeat(cells.split(","), [4, 3, 1])})
    assert f"confounded with “{heading}”" in warned(dataset_of(frame, sheet), test="Condition")


def test_a_column_that_holds_whole_groups_is_confounded_unless_it_sums_them_up():
    frame, sheet = study(3, 1, groups=("WT_F", "KO_F", "KO_M"))
    later, male = sheet["Condition"] != "WT_F", sheet["Condition"] == "KO_M"
    sheet = sheet[["Condition"]].assign(
        Xq=np.where(later, "June", "May"),
        Zr=np.where(male, "M", "F"),
        Wv=np.where(male, "yes", "no"),
    )
    assert "confounded with “Xq”:" in warned(dataset_of(frame, sheet), test="Condition")


def test_names_may_give_the_animals_of_a_sheets_groups():
    frame, sheet = study()
    frame.index = [f"M{unit}_inj{repeat}" for unit, repeat in sheet[["unit", "repeat"]].to_numpy()]
    assert len(guessed(dataset_of(frame, sheet[["Condition"]])).averaged.rows) == 6


def test_gaps_and_faint_channels_that_follow_the_question_draw_warnings():
    frame, sheet = study(8, 1)
    sheet, drug = sheet[["Condition"]], sheet["Condition"].eq("drug").to_numpy()[:, None]
    draws = np.random.default_rng(0).random(frame.shape)
    even, uneven = (frame.mask(draws < np.where(drug, share, 0.04)) for share in (0.04, 0.24))
    assert not warned(dataset_of(even, sheet), test="Condition")
    for dataset in (whole := dataset_of(uneven, sheet)), whole.light():
        assert "Missing values follow “Condition”: 2" in warned(dataset, test="Condition")
    frame.iloc[9] -= 5
    assert "a typical one's signal: “run09”" in warned(dataset_of(frame, sheet), test="Condition")


def test_fragpipes_manifest_gives_the_question_and_a_colour_confounds_nothing():
    frame, sheet = study(3, 2)
    sheet = sheet.iloc[:, :2].set_axis(["Experiment", "Bioreplicate"], axis=1)
    dataset = dataset_of(frame, sheet.assign(Color=np.repeat(["#FF0000", "#0000FF"], 6)))
    design = guessed(dataset)
    assert (design.name, len(design.averaged.rows)) == ("Experiment", 6)
    assert not design_warnings(design, dataset)


def test_a_run_number_is_no_covariate():
    frame, sheet = study(5, 1)
    dataset = dataset_of(frame, sheet[["Condition"]].assign(RUN=sheet["unit"]))
    assert guess_question(dataset).covariates == ()


@pytest.mark.parametrize(
    ("control", "small", "large"), [("DMSO", "nM", "uM"), ("medium", "ng/mL", "µg/mL")]
)
def test_doses_over_decades_go_on_a_log_scale_with_their_control(control, small, large):
    doses = [control, *(f"{n} {unit}" for unit in (small, large) for n in (1, 10, 100))]
    frame = study(7, 1)[0].iloc[:7]
    dataset = dataset_of(frame, pd.DataFrame({"Dose": doses}))
    for statistics, x in ("auto", np.arange(7)), ("plain", [0, 1, 10, 100, 1e3, 1e4, 1e5]):
        design = design_of(Question("Dose", statistics=statistics), dataset)
        found = effects_of(design, frame.to_numpy().T, frame.columns).tables["Dose"].iloc[0]
        assert found["p_value"] == pytest.approx(stats.linregress(x, frame["PROT0"]).pvalue)


def test_dmso_is_dose_zero_but_an_earlier_format_keeps_its_reading():
    dataset, earlier = (case("dose", column_types=["Dose=numbers"]) for _ in range(2))
    design = design_of(Question("Dose"), dataset)
    assert design.numbers.tolist() == np.repeat([0, 2.5, 10, 20], 3).tolist()
    earlier.origin[LITERAL] = True
    assert len(design_of(Question("Dose"), earlier).rows) == 9


@pytest.mark.parametrize(("cells", "used"), [("DMSO NA NAM " * 4, 12), ("F M " * 5 + "NA NA", 10)])
def test_na_is_a_group_only_where_it_looks_like_one(cells, used):
    dataset = dataset_of(study(6, 1)[0], pd.DataFrame({"Given": cells.split()}))
    assert len(design_of(Question("Given"), dataset).rows) == used


def test_pooled_groups_are_tested_as_one():
    frame, sheet = study(3, 1, groups=("ctrl", "ALS, sporadic", "C9", "other"))
    dataset = dataset_of(frame, sheet[["Condition"]])
    for pool in ["ALS=als, sporadic,c9"], {"ALS": ["ALS, sporadic", "C9"]}:
        design = design_of(Question("Condition", order=["ctrl", "C9"], pool=pool), dataset)
        assert design.question.pool == ("ALS=ALS, sporadic,C9",)
        found = effects_of(design, frame.to_numpy()[design.rows].T, frame.columns)
        expected = stats.ttest_ind(frame.iloc[3:9], frame.iloc[:3]).pvalue
        np.testing.assert_allclose(found.tables["ALS vs ctrl"]["p_value"], expected)
    assert design.question.revised({"test": "Other"}).pool == ()


@pytest.mark.parametrize(
    ("choices", "question", "message"),
    [
        ({}, {"pool": ["both"]}, "its name and groups"),
        ({}, {"pool": ["x=ctrl,dug"]}, "no group called “dug”"),
        ({}, {"pool": ["x=ctrl", "y=ctrl"]}, "in two pools"),
        ({}, {"pool": ["ctrl=drug"]}, "a group called “ctrl” already"),
        ({}, {"pool": ["x=ctrl,drug"]}, "only the group “x”"),
        ({}, {"test": "Half"}, "wherever it is known, and 6 samples have no value"),
        ({}, {"covariates": ["Half"]}, "Only the group “ctrl” .* the others lack “Half”"),
        ({"adjust": ["Condition"]}, {}, "“Condition” was adjusted for"),
    ],
)
def test_a_refusal_names_its_cause(choices, question, message):
    frame, sheet = study(6, 1)
    sheet = sheet[["Condition"]].assign(Half=["a"] * 6 + [""] * 6)
    with pytest.raises(InputError, match=message):
        design_of(Question(**{"test": "Condition"} | question), dataset_of(frame, sheet, **choices))


def test_a_second_study_may_spell_its_groups_in_another_case_but_not_have_others():
    first, lower, other = (
        dataset_of(frame, sheet[["Condition"]])
        for groups in (("Ctrl", "Drug"), ("ctrl", "drug"), ("ctrl", "heat"))
        for frame, sheet in [study(3, 1, groups=groups)]
    )
    assert second_design(Question("Condition"), first, lower).terms == ["Drug vs Ctrl"]
    with pytest.raises(InputError, match=r"“Ctrl”, “Drug”.*“Ctrl”, “heat”"):
        second_design(Question("Condition"), first, other)


@pytest.mark.slow
def test_a_patient_has_one_outcome_and_a_column_one_p_value(tmp_path, capsys):
    frame, rng, patient = modules(n=60)[0], np.random.default_rng(0), np.arange(60) // 3
    days, dead = rng.permutation(20) + 1, np.arange(20) < 12
    arm = np.where(patient % 2, "a", "b").astype(object)
    arm[:9] = ""
    sheet = pd.DataFrame(
        {"Xq": patient, "Days": days[patient], "Dead": dead[patient] * 1, "Arm": arm}
    )
    analysis = analyze(frame, samples=sheet.set_axis(frame.index), survival=["Days", "Dead"])
    design = analysis.answer.design
    curves = survival_figure(analysis.answer.values("cluster")[1], design, "score", "")["data"]
    assert {curve["name"] for curve in curves} == {"High score (10)", "Low score (10)"}
    for asked in analysis, analyze(analysis, test="Arm", subject="Xq"):
        own = asked.associations[
            asked.associations["annotation"]
            .str.lower()
            .str.startswith(asked.answer.design.name.lower())
        ]
        assert own["p_value"].tolist() == asked.answer.ranked("cluster")["p_value"].tolist()
    asked.save(tmp_path / "a.bngc")
    assert load_analysis(tmp_path / "a.bngc").answer.design.question.subject == "Xq"
    assert main(["run", str(tmp_path / "a.bngc"), "--out", str(tmp_path / "out")]) == 0
    assert "“Sample_7”, “Sample_8”, with no value of “Arm”" in capsys.readouterr().err
