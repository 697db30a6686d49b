import html
import json
import re
import shlex

import numpy as np
import pandas as pd
import pytest

from bngc_dash import analyze, load_analysis, read_matrix
from bngc_dash.cli import main
from tests.made_up import modules


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def printed_command(report):
    found = re.search(r'<pre id="command">(.*?)</pre>', report.read_text(), re.S)
    return shlex.split(html.unescape(found[1]))[1:]


def test_run_writes_what_python_gives(folder, capsys):
    modules()[0].T.to_csv("data.tsv", sep="\t")
    assert main(["run", "data.tsv", "--out", "out", "--seed", "5"]) == 0
    log = capsys.readouterr().err
    assert "100%" in log and "\r" not in log and log.count("%") <= 5
    expected = analyze(read_matrix("data.tsv").values, seed=5)
    for name in ("clusters", "edges"):
        table = getattr(expected, name)
        written = pd.read_csv(f"out/{name}.csv", dtype=dict(table.dtypes), keep_default_na=False)
        pd.testing.assert_frame_equal(written, table)
    assert list(pd.read_csv("out/eigenvalues.csv")) == ["index", "eigenvalue"]
    assert list(pd.read_csv("out/enrichment.csv")) == list(expected.enrichment)
    assert (
        json.loads((folder / "out/summary.json").read_text())
        == load_analysis("out/analysis.bngc").summary
    )


@pytest.mark.parametrize(
    "arguments",
    [
        "--tcga READ --seed 3 --lambda 1.23",
        "--tcga HNSC --preset published --dimension 9 --laplacian unnormalised --sweeps 80",
        "'./-my data.csv' --proteins columns --log --no-zeros-missing --fill minimum "
        "--max-proteins 20 --max-missing 0.5 --subset-column Arm --subset-value=-dox "
        "--stability --method mixture --gene-sets sets.gmt",
        "--survival ' -Days' Dead './-my data.csv' --samples 'my sheet.csv' --adjust Arm "
        "--normalize --exclude Sample_1 Sample_2 --library hallmark --columns not:PROT3",
    ],
)
@pytest.mark.slow
def test_the_reports_command_repeats_the_run(folder, arguments):
    frame = np.exp(modules()[0]).mask(lambda values: values > 30)
    frame.assign(Arm=["-dox", "+dox"] * 60).to_csv("-my data.csv")
    sheet = {"-Days": np.arange(120) + 5, "Dead": [0, 0, 1] * 40}
    pd.DataFrame(sheet, frame.index).to_csv("my sheet.csv")
    (folder / "sets.gmt").write_text("first\t\t" + "\t".join(f"prot{i}" for i in range(8)))
    assert main(["run", *shlex.split(arguments), "--out", "first"]) == 0
    assert main(printed_command(folder / "first/report.html")) == 0
    for name in ("clusters.csv", "edges.csv", "enrichment.csv", "summary.json"):
        assert (folder / "results" / name).read_bytes() == (folder / "first" / name).read_bytes()


def test_consensus_and_its_command(folder):
    for seed, name in enumerate(("treated.csv", "control.csv.gz")):
        modules(seed)[0].to_csv(name)
    assert (
        main(["consensus", "treated.csv", "control.csv.gz", "--out", "first", "--clusters", "4"])
        == 0
    )
    adherence = pd.read_csv("first/adherence.csv")
    assert adherence["dataset"].tolist() == ["treated", "control"]
    assert adherence["adherence"].min() > 0.9
    assert pd.read_csv("first/clusters.csv")["cluster"].value_counts().tolist() == [8] * 4
    assert main(printed_command(folder / "first/report.html")) == 0
    assert pd.read_csv("results/adherence.csv").equals(adherence)


def test_inspect(capsys):
    modules()[0].to_excel("data.xlsx")
    assert main(["inspect", "data.xlsx"]) == 0
    told = json.loads(capsys.readouterr().out)
    assert told == {"n_samples": 120, "n_proteins": 32, "notes": read_matrix("data.xlsx").notes}


def test_simulate_writes_a_table_and_a_plot(folder):
    assert main(shlex.split("simulate --n 100 --p 40 --k 4 8 --replicates 2 --out study")) == 0
    table = pd.read_csv("study/table1.csv")
    assert len(table) == 8 and table["nmi_se"].notna().all()
    assert "NMI with the true blocks" in (folder / "study/table1.html").read_text()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("run missing.csv --out out", "file"),
        ("run empty.csv --out out", "empty"),
        ("run --tcga NOPE --out out", "LUAD"),
        ("run --tcga LUAD --out out --lambda -1", "λ"),
        ("run --tcga LUAD --out out --log", "already prepared"),
        ("run --tcga LUAD --out empty.csv", "--out"),
        ("consensus --tcga LUAD --out out", "2 to 30"),
        ("consensus --tcga LUAD LUSC --clusters 1 --out out", "number of clusters"),
        ("consensus empty.csv --tcga LUAD --out out", "empty.csv"),
        ("simulate --p 10 --k 9 --out out", "blocks"),
    ],
)
def test_bad_input_exits_2_with_one_message(folder, capsys, arguments, cause):
    (folder / "empty.csv").touch()
    assert main(arguments.split()) == 2
    (message,) = capsys.readouterr().err.splitlines()
    assert cause in message
    assert not (folder / "out").exists()


@pytest.mark.slow
def test_files_left_by_an_earlier_run_are_named(folder, capsys):
    modules()[0].to_csv("data.csv")
    assert main(["run", "data.csv", "--out", ".", "--stability"]) == 0
    printed = capsys.readouterr()
    assert "4 of 4 clusters are stable" in printed.out
    assert "not from this run" not in printed.err
    assert main(["run", "--tcga", "READ", "--out", "."]) == 0
    assert "this run: associations.csv, data.csv, sample_scores.csv." in capsys.readouterr().err


def test_no_input_is_overwritten_and_other_files_are_kept(folder, capsys):
    (folder / "o").mkdir()
    modules()[0].to_csv("o/clusters.csv")
    mine = (folder / "o/clusters.csv").read_bytes()
    assert main(["run", "o/../o/clusters.csv", "--out", "o"]) == 2
    assert "overwrite their own input" in capsys.readouterr().err
    assert [path.read_bytes() for path in (folder / "o").iterdir()] == [mine]

    (folder / "data.csv").write_bytes(mine)
    assert main(["run", "data.csv", "--out", "o"]) == 0
    assert "kept as clusters.kept-1.csv" in capsys.readouterr().err
    (folder / "o/edges.csv").write_text("edited")
    assert main(["run", "data.csv", "--out", "o", "--lambda", "2"]) == 0
    kept = {path.name: path.read_bytes() for path in (folder / "o").glob("*kept*")}
    assert kept == {"clusters.kept-1.csv": mine, "edges.kept-1.csv": b"edited"}


def test_a_doubtful_reading_names_the_flag_that_decides(folder, capsys):
    frame = modules()[0]
    frame.set_axis([f"x{k}" for k in range(frame.shape[1])], axis=1).to_csv("data.csv", index=False)
    for command in (["inspect", "data.csv"], ["run", "data.csv", "--out", "o"]):
        assert main(command) == 0
        assert "--proteins rows or --proteins columns" in capsys.readouterr().err


def test_a_saved_analysis_is_opened_as_on_the_page(folder, capsys):
    modules()[0].to_csv("data.csv")
    assert main(shlex.split("run data.csv --seed 2 --sweeps 90 --out first")) == 0
    assert main(shlex.split("run first/analysis.bngc --out again")) == 0
    for name in ("clusters.csv", "edges.csv", "summary.json"):
        assert (folder / "again" / name).read_bytes() == (folder / "first" / name).read_bytes()
    assert main(shlex.split("run first/analysis.bngc --lambda 30 --out again")) == 0
    summary = json.loads((folder / "again/summary.json").read_text())
    assert (summary["seed"], summary["sweeps"], summary["n_clusters"]) == (2, 90, 1)
    capsys.readouterr()
    assert main(["inspect", "first/analysis.bngc"]) == 0
    assert json.loads(capsys.readouterr().out)["n_proteins"] == 32
    assert main(shlex.split("run first/analysis.bngc --log --out again")) == 2
    assert "already prepared" in capsys.readouterr().err
