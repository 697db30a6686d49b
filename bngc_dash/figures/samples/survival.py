"""Draw Kaplan-Meier curves of the samples above and below the median of a score."""

import pandas as pd

from bngc_dash.figures import theme
from bngc_dash.figures.theme import Figure
from bngc_dash.samples.design import Design
from bngc_dash.samples.survival import kaplan_meier


def survival_figure(score: pd.Series, design: Design, what: str, test: str) -> Figure:
    """Draw both curves. `what` names the score, and `test` is the Cox test's result in words."""
    assert design.outcome
    traces = []
    looks = {"High": (theme.NEGATIVE, "solid"), "Low": (theme.ACCENT, "dash")}
    for curve in kaplan_meier(score.to_numpy(), design):
        shade, dash = looks[curve.label]
        name = f"{curve.label} {what} ({curve.size})"
        line = {"shape": "hv", "color": shade, "dash": dash}
        tick = {"symbol": "line-ns", "size": 8, "line": {"color": shade, "width": 1.2}}
        shared = {"type": "scatter", "legendgroup": name, "name": name}
        shared["hovertemplate"] = "%{y:.0%} at %{x}<extra></extra>"
        times, alive, seen = curve.times, curve.alive, curve.censored
        traces += [
            shared | {"x": times.tolist(), "y": alive.tolist(), "mode": "lines", "line": line},
            shared | {"x": times[seen].tolist(), "y": alive[seen].tolist(), "mode": "markers"}
            | {"marker": tick, "showlegend": False},
        ]  # fmt: skip
    lines = (
        theme.text(test[:1].upper() + test[1:]).replace(" (", "<br>(").replace(", so", ",<br>so")
    )
    corner = {"x": 1, "y": 1, "xanchor": "right", "yanchor": "top", "align": "right"}
    return theme.figure(
        traces,
        xaxis=theme.axis(theme.label(design.outcome.time_column, 50), rangemode="tozero"),
        yaxis=theme.axis("Without the event", range=[0, 1.03], tickformat=".0%"),
        annotations=[theme.ON_PAPER | corner | {"text": lines, "font": {"size": 11}}],
    )
