"""Draw the values behind a cluster, and those behind an edge."""

from typing import Any

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.figures.scenes.labels import text_extent
from bngc_dash.figures.theme import Figure
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.partition import Partition
from bngc_dash.results.partners import short_labels
from bngc_dash.results.several.consensus import Consensus

MOST_ROWS = 20
_ROW, _BELOW, _NAME_SIZE = 13, 62, 10  # pixels


def member_height(partition: Partition, cluster: int) -> int:
    return _ROW * min(len(partition.members(cluster)), MOST_ROWS) + _BELOW


def member_figure(result: Analysis | Consensus, cluster: int) -> Figure:
    """Draw the best connected members over the samples or, if there are none, against each other.

    Values that were filled in are left grey.
    """
    partition, values, gaps = result.partition, result.values, result.analyses[0].dataset.gaps
    members = partition.members(cluster)[:MOST_ROWS]
    names = short_labels(partition, members.tolist())
    if values is None:
        z, reach, unit, across = result.correlations_among(members), 1.0, "Correlation", names
        title = "The same proteins, in that order"
    else:
        own = values.iloc[:, members]
        own = ((own - own.mean()) / own.std()).fillna(0)
        order = np.argsort(own.mean(axis=1).to_numpy(), kind="stable")
        own = (own if gaps is None else own.mask(gaps[:, members])).iloc[order]
        z, reach, unit, across = own.to_numpy().T, 2.5, "z-score", list(own.index)
        title = f"{len(across):,} samples, from low to high"
    has_gaps = bool(np.isnan(z).any())
    bar = {"orientation": "h", "x": 1, "xanchor": "right", "y": 0, "yref": "container"}
    bar |= {"yanchor": "bottom", "ypad": 6, "xpad": 6, "len": 170, "lenmode": "pixels"}
    bar |= {"thickness": 7, "outlinewidth": 0, "tickvals": [-int(reach), 0, int(reach)]}
    bar |= {
        "title": {"text": unit, "side": "right", "font": {"size": 11}},
        "tickfont": {"size": 10},
    }
    cells = {
        "type": "heatmap",
        "z": theme.listed(z, 2),
        "hoverongaps": False,
        "hovertemplate": f"%{{y}}<br>%{{x}}<br>{unit} %{{z}}<extra></extra>",
        "colorbar": bar,
    }
    # Red is a high value, but a negative correlation, as it is on the network's edges.
    scale = theme.diverging(reach)
    # Margins are worked out here, as Plotly would hold up the network to measure every name.
    fixed: dict[str, Any] = {"zeroline": False, "automargin": False, "ticklabeloverflow": "allow"}
    widest = max(text_extent(name, _NAME_SIZE, False)[0] for name in names)
    x = theme.named_axis(across, showticklabels=False, **fixed)
    x["title"] |= {"text": f"{title}; grey: missing" if has_gaps else title, "font": {"size": 11}}
    return theme.figure(
        [cells | scale],
        xaxis=x,
        yaxis=theme.named_axis(names, autorange="reversed", tickfont={"size": _NAME_SIZE}, **fixed),
        margin={"l": round(1.1 * widest) + 6, "r": 2, "t": 2, "b": _BELOW - 2},
        plot_bgcolor=theme.GREY if has_gaps else "white",
    )


def pair_figure(result: Analysis | Consensus, first: int, second: int) -> Figure:
    """Draw a dot for each sample, hollow if a value was filled in, and the least-squares line."""
    partition, values, gaps = result.partition, result.values, result.analyses[0].dataset.gaps
    assert values is not None
    pair = values.iloc[:, [first, second]]
    filled = np.zeros(len(pair), bool) if gaps is None else gaps[:, [first, second]].any(axis=1)
    x, y = pair.to_numpy(float).T
    ends = np.array([x.min(), x.max()])
    fitted = y.mean() + np.cov(x, y)[0, 1] / (x.var(ddof=1) or 1) * (ends - x.mean())
    kinds = [("measured", ~filled, theme.ACCENT, "circle")]
    if filled.any():
        kinds.append(("a value was filled in", filled, theme.MUTED, "circle-open"))
    dots = [
        {
            "type": "scatter",
            "mode": "markers",
            "name": name,
            "x": x[own].round(4).tolist(),
            "y": y[own].round(4).tolist(),
            "hovertext": [theme.text(sample) for sample in pair.index[own]],
            "hoverinfo": "text+x+y",
            "marker": {"color": colour, "symbol": symbol, "opacity": 0.7}
            | {"size": 7 if len(x) < 300 else 4},
        }
        for name, own, colour, symbol in kinds
    ]
    line = {"type": "scatter", "mode": "lines", "x": ends.tolist(), "y": fitted.tolist()}
    line |= {"line": {"color": theme.INK, "width": 1.5}, "hoverinfo": "skip", "showlegend": False}
    across, up = (theme.text(partition.identities.labels[i]) for i in (first, second))
    axes = {"xaxis": theme.axis(across, fixedrange=True), "yaxis": theme.axis(up, fixedrange=True)}
    return theme.figure([*dots, line], showlegend=len(dots) > 1, **axes)
