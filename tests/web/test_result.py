import io
import re
import zipfile

import pandas as pd
import pytest
from playwright.sync_api import expect

from bngc_dash.figures import theme
from tests.web.harness import wait_for


def clusters_on(user):
    return [node["cluster"] for node in user.nodes()]


def sees_clusters(user, partition):
    wait_for(lambda: clusters_on(user) == partition.labels.tolist(), 60)
    user.sees_scene("whole")


def test_a_cohort_gives_all_views_and_the_slider_reclusters_them(user, server, luad):
    assert user.page.locator("#screen .js-plotly-plot").count() == 0
    user.pick("LUAD")
    for view in ("#network", "#heatmap", "#eigenvalues", ".slider"):
        expect(user.page.locator(view)).to_be_in_viewport(ratio=1)
    assert clusters_on(user) == luad.clusters["cluster"].tolist()

    jobs = sorted((server.home / "cache/jobs").iterdir())
    user.slide(7)
    moved = luad.at(luad.lambdas[luad.step + 7]).partition
    user.expects("#headline", f"into {moved.n_major} clusters")
    sees_clusters(user, moved)
    assert [node["colour"] for node in user.nodes()] == [
        theme.colour(moved, k) for k in moved.labels
    ]
    expect(user.page.locator("#heatmap .bars .point")).to_have_count(moved.n_major)
    assert user.page.evaluate("bngc.scene().outlines.length") == moved.n_major
    assert sorted((server.home / "cache/jobs").iterdir()) == jobs


def test_a_selection_shows_in_every_view_and_the_table_sorts(user, luad):
    user.pick("LUAD")
    user.find("Akt_pS473")
    cluster = luad.clusters.set_index("protein")["cluster"]["Akt_pS473"]
    user.expects("#details .partners", re.compile(r"Akt_pT308\+0\.\d\d\+0\.\d\d1.000\.\d\ddirect"))
    user.expects("#details", f"Cluster {cluster}")
    row = user.page.locator(f"#cluster-table .ag-row[row-id='{cluster}']")
    expect(row).to_have_css("font-weight", "700")
    expect(user.page.locator("#heatmap .shapelayer path")).to_have_count(1)
    expect(user.page.locator("#eigenvalues")).to_be_in_viewport(ratio=1)
    user.sees_scene("whole")
    assert [node["label"] for node in user.nodes() if node["chosen"]] == ["Akt_pS473"]
    listed = user.page.locator("#details > .partners td:first-child").all_inner_texts()
    near = user.page.evaluate("cy.nodes('[?chosen]').neighborhood('node').map(n => +n.id())")
    drawn = [luad.partition.identities.labels[protein] for protein in near]
    assert len(listed) > 5 and set(listed) <= set(drawn)

    tag = user.page.locator("#heatmap .bars .point").last
    number = int(tag.text_content())
    tag.click(force=True)
    user.expects("#details .badge", f"Cluster {number}")
    user.sees_scene("whole")
    assert {node["cluster"] for node in user.nodes() if node["opacity"] == 1} == {number}
    user.page.locator(".ag-row[row-id='3'] .ag-cell").first.click()
    user.expects("#details", "Cluster 3")
    user.page.locator(".ag-row[row-id='4'] .ag-cell").first.press("Enter")
    user.expects("#details", "Cluster 4")

    user.sees_scene("whole")
    user.press("Fit to view")
    user.page.mouse.click(*user.point_of(0))
    user.expects("#details strong", luad.partition.identities.labels[0])
    user.press("Close the selection")
    expect(user.page.locator("#details")).to_be_hidden()

    user.page.get_by_role("columnheader", name="Size").click()
    expect(user.page.locator("#cluster-table [row-index='0'] [col-id='c1']")).to_have_text("1")


def test_a_tab_below_the_fold_follows_the_slider_when_looked_at_or_at_rest(user, luad):
    def rows_at(step):
        return f"{luad.at(luad.lambdas[luad.step + step]).partition.labels.max()} rows"

    assert len({rows_at(step) for step in (0, 7, -5)}) == 3
    user.pick("LUAD")
    user.expects("#panel .row-count", rows_at(0))
    busy = user.page.evaluate("setInterval(() => dispatchEvent(new Event('pointermove')), 100)")
    user.slide(7)
    sees_clusters(user, luad.at(luad.lambdas[luad.step + 7]).partition)
    assert user.text("#panel .row-count") == rows_at(0)
    user.page.locator("#cluster-table").scroll_into_view_if_needed()
    user.expects("#panel .row-count", rows_at(7))

    user.page.evaluate(f"scrollTo(0, 0); clearInterval({busy})")
    user.slide(-12)
    user.expects("#panel .row-count", rows_at(-5))


def test_reload_back_and_a_bookmark_keep_the_view(user, visit, luad):
    user.pick("LUAD")
    user.slide(3)
    user.choose("edge-count", "5 edges")
    user.find("PTEN")
    user.press("Pathways")
    colleague = visit(user.page.url)
    user.page.reload()
    for viewer in (user, colleague):
        viewer.sees_result("LUAD")
        viewer.expects("#readout", f"λ = {luad.lambdas[luad.step + 3]:g} ")
        viewer.expects("#details strong", "PTEN")
        viewer.expects("#edge-count", "5 edges")
        viewer.expects("#panel", "What matched")
    while "lambda" in user.page.url:
        user.page.go_back()
    user.expects("#readout", f"λ = {luad.lam:g} ")
    user.expects("#edge-count", "2 edges")
    user.expects("#headline", f"into {luad.partition.n_major} clusters")
    sees_clusters(user, luad.partition)


def test_settings_stability_and_the_mixture(user):
    user.pick("READ")
    user.menu("Settings")
    user.page.fill("#dimension", "9999")
    user.press("Apply")
    user.expects("#notice", "dimension")
    user.page.fill("#dimension", "15")
    user.choose("method", "mixture")
    user.press("Apply")
    user.expects("#eigenvalues", "dimension 15")
    user.expects(".heading", "dimension: 15")
    user.expects("#trust-line", "The mixture is sure of")
    user.menu("Recent")
    expect(user.page.get_by_label("Name").first).to_have_value(re.compile("dimension: 15"))
    user.slide(1)
    chosen = user.text("#readout").partition("·")[0]
    user.press("How far to trust it")
    user.expects("#panel", "Posterior number of clusters")
    user.page.locator("#heatmap .bars .point").first.click(force=True)
    user.expects("#details", "Stability has not been checked")
    user.page.locator("#details").get_by_role("button", name="Check stability").press("Enter")
    user.page.locator("#trust-line", has_text="drawn from the cohort's correlation").wait_for()
    user.expects("#details", re.compile(r"Score stability \d\.\d\d.*: stability \d\.\d\d"))
    expect(user.page.locator("#details")).to_be_focused()
    user.page.keyboard.press("Escape")
    user.sees_scene("whole")
    user.expects("#readout", chosen)
    user.expects("#panel", "Share of refits together")
    user.sees_result("READ")
    before = [node["opacity"] for node in user.nodes()]
    user.slide(5)
    assert min(before) < 0.6 < max(before)
    wait_for(lambda: [node["opacity"] for node in user.nodes()] != before, 30)


def test_downloads_hold_what_the_screen_shows(user, luad, tmp_path):
    user.pick("LUAD")
    user.slide(4)
    sees_clusters(user, luad.at(luad.lambdas[luad.step + 4]).partition)
    user.page.mouse.move(*user.point_of(0))
    user.page.mouse.down()
    user.page.mouse.move(500, 500, steps=5)
    user.page.mouse.up()
    download = user.download("Everything, with figures (zip)")
    assert download.suggested_filename == "LUAD.zip"
    with zipfile.ZipFile(download.path()) as archive:
        archive.extractall(tmp_path)
    assert pd.read_csv(tmp_path / "clusters.csv")["cluster"].tolist() == clusters_on(user)
    nodes = pd.read_json(tmp_path / "network.cyjs")["elements"]["nodes"]
    assert [node["data"]["color"] for node in nodes] == [node["colour"] for node in user.nodes()]
    position, times = user.page.evaluate("[cy.$id('0').position(), drawing.SHRINK]")
    assert nodes[0]["position"] == pytest.approx({axis: position[axis] * times for axis in "xy"})
    drawn = {"network", "pathways", "adjacency", "eigenvalues", "eigenvectors"}
    assert {path.name for path in (tmp_path / "figures").iterdir()} == {
        f"{n}.{k}" for n in drawn for k in ("svg", "png")
    }
    assert "rise together" in (tmp_path / "figures/network.svg").read_text()
    picture = user.download("Save Pathways as PNG", menu=False).path().read_bytes()
    assert picture[1:4] == b"PNG" and int.from_bytes(picture[16:20]) >= 3000

    shown = clusters_on(user)
    user.go_to_start()
    user.upload(tmp_path / "analysis.bngc")
    user.sees_result("LUAD")
    assert clusters_on(user) == shown
    user.slide(3)
    wait_for(lambda: clusters_on(user) != shown, 60)
    (tmp_path / "cut.bngc").write_bytes((tmp_path / "analysis.bngc").read_bytes()[:5000])
    user.upload(tmp_path / "cut.bngc")
    user.expects("#notice", "damaged, cut off")


def test_the_example_runs_and_its_file_gives_the_same(user, example, tmp_path):
    with user.page.expect_download() as download:
        user.page.get_by_role("link", name="model of the format").click()
    download.value.save_as(tmp_path / "model.csv")
    user.press("Try a simulated example")
    user.sees_result("simulated-example")
    assert clusters_on(user) == example.clusters["cluster"].tolist()
    user.analyse(tmp_path / "model.csv")
    table = pd.read_csv(io.BytesIO(user.download("edges.csv").path().read_bytes()))
    pd.testing.assert_frame_equal(table, example.edges)
    user.press("Samples")
    user.expects("#panel", "highest in treated")


def test_recent_results_are_each_browsers_own(user, visit, server, matrix):
    user.analyse(matrix)
    link = user.page.url
    user.menu("Recent")
    user.page.get_by_label("Name").first.fill("<b>Tuesday</b>")
    with user.page.expect_response(
        lambda response: "Tuesday" in (response.request.post_data or "")
    ):
        user.page.keyboard.press("Enter")
    user.page.reload()
    user.sees_result("<b>Tuesday</b>")

    stranger = visit(link)
    stranger.menu("Recent")
    stranger.expects("#recent-list", "will be listed here")
    stranger.page.evaluate("bngc.set('recent-action', {data: {delete: bngc.address().id}})")
    stranger.page.reload()
    stranger.sees_result("mine.csv")

    user.menu("Recent")
    user.page.once("dialog", lambda dialog: dialog.accept())
    user.press("Delete <b>Tuesday</b>")
    user.expects("h1", "Find groups")
    stranger.page.reload()
    stranger.expects(".warnings", "Nothing is stored under this link")
