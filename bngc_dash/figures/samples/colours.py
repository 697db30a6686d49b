"""Colour a sample column, the same way in every figure."""

from typing import Any

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.preparing.annotations.columns import Column

# Unlike the clusters' colours, so that a group is not taken for a cluster.
_GROUPS = (
    *("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#332288", "#bbbb33"),
    *("#882255", "#44bb99", "#664400", "#aa4499", "#117733", "#ee8866", "#222222", "#9999ff"),
    *("#ffaabb", "#005566", "#99dd55"),
)
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down")
NUMBERS = [[0, "#f3dc8a"], [0.5, "#3f9f8f"], [1, "#27286b"]]
UNKNOWN = "not known"
MOST_IN_LEGEND = 20


def group_colour(code: int) -> str:
    return _GROUPS[code % len(_GROUPS)]


def group_marker(code: int) -> dict[str, Any]:
    return {"color": group_colour(code), "symbol": _SYMBOLS[code % len(_SYMBOLS)]}


def series(column: Column | None, n: int) -> list[tuple[np.ndarray, dict[str, Any]]]:
    """Split the samples into traces by a column, and give each trace's name and marker."""
    if column is None:
        return [(np.arange(n), {"marker": {"color": theme.ACCENT}, "showlegend": False})]
    known = np.flatnonzero(column.known)
    found: list[tuple[np.ndarray, dict[str, Any]]] = []
    if column.type == "numbers":
        scale = {"colorscale": NUMBERS, "colorbar": theme.colour_bar(theme.label(column.name))}
        marker = scale | {"color": column.values[known].tolist()}
        found.append((known, {"marker": marker, "showlegend": False}))
    elif len(column.levels) > MOST_IN_LEGEND:
        marker = {"color": [group_colour(int(code)) for code in column.values[known]]}
        found.append((known, {"marker": marker, "showlegend": False}))
    else:
        for code, level in enumerate(column.levels):
            look = {"name": theme.label(level), "marker": group_marker(code), "showlegend": True}
            found.append((np.flatnonzero(column.values == code), look))
    if len(known) < n:
        look = {"name": UNKNOWN, "marker": {"color": theme.GREY, "symbol": "x"}}
        found.append((np.flatnonzero(~column.known), look | {"showlegend": True}))
    return found
