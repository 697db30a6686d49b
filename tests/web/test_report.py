from dataclasses import replace
from itertools import combinations
from pathlib import Path

from bngc_dash import analyze
from bngc_dash.export.report import report
from bngc_dash.figures.view import View
from bngc_dash.results.analysis import GeneSets
from tests.made_up import modules

BOXES = """plot => [plot, ...plot.querySelectorAll(".annotation-text, .xtitle, .xtick, .point")]
    .map(part => part.getBoundingClientRect().toJSON())"""


def test_nothing_overlaps_in_the_findings_figure_and_it_saves_as_svg(visit, tmp_path):
    frame = modules(n=40, k=12, noise=1)[0].add_suffix("_WIDE_SITE")
    frame.iloc[20:, :8] += 6
    frame.iloc[20:, 8:16] -= 3
    names = ["WWW " * 12 + "wide", "Regulation of the response to a stimulus, by many small steps"]
    sets = GeneSets(
        "own.gmt", dict(zip(names, [frame.columns[:8], frame.columns[8:16]], strict=True))
    )
    asked = analyze(frame.assign(Arm=["control"] * 20 + ["drug"] * 20), test="Arm")
    (tmp_path / "report.html").write_bytes(report(View(replace(asked, gene_sets=sets))))

    page = visit(f"file://{tmp_path}/report.html").page
    figure = page.locator("figure", has_text="Findings.")
    figure.locator(".annotation-text", has_text="small steps").wait_for()
    whole, *parts = figure.locator(".js-plotly-plot").evaluate(BOXES)
    assert len(parts) > 10
    assert all(whole["left"] <= box["left"] and box["right"] <= whole["right"] for box in parts)
    for a, b in combinations(parts, 2):
        beside = a["right"] <= b["left"] or b["right"] <= a["left"]
        assert beside or a["bottom"] <= b["top"] or b["bottom"] <= a["top"]
    with page.expect_download() as download:
        figure.get_by_role("button", name="SVG").click()
    assert "small steps" in Path(download.value.path()).read_text("utf-8")
