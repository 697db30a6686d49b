"""Make the Answer tab: the findings, the volcano, the values by group, and one table under them."""

from dataclasses import replace
from typing import Any

from dash import Dash, Input, Output, State, ctx, html, no_update, set_props

from bngc_dash.export.methods.question import model_words
from bngc_dash.figures.gallery.answer import answer_plots
from bngc_dash.figures.view import View
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.headline_words import protein_sentence
from bngc_dash.samples.answer import Answer
from bngc_dash.samples.question import PLAIN, Question
from bngc_dash.web.components import widgets
from bngc_dash.web.components.ids import Id
from bngc_dash.web.components.parts import script
from bngc_dash.web.loading.address import Address, merged, view_of
from bngc_dash.web.result.answer_table import table_card
from bngc_dash.web.result.asking import ask
from bngc_dash.web.result.finding_list import finding_list

_PLOT_HEIGHT = 394  # the volcano's names need this much
_FIGURES = {
    "profiles": "The findings' profiles over the groups",
    "effect_map": "The coloured map",
    "responding_clusters": "Clusters that respond",
    "responding_themes": "Themes that respond",
    "members_by_group": "A heatmap of the selection's proteins",
}
_PLAIN = (
    "These are plain statistics: limma's defaults, on the values as they are. The automatic ones "
    "take out a shift that most proteins share, and test the proteins that a group lacks."
)


def answer_tab(view: View[Analysis], _result_id: str) -> list[Any]:
    """Lay out the cards. Callbacks fill them in, as they follow the term and the selection."""
    answer = view.result.answer
    assert answer
    volcano = widgets.graph(height=_PLOT_HEIGHT, id=Id.VOLCANO)
    cards = [
        html.Section(id=Id.FINDINGS, className="card findings"),
        widgets.card("Proteins", volcano, figure="volcano", className="card volcano"),
        html.Section(id=Id.BY_GROUP, className="card"),
    ]
    return [
        _summary(view, answer),
        html.Div(cards, className="answer"),
        html.Section(id=Id.EFFECT_TABLES, className="card effect-table"),
    ]


def register(app: Dash) -> None:
    display, selection = Input(Id.DISPLAY, "data"), Input(Id.SELECTION, "data")
    screen = State(Id.SHOWN, "data"), State(Id.PANEL_AT, "data")

    @app.callback(
        Output(Id.EFFECT_COUNT, "children"),
        Output(Id.FINDINGS, "children"),
        Output(Id.VOLCANO, "figure"),
        Output(Id.BY_GROUP, "children"),
        display,
        selection,
        *screen,
    )
    def draw(*address: Address) -> Any:
        view = view_of(merged(address))
        if (answer := view.result.answer) is None:
            return no_update
        count = protein_sentence(answer, view.shown_term)
        return count, finding_list(view), answer_plots(view)["volcano"].build(), _by_group(view)

    @app.callback(
        Output(Id.EFFECT_TABLES, "children"), Input(Id.TABLE_CHOSEN, "data"), display, *screen
    )
    def tabulate(chosen: Address, *address: Address) -> Any:
        view = view_of(merged(address))
        return table_card(view.result, chosen.get("table")) if view.result.answer else no_update

    @app.callback(
        Input(Id.STATISTICS, "n_clicks"),
        Input(Id.MIN_CHANGE, "value"),
        State(Id.SHOWN, "data"),
        State(Id.ASKED, "data"),
        State(Id.DISPLAY, "data"),
        prevent_initial_call=True,
    )
    def test_otherwise(clicks: int | None, least: float | None, *address: Address) -> None:
        analysis = view_of(merged(address)).result
        question = analysis.question
        if ctx.triggered_id == Id.STATISTICS and clicks:
            question = replace(
                question, statistics=Question.statistics if question.is_plain else PLAIN
            )
        elif ctx.triggered_id == Id.MIN_CHANGE:
            question = replace(question, min_change=least or None)
        if question == analysis.question:
            return
        if not ask(address[0]["id"], analysis, question, term=analysis.term, finding=None):
            set_props(Id.MIN_CHANGE, {"value": analysis.question.min_change})  # until it is done

    clicked = Input(Id.VOLCANO, "clickData"), State(Id.VOLCANO, "id")
    app.clientside_callback(script("clickEffect"), *clicked, prevent_initial_call=True)
    picked = Input(Id.EFFECT_TABLE, "cellClicked")
    app.clientside_callback(script("pickEffect"), picked, prevent_initial_call=True)


def _summary(view: View[Analysis], answer: Answer) -> html.Section:
    proteins, question = answer.proteins, answer.design.question
    least = widgets.number_input(
        Id.MIN_CHANGE, question.min_change, placeholder="any", debounce=True
    )
    others = [note for note in proteins.notes if note != proteins.levelling_note]
    told = [f"Each protein and score was {model_words(answer.design)}.", *others]
    tools = [
        html.Label("Least change (log2)", htmlFor=Id.MIN_CHANGE),
        least,
        widgets.menu("Model", widgets.bullets(told)),
        widgets.menu("Figures", _figures(view)),
    ]
    offer = html.Button(
        "Use the automatic statistics" if question.is_plain else "Keep the shift",
        id=Id.STATISTICS,
        className="link",
        hidden=not (question.is_plain or proteins.levelling.applied),
    )
    levelling = widgets.note([_PLAIN if question.is_plain else proteins.levelling_note, " ", offer])
    count = html.Span(id=Id.EFFECT_COUNT)
    return widgets.card(count, levelling, tools=tools, className="card answer-summary")


def _figures(view: View[Analysis]) -> list[Any]:
    """Offer each of the answer's figures, most of which the tab has no room to draw."""
    plots = answer_plots(view)
    rows = [
        html.Li([html.Span(title), *widgets.save_buttons(title, name)])
        for name, title in _FIGURES.items()
        if name in plots
    ]
    said = widgets.note("Each fits one column of a journal, and follows what is selected.")
    return [said, html.Ul(rows, className="figure-list")]


def _by_group(view: View[Analysis]) -> list[Any]:
    """Draw the selection's values or, while nothing is selected, those of My proteins."""
    plots, is_chosen = answer_plots(view), view.has_card
    name = "my_proteins" if "my_proteins" in plots and not is_chosen else "by_group"
    if name not in plots:
        return [widgets.note("Nothing could be tested, so there are no values to show.")]
    plot, tools = plots[name], []
    if is_chosen:
        tools = [
            widgets.button("Card ↑", "quiet", "Show its card", props={"data-scroll": "top"}),
            widgets.button("✕", "quiet", "Close the selection", select={}),
        ]
    title = html.H2(plot.title, title=plot.title)
    head = [title, *widgets.save_buttons("the values by group", name), *tools]
    graph = widgets.graph(plot.build(), max(plot.height, _PLOT_HEIGHT))
    return [html.Div(head, className="card-head"), html.Div(graph, className="scrolls")]
