"""Draw several data sets side by side: their clusters, their pathways, and their consensus."""

import textwrap
from typing import Any

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.figures.pathways import enrichment_cells, wrapped
from bngc_dash.figures.several.set_names import shorten_apart
from bngc_dash.figures.theme import Figure
from bngc_dash.results.analysis_words import NO_MATCH
from bngc_dash.results.cluster_words import numbered
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.results.several.consensus import Consensus

_MOST_CLUSTERS = 24


def count_figure(comparison: Comparison) -> Figure:
    counts = comparison.counts["clusters"].tolist()
    bars = {"type": "bar", "orientation": "h", "x": counts, "text": counts, "hoverinfo": "skip"}
    bars |= {"marker": {"color": theme.ACCENT}, "textposition": "outside", "cliponaxis": False}
    return theme.figure(
        [bars],
        xaxis=theme.axis("Clusters of four or more", range=[0, 1.12 * max(*counts, 1)]),
        yaxis=theme.named_axis(_short(comparison.names), autorange="reversed"),
    )


def best_pathway_figure(comparison: Comparison) -> Figure:
    """Draw each pathway's best evidence in each set, framed where the paper's Table 2 has it."""
    best, names, pathways = comparison.strongest, comparison.names, comparison.leading_pathways
    if best.empty:
        return theme.message(NO_MATCH)
    titles = [comparison.pathway_titles[name] for name in pathways]
    paper = comparison.against_paper.query("enriched_in != 'only here'")
    cells = [
        (names.index(row.dataset), pathways.index(row.pathway))
        for row in paper.itertuples()
        if row.pathway in pathways
    ]
    frames = [
        theme.frame((x - 0.46, x + 0.46), (y - 0.44, y + 0.44), theme.PALETTE[1], 2.5)
        | {"name": "In the paper's Table 2", "showlegend": index == 0}
        for index, (x, y) in enumerate(cells)
    ]
    return theme.figure(
        enrichment_cells(best[best["pathway"].isin(pathways)], "dataset", names, pathways),
        xaxis=_set_columns(names),
        yaxis=theme.named_axis(titles, range=[len(pathways) - 0.5, -0.5], tickfont={"size": 11})
        | {"ticktext": [wrapped(title) for title in titles]},
        margin={"l": 8, "r": 8, "t": 66, "b": 8},
        shapes=frames,
        showlegend=True,
    )


def adherence_figure(consensus: Consensus) -> Figure:
    """Draw how closely each data set follows the consensus, with its interval and chance."""
    mean, low, high = consensus.adherence_summary.T
    interval = {"array": (high - mean).tolist(), "arrayminus": (mean - low).tolist()}
    points = {
        "type": "scatter",
        "mode": "markers",
        "x": mean.tolist(),
        "y": list(range(len(mean))),
        "error_x": interval | {"color": theme.ACCENT},
        "marker": {"color": theme.ACCENT, "size": 9},
        "name": "Mean and 95% interval",
        "hovertemplate": "%{x:.2f}<extra></extra>",
    }
    chance = {"type": "line", "x0": 1 / consensus.k, "x1": 1 / consensus.k, "y0": 0, "y1": 1}
    chance |= {"yref": "paper", "line": {"dash": "dot", "color": theme.MUTED, "width": 1.5}}
    return theme.figure(
        [points],
        xaxis=theme.axis("Adherence to the global clusters", range=[0, 1.02]),
        yaxis=theme.named_axis(_short(consensus.names), range=[len(mean) - 0.5, -0.5]),
        shapes=[chance | {"name": "Chance", "showlegend": True}],
        showlegend=True,
    )


def local_figure(consensus: Consensus) -> Figure:
    """Draw each protein's cluster in each set, under its cluster in the consensus."""
    partition = consensus.partition
    if theme.is_mapped(partition):
        return _following_figure(consensus)
    order = np.argsort(consensus.overall, kind="stable")
    rows = np.vstack([consensus.overall, consensus.local])[:, order]
    k = consensus.k
    scale = [[(i + edge) / k, theme.colour(partition, i + 1)] for i in range(k) for edge in (0, 1)]
    cells = {
        "type": "heatmap",
        "z": rows.tolist(),
        "text": [[theme.text(partition.identities.labels[i]) for i in order]] * len(rows),
        "hovertemplate": "%{text}<br>cluster %{z}<extra></extra>",
    }
    cells |= {"zmin": 0.5, "zmax": k + 0.5, "colorscale": scale, "showscale": False, "ygap": 4}
    ticks = theme.cluster_ticks(rows[0], partition.n_major)
    return theme.figure(
        [cells],
        xaxis=theme.axis("Proteins, by global cluster", showgrid=False, **ticks),
        yaxis=theme.named_axis(["Global", *_short(consensus.names)], autorange="reversed"),
    )


def _following_figure(consensus: Consensus) -> Figure:
    """Draw the share of each large cluster that each set keeps, where proteins are too many."""
    partition = consensus.partition
    clusters = range(1, min(partition.n_major, _MOST_CLUSTERS) + 1)
    follows = consensus.local == consensus.overall
    shares = [follows[:, partition.members(k)].mean(axis=1).round(2).tolist() for k in clusters]
    cells = {"type": "heatmap", "z": shares, "zmin": 0, "zmax": 1, "xgap": 1, "ygap": 1}
    cells |= {"colorscale": theme.SEQUENTIAL, "texttemplate": "%{z:.0%}", "hoverinfo": "skip"}
    title = f"The {len(clusters)} largest of {partition.n_major:,} clusters"
    return theme.figure(
        [cells | {"colorbar": theme.colour_bar("Share of members that the set keeps in it")}],
        xaxis=theme.named_axis(_short(consensus.names), title),
        yaxis=theme.named_axis((numbered(partition, k) for k in clusters), autorange="reversed"),
    )


def _set_columns(names: list[str]) -> dict[str, Any]:
    """Return an axis of the sets' names, slanted so that Plotly drops none that overflow."""
    short = _short(names)
    axis = theme.named_axis(short, range=[-0.5, len(names) - 0.5], ticklabeloverflow="allow")
    if len(names) == 2:
        lines = ["<br>".join(map(theme.text, textwrap.wrap(name, 12))) for name in short]
        return axis | {"ticktext": lines, "tickangle": 0}
    return axis | ({"tickangle": -45} if max(map(len, names)) > 4 else {})


def _short(names: list[str]) -> list[str]:
    return shorten_apart(names, 24)
