"""Draw how alike the samples are, group by group."""

import math

import numpy as np
import pandas as pd

from bngc_dash.figures import theme
from bngc_dash.figures.samples.colours import group_colour
from bngc_dash.figures.theme import Figure
from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.support.threads import one_blas_thread

MOST_SAMPLES, _MOST_NAMED = 200, 32


@one_blas_thread()
def correlation_figure(values: pd.DataFrame, column: Column | None) -> Figure:
    """Draw the samples' correlations in the order of a column, with a frame around each group."""
    order = np.argsort(column.values, kind="stable") if column else np.arange(len(values))
    order = order[:: math.ceil(len(order) / MOST_SAMPLES)]
    r = values.iloc[order].T.corr().round(3).to_numpy(object, copy=True, na_value=None)
    np.fill_diagonal(r, None)  # or its ones would take up the scale
    names = [theme.shorten(str(name), 20) for name in values.index[order]]
    cells = {
        "type": "heatmap",
        "z": r.tolist(),
        "text": [[f"{theme.text(a)}<br>{theme.text(b)}" for b in names] for a in names]
        if len(names) <= _MOST_NAMED
        else None,
        "hoverinfo": "text+z",
        "hoverongaps": False,
        "colorscale": theme.SEQUENTIAL,
        "colorbar": theme.colour_bar("Correlation") | {"len": 0.6},
    }
    levels = enumerate(column.levels if column else ())
    groups = {k: np.flatnonzero(column.values[order] == k) for k, _ in levels if column}
    spans = {
        k: (float(own[0]) - 0.5, float(own[-1]) + 0.5) for k, own in groups.items() if len(own)
    }
    frames = [theme.frame(span, span, group_colour(k), 2) for k, span in spans.items()]
    small: Figure = {"tickfont": {"size": 11}, "constrain": "domain"}
    across = theme.named_axis([], theme.label(column.name) if column else "Samples", **small)
    if column and len(spans) <= _MOST_NAMED:
        across["ticktext"] = [theme.label(column.levels[k], 16) for k in spans]
        across["tickvals"] = [(start + end) / 2 for start, end in spans.values()]
    down = theme.named_axis(names if len(names) <= _MOST_NAMED else [], **small)
    down |= {"autorange": "reversed", "scaleanchor": "x"}
    return theme.figure([cells], xaxis=across, yaxis=down, shapes=frames)
