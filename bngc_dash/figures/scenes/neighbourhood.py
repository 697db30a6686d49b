"""Describe one cluster of a proteome, with the outside proteins that it is most linked to."""

from collections import defaultdict

import numpy as np
import pandas as pd

from bngc_dash.figures import theme
from bngc_dash.figures.scenes import paint, proteins
from bngc_dash.figures.scenes.arrangement import Springs, best_of_tries, outline
from bngc_dash.figures.scenes.label_placing import Wish, place_labels
from bngc_dash.figures.scenes.labels import NAME_SIZE, wrapped
from bngc_dash.figures.scenes.model import TALL, Key, Look, Outline, Scene, box_around, filling
from bngc_dash.figures.scenes.placement import protein_radii, springs_of
from bngc_dash.figures.scenes.spots import Spot
from bngc_dash.results.partition import Partition
from bngc_dash.results.partners import among_strongest

MOST_MEMBERS = 80
_MOST_NEIGHBOURS, _FROM_EACH = 6, 3
# Between a neighbour's proteins, above them, and from them to the members.
_PITCH, _TITLE, _ASIDE = 19, 58, 62
_TALL = np.array([0.85, 1.5])
_CAPTION = (
    "{} in the middle, larger if better connected within it. On either side are the proteins of "
    "other clusters that it is most strongly linked to."
)


def neighbourhood_scene(partition: Partition, look: Look) -> Scene:
    cluster = look.selection.cluster
    assert cluster is not None
    springs, selected = springs_of(partition), proteins.selected_links(partition, look)
    lit = proteins.lit_proteins(partition, look, selected)
    asked = np.flatnonzero(lit) if look.selection.protein is not None else np.zeros(0, int)
    everyone = partition.members(cluster)
    members = everyone[
        (np.arange(len(everyone)) < MOST_MEMBERS) | np.isin(everyone, [*asked, *look.marked])
    ]
    ties = _ties(springs, members, partition.labels)
    outside = np.union1d(_nearest(ties, partition.n_major), np.setdiff1d(asked, members))
    if look.selection.protein is None:
        lit[outside] = True

    shape = _TALL if look.canvas == TALL else np.array([1.15, 1])
    inside = _place_members(springs, members, len(lit)) * shape
    xy = np.vstack([inside, _place_outside(partition, outside, ties, inside) * [1, shape[1]]])
    larger = np.interp(len(members), [15, 80], [1.6, 1.15])
    radii = np.append(larger * protein_radii(partition.inner_degree[members]), [5] * len(outside))
    shown = np.concatenate([members, outside])
    nodes = proteins.protein_nodes(partition, look, shown, np.column_stack([xy, radii]), lit)
    links = _links(partition, look, members, outside)
    edges = proteins.protein_edges(partition, look, nodes, links, selected)

    labels = partition.labels[shown]
    rims = radii + np.where(labels == cluster, 20, 6)
    outlines = [
        proteins.cluster_outline(partition, look, k, outline(xy[labels == k], rims[labels == k]))
        for k in dict.fromkeys(labels.tolist())
        if k <= partition.n_major
    ]
    titles = [_title(partition, look, place, rim) for place, rim in enumerate(outlines)]
    first, rest = proteins.name_wishes(
        partition, look, nodes, lit, 12 if len(members) <= 40 else 11
    )
    names = [
        _outward(wish, xy[wish.owner]) if wish.owner >= len(members) else wish
        for wish in first + rest
    ]
    box = box_around(np.vstack([xy, *(rim.corners for rim in outlines)]), np.array([80, 46]))
    box = filling(box, look.canvas)

    keys = proteins.edge_keys(edges) + paint.colour_keys(look, of_clusters=False)
    keys += proteins.marked_keys(look, nodes)
    if (labels > partition.n_major).any() and not look.tint:
        keys.append(Key("dot", theme.GREY, "in no cluster of four or more"))
    what = "The cluster's proteins are"
    if len(members) < len(everyone):
        what = f"The {len(members)} best connected of its {len(everyone):,} proteins are"
        keys.append(Key("none", theme.MUTED, f"{len(members)} of {len(everyone):,} are drawn"))
    return Scene(
        f"cluster-{cluster}",
        f"Cluster {proteins.cluster_title(partition, look, cluster)}",
        _CAPTION.format(what),
        nodes,
        edges,
        outlines,
        box,
        box,
        keys,
        place_labels(
            names[: len(first)] + titles + names[len(first) :], nodes, box, box, look.canvas
        ),
    )


def neighbouring_clusters(partition: Partition, cluster: int) -> list[int]:
    """Return the clusters that have proteins drawn beside this one."""
    ties = _ties(springs_of(partition), partition.members(cluster)[:MOST_MEMBERS], partition.labels)
    return np.unique(partition.labels[_nearest(ties, partition.n_major)]).tolist()


def _title(partition: Partition, look: Look, place: int, rim: Outline) -> Wish:
    """Ask for a cluster's title, which is smaller for a neighbour than for the chosen cluster."""
    text = proteins.cluster_title(partition, look, rim.number)
    if rim.chosen:
        return proteins.title_wish(place, rim, text, 40)._replace(size=14)
    x, top = float(rim.corners[:, 0].mean()), float(rim.corners[:, 1].min())
    spots = [Spot(x + np.sign(x) * shift, top - 1, (0, -1)) for shift in (25, 0, 50, 75)]
    return Wish(place, True, wrapped(text, 21), NAME_SIZE, True, rim.colour, None, spots)


def _outward(wish: Wish, xy: np.ndarray) -> Wish:
    """Make a label prefer its node's outer side, as the edges all run inward."""
    side = (1 if xy[0] > 0 else -1, 0)
    return wish._replace(
        spots=sorted(wish.spots, key=lambda spot: (bool(spot.leader), spot.side != side))
    )


def _links(
    partition: Partition, look: Look, members: np.ndarray, outside: np.ndarray
) -> pd.DataFrame:
    """Return the members' strongest links to each other, and each outsider's to a member."""
    links = partition.links
    role = np.zeros(len(partition.labels), int)
    role[members], role[outside] = 1, 3
    roles = role[links["i"].to_numpy()] * role[links["j"].to_numpy()]
    inner, ties = (links.take(np.flatnonzero(roles == product)) for product in (1, 3))
    inner = proteins.strongest_links(inner, look.edges_per_protein)
    outsider = np.where(role[ties["i"]] == 3, ties["i"], ties["j"])
    return pd.concat([inner, ties.groupby(outsider).head((look.edges_per_protein + 1) // 2)])


def _ties(springs: Springs, members: np.ndarray, labels: np.ndarray) -> pd.DataFrame:
    """Return the links from the members, numbered among themselves, to other clusters' proteins."""
    place = np.full(len(labels), -1)
    place[members] = np.arange(len(members))
    touching = np.flatnonzero(np.maximum(*place[springs.pairs.T]) >= 0)
    pairs, weights = springs.pairs[touching], springs.weights[touching]
    ends = np.where(place[pairs[:, :1]] >= 0, pairs, pairs[:, ::-1])
    out = labels[ends[:, 1]] != labels[members[0]]
    columns = {"member": place[ends[out, 0]], "protein": ends[out, 1], "weight": weights[out]}
    return pd.DataFrame(columns | {"cluster": labels[ends[out, 1]]})


def _nearest(ties: pd.DataFrame, n_major: int) -> np.ndarray:
    """Return the few most linked proteins of each of the most linked clusters."""
    totals = np.bincount(ties["protein"], ties["weight"])
    cluster_of = dict(zip(ties["protein"].tolist(), ties["cluster"].tolist(), strict=True))
    best: dict[int, list[int]] = defaultdict(list)
    for protein in sorted(cluster_of, key=lambda i: -totals[i]):
        if cluster_of[protein] <= n_major and len(best[cluster_of[protein]]) < _FROM_EACH:
            best[cluster_of[protein]].append(protein)
    groups = sorted(best.values(), key=lambda own: -totals[own].sum())[:_MOST_NEIGHBOURS]
    return np.array([protein for own in groups for protein in own], int)


def _place_members(springs: Springs, members: np.ndarray, count: int) -> np.ndarray:
    own = springs.among(members, count)
    order = np.argsort(-own.weights, kind="stable")
    strong = order[among_strongest(own.pairs[order], 3)]
    reach = float(np.clip(38 * np.sqrt(len(members)), 30, 215))
    radii = np.full(len(members), reach * np.sqrt(0.56 / len(members)))
    used = Springs(own.pairs[strong], own.weights[strong])
    xy = best_of_tries(radii, used, np.full(2, reach), tries=6)
    return xy - (xy.max(axis=0) + xy.min(axis=0)) / 2


def _place_outside(
    partition: Partition, outside: np.ndarray, ties: pd.DataFrame, inside: np.ndarray
) -> np.ndarray:
    """Place the outsiders in a column on each side, by cluster, and near their partners."""
    xy = np.zeros((len(outside), 2))
    best = ties.drop_duplicates("protein").set_index("protein")["member"].reindex(outside)
    toward = inside[best.fillna(0).to_numpy(int)]
    clusters = partition.labels[outside]
    groups = [np.flatnonzero(clusters == k) for k in np.unique(clusters)]
    groups.sort(key=lambda own: toward[own, 0].mean())
    half = (len(groups) + 1) // 2
    for sign, column in ((-1, groups[:half]), (1, groups[half:])):
        y = 0.0
        for own in sorted(column, key=lambda own: toward[own, 1].mean()):
            y += _TITLE if clusters[own[0]] <= partition.n_major else 8
            xy[own[np.argsort(toward[own, 1], kind="stable")], 1] = y + _PITCH * np.arange(len(own))
            y += _PITCH * len(own)
        if column:
            placed = np.concatenate(column)
            xy[placed, 1] -= (xy[placed, 1].min() + xy[placed, 1].max()) / 2 - 12
            xy[placed, 0] = sign * (inside[:, 0].max() + _ASIDE + 20)
    return xy
