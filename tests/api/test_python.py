import doctest
import inspect
import subprocess
import sys
import tomllib
import warnings
from pathlib import Path

import pandas as pd
import plotly.graph_objects as go
import pytest

import bngc_dash
from bngc_dash import Analysis, InputError, analyze, load_analysis, read_matrix
from bngc_dash.cli import main
from bngc_dash.results import recipe
from tests.made_up import AWKWARD_NAMES, modules, noise

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def analysis():
    return analyze(modules(names=AWKWARD_NAMES)[0].assign(Arm=["a", "b"] * 60))


def test_the_version_is_the_projects(capsys):
    version = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"bngc-dash {version}\n"
    assert bngc_dash.__version__ == version


def test_every_flag_of_run_is_a_keyword(capsys):
    with pytest.raises(SystemExit):
        main(["run", "--help"])
    words = [word.strip("[],") for word in capsys.readouterr().out.split()]
    flags = {word[2:].removeprefix("no-") for word in words if word.startswith("--")}
    wanted = {flag.replace("-", "_").replace("lambda", "lam") for flag in flags - {"help"}}
    assert wanted == set(inspect.signature(analyze).parameters) - {"frame", "progress"}
    assert all(f"\n{name}: " in analyze.__doc__ for name in wanted)
    with pytest.raises(TypeError, match="sweps"):
        analyze(noise(), sweps=5)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("public", [analyze, load_analysis, read_matrix, Analysis, Analysis.save])
def test_the_example_in_each_public_docstring_runs(public, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    parser = doctest.DocTestParser()
    names = {name: getattr(bngc_dash, name) for name in bngc_dash.__all__}
    example = parser.get_doctest(inspect.getdoc(public), names, public.__name__, None, None)
    failed, tried = doctest.DocTestRunner().run(example)
    assert tried and not failed


def test_it_is_saved_and_reopened_with_its_tables(analysis, tmp_path):
    analysis.save(tmp_path / "mine.bngc")
    again = load_analysis(tmp_path / "mine.bngc")
    assert isinstance(again, Analysis) and again.methods == analysis.methods
    assert {"clusters", "eigenvalues", "associations"} <= set(again.tables)
    for name, table in analysis.tables.items():
        pd.testing.assert_frame_equal(again.tables[name], table)
    assert again.cluster_summary["size"].tolist() == [8] * 4
    with pytest.raises(OSError, match="nowhere"):
        analysis.save(tmp_path / "nowhere" / "mine.bngc")


def test_figures_are_plotlys(analysis):
    assert isinstance(analysis.figures["network"], go.Figure)
    with pytest.raises(KeyError, match="eigenvalues"):
        analysis.figures["netwrok"]


def test_a_notebook_shows_the_finding_and_no_markup_from_names(analysis):
    shown = analysis._repr_html_()
    assert "4 clusters" in shown and shown.count("<tr") == 5 and len(shown) < 3000
    named = analyze(modules()[0].add_prefix("<img>"))._repr_html_()
    assert "&lt;img&gt;" in named and "<img>" not in named


def test_doubts_are_warnings_that_point_at_the_caller(tmp_path):
    with pytest.warns(UserWarning) as told:
        found = analyze(noise())
    assert [str(warning.message) for warning in told] == found.summary["warnings"]
    assert {warning.filename for warning in told} == {__file__}

    modules()[0].rename(columns={"PROT1": "PROT0"}).to_csv(tmp_path / "twice.csv")
    with pytest.warns(UserWarning, match="PROT0"):
        matrix = read_matrix(tmp_path / "twice.csv")
    with warnings.catch_warnings(record=True) as told:
        warnings.simplefilter("always")
        analyze(matrix)
    assert not {str(warning.message) for warning in told} & set(matrix.notes)


def test_a_progress_bar_only_when_asked_for(capsys):
    analyze(modules()[0])
    assert capsys.readouterr() == ("", "")
    analyze(modules()[0], progress=True)
    assert "100%" in capsys.readouterr().err


def test_a_path_or_a_cohort_and_a_folder(luad, tmp_path):
    assert analyze(tcga="luad").clusters.equals(luad.clusters)
    modules()[0].to_csv(tmp_path / "data.csv")
    found = analyze(tmp_path / "data.csv", proteins="columns", out=tmp_path / "out")
    assert pd.read_csv(tmp_path / "out/clusters.csv")["cluster"].equals(found.clusters["cluster"])
    for wrong in ({}, {"frame": noise(), "tcga": "OV"}, {"frame": noise(), "sheet": "a"}):
        with pytest.raises(InputError):
            analyze(**wrong)


def test_an_analysis_runs_again_with_only_what_is_named_changed(monkeypatch):
    first = analyze(modules()[0], seed=4, dimension=6)
    monkeypatch.delattr(recipe, "fit_dataset")
    again = analyze(first, lam=1.23).summary
    assert (again["seed"], again["dimension"], again["lambda"]) == (4, 6, 1.23)
    assert analyze(first, dimension=None).summary["dimension"] == 4
    with pytest.raises(NameError):
        analyze(first, seed=0)


def test_an_analysis_takes_a_sheet_and_corrections_later(monkeypatch):
    frame = modules()[0]
    sheet = pd.DataFrame({"name": ["a", "b"] * 60}, frame.index)
    first = analyze(frame)
    adjusted = analyze(first, samples=sheet, adjust=["name"])
    at_once = analyze(frame, samples=sheet, adjust=["name"])
    assert adjusted.edges.equals(at_once.edges) and not adjusted.edges.equals(first.edges)
    assert adjusted.methods == at_once.methods
    monkeypatch.delattr(recipe, "fit_dataset")
    assert set(analyze(first, samples=sheet).tables["associations"]["annotation"]) == {"name"}


def test_an_anndata_gives_what_its_frame_gives():
    anndata = pytest.importorskip("anndata")
    frame = modules()[0]
    data = anndata.AnnData(frame, obs=pd.DataFrame({"Arm": ["a", "b"] * 60}, frame.index))
    found, expected = analyze(data), analyze(frame.assign(Arm=["a", "b"] * 60))
    assert found.edges.equals(expected.edges)
    assert found.tables["associations"].equals(expected.tables["associations"])


@pytest.mark.slow
def test_a_script_needs_no_main_guard(tmp_path):
    modules()[0].to_excel(tmp_path / "data.xlsx")
    (tmp_path / "script.py").write_text(
        f"import multiprocessing, sys; sys.path.insert(0, {str(ROOT)!r})\n"
        "multiprocessing.set_start_method('spawn')\n"
        "import bngc_dash\n"
        "print(bngc_dash.analyze('data.xlsx', stability=True, out='out').summary['n_clusters'])\n"
    )
    printed = subprocess.check_output([sys.executable, "script.py"], cwd=tmp_path)
    assert printed.split() == [b"4"]
