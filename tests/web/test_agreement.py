"""One quantity has one value on cards, in tables, in figures and in files."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from dash import html
from playwright.sync_api import expect

from bngc_dash import analyze
from bngc_dash.export.tables import tables_of
from bngc_dash.figures.cards import card
from bngc_dash.figures.gallery import gallery
from bngc_dash.figures.scenes.model import Selection
from bngc_dash.figures.view import View
from bngc_dash.results.aside_words import why_set_aside
from bngc_dash.storage.tables import find_table
from bngc_dash.support.errors import InputError
from bngc_dash.web.components.paging import page_of
from bngc_dash.web.result.finder import search_options
from bngc_dash.web.result.tabs import analysis_tabs
from tests.made_up import tissue


@pytest.fixture(scope="module")
def study():
    """A proteome whose skew sets the two kinds of correlation apart, with some values missing."""
    frame = np.sinh(tissue(k=45, loose=100)[0] / 2)
    frame = frame.mask(np.random.default_rng(0).random(frame.shape) < 0.05)
    frame["SPARSE1"] = frame["PROT0"].where(np.arange(len(frame)) < 20)
    return frame, analyze(frame)


@pytest.fixture(params=["proteome", "cohort"])
def result(request, study, luad):
    return study[1] if request.param == "proteome" else luad


def words(parts):
    """The text of a list of markup."""
    texts = (part if isinstance(part, str) else words(part[2:]) for part in parts if part)
    return " ".join(filter(str.strip, texts))


def rows_of(parts):
    rows = []
    for part in filter(lambda part: isinstance(part, list), parts):
        rows += [[words([cell]) for cell in part[2:]]] if part[0] == "tr" else rows_of(part[2:])
    return rows


def table_on(tab, result):
    body = analysis_tabs(result)[tab].build(View(result), "")
    (holder,) = (part for part in html.Div(body)._traverse() if hasattr(part, "data-table"))
    return find_table(getattr(holder, "data-table"))


def near(text, value):
    """A value is written to two decimals, and never as nothing unless it is."""
    return abs(float(text) - value) <= 0.0051 and (float(text) == 0) == (value == 0)


def sampled(count, most=8):
    return np.random.default_rng(0).choice(count, min(count, most), replace=False).tolist()


def test_an_edge_has_the_same_values_on_its_card_in_the_table_and_in_the_file(result):
    edges, table = tables_of(result)["edges"](), table_on("edges", result)
    assert len(table) == len(edges)
    measures = ["correlation", "partial_correlation", "probability", "strength"]
    for place in sampled(len(edges)):
        edge, row = edges.iloc[place], page_of(table, {"start": place})["rows"][0]
        ends = [result.partition.proteins.index(edge[end]) for end in ("source", "target")]
        assert row["key"] == "{}-{}".format(*np.add(ends, 1))
        on_card = rows_of(card(View(result, selection=Selection(1, *ends)), None))[:4]
        for column, measure in enumerate(measures):
            assert near(on_card[column][1], edge[measure])
            assert near(row[f"c{column + 2}"], edge[measure])


def test_a_proteins_card_lists_its_rows_of_the_files(result):
    files, partition = tables_of(result), result.partition
    edges, clusters, label = files["edges"](), files["clusters"](), partition.identities.label_of
    for protein in sampled(len(clusters)):
        own = clusters.iloc[protein]
        shown = card(View(result, selection=Selection(own["cluster"], protein)), None)
        filed = {
            label[edge.target if edge.source == own["protein"] else edge.source]: edge
            for edge in edges.itertuples()
            if own["protein"] in (edge.source, edge.target)
        }
        listed = {row[0]: row for row in rows_of(shown) if row[0] != "Protein"}
        assert listed.keys() == filed.keys()
        for name, edge in filed.items():
            assert near(listed[name][1], edge.correlation)
            assert near(listed[name][2], edge.partial_correlation)
            assert near(listed[name][4], edge.strength)
        if own["cluster"] <= partition.n_major:
            assert f"Cluster {own['cluster']} " in words(shown)
            assert near(words(shown).split("at r = ")[1][:4], own["membership"])


def test_a_cluster_has_one_size_and_name_on_its_card_in_the_table_and_in_the_file(result):
    summary = tables_of(result)["cluster_summary"]().set_index("cluster")
    table = table_on("clusters", result)
    for cluster in np.add(sampled(result.partition.n_major), 1).tolist():
        filed, shown = summary.loc[cluster], card(View(result, selection=Selection(cluster)), None)
        assert table.loc[cluster, ["size", "name"]].tolist() == filed[["size", "name"]].tolist()
        assert f"{filed['size']} proteins" in words(shown) and filed["name"] in words(shown)


def test_a_cohorts_heatmap_of_members_shows_the_correlations_of_its_edges(luad):
    cells = gallery(View(luad, selection=Selection(1)))["members"].build()["data"][0]["z"]
    place = {luad.partition.proteins[i]: k for k, i in enumerate(luad.partition.members(1)[:20])}
    inside = luad.edges[luad.edges["source"].isin(place) & luad.edges["target"].isin(place)]
    drawn = [cells[place[edge.source]][place[edge.target]] for edge in inside.itertuples()]
    assert len(drawn) > 10 and drawn == pytest.approx(inside["correlation"].tolist(), abs=0.006)


def test_filled_values_look_filled(study):
    frame, analysis = study
    partition, missing = analysis.partition, frame[list(analysis.partition.proteins)].isna()
    plots = gallery(View(analysis, selection=Selection(1)))
    cells = np.array(plots["members"].build()["data"][0]["z"], float)
    gaps = missing.iloc[:, partition.members(1)[: len(cells)]].sum()
    assert np.isnan(cells).sum(axis=1).tolist() == gaps.tolist() and gaps.any()
    plots = gallery(View(analysis, selection=Selection(1, 0, 1)))
    measured, filled, _ = plots["pair"].build()["data"]
    assert filled["hovertext"] == frame.index[missing.iloc[:, :2].any(axis=1)].tolist()
    assert filled["marker"]["symbol"] != measured["marker"]["symbol"]


def test_the_search_names_a_dropped_protein_and_says_when_nothing_matches(study, luad):
    def said(result, text):
        label = search_options(View(result), text)[0]["label"]
        parts = [label] if isinstance(label, str) else label.children
        return "".join(getattr(part, "children", part) for part in parts)

    assert said(study[1], "sparse1").startswith("SPARSE1 not in the network, as it is missing")
    assert said(study[1], "sparse1, PROT9 zzz").startswith("Add to My proteins Found 2 proteins")
    assert said(study[1], "zzz").startswith("No match")
    assert "Cell cycle" in said(luad, "cellcycle")
    assert said(luad, "ellcyc").startswith("No match")


def test_a_protein_that_is_set_aside_is_given_its_own_reason(study):
    analysis, reasons = study[1], set()
    network, labels = analysis.fit.network, analysis.partition.labels
    ties = network.matrix(network.strength).toarray()
    major = labels[:, None] == np.arange(1, analysis.partition.n_major + 1)
    for protein in np.flatnonzero(analysis.set_aside):
        said = why_set_aside(analysis, protein)
        reasons.add(said[:12])
        if not ties[protein].any():
            assert said == "it has no partner beyond chance"
        else:
            share = 100 * (ties[protein] @ major).max() / ties[protein].sum()
            assert abs(int(re.search(r"(\d+)%", said)[1]) - share) <= 1
    assert len(reasons) > 1


def test_a_q_value_shows_on_which_side_of_the_limit_it_is():
    table = pd.DataFrame({"overall q value": [0.048, 0.04996, 0.0503, 0.053, 1.23e-9]})
    cells = [row["c0"] for row in page_of(table, {})["rows"]]
    assert cells == ["0.048", "0.04996", "0.0503", "0.053", "1.2e-09"]


def test_a_table_is_sorted_and_filtered_over_all_its_rows():
    values = np.random.default_rng(0).normal(size=30_000)
    table = pd.DataFrame({"name": [f"P{i}" for i in range(len(values))], "r": values})
    lowest = page_of(table, {"sort": [{"colId": "c1", "sort": "asc"}]})
    assert lowest["rows"][0]["c0"] == f"P{values.argmin()}" and len(lowest["rows"]) == 100
    negative = page_of(table, {"filters": {"c1": {"type": "lessThan", "filter": 0}}})
    assert (negative["matching"], negative["all"]) == ((values < 0).sum(), len(values))
    assert page_of(table, {"search": "p29999"})["rows"][0]["key"] == "29999"
    assert len(json.dumps(page_of(table[:1].assign(name="x" * 100_000), {}))) < 3_000
    with pytest.raises(InputError, match="cannot be sorted"):
        page_of(table, {"sort": [{"colId": "c9", "sort": "asc"}]})


def test_the_edges_tab_finds_its_last_row_and_opens_that_edge(user, study, tmp_path):
    analysis = study[1]
    analysis.save(tmp_path / "study.bngc")
    last = analysis.edges.iloc[-1]
    user.upload(tmp_path / "study.bngc")
    user.press("Edges")
    user.expects("#panel .row-count", f"{len(analysis.edges):,} rows")
    user.page.get_by_placeholder("Search all rows").fill(f"{last['source']} {last['target']}")
    user.expects("#panel .row-count", " of ")
    ends = [analysis.partition.proteins.index(last[end]) + 1 for end in ("source", "target")]
    cell = user.page.locator("[row-id='{}-{}'] [col-id='c2']".format(*ends))
    cell.click()
    user.expects("#details .name", f"{last['source']} and {last['target']}")
    expect(user.page.locator("#details td").first).to_contain_text(cell.inner_text())
    user.page.click("#search")
    user.page.get_by_role("searchbox").fill("sparse1")
    user.expects(".found", "not in the network")
