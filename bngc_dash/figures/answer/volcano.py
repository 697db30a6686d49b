"""Draw every protein's effect against its evidence, with one module's members lit up."""

from typing import Any

import numpy as np
import pandas as pd

from bngc_dash.figures import theme
from bngc_dash.figures.answer.common import HIGHER, LOWER, Subject, effect_title, members_of
from bngc_dash.figures.theme import Figure
from bngc_dash.results.answering import caption
from bngc_dash.results.partition import Partition
from bngc_dash.samples.answer import RESPONDS, Answer
from bngc_dash.support.sizes import PANEL_PROTEINS

_GRID = 90  # cells each way; of the points that share one, only the strongest is drawn
_NAMED = 8
_NAME_ROOM = np.array([0.2, 0.06])  # as shares of the axes


def volcano_figure(answer: Answer, partition: Partition, term: str, lit: Subject | None) -> Figure:
    """Draw the proteins that have an effect. The dotted line is where q reaches its limit."""
    ranked = answer.ranked("protein", term)
    ranked = ranked[np.isfinite(ranked["estimate"])]
    if ranked.empty:
        return theme.message("No protein was measured in enough samples to be tested.")
    points = ranked.assign(x=ranked["estimate"], y=-np.log10(ranked["p_value"].clip(1e-300)))
    reach, top = 1.2 * points["x"].abs().max() or 1, 1.1 * max(points["y"].max(), 2)
    points["across"], points["up"] = points["x"] / reach / 2, points["y"] / top
    inside = points.index.isin(partition.names(members_of(partition, lit)) if lit else [])
    responds, rising = points["q_value"] < RESPONDS, points["x"] > 0
    rest = {
        f"q ≥ {RESPONDS}": (~responds, "#cdd3da"),
        f"↓ {(responds & ~rising).sum():,}": (responds & ~rising, theme.blend(LOWER, 0.55)),
        f"↑ {(responds & rising).sum():,}": (responds & rising, theme.blend(HIGHER, 0.55)),
    }
    size = 5 if len(points) > PANEL_PROTEINS else 7
    traces = [
        _trace(partition, points[rows & ~inside], name, {"color": shade, "size": size})
        for name, (rows, shade) in rest.items()
    ]
    if lit:
        name = f"{lit.level} {lit.name}"
        marker = {"color": theme.INK, "size": 7, "line": {"color": "white", "width": 0.7}}
        traces.append(_trace(partition, points[inside], name, marker | {"symbol": "diamond"}))
    limit = {"type": "line", "xref": "paper", "x0": 0, "x1": 1}
    limit |= {"line": {"color": theme.MUTED, "width": 1, "dash": "dot"}}
    levels = [points["y"][responds].min()] if responds.any() else []
    named = pd.concat([points[inside].head(_NAMED // 2), points[responds].head(4 * _NAMED)])
    figure = theme.figure(
        traces,
        xaxis=theme.axis(effect_title(answer, "protein", term), range=[-reach, reach]),
        yaxis=theme.axis("−log10 p", range=[0, top]),
        shapes=[limit | {"y0": y, "y1": y} for y in levels],
        annotations=_names(partition, named),
    )
    figure["layout"]["legend"] |= {"font": {"size": 11}, "itemsizing": "constant"}
    return figure


def _trace(partition: Partition, points: pd.DataFrame, name: str, marker: Any) -> dict[str, Any]:
    if len(points) > PANEL_PROTEINS:
        points = points[~(points[["across", "up"]] * _GRID).round().duplicated()]
    places = pd.Index(partition.proteins).get_indexer(points.index) + 1
    hints = zip(points.index, points["q_value"], strict=True)
    return {
        "type": "scatter",
        "mode": "markers",
        "name": theme.text(name),
        "x": points["x"].round(4).tolist(),
        "y": points["y"].round(2).tolist(),
        "marker": marker,
        "customdata": [f"protein={place}" if place else "" for place in places.tolist()],
        "hovertext": [f"{_label(partition, protein, 40)}<br>q = {q:.2g}" for protein, q in hints],
        "hoverinfo": "text",
    }


def _names(partition: Partition, points: pd.DataFrame) -> list[dict[str, Any]]:
    """Name the first few points whose names have room."""
    names: list[dict[str, Any]] = []
    taken = np.zeros((0, 2))
    for protein, point in points.iterrows():
        place = np.array([point["across"], point["up"]])
        if len(names) < _NAMED and (np.abs(taken - place) > _NAME_ROOM).any(axis=1).all():
            taken = np.vstack([taken, place])
            text = {"text": _label(partition, protein, 12), "font": {"size": 11}, "yshift": 11}
            text |= {"bgcolor": "rgba(255, 255, 255, 0.8)", "borderpad": 0}
            names.append(text | {"x": point["x"], "y": point["y"], "showarrow": False})
    return names


def _label(partition: Partition, protein: Any, most: int) -> str:
    return theme.text(theme.shorten(caption(partition, "protein", protein), most))
