"""Give all figures one look: their colours, type, axes and margins."""

import html
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from plotly.colors import hex_to_rgb

from bngc_dash.results.partition import Partition
from bngc_dash.support.sizes import PANEL_PROTEINS
from bngc_dash.support.wording import shorten as shorten

# Plain dicts, as Plotly's own classes take longer to build than a slider step may.
Figure = dict[str, Any]

FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif"
INK, MUTED, RULE, ACCENT, GREY = "#1c2733", "#566473", "#e3e8ee", "#1f5fbf", "#aab2bc"
FAINT_INK = "#8d98a5"
POSITIVE, NEGATIVE = "#4d5b6b", "#d1352b"  # of an edge
HIGHER, LOWER, MINE = NEGATIVE, ACCENT, "#ffc933"  # of an effect, and of the user's own proteins
SEQUENTIAL = [[0, "#f7f9fc"], [0.5, "#c5d8f2"], [0.75, "#5b93d8"], [1, "#123f86"]]
DIVERGING = [[0, "#123f86"], [0.5, "#ffffff"], [1, HIGHER]]
ON_PAPER = {"showarrow": False, "xref": "paper", "yref": "paper"}  # for an annotation

# In one journal column of 89 mm, this width sets the smallest text, of 11 pixels, in 6 points.
COLUMN_WIDTH = 460

# White text is legible on every colour. The two lengths have no common factor, so 84 clusters
# each get their own pair of colour and shape.
PALETTE = (
    *("#1f6fc4", "#c9560a", "#1e8540", "#c7254e", "#7a4bc2", "#00808c", "#94700a"),
    *("#c0399f", "#3d4a9e", "#8a4b2a", "#5c7f12", "#d93a26", "#0b5d75", "#8e2a7a"),
    *("#11806a", "#a86400", "#5d66d9", "#9c1f2e", "#2f5d2a", "#b0527a", "#4b2e83"),
)
# Cytoscape's name for each shape, and Plotly's.
SHAPES = (
    ("ellipse", "circle"),
    ("rectangle", "square"),
    ("diamond", "diamond"),
    ("triangle", "triangle-up"),
)


def is_mapped(partition: Partition) -> bool:
    """Return whether the overview is a map of clusters, and not the network of every protein."""
    return len(partition.proteins) > PANEL_PROTEINS


def colour(partition: Partition, cluster: int) -> str:
    """Return a cluster's colour: its own, its theme's on a map, or grey if it is small."""
    if cluster > len(partition.lineage):
        return GREY
    if is_mapped(partition):  # hundreds of clusters cannot each have their own
        return theme_colour(int(partition.themes[cluster - 1]))
    return PALETTE[partition.lineage[cluster - 1] % len(PALETTE)]


def theme_colour(number: int) -> str:
    """Return a theme's colour, which is a slate grey for the clusters of no theme."""
    return PALETTE[(number - 1) % len(PALETTE)] if number else MUTED


@lru_cache(4096)
def blend(shade: str, opacity: float) -> str:
    """Return the solid colour that a shade of this opacity looks like on white."""
    return "#" + "".join(f"{round(255 - (255 - c) * opacity):02x}" for c in hex_to_rgb(shade))


def faded(shade: str, opacity: float) -> str:
    return "rgba({}, {}, {}, {})".format(*hex_to_rgb(shade), opacity)


def symbol(partition: Partition, cluster: int) -> str:
    if cluster > len(partition.lineage):
        return "circle"
    return SHAPES[partition.lineage[cluster - 1] % len(SHAPES)][1]


def text(name: object) -> str:
    """Escape a name from a user, as Plotly would read any tags in it."""
    return html.escape(str(name), quote=False)


def label(name: str, most: int = 24) -> str:
    """Escape a name from a user, and cut it short."""
    return text(shorten(name, most))


def listed(values: np.ndarray, decimals: int = 4) -> list[Any]:
    """Round an array and make it lists, with None for each gap, as JSON has no NaN."""
    return np.ma.masked_invalid(values.astype(float).round(decimals)).tolist()


def axis(title: str = "", **options: Any) -> dict[str, Any]:
    base: dict[str, Any] = {"gridcolor": RULE, "zeroline": False, "automargin": True}
    # The margins make room. To hide what overflows, Plotly would measure each label for each label.
    base["ticklabeloverflow"] = "allow"
    return base | {"title": {"text": title, "standoff": 6, "font": {"size": 12}}} | options


def named_axis(labels: Iterable[object], title: str = "", **options: Any) -> dict[str, Any]:
    """Return an axis with names at 0, 1, 2…, so that none is read as a number or a date."""
    ticks = [text(label) for label in labels]
    named = {"tickvals": list(range(len(ticks))), "ticktext": ticks, "showgrid": False, "ticks": ""}
    return axis(title, **named | {"fixedrange": True} | options)


def diverging(reach: float) -> dict[str, Any]:
    """Return a heatmap's scale from −reach to +reach, which is white at zero."""
    return {"zmin": -reach, "zmax": reach, "colorscale": DIVERGING}


def frame(x: Sequence[float], y: Sequence[float], shade: str, width: float) -> dict[str, Any]:
    """Return the outline of a rectangle between two x and two y, to set off a heatmap's cells."""
    corners = {"x0": x[0], "x1": x[1], "y0": y[0], "y1": y[1]}
    return {"type": "rect", **corners, "line": {"color": shade, "width": width}}


def colour_bar(title: str) -> dict[str, Any]:
    return {
        "title": {"text": title, "side": "right"},
        "thickness": 10,
        "outlinewidth": 0,
        "xpad": 4,
    }


def figure(data: list[dict[str, Any]], **layout: Any) -> Figure:
    """Make a figure of these traces, with the shared look under any `layout` that is given."""
    base = {
        "font": {"family": FONT, "size": 12, "color": INK},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "margin": {"l": 8, "r": 8, "t": 10, "b": 8},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom"},
        "hoverlabel": {"bgcolor": "white", "font": {"family": FONT, "color": INK}},
        "hovermode": "closest",
    }
    return {"data": data, "layout": base | layout}


def message(sentence: str) -> Figure:
    """Return a figure that only says why there is nothing to plot."""
    words = sentence.split()
    lines = (text(" ".join(words[i : i + 9])) for i in range(0, len(words), 9))
    note = {"text": "<br>".join(lines), **ON_PAPER}
    hidden = {"visible": False, "fixedrange": True}
    return figure([], annotations=[note | {"font": {"size": 13}}], xaxis=hidden, yaxis=hidden)


def cluster_ticks(ordered_labels: np.ndarray, n_major: int) -> dict[str, Any]:
    """Return ticks that number the clusters along an axis of sorted proteins, as many as fit."""
    sizes = np.bincount(ordered_labels, minlength=n_major + 1)[1 : n_major + 1]
    middles = np.cumsum(sizes) - (sizes + 1) / 2
    ticks: dict[int, float] = {}
    for number, middle in enumerate(middles.tolist(), 1):
        if not sizes[number - 1]:
            continue
        if not ticks or middle - max(ticks.values()) > len(ordered_labels) / 28:
            ticks[number] = middle
    return {"tickvals": list(ticks.values()), "ticktext": list(ticks), "tickangle": 0}
