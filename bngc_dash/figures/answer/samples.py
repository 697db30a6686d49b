"""Draw the samples behind an effect: one score by group, or a module's proteins in each."""

import math
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd

from bngc_dash.figures import theme
from bngc_dash.figures.answer.common import is_series
from bngc_dash.figures.answer.subjects import Subject
from bngc_dash.figures.samples.colours import group_colour, group_marker, label
from bngc_dash.figures.samples.survival import survival_figure
from bngc_dash.figures.samples.traits import number_axis
from bngc_dash.figures.theme import Figure
from bngc_dash.results.answer_words import effect_size
from bngc_dash.results.partners import labels_among
from bngc_dash.samples.answer import LEVELS, Answer
from bngc_dash.samples.design import Design
from bngc_dash.support.wording import written_p

MOST_ROWS, _MOST_SAMPLES = 25, 400
_WIDTH = 0.7  # of a group's place on the axis


def group_figure(answer: Answer, shown: Subject) -> Figure:
    """Draw a dot for each sample against what is tested, or Kaplan-Meier curves for survival."""
    design, values = answer.design, shown.values
    if design.outcome:
        said = ""
        if shown.level in LEVELS and shown.name in (ranked := answer.ranked(shown.level)).index:
            test = ranked.loc[shown.name]
            said = f"{effect_size(design, shown.level, test)}, p = {written_p(test['p_value'])}"
        return survival_figure(values, design, theme.text(shown.short), said)
    return theme.figure(
        group_traces(design, values),
        xaxis=group_axis(design, 16),
        yaxis=theme.axis(theme.text(shown.measure), fixedrange=True),
        annotations=unmeasured_marks(design, values, "not<br>measured"),
    )


def group_traces(design: Design, values: pd.Series, small: bool = False) -> list[dict[str, Any]]:
    """Return the dots, each group's mean, and the lines that join a subject's samples."""
    assert design.column
    x, y = _places(design), values.to_numpy()
    traces = [_pair_lines(design, x, y)] if design.model == "blocked" else []
    for k, part in enumerate(design.parts.T > 0):
        if design.levels:
            traces.append(_means(design, k, y))
        codes = design.column.values[part].astype(int).tolist() if design.levels else []
        colours = [group_colour(code) for code in codes] or theme.ACCENT
        dots = {
            "type": "scatter",
            "mode": "markers",
            "x": x[part].round(4).tolist(),
            "y": _listed(y[part]),
            "marker": (group_marker(k) if design.by else {"color": colours})
            | {"size": 5 if small or len(x) >= 80 else 7, "opacity": 0.85},
            "name": label(design.by.levels[k]) if design.by else "",
            "showlegend": bool(design.by),
            "hovertext": [label(str(name), 60) for name in values.index[part]],
            "hoverinfo": "text+y",
        }
        traces.append(dots)
    return traces


def group_axis(design: Design, longest: int) -> dict[str, Any]:
    if not design.levels:
        return number_axis(design) | {"fixedrange": True}
    names = [theme.shorten(level, longest) for level in design.levels]
    return theme.named_axis(names, label(design.name, 50), range=[-0.5, len(names) - 0.5])


def unmeasured_marks(
    design: Design, values: pd.Series, text: str, axes: str = ""
) -> list[dict[str, Any]]:
    """Mark each group that has no value, which would otherwise look like a fault of the plot."""
    assert design.column
    seen = design.column.values[values.notna().to_numpy()]
    look = {"xref": f"x{axes}", "yref": f"y{axes} domain", "y": 0, "yanchor": "bottom"}
    look |= {"text": text, "showarrow": False, "font": {"size": 11, "color": theme.MUTED}}
    return [look | {"x": code} for code in range(len(design.levels)) if code not in seen]


def heatmap_height(rows: int) -> int:
    return 130 + 14 * min(rows, MOST_ROWS)


def heatmap_figure(answer: Answer, module: Subject) -> Figure:
    """Draw the leading members' z-scores, with the samples in order. Gaps stay grey."""
    design, members = answer.design, module.members[:MOST_ROWS]
    values, roster = answer.values("protein")[members], answer.proteins.dataset.roster
    order = _sample_order(design, module.values.to_numpy())
    scaled = ((values - values.mean()) / values.std()).iloc[order]
    cells = {
        "type": "heatmap",
        "z": [_listed(row, 2) for row in scaled.to_numpy().T],
        "text": [[label(str(sample), 40) for sample in scaled.index]] * len(members),
        "hovertemplate": "%{y}<br>%{text}<br>z-score %{z}<extra></extra>",
        "hoverongaps": False,
        "colorbar": theme.colour_bar("z-score") | {"len": 0.6},
    }
    scale = {"zmin": -2.5, "zmax": 2.5, "colorscale": theme.DIVERGING, "reversescale": True}
    names = labels_among(roster.identities, [roster.place_of[name] for name in members])
    across, borders = _sample_axis(design, order)
    rule = {"type": "line", "yref": "paper", "y0": 0, "y1": 1}
    rule |= {"line": {"color": theme.INK, "width": 1.2}}
    return theme.figure(
        [cells | scale],
        xaxis=across,
        yaxis=theme.named_axis(names, autorange="reversed", tickfont={"size": 11}),
        annotations=_part_titles(design, order),
        margin={"l": 8, "r": 8, "t": 22 if design.by else 10, "b": 8},
        shapes=[rule | {"x0": x, "x1": x} for x in borders],
        plot_bgcolor=theme.GREY if scaled.isna().any(axis=None) else "white",
    )


def _places(design: Design) -> np.ndarray:
    """Place each sample along the axis. A subject keeps its offset in every group."""
    assert design.column
    if not design.levels:
        return design.numbers
    spread = (design.subjects * 0.618034) % 1 - 0.5  # evenly, however many there are
    width = _WIDTH / design.parts.shape[1]
    return (
        design.column.values + _middle(design, design.parts.argmax(axis=1)) + 0.5 * width * spread
    )


def _middle(design: Design, part: Any) -> Any:
    parts = design.parts.shape[1]
    return (part - (parts - 1) / 2) * _WIDTH / parts


def _means(design: Design, part: int, values: np.ndarray) -> dict[str, Any]:
    """Mark each group's mean. Times, doses and groups in a given order are joined by a line."""
    assert design.column
    inside = design.parts[:, part] > 0
    means = pd.Series(values[inside]).groupby(design.column.values[inside]).mean()
    shade = group_colour(part) if design.by else theme.INK
    return {
        "type": "scatter",
        "mode": "lines+markers" if is_series(design) else "markers",
        "x": (means.index + _middle(design, part)).tolist(),
        "y": _listed(means.to_numpy()),
        "line": {"color": shade, "width": 1.5},
        "marker": {"symbol": "line-ew", "size": 16, "line": {"color": shade, "width": 2}},
        "hovertemplate": "mean %{y}<extra></extra>",
        "showlegend": False,
    }


def _pair_lines(design: Design, x: np.ndarray, y: np.ndarray) -> dict[str, Any]:
    order = np.lexsort((x, design.subjects))
    order = order[~np.isnan(y[order])]
    ends = np.flatnonzero(np.diff(design.subjects[order])) + 1
    across, up = (_listed(np.insert(axis[order], ends, np.nan)) for axis in (x, y))
    line = {"color": theme.faded(theme.MUTED, 0.35), "width": 1}
    look = {"type": "scatter", "mode": "lines", "hoverinfo": "skip", "showlegend": False}
    return look | {"x": across, "y": up, "line": line}


def _sample_order(design: Design, score: np.ndarray) -> np.ndarray:
    """Order the samples by the split, then by what is tested. Pairs line up across groups."""
    tested = design.column.values if design.column else score
    within = design.subjects if design.subject else score
    order = np.lexsort((within, tested, design.parts.argmax(axis=1)))
    return order[:: math.ceil(len(order) / _MOST_SAMPLES)]


def _sample_axis(design: Design, order: np.ndarray) -> tuple[dict[str, Any], list[float]]:
    """Return the axis of the samples, and the borders between its groups."""
    if not design.levels:
        by = label(design.name, 40) if design.column else "score"
        return theme.named_axis([], f"{len(order):,} samples, by {by}"), []
    groups = zip(cycle(design.levels), design.groups.values())
    places = [(level, np.flatnonzero(rows[order])) for level, rows in groups if rows[order].any()]
    axis = theme.named_axis(
        (theme.shorten(level, 22) for level, _ in places), tickfont={"size": 11}
    )
    axis["tickvals"] = [float(own.mean()) for _, own in places]
    return axis, [float(own[0]) - 0.5 for _, own in places[1:]]


def _part_titles(design: Design, order: np.ndarray) -> list[dict[str, Any]]:
    above = {"y": 1, "yref": "paper", "yanchor": "bottom", "showarrow": False}
    parts = zip(design.by.levels if design.by else (), design.parts[order].T, strict=False)
    return [
        above | {"x": float(np.flatnonzero(rows).mean()), "text": label(name, 16)}
        for name, rows in parts
        if rows.any()
    ]


def _listed(values: np.ndarray, decimals: int = 4) -> list[float | None]:
    return [None if np.isnan(value) else value for value in values.round(decimals).tolist()]
