"""Make the network's card. The scripts in assets/drawing/ draw in it."""

from typing import Any

import dash_cytoscape as cyto
from dash import dcc, html

from bngc_dash.figures.view import View
from bngc_dash.support.wording import count
from bngc_dash.web.components import widgets
from bngc_dash.web.components.ids import Id
from bngc_dash.web.loading.address import MOST_EDGES
from bngc_dash.web.result.finder import colour_options


def network_card(view: View) -> html.Section:
    amounts = {
        k: f"{count(k, 'edge')} each" for k in (1, 2, 3, 5, MOST_EDGES, view.edges_per_protein)
    }
    finding = "Find a protein or pathway"
    hint = {"no_options_found": "Searching as you type…"}  # the server says if nothing matches
    tools = [
        widgets.choice(Id.SEARCH, {}, None, placeholder=finding, searchable=True, labels=hint),
        dcc.Dropdown(
            colour_options(view), view.shown_colour, id=Id.COLOUR, clearable=False, maxHeight=420
        ),
        widgets.choice(Id.EDGE_COUNT, amounts, view.edges_per_protein),
    ]
    canvas = cyto.Cytoscape(
        id=Id.NETWORK,
        elements=[],
        layout={"name": "preset"},
        style={"position": "absolute", "inset": 0},
        autoRefreshLayout=False,
    )
    label: dict[str, Any] = {
        "aria-label": "The protein network. The table of clusters lists the same."
    }
    zoom = [
        widgets.button("+", "", "Zoom in", zoom="in"),
        widgets.button("−", "", "Zoom out", zoom="out"),
        widgets.button("Fit", "", "Fit to view", tidy=True),
    ]
    foot = [
        html.Div(id=Id.LEGEND, className="legend"),
        html.Div(zoom, className="zoom", title="Ctrl or ⌘ with the wheel zooms too"),
        widgets.button("", "present", "Full screen", {"title": "Full screen"}, present=True),
    ]
    # The controls stand outside the canvas, where they can cover no label.
    return widgets.card(
        "Network",
        html.Div(id=Id.WAY_UP, className="way-up"),
        html.Div(html.Div(canvas, className="canvas", role="img", **label), className="stage"),
        html.Div(foot, className="foot"),
        html.P(id=Id.BORROWED, className="note"),
        figure="network",
        tools=tools,
        className="card network",
    )
