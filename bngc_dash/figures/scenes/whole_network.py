"""Describe the whole network of a few hundred proteins, with an outline around each cluster."""

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.figures.scenes import paint, proteins
from bngc_dash.figures.scenes.labels import NAME_SIZE, Wish, place_labels
from bngc_dash.figures.scenes.model import Key, Look, Outline, Scene, box_around, focus_on
from bngc_dash.figures.scenes.placement import Placement, protein_radii
from bngc_dash.results.findings import Findings

_CAPTION = (
    "Each dot is a protein, larger if it is better connected, and each outline a cluster. "
    "Lines are each protein's {} strongest edges."
)


def whole_network_scene(findings: Findings, placement: Placement, look: Look) -> Scene:
    xy = placement.positions
    selected = proteins.selected_links(findings, look)
    lit = proteins.lit_proteins(findings, look, selected)
    discs = np.column_stack([xy, protein_radii(findings.degree)])
    nodes = proteins.protein_nodes(findings, look, np.arange(len(xy)), discs, lit)
    links = proteins.strongest_links(findings.links, look.edges_per_protein)
    edges = proteins.protein_edges(findings, look, nodes, links, selected)
    outlines = [
        proteins.cluster_outline(findings, look, cluster, corners)
        for cluster, corners in placement.outlines.items()
        if cluster <= findings.n_major
    ]
    titles = [
        _cluster_title(findings, look, place, around) for place, around in enumerate(outlines)
    ]
    titles.sort(key=lambda wish: (not outlines[wish.owner].chosen, not wish.fill))
    asked, rest = proteins.name_wishes(findings, look, nodes, lit)
    box = box_around(np.vstack([xy, *placement.outlines.values()]), np.array([24, 20]))
    keys = proteins.edge_keys(edges) + paint.colour_keys(look, of_clusters=False)
    if findings.clustered < len(xy) and not look.tint:
        keys.append(Key("dot", theme.GREY, "in no cluster of four or more"))
    return Scene(
        "whole",
        _title(findings, look),
        _CAPTION.format(look.edges_per_protein),
        nodes,
        edges,
        outlines,
        box,
        focus_on(xy[lit], box),
        keys,
        place_labels(asked + titles + rest, nodes, box),
    )


def _cluster_title(findings: Findings, look: Look, place: int, around: Outline) -> Wish:
    """Ask for a cluster's title, which is quieter if it names only the hub and no pathway."""
    arrow = paint.arrow(look, "cluster", around.number - 1)
    wish = proteins.title_wish(
        place, around, arrow + proteins.cluster_title(findings, around.number)
    )
    if findings.name(around.number) or around.chosen:
        return wish._replace(may_cover=True)
    return wish._replace(size=NAME_SIZE, colour=around.colour, fill=None, may_cover=True)


def _title(findings: Findings, look: Look) -> str:
    cluster, protein, *_ = look.selection
    if protein is not None:
        return f"Network around {findings.identities.labels[protein]}"
    return "Network" if cluster is None else f"Network around cluster {cluster}"
