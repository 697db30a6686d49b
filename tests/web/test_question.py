"""The question on the page, from the preview's guess to a figure."""

import io
import json
import zipfile

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from bngc_dash import analyze
from bngc_dash.preparing.annotations.columns import read_column
from bngc_dash.preparing.annotations.sheets import join_sheet, read_sheet
from bngc_dash.reading import matrix_from_frame
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.web.components.groups_table import Groups
from tests.made_up import modules
from tests.web.harness import ROOT

CASES = ROOT / "tests" / "samples" / "cases"
TREATED = np.arange(24) >= 12


def treated_study(folder, name, seed):
    """The drug raises the module of PROT0. The samples' names spell their groups."""
    frame = modules(seed, n=24, noise=0.4)[0]
    frame.iloc[:, :8] += 3.0 * TREATED[:, None]
    frame.index = [f"{name}-{'drug' if on else 'ctrl'}_{k % 12}" for k, on in enumerate(TREATED)]
    frame.to_csv(folder / f"{name}.csv")
    arm = np.where(TREATED, "drug", "vehicle")
    sheet = pd.DataFrame({"Arm": arm, "Copy": TREATED, "Sex": ["F", "M"] * 12}, frame.index)
    sheet.rename_axis("Sample").to_csv(folder / f"{name}-sheet.csv")
    return folder / f"{name}.csv", folder / f"{name}-sheet.csv"


def test_the_guess_is_answered_and_another_question_needs_no_fit(user, tmp_path):
    user.drop(*treated_study(tmp_path, "first", 1))
    user.expects("#question-baseline", "vehicle")
    user.expects("#question-said", "This is a guess")
    user.choose("question-baseline", "drug")
    user.page.wait_for_function("document.getElementById('question-held').value")
    user.page.reload()
    user.expects("#question-baseline", "drug")
    user.press("Find clusters")
    user.expects("#headline", "Lower in vehicle than in drug")
    user.expects("#legend", "↓ lower in vehicle")
    result = user.page.evaluate("bngc.address().id")

    user.page.click("#ask-open")
    user.choose("ask-covariates", "Copy")
    user.expects("#ask-said", "“Arm” cannot be told apart from that of “Copy”")
    user.page.get_by_role("option", name="Copy").click()
    user.page.keyboard.press("Escape")
    user.choose("ask-by", "Sex")
    user.press("Ask")
    user.expects("#ask-open", "Arm: vehicle against drug, split by Sex")
    assert user.page.evaluate("bngc.address().id") == result

    user.page.go_back()
    user.expects("#ask-open", "Arm: vehicle against drug, allowing for Sex")
    user.page.go_forward()
    user.page.locator(".switch button", has_text="Clusters").click()
    user.expects("#effect-tables", "Clearest change")
    user.choose("term", "vehicle vs drug in M")
    user.expects("#effect-count", "to Arm (vehicle vs drug in M) at q < 0.05")
    expect(user.page.locator("#effect-tables")).not_to_contain_text("Clearest change")
    user.expects("#legend", "lower in vehicle, M")
    user.page.locator("#effect-table [row-index='0'] .ag-cell").first.click()
    user.expects("#details .verdict", "Lower in vehicle than in drug (M)")
    expect(user.page.locator(".closeup .point")).to_have_count(24 + 4)
    with zipfile.ZipFile(user.download("Everything, with figures (zip)").path()) as files:
        assert {"figures/volcano.svg", "figures/by_group.png"} <= set(files.namelist())
        assert "interaction" in set(pd.read_csv(io.BytesIO(files.read("effects.csv")))["term"])


PASTE = """(field, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', text);
    field.dispatchEvent(new ClipboardEvent('paste', {clipboardData, cancelable: true}));
}"""


def measured_groups(user):
    """The number of samples behind each group's mean, in the table that is handed over."""
    table = pd.read_csv(user.download("proteins.csv").path())
    return table.filter(like="measured ").max().rename(lambda name: name[9:]).to_dict()


def test_what_is_typed_or_pasted_is_what_is_analysed_and_groups_can_be_joined(user, tmp_path):
    matrix, sheet = treated_study(tmp_path, "first", 1)
    user.drop(matrix)
    user.expects("#question-said", "were read from the samples' names")
    user.menu("Type or correct")
    user.page.get_by_label("group of first-ctrl_0").click()
    user.page.keyboard.type("WT\n" * 11 + "KO\n" * 12 + "K")
    user.expects("#question-baseline", "WT")  # the server has answered, in the middle of a word
    user.page.keyboard.type("O")
    user.press("Find clusters")
    user.expects("#ask-open", "group: KO against WT")
    assert measured_groups(user) == {"WT": 11, "KO": 13}

    user.upload(sheet, button="Upload a matrix")
    user.expects(".fold .warnings", "The earlier question was unset")
    expect(user.page.get_by_text("The earlier question was unset")).to_be_visible()
    user.page.click("#ask-open")
    user.page.click("#ask-groups-open")
    first = user.page.get_by_label("Arm of first-ctrl_0")
    first.evaluate(PASTE, "x\n" * 30)
    user.expects("#notice", "30 rows do not fit")
    first.evaluate(PASTE, "Arm\r\n" + "vehicle\r\n" * 12 + "low, old\r\nhigh\r\n" * 6)
    user.choose("ask-pool", "low, old")
    user.page.get_by_role("option", name="high").click()
    user.page.keyboard.press("Escape")
    saved = pd.read_csv(user.download("Save it as a sheet", menu=False).path())
    assert list(saved) == ["sample", "Arm", "Copy", "Sex"] and saved["Arm"].nunique() == 3
    first.click()
    user.page.keyboard.type("high")
    user.press("Ask")
    user.expects("#ask-open", "against vehicle")
    groups = measured_groups(user)
    assert groups.pop("vehicle") == 11 and list(groups.values()) == [13]
    user.menu("Recent")
    user.expects("#recent-list", "group: KO against WT")


def test_in_compare_every_part_follows_one_question_through_ask_swap_and_other_sets(user, tmp_path):
    first, second = treated_study(tmp_path, "first", 1), treated_study(tmp_path, "second", 2)
    user.press("Compare")
    user.upload(*first, second[0], button="Add files")
    user.expects("#sets", "2 selected")
    user.page.click("#run-comparison")
    user.page.click("#ask-open")
    user.expects("#ask-test", "Arm")
    user.press("Ask")
    user.expects("#panel", "second cannot answer the same question")
    user.upload(second[1], button="Add a sample sheet")
    replicates = "Of 1 cluster with a response in first, 1 replicates in second"
    user.expects("#panel", replicates)
    user.expects("#comparison-headline", replicates)

    user.page.click("#ask-open")
    user.choose("ask-test", "Sex")
    user.press("Ask")
    user.expects("#ask-open", "Sex: M against F")
    expect(user.page.locator("#comparison-headline")).not_to_contain_text(replicates)
    user.press("Swap the two sets")
    user.expects("#comparison-headline", "of second hold in first")
    user.expects("#panel .ag-header", "Effect in second")
    download = user.download("replication.csv")
    table = pd.read_csv(download.path())
    assert download.suggested_filename == "Comparison of second and first-replication.csv"
    assert table[["term", "from", "to"]].value_counts().index.tolist() == [
        ("M vs F", "second", "first")
    ]
    assert table["name"].notna().all()

    user.slide(-1)
    address, readout = user.page.evaluate("bngc.address().id"), user.text("#readout")
    user.menu("Change the sets")
    user.page.click("#run-comparison")
    user.page.wait_for_url(lambda url: address not in url)
    user.expects("#comparison-headline", "of first hold in second")
    user.expects("#ask-open", "Sex: M against F")
    user.expects("#readout", readout)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:.*explains")
def test_two_saved_analyses_are_compared_on_one_question_whichever_comes_first(tmp_path):
    studies = [treated_study(tmp_path, name, 1) for name in ("first", "second")]
    members = [
        analyze(matrix, samples=sheet, test=test, sweeps=10, atlas=False)
        for (matrix, sheet), test in zip(studies, ("Arm", "Sex"), strict=True)
    ]
    comparison = Comparison.of(members).at(None)
    for view in (comparison, comparison.between(1, 0)):
        assert set(view.differences.preservation.replication.table["term"]) == {"drug vs vehicle"}


def test_survival_is_offered_in_the_preview_and_beside_the_result(user):
    files = CASES / "two_blocks.csv", CASES / "sheet_clean.csv"
    offer = "Test survival, from “days” and “status”"
    user.drop(*files)
    user.choose("question-test", "days")
    user.expects("#question-said", "Testing one of them alone ignores censoring")
    user.press(offer)
    user.expects("#question-test", "Survival")
    user.press("Find clusters")
    user.expects("#headline", "higher risk")

    user.drop(*files)
    user.choose("question-test", "age")
    user.press("Find clusters")
    user.expects("#headline", "with age")
    user.page.click("#ask-open")
    user.choose("ask-test", "bmi")
    user.press("Ask")
    user.expects("#headline", "with bmi")
    user.go_to_start()
    user.menu("Recent")
    user.press("Open two_blocks.csv")
    user.expects("#headline", "with bmi")
    user.page.click("#ask-open")
    user.press(offer)
    user.expects("#headline", "higher risk")


def test_a_cell_that_is_cleared_leaves_no_group_from_the_matrixs_own_file():
    matrix = matrix_from_frame(modules(n=8)[0].assign(Arm=["a", "b"] * 4))
    cells = [["Arm", ["", *matrix.annotations["Arm"][1:]]]]
    typed = json.dumps({"sheet": None, "samples": list(matrix.values.index), "columns": cells})
    joined = join_sheet(matrix, read_sheet(Groups(matrix).with_typing(typed)))
    assert read_column("Arm", list(joined.annotations["Arm"])).labels[:3] == ["", "b", "a"]
