"""Make the parts of the screen that follow the slider and the selection. See assets/live.js."""

import contextlib
from typing import Any, NamedTuple

from dash import dcc, html

from bngc_dash.figures.pathways import with_one_line_names
from bngc_dash.figures.scenes.model import DEFAULT_EDGES
from bngc_dash.figures.theme import Figure
from bngc_dash.figures.view import View
from bngc_dash.results.narrative import trust_line
from bngc_dash.web.components import widgets
from bngc_dash.web.components.ids import Id
from bngc_dash.web.result import canvas
from bngc_dash.web.result.cards import card
from bngc_dash.web.result.offers import offers


class Live(NamedTuple):
    heatmap: Figure
    headline: str
    trust: str
    doubts: html.Div | None
    card: list[Any] | None


def live_parts(view: View, result_id: str) -> Live:
    result, offered = view.result, offers(view.result, result_id)
    return Live(
        with_one_line_names(view.pathway_figure()),
        result.headline,
        trust_line(result),
        _doubts(result.warnings, offered.remedies),
        card(view, offered.check),
    )


def first_stores(view: View, step: int) -> list[dcc.Store]:
    first = _network(view, step) | {"defaultEdges": DEFAULT_EDGES}
    return [
        dcc.Store(Id.STEP, data=step),
        dcc.Store(Id.FIRST_SCENE, data=first),
        dcc.Store(Id.OPEN_CLUSTER),
    ]


def live_message(view: View, result_id: str, step: int) -> dict[str, Any]:
    """Return the scene and the properties to set, in stages that each get a frame."""
    live = live_parts(view, result_id)
    around = {Id.DETAILS: live.card, Id.WAY_UP: canvas.way_up(view), Id.LEGEND: canvas.legend(view)}
    stages = [_children(around)]
    with contextlib.suppress(KeyError):  # not every card has a plot
        holder = html.Div(live.card)[Id.CLOSEUP]
        stages.append(_children({Id.CLOSEUP: holder.children}))
        holder.children = None
    stages.append(
        _children({Id.HEADLINE: live.headline, Id.TRUST_LINE: live.trust, Id.DOUBTS: live.doubts})
        | {Id.HEATMAP: {"figure": live.heatmap}, Id.OPEN_CLUSTER: {"data": view.selection.cluster}}
    )
    return _network(view, step) | {"stages": stages}


def _children(parts: dict[Id, Any]) -> dict[Id, dict[str, Any]]:
    return {part: {"children": children} for part, children in parts.items()}


def _network(view: View, step: int) -> dict[str, Any]:
    """Return the scene, and the slider's stops on both sides, which the browser asks for ahead."""
    beside = [k for k in (step - 1, step + 1) if k in view.result.stops]
    return {"scene": canvas.scene_message(view), "beside": beside}


def _doubts(texts: list[str], remedies: dict[str, Any]) -> html.Div | None:
    """Show the gravest doubt as large as the finding, and fold the others to save room."""
    if not texts:
        return None
    parts = [html.P(texts[0], className="lead"), remedies.get(texts[0])]
    if texts[1:]:
        rest = widgets.bullets([text, " ", remedies.get(text)] for text in texts[1:])
        parts.append(widgets.menu(f"{len(texts) - 1} more", rest))
    return html.Div(parts, className="warnings doubts", role="status")
