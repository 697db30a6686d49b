"""Draw several proteins or findings side by side, each with its samples by group."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

from bngc_dash.figures import theme
from bngc_dash.figures.answer.by_group import group_axis, group_traces, unmeasured_marks
from bngc_dash.figures.theme import Figure
from bngc_dash.samples.design import Design

MOST_FACETS = 24
_TITLE, _BELOW = 36, 64  # pixels above each facet, and under the last row


class Facet(NamedTuple):
    title: str
    detail: str
    values: pd.Series  # of the design's samples


def facets_height(count: int, most_columns: int = 3) -> int:
    rows = _grid(min(count, MOST_FACETS), most_columns)[0]
    return _BELOW + max(125 * rows, 280)


def facets_figure(
    design: Design, facets: Sequence[Facet], unit: str, most_columns: int = 3
) -> Figure:
    """Draw a small plot for each. They share the groups, and each has its own scale."""
    facets = facets[:MOST_FACETS]
    (rows, columns), traces, titles = _grid(len(facets), most_columns), [], []
    gap = _TITLE / (facets_height(len(facets), most_columns) - _BELOW)
    axes: dict[str, Any] = {}
    for place, facet in enumerate(facets):
        (row, column), own = divmod(place, columns), str(place + 1) if place else ""
        on, top = {"xaxis": f"x{own}", "yaxis": f"y{own}"}, 1 - row / rows - gap
        left, right = (column + 0.2) / columns, (column + 1) / columns
        for trace in group_traces(design, facet.values, small=True):
            traces.append(trace | on | ({"showlegend": False} if place else {}))
        look: Figure = {"tickfont": {"size": 11}, "showline": True, "linecolor": theme.RULE}
        across: Figure = {"domain": [left, right], "anchor": f"y{own}", "title": None}
        across["showticklabels"] = place + columns >= len(facets)
        axes[f"xaxis{own}"] = group_axis(design, 10) | look | across
        up: Figure = {
            "domain": [max(1 - (row + 1) / rows, 0), top],
            "anchor": f"x{own}",
            "nticks": 4,
        }
        axes[f"yaxis{own}"] = theme.axis(fixedrange=True, **look, **up)
        title = theme.label(facet.title, 66 // columns)
        words: Figure = {
            "text": f"<b>{title}</b><br>{theme.text(facet.detail)}",
            "yanchor": "bottom",
        }
        words |= {"x": (left + right) / 2, "y": top, "xanchor": "center", "font": {"size": 11}}
        titles += [theme.ON_PAPER | words, *unmeasured_marks(design, facet.values, "×", own)]
    side = {"text": unit, "x": 0, "y": 0.5, "textangle": -90, "xanchor": "right"}
    under = {"text": theme.label(design.name, 50), "x": 0.5, "y": 0}
    under |= {"yanchor": "top", "yshift": 18 - _BELOW}
    return theme.figure(
        traces,
        annotations=[*titles, theme.ON_PAPER | side, theme.ON_PAPER | under],
        margin={"l": 22, "r": 12, "t": 4, "b": _BELOW},
        **axes,
    )


def _grid(count: int, most_columns: int) -> tuple[int, int]:
    columns = 2 if count == 4 else min(max(count, 1), most_columns)
    return math.ceil(count / columns), columns
