"""The same question in a second study."""

import json

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from bngc_dash import analyze, load_analysis
from bngc_dash.cli import main
from bngc_dash.results.several.comparison import Comparison
from tests.made_up import modules

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

SICK = np.arange(60) % 2 == 1
# What the disease does to each of the four modules, in each study.
SHIFTS = {"first": (2, 2, 2, 0), "second": (2, -2, 0, 0)}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("studies")
    for seed, (name, shifts) in enumerate(SHIFTS.items()):
        frame, labels = modules(seed, n=60, noise=0.4)
        frame = (frame + np.outer(SICK, np.array(shifts)[labels])).add_prefix(name, axis=0)
        frame.to_csv(folder / f"{name}.csv")
        sheet = pd.DataFrame({"Status": np.where(SICK, "sick", "healthy")}, frame.index)
        sheet.to_csv(folder / f"{name}-sheet.csv")
        sheet.add_prefix("Other").to_csv(folder / f"{name}-other.csv")
    return folder


def preserve(folder, second_sheet, out):
    files = [
        str(folder / f"{name}.csv") for name in ("first", "second", "first-sheet", second_sheet)
    ]
    return main(["preserve", *files[:2], "--samples", *files[2:], "--test", "Status", "--out", out])


def test_only_an_effect_that_comes_back_with_its_sign_replicates(folder, tmp_path, capsys):
    assert preserve(folder, "second-sheet", str(tmp_path)) == 0
    table = pd.read_csv(tmp_path / "replication.csv").set_index("cluster")
    assert " ".join(table).startswith("term estimate q_value test_estimate test_q_value replicated")
    clusters = pd.read_csv(tmp_path / "clusters.csv")["cluster"][::8]
    assert table["replicated"][clusters].tolist() == [True, False, False, False]
    assert "Of 3 clusters with a response in first, 1 replicates" in capsys.readouterr().out
    score = stats.zscore(
        stats.zscore(pd.read_csv(folder / "second.csv").iloc[:, 9:17]).mean(axis=1)
    )
    expected = score[SICK].mean() - score[~SICK].mean()
    assert table["test_estimate"][clusters[8]] == pytest.approx(expected, rel=0.02)
    assert json.loads((tmp_path / "summary.json").read_text())["question"]["test"] == "Status"
    again = load_analysis(tmp_path / "analysis.bngc")
    np.testing.assert_allclose(again.replication["test_q_value"], table["test_q_value"])
    assert len(again.figures["replication"].data[2].x) == 1


def test_a_second_study_that_cannot_answer_is_named(folder, tmp_path, capsys):
    assert preserve(folder, "second-other", str(tmp_path / "out")) == 2
    assert "second cannot answer the same question" in capsys.readouterr().err


def test_a_comparison_puts_either_sets_question_to_both(folder):
    first, second = (
        analyze(folder / f"{n}.csv", samples=folder / f"{n}-sheet.csv") for n in SHIFTS
    )
    tested = Comparison.of([first, analyze(second, test="Status")]).differences.preservation
    assert tested.replication.table["replicated"].sum() == 1
