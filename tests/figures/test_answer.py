"""The answer's figures hold the table's values, and survive export."""

import re
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from bngc_dash import analyze
from bngc_dash.export.file_names import figure_stem
from bngc_dash.figures.answer.by_group import is_series
from bngc_dash.figures.answer.facets import Facet, facets_figure
from bngc_dash.figures.answer.point_names import Name, name_points
from bngc_dash.figures.answer.tint import _leads
from bngc_dash.figures.gallery import gallery
from bngc_dash.figures.scenes.labels import text_extent
from bngc_dash.figures.scenes.model import Selection
from bngc_dash.figures.theme import COLUMN_WIDTH
from bngc_dash.figures.vector import without_bitmaps
from bngc_dash.figures.view import View
from bngc_dash.results.analysis import GeneSets
from tests.made_up import AWKWARD_NAMES, modules

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

AFTER = np.arange(40) % 2 == 1


@pytest.fixture(scope="module")
def paired():
    frame = modules(n=40, names=AWKWARD_NAMES)[0]
    frame.iloc[:, :8] -= 2.0 * AFTER[:, None]
    frame.iloc[3, 2] = np.nan
    sheet = pd.DataFrame(index=frame.index).assign(
        When=np.where(AFTER, "<b>after", "before"), Mouse=np.arange(40) // 2, Sex=["F", "M"] * 20
    )
    return analyze(frame, samples=sheet, test="When", subject="Mouse")


def drawn(analysis, name, **view):
    return gallery(View(analysis, **view))[name].sized()


def test_the_ranked_list_and_the_volcano_show_the_tables_values(paired):
    clusters = paired.effects.query("level == 'cluster'")
    points = drawn(paired, "responding_clusters")["data"][0]
    assert points["customdata"] == [f"cluster={name}" for name in clusters["name"]]
    np.testing.assert_allclose(points["x"], clusters["mean_change"], atol=1e-4)
    lit = drawn(paired, "volcano", selection=Selection(2))["data"][-1]
    members = paired.effects[
        paired.effects["name"].isin(paired.clusters.query("cluster == 2")["protein"])
    ]
    np.testing.assert_allclose(lit["x"], members["estimate"], atol=1e-4)


def test_each_pair_is_joined_and_the_control_is_drawn_first(paired):
    figure = drawn(paired, "by_group")
    assert figure["data"][0]["x"].count(None) == 19
    assert figure["layout"]["xaxis"]["ticktext"] == ["before", "&lt;b&gt;after"]


def test_the_heatmap_is_ordered_by_group_and_leaves_a_gap_empty(paired):
    z = np.array(drawn(paired, "members_by_group")["data"][0]["z"], float)
    assert np.nanmean(z[:, :20]) > 0.5 > -0.5 > np.nanmean(z[:, 20:])
    assert np.isnan(z).sum() == 1


def test_only_what_responds_is_coloured(paired):
    scene = View(paired).scene
    colours = {node.number: node.colour for node in scene.nodes}
    legend = {key.colour: key.text for key in scene.keys}
    assert {legend[colours[protein]] for protein in range(8, 32)} == {"q ≥ 0.05"}
    assert "q ≥ 0.05" not in {legend[colours[protein]] for protein in range(8)}


def test_a_finding_never_points_to_a_cluster_of_the_opposite_colour(paired):
    sets = GeneSets("own.gmt", {"Falling": list(paired.dataset.proteins[:8])})
    findings = replace(paired, gene_sets=sets).findings
    (found,) = (one for one in findings.of() if one.name == "Falling")
    steps = np.ones(paired.partition.n_major)
    assert _leads(findings, found, -steps)[0].protein < 8
    assert _leads(findings, found, steps) == []


def test_every_bar_above_the_scores_is_exported(paired):
    figure = without_bitmaps(drawn(paired, "sample_scores", bars=("When", "Sex")))
    assert "heatmap" not in {trace["type"] for trace in figure["data"]}
    bars = "".join(shape["path"] for shape in figure["layout"]["shapes"] if shape["yref"] == "y2")
    assert ",-0.46H" in bars and ",0.54H" in bars


def test_the_volcano_draws_every_protein_that_responds_and_names_those_asked_for(paired):
    mine = list(paired.dataset.proteins[20:23])
    figure = drawn(paired.showing(label=mine), "volcano")
    found = paired.effects.query("level == 'protein' and q_value < 0.05")["estimate"]
    down, up, marked = (trace["x"] for trace in figure["data"][1:])
    assert (len(down), len(up), len(marked)) == ((found < 0).sum(), (found > 0).sum(), 3)
    bold = [a["text"] for a in figure["layout"]["annotations"] if a["font"]["weight"] == "bold"]
    assert sorted(bold) == mine


def test_my_proteins_are_drawn_side_by_side_with_their_own_values(paired):
    figure = drawn(paired.showing(label=["PROT21", "PROT20"]), "my_proteins")
    second = [trace for trace in figure["data"] if trace["yaxis"] == "y2"][-1]
    np.testing.assert_allclose(second["y"], paired.answer.proteins.values["PROT20"], atol=1e-4)


def test_the_titles_of_facets_never_touch_and_each_screenful_names_the_groups(paired):
    values = paired.answer.proteins.values["PROT20"]
    facets = [Facet("WWW, " * 20, "q = 1", values)] * 12
    layout = facets_figure(paired.answer.design, facets, "log2")["layout"]
    title = re.search("<b>(.*)</b>", layout["annotations"][0]["text"])[1]
    assert title.endswith("W…") and text_extent(title, 11, True)[0] < COLUMN_WIDTH / 3
    named = [k for k in range(2, 13) if layout[f"xaxis{k}"]["showticklabels"]]
    assert named == [7, 8, 9, 10, 11, 12]


def test_a_dose_series_without_replicates_has_profiles_and_each_finding_its_own_file():
    frame, doses = modules(n=9, k=8)[0], np.array([0, *10 ** np.arange(8)])
    frame.iloc[:, :8] += 3.0 * np.arange(9)[:, None]
    analysis = analyze(frame.assign(Dose=doses), test="Dose", column_types=["Dose=numbers"])
    assert "profiles" in gallery(View(analysis))
    assert drawn(analysis, "members_by_group")["layout"]["xaxis"]["ticktext"][:3] == [
        "0",
        "1",
        "10",
    ]
    first = analysis.findings.of()[0]
    assert figure_stem(View(analysis, finding=first.key)) != figure_stem(View(analysis))


@pytest.mark.parametrize(
    ("groups", "expected"), [("Ctrl Ubi1 Ubi4", True), ("CD34hi CD34lo CD34neg", False)]
)
def test_groups_are_a_series_only_if_their_numbers_differ(paired, groups, expected):
    design = SimpleNamespace(column=True, levels=groups.split(), question=paired.question)
    assert is_series(design) == expected


def test_the_network_says_which_of_my_proteins_it_lacks():
    frame = modules(n=40)[0].assign(RARE=np.where(AFTER, np.arange(40), np.nan))
    keys = View(analyze(frame, label=["PROT1", "RARE"])).scene.keys
    assert "not in the network: RARE" in [key.text for key in keys]


@pytest.mark.parametrize("seed", range(3))
def test_names_never_touch_however_crowded_their_points(seed):
    dots = np.random.default_rng(seed).normal(0.5, 0.03, (60, 2))
    names = [Name(f"GENE{k**3}", *dot, wanted=k < 40) for k, dot in enumerate(dots.tolist())]
    placed = name_points(names, dots, np.array([[0, 1], [0, 1]]), (380, 310))
    assert {name.text for name in names[:40]} <= {one["text"] for one in placed}
    middles = np.array([(one["ax"], one["ay"]) for one in placed]) * (380, 310)
    halves = np.array([text_extent(one["text"], 11, False) for one in placed]) / 2
    touch = (np.abs(middles[:, None] - middles) < halves[:, None] + halves).all(axis=2)
    assert touch.sum() == len(placed)  # each only itself
    assert (middles >= halves).all() and (middles + halves <= (380, 310)).all()
