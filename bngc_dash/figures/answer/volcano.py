"""Draw every protein's effect against its evidence, with the chosen ones lit up and named."""

from typing import Any

import numpy as np
import pandas as pd

from bngc_dash.figures import theme
from bngc_dash.figures.answer.axis_words import effect_title
from bngc_dash.figures.answer.plotted import Plotted
from bngc_dash.figures.answer.point_names import Name, name_points
from bngc_dash.figures.theme import HIGHER, LOWER, MINE, Figure
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.partners import labels_among
from bngc_dash.samples.answer import RESPONDS
from bngc_dash.support.sizes import PANEL_PROTEINS
from bngc_dash.support.wording import written_p

# The least room that the page or a file gives the plot, inside these margins.
PIXELS, _MARGIN = (380, 310), {"l": 46, "r": 8, "t": 44, "b": 40, "autoexpand": False}
_GRID = 90  # cells each way; of the grey points that share one, only the first is drawn
_NAMED = 4  # of those that are lit, of those that rise, and of those that fall
_BORDER, _EDGE = 1.08, 1.3  # of the strip for absent proteins, in units of the largest effect


def volcano_figure(
    analysis: Analysis, term: str, lit: Plotted | None = None, chosen: str | None = None
) -> Figure:
    """Draw the proteins that were tested. The dotted line is where q reaches its limit.

    One that a group lacks has no effect, and is drawn in a strip at the edge.
    """
    answer = analysis.answer
    assert answer
    if (ranked := answer.ranked("protein", term)).empty:
        return theme.message("No protein was measured in enough samples to be tested.")
    points, reach = _placed(analysis, ranked)
    responds, rising, absent = points["q_value"] < RESPONDS, points["x"] > 0, points["absent"]
    side = reach * (_EDGE if absent.any() else _BORDER)
    ranges = np.array([[-side, side], [0, 1.08 * max(points["y"].max(), 2)]])
    hidden = (points[["x", "y"]] / np.ptp(ranges, axis=1) * _GRID).round().duplicated()
    is_many = len(points) > PANEL_PROTEINS
    plain = {
        f"q ≥ {RESPONDS}": (~responds & ~(hidden & is_many), "#cdd3da"),
        f"↓ {(responds & ~rising).sum():,}": (responds & ~rising, theme.blend(LOWER, 0.55)),
        f"↑ {(responds & rising).sum():,}": (responds & rising, theme.blend(HIGHER, 0.55)),
    }
    traces = [
        _trace(points[rows], name, color=shade, size=5 if is_many else 7)
        for name, (rows, shade) in plain.items()
    ]
    inside = points[points.index.isin(lit.members if lit else [])]
    if lit:
        look = {"size": 7, "symbol": "diamond", "line": {"color": "white", "width": 0.7}}
        traces.append(_trace(inside, lit.short, color=theme.INK, **look) | {"legend": "legend2"})
    mine = points[points.index.isin(analysis.my_proteins.names)]
    opened, rim = points[points.index == chosen], {"color": theme.INK, "width": 1.2}
    if len(mine):
        untested = len(analysis.my_proteins.names) - len(mine)
        name = "My proteins" + (f" ({untested} untested)" if untested else "")
        traces.append(_trace(mine, name, color=MINE, size=9, line=rim))
    if len(opened):
        ring = _trace(opened, "", color="rgba(0, 0, 0, 0)", size=14, line=rim)
        traces.append(ring | {"showlegend": False})
    leading = [inside, points[responds & rising], points[responds & ~rising]]
    first = pd.concat(rows.head(_NAMED) for rows in leading)
    names = _names(analysis, pd.concat([opened, mine]), first)
    rule = {"type": "line", "line": {"color": theme.MUTED, "width": 1, "dash": "dot"}}
    limits = points["y"][responds].nsmallest(1).tolist()
    strips, headings = _strips(reach, np.sign(points["x"][absent]).unique().tolist())
    ticks = _ticks(reach * _BORDER)
    figure = theme.figure(
        traces,
        xaxis=theme.axis(effect_title(answer, "protein", term), range=ranges[0].tolist(), **ticks),
        yaxis=theme.axis("−log10 p", range=ranges[1].tolist()),
        shapes=strips
        + [rule | {"xref": "paper", "x0": 0, "x1": 1, "y0": y, "y1": y} for y in limits],
        annotations=name_points(names, points[["x", "y"]].to_numpy(), ranges, PIXELS) + headings,
        margin=_MARGIN,
    )
    legend = figure["layout"]["legend"] | {"font": {"size": 11}, "itemsizing": "constant"}
    legend |= {"bgcolor": "rgba(0, 0, 0, 0)", "x": -0.1}
    # What is lit may have a long name, so it gets a line of its own.
    figure["layout"] |= {"legend": legend, "legend2": legend | {"y": 1.06}}
    return figure


def _placed(analysis: Analysis, ranked: pd.DataFrame) -> tuple[pd.DataFrame, float]:
    """Give each protein its point and its label. Also returns the size of the largest effect."""
    roster, absent = analysis.dataset.roster, ~np.isfinite(ranked["estimate"])
    reach = float(ranked["estimate"][~absent].abs().to_numpy().max(initial=0)) or 1
    scatter = (np.arange(len(ranked)) * 0.618034) % 1  # evenly, so that equal p-values show
    at_edge = reach * (_BORDER + (_EDGE - _BORDER) * (0.2 + 0.6 * scatter))
    points = ranked.assign(
        absent=absent,
        x=ranked["estimate"].mask(absent, np.copysign(at_edge, ranked["sign"])),
        y=-np.log10(ranked["p_value"].clip(1e-300)),
        label=[roster.label_of[name] for name in ranked.index],
        place=[roster.place_of[name] + 1 for name in ranked.index],
    )
    return points, reach


def _trace(points: pd.DataFrame, name: str, **marker: Any) -> dict[str, Any]:
    hints = zip(points["label"].tolist(), points["q_value"].tolist(), strict=True)
    return {
        "type": "scatter",
        "mode": "markers",
        "name": theme.text(name),
        "x": points["x"].round(4).tolist(),
        "y": points["y"].round(2).tolist(),
        "marker": marker,
        "cliponaxis": False,
        "customdata": [f"protein={place}" for place in points["place"].tolist()],
        "hovertext": [f"{theme.label(label, 40)}<br>q = {written_p(q)}" for label, q in hints],
        "hoverinfo": "text",
    }


def _names(analysis: Analysis, wanted: pd.DataFrame, leading: pd.DataFrame) -> list[Name]:
    points = pd.concat([wanted.assign(wanted=True), leading.assign(wanted=False)])
    points = points[~points.index.duplicated()]
    labels = labels_among(analysis.dataset.roster.identities, (points["place"] - 1).tolist())
    rows = points.assign(label=labels)[["label", "x", "y", "wanted"]].to_numpy().tolist()
    return [Name(theme.shorten(label, 18), *rest) for label, *rest in rows]


def _strips(reach: float, sides: list[float]) -> tuple[list[Any], list[Any]]:
    """Shade each edge that holds absent proteins, and name it where the axis has its numbers."""
    shade = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    shade |= {"fillcolor": theme.faded(theme.MUTED, 0.09), "line": {"width": 0}}
    words = {"yref": "paper", "y": 0, "yanchor": "top", "showarrow": False}
    words |= {"text": "on/off", "font": {"size": 11}}
    return (
        [shade | {"x0": side * reach * _BORDER, "x1": side * reach * _EDGE} for side in sides],
        [words | {"x": side * reach * (_BORDER + _EDGE) / 2} for side in sides],
    )


def _ticks(reach: float) -> dict[str, Any]:
    """Number the axis in round steps, and stop short of the strips, which have no scale."""
    steps = 10.0 ** np.floor(np.log10(reach)) * np.array([0.5, 1, 2, 5])
    step = steps[reach / steps < 5][0]
    most = int(0.95 * reach / step)
    return {"tickvals": [float(f"{k * step:.6g}") for k in range(-most, most + 1)]}
