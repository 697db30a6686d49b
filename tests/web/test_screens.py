import re
import zipfile

import pandas as pd
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from bngc_dash.cli import main
from tests.made_up import modules


def serious_problems(user):
    user.page.wait_for_timeout(1200)
    found = Axe().run(user.page).response["violations"]
    serious = [problem for problem in found if problem["impact"] in ("serious", "critical")]
    problems = [(problem["id"], problem["nodes"][0]["html"][:200]) for problem in serious]
    too_wide = user.page.evaluate("document.documentElement.scrollWidth > innerWidth")
    return problems + ["scrolls sideways"] * too_wide


def test_the_eleven_follow_one_slider_and_a_cell_opens_its_network(user, luad):
    user.press("Compare")
    user.press("Compare the eleven cancers")
    user.expects(".job-parts", "UCEC")
    user.page.wait_for_selector("#best .hm")
    user.expects("#panel", "Of the paper's 25 enriched pairs")
    user.slide(5)
    moved = luad.at(3)
    expect(user.page.locator("#counts .bars text").nth(6)).to_have_text(str(moved.findings.n_major))
    user.press("Protein pairs")
    user.expects("#panel", "share a cluster in every set")
    expect(user.page.locator("#panel .ag-cell[col-id='c5']").last).to_have_text(
        re.compile("^[A-Z]+$")
    )
    user.press("Flow between two sets")
    user.choose("flow-to", "LUAD")
    user.expects("#flow-plot", "LUAD")
    with zipfile.ZipFile(user.download("Everything, with figures (zip)").path()) as archive:
        assert "LUAD" in archive.read("figures/flow.svg").decode()
        clusters = pd.read_csv(archive.open("clusters.csv")).query("dataset == 'LUAD'")
    assert clusters["cluster"].tolist() == moved.clusters["cluster"].tolist()

    user.page.evaluate("scrollTo(0, 0)")
    cells = user.page.locator("#best .hm image").bounding_box()
    user.page.mouse.click(
        cells["x"] + cells["width"] * 6.5 / 11, cells["y"] + cells["height"] * 10.5 / 12
    )
    user.sees_result("LUAD")
    best = moved.enrichment.query("pathway == 'RTK'").nlargest(1, "probability")["cluster"].item()
    user.expects("#details", f"Cluster {best}")
    user.expects("#readout", "λ = 3 ")


def test_the_pages_consensus_is_the_commands(user, tmp_path):
    user.press("Compare")
    user.press("Consensus of LUAD and LUSC")
    user.sees_result("Consensus of LUAD and LUSC")
    assert main(["consensus", "--tcga", "LUAD", "LUSC", "--out", str(tmp_path)]) == 0
    for name in ("clusters.csv", "adherence.csv"):
        assert user.download(name).path().read_bytes() == (tmp_path / name).read_bytes()
    user.menu("Change the sets or K")
    user.page.fill("#cluster-count", "9")
    user.press("Find their consensus")
    user.expects(".fold .note", "Up to 9 clusters (as set)")


def test_own_files_can_be_compared_and_a_bad_one_is_left_out(user, matrix, tmp_path):
    modules(seed=1)[0].to_csv(tmp_path / "second.csv")
    (tmp_path / "empty.csv").touch()
    user.analyse(matrix)
    user.press("Compare")
    user.choose("sets", "mine.csv (yours)")
    user.page.keyboard.press("Escape")
    user.upload(tmp_path / "second.csv", tmp_path / "empty.csv", button="Add files")
    user.expects("#sets", "3 selected")
    user.page.click("#run-comparison")
    user.expects(".heading", "Comparison of mine and second")
    user.expects(".warnings", "empty.csv was left out")

    user.menu("Change the sets")
    user.choose("sets", "(LUAD)")
    user.page.keyboard.press("Escape")
    user.press("Find their consensus")
    user.expects("#job-bar", "“LUAD” fits least")


def test_the_teaching_screen(user):
    user.press("Learn")
    user.page.fill("#lesson-k", "90")
    user.press("Simulate")
    user.expects("#notice", "from 2 to 50")
    user.page.fill("#lesson-k", "5")
    user.press("Simulate")
    user.expects("#screen table", "Weyl")
    user.expects("#screen", "5 true blocks")
    expect(user.page.locator("#screen .js-plotly-plot")).to_have_count(3)
    assert b"<svg" in user.download("Save Eigenvalues as SVG", menu=False).path().read_bytes()
    assert serious_problems(user) == []


def test_axe_finds_nothing_serious_on_a_small_screen(visit, server, matrix):
    user = visit(server.url, size=(1280, 720))
    problems = serious_problems(user)
    user.upload(matrix)
    user.page.wait_for_selector("#analyse:enabled")
    problems += serious_problems(user)
    user.press("Find clusters")
    user.sees_result("mine.csv")
    user.find("PROT1")
    for step in (
        lambda: user.menu("Settings"),
        lambda: user.menu("Recent"),
        lambda: user.press("Samples"),
        lambda: user.press("Compare"),
    ):
        step()
        problems += serious_problems(user)
    user.press("Consensus of LUAD and LUSC")
    user.sees_result("Consensus")
    problems += serious_problems(user)
    user.menu("Change the sets")
    user.page.click("#run-comparison")
    user.page.wait_for_selector("#best .hm")
    assert problems + serious_problems(user) == []
    assert user.complaints == []


def test_from_a_file_to_a_report_by_keyboard(user, matrix):
    def reach(text):
        for _ in range(80):
            user.page.keyboard.press("Tab")
            name = "(e => e.getAttribute('aria-label') ?? e.textContent)(document.activeElement)"
            if user.page.evaluate(name).startswith(text):
                return
        pytest.fail(f"Tab never reaches {text}")

    reach("Choose a file")
    with user.page.expect_file_chooser() as chooser:
        user.page.keyboard.press("Enter")
    chooser.value.set_files(matrix)
    user.page.wait_for_selector("#analyse:enabled")
    reach("Find clusters")
    user.page.keyboard.press("Enter")
    user.sees_result("mine.csv")
    reach("λ")
    user.page.keyboard.press("End")
    user.expects("#readout", "λ = 30")
    reach("Find a protein")
    user.page.keyboard.press("Enter")
    expect(user.page.get_by_role("searchbox")).to_be_focused()
    user.page.keyboard.type("PROT31", delay=50)
    expect(user.page.get_by_role("option")).to_have_count(1)
    user.page.keyboard.press("ArrowDown")
    user.page.keyboard.press("Enter")
    user.expects("#details strong", "PROT31")
    reach("Download")
    user.page.keyboard.press("Enter")
    reach("Report")
    with user.page.expect_download() as download:
        user.page.keyboard.press("Enter")
    assert "λ = 30" in download.value.path().read_text()
