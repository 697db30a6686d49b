"""Draw the heatmap of gene sets against clusters."""

import html
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from plotly.colors import hex_to_rgb

from bngc_dash.figures import theme
from bngc_dash.figures.scenes import paint
from bngc_dash.figures.scenes.labels import text_extent
from bngc_dash.figures.scenes.model import Look, Tint
from bngc_dash.figures.theme import Figure
from bngc_dash.gene_sets.scoring import SIGNIFICANT, Scores, evidence
from bngc_dash.results.analysis_words import NO_MATCH
from bngc_dash.results.cluster_words import UNSCORED
from bngc_dash.results.partition import Partition
from bngc_dash.support.wording import written_p

_MOST_SETS, _MOST_WRAPPED_SETS, _MOST_CLUSTERS = 12, 10, 14
_SETS_OF_SELECTED = 4
_MOST_WIDE_TAGS = 9  # columns, if a cluster's number has three digits
_LINE = 36  # characters of a set's name
_FULL_COLOURS = (6, 20, 50, 100)  # -log10 q: a proteome's best are far beyond a panel's
# Above the plot: the columns need the width.
_COLOUR_BAR = {
    "title": {"text": "Evidence (q-value)", "side": "top", "font": {"size": 11}},
    "orientation": "h",
    **{"x": 1, "xanchor": "right", "xpad": 18, "ticklabeloverflow": "allow"},
    **{"y": 1, "yref": "container", "yanchor": "top", "ypad": 0},
    **{"lenmode": "pixels", "len": 170, "thickness": 7, "outlinewidth": 0},
    "tickfont": {"size": 10},
}
_SHADES = ("#f7f9fc", "#d3e1f5", "#5b93d8", "#123f86")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def pathway_figure(
    partition: Partition, look: Look, clusters: Sequence[int] | None, effect: Tint | None
) -> Figure:
    """Draw some of the `clusters` against their best sets, in the colours that the map gives them.

    The clusters drawn are those that show an `effect` most clearly, or else the best supported.
    """
    selected = look.selection.cluster
    scores, catalog = partition.set_scores, partition.catalog
    if catalog.sets.empty:
        return theme.message(NO_MATCH)
    in_view = [k for k in range(1, scores.count + 1) if clusters is None or k in clusters]
    if not in_view:
        return theme.message(f"{UNSCORED} Move λ to the right.")
    responding = [
        k
        for k in _responding(partition, effect)
        if k in in_view and len(scores.significant_in(k).set)
    ]
    columns, sets = _shown(scores, in_view, selected, responding)
    arrows = [paint.arrow(Look(tint=effect), "cluster", k - 1).strip() for k in columns]
    if not sets:
        return theme.message("No gene set has a member in these clusters.")
    titles = [catalog.titles[index] for index in sets]
    cells = scores.frame(scores.grid(columns, sets)).assign(pathway=titles * len(columns))
    bottom = len(sets) + (1.3 if any(arrows) else 0.5)
    frames = [
        theme.frame((x - 0.5, x + 0.5), (-0.5, bottom), theme.INK, 2)
        for x, cluster in enumerate(columns)
        if cluster == selected
    ]
    caption = "Clusters"
    if len(columns) < len(in_view):
        order = "those that respond first" if responding else "by evidence"
        caption = f"{len(columns)} of {len(in_view):,} clusters, {order}"
    marked = any(len(scores.significant_in(k).set) for k in columns)
    caption += f" · a dot is q < {SIGNIFICANT}" if marked else " · no set is significant"
    under = {"text": theme.text(caption), "x": 1, "xanchor": "right", "y": 0, "yanchor": "top"}
    rows = theme.named_axis(titles, range=[bottom + 0.05, -0.55], tickfont={"size": 11})
    return theme.figure(
        [
            *enrichment_cells(cells, "cluster", columns, titles),
            _tags(partition, look, columns, len(sets)),
            *([_arrows(arrows, len(sets))] if any(arrows) else []),
        ],
        xaxis={"visible": False, "fixedrange": True, "range": [-0.55, len(columns) - 0.45]},
        yaxis=rows | {"ticktext": [wrapped(title) for title in titles]},
        annotations=[under | theme.ON_PAPER],
        margin={"l": 8, "r": 2, "t": 46, "b": 22},
        shapes=frames,
        showlegend=False,
    )


def with_one_line_names(figure: Figure) -> Figure:
    """Cut long names of sets short, as on a small screen two lines would run into the next row."""
    rows = figure["layout"].get("yaxis", {})
    if "ticktext" not in rows:
        return figure
    names = (html.unescape(name.replace("<br>", " ")) for name in rows["ticktext"])
    short = [theme.shorten(name, _LINE + 2) for name in names]
    # To find the margin itself, Plotly would measure every name and draw the plot twice.
    widest = max(text_extent(name, rows["tickfont"]["size"], False)[0] for name in short)
    margin = figure["layout"]["margin"] | {"l": round(widest) + 8, "autoexpand": False}
    rows = rows | {"ticktext": [theme.text(name) for name in short], "automargin": False}
    return figure | {"layout": figure["layout"] | {"yaxis": rows, "margin": margin}}


def _responding(partition: Partition, effect: Tint | None) -> list[int]:
    """List the clusters that respond: first those of the findings, then the named ones."""
    if effect is None or effect.responses is None:
        return []
    clearest = (effect.responses["cluster"].clearest + 1).tolist()
    held = [lead.protein for lead in effect.leads if lead.protein is not None]
    leading = [k for k in partition.labels[held].tolist() if k in clearest]
    return list(dict.fromkeys([*leading, *filter(partition.name, clearest), *clearest]))


def _shown(
    scores: Scores, in_view: list[int], selected: int | None, first: list[int]
) -> tuple[list[int], list[int]]:
    """Choose the clusters and the gene sets to draw, starting with the clusters in `first`."""
    titles, pairs = scores.catalog.titles, scores.ranked
    if not np.isin(pairs.group + 1, in_view).any() or len(titles) <= _MOST_SETS:
        pairs = scores.pairs
    best = np.ones(scores.count + 1)
    np.minimum.at(best, pairs.group + 1, pairs.p_value)
    best[first] = np.arange(-len(first), 0)
    ranked = sorted(in_view, key=lambda k: (k != selected, best[k]))[:_MOST_CLUSTERS]
    while len(ranked) > _MOST_WIDE_TAGS and max(ranked) > 99:
        ranked.pop()
    columns = sorted(ranked, key=lambda k: (min(best[k], 0), k))
    if len(titles) <= _MOST_SETS:
        return columns, list(range(len(titles)))

    leading = {k: scores.leading(k, _MOST_SETS) for k in ranked}
    wanted = leading.get(selected or 0, [])[:_SETS_OF_SELECTED]
    wanted += [own[n] for n in range(_MOST_SETS) for own in leading.values() if n < len(own)]
    if not wanted:
        near = pairs[np.isin(pairs.group + 1, ranked)]
        wanted = near.set[np.argsort(near.p_value, kind="stable")[:200]].tolist()
    by_title: dict[str, int] = {}
    for index in wanted:
        by_title.setdefault(titles[index], index)
    wraps = any(len(title) > _LINE for title in list(by_title)[:_MOST_SETS])
    sets = list(by_title.values())[: _MOST_WRAPPED_SETS if wraps else _MOST_SETS]
    drawn = {titles[index] for index in sets}
    if len(in_view) > _MOST_CLUSTERS and any(leading.values()):
        named = {k for k, own in leading.items() if own and titles[own[0]] in drawn}
        columns = [k for k in columns if k == selected or k in named]

    def first_column(index: int) -> int:
        """Return the column that a set was chosen for. Sorted by it, cells run diagonally."""
        places = ((index not in leading[k][:1], index not in leading[k]) for k in columns)
        return min(enumerate(places), key=lambda place: place[1])[0]

    return columns, sorted(sets, key=first_column)


def _tags(partition: Partition, look: Look, clusters: list[int], rows: int) -> dict[str, Any]:
    """Return a trace that puts each cluster's number, in its colour, under its column."""
    colours = np.take(paint.cluster_colours(partition, look), np.subtract(clusters, 1)).tolist()
    is_light = np.array([*map(hex_to_rgb, colours)]) @ (0.3, 0.59, 0.11) > 135
    captions = (theme.text(paint.cluster_caption(partition, look, k)) for k in clusters)
    return {
        "type": "bar",
        "x": list(range(len(clusters))),
        "y": [0.9] * len(clusters),
        "base": rows - 0.4,
        "width": 0.94,
        "marker": {"color": colours},
        "text": [str(cluster) for cluster in clusters],
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "constraintext": "none",
        "textfont": {"color": np.where(is_light, theme.INK, "white").tolist(), "size": 10},
        "customdata": clusters,
        "hovertext": [f"Cluster {k}: {text}" for k, text in zip(clusters, captions, strict=True)],
        "hoverinfo": "text",
        "showlegend": False,
    }


def _arrows(arrows: list[str], rows: int) -> dict[str, Any]:
    """Return a trace that says under each column whether its cluster rises or falls."""
    places = {"x": list(range(len(arrows))), "y": [rows + 0.9] * len(arrows)}
    return {"type": "scatter", "mode": "text", "text": arrows, "hoverinfo": "skip"} | places


def wrapped(title: str) -> str:
    """Break a gene set's title into lines, one or two where it can be, with nothing cut off."""
    width = max(_LINE, min(len(title) // 2 + 8, 50))
    return "<br>".join(map(theme.text, textwrap.wrap(title, width)))


def enrichment_cells(
    table: pd.DataFrame, across: str, columns: list[Any], pathways: list[str]
) -> list[dict[str, Any]]:
    """Return the traces of a heatmap of the evidence, with a dot where it is significant."""
    x_of, y_of = ({key: i for i, key in enumerate(keys)} for keys in (columns, pathways))
    z, hover, cluster = ([[None] * len(columns) for _ in pathways] for _ in range(3))
    dots = []
    shades = evidence(table["q_value"].to_numpy())
    scale = _colour_scale(shades)
    shades = np.minimum(shades, scale["zmax"]).round(2) + 0.0
    for row, shade in zip(table.to_dict("records"), shades.tolist(), strict=True):
        x, y = x_of[row[across]], y_of[row["pathway"]]
        z[y][x], cluster[y][x] = shade, row["cluster"]
        hover[y][x] = _describe(row)  # type: ignore[call-overload]
        if row["q_value"] < SIGNIFICANT:
            dots.append((x, y))
    cells = {"type": "heatmap", "z": z, "xgap": 1, "ygap": 1} | scale
    return [
        cells | {"text": hover, "hoverinfo": "text", "hoverongaps": False, "customdata": cluster},
        {
            "type": "scatter",
            "mode": "markers",
            "x": [x for x, _ in dots] or [None],
            "y": [y for _, y in dots] or [None],
            "name": f"q < {SIGNIFICANT}",
            "marker": {"color": "white", "size": 6, "line": {"color": theme.INK, "width": 1.2}},
            "hoverinfo": "skip",
        },
    ]


def _colour_scale(shades: np.ndarray) -> dict[str, Any]:
    """Return a scale that spans most significant cells, on which the weakest still shows."""
    least = float(evidence(np.array(SIGNIFICANT)))
    typical = np.median(shades[shades > least]) if (shades > least).any() else 0
    top = next((top for top in _FULL_COLOURS if top >= typical), _FULL_COLOURS[-1])
    ticks = ["10⁻" + str(power).translate(_RAISED) for power in (top // 2, top)]
    return {
        "zmin": 0,
        "zmax": top,
        "colorscale": list(zip((0, round(least / top, 3), 0.45, 1), _SHADES, strict=True)),
        "colorbar": _COLOUR_BAR
        | {"tickvals": [0, top // 2, top], "ticktext": ["1", ticks[0], f"≤{ticks[1]}"]},
    }


def _describe(row: dict[str, Any]) -> str:
    where = f"{theme.text(row['dataset'])}, cluster" if "dataset" in row else "Cluster"
    return (
        f"<b>{theme.text(row['pathway'])}</b> ({theme.text(row['library'])})<br>"
        f"{where} {row['cluster']} holds {row['hits']} of its {row['pathway_size']} measured "
        f"members<br>p {written_p(row['p_value'])}, q {written_p(row['q_value'])}; "
        f"the paper's probability {row['probability']:.2f}"
    )
