"""Names, search and discoveries, on whole analyses."""

import numpy as np
import pandas as pd
import pytest

import bngc_dash
from bngc_dash.cli import main
from bngc_dash.export.networks import to_gmt
from bngc_dash.figures.pathways import pathway_figure
from bngc_dash.figures.scenes.model import Look
from bngc_dash.results import discoveries
from bngc_dash.results.search import search
from tests.made_up import modules

MCM = {
    f"MCM{k}": name for k, name in enumerate(["P49736", "P25205", "P33991", "P33992", "Q14566"], 2)
}
GROUPS = (
    [*MCM.values(), "P02768"],  # with albumin
    [f"PSMA{k}" for k in range(1, 8)],
    [f"COPS{k}" for k in (2, 3, 4, 5, 6, 8)],
    [f"EXOC{k}" for k in range(1, 9)],
    ["TMEM35A", "CCDC6", "ZNF12", "FAM3B", "C1orf21"],
)


@pytest.fixture(scope="module")
def planted():
    rng = np.random.default_rng(0)
    blocks = [rng.normal(size=(150, 1)) + 0.5 * rng.normal(size=(150, len(g))) for g in GROUPS]
    return bngc_dash.analyze(pd.DataFrame(np.hstack(blocks), columns=np.hstack(GROUPS)))


@pytest.fixture(scope="module")
def brca():
    return bngc_dash.analyze(tcga="BRCA")


def cluster_of(analysis, protein):
    return int(analysis.clusters.set_index("protein")["cluster"][protein])


def test_a_cluster_has_its_sets_name_or_else_none(planted):
    names = planted.cluster_summary.set_index("cluster")["name"]
    assert names[cluster_of(planted, "P49736")] == "MCM complex"
    unnamed = cluster_of(planted, "FAM3B")
    assert names[unnamed] == "" and planted.partition.caption(unnamed).split()[0] in GROUPS[-1]


def test_names_follow_lambda(brca):
    for lam in brca.lambdas[::4]:
        partition = brca.at(lam).partition
        passed = partition.enrichment.query("q_value < 0.05").groupby("cluster")["pathway"].agg(set)
        for row in partition.overview.itertuples():
            assert row.name in {"", *passed.get(row.cluster, ())} or "One protein" in row.name
    assert sum(map(bool, brca.partition.overview["name"])) >= 4


def test_discoveries_are_what_the_databases_lack(planted):
    members = discoveries.new_members(planted.partition)
    assert members[["gene", "name"]].to_numpy().tolist() == [["ALB", "MCM complex"]]
    edges = planted.edges
    inside = edges["source"].isin(MCM.values()) & edges["target"].isin(MCM.values())
    albumin = (edges[["source", "target"]] == "P02768").any(axis=1)
    assert inside.any() and edges["known"][inside].all() and not edges["known"][albumin].any()
    unknown = discoveries.unknown_edges(planted.partition)[["source", "target"]].merge(edges)
    assert len(unknown) and not unknown["known"].any()


def test_the_gmt_file_lists_genes(planted):
    lines = [set(line.split("\t")[2:]) for line in to_gmt(planted.partition).decode().splitlines()]
    assert {*MCM, "ALB"} in lines


@pytest.mark.parametrize(
    ("text", "label"),
    [
        ("ERBB2", "HER2"),
        ("TP53", "p53"),
        ("ESR1", "ER-alpha"),
        ("estrogen receptor", "ER-alpha"),
        ("E-cadherin", "E-Cadherin"),
        ("P04637", "p53"),
        ("β-catenin", "beta-Catenin"),
    ],
)
def test_search_finds_an_antibody_by_any_name(brca, text, label):
    assert next(f for f in search(brca.partition, text) if f.kind == "protein").label == label


def test_search_finds_a_cluster_by_a_set_that_is_not_its_name(planted):
    found = [
        f.index for f in search(planted.partition, "DNA replication init") if f.kind == "cluster"
    ]
    assert found[0] == cluster_of(planted, "P49736")
    assert search(planted.partition, "no such thing") == search(planted.partition, " ") == []


def test_a_files_descriptions_are_searched_and_saved(tmp_path):
    values = modules()[0].T.rename_axis("Protein")
    values.insert(
        0, "Description", [f"putative {'sugar' if i else 'zinc'} pump" for i in range(32)]
    )
    values.to_csv(tmp_path / "microbe.csv")
    with pytest.warns(UserWarning, match="None of the 32 proteins could be mapped"):
        bngc_dash.analyze(tmp_path / "microbe.csv").save(tmp_path / "saved.bngc")
    (found,) = search(bngc_dash.load_analysis(tmp_path / "saved.bngc").partition, "zinc pump")
    assert found.label == "PROT0" and "putative zinc pump" in found.detail


def test_the_command_and_its_report_say_how_many_were_mapped(tmp_path, capsys):
    modules(names=["Mcm2", "Mcm3", "Mcm4"])[0].to_csv(tmp_path / "mouse.csv")
    main(["run", str(tmp_path / "mouse.csv"), "--out", str(tmp_path / "out")])
    printed, report = capsys.readouterr(), (tmp_path / "out/report.html").read_text("utf-8")
    for text in (printed.out, report):
        assert "3 of 32 proteins were mapped to mouse" in text
    assert "Only 3 of 32" in printed.err and "Only 3 of 32" in report


def test_the_heatmap_has_whole_names_and_is_coloured_by_evidence(brca):
    partition = brca.scored_on(None, ["reactome"]).partition
    figure = pathway_figure(partition, Look(), None, None)
    cells = figure["data"][0]
    titles = [text.replace("<br>", " ") for text in figure["layout"]["yaxis"]["ticktext"]]
    table = partition.set_scores.frame(partition.set_scores.pairs)
    q_values = table.set_index(["cluster", table["pathway"].str.lower()])["q_value"]
    assert {title.lower() for title in titles} <= set(q_values.index.levels[1])
    for title, shades, clusters in zip(titles, cells["z"], cells["customdata"], strict=True):
        expected = [-np.log10(q_values.get((k, title.lower()), 1)) for k in clusters]
        np.testing.assert_allclose(shades, np.minimum(expected, cells["zmax"]), atol=0.006)
