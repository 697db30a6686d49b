"""A proteome's screen: the map, and the way down to the values behind an edge."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from playwright.sync_api import expect

from bngc_dash import analyze
from tests.made_up import modules, tissue
from tests.web.harness import wait_for
from tests.web.test_screens import serious_problems

PROTEASOME = [f"PSMA{n}" for n in range(1, 8)] + [f"PSMB{n}" for n in range(1, 4)]
LABELS = """cy.nodes().filter(node => node.data('text'))
    .map(node => [node.data('text'), node.numericStyle('font-size') * cy.zoom()])"""

# Of the first protein's, one with no name, node or other edge on its middle.
UNCOVERED_EDGE = """cy.$id('0').connectedEdges().filter(edge => [-2, 2].every(off =>
    edge.same(cy.renderer().findNearestElement(
        edge.midpoint().x + off, edge.midpoint().y + off, true, false) ?? cy.collection())
    )).data()"""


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
    user.expects("#trust-line", f"{analysis.set_aside.sum()} proteins, as {analysis.aside_rule}")
    sizes = np.bincount(partition.labels[~analysis.set_aside])
    small = ((sizes > 0) & (sizes < 4)).sum()
    assert user.text("#readout").endswith(f"+ {small} small" if small else "clusters")
    problems = serious_problems(user)

    cluster = int(partition.labels[0])
    user.page.mouse.click(*user.point_of(f"cluster-{cluster}"))
    user.sees_scene(f"cluster-{cluster}")
    user.expects("#details .name", "Proteasome")
    user.expects("#details", re.compile("Other members.*PSMB3"))
    members = partition.members(cluster)
    assert {str(i) for i in members} <= {node["id"] for node in user.nodes()}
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

    edge = user.canvas(UNCOVERED_EDGE)
    user.page.mouse.click(*user.point_of(edge["id"]))
    dots = "#details .js-plotly-plot"
    expect(user.page.locator(f"{dots} .point")).to_have_count(analysis.dataset.n)
    drawn = user.page.eval_on_selector(dots, "plot => [plot.data[0].x, plot.data[0].y]")
    pair = analysis.values.iloc[:, [0, edge["select"]["partner"] - 1]]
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


def test_what_is_about_to_be_wanted_is_asked_for_once(mapped, proteome):
    user, asked = mapped, []
    user.page.on("request", lambda request: asked.append(request.post_data or ""))
    user.page.mouse.move(*user.point_of("cluster-3"))
    with user.page.expect_response(lambda got: "cluster=2" in (got.request.post_data or "")):
        user.page.mouse.move(*user.point_of("cluster-2"), steps=3)
    for _ in range(2):
        user.page.mouse.click(*user.point_of("cluster-2"))
        user.sees_scene("cluster-2")
        user.expects("#details .name", proteome[0].partition.caption(2))
        user.page.wait_for_selector("#closeup .hm")
        user.page.keyboard.press("Escape")
        user.sees_scene("map")
    assert sum("cluster=2" in body for body in asked) == 1


def test_the_map_follows_the_slider_and_a_disc_opens_the_cluster_that_it_now_is(mapped, proteome):
    user, analysis = mapped, proteome[0]
    steps = len(analysis.lambdas) - 1 - analysis.step
    partition = analysis.at(analysis.lambdas[-1]).partition
    assert partition.n_major != analysis.partition.n_major
    user.slide(steps)
    wanted = {f"{k} · {partition.caption(k)}" for k in range(1, partition.n_major + 1)}
    wait_for(lambda: {node["label"] for node in user.nodes("cluster")} == wanted, 30)
    disc = max(user.nodes("cluster"), key=lambda node: node["cluster"])
    user.page.mouse.click(*user.point_of(disc["id"]))
    user.sees_scene(f"cluster-{partition.n_major}")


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
    user.page.evaluate(
        "window.seen = []; const draw = bngc.drawScene;"
        "void (bngc.drawScene = scene => { seen.push(scene.name); draw(scene); })"
    )
    held[0].continue_()
    user.sees_scene("cluster-3")
    user.expects("#details .name", proteome[0].partition.caption(3))
    assert user.page.evaluate("seen") == ["cluster-3"]


def test_labels_can_be_read_zoom_is_bounded_and_the_page_scrolls(mapped):
    user = mapped
    user.page.set_viewport_size({"width": 1280, "height": 720})
    wait_for(lambda: user.canvas("cy.height()") < 500, 30)
    expect(user.page.get_by_role("button", name="Clusters", exact=True)).to_be_in_viewport()
    fitted, counts = user.canvas("cy.zoom()"), []
    for button in ("Zoom out", "Zoom in"):
        for _ in range(10):
            user.press(button)
        sizes = [size for _, size in user.canvas(LABELS)]
        assert min(sizes) >= 10 and 0.7 < user.canvas("cy.zoom()") / fitted < 15
        counts.append(len(sizes))
    assert counts[0] < counts[1]
    user.press("Fit to view")
    user.page.mouse.move(*user.point_of("cluster-1"))
    user.page.mouse.wheel(0, 200)
    user.page.wait_for_function("scrollY > 0")
    assert user.canvas("cy.zoom()") == pytest.approx(fitted)


def test_a_search_leads_to_a_gene_set_whose_figure_is_what_the_screen_shows(mapped, proteome):
    user, cluster = mapped, proteome[0].partition.labels[0]
    user.page.click("#search")
    user.page.get_by_role("searchbox").fill("proteasome")
    user.page.locator(".found", has_text="8 measured").click()
    user.expects("#legend", "none in Proteasome")
    wait_for(lambda: any("8 of the set's 8" in text for text, _ in user.canvas(LABELS)), 30)
    for name in ("map", f"cluster-{cluster}"):
        user.sees_scene(name)
        svg = ElementTree.parse(user.download("Save Network as SVG", menu=False).path())
        words = ["".join(text.itertext()) for text in svg.iterfind(".//{*}text")]
        on_screen = [line for text, _ in user.canvas(LABELS) for line in text.split("\n")]
        legend = user.page.locator("#legend span").all_inner_texts()
        assert sorted(filter(None, words)) == sorted(on_screen + legend)
        assert svg.find(".//{*}image") is None
        plot = svg.find(".//*[@class='scatterlayer mlayer']")
        dots = plot.findall(".//*[@class='point']")
        places = np.array([re.findall(r"[\d.]+", dot.get("transform")) for dot in dots], float)
        shown = user.canvas("cy.nodes('[size]').map(n => Object.values(n.renderedPosition()))")
        assert np.allclose(places - places.mean(0), shown - np.mean(shown, 0), atol=1.5)
        lines = [line.get("style") for line in plot.findall(".//*[@class='js-line']")]
        assert len(lines) == user.canvas("cy.edges().length")
        assert len({re.search(r"stroke-width: ([\d.]+)", style)[1] for style in lines}) > 2
        user.page.mouse.click(*user.point_of(f"cluster-{cluster}" if name == "map" else 0))


def test_the_private_parts_of_cytoscape_that_the_page_patches_are_where_they_were(mapped):
    """Each patch in assets/network.js is skipped in silence if its part has moved."""
    user = mapped
    assert user.canvas("cy.renderer().drawLayeredElements === cy.renderer().drawElements")
    calls = user.canvas(
        """{
        const calls = {}, renderer = cy.renderer(), style = cy.style();
        const parts = [[renderer, 'drawLayeredElements'], [renderer, 'drawCachedElements'],
            [style, 'applyContextStyle'], [style, 'checkBoundsTrigger']];
        for (const [owner, name] of parts) {
            const patched = owner[name];
            calls[name] = Object.hasOwn(owner, name) && name in Object.getPrototypeOf(owner) && 0;
            owner[name] = function (...given) {
                if (calls[name] !== false) calls[name] += 1;
                return patched.apply(this, given);
            };
        }
        const node = cy.nodes('[size]')[0];
        node.data('size', node.data('size') + 5).width();
        renderer.redrawHint('eles', true);
        renderer.redrawHint('drag', true);
        renderer.render();
        return calls;
    }"""
    )
    assert len(calls) == 4 and all(calls.values()), calls
    # The listeners by which dash-cytoscape copies every element back to Dash are gone.
    user.page.mouse.click(*user.point_of("cluster-1"))
    user.sees_scene("cluster-1")
    props = user.page.evaluate("dash_component_api.getLayout('network').props")
    assert props["elements"] == [] and not props.get("tapNode")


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
