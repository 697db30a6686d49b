"""The page, the command and Python make the same of one change to a saved analysis."""

import json
from dataclasses import replace

import pytest

from bngc_dash import analyze, load_analysis
from bngc_dash.cli import main
from bngc_dash.results.settings import Settings
from bngc_dash.storage.home import new_id, saved_folder
from bngc_dash.storage.results import save_result
from bngc_dash.support.progress import silent
from bngc_dash.web.jobs import tasks


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "changes", [{"lam": 1.7}, {"lam": 1.6}, {"dimension": 5}, {"preset": "published"}]
)
def test_the_three_agree(example, tmp_path, changes):
    saved = new_id()
    save_result(example.at(0.5), saved)
    path = saved_folder("analyses") / f"{saved}.bngc"
    request = {"kind": "analysis", "source": {"analysis": saved}, "settings": changes}
    on_page = tasks.parse(json.loads(json.dumps(request))).run(silent)
    main(["run", str(path), "--out", str(tmp_path / "out"), *Settings(**changes).words()])
    by_command = load_analysis(tmp_path / "out" / "analysis.bngc")

    wanted = replace(example.settings, lam=None if "preset" in changes else 0.5)
    assert on_page.settings == replace(wanted, **changes)
    assert on_page.lam == changes.get("lam", wanted.lam or on_page.default_lambda)
    for other in (by_command, analyze(path, **changes)):
        assert other.summary["lambda"] == on_page.lam
        assert other.clusters["cluster"].tolist() == on_page.clusters["cluster"].tolist()
