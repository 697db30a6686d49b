"""Sheets as people write them, each of which must say what the clean one does."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from bngc_dash import InputError, analyze
from bngc_dash.preparing.annotations import sheet_matching, sheets
from bngc_dash.preparing.annotations.columns import read_column
from bngc_dash.preparing.annotations.outcomes import read_outcome
from bngc_dash.reading import matrix_from_frame
from bngc_dash.samples.likely_survival import likely_survival
from bngc_dash.samples.traits import Traits, trait_tests
from tests.made_up import modules
from tests.samples.test_question import CASES, dataset_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture(scope="module")
def blocks():
    return analyze(CASES / "two_blocks.csv")


def association(analysis, protein, annotation):
    cluster = analysis.clusters.set_index("protein")["cluster"][protein]
    table = analysis.associations
    return table[(table["cluster"] == cluster) & table["annotation"].str.match(annotation)].iloc[0]


@pytest.mark.parametrize(
    ("sheet", "survival"),
    [
        ("clean", "days status"),
        ("censorship", "days censorship"),
        ("split_time", "days_to_death vital_status"),
        ("thousands", "days status"),
    ],
)
def test_each_way_to_write_survival_gives_the_same_hazard_ratio(blocks, sheet, survival):
    analysis = analyze(blocks, samples=CASES / f"sheet_{sheet}.csv", survival=survival.split())
    row = association(analysis, "CDK1", "Survival")
    assert (row["hazard_ratio"], row["samples"]) == (pytest.approx(2.834, abs=1e-3), 60)
    effect = analysis.effects.query("level == 'cluster'").set_index("name").loc[str(row["cluster"])]
    assert effect["estimate"] == pytest.approx(row["effect"])
    assert "azard ratio 2.83" in analysis.figures["survival"].layout.annotations[0].text


def test_the_user_can_say_which_value_is_the_event(blocks):
    given = {"samples": CASES / "sheet_censorship.csv", "survival": ["days", "censorship"]}
    assert (
        "“1” in “censorship” was taken as the event" in analyze(blocks, event="1", **given).methods
    )
    with pytest.raises(InputError, match="“2” is not among the values of “censorship”"):
        analyze(blocks, event="2", **given)


def test_a_code_for_a_gap_is_no_age(blocks):
    analysis = analyze(blocks, samples=CASES / "sheet_missing_codes.csv")
    row = association(analysis, "COL1A1", "age")
    assert row["samples"] == 48 and row["effect"] > 0.95
    assert any("-999 was taken to mean “not known”" in note for note in analysis.summary["notes"])


def test_a_number_may_carry_its_unit(blocks):
    analysis = analyze(blocks, samples=CASES / "sheet_units.csv")
    assert association(analysis, "COL1A1", "bmi")["effect"] == pytest.approx(0.949, abs=1e-3)


def test_identifiers_are_not_tested(blocks):
    analysis = analyze(blocks, samples=CASES / "sheet_identifiers.csv")
    assert set(analysis.associations["annotation"]) == {"age"}


def test_sdrf_columns_are_read_as_its_specification_has_them():
    ages = read_column("characteristics[age]", ["40Y5M", "8W", "63Y", "anonymized", "1Y2M10D"])
    np.testing.assert_allclose(ages.values, [40.417, 0.153, 63, np.nan, 1.194], atol=1e-3)
    assert read_column("characteristics[individual]", list(map(str, range(30)))).type == "groups"
    sexes = read_column("characteristics[sex]", ["male", "pooled", "female", "anonymized"])
    assert sexes.levels == ("female", "male")


@pytest.mark.parametrize(
    "levels",
    [
        "SED 1W 2W 8W",
        "WT KO",
        "Normal Tumor",
        "0 2 10 24",
        "DMSO 10nM 1uM",
        "30min 2h 1d",
        "low high",
    ],
)
def test_the_control_comes_first_and_times_and_doses_in_order(levels):
    assert read_column("x", sorted(levels.split()) * 3).levels == tuple(levels.split())


def test_a_score_that_orders_the_deaths_perfectly_keeps_its_test():
    sheet = pd.DataFrame({"t": list(map(str, range(1, 13))), "e": ["1"] * 12})
    dataset = dataset_of(modules(n=12)[0], sheet, survival=("t", "e"))
    (design,), score = Traits(dataset).designs(None).values(), -np.arange(12.0)[None]
    row = trait_tests(design, score).iloc[0]
    assert np.isnan(row["hazard_ratio"]) and row["direction"] == "higher risk when high"
    gain = 2 * np.log(np.arange(1, 13)).sum()
    assert row["p_value"] == pytest.approx(stats.chi2.sf(gain, 1), rel=0.05)


def test_adjusting_for_one_batch_does_not_mourn_anothers_biology():
    order = np.arange(60)
    sheet = pd.DataFrame({"Plex": order // 10, "Batch": order // 20, "Stage": order // 30})
    dataset = dataset_of(modules(n=60)[0], sheet.rename_axis("id"), adjust=("Plex",))
    (warning,) = (text for text in dataset.warnings if "confounded" in text)
    assert "“Stage”" in warning and "“Batch”" not in warning


def test_a_long_sheet_is_searched_once_and_not_once_a_row(monkeypatch):
    frame, searches = modules(n=300, k=1)[0], []
    search = sheet_matching.find_samples
    monkeypatch.setattr(
        sheet_matching, "find_samples", lambda *names: searches.append(1) or search(*names)
    )
    sheet = sheets.read_sheet(pd.DataFrame({"group": ["a", "b"] * 150}, frame.index))
    assert "group" in sheets.join_sheet(matrix_from_frame(frame), sheet).annotations
    assert len(searches) == 1


def test_text_among_numbers_is_a_gap_that_is_told():
    column = read_column("bmi", ["about 17", *map(str, range(20, 32))])
    assert np.isnan(column.values[0]) and "“about 17”" in column.note


@pytest.mark.parametrize(
    ("heading", "event", "censored", "doubtful"),
    [
        ("Status (1=alive, 0=dead)", "0", "1", False),
        ("status (0 = event, 1 = censored)", "0", "1", False),
        ("status_1alive_0dead", "0", "1", False),
        ("status (0=censored)", "1", "0", False),
        ("status (0=alive 1=dead)", "1", "0", False),
        ("status (alive=1, deceased=0)", "0", "1", False),
        ("status (dead=0 alive=1)", "0", "1", False),
        ("Relapse (0=censored, 1=relapse)", "1", "0", False),
        ("status (1=dead, 2=alive)", "1", "2", False),
        ("dead (1=yes, 2=no)", "1", "2", False),
        ("censored (0=yes)", "1", "0", False),
        ("censor (1=dead)", "1", "0", False),
        ("Censored (no event)", "0", "1", False),
        ("not_dead", "0", "1", False),
        ("not_censored", "1", "0", False),
        ("OSCNSR", "0", "1", False),
        ("Event-free survival", "1", "0", False),
        ("Alive/Dead", "1", "0", False),
        ("status", "Non-survivor", "Survivor", False),
        ("status", "uncensored", "censored", False),
        ("event_free", "0", "1", True),
        ("oscens", "1", "0", True),
        ("survival", "1", "0", True),
        ("censored", "2", "1", True),
    ],
)
def test_a_heading_says_which_code_is_the_event_or_is_doubted(heading, event, censored, doubtful):
    sheet = pd.DataFrame({"t": list("123456"), heading: [event] * 4 + [censored] * 2})
    outcome = read_outcome(sheet, "t", heading)
    assert (outcome.event.tolist(), outcome.doubtful) == ([True] * 4 + [False] * 2, doubtful)


@pytest.mark.parametrize("code", ["-1", "-7", "-88", "-999.9", "999.9", "unk", "TBD", "ND", "-"])
def test_a_frequent_code_or_word_among_ages_is_a_gap(code):
    column = read_column("age", [code] * 15 + list(map(str, range(30, 75))))
    np.testing.assert_array_equal(column.values, [np.nan] * 15 + list(range(30, 75)))
    assert code in column.note


@pytest.mark.parametrize(
    "values", [[-1, 1, 2, 3], range(-1, 30), [-1, *range(3, 40)], range(-9, 9)]
)
def test_a_negative_value_near_the_others_is_no_code(values):
    assert read_column("change", list(map(str, values))).known.all()


@pytest.mark.parametrize("unit", ["kg m-2", "(kg/m2)", "x10^9/L", "mL/min/1.73m2", "mm Hg", "/µL"])
def test_a_unit_may_be_long(unit):
    column = read_column("x", [f"{k}.5 {unit}" for k in range(20)])
    np.testing.assert_array_equal(column.values, np.arange(20) + 0.5)


@pytest.mark.parametrize("form", ["{} Mar 2021", "{} to 90", "{0} drug{0}"])
def test_dates_ranges_and_labels_are_no_amounts(form):
    assert read_column("x", [form.format(k) for k in range(1, 21)]).type == "groups"


def test_thousands_with_a_unit_follow_the_sheets_decimal_commas(blocks, tmp_path):
    sheet = pd.read_csv(CASES / "sheet_thousands.csv", sep=";", dtype=str)
    sheet.assign(days=sheet["days"] + " days").to_csv(tmp_path / "s.csv", sep=";", index=False)
    analysis = analyze(blocks, samples=tmp_path / "s.csv", survival=["days", "status"])
    row = association(analysis, "CDK1", "Survival")
    assert row["hazard_ratio"] == pytest.approx(2.834, abs=1e-3)


def test_numbers_that_identify_are_groups_and_those_that_count_are_not():
    cells = list(map(str, range(1000, 1060)))
    labels = ["MRN", "USUBJID", "PTID", "case_number", "Sample #", "#", "Unnamed: 0", "Tube no."]
    counts = ["Cell number", "Ki67 index", "PT", "lipid", "# of nodes", "Injection order"]
    assert {read_column(name, cells).type for name in labels} == {"groups"}
    assert {read_column(name, cells).type for name in counts} == {"numbers"}


@pytest.mark.parametrize(
    ("time", "status", "found"),
    [
        ("OS_MONTHS", "OS_STATUS", True),
        ("days_to_death", "vital_status", True),
        ("time", "status", True),
        ("time", "treated", False),
        ("weight", "status", False),
    ],
)
def test_columns_that_look_like_survival_are_noticed(blocks, time, status, found):
    sheet = pd.read_csv(CASES / "sheet_clean.csv", index_col=0)
    sheet = sheet.rename(columns={"days": time, "status": status})
    asked = analyze(blocks, samples=sheet, test=time)
    assert likely_survival(asked.dataset) == ((time, status) if found else None)
    assert any("ignores censoring" in text for text in asked.warnings) == found
