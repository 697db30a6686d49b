import numpy as np
import pytest
from scipy.spatial import ConvexHull
from scipy.spatial.distance import pdist

from bngc_dash.figures.scenes.arrangement import Springs, arrange, group_means, outline
from bngc_dash.figures.scenes.drawing import label_box
from bngc_dash.figures.scenes.label_placing import Wish, place_labels
from bngc_dash.figures.scenes.labels import wrapped
from bngc_dash.figures.scenes.model import Node
from bngc_dash.figures.scenes.placement import place
from bngc_dash.figures.scenes.spots import away_from, beside
from bngc_dash.results.partners import among_strongest


def inside(corners, points):
    planes = ConvexHull(corners).equations
    return (points @ planes[:, :2].T + planes[:, 2] <= 0).all(axis=1)


@pytest.mark.parametrize("sizes", [[1], [2], [150], [1] * 60, [90, 80, 1, 2], range(1, 25)])
@pytest.mark.parametrize("warm", [False, True])
def test_neither_items_nor_outlines_overlap(sizes, warm):
    rng = np.random.default_rng(0)
    groups = np.repeat(np.arange(len(sizes)), list(sizes))
    count = len(groups)
    radii = rng.uniform(3, 15, count)
    springs = Springs(rng.integers(count, size=(2 * count, 2)), rng.random(2 * count))
    start = np.zeros((count, 2)) if warm else None
    xy = arrange(radii, groups, springs, np.full(len(sizes), 6.0), 1.6, 0.7, start)

    first, second = np.triu_indices(count, 1)
    assert np.isfinite(xy).all() and (pdist(xy) >= radii[first] + radii[second] - 1e-6).all()
    rims = [outline(xy[groups == g], radii[groups == g] + 4) for g in range(len(sizes))]
    for group, rim in enumerate(rims):
        assert inside(rim, xy).tolist() == (groups == group).tolist()
        assert not any(inside(rim, other).any() for other in rims if other is not rim)
    # And the picture is not mostly empty.
    assert np.pi * (radii**2).sum() > 0.12 * ConvexHull(np.vstack(rims)).volume


@pytest.mark.parametrize("lam", [0.1, 1.8, 30])
def test_a_clusters_outline_holds_its_proteins_and_no_others(luad, lam):
    partition = luad.at(lam).partition
    placement = place(partition)
    assert len(placement.outlines) == partition.n_major
    for cluster, corners in placement.outlines.items():
        assert (inside(corners, placement.positions) == (partition.labels == cluster)).all()


def test_groups_that_are_linked_in_a_ring_are_neighbours():
    groups = np.repeat(np.arange(16), 5)
    ring = np.random.default_rng(0).permutation(16)
    springs = Springs(5 * np.column_stack([ring, np.roll(ring, 1)]), np.ones(16))
    xy = arrange(np.full(80, 10.0), groups, springs, np.full(16, 6.0), 1.6, 0.7)
    centres = group_means(xy, groups)
    steps = np.hypot(*(centres[ring] - centres[np.roll(ring, 1)]).T)
    assert steps.mean() < 0.6 * pdist(centres).mean()


@pytest.mark.parametrize("seed", range(3))
def test_no_label_meets_another_a_leader_or_a_disc_at_any_zoom(seed):
    rng = np.random.default_rng(seed)
    radii = rng.uniform(3, 14, 80)
    unlinked = Springs(np.zeros((0, 2), int), np.zeros(0))
    points = arrange(radii + 8, np.arange(80), unlinked, np.full(80, 2.0), 1.0, 0.7)
    discs = np.column_stack([points, radii])
    nodes = [Node("protein", 0, 1, *disc, "", 1, False, "") for disc in discs.tolist()]
    spots = [away_from(*disc) for disc in discs[:8]] + [beside(node) for node in nodes[8:]]
    wishes = [
        Wish(i, False, "W" * rng.integers(2, 12), 11, False, "", None, own)
        for i, own in enumerate(spots)
    ]
    box, counts = (-330, -330, 330, 330), []
    labels = place_labels(wishes, nodes, box, box, (500, 500))
    assert sum(label.leader is not None and label.zoom < 0.76 for label in labels) >= 6
    for zoom in np.geomspace(0.5, 12, 30):
        shown = [label for label in labels if label.zoom <= zoom]
        low, high = np.array([label_box(label, zoom) for label in shown]).transpose(1, 0, 2)
        assert (low >= -330).all() and (high <= 330).all()
        assert ((low[:, None] < high) & (high[:, None] > low)).all(axis=2).sum() == len(shown)
        nearest = np.clip(points, low[:, None], high[:, None])
        assert (np.linalg.norm(nearest - points, axis=2) > radii - 1e-6).all()
        for label in filter(lambda label: label.leader, shown):
            line = np.linspace(label.leader, (label.x, label.y), 100, endpoint=False)[:, None]
            assert not ((low < line) & (line < high)).all(axis=2).any()
        counts.append(len(shown))
    assert counts[0] < 30 and counts[-1] > 75


def test_labels_are_rationed_unless_they_are_urgent():
    nodes = [Node("protein", 0, 1, 50 * i, 0, 2, "", 1, False, "") for i in range(20)]
    box = (-25, -50, 975, 50)
    for urgent, expected in ((False, range(5)), (True, range(20))):
        wishes = [Wish(i, False, "A", 11, False, "", None, beside(nodes[i])) for i in range(20)]
        wishes = [wish._replace(urgent=urgent) for wish in wishes]
        labels = place_labels(wishes, nodes, box, box, (1000, 100), pixels_each=21_000)
        assert [label.owner for label in labels if label.zoom <= 1] == list(expected)


def test_wrapping_keeps_every_word():
    name = "SRP-dependent cotranslational protein targeting to membrane"
    lines = wrapped(name, 20).split("\n")
    assert " ".join(lines) == name and max(map(len, lines)) <= 20
    assert wrapped("X" * 50, 20) == "X" * 50 and wrapped("", 20) == ""


def test_the_strongest_of_each_are_those_found_one_by_one():
    pairs = np.random.default_rng(2).integers(15, size=(80, 2))
    pairs = pairs[pairs[:, 0] != pairs[:, 1]]
    expected = {row for end in range(15) for row in np.flatnonzero((pairs == end).any(axis=1))[:2]}
    assert set(np.flatnonzero(among_strongest(pairs, 2))) == expected
