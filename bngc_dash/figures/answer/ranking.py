"""Draw the modules that respond most clearly, in order, each with the size of its effect."""

import numpy as np
import pandas as pd

from bngc_dash.figures import theme
from bngc_dash.figures.answer.axis_words import effect_title
from bngc_dash.figures.answer.plotted import Plotted, members_of
from bngc_dash.figures.theme import HIGHER, LOWER, Figure
from bngc_dash.results.cluster_words import caption, cautions
from bngc_dash.results.effect_words import verdict
from bngc_dash.results.partition import Partition
from bngc_dash.samples.answer import RESPONDS, Answer
from bngc_dash.support.wording import written_p

MOST_ROWS = 15
_MARKS = {"borrowed": "†", "unstable": "‡"}


def ranking_height(rows: int) -> int:
    return 80 + 22 * max(min(rows, MOST_ROWS), 5)


def ranking_figure(
    answer: Answer, partition: Partition, level: str, term: str, chosen: Plotted | None
) -> Figure:
    """Draw each module's effect and its spread. A hollow point is not significant."""
    ranked = answer.ranked(level, term).head(MOST_ROWS)
    if ranked.empty:
        return theme.message(f"There is no {level} to test.")
    rows, numbers = ranked.to_dict("records"), ranked.index.tolist()
    estimate, low, high = _sizes(answer, partition, level, ranked).T
    responds = ranked["q_value"].to_numpy() < RESPONDS
    shades = np.where(responds, np.where(ranked["sign"] > 0, HIGHER, LOWER), theme.MUTED).tolist()
    reach = np.abs(np.r_[low, high, estimate, 0.1])
    reach = 1.05 * reach[np.isfinite(reach)].max()
    points = {
        "type": "scatter",
        "mode": "markers",
        "x": estimate.clip(-reach, reach).round(4).tolist(),
        "y": list(range(len(rows))),
        "error_x": {"array": np.nan_to_num(high - estimate).round(4).tolist(), "width": 0}
        | {"arrayminus": np.nan_to_num(estimate - low).round(4).tolist()}
        | {"color": theme.FAINT_INK, "thickness": 1.5},
        "marker": {"size": 10, "color": np.where(responds, shades, "white").tolist()}
        | {"line": {"color": shades, "width": 1.5}},
        "customdata": [f"{level}={number}" for number in numbers],
        "hovertext": [theme.text(verdict(answer.design, level, row, term)) for row in rows],
        "hoverinfo": "text",
    }
    doubts = [cautions(partition, k) if level == "cluster" else "" for k in numbers]
    marks = ["".join(f" {m}" for word, m in _MARKS.items() if word in said) for said in doubts]
    meanings = [f"{m} {word}" for word, m in _MARKS.items() if word in "".join(doubts)]
    names = [
        f"{k} · {theme.shorten(caption(partition, level, k), 30)}{mark}"
        for k, mark in zip(numbers, marks, strict=True)
    ]
    look: Figure = {"range": [len(rows) - 0.5, -0.5], "tickfont": {"size": 11}}
    marked = [k for k, number in enumerate(numbers) if chosen and chosen[:2] == (level, number)]
    band = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "layer": "below"}
    band |= {"fillcolor": theme.faded(theme.ACCENT, 0.1), "line": {"width": 0}}
    q_values = [written_p(row["q_value"]) for row in rows]
    heading = {"text": "q", "x": 1, "y": 1, "xanchor": "left", "yanchor": "bottom", "xshift": 8}
    key = {"text": "   ".join(meanings), "x": 0, "y": 1, "font": {"size": 11}}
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


def _sizes(answer: Answer, partition: Partition, level: str, ranked: pd.DataFrame) -> np.ndarray:
    """Return the members' mean change and its quartiles, or a log hazard ratio and its interval."""
    if answer.design.outcome:
        return ranked[["estimate", "low", "high"]].to_numpy()
    tables, rows = answer.effects("protein").tables, []
    for number, term, mean in ranked[["term", "mean_change"]].itertuples():
        changes = tables[term]["estimate"][members_of(partition, level, number)]
        rows.append([mean, *changes.quantile([0.25, 0.75])])
    return np.array(rows)
