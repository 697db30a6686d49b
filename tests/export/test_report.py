import html
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from bngc_dash import analyze
from bngc_dash.export.report import report
from bngc_dash.export.report.page import render
from bngc_dash.export.report.parts import ReportTable, Section
from bngc_dash.export.tables import made_tables
from bngc_dash.figures.gallery import gallery
from bngc_dash.figures.view import View
from bngc_dash.results.analysis import GeneSets
from bngc_dash.results.origins import BORROWED, OWN
from bngc_dash.results.trust_words import NOISE_BESIDE_ANSWER
from bngc_dash.samples.question import Question
from tests.made_up import modules, noise

ARMS = np.repeat(["control", "drug", "other"], 20)
LONG = "Wide WWW names of a pathway that go on and on, past any margin that a figure could have"


@pytest.fixture(scope="module")
def asked():
    frame = modules(n=60, k=6)[0]
    frame.iloc[20:40, :8] += 4
    sets = GeneSets("own.gmt", {LONG: list(frame.columns[:8])})
    return replace(analyze(frame.assign(Arm=ARMS), test="Arm"), gene_sets=sets)


def sections(page):
    """Each section's text, by its title."""
    found = re.findall(r"<h2>(.*?)</h2>(.*?)</section>", page.decode(), re.S)
    return {html.unescape(a): html.unescape(re.sub(r"<.*?>", " ", b)) for a, b in found}


def test_it_reads_from_the_answer_to_the_methods_with_a_section_for_each_comparison(asked):
    told = sections(report(View(asked)))
    comparisons = ["Arm: drug vs control", "Arm: other vs control"]
    later = ["The network", "How far to trust it", "Methods", "Tables"]
    assert list(told) == ["The answer", "The samples", *comparisons, *later]
    drug, other = (told[title] for title in comparisons)
    assert LONG in told["The answer"] and f"↑ {LONG}" in drug and "↑ " not in other
    assert {f"PROT{i}" for i in range(8)} <= set(drug.split("Leading proteins.")[1].split())
    assert "No protein responds" in other and "Correlations between samples" in told["The samples"]


def test_the_opening_is_about_the_comparison_on_show(asked):
    opening = sections(report(View(asked, term="other vs control")))["The answer"].split("Table")[0]
    assert "Nothing clearly responds to Arm (other vs control)" in opening
    assert "0 of 48 proteins" in opening and LONG not in opening


def test_a_network_of_noise_does_not_speak_for_the_question():
    frame = noise(p=60)
    frame.iloc[20:40, 0] += 4
    told = sections(report(View(analyze(frame.assign(Arm=ARMS), test="Arm"))))
    assert "PROT0" in told["The answer"] and "shuffled" not in told["The answer"]
    assert NOISE_BESIDE_ANSWER in told["The network"] and "Figure" not in told["The network"]


def test_a_borrowed_cluster_is_marked_wherever_it_is_named(asked):
    view = View(replace(asked))
    view.partition.__dict__["support"] = [OWN, BORROWED, *[OWN] * (view.partition.n_major - 2)]
    text = " ".join(sections(report(view)).values())
    name = f"2 · {view.partition.caption(2)}"
    assert text.count(name) == text.count(f"{name} (borrowed)") > 2
    tables = made_tables(view.result)
    table = tables["proteins"]
    assert table["cluster_name"].str.contains("borrowed").tolist() == list(table["cluster"] == 2)
    for table in map(tables.get, ("clusters", "cluster_summary", "associations")):
        assert set(table["cluster"][table["caution"] == "borrowed"]) == {2}
    marked = tables["effects"].query("caution == 'borrowed'")
    assert marked[["level", "name"]].astype(str).to_numpy().tolist() == [["cluster", "2"]] * 3


def test_every_comparison_has_a_section_though_only_the_clearest_are_drawn(asked, monkeypatch):
    monkeypatch.setattr("bngc_dash.export.report.analysis.MOST_DRAWN", 1)
    told = sections(report(View(asked)))
    drug, other = told["Arm: drug vs control"], told["Arm: other vs control"]
    assert "Figure" in drug and "Figure" not in other and "Table" in other


def test_the_count_of_proteins_states_the_least_change(asked):
    opening = sections(report(View(asked.with_question(Question("Arm", min_change=1.5)))))
    assert "by more than 1.5 (log2) at q < 0.05" in opening["The answer"]


def test_a_q_value_shows_which_side_of_the_limit_it_is_on():
    table = ReportTable("Tests", pd.DataFrame({"q_value any": [0.048, 0.0499999, 0.053]}))
    assert sections(render("", [Section("A", [table])]))["A"].split()[-3:] == [
        "0.048",
        "0.0499999",
        "0.053",
    ]


def test_the_samples_correlations_are_in_the_order_of_their_groups():
    frame, arms = modules(n=12)[0], ["b", "a"] * 6
    analysis = analyze(frame.assign(Arm=arms), test="Arm", baseline="a")
    cells = gallery(View(analysis))["sample_correlations"].build()["data"][0]["z"]
    expected = np.corrcoef(frame.iloc[np.argsort(arms, kind="stable")])
    np.fill_diagonal(expected, np.nan)
    np.testing.assert_allclose(np.array(cells, float), expected, atol=6e-4)
