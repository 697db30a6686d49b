"""Describe a proteome's map: a disc for each cluster, within an outline for each theme."""

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.figures.scenes import paint
from bngc_dash.figures.scenes.labels import (
    NAME_SIZE,
    SMALL_CANVAS,
    Spot,
    Wish,
    beside,
    place_labels,
    text_extent,
    wrapped,
)
from bngc_dash.figures.scenes.model import (
    Box,
    Edge,
    Key,
    Look,
    Node,
    Outline,
    Scene,
    box_around,
    focus_on,
)
from bngc_dash.figures.scenes.placement import Placement, springs_of, theme_title
from bngc_dash.figures.scenes.proteins import DIMMED, cluster_title
from bngc_dash.results.partition import Partition
from bngc_dash.results.partners import among_strongest
from bngc_dash.support.wording import count

_SHIFTS = (0, -1, 1, -2, 2, -3, 3)  # of a title, in eighths of its theme's width
_MOST_HOLDERS, _MOST_RESPONDERS = 4, 3
_NAMED_FROM = 17  # pixels of radius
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
    nodes = _nodes(partition, placement.discs, look, sizes, lit)
    outlines = [
        Outline(
            "theme",
            number,
            corners,
            paint.theme_colour(look, number),
            0.1,
            number == chosen,
            f"{partition.theme_caption(number)}\n{'a theme of ' if number else ''}"
            + count(held[number], "cluster"),
        )
        for number, corners in placement.outlines.items()
    ]
    titles = _titles(partition, look, outlines)
    box = _box(outlines, titles)
    keys = [Key("line", theme.POSITIVE, "linked clusters"), *paint.colour_keys(look, True)]
    pale = theme.blend(theme.ACCENT, 0.55)
    if partition.borrows:
        keys.insert(0, Key("ring", theme.MUTED if look.tint else pale, "borrowed from the atlas"))
    if not look.tint:
        disc = "this study's own" if partition.borrows else "a cluster, sized by its proteins"
        keys.insert(0, Key("dot", pale, disc))
    holders = _holders(partition, look, nodes) + _responders(partition, look, nodes)
    named = {wish.owner for wish in holders}
    rest = [wish for wish in _names(partition, look, nodes, lit) if wish.owner not in named]
    wishes = holders + titles + rest
    return Scene(
        "map",
        "Map of clusters" if chosen is None else f"Theme {chosen} on the map",
        f"{_CAPTION} {_RING}" if partition.borrows else _CAPTION,
        nodes,
        _edges(partition, look, sizes, lit),
        outlines,
        box,
        box if chosen is None else focus_on(placement.outlines[chosen], box, 0.1, (40, 60)),
        keys,
        place_labels(wishes, nodes, box),
    )


def _box(outlines: list[Outline], titles: list[Wish]) -> Box:
    """Return a box around the themes, and around their titles at a small screen's size."""
    corners = np.vstack([np.zeros((1, 2)), *(rim.corners for rim in outlines)])
    unit = (np.ptp(corners, axis=0) / (np.array(SMALL_CANVAS) - 30)).max()
    for wish in titles:
        width, height = unit * np.add(text_extent(wish.text, wish.size, True), (8, 3))
        x, y, _ = wish.spots[0]
        corners = np.vstack([corners, (x - width / 2, y - height), (x + width / 2, y)])
    return box_around(corners, 4.0)


def _nodes(
    partition: Partition, discs: np.ndarray, look: Look, sizes: np.ndarray, lit: np.ndarray
) -> list[Node]:
    def means(scores: np.ndarray) -> np.ndarray:
        return np.bincount(partition.labels, scores)[1 : len(sizes) + 1] / sizes

    def rim(cluster: int, radius: float) -> float:
        return round(_RIM * radius, 1) if partition.is_borrowed(cluster) else 0

    numbers = range(1, len(sizes) + 1)
    # Pale, so that names can be read on top.
    colours = [theme.blend(theme.colour(partition, k), 0.62) for k in numbers]
    shades = np.where(lit, 1, DIMMED)
    if look.tint and look.tint.responses:
        colours = paint.tinted(look.tint, look.tint.responses["cluster"].steps)
    elif look.tint:
        colours = paint.tinted(look.tint, means(look.tint.scores))
    elif look.fading:
        shades = np.minimum(shades, paint.opacity(means(look.fading.scores)))
    hints = [
        paint.arrow(look, "cluster", k - 1)
        + f"{k} · {partition.caption(k)}\n{sizes[k - 1]:,} proteins"
        + (", borrowed from the atlas" if partition.is_borrowed(k) else "")
        for k in numbers
    ]
    return [
        Node("cluster", k, k, x, y, radius, colour, shade, False, hint, rim(k, radius))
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


def _titles(partition: Partition, look: Look, outlines: list[Outline]) -> list[Wish]:
    """Ask for each theme's title above it, where the placement has left room."""
    wishes, chosen = [], look.selection.theme
    for place, rim in enumerate(outlines):
        x = round(float(rim.corners[:, 0].min() + rim.corners[:, 0].max()) / 2, 1)
        top, step = round(float(rim.corners[:, 1].min()), 1), float(np.ptp(rim.corners[:, 0])) / 8
        spots = [Spot(round(x + step * shift, 1), top, (0, -1)) for shift in _SHIFTS]
        text = paint.arrow(look, "theme", rim.number - 1) + theme_title(partition, rim.number)
        ink = rim.colour if chosen in (None, rim.number) else theme.FAINT_INK
        wishes.append(Wish(place, True, text, NAME_SIZE, True, ink, None, spots, 0, True))
    return sorted(wishes, key=lambda wish: outlines[wish.owner].number != chosen)


def _holders(partition: Partition, look: Look, nodes: list[Node]) -> list[Wish]:
    """Ask for the names, at any zoom, of the clusters that hold most of the chosen gene set."""
    if not look.tint or look.tint.kind != "set":
        return []
    held = np.bincount(partition.labels, look.tint.scores)[1 : len(nodes) + 1].astype(int)
    wishes = []
    for place in np.argsort(-held, kind="stable")[:_MOST_HOLDERS].tolist():
        if held[place] > 1:
            text = wrapped(cluster_title(partition, place + 1), 24) + "\n"
            text += f"{held[place]} of the set's {look.tint.scores.sum():,.0f}"
            spots = beside(nodes[place])
            wishes.append(
                Wish(place, False, text, NAME_SIZE, True, "#ffffff", theme.INK, spots, 0, True)
            )
    return wishes


def _responders(partition: Partition, look: Look, nodes: list[Node]) -> list[Wish]:
    """Name the clusters that respond most clearly, at any zoom."""
    if not look.tint or not look.tint.responses or look.selection.theme is not None:
        return []
    wishes = []
    for place in look.tint.responses["cluster"].clearest[:_MOST_RESPONDERS].tolist():
        text = paint.arrow(look, "cluster", place) + wrapped(
            cluster_title(partition, place + 1), 24
        )
        spots = beside(nodes[place])
        wishes.append(
            Wish(place, False, text, NAME_SIZE, True, "#ffffff", theme.INK, spots, 0, True)
        )
    return wishes


def _names(partition: Partition, look: Look, nodes: list[Node], lit: np.ndarray) -> list[Wish]:
    """Ask for each cluster's name on its disc, once that is large enough to carry it."""
    held, themes = np.bincount(partition.themes), partition.themes.tolist()
    titles = {number: partition.theme_caption(number) for number in set(themes)}
    # A name that only repeats its theme's can wait.
    repeats = [partition.caption(k + 1) == titles[number] for k, number in enumerate(themes)]
    needed = _NAMED_FROM * np.where(repeats, 2, 1) * np.where(lit.all(), 1, np.where(lit, 0.6, 2))
    if look.tint and look.tint.responses and lit.all():  # what responds is named first
        needed = needed * np.where(look.tint.responses["cluster"].steps, 0.8, 1.6)
    texts = [wrapped(partition.caption(node.number), 16) for node in nodes]
    needed = needed * [max((1 + text.count("\n")) / 2, 1) for text in texts]  # long ones hide more
    wishes = [
        Wish(
            place,
            False,
            paint.arrow(look, "cluster", place) + texts[place],
            NAME_SIZE,
            False,
            theme.INK if lit[place] else theme.FAINT_INK,
            None,
            [Spot(node.x, node.y, (0, 0))],
            needed[place] / node.radius,
            True,
        )
        for place, node in enumerate(nodes)
        if held[themes[place]] > 1 or not repeats[place]
    ]
    return sorted(
        wishes, key=lambda wish: (not lit[wish.owner], not partition.name(wish.owner + 1))
    )
