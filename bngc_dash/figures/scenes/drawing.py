"""Draw a scene as a Plotly figure that is all lines and text, so that its SVG can be edited."""

import math
from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.figures.scenes.labels import LINE_HEIGHT, PADDING, text_extent
from bngc_dash.figures.scenes.model import Box, Key, Label, Scene
from bngc_dash.figures.theme import Figure

# At the 183 mm of a journal's page, this width sets the names in 5.5 points.
_WIDTH, _HEIGHT = 1040, 720
_LEGEND_ROW = 20
_HALO = ", ".join(["0 0 2px #fff"] * 4)
Trace = dict[str, Any]


class Frame(NamedTuple):
    """A frame is the part of a scene that is in view."""

    box: Box
    zoom: float  # pixels to a unit


def frame_of(box: Box) -> Frame:
    return Frame(box, min(_WIDTH / (box[2] - box[0]), _HEIGHT / (box[3] - box[1]), 1.6))


def scene_figure(scene: Scene, frame: Frame | None = None, named: bool = True) -> Figure:
    """Draw a scene. If `named`, it has labels, and a fixed size at which they do not overlap."""
    (left, top, right, bottom), zoom = frame = frame or frame_of(scene.focus)
    zoom = zoom if named else min(zoom, 0.75)
    keys = [key for key in scene.keys if key.mark != "none"]
    remarks = [theme.text(key.text) for key in scene.keys if key.mark == "none"]
    traces = [*_edges(scene, zoom), _nodes(scene, zoom), *_chosen(scene, zoom), *map(_key, keys)]
    width, height = round((right - left) * zoom), round((bottom - top) * zoom)
    widest = max(text_extent(key.text, 11, False)[0] + 50 for key in keys)
    above = _LEGEND_ROW * math.ceil(len(keys) / max(int(width // widest), 1)) + 8
    legend = above + _LEGEND_ROW * len(remarks)
    under = {"x": 0, "y": 0, "xanchor": "left", "yanchor": "top", "xshift": 12, "yshift": -above}
    under |= {"text": "<br>".join(remarks), "align": "left", "font": {"size": 11}}
    size = {"width": width, "height": height + legend} if named else {}
    return theme.figure(
        traces + (_labels(scene.labels, frame) if named else []),
        xaxis={"visible": False, "range": [left, right], "fixedrange": True},
        yaxis={"visible": False, "range": [bottom, top], "fixedrange": True}
        | ({} if named else {"scaleanchor": "x"}),
        shapes=[
            {"type": "path", "path": _path(rim.corners), "layer": "below"}
            | {"fillcolor": theme.faded(rim.colour, rim.opacity)}
            | {"line": {"color": theme.faded(rim.colour, 0.9 if rim.chosen else 0.3), "width": 1}}
            for rim in scene.outlines
        ],
        legend={"orientation": "h", "x": 0, "y": 0, "yanchor": "top", "font": {"size": 11}}
        | {"itemclick": False, "itemdoubleclick": False},
        showlegend=True,
        annotations=[theme.ON_PAPER | under] if remarks else [],
        margin={"l": 0, "r": 0, "t": 0, "b": legend, "autoexpand": not named},
        **size,
    )


def _path(corners: np.ndarray) -> str:
    return "M" + "L".join(f"{x:.1f},{y:.1f}" for x, y in corners.tolist()) + "Z"


def _trace(points: list[Any], **more: Any) -> Trace:
    xy = {"x": [point[0] for point in points], "y": [point[1] for point in points]}
    return {"type": "scatter", "showlegend": False, "hoverinfo": "skip"} | xy | more


def _edges(scene: Scene, zoom: float) -> list[Trace]:
    """Return the edges as one trace for each style of line, as a trace has only one."""
    styles: dict[tuple[Any, ...], list[Any]] = defaultdict(list)
    for edge in scene.edges:
        ends = [(scene.nodes[end].x, scene.nodes[end].y) for end in (edge.source, edge.target)]
        style = round(edge.opacity, 1) or 0.05, round(edge.width * 3) / 3, edge.colour, edge.dashed
        styles[style] += [*ends, (None, None)]
    return [
        _trace(
            points,
            mode="lines",
            line={"color": theme.faded(colour, opacity), "width": round(width * zoom, 2)}
            | {"dash": "5px,3px" if dashed else "solid"},
        )
        for (opacity, width, colour, dashed), points in sorted(styles.items())
    ]


def _nodes(scene: Scene, zoom: float) -> Trace:
    nodes = scene.nodes
    paints = [theme.blend(node.colour, node.opacity) for node in nodes]
    looks = [
        ("white", paint, node.rim) if node.rim else (paint, "white", 0.8)
        for node, paint in zip(nodes, paints, strict=True)
    ]
    marker = {
        "size": [round((2 * node.radius - node.rim) * zoom, 1) for node in nodes],
        "color": [fill for fill, _, _ in looks],
        "opacity": 1,
        "line": {
            "color": [colour for _, colour, _ in looks],
            "width": [width * zoom for *_, width in looks],
        },
    }
    hints = [theme.text(node.hint).replace("\n", "<br>") for node in nodes]
    points = [(node.x, node.y) for node in nodes]
    return _trace(points, mode="markers", marker=marker, hovertext=hints, hoverinfo="text")


def _chosen(scene: Scene, zoom: float) -> list[Trace]:
    """Ring the chosen nodes from outside, so that a borrowed one keeps the colour of its rim."""
    nodes = [node for node in scene.nodes if node.chosen]
    marker = {"size": [round(2 * node.radius * zoom + 1, 1) for node in nodes], "opacity": 1}
    marker |= {"symbol": "circle-open", "color": theme.INK, "line": {"width": 2}}
    points = [(node.x, node.y) for node in nodes]
    return [_trace(points, mode="markers", marker=marker)] if nodes else []


def _key(key: Key) -> Trace:
    line = {"color": key.colour, "width": 2, "dash": "5px,3px" if key.mark == "dashes" else "solid"}
    symbol = {"dot": "circle", "ring": "circle-open"}.get(key.mark)
    marker = {"color": key.colour, "size": 10, "symbol": symbol}
    marker["line"] = {"width": 3 if key.mark == "ring" else 0}
    look = {"mode": "markers", "marker": marker} if symbol else {"mode": "lines", "line": line}
    return _trace([(None, None)], name=theme.text(key.text), showlegend=True, **look)


def label_box(label: Label, zoom: float) -> np.ndarray:
    """Return a label's top left and bottom right corners at this zoom, in the scene's units."""
    size = np.add(text_extent(label.text, label.size, label.bold), 2 * PADDING if label.fill else 0)
    return [label.x, label.y] + np.add(label.side, [[-1], [1]]) * size / 2 / zoom


def _labels(labels: list[Label], frame: Frame) -> list[Trace]:
    """Return traces of the labels that have room at this zoom, and lie whole within the frame."""
    fills: list[Trace] = []
    leaders: list[Any] = []
    lines: dict[bool, list[tuple[float, float, str, Label]]] = {False: [], True: []}
    for label in labels:
        low, high = label_box(label, frame.zoom)
        middle, half = (low + high) / 2, (high - low) / 2
        inside = (low >= frame.box[:2]).all() and (high <= frame.box[2:]).all()
        if label.zoom > frame.zoom or not inside:
            continue
        if label.leader:
            leaders += [(label.x, label.y), label.leader, (None, None)]
        if label.fill:
            corners = _rounded(middle, half, 3 / frame.zoom).tolist()
            fills.append(_trace(corners, mode="none", fill="toself", fillcolor=label.fill))
        rows, pitch = label.text.split("\n"), label.size * LINE_HEIGHT / frame.zoom
        for row, text in enumerate(rows):
            y = middle[1] + (row - (len(rows) - 1) / 2) * pitch
            lines[bool(label.fill)].append((round(middle[0], 1), round(y, 1), text, label))
    dots = {"size": [0, 4, 0] * (len(leaders) // 3), "opacity": 1, "line": {"width": 0}}
    led = _trace(leaders, mode="lines+markers", line={"color": theme.INK, "width": 1}, marker=dots)
    return [
        *([led] if leaders else []),
        _text(lines[False], _HALO),
        *fills,
        _text(lines[True], "none"),
    ]


def _text(lines: list[tuple[float, float, str, Label]], shadow: str) -> Trace:
    font = {
        "size": [label.size for *_, label in lines],
        "color": [label.colour for *_, label in lines],
        "weight": [700 if label.bold else 400 for *_, label in lines],
        "shadow": shadow,
    }
    return _trace(lines, mode="text", text=[theme.text(line[2]) for line in lines], textfont=font)


def _rounded(middle: np.ndarray, half: np.ndarray, radius: float) -> np.ndarray:
    turns = (np.arange(4)[:, None] + np.linspace(0.001, 0.999, 4)).ravel() * np.pi / 2
    around = np.column_stack([np.cos(turns), np.sin(turns)])
    return (middle + np.sign(around) * (half - radius) + radius * around).round(2)
