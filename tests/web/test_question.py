"""The question on the page, from the preview's guess to a figure."""

import io
import zipfile

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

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
    user.expects("#headline", "1 of 4 clusters responds to Arm")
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
    user.expects("#effect-tables", "Clearest change")
    user.choose("term", "vehicle vs drug in M")
    user.expects("#effect-count", "to Arm (vehicle vs drug in M) at q < 0.05")
    expect(user.page.locator("#effect-tables")).not_to_contain_text("Clearest change")
    user.expects("#legend", "lower in vehicle, M")
    user.page.locator("#responding_clusters .point").first.click(force=True)
    user.expects("#details .verdict", "Lower in vehicle than in drug (M)")
    expect(user.page.locator(".closeup .point")).to_have_count(24 + 4)
    with zipfile.ZipFile(user.download("Everything, with figures (zip)").path()) as files:
        assert {"figures/volcano.svg", "figures/by_group.png"} <= set(files.namelist())
        assert "interaction" in set(pd.read_csv(io.BytesIO(files.read("effects.csv")))["term"])


def test_groups_come_from_the_names_and_can_be_corrected(user, tmp_path):
    user.drop(treated_study(tmp_path, "first", 1)[0])
    user.expects("#question-said", "“ctrl”, “drug” were read from the samples' names")
    user.menu("Type or correct")
    user.page.locator("#groups-grid [row-index='0'] [col-id='group']").click()
    user.page.locator("#groups-grid input[type=text]").fill("drug")
    user.page.keyboard.press("Enter")
    user.expects("#sheet-report", "Matched 24 of 24 samples to “groups.csv”")
    user.press("Find clusters")
    user.expects("#headline", "responds to group")
    user.expects("#by_group", "drug")
    sizes = user.page.locator("#by_group .js-plotly-plot").evaluate("plot => plot.data.at(-1).x")
    assert sum(x > 0.5 for x in sizes) == 13


@pytest.mark.slow
def test_compare_takes_each_studys_sheet_and_shows_what_replicates(user, tmp_path):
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
    user.expects("#panel", "Of 1 cluster with a response in first, 1 replicates in second")


def test_survival_is_offered_in_the_preview_and_beside_the_result(user):
    files = CASES / "two_blocks.csv", CASES / "sheet_clean.csv"
    offer = "Test survival, from “days” and “status”"
    user.drop(*files)
    user.choose("question-test", "days")
    user.expects("#question-said", "Testing one of them alone ignores censoring")
    user.press(offer)
    user.expects("#question-test", "Survival")
    user.press("Find clusters")
    user.expects("#headline", "with survival")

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
    user.expects("#headline", "with survival")
