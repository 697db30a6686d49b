"""Show the preview's question: its sentence, the notes on it, and a table for typing groups."""

import json
import threading
from dataclasses import asdict
from typing import Any

from cachetools import LRUCache
from dash import Dash, Input, Output, State, html, no_update

from bngc_dash.preparing.dataset import Dataset
from bngc_dash.samples.guess import guess_question
from bngc_dash.samples.question import question_in
from bngc_dash.web.components import question_form
from bngc_dash.web.components.ids import Id
from bngc_dash.web.components.parts import script
from bngc_dash.web.jobs.sources import UploadSource, parse_source
from bngc_dash.web.start import samples

FORM = question_form.QuestionForm("question")

_previewed: LRUCache[str, Dataset] = LRUCache(16)
_lock = threading.Lock()


def section() -> html.Div:
    summary = html.Summary("Type or correct the samples' groups", id=Id.GROUPS_OPEN)
    editor = html.Details([summary, html.Div(id=Id.GROUPS_EDITOR)], id=Id.GROUPS, hidden=True)
    return html.Div([FORM.layout(), editor], className="asking")


def remember(source: UploadSource, dataset: Dataset) -> None:
    """Keep what a question needs of the data, which is all but most of their values."""
    light = dataset.light()
    with _lock:
        _previewed[json.dumps(source.to_json())] = light


def asked(held: str | None, source: UploadSource) -> dict[str, Any]:
    """Return the fields of the question that was chosen, or else of the guess."""
    key = json.dumps(source.to_json())
    return asdict(question_in(held) or guess_question(_samples_of(key)))


def register(app: Dash) -> None:
    FORM.register(app)
    source = Input(Id.SAMPLE_SOURCE, "data", allow_optional=True)  # it comes with the plots

    @app.callback(Output(FORM.id("offer"), "data"), Output(Id.GROUPS, "hidden"), source)
    def offer(key: str | None) -> Any:
        if not key:
            return no_update
        dataset = _samples_of(key)
        return question_form.offer_for(dataset), not question_form.can_type_groups(dataset)

    @app.callback(Output(FORM.id("said"), "children"), Input(FORM.held, "value"), source)
    def comment(held: str | None, key: str | None) -> Any:
        if not key:
            return None
        dataset = _samples_of(key)
        offer = question_form.survival_offer(held, dataset, _set_survival)
        return [*question_form.comments(held, dataset), offer]

    @app.callback(
        Output(Id.GROUPS_EDITOR, "children"),
        Input(Id.GROUPS_OPEN, "n_clicks"),
        State(Id.SAMPLE_SOURCE, "data", allow_optional=True),
        prevent_initial_call=True,
    )
    def open_editor(clicks: int | None, key: str | None) -> Any:
        if not key or not clicks or clicks % 2 == 0:
            return no_update
        return question_form.groups_editor(Id.GROUPS_GRID, _samples_of(key))

    app.clientside_callback(
        script("sendGroups"),
        Input(Id.GROUPS_GRID, "cellValueChanged"),
        State(Id.GROUPS_GRID, "id"),
        prevent_initial_call=True,
    )


def _set_survival(columns: tuple[str, str]) -> dict[str, Any]:
    """Fill in the two columns, and go back to the guess, which is then survival."""
    filled = samples.FORM.filling({"survival": columns})
    return {"fill": filled | {FORM.held: {"value": None}}}


def _samples_of(key: str) -> Dataset:
    with _lock:
        known = _previewed.get(key)
    return known or parse_source(json.loads(key)).dataset()
