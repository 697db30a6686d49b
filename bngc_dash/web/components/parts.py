"""Make what results' screens share: the heading, slider, downloads, tabs and plots."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from dash import ALL, ClientsideFunction, Dash, Input, Output, State, dcc, html

from bngc_dash.export.methods import methods_of
from bngc_dash.export.package import files
from bngc_dash.figures.gallery import gallery
from bngc_dash.figures.stops import ladder
from bngc_dash.figures.view import View
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.web.components import page, widgets
from bngc_dash.web.components.ids import Id

_FILES = {
    "report.html": "Report, to read offline",
    "explorer.html": "Interactive page",
    "tables.xlsx": "All tables, for Excel",
    "analysis.bngc": "The analysis, to reopen here",
    "network.graphml": "Network as GraphML",
    "network.cyjs": "Network as Cytoscape JSON",
    "clusters.gmt": "Clusters as GMT",
}


class Tab(NamedTuple):
    label: str
    build: Callable[[View, str], Any]  # from the view and the result's ID


def script(name: str) -> ClientsideFunction:
    return ClientsideFunction("bngc", name)


def heading(view: View, result_id: str, facts: str, *actions: Any) -> html.Div:
    answer = view.result.first.answer
    page.note_question(result_id, answer.design if answer else None)
    entry = page.recent().find(result_id)
    title = entry.name if entry and entry.renamed else view.result.title
    menu = widgets.menu("Download", html.Div(downloads(view), Id.DOWNLOADS, className="stack"))
    parts = [html.H1(title), html.Span(facts, className="facts"), *actions, menu]
    return html.Div(parts, className="heading")


def slider(result: Analysis | Comparison, counts: Sequence[str], saved_lambda: float) -> html.Div:
    """Make room for the λ slider, which returns to `saved_lambda` when the URL names no λ."""
    stops = dcc.Store(Id.LADDER, data=ladder(result, counts) | {"saved": saved_lambda})
    return html.Div([html.Div(id=Id.SLIDER, className="slider"), stops])


def plot_card(view: View, name: str, height: int = 520) -> html.Section | None:
    """Show a figure of the view's gallery with its caption, if the gallery has it."""
    if (plot := gallery(view).get(name)) is None:
        return None
    drawn = widgets.graph(plot.build(), height)
    return widgets.card(plot.title, widgets.note(plot.caption), drawn, figure=name)


def methods_card(view: View) -> html.Section:
    paragraphs, commands, _ = methods_of(view.result)
    repeat = [html.H3("Repeat it from the command line"), html.Pre("\n".join(commands))]
    content = [*map(html.P, paragraphs), *(repeat if commands else [])]
    return widgets.card("Methods, for a manuscript", *content, className="card methods")


def tab_buttons(tabs: Mapping[str, Tab]) -> list[html.Button]:
    return [
        widgets.button(tab.label, props={"id": {"tab": name}}, go={"tab": name})
        for name, tab in tabs.items()
    ]


def tab_row(tabs: Mapping[str, Tab]) -> html.Div:
    """Make the row of tabs and the open tab's body under it. The first tab is shown by default."""
    # The body is below the fold, so it waits until the plots above it are drawn.
    delay = dcc.Interval(Id.TAB_DELAY, interval=900, max_intervals=1)
    row = [html.Div(tab_buttons(tabs), Id.TAB_LIST, className="tabs"), html.Div(id=Id.TAB_TOOLS)]
    return html.Div([html.Div(row, className="tab-row"), html.Div(id=Id.PANEL), delay])


def tab_body(tabs: Mapping[str, Tab], name: str | None, view: View, result_id: str) -> Any:
    """Make the body of the tab with this name, or else of the first."""
    return tabs.get(name or "", next(iter(tabs.values()))).build(view, result_id)


def register(app: Dash) -> None:
    app.clientside_callback(
        script("makeSlider"),
        Output(Id.STEP, "data"),
        Input(Id.LADDER, "data"),
        State(Id.SHOWN, "data"),
    )
    app.clientside_callback(
        script("markTab"),
        Output({"tab": ALL}, "aria-pressed"),
        Input(Id.TAB, "data"),
        Input({"tab": ALL}, "id"),
    )


def downloads(view: View) -> list[Any]:
    """Make a button for each of the view's files, which depend on its question."""
    names = files(view, with_explorer=True)
    main: list[Any] = [
        widgets.button(_FILES[name], download=name) for name in _FILES if name in names
    ]
    if "explorer.html" in names and view.result.first.values is not None:
        main.insert(2, widgets.note("It opens offline, and holds the samples' values."))
    tables = [widgets.button(name, "quiet", download=name) for name in names if name not in _FILES]
    everything = widgets.button(
        "Everything, with figures (zip)", "primary", download="everything.zip"
    )
    return [everything, *main, html.Div(tables, className="chips")]
