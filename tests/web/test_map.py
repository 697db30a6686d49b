"""A proteome's screen: the map, and the way down to the values behind an edge."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from playwright.sync_api import expect
from plotly.colors import hex_to_rgb

from bngc_dash import analyze
from tests.made_up import modules, tissue
from tests.web.harness import wait_for
from tests.web.test_screens import serious_problems

PROTEASOME = [f"PSMA{n}" for n in range(1, 8)] + [f"PSMB{n}" for n in range(1, 4)]
# The colour on the screen's canvas at a point of the window.
PAINT = """([x, y]) => {
    const canvas = document.querySelector('#network .painted');
    const {left, top} = canvas.getBoundingClientRect();
    return [...canvas.getContext('2d').getImageData(x - left, y - top, 1, 1).data];
}"""
# Moves the slider, and gives the discs as they are in each frame until they rest.
FRAMES = """async (step) => {
    const [input, frames] = [document.querySelector('#slider input'), [bngc.network().discs()]];
    input.value = step;
    input.dispatchEvent(new Event('input', {bubbles: true}));
    do {
        frames.push(bngc.network().discs());
        await new Promise(requestAnimationFrame);
    } while (bngc.scene().gliding);
    return [...frames, bngc.network().discs()];
}"""


@pytest.fixture(scope="module")
def proteome(tmp_path_factory):
    frame, _ = tissue(k=45, loose=100)
    frame.columns = [*PROTEASOME, *frame.columns[len(PROTEASOME) :]]
    folder = tmp_path_factory.mktemp("proteome")
    (folder / "sets.gmt").write_text("\t".join(["Proteasome", "", *PROTEASOME[:8]]))
    analysis = analyze(frame, gene_sets=folder / "sets.gmt")
    analysis.save(folder / "tissue.bngc")
    return analysis, folder / "tissue.bngc"


@pytest.fixture
def mapped(user, proteome):
    user.upload(proteome[1])
    user.sees_result("")
    user.sees_scene("map")
    return user


def texts(user):
    return [label["text"] for label in user.labels()]


def click_an_edge(user, protein):
    """Feel along the way to each other protein until the tip names the pair, as a person would."""
    names = {node["number"]: node["label"] for node in user.nodes()}
    start = np.array(user.point_of(protein))
    for other in names.keys() - {protein}:
        point = (start + user.point_of(other)) / 2
        user.page.mouse.move(*point)
        pair = user.page.text_content("#tip").split("\n")[0].split(" and ")
        if set(pair) == {names[protein], names[other]}:
            user.page.mouse.click(*point)
            return other
    raise AssertionError("No edge can be pointed at.")


def test_a_new_browser_gets_under_five_megabytes_for_its_first_map(visit, server, proteome):
    user = visit(server.url)
    user.upload(proteome[1])
    user.sees_result("")
    received = "performance.getEntries().reduce((sum, got) => sum + (got.transferSize ?? 0), 0)"
    assert 1e6 < user.page.evaluate(received) < 5e6


def test_from_the_map_to_a_cluster_a_protein_and_an_edge_and_back(mapped, proteome):
    user, analysis = mapped, proteome[0]
    partition = analysis.partition
    for view in ("#network", "#heatmap", "#eigenvalues", ".slider"):
        expect(user.page.locator(view)).to_be_in_viewport(ratio=1)
    assert len(user.nodes("cluster")) == partition.n_major and not user.nodes()
    user.expects("#trust-line", re.compile(r"Set aside: \d+ proteins, as they have no partner"))
    small = analysis.clusters["cluster"].value_counts().between(2, 3).sum()
    assert user.text("#readout").endswith(f"+ {small} small" if small else "clusters")
    problems = serious_problems(user)

    cluster = int(partition.labels[0])
    user.page.mouse.click(*user.point_of(cluster))
    user.sees_scene(f"cluster-{cluster}")
    user.expects("#details .name", "Proteasome")
    user.expects("#details", re.compile("Other members.*PSMB3"))
    members = partition.members(cluster)
    assert set(members) <= {node["number"] for node in user.nodes()}
    user.context.grant_permissions(["clipboard-read", "clipboard-write"])
    user.press("Copy genes")
    user.page.wait_for_selector(".copied")
    assert user.page.evaluate("navigator.clipboard.readText()").split() == partition.names(members)
    problems += serious_problems(user)

    user.page.mouse.move(*user.point_of(0))
    user.expects("#tip", "PSMA1")
    user.page.mouse.click(*user.point_of(0))
    user.expects("#details strong", "PSMA1")
    user.sees_scene(f"cluster-{cluster}")
    link = user.page.get_by_role("link", name="UniProt")
    expect(link).to_have_attribute("href", re.compile("/P25786/"))
    problems += serious_problems(user)

    partner = click_an_edge(user, 0)
    dots = "#details .js-plotly-plot"
    expect(user.page.locator(f"{dots} .point")).to_have_count(analysis.dataset.n)
    drawn = user.page.eval_on_selector(dots, "plot => [plot.data[0].x, plot.data[0].y]")
    pair = analysis.values.iloc[:, [0, partner]]
    assert np.allclose(drawn, pair.T, atol=1e-3)
    assert problems + serious_problems(user) == []

    user.page.reload()
    user.expects("#details", "A dot for each sample")
    user.sees_scene(f"cluster-{cluster}")
    for go_up, times in ((lambda: user.page.keyboard.press("Escape"), 3), (user.page.go_back, 0)):
        go_up()
        user.expects("#details", "Partners, strongest first")
        go_up()
        user.expects("#details", "Copy genes")
        go_up()
        user.sees_scene("map")
        expect(user.page.locator("#details")).to_be_hidden()
        for _ in range(times):
            user.page.go_back()
        assert ("partner=" in user.page.url) == bool(times)


def drag(user, to):
    """Drag the slider's thumb to a share of its track, and beyond its end for 0 or 1."""
    box = user.page.locator("#slider input").bounding_box()
    y = box["y"] + box["height"] / 2
    user.page.mouse.move(box["x"] + box["width"] / 2, y)
    user.page.mouse.down()
    user.page.mouse.move(box["x"] + to * box["width"], y, steps=6)
    user.page.mouse.up()


def test_a_drag_needs_no_server_for_the_map_nor_for_an_open_cluster(mapped, proteome):
    user, analysis = mapped, proteome[0]
    finest, coarsest = (analysis.at(analysis.lambdas[end]) for end in (0, -1))
    assert finest.partition.n_major != coarsest.partition.n_major
    user.page.mouse.click(*user.point_of(analysis.partition.labels[0]))
    user.expects("#details .name", "Proteasome")
    user.expects("#details .along", "It holds together from λ = ")
    low, high = re.search(r"= ([\d.]+) to ([\d.]*\d)", user.text("#details .along")).groups()
    band, track = (user.page.locator(part).bounding_box() for part in (".holds", "#slider input"))
    user.holds_every_stop()
    asked = len(user.requests)

    for x, lam in ((band["x"] + 9, low), (band["x"] + band["width"] - 9, high)):
        user.page.mouse.click(x, track["y"] + track["height"] / 2)
        user.expects("#readout", f"λ = {lam} ")
    drag(user, 1)
    joined = coarsest.clusters["cluster"]
    user.sees_scene(f"cluster-{joined[0]}")
    user.expects("#details .facts", f"{(joined == joined[0]).sum()} proteins")
    user.page.keyboard.press("Escape")
    for end, there in ((0, finest), (1, coarsest)):
        drag(user, end)
        user.sees_scene("map")
        user.expects("#headline", there.headline)
        assert len(user.nodes("cluster")) == there.partition.n_major
    user.expects("#heatmap", f"of {coarsest.partition.n_major} clusters")
    assert [url for url in user.requests[asked:] if "_live" in url] == []
    last, disc = coarsest.partition.n_major, user.nodes("cluster")[-1]
    assert user.page.evaluate(PAINT, user.point_of(last))[:3] == list(hex_to_rgb(disc["colour"]))
    user.page.mouse.click(*user.point_of(last))
    user.expects("#details .badge", f"Cluster {last}")


def test_discs_grow_unless_motion_is_reduced_and_play_sweeps_on_a_full_screen(mapped, proteome):
    user, analysis = mapped, proteome[0]
    user.holds_every_stop()
    # The largest cluster at the last stop is several of those at the first stop on show.
    before, start, *_, end = user.page.evaluate(FRAMES, len(analysis.lambdas) - 1)
    parts = np.unique(analysis.partition.labels[analysis.path[-1] == 1])
    largest = max(disc["r"] for disc in before if disc["number"] in parts)
    assert 0.5 * largest < start[0]["r"] < end[0]["r"] and end[0]["r"] > largest
    user.page.emulate_media(reduced_motion="reduce")
    _, start, *_, end = user.page.evaluate(FRAMES, analysis.step)
    assert start == end

    smallest = min(label["size"] for label in user.labels())
    user.press("Full screen")
    for hidden in ("header", ".heading", "#heatmap", "#eigenvalues", ".tabs"):
        expect(user.page.locator(hidden)).to_be_hidden()
    for shown in ("#headline", "#network", "#slider"):
        expect(user.page.locator(shown)).to_be_in_viewport(ratio=1)
    wait_for(lambda: min(label["size"] for label in user.labels()) > 1.25 * smallest, 30)
    user.press("Play: sweep λ")
    user.page.wait_for_function("step => bngc.scene().step > step + 1", arg=analysis.step)
    user.press("Pause")
    user.press("Full screen")
    expect(user.page.locator("#heatmap")).to_be_visible()


def test_a_late_answer_does_not_replace_what_was_chosen_since(mapped, proteome):
    user, held = mapped, []
    user.page.route(
        "**/_live",
        lambda route: (
            held.append(route) if "cluster=2" in route.request.post_data else route.continue_()
        ),
    )
    user.page.evaluate("bngc.select({cluster: 2})")
    wait_for(lambda: user.page.wait_for_timeout(10) or held)
    user.page.evaluate("bngc.select({cluster: 3})")
    with user.page.expect_response(lambda got: "cluster=2" in (got.request.post_data or "")):
        held[0].continue_()
    user.sees_scene("cluster-3")
    user.expects("#details .badge", "Cluster 3")


def test_labels_can_be_read_zoom_is_bounded_and_the_page_scrolls(mapped):
    user = mapped

    def width_of_map():
        return np.ptp([disc["x"] for disc in user.page.evaluate("bngc.network().discs()")])

    large = width_of_map()
    user.page.set_viewport_size({"width": 1280, "height": 720})
    wait_for(lambda: width_of_map() < large, 30)
    expect(user.page.get_by_role("button", name="Clusters", exact=True)).to_be_in_viewport()
    canvas = user.page.locator("#network").bounding_box()
    for control in user.page.locator(".network button").all():
        box = control.bounding_box()
        assert not canvas["y"] - box["height"] < box["y"] < canvas["y"] + canvas["height"]
    fitted, counts = width_of_map(), []
    assert min(label["size"] for label in user.labels()) >= 10
    for button in ("Zoom out", "Zoom in"):
        for _ in range(10):
            user.press(button)
        assert 0.7 < width_of_map() / fitted < 15
        counts.append(len(user.labels()))
    assert counts[0] < counts[1]
    user.press("Fit to view")
    user.page.mouse.move(*user.point_of(1))
    user.page.mouse.wheel(0, 200)
    user.page.wait_for_function("scrollY > 0")
    assert width_of_map() == pytest.approx(fitted)


def test_a_search_leads_to_a_gene_set_whose_figure_is_what_the_screen_shows(mapped, proteome):
    user, cluster = mapped, proteome[0].partition.labels[0]
    user.page.click("#search")
    user.page.get_by_role("searchbox").fill("proteasome")
    user.page.locator(".found", has_text="8 measured").click()
    user.expects("#legend", "none in Proteasome")
    wait_for(lambda: any("8 of the set's 8" in text for text in texts(user)), 30)
    for name in ("map", f"cluster-{cluster}"):
        user.sees_scene(name)
        svg = ElementTree.parse(user.download("Save Network as SVG", menu=False).path())
        words = ["".join(text.itertext()) for text in svg.iterfind(".//{*}text")]
        on_screen = [line for text in texts(user) for line in text.split("\n")]
        legend = user.page.locator("#legend span").all_inner_texts()
        assert sorted(filter(None, words)) == sorted(on_screen + legend)
        assert svg.find(".//{*}image") is None
        plot = svg.find(".//*[@class='scatterlayer mlayer']")
        dots = max(plot.findall(".//*[@class='points']"), key=len)  # leader lines have dots too
        places = np.array([re.findall(r"[\d.]+", dot.get("transform")) for dot in dots], float)
        shown = user.page.evaluate("bngc.network().discs().map(({x, y}) => [x, y])")
        assert np.allclose(places - places.mean(0), shown - np.mean(shown, 0), atol=1.5)
        lines = [line.get("style") for line in plot.findall(".//*[@class='js-line']")]
        assert len(lines) >= user.page.evaluate("bngc.scene().edges.length")
        assert len({re.search(r"stroke-width: ([\d.]+)", style)[1] for style in lines}) > 2
        user.page.mouse.click(*user.point_of(cluster if name == "map" else 0))


def test_a_large_clusters_card_opens_the_rest_of_its_members(user, tmp_path):
    analyze(modules(k=2, size=60)[0], lam=30).save(tmp_path / "two.bngc")
    user.upload(tmp_path / "two.bngc")
    user.sees_result("")
    for cluster in (1, 2):
        user.page.evaluate("cluster => bngc.select({cluster})", cluster)
        user.expects("#details .badge", f"Cluster {cluster}")
        members = user.page.locator("#details .chips").last.locator(".chip")
        expect(members).to_have_count(40)
        user.press("and 20 more")
        expect(members).to_have_count(60)
    name = members.last.inner_text()
    members.last.click()
    user.expects("#details strong", name)
