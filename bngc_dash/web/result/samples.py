"""Make the Samples tab: the sheet and corrections, the clusters' scores, and their traits."""

from typing import Any

from dash import Dash, Input, Output, State, dcc, html, no_update

from bngc_dash.figures.gallery.samples import sample_plots, shown_bars, shown_test
from bngc_dash.figures.samples import traits
from bngc_dash.figures.view import View
from bngc_dash.preparing.revision import scaled_matrix
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.cluster_words import UNSCORED
from bngc_dash.results.trait_words import trait_verdict
from bngc_dash.support.wording import count
from bngc_dash.web.components import sample_form, widgets
from bngc_dash.web.components.grid import grid
from bngc_dash.web.components.ids import Id
from bngc_dash.web.components.parts import script
from bngc_dash.web.jobs.callbacks import submit
from bngc_dash.web.jobs.requests import AnalysisRequest
from bngc_dash.web.jobs.sources import RevisedSource
from bngc_dash.web.loading.address import Address, view_of
from bngc_dash.web.loading.loaded import load

_FORM = sample_form.SampleForm("revise-")
_MOST_ROWS = 500


def samples_tab(view: View[Analysis], result_id: str) -> list[Any]:
    """Lay out the tab at once. Callbacks fill in the scores and the tests, which take longer."""
    dataset, plots = view.result.dataset, sample_plots(view)
    cards = [_sheet_card(view.result)]
    if not view.partition.n_major:
        return [*cards, widgets.note(UNSCORED)]
    names = {name: name for name, column in dataset.columns.items() if column.known.any()}
    bars = widgets.choice(Id.BARS, names, None, multi=True, clearable=True, placeholder="None")
    tool = html.Div(
        widgets.field("Annotation bars", bars), className="inline wide", hidden=not names
    )
    plot = plots["sample_scores"]
    content = widgets.note(plot.caption), widgets.graph(height=plot.height, id=Id.SCORE_PLOT)
    scores = widgets.card(plot.title, *content, figure="sample_scores", tools=[tool])
    tested = html.Div(widgets.note("Testing the clusters…"), id=Id.TRAIT_CARDS, className="stack")
    return [*cards, scores, tested, dcc.Store(Id.BARS_SHOWN), dcc.Store(Id.TESTS_DUE)]


def register(app: Dash) -> None:
    screen = State(Id.SHOWN, "data"), State(Id.PANEL_AT, "data")
    _register_plots(app, screen)
    _FORM.register(app, _on_offer, State(Id.SHOWN, "data"))

    @app.callback(
        Output(Id.REVISE_FORM, "children"),
        Input(Id.REVISE_OPEN, "n_clicks"),
        State(Id.SHOWN, "data"),
        prevent_initial_call=True,
    )
    def open_form(clicks: int | None, shown: Address) -> Any:
        if clicks != 1:
            return no_update
        held = sample_form.held_for(load(shown["id"], Analysis).dataset.preparation)
        fields = _FORM.fields(_on_offer(held, shown), held, **widgets.remembered(shown["id"]))
        return [*fields.values(), html.Button("Apply", id=Id.REVISE, className="primary")]

    @app.callback(
        Input(Id.REVISE, "n_clicks"),
        *screen,
        *(State(control, "value") for control in _FORM.ids.values()),
        prevent_initial_call=True,
    )
    def revise(clicks: int | None, shown: Address, settled: Address, *values: Any) -> None:
        if clicks:
            held = dict(zip(_FORM.ids, values, strict=True))
            source = RevisedSource(
                shown["id"], sample_form.choices_in(held), ask=settled.get("ask")
            )
            submit(AnalysisRequest(source, {"lam": view_of(shown | settled).result.settings.lam}))

    choices: dict[str, list[Input | State]] = {
        "clickTrait": [Input(Id.TRAIT_HEATMAP, "clickData"), State(Id.TRAIT_HEATMAP, "figure")],
        "clickScore": [Input(Id.SCORE_PLOT, "clickData")],
        "chooseTrait": [Input(Id.TRAIT, "value"), State(Id.TRAIT_SHOWN, "data")],
        "chooseBars": [Input(Id.BARS, "value"), State(Id.BARS_SHOWN, "data")],
    }
    for name, sources in choices.items():
        app.clientside_callback(script(name), *sources, prevent_initial_call=True)


def _on_offer(held: sample_form.Held, shown: Address) -> sample_form.Offered:
    dataset = load(shown["id"], Analysis).dataset
    return sample_form.on_offer(scaled_matrix(dataset), held, dataset.preparation)


def _register_plots(app: Dash, screen: tuple[State, State]) -> None:
    @app.callback(
        Output(Id.SCORE_PLOT, "figure"),
        Output(Id.BARS, "value"),
        Output(Id.BARS_SHOWN, "data"),
        Output(Id.TESTS_DUE, "data"),
        Input(Id.BARS_CHOSEN, "data"),
        State(Id.TESTS_DUE, "data"),
        *screen,
    )
    def draw_scores(bars: Address, due: bool, shown: Address, settled: Address) -> Any:
        view = view_of(shown | settled | (bars or {}))
        names = shown_bars(view)
        return sample_plots(view)["sample_scores"].build(), names, names, no_update if due else True

    @app.callback(Output(Id.TRAIT_CARDS, "children"), Input(Id.TESTS_DUE, "data"), *screen)
    def show_tests(_: bool, shown: Address, settled: Address) -> Any:
        return _trait_cards(view_of(shown | settled))

    @app.callback(
        Output(Id.TRAIT_HEATMAP, "figure"),
        Output(Id.TRAIT_PLOT, "figure"),
        Output(Id.TRAIT_VERDICT, "children"),
        Output(Id.TRAIT, "value"),
        Output(Id.TRAIT_SHOWN, "data"),
        Input(Id.TRAIT_CHOSEN, "data"),
        Input(Id.SELECTION, "data"),
        *screen,
    )
    def draw_cell(trait: Address, place: Address, shown: Address, settled: Address) -> Any:
        view = view_of(shown | settled | (trait or {}) | place)
        plots, outcome = sample_plots(view), view.result.dataset.outcome
        if (test := shown_test(view)) is None:
            return no_update
        cluster, name = test["cluster"], test["annotation"]
        event = None
        if outcome and name == outcome.name:
            repeats = view.result.answer and view.result.answer.design.subject
            once = " The curves and the test count each subject once." * bool(repeats)
            event = widgets.note(outcome.sentence + once)
        title = html.Strong(f"Cluster {cluster}, {view.partition.caption(cluster)}. ")
        said = [html.P([title, f"{trait_verdict(test)}."]), event]
        return plots["traits"].build(), plots["trait"].build(), said, name, name


def _sheet_card(analysis: Analysis) -> html.Section:
    dataset = analysis.dataset
    summary = html.Summary("Subset, corrections, survival and column types", id=Id.REVISE_OPEN)
    form = html.Details([summary, html.Div(id=Id.REVISE_FORM, className="sample-form")])
    hint = "Add a table of the samples' groups, batches or survival to test the clusters against."
    told = sample_form.match_report(scaled_matrix(dataset).decisions) or [widgets.note(hint)]
    button = sample_form.sheet_button("samples" in dataset.origin.get("files", {}))
    return widgets.card("Sample sheet", *told, form, tools=[button], className="card sheet-zone")


def _trait_cards(view: View[Analysis]) -> list[Any]:
    scored = view.result.scored
    if scored.associations.empty:
        return [widgets.note(traits.UNTESTED)]
    plot, tests = sample_plots(view)["traits"], scored.associations
    reading = f"The strongest of {count(len(tests), 'test')}. Click a cell to see its samples."
    heatmap = widgets.card(
        plot.title,
        widgets.note(reading),
        widgets.graph(height=plot.height, id=Id.TRAIT_HEATMAP),
        widgets.note(plot.caption),
        figure="traits",
    )
    picker = widgets.choice(Id.TRAIT, {name: name for name in scored.traits}, None)
    cell = widgets.card(
        "One cluster",
        html.Div(id=Id.TRAIT_VERDICT, role="status"),
        widgets.graph(height=min(plot.height, 460), id=Id.TRAIT_PLOT),
        dcc.Store(Id.TRAIT_SHOWN),
        figure="trait",
        tools=[html.Div(widgets.field("against", picker), className="inline")],
    )
    rows = tests.drop(columns=["statistic", "hazard_ratio", "hazard_low", "hazard_high"])
    more = f"The first {_MOST_ROWS}. The download has them all." if len(rows) > _MOST_ROWS else ""
    table = widgets.card("All tests", grid(rows.head(_MOST_ROWS)), widgets.note(more))
    return [html.Div([heatmap, cell], className="traits"), table]
