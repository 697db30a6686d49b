"""Draw the samples before the fit: principal components, distributions and missing values."""

from typing import Any

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.figures.samples.colours import series
from bngc_dash.figures.theme import Figure
from bngc_dash.samples.overview import Overview

_MOST_NAMED = 6


def overview_figure(overview: Overview, coloured_by: str | None) -> Figure:
    """Draw the three plots with one legend, colouring and ordering the samples by a column."""
    column, n = overview.columns.get(coloured_by or ""), len(overview.names)
    place = np.argsort(np.argsort(column.values, kind="stable")) if column else np.arange(n)
    values = [f"<br>{theme.text(cell)}" for cell in column.labels] if column else [""] * n
    hover = np.array([theme.text(a) + b for a, b in zip(overview.names, values, strict=True)])
    low, middle, high = overview.quartiles
    traces = []
    for k, (rows, look) in enumerate(series(column, n)):
        shared = {"type": "scatter", "mode": "markers", "legendgroup": k} | look
        shared["text"] = hover[rows].tolist()
        shade = look["marker"]["color"]
        plain = {key: value for key, value in look["marker"].items() if key != "colorbar"}
        small = shared | {"x": place[rows].tolist(), "showlegend": False}
        small["marker"] = plain | {"size": 4 if n > 40 else 7}
        x, y = overview.components[:, rows].round(3).tolist()
        spread = {
            "array": (high - middle)[rows].tolist(),
            "arrayminus": (middle - low)[rows].tolist(),
            "color": theme.faded(shade if isinstance(shade, str) else theme.GREY, 0.55),
            "thickness": float(np.clip(200 / n, 0.5, 5)),
            "width": 0,
        }
        traces += [
            shared | {"x": x, "y": y, "marker": look["marker"] | {"size": 7, "opacity": 0.85}}
            | _hover(""),
            small | {"y": middle[rows].tolist(), "error_y": spread, "xaxis": "x2", "yaxis": "y2"}
            | _hover("<br>median %{y:.3g}"),
            small | {"y": overview.missing[rows].round(4).tolist(), "xaxis": "x3", "yaxis": "y3"}
            | _hover("<br>%{y:.1%} missing"),
        ]  # fmt: skip
    first, second = (f"PC {k} ({share:.0%})" for k, share in enumerate(overview.variance, 1))
    along: dict[str, Any] = {"domain": [0.56, 1], "showticklabels": False, "showgrid": False}
    order = f"Samples, by {theme.label(column.name)}" if column else "Samples, as in the file"
    most = max(1.15 * float(overview.missing.max()), 0.05)
    gaps = {"domain": [0, 0.36], "range": [-0.06 * most, most], "tickformat": ".0%", "nticks": 4}
    return theme.figure(
        traces,
        xaxis=theme.axis(first, domain=[0, 0.44]),
        yaxis=theme.axis(second),
        xaxis2=theme.axis(anchor="y2", matches="x3", **along),
        yaxis2=theme.axis("Median, quartiles", anchor="x2", domain=[0.45, 1], nticks=5),
        xaxis3=theme.axis(order, anchor="y3", **along),
        yaxis3=theme.axis("Missing", anchor="x3", **gaps),
        annotations=_outlier_names(overview),
    )


def _hover(detail: str) -> dict[str, str]:
    return {"hovertemplate": f"%{{text}}{detail}<extra></extra>"}


def _outlier_names(overview: Overview) -> list[dict[str, Any]]:
    points = zip(overview.names, *overview.components.tolist(), strict=True)
    return [
        {"text": theme.label(name), "x": x, "y": y, "ax": -40 if x > 0 else 40, "ay": -18}
        | {"arrowwidth": 1, "standoff": 4}
        for name, x, y in points
        if name in overview.outliers
    ][:_MOST_NAMED]
