"""Draw a heatmap of the leading proteins of a finding or a module, over the samples."""

import math
from itertools import cycle
from typing import Any

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.figures.answer.by_group import is_series
from bngc_dash.figures.answer.plotted import Plotted
from bngc_dash.figures.theme import Figure
from bngc_dash.results.partners import labels_among
from bngc_dash.samples.answer import Answer
from bngc_dash.samples.design import Design

MOST_ROWS, _MOST_SAMPLES = 25, 400


def heatmap_height(rows: int) -> int:
    return 130 + 14 * min(rows, MOST_ROWS)


def heatmap_figure(answer: Answer, module: Plotted) -> Figure:
    """Draw the leading members' z-scores, with the samples in order. Gaps stay grey."""
    design, members = answer.design, module.members[:MOST_ROWS]
    values, roster = answer.values("protein")[members], answer.proteins.dataset.roster
    order = _sample_order(design, module.values.to_numpy())
    scaled = ((values - values.mean()) / values.std()).iloc[order]
    cells = {
        "type": "heatmap",
        "z": theme.listed(scaled.to_numpy().T, 2),
        "text": [[theme.label(str(sample), 40) for sample in scaled.index]] * len(members),
        "hovertemplate": "%{y}<br>%{text}<br>z-score %{z}<extra></extra>",
        "hoverongaps": False,
        "colorbar": theme.colour_bar("z-score") | {"len": 0.6},
    }
    names = labels_among(roster.identities, [roster.place_of[name] for name in members])
    across, borders = _sample_axis(design, order)
    rule = {"type": "line", "yref": "paper", "y0": 0, "y1": 1}
    rule |= {"line": {"color": theme.INK, "width": 1.2}}
    return theme.figure(
        [cells | theme.diverging(2.5)],
        xaxis=across,
        yaxis=theme.named_axis(names, autorange="reversed", tickfont={"size": 11}),
        annotations=_part_titles(design, order),
        margin={"l": 8, "r": 8, "t": 22 if design.by else 10, "b": 8},
        shapes=[rule | {"x0": x, "x1": x} for x in borders],
        plot_bgcolor=theme.GREY if scaled.isna().any(axis=None) else "white",
    )


def _sample_order(design: Design, score: np.ndarray) -> np.ndarray:
    """Order the samples by the split, then by what is tested. Pairs line up across groups."""
    tested = design.column.values if design.column else score
    within = design.subjects if design.subject else score
    order = np.lexsort((within, tested, design.parts.argmax(axis=1)))
    return order[:: math.ceil(len(order) / _MOST_SAMPLES)]


def _sample_axis(design: Design, order: np.ndarray) -> tuple[dict[str, Any], list[float]]:
    """Return the axis of the samples, and the borders between its groups."""
    groups = list(zip(cycle(design.levels), design.groups.values()))
    if design.column and not design.levels and is_series(design):
        steps, parts = design.column.values, design.parts.T > 0
        groups = [(f"{x:,.5g}", part & (steps == x)) for part in parts for x in np.unique(steps)]
    if not groups:
        by = theme.label(design.name, 40) if design.column else "score"
        return theme.named_axis([], f"{len(order):,} samples, by {by}"), []
    places = [(level, np.flatnonzero(rows[order])) for level, rows in groups if rows[order].any()]
    names = [theme.shorten(level, 22) for level, _ in places]
    axis = theme.named_axis(names, theme.label(design.name, 50), tickfont={"size": 11})
    axis["tickvals"] = [float(own.mean()) for _, own in places]
    return axis, [float(own[0]) - 0.5 for _, own in places[1:]]


def _part_titles(design: Design, order: np.ndarray) -> list[dict[str, Any]]:
    above = {"y": 1, "yref": "paper", "yanchor": "bottom", "showarrow": False}
    parts = zip(design.by.levels if design.by else (), design.parts[order].T, strict=False)
    return [
        above | {"x": float(np.flatnonzero(rows).mean()), "text": theme.label(name, 16)}
        for name, rows in parts
        if rows.any()
    ]
