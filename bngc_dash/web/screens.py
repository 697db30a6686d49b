"""Choose the screen of a result, and its tabs."""

from collections.abc import Callable
from typing import Any

from bngc_dash.figures.view import View
from bngc_dash.web.compare.layout import comparison_screen, preservation_screen
from bngc_dash.web.compare.tabs import comparison_tabs
from bngc_dash.web.components.parts import Tab
from bngc_dash.web.learn import screen as learn
from bngc_dash.web.loading.address import Address
from bngc_dash.web.result.layout import analysis_screen, consensus_screen
from bngc_dash.web.result.tabs import analysis_tabs, consensus_tabs

SCREENS: dict[str, Callable[[View, Address], list[Any]]] = {
    "analysis": analysis_screen,
    "consensus": consensus_screen,
    "comparison": comparison_screen,
    "preservation": preservation_screen,
    "lesson": lambda view, _: learn.screen(view.result),
}
TABS: dict[str, Callable[[Any], dict[str, Tab]]] = {
    "analysis": analysis_tabs,
    "consensus": consensus_tabs,
    "comparison": comparison_tabs,
}
