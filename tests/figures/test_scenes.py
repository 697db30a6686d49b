import re

import numpy as np
import pandas as pd
import pytest
from scipy.spatial.distance import pdist, squareform

from bngc_dash.figures.scenes.label_placing import Wish, place_labels
from bngc_dash.figures.scenes.labels import wrapped
from bngc_dash.figures.scenes.model import Selection
from bngc_dash.figures.scenes.placement import place
from bngc_dash.figures.scenes.spots import Spot
from bngc_dash.figures.vector import without_bitmaps
from bngc_dash.figures.view import View
from bngc_dash.method.stability import STABLE, protein_stability
from bngc_dash.results.partners import is_direct, partner_rows

LAPTOP = (800, 410)  # the canvas in a window of 1280×720


def test_the_layout_is_seeded_follows_the_edges_and_moves_little_with_lambda(luad):
    xy = View(luad).placement.positions
    assert np.array_equal(place(luad.partition).positions, xy)
    apart, links = squareform(pdist(xy)), luad.partition.links
    links = links[links["strength"] > 0]
    i, j = links["i"].to_numpy(), links["j"].to_numpy()
    across = np.flatnonzero(luad.partition.labels[i] != luad.partition.labels[j])[:50]
    assert apart[i[across], j[across]].mean() < 0.6 * pdist(xy).mean()
    for step in (luad.step - 1, luad.step + 1):
        moved = View(luad.at(luad.lambdas[step])).placement.positions
        assert np.median(np.hypot(*(moved - xy).T)) < 0.05 * np.ptp(xy[:, 0])


def test_on_a_laptop_each_named_cluster_shows_its_whole_title(luad):
    scene, partition = View(luad).scene, luad.partition
    zoom = (LAPTOP / (np.array(scene.box[2:]) - scene.box[:2])).min()
    shown = {label.text.replace("\n", " ") for label in scene.labels if label.zoom <= zoom}
    named = {f"{k} · {partition.name(k)}" for k in range(1, 99) if partition.name(k)}
    assert len(named) > 3 and named <= shown


def test_each_partner_that_is_listed_is_drawn(luad):
    partition = luad.partition
    for protein in range(0, len(partition.labels), 20):
        scene = View(luad, selection=Selection(int(partition.labels[protein]), protein)).scene
        pairs = [{edge.source, edge.target} for edge in scene.edges]
        drawn = set().union(*(pair for pair in pairs if protein in pair))
        listed = partition.links.take(partner_rows(partition, protein)[0])
        assert set(listed[["i", "j"]].to_numpy().ravel()) - {protein} <= drawn


def test_only_a_probable_edge_of_some_size_is_called_direct():
    links = {"probable": [True, True, True, False], "partial_correlation": [0.3, -0.3, 0.02, 0.3]}
    assert is_direct(pd.DataFrame(links)).tolist() == [True, True, False, False]


def test_a_cluster_that_is_swallowed_is_not_drawn_as_stable():
    labels, swallowed = np.repeat([1, 2], [20, 5]), np.ones((3, 25), int)
    scores = protein_stability(labels, swallowed)
    assert scores[-1] == pytest.approx(4 / 24) and scores[-1] < STABLE < scores[0]


def test_a_heatmap_for_a_file_has_a_shape_for_each_cell(luad):
    figure = View(luad).pathway_figure()
    (cells,) = (trace for trace in figure["data"] if trace["type"] == "heatmap")
    drawn = without_bitmaps(figure)
    assert "heatmap" not in {trace["type"] for trace in drawn["data"]}
    paths = "".join(shape.get("path", "") for shape in drawn["layout"]["shapes"])
    assert paths.count("M") == np.size(cells["z"])


def test_a_large_heatmap_for_a_file_merges_its_cells_or_stays_a_bitmap():
    def drawn(z):
        cells = {"type": "heatmap", "z": z.tolist(), "colorscale": "Viridis", "zmin": 0, "zmax": 1}
        return without_bitmaps({"data": [cells], "layout": {}})

    blocks = np.kron(np.eye(3), np.ones((100, 100)))
    painted = np.full(blocks.shape, np.nan)
    for level, shape in enumerate(drawn(blocks)["layout"]["shapes"]):
        for left, top, right in re.findall(r"M(.+?),(.+?)H(.+?)V", shape["path"]):
            row, start, end = (round(float(edge) + 0.5) for edge in (top, left, right))
            painted[row, start:end] = level
        assert shape["path"].count("M") <= 400
    assert np.array_equal(painted, blocks)
    assert drawn(np.random.default_rng(0).random((300, 300)))["data"][0]["type"] == "heatmap"


def test_an_urgent_label_takes_the_spot_of_one_that_has_another():
    here, there = Spot(50, 50, (0, 0)), Spot(150, 50, (0, 0))
    first = Wish(0, True, "first", 12, True, "black", None, [here, there], urgent=True)
    second, third = (first._replace(text=text, spots=[here]) for text in ("second", "third"))
    box = (0, 0, 200, 100)
    labels = place_labels([first, second, third], [], box, box, (200, 100))
    assert {label.text: label.x for label in labels} == {"first": 150, "second": 50}


def test_a_title_never_breaks_inside_a_proteins_name_nor_after_its_arrow():
    assert wrapped("↑ 7 · Ribonucleoprotein complex", 22) == "↑ 7 · Ribonucleoprotein\ncomplex"
    assert wrapped("18 · Myosin-IIa_pS1943 cluster", 22) == "18 · Myosin-IIa_pS1943\ncluster"
