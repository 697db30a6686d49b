"""Show the preview's question: its sentence, the notes on it, and a table for typing groups."""

import json
import threading
from dataclasses import asdict
from typing import Any

from cachetools import LRUCache
from dash import Dash, Input, Output, html, no_update

from bngc_dash.preparing.dataset import Dataset
from bngc_dash.samples.guess import guess_question
from bngc_dash.samples.question import question_in
from bngc_dash.storage.drafts import find_draft
from bngc_dash.web.components import question_form
from bngc_dash.web.components.groups_table import GroupsTable, still_askable
from bngc_dash.web.components.ids import Id
from bngc_dash.web.jobs.sources import UploadSource, parse_source
from bngc_dash.web.start import samples

FORM = samples.QUESTION
_TABLE = GroupsTable(FORM)

_previewed: LRUCache[str, Dataset] = LRUCache(16)
_lock = threading.Lock()


def section() -> html.Div:
    return html.Div([FORM.layout(), _TABLE.layout()], className="asking")


def remember(source: UploadSource, dataset: Dataset) -> None:
    """Keep what a question needs of the data, which is all but most of their values."""
    light = dataset.light()
    with _lock:
        _previewed[json.dumps(source.to_json())] = light


def asked(held: str | None, source: UploadSource) -> dict[str, Any]:
    """Return the fields of the question that was chosen, or else of the guess."""
    dataset, chosen = _samples_of(json.dumps(source.to_json())), question_in(held)
    return asdict(still_askable(chosen, dataset) if chosen else guess_question(dataset))


def register(app: Dash) -> None:
    FORM.register(app)
    _TABLE.register(app, samples.groups_of, Input(Id.UPLOAD, "data"), Input(Id.DRAFT_FILES, "data"))
    source = Input(Id.SAMPLE_SOURCE, "data", allow_optional=True)  # it comes with the plots

    @app.callback(Output(FORM.id("offer"), "data"), source)
    def offer(key: str | None) -> Any:
        if not key:
            return no_update
        sheet = find_draft(json.loads(key)["upload"]).files.get("samples")
        return question_form.offer_for(_samples_of(key)) | {"sheet": sheet}

    @app.callback(Output(FORM.id("said"), "children"), Input(FORM.held, "value"), source)
    def comment(held: str | None, key: str | None) -> Any:
        if not key:
            return None
        dataset = _samples_of(key)
        offer = question_form.survival_offer(held, dataset, _set_survival)
        return [*question_form.comments(held, dataset), offer]


def _set_survival(columns: tuple[str, str]) -> dict[str, Any]:
    """Fill in the two columns, and go back to the guess, which is then survival."""
    filled = samples.FORM.filling({"survival": columns})
    return {"fill": filled | {FORM.held: {"value": None}}}


def _samples_of(key: str) -> Dataset:
    with _lock:
        known = _previewed.get(key)
    return known or parse_source(json.loads(key)).dataset()
