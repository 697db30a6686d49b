"""Files that the releases really wrote: see the two scripts in tests/data."""

import io
import json
import tarfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from bngc_dash import analyze, load_analysis
from bngc_dash.export.methods import methods_paragraph
from bngc_dash.results import pipeline
from bngc_dash.storage.results import load_result

DATA = Path(__file__).parents[1] / "data"
WORDING = {
    "sharpened": "times squared correlation",
    "dense overlapping": "regressed on all others",
    "overlapping": "to the power 1.5",
    "plain blocks": "absolute partial correlation. A protein was also tied",
}


def unpacked(name, folder):
    with tarfile.open(DATA / name) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(folder)
    return folder


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return unpacked("release-2-files.tar.xz", tmp_path_factory.mktemp("release"))


@pytest.mark.parametrize("name", WORDING)
def test_each_recipe_of_version_2_opens_as_it_was_and_saves_again(files, tmp_path, name):
    load_analysis(files / f"{name}.bngc").save(tmp_path / "again.bngc")
    then = np.load(files / f"{name}.npz")
    for analysis in map(load_analysis, [files / f"{name}.bngc", tmp_path / "again.bngc"]):
        assert analysis.fit.tuning.weights == name
        assert WORDING[name] in methods_paragraph(analysis)
        assert analysis.edges.to_csv(index=False) == (files / f"{name}.edges.csv").read_text()
        for step, lam in enumerate(analysis.lambdas):
            now = [analysis.path[step], analysis.stability_at(step)]
            np.testing.assert_array_equal(
                now[: then["clusters"].shape[2]], then["clusters"][step].T
            )
            np.testing.assert_array_equal(analysis.at(lam).set_aside, then["aside"][step])
        told = " ".join(analysis.summary["notes"])
        assert "names now follow stricter rules" in told
        assert ("themes are now found by a newer rule" in told) == analysis.partition.has_themes


@pytest.mark.filterwarnings("ignore")
def test_a_retired_recipe_keeps_its_network_when_stability_is_checked(files, monkeypatch):
    monkeypatch.setattr(pipeline, "resample_count", lambda p: 2)
    saved = load_analysis(files / "sharpened.bngc")
    checked = analyze(saved, stability=True)
    pd.testing.assert_frame_equal(checked.edges, saved.edges)
    assert checked.clusters["cluster"].equals(saved.clusters["cluster"])
    assert checked.clusters["stability"].mean() > 0.8
    assert "refits it by today's" in checked.summary["notes"][0]


def test_only_a_version_1_file_says_that_its_stability_is_scored_anew(files, example):
    assert "Jaccard" in load_analysis(DATA / "version-1.bngc").summary["notes"][0]
    for other in (load_analysis(files / "overlapping.bngc"), example):
        assert "Jaccard" not in " ".join(other.summary["notes"])


@pytest.mark.slow
def test_a_home_folder_of_version_2_opens_whole(home):
    written = json.loads((unpacked("release-2-home.tar.xz", home) / "expected.json").read_text())
    assert all(load_result(result).headline for result in written["results"].values())
    analyses = {path.stem: load_result(path.stem) for path in home.glob("analyses/*.bngc")}
    tables = [row for row in written["tables"] if row[0] in analyses]
    assert len(tables) == 7 * 36
    for result, name, lam, text in tables:
        then = pd.read_csv(io.StringIO(text)).drop(columns="gene", errors="ignore")
        now = getattr(analyses[result].at(lam), name.removesuffix(".csv"))
        pd.testing.assert_frame_equal(now[then.columns], then, check_dtype=False)


@pytest.mark.parametrize("name", ["groups", "blocked", "mixed", "dose", "survival"])
def test_a_question_of_version_3_keeps_its_answer_and_can_take_the_new_one(tmp_path, name):
    files = unpacked("release-3-files.tar.xz", tmp_path)
    load_analysis(files / f"{name}.bngc").save(tmp_path / "again.bngc")
    then, keys = pd.read_csv(files / f"{name}.csv"), ["level", "term", "name"]
    for analysis in map(load_analysis, [files / f"{name}.bngc", tmp_path / "again.bngc"]):
        assert analysis.summary["question"]["statistics"] == "plain"
        assert analysis.headline == (files / f"{name}.txt").read_text()
        now = analysis.effects[then.columns].set_index(keys).sort_index()
        pd.testing.assert_frame_equal(now, then.set_index(keys).sort_index(), rtol=1e-6)
    anew = analyze(analysis, statistics="auto")
    assert anew.fit is analysis.fit and anew.summary["question"]["statistics"] == "auto"
