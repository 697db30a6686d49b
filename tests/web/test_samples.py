"""Sample sheets, artefacts and traits, in a real browser."""

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.made_up import modules
from tests.preparing.faults import with_batch, with_outlier

ARM = "<b>Arm</b>"


@pytest.fixture
def files(tmp_path):
    """A matrix with a wild sample and a batch, and a sheet that lacks its last sample."""
    frame, rng = modules()[0], np.random.default_rng(0)
    sheet = pd.DataFrame(
        {
            ARM: np.where(frame["PROT0"] > 0, "treated", "<i>control</i>"),
            "Age": (60 + 8 * frame["PROT8"]).round(),
            "Plate": np.arange(120) % 5,
            "Days": rng.exponential(500 * np.exp(-frame["PROT16"])).round(),
            "Status": rng.choice(["Dead", "Dead", "Alive"], 120),
        }
    ).rename(index=str.upper)
    sheet[:-1].to_csv(tmp_path / "sheet.csv")
    sheet.set_axis([f"Mouse {k + 500}" for k in range(120)]).to_csv(tmp_path / "wrong.csv")
    frame[:] = with_outlier(with_batch(frame.to_numpy(), rng), rng)
    frame.to_csv(tmp_path / "mine.csv")
    return tmp_path


def shows(user, plot, condition):
    user.page.wait_for_function(
        f"""() => {{
            const {{ data, layout }} = document.querySelector('#{plot} .js-plotly-plot') ?? {{}};
            return data?.length && ({condition});
        }}"""
    )


def test_a_sheet_and_remedies_in_the_preview(user, files):
    user.upload(files / "mine.csv")
    user.expects("#preview-body .warnings", "“Sample_3” is an outlier")
    shows(user, "sample-plot", "layout.annotations[0].text === 'Sample_3'")
    user.upload(files / "wrong.csv", button="Add a sample sheet")
    user.expects("#notice", "never matched by position")
    user.upload(files / "sheet.csv", button="Add a sample sheet")
    user.expects("#sheet-report", "Matched 119 of 120 samples")
    shows(user, "sample-plot", "layout.xaxis3.title.text === 'Samples, by Plate'")
    user.choose("sample-colour", "Status")
    shows(user, "sample-plot", "data[0].name === 'Alive'")

    user.press("Exclude “Sample_3”")
    user.expects("#preview-body .lead", "119 samples")
    user.press("Adjust for “Plate”")
    user.expects("#preview-body", "Adjusted for “Plate”")
    expect(user.page.locator("#preview-body [data-fill]")).to_have_count(0)
    user.choose("subset", "Status: Dead")
    user.expects("#decided-subset", "whose “Status” is “Dead”")
    user.press("Find clusters")
    user.sees_result("mine.csv (Dead)")
    user.press("Input and methods")
    for words in ("--exclude Sample_3", "--adjust Plate", "--samples sheet.csv", "Dead"):
        user.expects("#panel pre", words)


def test_a_sheet_after_the_fit_brings_a_remedy_traits_and_survival(user, files):
    user.analyse(files / "mine.csv")
    user.press("Exclude “Sample_3”")
    user.expects(".heading .facts", "119 samples")
    user.press("Samples")
    user.expects("#trait-cards", "nothing to test")
    user.upload(files / "sheet.csv", button="Add a sample sheet")
    user.expects("#doubts", "“Plate”")
    user.press("Adjust for “Plate”")
    expect(user.page.locator("#doubts", has_text="looks like a plate")).to_have_count(0)

    shows(user, "score-plot", "layout.xaxis.ticktext.includes('Sample_7')")
    user.choose("bars", "Age")
    user.page.keyboard.press("Escape")
    shows(user, "score-plot", "layout.yaxis2.ticktext.includes('Age')")
    user.page.locator("#trait-heatmap .heatmap-label").first.click(force=True)
    user.expects("#trait-verdict", "Cluster 1,")
    user.expects("#details", "Cluster 1")
    user.choose("trait", ARM)
    shows(user, "trait-plot", "data[0].type === 'box'")
    user.expects("#trait-plot", "<i>control</i>")

    user.menu("Subset, corrections")
    user.choose("revise-time", "Days")
    user.choose("revise-event", "Status")
    user.page.click("#revise")
    shows(user, "trait-heatmap", "layout.xaxis.ticktext.includes('Survival')")
    user.choose("trait", "Survival")
    user.expects("#trait-verdict", "“Dead” in “Status” was taken as the event")
    shows(user, "trait-plot", "data[0].line?.shape === 'hv'")
    table = pd.read_csv(user.download("associations.csv").path())
    assert table.query("test == 'Cox'")["q_value"].min() < 1e-4
