import re
import zipfile

import pandas as pd
from playwright.sync_api import expect

from bngc_dash import analyze
from bngc_dash.cli import main
from tests.made_up import modules, noise
from tests.web.test_screens import serious_problems


def test_the_eleven_follow_one_slider_and_a_cell_opens_its_network(user, luad):
    user.press("Compare")
    user.press("Compare the eleven cancers")
    user.glimpses(".job-parts", "UCEC")
    user.page.wait_for_selector("#best .hm")
    user.expects("#panel", "Of the paper's 25 enriched pairs")
    user.slide(4)
    moved = luad.at(3)
    expect(user.page.locator("#counts .bars text").nth(6)).to_have_text(
        str(moved.partition.n_major)
    )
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
    user.press("Methods")
    user.expects("#panel", "consensus --tcga LUAD LUSC --seed 0")
    user.find("PTEN")
    user.expects("#details strong", "PTEN")
    assert user.text("#notice") == ""
    made = user.page.query_selector(".heading")
    user.upload(tmp_path / "analysis.bngc")
    user.page.wait_for_function("made => !made.isConnected", arg=made)
    user.sees_result("Consensus of LUAD and LUSC")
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
    user.expects("#screen .lead", "Of the 6 true blocks")
    for picture in ("Partial correlation 0.0", "the gap", "λ = 302 clusters"):
        expect(user.page.locator(".js-plotly-plot", has_text=picture)).to_have_count(1)
    user.page.fill("#lesson-k", "90")
    user.press("Simulate")
    user.expects("#notice", "from 2 to 30")
    user.page.fill("#lesson-k", "5")
    user.press("Simulate")
    user.expects("#screen .lead", "Of the 5 true blocks")
    user.expects("#screen table", "Weyl")
    expect(user.page.locator("#screen .js-plotly-plot")).to_have_count(6)
    assert b"<svg" in user.download("Save Eigenvalues as SVG", menu=False).path().read_bytes()
    assert serious_problems(user) == []


def test_two_studies_show_what_differs_and_what_holds_and_reopen_from_a_file(user, tmp_path):
    first, second = modules()[0], modules(seed=1)[0]
    second.iloc[:, 24:] = noise(n=120, p=8).to_numpy()
    analyze(first, laplacian="random-walk", seed=4).save(tmp_path / "saved.bngc")
    second.to_csv(tmp_path / "second.csv")
    user.press("Compare")
    user.upload(tmp_path / "saved.bngc", tmp_path / "second.csv", button="Add files")
    user.expects("#sets", "2 selected")
    user.page.click("#run-comparison")
    user.expects("#comparison-headline", "3 of 4 clusters of data hold in second")
    user.expects("#panel", "3 are kept in second, 0 split and 1 lost")
    user.expects(".finding", "data (seed: 4, laplacian: Random walk)")
    user.expects("#counts", "Lost: 1")
    user.expects("#panel", "Edges that change most")
    assert serious_problems(user) == []

    user.press("Does it hold?")
    user.expects("#panel", "3 of 4 clusters of data hold in second")
    table = pd.read_csv(user.download("preservation.csv").path())
    files = [str(tmp_path / name) for name in ("saved.bngc", "second.csv", "out")]
    lam = user.text("#readout").split()[2]
    assert main(["preserve", *files[:2], "--lambda", lam, "--out", files[2]]) == 0
    assert table.equals(pd.read_csv(tmp_path / "out" / "preservation.csv"))
    user.choose("flow-from", "second")
    user.expects("#flow-to", "data")
    user.expects("#comparison-headline", "clusters of second hold in data")

    user.slide(-2)
    shown = user.text("#readout")
    user.download("The analysis, to reopen here").save_as(tmp_path / "both.bngc")
    user.go_to_start()
    user.upload(tmp_path / "both.bngc")
    user.expects(".heading", "Comparison of data and second")
    user.expects("#readout", shown)
    user.expects("#comparison-headline", "clusters of second hold in data")
    user.upload(tmp_path / "out" / "analysis.bngc")
    user.expects("#screen .lead", "3 of 4 clusters of data hold in second")
