"""Describe the whole network of a few hundred proteins, with an outline around each cluster."""

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.figures.scenes import paint, proteins
from bngc_dash.figures.scenes.label_placing import Wish, place_labels
from bngc_dash.figures.scenes.labels import TITLE_SIZE, wrapped
from bngc_dash.figures.scenes.model import (
    Key,
    Look,
    Node,
    Outline,
    Scene,
    box_around,
    filling,
    focus_on,
)
from bngc_dash.figures.scenes.placement import Placement, protein_radii
from bngc_dash.figures.scenes.spots import away_from, on_or_off_rim, on_rim
from bngc_dash.results.partition import Partition

_PIXELS_EACH = 5_500  # of the canvas for each label: 52 of them on a laptop
_FOR_FINDINGS = 0.14  # of the width, on either side: there may be no room among the proteins
_CAPTION = (
    "Each dot is a protein, larger if it is better connected, and each outline a cluster. "
    "Lines are each protein's {} strongest edges."
)


def whole_network_scene(partition: Partition, placement: Placement, look: Look) -> Scene:
    xy = placement.positions
    selected = proteins.selected_links(partition, look)
    lit = proteins.lit_proteins(partition, look, selected)
    discs = np.column_stack([xy, protein_radii(partition.degree)])
    nodes = proteins.protein_nodes(partition, look, np.arange(len(xy)), discs, lit)
    links = proteins.strongest_links(partition.links, look.edges_per_protein)
    edges = proteins.protein_edges(partition, look, nodes, links, selected)
    outlines = [
        proteins.cluster_outline(partition, look, cluster, corners)
        for cluster, corners in placement.outlines.items()
        if cluster <= partition.n_major
    ]
    titles = [
        _cluster_title(partition, look, place, around)
        for place, around in enumerate(outlines)
        if not look.only_responding or paint.arrow(look, "cluster", around.number - 1)
    ]
    titles.sort(
        key=lambda wish: (not outlines[wish.owner].chosen, not wish.fill, wish.text[0].isdigit())
    )
    asked, rest = proteins.name_wishes(partition, look, nodes, lit)
    found = _findings(look, nodes, [wish.text for wish in titles])
    rest = [
        wish for wish in rest if (wish.owner, wish.text) not in {(f.owner, f.text) for f in found}
    ]
    wishes = asked + found + titles + rest
    margins = np.array([24 + _FOR_FINDINGS * np.ptp(xy[:, 0]) * bool(found), 20])
    box = box_around(np.vstack([xy, *placement.outlines.values()]), margins)
    box = filling(box, look.canvas)
    focus = focus_on(xy[lit], box) if not lit.all() else box
    keys = proteins.edge_keys(edges) + paint.colour_keys(look, of_clusters=False)
    keys += proteins.marked_keys(look, nodes) + proteins.outsider_keys(look)
    if partition.clustered < len(xy) and not look.tint:
        keys.append(Key("dot", theme.GREY, "in no cluster of four or more"))
    return Scene(
        "whole",
        _title(partition, look),
        _CAPTION.format(look.edges_per_protein),
        nodes,
        edges,
        outlines,
        box,
        focus,
        keys,
        place_labels(wishes, nodes, box, focus, look.canvas, _PIXELS_EACH),
    )


def _findings(look: Look, nodes: list[Node], titles: list[str]) -> list[Wish]:
    """Name each leading finding at its leading protein, unless a cluster's title says it."""
    said, wishes = {title.replace("\n", " ").partition(" · ")[2] for title in titles}, []
    for name, sign, protein in paint.leads(look):
        if protein is not None and name not in said:
            node, fill = nodes[protein], paint.DIRECTIONS[sign]
            text = paint.ARROWS[sign] + wrapped(name, 22)
            spots = away_from(node.x, node.y, node.radius)
            wishes.append(
                Wish(protein, False, text, TITLE_SIZE, True, "#ffffff", fill, spots, 0, True)
            )
    return wishes


def _cluster_title(partition: Partition, look: Look, place: int, around: Outline) -> Wish:
    """Ask for a cluster's title. One that nothing names has only its number."""
    k = around.number
    arrow = paint.arrow(look, "cluster", k - 1)
    if not paint.cluster_name(partition, look, k) and not around.chosen:
        spots = on_rim(around.corners, 2)
        return Wish(place, True, f"{arrow}{k}", TITLE_SIZE, True, around.colour, None, spots)
    wish = proteins.title_wish(place, around, arrow + proteins.cluster_title(partition, look, k))
    return wish._replace(spots=on_or_off_rim(around.corners, 4))


def _title(partition: Partition, look: Look) -> str:
    cluster, protein, *_ = look.selection
    if protein is not None:
        return f"Network around {partition.identities.labels[protein]}"
    return "Network" if cluster is None else f"Network around cluster {cluster}"
