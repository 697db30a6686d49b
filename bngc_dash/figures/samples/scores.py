"""Draw every cluster's score in every sample, under bars that show the samples' annotations."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.cluster.hierarchy import leaves_list, linkage

from bngc_dash.figures import theme
from bngc_dash.figures.samples.colours import MOST_IN_LEGEND, NUMBERS, group_colour
from bngc_dash.figures.theme import Figure
from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.results.cluster_words import UNSCORED, with_cautions
from bngc_dash.results.partition import Partition
from bngc_dash.results.scored import Scored

MOST_BARS = 6

_MOST_SAMPLES, _MOST_SAMPLE_NAMES, _MOST_ROW_NAMES = 600, 180, 40
_BAR = 0.032  # of the plot's height


def score_figure(scored: Scored, bars: Sequence[str]) -> Figure:
    """Draw the heatmap of scores. Samples follow the first bar, and alike ones sit together."""
    if scored.scores.empty:
        return theme.message(UNSCORED)
    known = scored.dataset.columns
    columns = [known[name] for name in bars if name in known][:MOST_BARS]
    order = _sample_order(scored.scores.to_numpy(), columns)
    clusters, ticks = _rows(scored.partition)
    names = [theme.text(name) for name in scored.scores.index[order]]
    top = 1 - _BAR * len(columns) - 0.01 * bool(columns)
    cells = {
        "type": "heatmap",
        "x": names,
        "y": [cluster_label(scored.partition, cluster) for cluster in clusters],
        "z": scored.scores.iloc[order][clusters].to_numpy().T.round(1).tolist(),
        "hovertemplate": "%{x}<br>%{y}<br>score %{z}<extra></extra>",
        "colorbar": theme.colour_bar("Score") | {"len": 0.3, "y": 0, "yanchor": "bottom"},
    }
    traces = [cells | theme.diverging(3)]
    for row, column in enumerate(columns):
        traces += _bar(column, row, order, names)
    step = math.ceil(len(names) / _MOST_SAMPLE_NAMES)
    title = f"An even choice of {len(order)} samples" if len(order) < len(scored.scores) else ""
    x = theme.axis(title, type="category", tickangle=-90, showgrid=False, ticks="")
    x |= {"tickvals": list(range(0, len(names), step)), "range": [-0.5, len(names) - 0.5]}
    x["ticktext"] = [theme.label(name, 18) for name in scored.scores.index[order][::step]]
    x["tickfont"] = {"size": int(np.clip(1000 * step // len(names), 7, 12))}
    y = theme.axis(type="category", autorange="reversed", domain=[0, top], showgrid=False, ticks="")
    above = theme.named_axis((theme.shorten(c.name, 32) for c in columns), visible=bool(columns))
    # Room for the names from the start, or Plotly draws it all again to make some.
    left = 7 * max(map(len, ticks.get("ticktext", cells["y"])))
    below = 0.7 * x["tickfont"]["size"] * max(map(len, x["ticktext"])) + 16 + 20 * bool(title)
    return theme.figure(
        traces,
        margin={"l": left, "b": below, "r": 170 if columns else 80, "t": 8},
        xaxis=x,
        yaxis=y | ticks | {"tickfont": {"size": 11}},
        yaxis2=above | {"domain": [min(top + 0.01, 0.99), 1], "range": [len(columns) - 0.5, -0.5]},
        legend={"x": 1.005, "y": 1, "maxheight": 0.66, "font": {"size": 11}, "itemclick": False}
        | {"itemdoubleclick": False},
    )


def cluster_label(partition: Partition, cluster: int) -> str:
    name = f"{cluster} · {theme.label(partition.caption(cluster), 34)}"
    return with_cautions(name, partition, cluster)


def _sample_order(scores: np.ndarray, columns: list[Column]) -> np.ndarray:
    shown = np.arange(0, len(scores), math.ceil(len(scores) / _MOST_SAMPLES))
    order = shown[leaves_list(linkage(scores[shown], "ward"))]
    return order[np.argsort(columns[0].values[order], kind="stable")] if columns else order


def _rows(partition: Partition) -> tuple[list[int], dict[str, Any]]:
    """Return the clusters' order and ticks. If they are too many to name, name their themes."""
    if partition.n_major <= _MOST_ROW_NAMES:
        return list(range(1, partition.n_major + 1)), {"dtick": 1}
    sizes = np.bincount(partition.themes)
    ticks: dict[float, str] = {}
    for number, middle in enumerate((np.cumsum(sizes) - (sizes + 1) / 2).tolist()):
        has_room = not ticks or middle - max(ticks) >= partition.n_major / _MOST_ROW_NAMES
        if has_room and sizes[number]:
            ticks[middle] = theme.label(partition.theme_caption(number), 34)
    order = np.argsort(partition.themes, kind="stable") + 1
    return order.tolist(), {"tickvals": list(ticks), "ticktext": list(ticks.values())}


def _bar(column: Column, row: int, order: np.ndarray, names: list[str]) -> list[dict[str, Any]]:
    """Return the traces of one sample column's bar, and of its entries in the legend."""
    labels, k = column.labels, len(column.levels)
    bar = {
        "type": "heatmap",
        "x": names,
        "y": [row],
        "z": [[None if np.isnan(value) else value for value in column.values[order].tolist()]],
        "text": [[theme.text(f"{column.name}: {labels[sample]}") for sample in order]],
        "hovertemplate": "%{x}<br>%{text}<extra></extra>",
        "hoverongaps": False,
        "yaxis": "y2",
        "ygap": 2,
        "showscale": False,
        "colorscale": NUMBERS,
    }
    keys = []
    if k:
        # Plotly's sampling of a scale, which exports use, needs stops that strictly rise.
        steps = [[(code + end) / k, group_colour(code)] for code in range(k) for end in (0, 0.999)]
        steps[-1][0] = 1
        bar |= {"colorscale": steps, "zmin": -0.5, "zmax": k - 0.5}
        keys = [
            (theme.label(level), group_colour(code)) for code, level in enumerate(column.levels)
        ]
    elif column.known.any():
        ends = np.nanmin(column.values), np.nanmax(column.values)
        keys = [(f"{end:g}", str(NUMBERS[at][1])) for end, at in zip(ends, (0, -1), strict=True)]
    mark: Figure = {"type": "scatter", "mode": "markers", "x": [None], "y": [None], "yaxis": "y2"}
    mark |= {"legendgroup": str(row), "legendgrouptitle": {"text": theme.label(column.name)}}
    return [bar] + [
        mark | {"name": name, "marker": {"color": shade, "symbol": "square", "size": 11}}
        for name, shade in (keys if len(keys) <= MOST_IN_LEGEND else [])
    ]
