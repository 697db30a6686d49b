"""Draw three ideas of the method, each worked out on a few made-up proteins."""

from typing import Any

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.figures.theme import Figure
from bngc_dash.method.clusters.dp_means import dp_means
from bngc_dash.method.clusters.embedding import laplacian
from bngc_dash.method.partitions import number_by_size

_BARE = {"visible": False, "fixedrange": True}
_UPPER, _LOWER = [0.58, 0.92], [0, 0.46]
_LAMBDAS = (0.3, 3, 30)


class _Subplots:
    """Subplots stand in columns, each column under a heading, and make one figure."""

    def __init__(self, *headings: str) -> None:
        self.width = 1 / len(headings)
        self.traces: list[dict[str, Any]] = []
        self.axes: dict[str, Any] = {}
        self.headings = [
            {"text": heading, "x": (column + 0.5) * self.width, "y": 1, **theme.ON_PAPER}
            | {"xanchor": "center", "yanchor": "middle", "font": {"size": 13}}
            for column, heading in enumerate(headings)
        ]

    def add(
        self,
        column: int,
        rows: list[float],
        traces: list[dict[str, Any]],
        x: dict[str, Any],
        y: dict[str, Any],
    ) -> None:
        number = str(len(self.axes) // 2 + 1) if self.axes else ""
        across = [(column + 0.12) * self.width, (column + 0.9) * self.width]
        self.axes[f"xaxis{number}"] = x | {"domain": across, "anchor": f"y{number}"}
        self.axes[f"yaxis{number}"] = y | {"domain": rows, "anchor": f"x{number}"}
        place = {"xaxis": f"x{number}", "yaxis": f"y{number}", "hoverinfo": "skip"}
        self.traces += [{"type": "scatter", "cliponaxis": False} | t | place for t in traces]

    def figure(self) -> Figure:
        margin = {"l": 8, "r": 0, "t": 22, "b": 8}
        return theme.figure(
            self.traces, annotations=self.headings, showlegend=False, margin=margin, **self.axes
        )


def partial_correlation_figure() -> Figure:
    """Draw two targets of one kinase, which correlate only until the kinase is allowed for."""
    rng = np.random.default_rng(0)
    kinase = rng.standard_normal(150)
    targets = kinase + 0.6 * rng.standard_normal((2, len(kinase)))
    left_over = np.array([t - np.polyval(np.polyfit(kinase, t, 1), kinase) for t in targets])
    plain, partial = (np.corrcoef(pair)[0, 1] for pair in (targets, left_over))
    subplots = _Subplots(
        f"<b>Correlation</b> {plain:.2f}", f"<b>Partial correlation</b> {partial:.2f}"
    )

    corners = np.array([[0, 1], [-1, 0], [1, 0]])
    proteins = _dots(corners, [theme.PALETTE[1], theme.INK, theme.INK], 14) | {
        "mode": "markers+text",
        "text": ["Kinase", "A", "B"],
        "textposition": ["top center", "middle left", "middle right"],
    }
    shades = [[0, "#f3d9c4"], [1, "#8f3a03"]]
    cases = (targets, [(0, 1), (0, 2), (1, 2)], ""), (left_over, [(0, 1), (0, 2)], ", less kinase")
    for column, (pair, edges, suffix) in enumerate(cases):
        diagram = [_lines(corners, np.array(edges), 3), proteins]
        subplots.add(
            column, _UPPER, diagram, _BARE | {"range": [-1.6, 1.6]}, _BARE | {"range": [-0.2, 1.5]}
        )
        cloud = _dots(pair.T, kinase.tolist(), 5)
        cloud["marker"]["colorscale"] = shades
        x, y = (_plain(name + suffix, range=[-3.6, 3.6]) for name in "AB")
        subplots.add(column, [0, 0.54], [cloud], x, y)
    return subplots.figure()


def eigengap_figure() -> Figure:
    """Draw three groups of proteins and their eigenvalues, with weak and strong edges between."""
    group = np.repeat(np.arange(3), 5)
    turns = np.exp(2j * np.pi * (group / 3 + 0.25)), np.exp(2j * np.pi * np.arange(15) / 5)
    within = np.triu(group[:, None] == group, 1)
    chance = np.triu(np.random.default_rng(3).random(within.shape), 1) * ~within
    subplots = _Subplots("<b>Separate groups</b>", "<b>Overlapping groups</b>")
    for column, (crossing, apart) in enumerate(((0.04, 1.9), (0.3, 1.75))):
        edges = within | (chance > 1 - crossing)
        at = apart * turns[0] + turns[1]
        places = np.column_stack([at.real, at.imag])
        dots = _dots(places, [theme.PALETTE[g] for g in group], 9)
        square = _BARE | {"range": [-2.1, 3]}
        network = [_lines(places, np.argwhere(edges), 0.8), dots]
        subplots.add(column, _UPPER, network, _BARE | {"range": [-3.6, 3.6]}, square)

        values = np.linalg.eigvalsh(laplacian((edges | edges.T).astype(float)))[:8]
        ranks = np.column_stack([np.arange(1, 9), values])
        traces = [_dots(ranks, [theme.ACCENT] * 3 + [theme.GREY] * 5, 9)]
        if not column:
            gap = {"x": [3.5] * 3, "y": np.linspace(values[2], values[3], 3).tolist()}
            gap |= {
                "mode": "lines+text",
                "text": ["", " the gap", ""],
                "textposition": "middle right",
            }
            traces.append(gap | {"line": {"color": theme.NEGATIVE, "width": 3}})
        y = _plain("" if column else "Eigenvalue", range=[-0.1, 1.4])
        subplots.add(column, _LOWER, traces, _plain("Rank", showticklabels=True, dtick=1), y)
    return subplots.figure()


def lambda_figure() -> Figure:
    """Draw the same points clustered at three values of λ."""
    rng = np.random.default_rng(1)
    far = np.array([[0, 0], [0.2, 3.2]]).repeat(4, axis=0)
    near = np.tile([[-0.3, -0.45], [0.3, -0.5], [-0.3, 0.55], [0.3, 0.5]], (2, 1))
    points = (far + near).repeat(6, axis=0) + rng.normal(0, 0.07, (48, 2))
    found = [number_by_size(labels) for labels in dp_means(points, _LAMBDAS)]
    subplots = _Subplots(
        *(
            f"<b>λ = {lam:g}</b><br>{labels.max()} clusters"
            for lam, labels in zip(_LAMBDAS, found, strict=True)
        )
    )
    for column, labels in enumerate(found):
        dots = _dots(points, [theme.PALETTE[k - 1] for k in labels], 7)
        outlines = [
            _outline(points[labels == k], theme.PALETTE[k - 1]) for k in range(1, labels.max() + 1)
        ]
        subplots.add(column, [0, 0.92], [*outlines, dots], _BARE | {"range": [-0.7, 0.9]}, _BARE)
    return subplots.figure()


def _plain(title: str, **options: Any) -> dict[str, Any]:
    bare = {"showgrid": False, "showticklabels": False, "showline": True, "fixedrange": True}
    return theme.axis(title, **bare | {"linecolor": theme.GREY} | options)


def _dots(places: np.ndarray, colours: list[Any], size: int) -> dict[str, Any]:
    x, y = places.T.tolist()
    return {"x": x, "y": y, "mode": "markers", "marker": {"color": colours, "size": size}}


def _lines(places: np.ndarray, edges: np.ndarray, width: float) -> dict[str, Any]:
    x, y = ([v for ends in places[edges, axis].tolist() for v in (*ends, None)] for axis in (0, 1))
    return {"x": x, "y": y, "mode": "lines", "line": {"color": theme.POSITIVE, "width": width}}


def _outline(points: np.ndarray, colour: str) -> dict[str, Any]:
    """Return a trace that shades a cluster, to a little beyond its outermost points."""
    turn = np.linspace(0, 2 * np.pi, 49)
    ways = np.column_stack([np.cos(turn), np.sin(turn)])
    x, y = (points[(ways @ points.T).argmax(axis=1)] + 0.14 * ways).T.tolist()
    fill = {"fill": "toself", "fillcolor": theme.faded(colour, 0.15), "line": {"width": 0}}
    return {"x": x, "y": y, "mode": "lines"} | fill
