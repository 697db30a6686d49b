import csv
import io
import json
import re
from dataclasses import replace

import igraph
import openpyxl
import pandas as pd
import plotly.graph_objects as go
import pytest

from bngc_dash import analyze
from bngc_dash.export.methods import methods_paragraph
from bngc_dash.export.package import files
from bngc_dash.export.report.page import render
from bngc_dash.export.report.parts import ReportTable, Section
from bngc_dash.figures.gallery import gallery
from bngc_dash.figures.view import View
from bngc_dash.results.analysis import GeneSets
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.results.several.consensus import run_consensus
from tests.made_up import AWKWARD_NAMES, modules, noise


@pytest.fixture(scope="module")
def view():
    frame = modules(names=AWKWARD_NAMES)[0]
    frame["PROT20"] *= -1
    frame = frame.rename(index={"Sample_0": "=1+1"}).assign(Arm=["<u>a", "@b"] * 60)
    sets = GeneSets("<s>.gmt", {"=<em>set": AWKWARD_NAMES[:8]})
    return View(replace(analyze(frame, method="mixture", stability=True), gene_sets=sets))


def test_graphml_reads_back_in_igraph(view, tmp_path):
    (tmp_path / "n.graphml").write_bytes(files(view)["network.graphml"]())
    graph, analysis = igraph.Graph.Read_GraphML(str(tmp_path / "n.graphml")), view.result
    assert graph.vs["name"] == analysis.clusters["protein"].tolist()
    assert graph.vs["cluster"] == analysis.clusters["cluster"].tolist()
    assert graph.vs["x"] == view.placement.positions[:, 0].tolist()
    read = {
        frozenset(graph.vs[edge.tuple]["name"]): edge["sign"] * edge["weight"] for edge in graph.es
    }
    assert read == {frozenset(row[:2]): row[2] for row in analysis.edges.to_numpy()}
    assert min(read.values()) < 0
    known = re.findall(r'<data key="known">(\w+)<', (tmp_path / "n.graphml").read_text("utf-8"))
    assert known and set(known) <= {"true", "false"}


def test_cytoscape_json_reads_back_in_igraph(view):
    elements = json.loads(files(view)["network.cyjs"]())["elements"]
    nodes, edges = ([element["data"] for element in elements[kind]] for kind in ("nodes", "edges"))
    graph = igraph.Graph.DictList(nodes, edges, vertex_name_attr="id")
    assert graph.vs["cluster"] == view.result.clusters["cluster"].tolist()
    assert sorted(graph.es["partial_correlation"]) == sorted(
        view.result.edges["partial_correlation"]
    )
    assert [
        [*node["position"].values()] for node in elements["nodes"]
    ] == view.placement.positions.tolist()


def test_gmt_reads_back_in_pandas(view):
    content = io.BytesIO(files(view)["clusters.gmt"]())
    table = pd.read_csv(content, sep="\t", header=None, index_col=0, quoting=csv.QUOTE_NONE)
    expected = view.result.clusters.groupby("cluster")["protein"].agg(set)
    assert [set(row[1:]) for row in table.to_numpy()] == expected.tolist()


def test_names_stay_text_in_the_workbook(view):
    book = openpyxl.load_workbook(io.BytesIO(files(view)["tables.xlsx"]()))
    assert [cell.value for cell in book["clusters"]["A"][1:13]] == AWKWARD_NAMES
    assert book["sample_scores"]["A2"].value == "=1+1"
    assert {cell.data_type for sheet in book for row in sheet.rows for cell in row} == set("snb")
    assert min(cell.value for cell in book["edges"]["C"][1:]) < 0


def test_no_csv_cell_is_a_formula_and_negative_numbers_stay_numbers(view):
    for name, make in files(view).items():
        if name.endswith(".csv"):
            table = pd.read_csv(io.BytesIO(make()))
            text = table.select_dtypes(exclude=["number", "bool"]).fillna("").to_numpy().ravel()
            assert not any(cell.startswith(tuple("=+-@")) for cell in text), name
    assert pd.read_csv(io.BytesIO(files(view)["edges.csv"]()))["partial_correlation"].min() < 0
    read = pd.read_csv(io.BytesIO(files(view)["clusters.csv"]()))["protein"]
    assert read[:12].str.removeprefix("'").tolist() == AWKWARD_NAMES


def test_figures_are_valid_and_hold_no_markup_from_names(view):
    two = view.result, view.result
    for shown in (view, View(Comparison(two)), View(run_consensus(two))):
        for plot in gallery(shown).values():
            go.Figure(plot.sized())
            assert not any(
                tag in json.dumps(plot.sized()) for tag in ("<img", "<em>", "<u>", "<i>")
            )


@pytest.mark.parametrize("preset", ["auto", "published"])
@pytest.mark.parametrize("shape", [(8, 4), (30, 12)])
def test_every_file_can_be_made_when_there_is_little_to_show(preset, shape):
    analysis = analyze(noise(n=shape[0], p=shape[1]), preset=preset, method="mixture")
    for result in (analysis, analysis.at(0.1), analysis.at(30), Comparison((analysis, analysis))):
        made = {name: make() for name, make in files(View(result)).items()}
        assert b"shuffled data" in made["report.html"]
        assert len(made["clusters.csv"].splitlines()) > shape[1]


def test_the_report_cuts_a_large_table_and_says_so():
    table = pd.DataFrame(1.5, range(600), range(50)).assign(theme=pd.NA, members="A; " * 900)
    parts = [ReportTable("Wide", table, folded=True), ReportTable("Long", table.iloc[:2, -2:])]
    page = render("Title", [Section("Tables", parts)]).decode()
    assert "the first 500 of 600 rows, the first 40 of 52 columns" in page
    assert page.count("<td>1.5") == 500 * 40 and page.count("<td></td>") == 2
    assert page.count("A…</td>") == 2


def test_the_methods_paragraph_follows_the_settings(view, luad):
    tumour, blocks = methods_paragraph(luad.at(2.5)), methods_paragraph(view.result)
    for phrase in (
        "shrunk by 50%",
        "DP-means objective (Kulis and Jordan 2012) with λ = 2.5",
    ):
        assert phrase in tumour and phrase not in blocks
    for phrase in (
        "absolute correlation",
        "process mixture",
        "bootstrap",
        "<s>.gmt",
    ):
        assert phrase in blocks and phrase not in tumour
