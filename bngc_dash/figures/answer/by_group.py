"""Draw the samples behind an effect: one protein's or one score's values, by group."""

import re
from typing import Any

import numpy as np
import pandas as pd

from bngc_dash.figures import theme
from bngc_dash.figures.answer.plotted import Plotted
from bngc_dash.figures.samples.colours import group_colour, group_marker
from bngc_dash.figures.samples.survival import survival_figure
from bngc_dash.figures.samples.traits import number_axis
from bngc_dash.figures.theme import Figure
from bngc_dash.results.effect_words import effect_size
from bngc_dash.samples.answer import LEVELS, Answer
from bngc_dash.samples.design import Design
from bngc_dash.support.wording import written_p

_WIDTH = 0.7  # of a group's place on the axis
_MOST_STEPS = 12  # of a series that has no replicates


def group_figure(answer: Answer, shown: Plotted) -> Figure:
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
            "y": theme.listed(y[part]),
            "marker": (group_marker(k) if design.by else {"color": colours})
            | {"size": 5 if small or len(x) >= 80 else 7, "opacity": 0.85},
            "name": theme.label(design.by.levels[k]) if design.by else "",
            "showlegend": bool(design.by),
            "hovertext": [theme.label(str(name), 60) for name in values.index[part]],
            "hoverinfo": "text+y",
        }
        traces.append(dots)
    return traces


def group_axis(design: Design, longest: int) -> dict[str, Any]:
    if not design.levels:
        return number_axis(design) | {"fixedrange": True}
    names = [theme.shorten(level, longest) for level in design.levels]
    return theme.named_axis(names, theme.label(design.name, 50), range=[-0.5, len(names) - 0.5])


def unmeasured_marks(
    design: Design, values: pd.Series, text: str, axes: str = ""
) -> list[dict[str, Any]]:
    """Mark each group that has no value, which would otherwise look like a fault of the plot."""
    assert design.column
    seen = design.column.values[values.notna().to_numpy()]
    look = {"xref": f"x{axes}", "yref": f"y{axes} domain", "y": 0, "yanchor": "bottom"}
    look |= {"text": text, "showarrow": False, "font": {"size": 11, "color": theme.MUTED}}
    return [look | {"x": code} for code in range(len(design.levels)) if code not in seen]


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
        "y": theme.listed(means.to_numpy()),
        "line": {"color": shade, "width": 1.5},
        "marker": {"symbol": "line-ew", "size": 16, "line": {"color": shade, "width": 2}},
        "hovertemplate": "mean %{y}<extra></extra>",
        "showlegend": False,
    }


def _pair_lines(design: Design, x: np.ndarray, y: np.ndarray) -> dict[str, Any]:
    order = np.lexsort((x, design.subjects))
    order = order[~np.isnan(y[order])]
    ends = np.flatnonzero(np.diff(design.subjects[order])) + 1
    across, up = (theme.listed(np.insert(axis[order], ends, np.nan)) for axis in (x, y))
    line = {"color": theme.faded(theme.MUTED, 0.35), "width": 1}
    look = {"type": "scatter", "mode": "lines", "hoverinfo": "skip", "showlegend": False}
    return look | {"x": across, "y": up, "line": line}


def is_series(design: Design) -> bool:
    """Say whether the samples fall in three or more steps, as in a time course or a dose series."""
    if design.column and not design.levels:
        return 2 < len(np.unique(design.column.values)) <= max(len(design.rows) / 2, _MOST_STEPS)
    # The first may be a control with no number. One that all share, as in CD34, counts for nothing.
    marks = [re.sub(r"[^\d.]", "", level) for level in design.levels[1:]]
    numbered = all(marks) and len(set(marks)) > 1
    return len(design.levels) > 2 and (numbered or bool(design.question.order))
