"""Make the pieces that the cards share."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np
from dash import html

from bngc_dash.figures import theme
from bngc_dash.figures.theme import Figure
from bngc_dash.method.stability import STABLE
from bngc_dash.results.partition import Partition
from bngc_dash.results.partners import short_labels
from bngc_dash.web.components import widgets
from bngc_dash.web.components.ids import Id

_MOST_CHIPS, _MOST_REVEALED = 40, 2_000


def head(*parts: Any) -> html.Div:
    close = widgets.button("✕", "quiet close", "Close the selection", select={})
    return html.Div([*parts, close], className="card-head")


def badge(partition: Partition, cluster: int) -> html.Button:
    colour = theme.colour(partition, cluster) if cluster <= partition.n_major else theme.MUTED
    look = {"style": {"background": colour}}
    return widgets.button(f"Cluster {cluster}", "badge", props=look, select={"cluster": cluster})


def section(title: str, *tools: Any) -> html.Div:
    return html.Div([html.H3(title), *tools], className="section")


def chips(partition: Partition, proteins: np.ndarray) -> html.Div:
    """List the proteins, for assets/cards.js to make a button of each: the first few at once."""
    listed = proteins[:_MOST_REVEALED].tolist()
    named = list(zip(short_labels(partition, listed), (i + 1 for i in listed), strict=True))
    parts: dict[str, Any] = {"first": named[:_MOST_CHIPS], "rest": named[_MOST_CHIPS:]}
    parts["more"] = f"and {len(proteins) - _MOST_CHIPS:,} more"
    if len(listed) < len(proteins):
        parts["note"] = f"The first {len(listed):,} open here. Copy genes takes them all."
    data: dict[str, Any] = {"data-chips": json.dumps(parts)}
    # With another key, one cluster's buttons do not stay for the next.
    return html.Div(className="chips", key=str(hash(data["data-chips"])), **data)


def firmness(partition: Partition, proteins: Sequence[int] | np.ndarray) -> list[html.P]:
    """Say how well these proteins keep to their cluster, as far as that is known."""
    lines = []
    if partition.stability is not None:
        score = partition.stability[proteins].mean()
        lines.append(
            _verdict(score, "Stable", "Unstable", "stability", "the samples are drawn again")
        )
    if partition.certainty is not None:
        score = partition.certainty[proteins].mean()
        lines.append(_verdict(score, "Certain", "Uncertain", "certainty", "the mixture is sampled"))
    return lines


def _verdict(score: float, good: str, bad: str, measure: str, when: str) -> html.P:
    word = html.B(good if score >= STABLE else bad)
    rest = f": {measure} {score:.2f} when {when}; {STABLE} or more is wanted."
    return html.P([word, rest], className="verdict " + ("good" if score >= STABLE else "bad"))


def closeup(figure: Figure, height: int) -> html.Div:
    """Make the card's plot. It keeps its room while empty, as it is drawn after the words."""
    return html.Div(widgets.graph(figure), id=Id.CLOSEUP, style={"height": height})
