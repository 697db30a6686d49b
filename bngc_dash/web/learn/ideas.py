"""Explain the three ideas that a reader needs, each with its picture."""

from functools import cache

from dash import html

from bngc_dash.figures import ideas
from bngc_dash.web.components import widgets

_IDEAS = (
    (
        "1. An edge is a partial correlation",
        ideas.partial_correlation_figure,
        "A and B rise together, but only because one kinase drives both. Take the kinase's part "
        "out of each and nothing is left, so they get no edge. The network does this for every "
        "pair, to keep only what is direct.",
    ),
    (
        "2. The eigengap counts the groups",
        ideas.eigengap_figure,
        "Each group that is nearly cut off from the rest gives the network one eigenvalue near "
        "zero. Three, and then a jump, mean three groups. If only the first is low, the groups "
        "overlap, as they usually do in tumours, and no one number of clusters is the true one.",
    ),
    (
        "3. λ is the price of a cluster",
        ideas.lambda_figure,
        "Proteins with the same neighbours in the network are placed close together. A cluster is "
        "split when that tightens it by more than λ. A low price gives many small clusters, and a "
        "high one a few broad ones. You can change it on any result.",
    ),
)


@cache
def idea_cards() -> html.Div:
    cards = [
        widgets.card(title, widgets.graph(draw(), 260), html.P(words))
        for title, draw, words in _IDEAS
    ]
    return html.Div(cards, className="three")
