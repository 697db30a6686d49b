"""Draw several proteins or findings side by side, each with its samples by group."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import pandas as pd

from bngc_dash.figures import theme
from bngc_dash.figures.answer.axis_words import needs_column_name
from bngc_dash.figures.answer.by_group import group_axis, group_traces, unmeasured_marks
from bngc_dash.figures.scenes.labels import text_extent
from bngc_dash.figures.theme import Figure
from bngc_dash.samples.design import Design

MOST_FACETS = 24
_ROW, _TITLE, _BELOW = 110, 36, 60  # pixels: of a facet, of its title, and of the groups' names
_BAND = 3  # rows between one naming of the groups and the next, which is what a card shows at once
_MARGIN = {"l": 22, "r": 12, "t": 4, "b": _BELOW}
_SIZE, _TICKS = 11, 32  # pixels: of the text, and for the numbers left of a facet


class Facet(NamedTuple):
    title: str
    detail: str
    values: pd.Series  # of the design's samples


def facets_height(design: Design, count: int, most_columns: int = 3) -> int:
    rows = _grid(design, min(count, MOST_FACETS), most_columns)[0]
    return _MARGIN["t"] + _edges(rows)[-1][1] + _BELOW


def facets_figure(
    design: Design, facets: Sequence[Facet], unit: str, most_columns: int = 3
) -> Figure:
    """Draw a small plot for each. They share the groups, and each has its own scale."""
    facets = facets[:MOST_FACETS]
    (rows, columns), traces, titles = _grid(design, len(facets), most_columns), [], []
    edges, room = _edges(rows), (theme.COLUMN_WIDTH - _MARGIN["l"] - _MARGIN["r"]) / columns
    axes: dict[str, Any] = {}
    for place, facet in enumerate(facets):
        (row, column), own = divmod(place, columns), str(place + 1) if place else ""
        top, bottom = (1 - edge / edges[-1][1] for edge in edges[row])
        left, right = (column + _TICKS / room) / columns, (column + 1) / columns
        on = {"xaxis": f"x{own}", "yaxis": f"y{own}"}
        for trace in group_traces(design, facet.values, small=True):
            traces.append(trace | on | ({"showlegend": False} if place else {}))
        look: Figure = {"tickfont": {"size": _SIZE}, "showline": True, "linecolor": theme.RULE}
        across = group_axis(design, 10) | look | {"domain": [left, right], "anchor": f"y{own}"}
        is_lowest = place + columns >= len(facets) or row % _BAND == _BAND - 1
        across |= {"showticklabels": is_lowest, "automargin": False}
        across["autotickangles"] = [0, -40, -90]  # leaning left, they stay inside the figure
        has_title = is_lowest and needs_column_name(design)
        title = {"text": theme.label(design.name, 20), "font": {"size": _SIZE}, "standoff": 4}
        axes[f"xaxis{own}"] = across | {"title": title if has_title else None}
        up: Figure = {"domain": [bottom, top], "anchor": f"x{own}", "nticks": 5}
        axes[f"yaxis{own}"] = theme.axis(fixedrange=True, **look, **up)
        name, detail = (_fitted(text, room - 8) for text in facet[:2])
        words = {"text": f"<b>{name}</b><br>{detail}", "font": {"size": _SIZE}, "y": top}
        words |= {"x": (column + 0.55) / columns, "xanchor": "center", "yanchor": "bottom"}
        titles += [theme.ON_PAPER | words, *unmeasured_marks(design, facet.values, "×", own)]
    side = {"text": unit, "x": 0, "y": 0.5, "textangle": -90, "xanchor": "right"}
    return theme.figure(
        traces, annotations=[*titles, theme.ON_PAPER | side], margin=_MARGIN, **axes
    )


def _grid(design: Design, count: int, most_columns: int) -> tuple[int, int]:
    """Return the rows and columns. There are fewer columns if the groups' names need the room."""
    names = len(group_axis(design, 10).get("tickvals", ()))
    fit = int((theme.COLUMN_WIDTH - _MARGIN["l"]) / (_TICKS + 1.4 * _SIZE * names))
    columns = max(min(2 if count == 4 else count, most_columns, fit), 1)
    return math.ceil(count / columns), columns


def _edges(rows: int) -> list[tuple[int, int]]:
    """Return the pixels at which each row's plots begin and end. Few rows fill a whole band."""
    each = _ROW * _BAND // min(rows, _BAND)
    starts = [row * each + row // _BAND * _BELOW for row in range(rows)]
    return [(start + _TITLE, start + each) for start in starts]


def _fitted(text: str, pixels: float) -> str:
    """Cut a text's end until it is no wider than this in bold."""
    while text_extent(text := text[:80], _SIZE, True)[0] > pixels:
        text = f"{text[:-2].rstrip(' ,')}…"
    return theme.text(text)
