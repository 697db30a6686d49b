"""Handle the controls on the screen of an analysis or a consensus. live.py follows them."""

from dataclasses import replace
from typing import Any

from dash import Dash, Input, Output, State, ctx, no_update
from dash.exceptions import PreventUpdate

from bngc_dash.results.settings import Settings
from bngc_dash.web.components import controls
from bngc_dash.web.components.ids import Id
from bngc_dash.web.components.parts import script
from bngc_dash.web.jobs.callbacks import submit
from bngc_dash.web.jobs.requests import AnalysisRequest
from bngc_dash.web.jobs.sources import SavedSource
from bngc_dash.web.loading.address import Address, merged, view_at_step
from bngc_dash.web.result.finder import colour_options, search_options

_SETTINGS = controls.on_page(Settings)


def register(app: Dash) -> None:
    _register_scripts(app)
    _register_lists(app)

    @app.callback(
        Input(Id.APPLY, "n_clicks"),
        State(Id.SHOWN, "data"),
        State(Id.ASKED, "data"),
        State(Id.DISPLAY, "data"),
        State(Id.STEP, "data"),
        *(State(option.flag, "value") for option in _SETTINGS),
        prevent_initial_call=True,
    )
    def apply_settings(
        clicks: int | None, shown: Address, asked: Address, look: Address, step: int, *values: Any
    ) -> None:
        if clicks:
            now = view_at_step(shown | look, step).result
            settings = controls.values_of(_SETTINGS, values)
            # Each preset has its own scale for λ.
            lam = now.lam if settings["preset"] == now.settings.preset else None
            # A check of stability holds for as long as the clusters do.
            holds = replace(now.settings, **settings).for_clusters == now.settings.for_clusters
            changes = settings | {"lam": lam, "stability": holds and now.settings.stability}
            changes |= {"library": now.settings.library, "label": now.settings.label}
            submit(AnalysisRequest(SavedSource(shown["id"], ask=asked.get("ask")), changes))


def _register_lists(app: Dash) -> None:
    @app.callback(
        Output(Id.SEARCH, "options"),
        Input(Id.SEARCH, "search_value"),
        State(Id.STEP, "data"),
        *(State(part, "data") for part in (Id.SHOWN, Id.ASKED, Id.DISPLAY)),
        prevent_initial_call=True,
    )
    def search(text: str | None, step: int, *address: Address) -> Any:
        return search_options(view_at_step(merged(address), step), text or "")

    @app.callback(
        Output(Id.COLOUR, "options"),
        Output(Id.COLOUR, "value"),
        Input(Id.COLOUR, "search_value"),
        Input(Id.DISPLAY, "data"),
        Input(Id.ASKED, "data"),
        State(Id.STEP, "data"),
        State(Id.SHOWN, "data"),
    )
    def offer_colours(
        text: str | None, look: Address, asked: Address, step: int, shown: Address
    ) -> Any:
        if ctx.triggered_id is None:  # the screen came with them filled in
            raise PreventUpdate
        view = view_at_step(shown | look | asked, step)
        moved = {Id.DISPLAY, Id.ASKED} & set(ctx.triggered_prop_ids.values())
        return colour_options(view, text or ""), view.shown_colour if moved else no_update


def _register_scripts(app: Dash) -> None:
    # Dash calls a script for a new screen only if it has an output, which is left as it is.
    app.clientside_callback(
        script("enterScreen"),
        Output(Id.FIRST_SCENE, "clear_data"),
        Input(Id.FIRST_SCENE, "data"),
        State(Id.SHOWN, "data"),
    )
    scene = State(Id.FIRST_SCENE, "data")
    choices: dict[str, list[Input | State]] = {
        "pickFound": [Input(Id.SEARCH, "value")],
        "chooseColour": [Input(Id.COLOUR, "value"), State(Id.COLOUR, "options")],
        "chooseEdges": [Input(Id.EDGE_COUNT, "value"), scene],
        "pickCluster": [Input(Id.CLUSTER_TABLE, "cellClicked")],
        "pickEdge": [Input(Id.EDGE_TABLE, "cellClicked")],
    }
    for name, sources in choices.items():
        app.clientside_callback(script(name), *sources, prevent_initial_call=True)
    app.clientside_callback(
        script("restoreEdges"),
        Output(Id.EDGE_COUNT, "value"),
        Input(Id.DISPLAY, "data"),
        State(Id.EDGE_COUNT, "value"),
        scene,
    )
