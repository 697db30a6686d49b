import re
import shlex

import numpy as np
import pandas as pd
import pytest

from bngc_dash import analyze, load_analysis
from bngc_dash.export.methods import methods_of
from bngc_dash.export.methods.repeat import command
from bngc_dash.results.pipeline import run_analysis
from bngc_dash.results.settings import RUN_OPTIONS, Settings
from bngc_dash.results.several.consensus import run_consensus
from tests.made_up import modules

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

RIBOSOME = [f"RPL{i}" for i in (3, 4, 5, 6, 7, 8, 9, 11)]
USUAL = {"samples": "sheet.csv", "sweeps": 40}

# A value for each setting, and what the text must then say.
CHANGES = [
    ({"seed": 7}, "random seed 7"),
    ({"preset": "published"}, "“published” preset"),
    ({"sweeps": 60}, "chains of 30 sweeps"),
    ({"laplacian": "unnormalised"}, "unnormalised Laplacian"),
    ({"dimension": 6}, "6 eigenvectors"),
    ({"method": "mixture"}, "Dirichlet process mixture"),
    ({"lam": 0.77}, "λ = 0.77"),
    ({"stability": True}, "bootstrap samples"),
    ({"atlas": True}, "The atlas of reference proteomes was not used"),
    ({"label": ["rpl3", "RPL4"]}, "named by choice in the figures were “RPL3”, “RPL4”"),
    ({"library": ["reactome"]}, "measured genes in Reactome ("),
    ({"annotation": "search.fasta"}, "“search.fasta” annotates 24 of 24 proteins"),
    ({"organism": "mouse"}, "mapped to mouse genes (MGI"),
    ({"gene_sets": "mine.gmt"}, "mine.gmt"),
    ({"samples": "other.csv"}, "“other.csv”"),
    ({"proteins": "columns"}, "proteins: “columns”"),
    ({"sheet": "Second"}, "sheet: “Second”"),
    ({"columns": ["not:RPL3"]}, "columns: “not:RPL3”"),
    ({"log": False}, "No logarithm"),
    ({"zeros_missing": False}, "log2(x + 1)"),
    (
        {"max_missing": 0.05},
        "missing in over 5% of the samples were left out of the network (1 of 24)",
    ),
    ({"fill": "minimum"}, "the protein's minimum"),
    ({"max_proteins": 20}, "20 most variable of 24"),
    ({"subset_column": "Arm", "subset_value": "a"}, "Of 60 samples, the 30 in which “Arm” is “a”"),
    ({"exclude": ["Sample_3"]}, "excluded 1 sample (“Sample_3”)"),
    ({"normalize": True}, "median polish"),
    ({"replicates": "Mouse"}, "same “Mouse” were averaged, which made 30 of 60"),
    ({"adjust": ["Arm"]}, "60 samples (counted as 59)"),
    ({"survival": ["Days", "Dead"]}, "in “Dead” was taken as the event"),
    ({"column_types": ["Dose=numbers"]}, "“Dose” was taken as numbers"),
    ({"event": "0", "survival": ["Days", "Dead"]}, "“0” in “Dead” was taken as the event"),
    ({"test": "Arm"}, "regressed on “Arm” (“a”, “b”; baseline “a”)"),
    ({"baseline": "b", "test": "Arm"}, "baseline “b”"),
    ({"order": ["3", "1"], "test": "Dose"}, "“Dose” (“3”, “1”; baseline “3”)"),
    ({"pool": ["high=2,3"], "test": "Dose"}, "“high” pools the groups “2”, “3”"),
    ({"covariates": ["Days"], "test": "Arm"}, "allowing for “Days”"),
    ({"subject": "Mouse", "test": "Arm"}, "a fixed effect for each “Mouse”"),
    ({"by": "Dead", "test": "Arm"}, "within each “Dead” and their interaction"),
    ({"statistics": "plain", "test": "Arm"}, "with one prior"),
    ({"min_change": 0.5, "test": "Arm"}, "larger than 0.5"),
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("study")
    raw = 2 ** (20 + modules(n=60, k=3, names=RIBOSOME)[0])
    raw.iloc[:6, 9], raw.iloc[20, 12] = np.nan, 0
    with pd.ExcelWriter(folder / "data.xlsx") as book:
        raw.to_excel(book, sheet_name="First")
        raw.iloc[:50].to_excel(book, sheet_name="Second")
    order = np.arange(60)
    sheet = pd.DataFrame(index=raw.index).assign(
        Arm=["a", "b"] * 30,
        Mouse=[f"m{i // 2}" for i in order],
        Days=100 + 7 * order,
        Dead=(order % 3 == 0).astype(int),
        Dose=order % 4,
    )
    for name in ("sheet.csv", "other.csv"):
        sheet.to_csv(folder / name)
    (folder / "mine.gmt").write_text("\t".join(["ribosome", "", *RIBOSOME]))
    entries = (f">sp|P{10000 + k}|X OS=Homo sapiens GN={n}\nMSH\n" for k, n in enumerate(raw))
    (folder / "search.fasta").write_text("".join(entries))
    return folder


@pytest.fixture(autouse=True)
def inside(folder, monkeypatch):
    monkeypatch.chdir(folder)


@pytest.fixture(scope="module")
def usual(folder):
    return analyze(folder / "data.xlsx", **USUAL | {"samples": folder / "sheet.csv"}).methods


def test_no_setting_is_left_out_here():
    assert {name for change, _ in CHANGES for name in change} == set(RUN_OPTIONS)


@pytest.mark.parametrize(("change", "said"), CHANGES, ids=[next(iter(c)) for c, _ in CHANGES])
def test_each_choice_is_in_the_text_the_command_and_the_saved_file(change, said, usual, tmp_path):
    analysis = analyze("data.xlsx", **USUAL | change)
    assert said in analysis.methods and said not in usual
    for name, value in change.items():
        assert "\n".join(RUN_OPTIONS[name].flags(value)) in "\n".join(
            shlex.split(command(analysis))
        )
    analysis.save(tmp_path / "saved.bngc")
    again = load_analysis(tmp_path / "saved.bngc")
    assert (again.methods, command(again)) == (analysis.methods, command(analysis))


def test_a_search_engines_quantity_and_filters_are_named(tmp_path):
    table = (2 ** (20 + modules(n=12)[0].T)).add_prefix("LFQ intensity ")
    table.iloc[3, 4] = 0
    table = table.assign(Reverse=["+", "+"] + [""] * 30).rename_axis("Majority protein IDs")
    table.to_csv(tmp_path / "proteinGroups.txt", sep="\t")
    text = analyze(tmp_path / "proteinGroups.txt").methods
    assert "12 “LFQ intensity Sample_*” columns from MaxQuant" in text
    assert "by site were removed (2). Zeros (1) were treated as missing. Values were log2" in text


def test_what_was_done_unasked_is_said_too():
    frame = modules()[0].assign(FLAT=1.0, COPY=lambda values: values["PROT0"])
    frame.iloc[0, 2:] = np.nan
    text = analyze(frame).methods
    assert "left out (“Sample_0”)" in text and "32 proteins in 119 samples" in text
    assert "one value in every sample were left out of the network (1)" in text
    assert "identical to an earlier one were left out of the network (1)" in text
    assert "filled" not in text and "log2" not in text


def test_the_rule_for_the_dimension_gives_the_dimension_where_the_first_gap_is_largest():
    analysis = analyze(tcga="LUAD", preset="published")
    (last,) = re.findall(r"the largest gap between eigenvalues 2 to (\d+)", analysis.methods)
    values = analysis.tables["eigenvalues"]["eigenvalue"].to_numpy()
    dimension = np.diff(values[1 : int(last)]).argmax() + 2
    assert np.diff(values).argmax() == 0
    assert f"the first {dimension} eigenvectors" in analysis.methods


def test_the_refits_sweeps_are_told_apart_from_the_fits():
    text = analyze(modules()[0], sweeps=40, stability=True).methods
    assert "chains of 20 sweeps" in text and "refits of 50 sweeps" in text


def test_a_consensus_says_what_was_done_to_its_sets_and_its_draws(example):
    published = run_analysis(example.dataset, Settings(preset="published"))
    auto, paper = (
        methods_of(run_consensus([one, one])).paragraphs[-1] for one in (example, published)
    )
    assert "embedded again" in auto and "embedded again" not in paper
    assert "thinned" in paper and "polished" in paper and "least-squares" not in paper
