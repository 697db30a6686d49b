"""Make the network's card. assets/network.js draws the scenes that the server sends it."""

from typing import Any

import dash_cytoscape as cyto
from dash import dcc, html

from bngc_dash.figures import theme
from bngc_dash.figures.scenes.labels import LINE_HEIGHT
from bngc_dash.figures.scenes.model import Selection
from bngc_dash.figures.view import View
from bngc_dash.support.wording import count
from bngc_dash.web.components import widgets
from bngc_dash.web.components.ids import Id
from bngc_dash.web.loading.loaded import MOST_EDGES
from bngc_dash.web.result.finder import colour_options
from bngc_dash.web.result.selection import above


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
        stylesheet=_STYLESHEET,
        style={"position": "absolute", "inset": 0},
        autoRefreshLayout=False,
        autounselectify=True,
    )
    label: dict[str, Any] = {
        "aria-label": "The protein network. The table of clusters lists the same."
    }
    zoom = [
        widgets.button("+", "", "Zoom in", zoom="in"),
        widgets.button("−", "", "Zoom out", zoom="out"),
        widgets.button("Fit", "", "Fit to view", zoom="fit"),
    ]
    stage = [
        html.Div(canvas, className="canvas", role="img", **label),
        html.Div(way_up(view), id=Id.WAY_UP, className="way-up"),
        html.Div(zoom, className="zoom", title="Ctrl or ⌘ with the wheel zooms too"),
    ]
    foot = [
        html.Div(legend(view), id=Id.LEGEND, className="legend"),
        widgets.button("Reset view", "quiet", tidy=True),
    ]
    return widgets.card(
        "Network",
        html.Div(stage, className="stage"),
        html.Div(foot, className="foot"),
        figure="network",
        tools=tools,
        className="card network",
    )


def scene_message(view: View) -> dict[str, Any]:
    """Return the scene for the browser, with what the page needs to move on from it."""
    scene, partition, selection = view.scene, view.partition, view.selection
    nodes = _rows(scene.nodes)
    # A cluster's number changes with λ. Known by its lineage, it keeps its disc and its edges.
    for node in nodes if scene.name == "map" else ():
        node["identity"] = partition.lineage[node["number"] - 1] + 1
    return {
        "name": scene.name,
        "box": scene.box,
        "focus": scene.focus,
        "nodes": nodes,
        "edges": _rows(scene.edges),
        "labels": _rows(scene.labels),
        "outlines": [
            rim._asdict() | {"corners": rim.corners.round(1).tolist()} for rim in scene.outlines
        ],
        "cluster": selection.cluster,
        "scored": selection.cluster is not None and selection.cluster <= partition.n_major,
        "hub": selection.cluster and partition.hub(selection.cluster) + 1,
        "selected": selection != Selection(),
        # A click beside everything lets go of a protein, but does not leave an open cluster.
        "blank": {"cluster": selection.cluster} if scene.name.startswith("cluster") else {},
    }


def _rows(parts: list[Any]) -> list[dict[str, Any]]:
    return [part._asdict() for part in parts]


def legend(view: View) -> list[html.Span]:
    return [
        html.Span(key.text, className=key.mark, style={"--key": key.colour})
        for key in view.scene.keys
    ]


def way_up(view: View) -> html.Button | None:
    if view.selection == Selection():
        return None
    up = above(view.selection, view.partition)
    if "protein" in up:
        text = view.partition.identities.labels[up["protein"] - 1]
    elif "cluster" in up:
        text = f"Cluster {up['cluster']}"
    else:
        text = "Whole network" if view.scene.name == "whole" else "Map of all clusters"
    return widgets.button(f"← {text}", select=up)


def _from_data(**keys: str) -> dict[str, str]:
    return {style.replace("_", "-"): f"data({key})" for style, key in keys.items()}


_STYLES: dict[str, dict[str, Any]] = {
    "node, edge": {"z-index-compare": "manual", "overlay-opacity": 0},
    # At its default of "none", Cytoscape 3.28 styles every node twice more whenever it draws it.
    "node": {"background-image": []},
    "node[kind = 'outline']": {"shape": "polygon", "border-width": 1, "z-index": 1}
    | _from_data(shape_polygon_points="points", width="width", height="height")
    | _from_data(background_color="colour", background_opacity="opacity")
    | _from_data(border_color="colour", border_opacity="rim"),
    "edge": {"curve-style": "straight", "line-dash-pattern": [5, 3], "z-index": 2}
    | _from_data(width="width", line_color="colour", line_opacity="opacity", line_style="line")
    | _from_data(events="events"),
    "node[size]": {"border-width": 0.8, "border-color": "white", "z-index": 3}
    | _from_data(width="size", height="size", background_color="paint"),
    "node[band > 0]": {"background-color": "white"}
    | _from_data(border_color="paint", border_width="band"),
    "node[ring > 0]": {"border-color": theme.INK, "z-index": 6} | _from_data(border_width="ring"),
    "node[kind = 'label']": {"width": 0.1, "height": 0.1, "background-opacity": 0, "z-index": 5}
    | _from_data(events="events", text_events="events"),
    "node[?text]": {"font-family": "Helvetica, Arial, Liberation Sans, sans-serif"}
    | {"text-wrap": "wrap", "line-height": LINE_HEIGHT, "text-outline-color": "white"}
    | {"text-outline-opacity": 0.85}
    | _from_data(label="text", font_size="font", font_weight="weight", color="ink")
    | _from_data(text_halign="halign", text_valign="valign", text_outline_width="halo")
    | _from_data(text_margin_x="dx", text_margin_y="dy"),
    "node[?text][?fill]": {"text-background-shape": "roundrectangle", "text-background-opacity": 1}
    | _from_data(text_background_color="fill", text_background_padding="pad"),
    "node[kind = 'protein']": {"text-events": "yes"},
    "node[size].hovered": {"border-color": theme.INK},
    "node[band = 0].hovered": {"border-width": 1.5},
    "edge.hovered": {"line-opacity": 1},
    "core": {"active-bg-opacity": 0},
}
_STYLESHEET = [{"selector": selector, "style": style} for selector, style in _STYLES.items()]
