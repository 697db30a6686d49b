"""Describe a proteome's map: a disc for each cluster, within an outline for each theme."""

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.figures.scenes import paint
from bngc_dash.figures.scenes.label_placing import place_labels
from bngc_dash.figures.scenes.labels import NAME_SIZE, text_extent
from bngc_dash.figures.scenes.map_labels import MapWishes
from bngc_dash.figures.scenes.model import (
    WIDE,
    Box,
    Edge,
    Key,
    Look,
    Node,
    Outline,
    Scene,
    box_around,
    filling,
    focus_on,
    zoom_to_fit,
)
from bngc_dash.figures.scenes.placement import Placement, springs_of, theme_title
from bngc_dash.figures.scenes.proteins import DIMMED, marked_keys, outsider_keys
from bngc_dash.figures.scenes.strays import Strays
from bngc_dash.results.partition import Partition
from bngc_dash.results.partners import among_strongest
from bngc_dash.support.wording import count

_PIXELS_EACH = 16_000  # of the canvas for each label: 18 of them on a laptop
_RIM = 0.42  # of the radius: wide enough to show its colour on a projector
_CAPTION = (
    "Each disc is a cluster, with an area that follows its number of proteins, and each outline a "
    "theme of clusters that rise and fall together. Lines join the most strongly linked clusters."
)
_RING = "A ring is a cluster that is borrowed from the atlas."


def map_scene(partition: Partition, placement: Placement, look: Look) -> Scene:
    assert placement.discs is not None
    chosen, held = look.selection.theme, np.bincount(partition.themes)
    sizes = np.bincount(partition.labels)[1 : partition.n_major + 1]
    lit = (partition.themes == chosen) | (chosen is None)
    if look.lit:
        lit = np.isin(np.arange(len(sizes)) + 1, [*paint.holders(partition, np.array(look.lit))])
    nodes = _nodes(partition, placement.discs, look, sizes, lit)
    outlines = [
        Outline(
            "theme",
            number,
            corners,
            paint.outline_colour(look, "theme", number, theme.theme_colour(number)),
            0.1,
            number == chosen,
            f"{partition.theme_caption(number)}\n{'a theme of ' if number else ''}"
            + count(held[number], "cluster"),
        )
        for number, corners in placement.outlines.items()
    ]
    strays = Strays(partition, look)
    room = (look.canvas[0], look.canvas[1] - strays.height)
    above = filling(_box(partition, outlines), room)
    zoom = zoom_to_fit(above, room)
    box = focus = (*above[:3], above[3] + strays.height / zoom)
    if chosen is not None:
        focus = filling(focus_on(placement.outlines[chosen], box, 0.3, (60, 70)), look.canvas)
    keys = [Key("line", theme.POSITIVE, "linked clusters"), *paint.colour_keys(look, True)]
    pale = theme.blend(theme.ACCENT, 0.55)
    if partition.borrows:
        keys.insert(0, Key("ring", theme.MUTED if look.tint else pale, "borrowed from the atlas"))
    if not look.tint:
        disc = "this study's own" if partition.borrows else "a cluster, sized by its proteins"
        keys.insert(0, Key("dot", pale, disc))
    keys += marked_keys(look, nodes) + strays.keys() + outsider_keys(look)
    wishes = MapWishes(partition, placement, look, nodes).in_order(outlines, zoom)
    lone, their_names = strays.under(above, zoom, len(nodes))
    nodes, wishes = nodes + lone, their_names + wishes
    return Scene(
        "map",
        "Map of clusters" if chosen is None else f"Theme {chosen} on the map",
        f"{_CAPTION} {_RING}" if partition.borrows else _CAPTION,
        nodes,
        _edges(partition, look, sizes, lit),
        outlines,
        box,
        focus,
        keys,
        place_labels(wishes, nodes, box, focus, look.canvas, _PIXELS_EACH),
    )


def _box(partition: Partition, outlines: list[Outline]) -> Box:
    """Return a box around the themes, and around their titles at a small screen's size."""
    if not outlines:
        return 0, 0, *WIDE
    corners = np.vstack([rim.corners for rim in outlines])
    unit = (np.ptp(corners, axis=0) / (np.array(WIDE) - 30)).max()
    for rim in outlines:
        title = text_extent(theme_title(partition, rim.number), NAME_SIZE, True)
        width, height = unit * np.add(title, (20, 5))
        x, y = rim.corners[rim.corners[:, 1].argmin()]
        corners = np.vstack([corners, (x - width / 2, y - height), (x + width / 2, y)])
    return box_around(corners, 4.0)


def _nodes(
    partition: Partition, discs: np.ndarray, look: Look, sizes: np.ndarray, lit: np.ndarray
) -> list[Node]:
    def rim(cluster: int, radius: float) -> float:
        return round(_RIM * radius, 1) if partition.is_borrowed(cluster) else 0

    numbers = range(1, len(sizes) + 1)
    colours, shades = paint.cluster_colours(partition, look), np.where(lit, 1, DIMMED)
    if look.fading and not look.tint:
        firmness = paint.cluster_means(partition, look.fading.scores)
        shades = np.minimum(shades, paint.opacity(firmness))
    marked = set(partition.labels[list(look.marked)].tolist())
    hints = [
        paint.arrow(look, "cluster", k - 1)
        + f"{k} · {paint.cluster_caption(partition, look, k)}\n{sizes[k - 1]:,} proteins"
        + (", borrowed from the atlas" if partition.is_borrowed(k) else "")
        for k in numbers
    ]
    return [
        Node("cluster", k, k, x, y, radius, colour, shade, k in marked, hint, rim(k, radius))
        for k, (x, y, radius), colour, shade, hint in zip(
            numbers, discs.round(1).tolist(), colours, shades.tolist(), hints, strict=True
        )
    ]


def _edges(partition: Partition, look: Look, sizes: np.ndarray, lit: np.ndarray) -> list[Edge]:
    """Return each cluster's strongest edges in its theme, and each theme's strongest to others.

    Every cluster's strongest, wherever they lead, would bury the map under long lines.
    """
    cluster = np.where(partition.labels <= len(sizes), partition.labels.astype(int) - 1, -1)
    pairs, totals = springs_of(partition).between(cluster)
    order = np.argsort(-totals, kind="stable")
    pairs, totals, each = pairs[order], totals[order], look.edges_per_protein
    themes = partition.themes[pairs]
    within = themes[:, 0] == themes[:, 1]
    drawn = np.zeros(len(pairs), bool)
    drawn[within] = among_strongest(pairs[within], (each + 1) // 2)
    drawn[~within] = among_strongest(themes[~within], each)
    if not drawn.any():
        return []
    weights = np.minimum(totals / np.quantile(totals[drawn], 0.97), 1)
    return [
        Edge(
            a,
            b,
            round(0.9 + 2.4 * w, 1),
            theme.POSITIVE,
            round((0.22 + 0.35 * w) * (1 if lit[a] or lit[b] else 0.3), 1),
        )
        for (a, b), w in zip(pairs[drawn].tolist(), weights[drawn].tolist(), strict=True)
    ][::-1]
