import gzip
import zipfile

import numpy as np
import pandas as pd
from playwright.sync_api import expect

from bngc_dash import analyze, read_matrix
from tests.made_up import AWKWARD_NAMES, modules, noise
from tests.web.harness import wait_for


def test_an_unpacked_cohort_uploads_and_reclusters(user, shared, tmp_path):
    path = tmp_path / "KIRC.tsv"
    path.write_bytes(gzip.decompress((shared / "tcga/KIRC.tsv.gz").read_bytes()))
    user.analyse(path)
    expected = analyze(read_matrix(path).values)
    user.expects("#heatmap", "RTK")
    user.expects("#eigenvalues", "dimension")
    user.slide(-6)
    moved = expected.at(float(user.page.evaluate("bngc.address().lambda")))
    assert moved.lam < expected.lam
    wait_for(lambda: [node["cluster"] for node in user.nodes()] == list(moved.partition.labels), 60)


def test_a_bad_file_leaves_the_result_and_its_correction_works(user, matrix):
    user.pick("LUAD")
    good = matrix.read_bytes()
    matrix.write_bytes(b"%PDF-1.7\n\x00\x01")
    user.upload(matrix)
    user.expects("#notice", "mine.csv: ")
    user.sees_result("LUAD")
    matrix.write_bytes(good)
    user.analyse(matrix)
    user.expects("#heatmap", "None of the protein names")
    expect(user.page.locator(".notice")).to_be_hidden()


def test_each_decision_in_the_preview_can_be_changed(user, tmp_path):
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        np.exp(3 * modules()[0] + 12).assign(Arm=["a", "b"] * 60).to_excel(book, sheet_name="Raw")
        pd.DataFrame(noise(n=20, p=10).to_numpy()).add_prefix("x").rename(
            index="y{}".format
        ).to_excel(book, sheet_name="Small")
    user.upload(tmp_path / "book.xlsx")
    user.expects("#preview-body", "120 samples × 32 proteins")
    user.choose("sheet", "Small")
    user.expects("#preview-body", "20 samples × 10 proteins")
    user.page.locator("#preview-body .warnings").get_by_role("button", name="Swap").click()
    user.expects("#preview-body", "10 samples × 20 proteins")
    user.choose("sheet", "Raw")
    user.expects("#decided-log", "log2")
    user.page.fill("#max-proteins", "90000")
    user.expects("#preview-body [role=alert]", "30,000")
    expect(user.page.locator("#analyse")).to_be_disabled()
    user.page.fill("#max-proteins", "24")
    user.choose("subset", "Arm: b (60)")
    user.choose("log", "No")
    user.expects("#preview-body", "60 samples × 24 proteins")
    user.press("Find clusters")
    user.sees_result("book.xlsx (b)")
    user.press("Input and methods")
    user.expects(
        "#panel pre", "--sheet Raw --no-log --max-proteins 24 --subset-column Arm --subset-value b"
    )


def test_a_large_dropped_file_is_read_in_a_job(user):
    text = noise(n=100, p=2000).to_csv()
    user.page.evaluate(
        """text => { const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([text], 'wide.csv'));
            document.body.dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true})); }""",
        text,
    )
    user.glimpses("#job-bar", "Reading wide.csv")
    user.expects("#preview-body", "100 samples × 2,000 proteins")
    user.page.fill("#max-proteins", "500")
    user.expects("#preview-body", "100 samples × 500 proteins")


def test_noise_is_called_noise_above_the_plots(user, tmp_path):
    noise().to_csv(tmp_path / "noise.csv")
    user.analyse(tmp_path / "noise.csv")
    user.expects("#headline", "No real structure")
    user.expects(".fold .warnings", "do not interpret")


def test_an_unsettled_sampler_can_be_run_longer(user):
    user.request({"kind": "analysis", "source": {"cohort": "CHOL"}, "settings": {"sweeps": 10}})
    user.expects(".warnings", "has not settled")
    user.page.click("#doubts summary")
    user.press("Run longer")
    expect(user.page.locator("#doubts", has_text="has not settled")).to_have_count(0)
    user.expects("#doubts", "only 30 samples")


def test_many_gene_sets_need_no_refit(user, server, matrix, tmp_path):
    rng = np.random.default_rng(0)
    sets = {f"random {i}": rng.choice(32, 6, replace=False) for i in range(300)} | {
        "planted": range(8)
    }
    lines = (
        "\t".join([name, "", *(f"prot{i}" for i in members)]) for name, members in sets.items()
    )
    (tmp_path / "sets.gmt").write_text("\n".join(lines))
    user.analyse(matrix)
    jobs = sorted((server.home / "cache/jobs").iterdir())
    user.upload(tmp_path / "sets.gmt", button="Upload gene sets")
    user.expects("#heatmap", "planted")
    assert sorted((server.home / "cache/jobs").iterdir()) == jobs
    user.menu("Libraries")
    user.press("All gene libraries")
    user.expects("#heatmap", "None of the protein names")
    user.menu("Libraries")
    user.press("sets.gmt")
    user.expects("#heatmap", "planted")
    assert 0 < user.page.locator("#heatmap .ytick").count() <= 14
    matches = pd.read_csv(user.download("pathway_matches.csv").path(), index_col="pathway")
    assert len(matches) == 301 and list(matches.loc["planted", ["matched", "listed"]]) == [8, 8]


def test_names_stay_text_on_the_page_and_in_the_report(user, visit, tmp_path):
    markup = AWKWARD_NAMES[0]
    path = tmp_path / f'={markup} "β".csv'
    modules(names=AWKWARD_NAMES)[0].assign(Arm=[markup, "b"] * 60).to_csv(path)
    (tmp_path / "sets.gmt").write_text("\t".join(["<b>set</b>", "", *AWKWARD_NAMES[:7]]))
    user.analyse(path)
    user.upload(tmp_path / "sets.gmt", button="Upload gene sets")
    user.expects("#heatmap", "<b>set</b>")
    user.find(markup)
    user.expects("#details strong", markup)
    user.press("Clusters")
    user.expects("#cluster-table", markup)
    user.press("Samples")
    user.expects("#trait-plot", markup[:10])
    download = user.download("Everything, with figures (zip)")
    assert "β" in download.suggested_filename
    with zipfile.ZipFile(download.path()) as archive:
        report = archive.extract("report.html", tmp_path)

    reader = visit(f"file://{report}")
    reader.expects("h1", path.name)
    reader.expects(".js-plotly-plot:has-text('−log10 p')", f"{markup} vs b")
    reader.expects(".js-plotly-plot:has-text('bold')", "<b>bold</b> & co")
    assert [url for url in reader.requests if not url.startswith(("file:", "data:", "blob:"))] == []
    for viewer in (user, reader):
        assert viewer.page.evaluate("[window.ran, document.querySelectorAll('img').length]") == [
            None,
            0,
        ]
    assert reader.complaints == []
