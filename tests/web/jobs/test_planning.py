"""The page, the command and Python give the same result for the same request."""

import io
import json
from dataclasses import replace

import pytest

from bngc_dash import analyze, load_analysis
from bngc_dash.cli import main
from bngc_dash.export.package import files
from bngc_dash.figures.view import View
from bngc_dash.results.settings import Settings
from bngc_dash.storage.home import new_id, saved_folder
from bngc_dash.storage.results import save_result
from bngc_dash.storage.uploads import receive
from bngc_dash.support.progress import silent
from bngc_dash.web.jobs import tasks


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "changes", [{"lam": 1.7}, {"lam": 1.6}, {"dimension": 5}, {"preset": "published"}]
)
@pytest.mark.slow
def test_the_three_agree(example, tmp_path, changes):
    saved = new_id()
    save_result(example.at(0.5), saved)
    path = saved_folder("analyses") / f"{saved}.bngc"
    request = {"kind": "analysis", "source": {"analysis": saved}, "settings": changes}
    on_page = tasks.parse(json.loads(json.dumps(request))).run(silent)
    main(["run", str(path), "--out", str(tmp_path / "out"), *Settings(**changes).flags()])
    by_command = load_analysis(tmp_path / "out" / "analysis.bngc")

    wanted = replace(example.settings, lam=None if "preset" in changes else 0.5)
    assert on_page.settings == replace(wanted, **changes)
    assert on_page.lam == changes.get("lam", wanted.lam or on_page.default_lambda)
    for other in (by_command, analyze(path, **changes)):
        assert other.summary["lambda"] == on_page.lam
        assert other.clusters["cluster"].tolist() == on_page.clusters["cluster"].tolist()


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_three_write_the_same_files_from_a_matrix_and_its_sheet(study, tmp_path):
    matrix, sheet = (receive(io.BytesIO(path.read_bytes()), path.name).id for path in study)
    choices = {"subset_column": "Arm", "subset_value": "treated", "exclude": ["Sample_2"]}
    source = {"upload": matrix, "files": {"samples": sheet}, "preparation": choices}
    on_page = tasks.parse({"kind": "analysis", "source": source, "settings": {"seed": 3}})
    flags = [
        "--subset-column",
        "Arm",
        "--subset-value",
        "treated",
        "--exclude",
        "Sample_2",
        "--seed",
        "3",
    ]
    main(["run", str(study[0]), "--samples", str(study[1]), "--out", str(tmp_path / "out"), *flags])
    in_python = analyze(study[0], samples=study[1], seed=3, **choices)

    for result in (on_page.run(silent), in_python):
        made = files(View(result))
        for name in ("clusters.csv", "edges.csv", "sample_scores.csv", "associations.csv"):
            assert made[name]() == (tmp_path / "out" / name).read_bytes(), name
