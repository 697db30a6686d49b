import html
import json
import re
import shlex

import numpy as np
import pandas as pd
import pytest

from bngc_dash import InputError, analyze, load_analysis
from bngc_dash.cli import main
from bngc_dash.export import package
from bngc_dash.figures.view import View
from bngc_dash.results.several.comparison import Comparison
from tests.made_up import modules


@pytest.fixture(autouse=True)
def studies(tmp_path, monkeypatch):
    """In b.csv, the last of the four groups is noise."""
    monkeypatch.chdir(tmp_path)
    modules()[0].to_csv("a.csv")
    second = modules(seed=1)[0]
    second.iloc[:, 24:] = np.random.default_rng(0).normal(size=(120, 8))
    second.iloc[:, ::-1].to_csv("b.csv")


def run(line):
    return main(shlex.split(line))


def repeat_and_compare(folder, *names):
    report = html.unescape((folder / "report.html").read_text())
    commands = re.findall(r"bngc-dash ((?:run|consensus|preserve) [^<\n]*--out [\w-]+)", report)
    assert [run(command) for command in commands] == [0] * max(len(commands), 1)
    for name in names:
        assert (folder / name).read_bytes() == (folder.parent / "results" / name).read_bytes()


def test_preserve_finds_the_groups_that_recur(tmp_path, capsys):
    assert run("preserve a.csv b.csv --out out") == 0
    assert "3 of 4 clusters of a hold in b." in capsys.readouterr().out
    table, clusters = (pd.read_csv(f"out/{name}.csv") for name in ("preservation", "clusters"))
    assert list(table)[:6] == ["cluster", "size", "shared", "z", "q_value", "preserved"]
    assert (table["from"] + table["to"] == "ab").all()
    assert table.loc[~table["preserved"], "cluster"].item() == clusters["cluster"].iloc[-1]
    assert ",true" in (tmp_path / "out/preservation.csv").read_text()
    assert load_analysis("out/analysis.bngc").preservation["z"].tolist() == table["z"].tolist()
    repeat_and_compare(tmp_path / "out", "preservation.csv")


@pytest.mark.slow
def test_preserve_takes_saved_analyses_as_they_were_saved(tmp_path):
    analyze("a.csv", seed=5, laplacian="random-walk", lam=0.3).save("a.bngc")
    analyze("b.csv", exclude=["Sample_1"]).save("b.bngc")
    assert run("preserve a.bngc b.bngc --out out") == 0
    summary = json.loads((tmp_path / "out/summary.json").read_text())
    assert (summary["seed"], summary["lambda"]) == (5, 0.3)
    repeat_and_compare(tmp_path / "out", "preservation.csv", "clusters.csv")


def test_an_antibody_panel_is_matched_to_genes(luad):
    names = {"PCNA": "PCNA", "HER2": "ERBB2", "E-Cadherin": "CDH1", "beta-Catenin": "CTNNB1"}
    others = ["TP53", "PTEN", "EGFR", "CCNB1", "CCNE1", "FOXM1", "MSH2", "MSH6", "FN1", "CAV1"]
    modules(names=[*names.values(), *others])[0].to_csv("genes.csv")
    assert run("preserve luad genes.csv --out out") == 0
    matched = pd.read_csv("out/matched_proteins.csv")
    assert names.items() <= dict(zip(matched["protein"], matched["in_test"], strict=True)).items()
    assert len(matched) == 14


@pytest.mark.parametrize(
    ("words", "cause"),
    [("a.csv LUNG", "neither a file nor a TCGA code"), ("a.csv LUAD", "(PROT0, PROT1, PROT2…)")],
)
def test_preserve_names_the_cause_before_it_makes_a_folder(words, cause, capsys, tmp_path):
    assert run(f"preserve {words} --out out") == 2
    assert cause in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_the_same_data_twice_is_called_no_test(capsys):
    assert run("preserve a.csv a.csv --out out") == 0
    assert "no independent test" in capsys.readouterr().err


@pytest.mark.slow
def test_a_consensus_keeps_saved_settings_and_reopens_whole(tmp_path):
    chosen = {"seed": 3, "laplacian": "unnormalised", "dimension": 5, "preset": "published"}
    analyze("a.csv", **chosen).save("a.bngc")
    assert run("consensus a.bngc b.csv --out out") == 0
    reopened = load_analysis("out/analysis.bngc")
    assert chosen.items() <= reopened.analyses[0].summary.items()
    assert run("run out/analysis.bngc --out again") == 0
    for file in (tmp_path / "out").glob("*.csv"):
        assert file.read_bytes() == (tmp_path / "again" / file.name).read_bytes()
    repeat_and_compare(tmp_path / "out", "clusters.csv", "adherence.csv")
    with pytest.raises(InputError, match="saved consensus, and one data set is needed"):
        analyze("out/analysis.bngc")


def test_a_saved_comparison_keeps_its_lambda_and_a_cut_copy_is_refused(tmp_path):
    comparison = Comparison.of([analyze("a.csv"), analyze("b.csv")], ("c was left out.",)).at(8)
    saved = package.files(View(comparison))["analysis.bngc"]()
    (tmp_path / "whole.bngc").write_bytes(saved)
    (tmp_path / "cut.bngc").write_bytes(saved[:-2000])
    reopened = load_analysis("whole.bngc")
    assert (reopened.summary["lambda"], reopened.summary["warnings"][0]) == (8, "c was left out.")
    assert reopened.pairs.equals(comparison.pairs)
    with pytest.raises(InputError, match="damaged"):
        load_analysis("cut.bngc")
