"""The public interface that has been released. Lines may be added here, and none taken away."""

import importlib
import inspect
import json
import os
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

import pandas as pd
import pytest

import bngc_dash
from bngc_dash.cli import main
from bngc_dash.export.package import files
from bngc_dash.figures.view import View
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.support.configuration import configuration, saved_root
from tests.made_up import modules

ROOT = Path(__file__).parents[1]

KEYWORDS = {
    "analyze": "frame seed preset stability lam dimension method sweeps max_proteins log gene_sets",
    "read_matrix": "path proteins sheet progress",
    "load_analysis": "path",
}
FLAGS = {
    "serve": "--host --port --no-browser",
    "run": "--out --seed --tcga --lambda --preset --stability --gene-sets --method --laplacian "
    "--dimension --sweeps --proteins --sheet --max-proteins --log --no-log --zeros-missing "
    "--no-zeros-missing --max-missing --fill --subset-column --subset-value "
    "--adjust --atlas --no-atlas --baseline --by --column-types --columns --covariates --event "
    "--exclude --library --normalize --order --replicates --samples --subject --survival --test "
    "--annotation --explorer --label --min-change --organism --pool --statistics "
    "{auto,published} {dp-means,mixture} {symmetric,unnormalised,random-walk} {rows,columns}",
    "inspect": "--proteins --sheet --columns",
    "preserve": "--out --seed --lambda --samples --test --baseline --order --subject --covariates "
    "--by --min-change --pool --statistics",
    "consensus": "--out --seed --tcga --clusters",
    "simulate": "--out --seed --n --p --k --replicates",
}
ROUTES = {
    "/": "GET",
    "/health": "GET",
    "/example.csv": "GET",
    "/upload": "POST",
    "/figures": "POST",
    "/download/<name>": "POST",
}
VARIABLES = {
    "BNGC_DASH_TOKEN": "a-long-enough-secret",
    "BNGC_DASH_HOSTS": "lab.example.org",
    "BNGC_DASH_PREFIX": "/bngc",
    "BNGC_DASH_JOBS": "999",
    "BNGC_DASH_QUEUE": "1",
    "BNGC_DASH_CACHE_MB": "5",
    "BNGC_DASH_REDIS": "redis://queue.example.org:6379/0",
}

# A table's first columns, in their order. Later releases may add others after them.
CLUSTERING_TABLES = {
    "clusters": "protein cluster",
    "cluster_summary": "cluster size pathways members",
    "edges": "source target partial_correlation probability",
    "enrichment": "cluster pathway hits pathway_size probability p_value q_value",
    "pathway_matches": "pathway matched listed proteins",
}
ANALYSIS_TABLES = CLUSTERING_TABLES | {
    "clusters": "protein cluster stability",
    "cluster_summary": "cluster size stability pathways members",
    "eigenvalues": "index eigenvalue",
    "sample_scores": "sample cluster_1",
    "associations": "cluster annotation test direction samples statistic p_value q_value",
}
ANSWER_TABLES = {
    "clusters": "protein cluster gene membership theme",
    "themes": "theme size name hub clusters",
    "effects": "level name term estimate low high statistic p_value q_value samples",
    "absent_proteins": "protein absent_from absent_samples present_in measured present_samples",
    "findings": "term direction rank name kind estimate q_value up down proteins clusters",
    "pathway_effects": "pathway library term size estimate low high p_value q_value enrichment "
    "proteins finding",
    "proteins": "protein gene description cluster cluster_name",
}
ANSWER_FIGURES = (
    "responding_clusters volcano by_group members_by_group effect_map network pathways adjacency "
    "eigenvalues eigenvectors sample_scores traits trait findings samples sample_correlations"
)
PRESERVATION_TABLES = {
    "preservation": "cluster size shared z q_value preserved name from to",
    "replication": "cluster term estimate q_value test_estimate test_q_value replicated",
    "matched_proteins": "protein in_test cluster",
}
CONSENSUS_TABLES = CLUSTERING_TABLES | {
    "adherence": "dataset adherence low high",
    "local_clusters": "protein cluster",
    "left_out": "dataset protein",
}
COMPARISON_TABLES = {
    "cluster_counts": "dataset samples proteins structure clusters",
    "clusters": "dataset protein cluster",
    "best_enrichment": "dataset " + CLUSTERING_TABLES["enrichment"],
    "enriched": "dataset " + CLUSTERING_TABLES["enrichment"],
    "against_paper": "dataset pathway enriched_in",
    "pairs": "protein_a protein_b together_in measured_in partial_correlation datasets",
}
COMMON_FILES = {"report.html", "tables.xlsx", "summary.json"}
NETWORK_FILES = {"network.graphml", "network.cyjs", "clusters.gmt"}
SUMMARY = (
    "seed preset sweeps laplacian dimension method stability dataset n_samples n_proteins "
    "n_clusters n_major_clusters lambda structure chain_agreement warnings notes version"
)
MANIFEST = (
    "format format_version written_by dataset settings fit gap lambdas default_lambda gene_sets"
)


@pytest.fixture
def matrix(tmp_path):
    modules(n=40, k=3, size=5)[0].assign(Arm=["a", "b"] * 20).to_csv(tmp_path / "data.csv")
    return str(tmp_path / "data.csv")


def assert_holds(folder, tables, others, summary):
    for name, columns in tables.items():
        found = list(pd.read_csv(folder / f"{name}.csv"))
        assert found[: len(columns.split())] == columns.split(), name
    assert set(tables) <= set(pd.read_excel(folder / "tables.xlsx", None, engine="calamine"))
    assert COMMON_FILES | others <= {path.name for path in folder.iterdir()}
    assert set(summary.split()) <= json.loads((folder / "summary.json").read_bytes()).keys()


@pytest.mark.parametrize("name", KEYWORDS)
def test_functions_and_their_arguments(name):
    first, *keywords = KEYWORDS[name].split()
    found = list(inspect.signature(getattr(bngc_dash, name)).parameters)
    assert name in bngc_dash.__all__ and found[0] == first and set(keywords) <= set(found)


def test_what_the_functions_give(matrix):
    assert issubclass(bngc_dash.InputError, ValueError) and "InputError" in bngc_dash.__all__
    read = bngc_dash.read_matrix(path=matrix, proteins="columns", sheet=None)
    assert read.values.shape == (40, 15) and isinstance(read.notes, list)
    unset = dict.fromkeys(["lam", "dimension", "log", "gene_sets"])
    made = bngc_dash.analyze(frame=read.values, max_proteins=12, **unset)
    for analysis in (made, bngc_dash.load_analysis(path=ROOT / "tests/data/version-1.bngc")):
        for name in ("clusters", "edges", "enrichment"):
            assert set(CLUSTERING_TABLES[name].split()) <= set(getattr(analysis, name))
        assert set(SUMMARY.split()) <= analysis.summary.keys()


@pytest.mark.parametrize("command", FLAGS)
def test_commands_and_their_flags(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([command, "--help"])
    words = {word.strip("[],") for word in capsys.readouterr().out.split()}
    assert set(FLAGS[command].split()) <= words


def test_the_files_of_a_run(matrix, tmp_path):
    assert main(["run", matrix, "--stability", "--out", str(tmp_path)]) == 0
    assert_holds(tmp_path, ANALYSIS_TABLES, NETWORK_FILES | {"analysis.bngc"}, SUMMARY)
    with zipfile.ZipFile(tmp_path / "analysis.bngc") as saved:
        assert set(MANIFEST.split()) <= json.loads(saved.read("manifest.json")).keys()


@pytest.mark.slow
def test_the_files_and_figures_of_a_question(matrix, tmp_path):
    analysis = bngc_dash.analyze(matrix, test="Arm", explorer=True, out=tmp_path)
    assert_holds(tmp_path, ANSWER_TABLES, {"explorer.html"}, SUMMARY + " question atlas_share")
    assert set(ANSWER_TABLES) <= analysis.tables.keys()
    assert set(ANSWER_FIGURES.split()) <= set(analysis.figures)


def test_the_files_of_a_preservation(matrix, tmp_path):
    assert main(["preserve", matrix, matrix, "--test", "Arm", "--out", str(tmp_path)]) == 0
    keys = "seed warnings reference test lambda n_shared_proteins n_tested n_preserved question"
    assert_holds(tmp_path, PRESERVATION_TABLES, {"analysis.bngc"}, keys)


def test_the_files_of_a_consensus(matrix, tmp_path):
    assert main(["consensus", matrix, matrix, "--out", str(tmp_path)]) == 0
    keys = "seed warnings k n_clusters n_proteins datasets"
    assert_holds(tmp_path, CONSENSUS_TABLES, NETWORK_FILES, keys)
    assert {"in data", "in data (2)"} <= set(pd.read_csv(tmp_path / "local_clusters.csv"))


@pytest.mark.slow
def test_the_files_of_a_comparison(example, tmp_path):
    for name, make in files(View(Comparison((example, example)))).items():
        (tmp_path / name).write_bytes(make())
    assert_holds(tmp_path, COMPARISON_TABLES, set(), "seed warnings lambda datasets")


def test_entry_points():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    module, _, function = project["scripts"]["bngc-dash"].partition(":")
    assert getattr(importlib.import_module(module), function) is main
    assert "celery" in project["optional-dependencies"]
    for start in (["app.py"], ["-m", "bngc_dash", "serve"]):
        told = subprocess.check_output([sys.executable, *start, "--help"], cwd=ROOT)
        assert b"--no-browser" in told


@pytest.mark.slow
def test_the_servers_entry_points_and_routes():
    """In a process of their own, as importing them starts work."""
    script = (
        "import json; from bngc_dash.wsgi import application as app; "
        "print(json.dumps([[r.rule, m] for r in app.url_map.iter_rules() for m in r.methods]))"
    )
    routes = json.loads(subprocess.check_output([sys.executable, "-c", script], cwd=ROOT))
    assert set(ROUTES.items()) <= set(map(tuple, routes))
    unset = {name: value for name, value in os.environ.items() if name != "BNGC_DASH_REDIS"}
    worker = subprocess.run(
        [sys.executable, "-c", "import bngc_dash.worker"], capture_output=True, cwd=ROOT, env=unset
    )
    assert b"BNGC_DASH_REDIS" in worker.stderr  # with it set, tests/web runs real workers


@pytest.mark.parametrize("name", VARIABLES)
def test_the_servers_settings(name, monkeypatch, home):
    before = configuration()
    monkeypatch.setenv(name, VARIABLES[name])
    assert configuration() != before
    assert saved_root() == home  # BNGC_DASH_HOME
