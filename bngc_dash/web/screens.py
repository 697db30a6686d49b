"""Choose the screen of a result. A kind with none of its own gets its figures and tables."""

from collections.abc import Callable
from typing import Any, NamedTuple

from dash import html

from bngc_dash.export.kinds import exports
from bngc_dash.figures.gallery import gallery
from bngc_dash.figures.view import View
from bngc_dash.web.compare.layout import comparison_screen, preservation_screen
from bngc_dash.web.compare.tabs import comparison_tab_body
from bngc_dash.web.components import parts, widgets
from bngc_dash.web.learn import screen as learn
from bngc_dash.web.loading.loaded import Address
from bngc_dash.web.result.layout import analysis_screen, consensus_screen
from bngc_dash.web.result.tabs import analysis_tab_body, consensus_tab_body


def _plain_layout(view: View, route: Address, address: Address) -> list[Any]:
    shown = exports(view)
    plots = [
        widgets.card(plot.title, widgets.graph(plot.build(), plot.height), figure=name)
        for name, plot in gallery(view).items()
    ]
    return [
        parts.heading(view, route["id"], ""),
        html.P(view.result.headline, className="lead"),
        *map(widgets.note, shown.context()),
        widgets.warnings(view.result.warnings),
        *plots,
        parts.tabs({name: name.replace("_", " ").capitalize() for name in shown.tables()}),
    ]


def _plain_tab_body(view: View, tab: str | None, result_id: str) -> Any:
    tables = exports(view).tables()
    return widgets.grid(tables[tab if tab in tables else next(iter(tables))]())


class Screen(NamedTuple):
    layout: Callable[[View, Address, Address], list[Any]] = _plain_layout  # route, whole address
    tab_body: Callable[[View, str | None, str], Any] = _plain_tab_body  # open tab, result's ID


_SCREENS = {
    "analysis": Screen(analysis_screen, analysis_tab_body),
    "consensus": Screen(consensus_screen, consensus_tab_body),
    "comparison": Screen(
        lambda view, route, _: comparison_screen(view, route), comparison_tab_body
    ),
    "preservation": Screen(lambda view, route, *_: preservation_screen(view, route)),
    "lesson": Screen(lambda view, *_: learn.screen(view.result)),
}


def screen_of(view: View) -> Screen:
    return _SCREENS.get(view.result.kind, Screen())
