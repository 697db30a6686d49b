"""Redraw heatmaps as filled shapes. Plotly draws them as bitmaps, even in an SVG."""

from typing import Any

import numpy as np
from plotly.colors import get_colorscale, sample_colorscale, validate_colors

from bngc_dash.figures.theme import Figure

_LEVELS = 65  # odd, so that the middle of a diverging scale is one of them
_MOST_PATCHES = 10_000
_SHARED = ("xaxis", "yaxis")


def without_bitmaps(figure: Figure) -> Figure:
    """Redraw the heatmaps for a file, where cells need not answer the pointer.

    One with more patches than a drawing program or a browser could handle stays a bitmap.
    """
    traces, layout = [], dict(figure["layout"])
    for trace in figure["data"]:
        if trace.get("type") != "heatmap" or not _is_on_a_grid(trace):
            traces.append(trace)
            continue
        shapes = _patches(trace, layout.get("plot_bgcolor") == "white")
        # Its axes are about to hold places, and no longer names.
        placed = trace | {"x": None, "y": None, "x0": _first(trace, "x"), "y0": _first(trace, "y")}
        traces.append(placed if shapes is None else _colour_bar(trace))
        layout["shapes"] = [*(shapes or []), *layout.get("shapes", [])]
        for axis, count in zip("xy", np.shape(trace["z"])[::-1], strict=True):
            name = f"{axis}axis{trace.get(f'{axis}axis', axis)[1:]}"
            layout[name] = _spanning(layout.get(name, {}), count, trace.get(axis, ()))
    return {"data": traces, "layout": layout}


def _is_on_a_grid(trace: dict[str, Any]) -> bool:
    """Return whether a heatmap's cells are one apart, as categories and `named_axis` have them."""
    placed = any(key in trace for key in ("x0", "y0", "dx", "dy", "texttemplate"))
    in_order = all(
        all(
            isinstance(at, str) or at == place
            for place, at in enumerate(trace.get(axis, ()), _first(trace, axis))
        )
        for axis in "xy"
    )
    return in_order and not placed and np.size(trace["z"]) > 0


def _first(trace: dict[str, Any], axis: str) -> int:
    """Return the place of the first row or column, which is 0 unless the trace numbers them."""
    first = next(iter(trace.get(axis, ())), 0)
    return 0 if isinstance(first, str) else int(first)


def _spanning(axis: dict[str, Any], count: int, names: list[Any]) -> dict[str, Any]:
    """Return the axis without the margin that shapes would get, and with its names as ticks."""
    if any(isinstance(name, str) for name in names):
        axis = {"tickvals": list(range(count)), "ticktext": names} | axis | {"type": "linear"}
    axis = {"showgrid": False, "zeroline": False} | axis
    if "range" in axis:
        return axis
    span = [-0.5, count - 0.5][:: -1 if axis.get("autorange") == "reversed" else 1]
    return axis | {"range": span, "autorange": False}


def _span(trace: dict[str, Any]) -> tuple[float, float]:
    z = np.array(trace["z"], float)
    known = z[np.isfinite(z)]
    return trace.get("zmin", known.min(initial=0)), trace.get("zmax", known.max(initial=1))


def _patches(trace: dict[str, Any], on_white: bool) -> list[dict[str, Any]] | None:
    """Return a path for each colour, or None if there would be too many patches."""
    z, (low, high) = np.array(trace["z"], float), _span(trace)
    levels = np.rint(np.clip((z - low) / (high - low or 1), 0, 1) * (_LEVELS - 1))
    gap = 0.04 * bool(trace.get("xgap") or trace.get("ygap"))
    # Neighbours of one colour in a row make one patch, unless cells have gaps between them.
    differs = (np.diff(levels, axis=1, prepend=-1, append=-1) != 0) | bool(gap)
    rows, starts = np.nonzero(differs[:, :-1])
    if len(rows) > _MOST_PATCHES:
        return None
    ends = np.nonzero(differs[:, 1:])[1]
    reach = 0.5 - gap
    sides = np.column_stack([starts - reach, ends + reach, rows - reach, rows + reach])
    sides = (sides + np.repeat([_first(trace, axis) for axis in "xy"], 2)).round(2)
    own, shapes = levels[rows, starts], []
    for level in np.unique(own[np.isfinite(own)]).tolist():
        colour = _colour(trace, level / (_LEVELS - 1))
        if on_white and colour == "rgb(255, 255, 255)":
            continue
        path = "".join(f"M{a},{c}H{b}V{d}H{a}Z" for a, b, c, d in sides[own == level].tolist())
        # A hairline of the same colour hides the seams between cells.
        line = {"width": 0 if gap else 0.3, "color": colour}
        axes = {f"{axis}ref": trace.get(f"{axis}axis", axis) for axis in "xy"}
        shape = {"type": "path", "path": path, "fillcolor": colour, "layer": "between"}
        shapes.append(shape | axes | {"line": line})
    return shapes


def _colour(trace: dict[str, Any], at: float) -> str:
    scale = trace["colorscale"]
    stops = get_colorscale(scale) if isinstance(scale, str) else scale
    shades = validate_colors([shade for _, shade in stops], "rgb")
    stops = [[float(place), shade] for (place, _), shade in zip(stops, shades, strict=True)]
    return sample_colorscale(stops, at)[0]


def _colour_bar(trace: dict[str, Any]) -> dict[str, Any]:
    """Return an empty trace that keeps the heatmap's axes and colour bar."""
    low, high = _span(trace)
    bar: Figure = {key: trace[key] for key in ("colorscale", "colorbar") if key in trace}
    bar |= {"color": [low], "cmin": low, "cmax": high, "showscale": trace.get("showscale", True)}
    empty = {"type": "scatter", "x": [None], "y": [None], "mode": "markers", "showlegend": False}
    return empty | {"marker": bar} | {key: trace[key] for key in _SHARED if key in trace}
