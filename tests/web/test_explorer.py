"""explorer.html, opened from the disk, and the labels that it and the page draw."""

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from bngc_dash import InputError, analyze
from bngc_dash.figures.view import View
from tests.made_up import AWKWARD_NAMES, tissue
from tests.web.overlaps import overlaps, painted

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

IMAGE, BOLD, SCRIPT = AWKWARD_NAMES[:3]
TREATED = np.arange(40) % 2 == 1


@pytest.fixture(scope="module")
def sent(tmp_path_factory):
    """A proteome with hostile names, in which one set rises and one protein is knocked out."""
    frame, folder = tissue(n=40, k=45, loose=100)[0], tmp_path_factory.mktemp("explorer")
    frame.columns = [*AWKWARD_NAMES, *frame.columns[len(AWKWARD_NAMES) :]]
    frame.index = [f"{IMAGE} {number}" for number in range(len(frame))]
    frame.iloc[:, :10] += 6.0 * TREATED[:, None]
    frame["PROT500"] -= 9.0 * TREATED
    sheet = pd.DataFrame({"Arm": np.where(TREATED, SCRIPT, "control")}, frame.index)
    (folder / "sets.gmt").write_text("\t".join([f"Set {IMAGE}", "", *AWKWARD_NAMES[:10]]), "utf-8")
    options = {"test": "Arm", "gene_sets": folder / "sets.gmt", "label": ["PROT30", "PROT520"]}
    analysis = analyze(frame, samples=sheet, out=folder, explorer=True, **options)
    return analysis, folder / "explorer.html"


@pytest.fixture
def opened(browser, sent):
    """Whatever is done in it, it asks for nothing, complains of nothing and runs no name."""
    pages, heard = [], []

    def opened(width, height, **options):
        size = {"width": width, "height": height}
        pages.append(page := browser.new_page(viewport=size, offline=True, **options))
        page.on("request", lambda request: heard.append(request.url))
        page.on("pageerror", lambda error: heard.append(str(error)))
        page.on("console", lambda message: message.type == "error" and heard.append(message.text))
        page.goto(sent[1].as_uri())
        page.wait_for_selector("#heatmap .main-svg")
        return page

    yield opened
    for page in pages:
        assert page.evaluate("window.ran ?? document.querySelector('main img')") is None
        page.close()
    assert {url for url in heard if not url.startswith("data:")} == {sent[1].as_uri()}


def picture_of(page):
    picture = painted(page, "explorer.network")
    assert overlaps(picture) == []
    return picture, "|".join(label["text"].replace("\n", " ") for label in picture["labels"])


def test_it_has_every_stop_and_names_what_matters_with_nothing_overlapping(opened, sent):
    analysis, page = sent[0], opened(1440, 900)
    expect(page.locator("#headline")).to_have_text(analysis.headline)
    expect(page.get_by_text("holds the samples' names and values")).to_be_in_viewport()
    page.wait_for_selector("#eigenvalues .main-svg")
    for width, height in ((1440, 900), (1280, 720)):
        page.set_viewport_size({"width": width, "height": height})
        for step in (0, analysis.stops[-1], analysis.step):
            page.get_by_role("slider").fill(str(step))
            picture, said = picture_of(page)
            clusters = [disc for disc in picture["discs"] if disc["kind"] == "cluster"]
            assert len(clusters) == analysis.at(analysis.lambdas[step]).partition.n_major
        assert all(name in said for name in (f"↑ Set {IMAGE}", "↓ PROT500", "PROT30", "PROT520"))


def test_from_a_finding_to_a_cluster_a_protein_and_an_edge(opened, sent):
    analysis, page = sent[0], opened(1440, 900)
    card, partition = page.locator("#details"), analysis.partition
    page.locator("#findings").get_by_role("button", name=f"Set {IMAGE}").click()
    expect(card).to_contain_text(f"Higher in {SCRIPT}")
    card.get_by_role("button", name=f"{partition.labels[0]} · ").click()
    members = partition.members(partition.labels[0])
    assert {disc["number"] for disc in picture_of(page)[0]["discs"]} == set(members)

    page.get_by_role("searchbox").fill("<B>bold")
    page.keyboard.press("Enter")
    expect(card.locator(".name")).to_have_text(BOLD)
    assert BOLD in picture_of(page)[1]
    expect(card.locator(".ytitle")).to_contain_text("Value")
    dots, means = card.locator(".js-plotly-plot").evaluate("plot => plot.data.map(({y}) => y)")
    tested = analysis.answer.proteins.values[BOLD].to_numpy()
    np.testing.assert_allclose(dots, tested, atol=0.006)
    np.testing.assert_allclose(means, [tested[~TREATED].mean(), tested[TREATED].mean()], atol=0.006)

    card.locator(".partners .quiet").first.click()
    expect(card.locator(".xtitle")).to_have_text(BOLD)
    for _ in range(3):
        page.keyboard.press("Escape")
    expect(card).to_be_hidden()


def test_on_a_phone_it_fits_and_a_tap_opens_a_cluster(opened):
    page = opened(390, 844, is_mobile=True, has_touch=True)
    picture, said = picture_of(page)
    assert f"↑ Set {IMAGE}" in said
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    disc = picture["discs"][0]
    page.locator("#network").tap(position={"x": disc["x"], "y": disc["y"]})
    expect(page.locator("#details .badge")).to_have_text("Cluster 1")
    picture_of(page)


@pytest.mark.slow
@pytest.mark.parametrize("colour", ["effect", "cluster"])
def test_the_heatmap_starts_with_what_responds_in_the_maps_colours(sent, colour):
    view = View(sent[0], colour=colour)
    (tags,) = (trace for trace in view.pathway_figure()["data"] if trace["type"] == "bar")
    assert tags["customdata"][0] == view.partition.labels[0]
    assert tags["marker"]["color"] == [view.scene.nodes[k - 1].colour for k in tags["customdata"]]


@pytest.mark.slow
def test_the_map_for_one_column_names_only_what_responds_or_was_asked_for(sent):
    figure = sent[0].figures["effect_map"]
    lines = [line for trace in figure.data if trace.mode == "text" for line in trace.text]
    assert figure.layout.width == 460 and {"↓ PROT500", "PROT30", "PROT520"} <= set(lines)
    assert any(line.startswith("↑ Set") for line in lines)
    assert not any(line.endswith(("theme", "cluster")) and line[0] not in "↑↓" for line in lines)


def test_it_needs_a_folder():
    with pytest.raises(InputError, match="out="):
        analyze(tcga="LUAD", explorer=True)
