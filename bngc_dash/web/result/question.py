"""Fill the menu of a result's question, and ask another question without refitting."""

from dataclasses import asdict, replace
from functools import partial
from typing import Any

from dash import Dash, Input, Output, State, html, no_update

from bngc_dash.results.result import Result
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.samples.guess import guess_question
from bngc_dash.samples.question import SURVIVAL, Question, question_in, question_text
from bngc_dash.web.compare.tabs import tabs_of
from bngc_dash.web.components import question_form
from bngc_dash.web.components.ids import Id
from bngc_dash.web.components.parts import script, tab_buttons
from bngc_dash.web.components.question_menu import WAITING, menu_title
from bngc_dash.web.jobs.requests import AnalysisRequest
from bngc_dash.web.jobs.sources import RevisedSource
from bngc_dash.web.loading.loaded import Address, view_of
from bngc_dash.web.result.asking import ask
from bngc_dash.web.result.tabs import analysis_tabs

_FORM = question_form.QuestionForm("ask")


def register(app: Dash) -> None:
    _FORM.register(app)
    asked, shown = Input(Id.ASKED, "data"), (State(Id.SHOWN, "data"), State(Id.FLOW, "data"))

    @app.callback(
        Output(Id.ASK_OPEN, "children"),
        Output(Id.TAB_LIST, "children"),
        Output(Id.ASK_FORM, "children", allow_duplicate=True),
        asked,
        *shown,
        prevent_initial_call=True,
    )
    def follow_question(question: Address, route: Address, flow: Address) -> Any:
        result = view_of(route | flow | question).result
        if isinstance(result, Comparison):
            return menu_title(result.differences().first), tab_buttons(tabs_of(result)), WAITING
        names = {name: tab.label for name, tab in analysis_tabs(result).items()}
        _ = result.headline  # so that the button cannot show the question before it is answered
        return menu_title(result), tab_buttons(names), WAITING

    @app.callback(
        Output(Id.ASK_FORM, "children"),
        Input(Id.ASK_OPEN, "n_clicks"),
        State(Id.ASKED, "data"),
        State(_FORM.id("offer"), "data", allow_optional=True),
        *shown,
        prevent_initial_call=True,
    )
    def open_form(
        clicks: int | None, question: Address, filled: Any, route: Address, flow: Address
    ) -> Any:
        """Fill the form in, unless it is already there and may hold changes."""
        if not clicks or filled:
            return no_update
        return _form(view_of(route | flow | question).result)

    @app.callback(Output(_FORM.id("said"), "children"), Input(_FORM.held, "value"), *shown)
    def comment(held: str | None, route: Address, flow: Address) -> Any:
        result, set_survival = view_of(route | flow).result, partial(_set_survival, route["id"])
        said = question_form.comments(held, dataset := result.first.dataset)
        if result.is_single:
            said.append(question_form.survival_offer(held, dataset, set_survival))
        return said

    @app.callback(
        Input(Id.ASK, "n_clicks"),
        State(_FORM.held, "value"),
        State(Id.ASKED, "data"),
        *shown,
        prevent_initial_call=True,
    )
    def ask_form(
        clicks: int | None, held: str | None, asked: Address, route: Address, flow: Address
    ) -> None:
        if clicks:
            result = view_of(route | flow | asked).result
            question, now = (
                question_in(held) or guess_question(result.first.dataset),
                result.first.question,
            )
            if question.test == now.test:  # these two are chosen on the Answer tab
                question = replace(question, statistics=now.statistics, min_change=now.min_change)
            ask(route["id"], result, question, term=None, colour=None, tab=None, finding=None)

    app.clientside_callback(
        script("sendGroups"),
        Input(Id.USE_GROUPS, "n_clicks"),
        State(Id.ASK_GRID, "id"),
        prevent_initial_call=True,
    )


def _set_survival(result_id: str, columns: tuple[str, str]) -> dict[str, Any]:
    source = RevisedSource(result_id, {"survival": columns})
    return {"request": AnalysisRequest(source, asdict(Question(SURVIVAL))).to_json()}


def _form(result: Result) -> html.Div:
    dataset, answer = result.first.dataset, result.first.answer
    held = question_text(answer.design.question) if answer else None
    parts: list[Any] = [_FORM.layout(held, question_form.offer_for(dataset))]
    if result.is_single and question_form.can_type_groups(dataset):
        editor = question_form.groups_editor(Id.ASK_GRID, dataset)
        use = html.Button("Use these groups", id=Id.USE_GROUPS)
        parts.append(
            html.Details([html.Summary("Type or correct the samples' groups"), *editor, use])
        )
    footer = html.Div(html.Button("Ask", id=Id.ASK, className="primary"), className="footer")
    return html.Div([*parts, footer], className="asking")
