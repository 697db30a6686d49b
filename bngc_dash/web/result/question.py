"""Fill the menu of a result's question, and ask another question without refitting."""

from dataclasses import asdict, replace
from functools import partial
from typing import Any

from dash import Dash, Input, Output, State, html, no_update

from bngc_dash.preparing.revision import scaled_matrix
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.result import Result
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.samples.guess import guess_question
from bngc_dash.samples.question import SURVIVAL, Question, question_in, question_text
from bngc_dash.web.compare.tabs import comparison_tabs
from bngc_dash.web.components import question_form
from bngc_dash.web.components.groups_table import Groups, GroupsTable, still_askable
from bngc_dash.web.components.ids import Id
from bngc_dash.web.components.parts import downloads, tab_buttons
from bngc_dash.web.components.question_menu import WAITING, menu_title
from bngc_dash.web.jobs.callbacks import submit
from bngc_dash.web.jobs.requests import AnalysisRequest
from bngc_dash.web.jobs.sources import RevisedSource
from bngc_dash.web.loading.address import Address, number, view_of
from bngc_dash.web.loading.loaded import load
from bngc_dash.web.result.asking import ask
from bngc_dash.web.result.tabs import analysis_tabs

_FORM = question_form.QuestionForm("ask")
_TABLE = GroupsTable(_FORM)


def register(app: Dash) -> None:
    _FORM.register(app)
    _TABLE.register(app, _groups_of, State(Id.SHOWN, "data"))
    shown = State(Id.SHOWN, "data"), State(Id.FLOW, "data")

    @app.callback(
        Output(Id.ASK_OPEN, "children"),
        Output(Id.TAB_LIST, "children"),
        Output(Id.ASK_FORM, "children", allow_duplicate=True),
        Input(Id.ASKED, "data"),
        *shown,
        prevent_initial_call=True,
    )
    def follow_question(question: Address, route: Address, flow: Address) -> Any:
        result = view_of(route | flow | question).result
        tabs = comparison_tabs(result) if isinstance(result, Comparison) else analysis_tabs(result)
        return menu_title(result.first), tab_buttons(tabs), WAITING

    @app.callback(
        Output(Id.DOWNLOADS, "children"),
        Input(Id.ASKED, "data"),
        Input(Id.FLOW, "data"),
        shown[0],
        prevent_initial_call=True,
    )
    def list_downloads(question: Address, flow: Address, route: Address) -> Any:
        return downloads(view_of(route | flow | question))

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

    typed = Input(_FORM.typed, "value")

    @app.callback(Output(_FORM.id("offer"), "data"), typed, shown[0], prevent_initial_call=True)
    def offer(edits: str | None, route: Address) -> Any:
        source = _as_typed(route, edits)
        return question_form.offer_for(source.dataset()) if source else no_update

    @app.callback(Output(_FORM.id("said"), "children"), Input(_FORM.held, "value"), typed, *shown)
    def comment(held: str | None, edits: str | None, route: Address, flow: Address) -> Any:
        result, source = view_of(route | flow).result, _as_typed(route, edits)
        dataset = source.dataset() if source else result.first.dataset
        said = question_form.comments(held, dataset)
        if result.is_single:
            set_survival = partial(_set_survival, source or RevisedSource(route["id"]))
            said.append(question_form.survival_offer(held, dataset, set_survival))
        return said

    @app.callback(
        Input(Id.ASK, "n_clicks"),
        State(_FORM.held, "value"),
        State(_FORM.typed, "value"),
        State(Id.SETTLED, "data"),
        *shown,
        prevent_initial_call=True,
    )
    def ask_form(clicks: int | None, held: str | None, edits: str | None, *parts: Address) -> None:
        if not clicks:
            return
        address = parts[0] | parts[1] | parts[2]
        result, source = view_of(address).result, _as_typed(address, edits)
        dataset = source.dataset() if source else result.first.dataset
        question, now = question_in(held) or guess_question(dataset), result.first.question
        # These two are chosen on the Answer tab.
        question = replace(question, statistics=now.statistics, min_change=now.min_change)
        if source:
            changes = asdict(still_askable(question, dataset))
            if lam := number(address.get("lambda"), float):
                changes["lam"] = lam
            submit(AnalysisRequest(source, changes))
        else:
            ask(address["id"], result, question, term=None, colour=None, tab=None, finding=None)


def _groups_of(route: Address) -> Groups:
    return Groups(scaled_matrix(load(route["id"], Analysis).dataset))


def _as_typed(route: Address, edits: str | None) -> RevisedSource | None:
    """Return the analysis's data with the groups that were typed, if any were."""
    sheet = _groups_of(route).typed_sheet(edits) if edits else None
    return RevisedSource(route["id"], sheet=sheet.id) if sheet else None


def _set_survival(source: RevisedSource, columns: tuple[str, str]) -> dict[str, Any]:
    source = replace(source, changes={"survival": columns})
    return {"request": AnalysisRequest(source, asdict(Question(SURVIVAL))).to_json()}


def _form(result: Result) -> html.Div:
    dataset, answer = result.first.dataset, result.first.answer
    held = question_text(answer.design.question) if answer else None
    form = _FORM.layout(held, question_form.offer_for(dataset))
    footer = html.Div(html.Button("Ask", id=Id.ASK, className="primary"), className="footer")
    return html.Div(
        [form, _TABLE.layout() if result.is_single else None, footer], className="asking"
    )
