"""Make the frame around every screen, and choose the screen."""

from typing import Any

import pandas as pd
from dash import Dash, Input, Output, State, dcc, html, no_update

from bngc_dash.containers.limits import MAX_FILE_BYTES
from bngc_dash.preparing.choices import Reading
from bngc_dash.support.errors import InputError
from bngc_dash.web.compare import layout as compare
from bngc_dash.web.components import widgets
from bngc_dash.web.components.grid import grid
from bngc_dash.web.components.ids import Id
from bngc_dash.web.components.parts import script, tab_body
from bngc_dash.web.learn import screen as learn
from bngc_dash.web.loading.address import Address, view_of
from bngc_dash.web.screens import SCREENS, TABS
from bngc_dash.web.start import welcome

_ADDRESS = (Id.ROUTE, Id.JOB, Id.SETTLED, Id.PANEL_AT, Id.SELECTION, Id.TAB, Id.DISPLAY, Id.FLOW)
_SAMPLES = (Id.ASKED, Id.TABLE_CHOSEN, Id.TRAIT_CHOSEN, Id.BARS_CHOSEN)
_DRAFT = (Id.PREVIEWED, Id.UPLOAD, Id.DRAFT, Id.DRAFT_FILES, Id.REMOVED_FILE, Id.WAITING_FILES)
_MESSAGES = (Id.NAVIGATE, Id.REQUEST, Id.UPLOADED, Id.RECENT_ACTION)
_JOBS = (Id.LAUNCH, Id.JOB_POLL, Id.JOB_ANSWER)


def layout() -> html.Div:
    """Make the header, the job's bar, the place for a screen and the stores of the URL."""
    links = [
        widgets.button("Compare", "link", open={"page": "compare"}),
        widgets.button("Learn", "link", open={"page": "learn"}),
    ]
    recent = html.Details(
        [
            html.Summary("Recent", id=Id.RECENT_OPEN),
            html.Div(id=Id.RECENT_LIST, className="menu-body"),
        ],
        className="menu",
    )
    header = [
        widgets.button("bngc-dash", "brand", "bngc-dash: start page", open={}),
        html.Nav(links),
        html.Div(welcome.cohort_picker(Id.COHORT), className="header-picker"),
        widgets.button("Upload a matrix", upload="matrix"),
        recent,
    ]
    job = [
        html.Div(id=Id.JOB_TEXT),
        html.Button("Cancel", id=Id.JOB_CANCEL),
        html.Button("Try again", id=Id.JOB_RETRY),
        html.Span(widgets.button("Dismiss", go={"job": None}), id=Id.JOB_CLOSE),
    ]
    notice = [html.Div(id=Id.NOTICE, role="alert"), widgets.button("Dismiss", dismiss=True)]
    limit: dict[str, Any] = {"data-most-bytes": str(MAX_FILE_BYTES)}
    main = [
        html.Div(notice, className="notice"),
        html.Div([html.Span(), widgets.bar(0, "Upload")], id="sending", hidden=True, **limit),
        html.Div(job, id=Id.JOB_BAR, hidden=True),
        html.Div(id=Id.SCREEN),
    ]
    return html.Div(
        [
            html.Header(header),
            html.Main(main),
            html.Div(id=Id.PREVIEW),
            html.Div(id=Id.LAUNCHER),
            # Their scripts load on first use: better now than while the user waits for a result.
            html.Div([widgets.graph(), grid(pd.DataFrame())], hidden=True),
            dcc.Store(Id.READING_NAMES, data=list(Reading.declared())),
            *(dcc.Store(store) for store in _ADDRESS + _SAMPLES + _DRAFT + _MESSAGES + _JOBS),
        ]
    )


def register(app: Dash) -> None:
    """Add the callbacks that show the screen and the tab which the URL names."""
    app.clientside_callback(
        script("navigate"), Input(Id.NAVIGATE, "data"), State(Id.READING_NAMES, "data")
    )

    @app.callback(
        Output(Id.SCREEN, "children"),
        Input(Id.ROUTE, "data"),
        State(Id.SETTLED, "data"),
        State(Id.DISPLAY, "data"),
        State(Id.SELECTION, "data"),
        prevent_initial_call=True,
    )
    def show_screen(route: Address, settled: Address, edges: Address, selection: Address) -> Any:
        try:
            screen = _screen(route, route | settled | edges | selection)
        except InputError as error:
            screen = welcome.screen(str(error))
        return html.Div(screen, key=str(route))

    @app.callback(
        Output(Id.PANEL, "children"),
        Input(Id.TAB_DELAY, "n_intervals"),
        Input(Id.TAB, "data"),
        Input(Id.PANEL_AT, "data"),
        State(Id.SHOWN, "data"),
        State(Id.FLOW, "data"),
    )
    def show_tab_body(
        due: int, tab: Address, settled: Address, shown: Address, flow: Address
    ) -> Any:
        if not due:
            return no_update
        view = view_of(shown | settled | flow)
        tabs, name = TABS[view.result.kind](view.result), tab.get("tab")
        # Without a key, a table would keep the formats and sorting of the last tab's.
        return html.Div(tab_body(tabs, name, view, shown["id"]), className="stack", key=str(name))


def _screen(route: Address, address: Address) -> Any:
    if "id" not in route:
        screens: dict[str, Any] = {"compare": compare.empty_screen, "learn": learn.example_screen}
        return screens.get(route.get("page", ""), welcome.screen)()
    view = view_of(address)
    return [dcc.Store(Id.SHOWN, data=route), *SCREENS[view.result.kind](view, address)]
