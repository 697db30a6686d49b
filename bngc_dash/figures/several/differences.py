"""Draw one data set against another: where its clusters go, and what holds or changes."""

from typing import Any

import numpy as np
import pandas as pd

from bngc_dash.figures import theme
from bngc_dash.figures.several.set_names import shorten_apart
from bngc_dash.figures.theme import Figure
from bngc_dash.results.cluster_words import numbered
from bngc_dash.results.partition import SIGNIFICANT, Partition
from bngc_dash.results.several.differences import KEPT, LOST, SPLIT, Differences, fate_of
from bngc_dash.results.several.preservation import Preservation
from bngc_dash.support.wording import count

_MOST_CLUSTERS = 30
_EACH_FATE = 7  # the clusters that are followed when there are more than that
_MOST_PIECES = 3
_LONGEST_NAME = 56
_FATES = {KEPT: theme.ACCENT, SPLIT: theme.PALETTE[15], LOST: theme.NEGATIVE}
_MOST_EDGES = 20
_NAMES_ON_HOVER = 15
_SIDES = (theme.ACCENT, "circle"), (theme.PALETTE[1], "diamond")


def flow_figure(differences: Differences) -> Figure:
    """Draw a band from each cluster of one set to those of the other that take a piece of it."""
    before, after = differences.first.partition, differences.second.partition
    fates = differences.fates[differences.fates["fate"].isin(_FATES)]
    if fates.empty:
        return theme.message(differences.sentence)
    most = len(fates) if len(fates) <= _MOST_CLUSTERS else _EACH_FATE
    groups = {fate: fates.loc[fates["fate"] == fate, "cluster"].tolist() for fate in _FATES}

    left, bands = [], []
    for fate, clusters in groups.items():
        shown = f", the {most} largest" if len(clusters) > most else ""
        heading = f"<b>{fate.capitalize()}: {len(clusters):,}</b>{shown}"
        left.append(f'<span style="color:{_FATES[fate]}">{heading}</span>')
        for cluster in clusters[:most]:
            bands += [(len(left), fate, *piece) for piece in _pieces(differences, cluster)]
            left.append(_label(before, cluster))

    # In order of first arrival, so that few bands cross. The scattered come last.
    arrivals = sorted(dict.fromkeys(to for _, _, to, _ in bands), key=lambda to: to == 0)
    heights = np.linspace(1, len(left) - 1, len(arrivals))
    height_of = dict(zip(arrivals, heights.tolist(), strict=True))
    widest = max(len(members) for *_, members in bands)
    across = np.linspace(0, 1, 21)
    bend = (1 - np.cos(np.pi * across)) / 2
    traces = [
        {
            "type": "scatter",
            "mode": "lines",
            "x": across.round(2).tolist(),
            "y": (row + (height_of[to] - row) * bend).round(2).tolist(),
            "line": {
                "color": theme.faded(_FATES[fate], 0.6) if to else theme.faded(theme.GREY, 0.25),
                "width": max(1, 13 * len(members) / widest),
            },
            "meta": len(members),
            "text": _listed(before, members),
            "hoverinfo": "text",
        }
        for row, fate, to, members in sorted(bands, key=lambda band: band[2] > 0)
    ]
    span: Figure = {
        "range": [len(left) - 0.4, -0.6],
        "tickfont": {"size": 11},
        "ticklabelstandoff": 4,
    }
    right = [_label(after, to) if to else "<i>Scattered</i>" for to in arrivals]
    heads = [f"<b>{theme.text(name)}</b>" for name in shorten_apart(differences.names, 36)]
    above = theme.ON_PAPER | {"y": 1, "xanchor": "center", "yanchor": "bottom"}
    return theme.figure(
        [*traces, {"type": "scatter", "yaxis": "y2", "x": [None], "y": [None]}],
        xaxis={"visible": False, "fixedrange": True, "range": [0, 1]},
        yaxis=theme.named_axis(left, **span) | {"ticktext": left},
        yaxis2=theme.named_axis(right, side="right", overlaying="y", **span)
        | {"ticktext": right, "tickvals": heights.tolist()},
        annotations=[above | {"text": head, "x": x} for x, head in enumerate(heads)],
        margin={"l": 8, "r": 8, "t": 24, "b": 4},
        showlegend=False,
    )


def _pieces(differences: Differences, cluster: int) -> list[tuple[int, np.ndarray]]:
    """Return where a cluster's largest pieces went, with their members. The rest go under 0."""
    inside = differences.labels[0] == cluster
    members, went = differences.shared[0, inside], differences.labels[1, inside]
    drawn = [to for to, _ in fate_of(went)[1][:_MOST_PIECES]]
    went = went * np.isin(went, drawn)
    return [(to, members[went == to]) for to in (*drawn, 0) if to in went]


def _label(partition: Partition, cluster: int) -> str:
    return theme.label(numbered(partition, cluster), _LONGEST_NAME)


def _listed(partition: Partition, members: np.ndarray) -> str:
    names = [theme.text(partition.identities.labels[i]) for i in members[:_NAMES_ON_HOVER]]
    return "<br>".join([f"<b>{count(len(members), 'protein')}</b>", *names])


def changed_edge_figure(differences: Differences) -> Figure:
    edges = differences.labelled_edges(_MOST_EDGES)
    if edges.empty:
        return theme.message("These two sets have no edge between proteins that both measure.")
    pairs = [
        f"{edge.protein_a} – {edge.protein_b}"
        + (" (may be chance)" if edge.q_value >= SIGNIFICANT else "")
        for edge in edges.itertuples()
    ]
    ends = edges[["correlation_from", "correlation_to"]].to_numpy().T
    return _dumbbells(pairs, ends, list(differences.names), "Correlation of the pair")


def tightness_figure(preservation: Preservation) -> Figure:
    """Draw the clusters by name, best preserved first. Of very many, draw the two ends."""
    ranked = preservation.table.dropna().sort_values("z", ascending=False, kind="stable")
    if ranked.empty:
        return theme.message(preservation.holding_sentence)
    title = "Mean correlation within the cluster"
    if len(ranked) > _MOST_CLUSTERS:
        each = _MOST_EDGES // 2
        title += f"<br>The {each} best and {each} least preserved of {len(ranked):,}"
        ranked = pd.concat([ranked.head(each), ranked.tail(each)])
    partition, found = preservation.reference.partition, preservation.tightness
    names = [
        f"{theme.shorten(numbered(partition, row.cluster), _LONGEST_NAME)} "
        f"{'✓' if row.preserved else '✗'}"
        for row in ranked.itertuples()
    ]
    ends = np.array([found.in_reference, found.in_test])[:, ranked.index]
    figure = _dumbbells(names, ends, preservation.names, title)
    chance = found.by_chance[ranked.index]
    figure["data"].append(_marks(chance, "Random sets there", theme.MUTED, "line-ns-open"))
    return figure


def preservation_figure(preservation: Preservation) -> Figure:
    """Draw each cluster's z against its size, as a larger one needs less correlation to pass."""
    tested, partition = preservation.table.dropna(), preservation.reference.partition
    if tested.empty:
        return theme.message(preservation.holding_sentence)
    looks = (
        (True, "Holds", theme.ACCENT, "circle"),
        (False, "Not shown to hold", theme.NEGATIVE, "x"),
    )
    traces = []
    for held, name, colour, symbol in looks:
        rows = tested[tested["preserved"] == held]
        traces.append(
            _marks(rows["shared"].to_numpy(), f"{name} ({len(rows):,})", colour, symbol)
            | {"y": rows["z"].tolist(), "opacity": 0.75}
            | {"text": [theme.text(numbered(partition, k)) for k in rows["cluster"]]}
            | {"hovertemplate": "%{text}<br>%{x} members, z = %{y:.1f}<extra></extra>"}
        )
    ticks = [3, 5, 10, 20, 50, 100, 200, 500, 1000]
    return theme.figure(
        traces,
        xaxis=theme.axis("Members in both studies", type="log", tickvals=ticks),
        yaxis=theme.axis("z: standard deviations above random sets", rangemode="tozero"),
        showlegend=True,
    )


def _dumbbells(rows: list[str], ends: np.ndarray, names: list[str], title: str) -> Figure:
    bars = {
        "type": "scatter",
        "mode": "lines",
        "x": [x for pair in ends.T.tolist() for x in (*pair, None)],
        "y": [y for row in range(len(rows)) for y in (row, row, None)],
        "line": {"color": theme.GREY, "width": 2},
        "showlegend": False,
        "hoverinfo": "skip",
    }
    marks = [
        _marks(x, theme.text(name), *look)
        for x, name, look in zip(ends, shorten_apart(names, 48), _SIDES, strict=True)
    ]
    return theme.figure(
        [bars, *marks],
        xaxis=theme.axis(title, zeroline=True, zerolinecolor=theme.GREY),
        yaxis=theme.named_axis(rows, range=[len(rows) - 0.5, -0.5]),
        showlegend=True,
    )


def _marks(x: np.ndarray, name: str, colour: str, symbol: str) -> dict[str, Any]:
    return {
        "type": "scatter",
        "mode": "markers",
        "x": x.round(3).tolist(),
        "name": name,
        "marker": {"color": colour, "symbol": symbol, "size": 10},
        "hovertemplate": "%{x:.2f}",
    }
