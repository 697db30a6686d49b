"""Draw the modules that respond most clearly, in order, each with its effect and interval."""

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.figures.answer.common import HIGHER, LOWER, Subject, effect_title
from bngc_dash.figures.theme import Figure
from bngc_dash.results.answering import caption, verdict
from bngc_dash.results.partition import Partition
from bngc_dash.samples.answer import RESPONDS, Answer

MOST_ROWS = 15


def ranking_height(rows: int) -> int:
    return 80 + 22 * max(min(rows, MOST_ROWS), 5)


def ranking_figure(
    answer: Answer, partition: Partition, level: str, term: str, chosen: Subject | None
) -> Figure:
    """Draw each module's effect and its 95% interval. A hollow point is not significant."""
    ranked = answer.ranked(level, term).head(MOST_ROWS)
    if ranked.empty:
        return theme.message(f"There is no {level} to test.")
    rows, numbers = ranked.to_dict("records"), ranked.index.tolist()
    estimate, low, high = ranked[["estimate", "low", "high"]].to_numpy().T
    responds = ranked["q_value"].to_numpy() < RESPONDS
    shades = np.where(responds, np.where(estimate > 0, HIGHER, LOWER), theme.MUTED).tolist()
    reach = np.abs(np.r_[low, high, estimate, 0.1])
    reach = 1.05 * reach[np.isfinite(reach)].max()
    points = {
        "type": "scatter",
        "mode": "markers",
        "x": estimate.clip(-reach, reach).round(4).tolist(),
        "y": list(range(len(rows))),
        "error_x": {"array": np.nan_to_num(high - estimate).round(4).tolist(), "width": 0}
        | {"color": theme.FAINT_INK, "thickness": 1.5},
        "marker": {"size": 10, "color": np.where(responds, shades, "white").tolist()}
        | {"line": {"color": shades, "width": 1.5}},
        "customdata": [f"{level}={number}" for number in numbers],
        "hovertext": [theme.text(verdict(answer.design, level, row, term)) for row in rows],
        "hoverinfo": "text",
    }
    marks = [" †" if level == "cluster" and partition.is_borrowed(k) else "" for k in numbers]
    names = [
        f"{k} · {theme.shorten(caption(partition, level, k), 30)}{mark}"
        for k, mark in zip(numbers, marks, strict=True)
    ]
    look: Figure = {"range": [len(rows) - 0.5, -0.5], "tickfont": {"size": 11}}
    marked = [k for k, number in enumerate(numbers) if chosen == (level, number)]
    band = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "layer": "below"}
    band |= {"fillcolor": theme.faded(theme.ACCENT, 0.1), "line": {"width": 0}}
    q_values = [f"{row['q_value']:.2g}" for row in rows]
    heading = {"text": "q", "x": 1, "y": 1, "xanchor": "left", "yanchor": "bottom", "xshift": 8}
    key = {"text": "† borrowed from the atlas", "x": 0, "y": 1, "font": {"size": 11}}
    key |= {"xanchor": "center", "yanchor": "bottom"}
    return theme.figure(
        [points, {"type": "scatter", "x": [None], "y": [None], "yaxis": "y2"}],
        xaxis=theme.axis(effect_title(answer, level, term), range=[-reach, reach], fixedrange=True)
        | {"zeroline": True, "zerolinecolor": theme.MUTED},
        yaxis=theme.named_axis(names, **look),
        yaxis2=theme.named_axis(q_values, overlaying="y", side="right", **look),
        shapes=[band | {"y0": k - 0.5, "y1": k + 0.5} for k in marked],
        annotations=[
            theme.ON_PAPER | words for words in ([heading, key] if any(marks) else [heading])
        ],
        margin={"l": 8, "r": 8, "t": 20, "b": 8},
        showlegend=False,
    )
