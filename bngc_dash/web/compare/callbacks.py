"""Update the Compare screen as its slider and its chosen pair of sets change."""

from typing import Any

from dash import Dash, Input, Output, State

from bngc_dash.figures.gallery import gallery
from bngc_dash.web.compare.layout import second_plot
from bngc_dash.web.compare.pair import pair_cards
from bngc_dash.web.components import widgets
from bngc_dash.web.components.ids import Id
from bngc_dash.web.components.parts import script
from bngc_dash.web.loading.address import Address, view_at_step, view_of


def register(app: Dash) -> None:
    @app.callback(
        Output(Id.BEST, "figure"),
        Output(Id.COUNTS, "figure"),
        Output(Id.COMPARISON_HEADLINE, "children"),
        Output(Id.COMPARISON_WARNINGS, "children"),
        Input(Id.STEP, "data"),
        Input(Id.SHOWN, "data"),
        Input(Id.FLOW, "data"),
        Input(Id.ASKED, "data"),
    )
    def follow_slider(step: int, shown: Address, flow: Address, asked: Address) -> tuple[Any, ...]:
        view = view_at_step(shown | flow | asked, step)
        plots = gallery(view)
        beside = plots[second_plot(view.result)]
        words = view.result.headline, widgets.warnings(view.result.warnings)
        return plots["pathways"].build(), beside.build(), *words

    @app.callback(
        Output(Id.FLOW_PLOT, "children"),
        Input(Id.FLOW, "data"),
        State(Id.FLOW_PLOT, "data-tab"),
        State(Id.SHOWN, "data"),
        State(Id.SETTLED, "data"),
    )
    def show_pair(flow: Address, tab: str, shown: Address, settled: Address) -> Any:
        return pair_cards(view_of(shown | settled | flow), tab)

    app.clientside_callback(
        script("chooseFlow"),
        Input(Id.FLOW_FROM, "value"),
        Input(Id.FLOW_TO, "value"),
        State(Id.FLOW_SHOWN, "data"),
        prevent_initial_call=True,
    )
    app.clientside_callback(
        script("openCell"),
        Input(Id.BEST, "clickData"),
        State(Id.MEMBERS, "data"),
        State(Id.STEP, "data"),
        State(Id.LADDER, "data"),
        prevent_initial_call=True,
    )
