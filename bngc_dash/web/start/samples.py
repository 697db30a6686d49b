"""The preview's part about the samples: their sheet, their plots, their faults and remedies."""

import json
import threading
from typing import Any

from cachetools import LRUCache
from dash import Dash, Input, Output, State, ctx, dcc, html, set_props

from bngc_dash.figures.samples.overview import overview_figure
from bngc_dash.preparing.annotations.sheets import SHEET_TOPICS, join_sheet, read_sheet
from bngc_dash.preparing.choices import Preparation, Reading
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.reading import Matrix
from bngc_dash.samples.overview import Overview, overview_of
from bngc_dash.storage.uploads import Upload, find_upload
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import Decision
from bngc_dash.web import sample_form, widgets
from bngc_dash.web.ids import Id
from bngc_dash.web.jobs.sources import UploadSource, parse_source

FORM = sample_form.SampleForm("")

_overviews: LRUCache[str, Overview] = LRUCache(8)
_lock = threading.Lock()


def sheet_files(chosen: dict[str, str], sheet: dict[str, str] | None) -> dict[str, str]:
    """A sheet belongs to the upload whose preview was open when it came."""
    return {"samples": sheet["id"]} if sheet and sheet["for"] == chosen.get("upload") else {}


def with_sheet(chosen: dict[str, str], sheet: dict[str, str] | None) -> Matrix:
    matrix = find_upload(chosen.get("upload")).matrix(Reading.picked(chosen))
    if files := sheet_files(chosen, sheet):
        return join_sheet(matrix, read_sheet(find_upload(files["samples"]).file))
    return matrix


def take_sheet(upload: Upload, chosen: dict[str, str]) -> None:
    """For the open preview. A sheet that is refused leaves the earlier one in place."""
    sheet = {"id": upload.id, "for": chosen["upload"]}
    with_sheet(chosen, sheet)
    set_props(Id.SAMPLE_SHEET, {"data": sheet})


def fields() -> list[Any]:
    """The controls get their options from a callback, as a sheet changes them."""
    made = FORM.fields({"subset": {"[]": "All samples"}}, Preparation())
    subset = html.Div([made.pop("subset"), html.Div(id="decided-subset", className="note")])
    summary = html.Summary("Corrections, survival and column types")
    more = html.Details([summary, html.Div([*made.values()], className="stack")], id=Id.CORRECTIONS)
    return [html.Div(id=Id.SHEET_REPORT, className="sheet-zone"), subset, more]


def shows(decision: Decision) -> bool:
    return decision.topic in SHEET_TOPICS or (decision.topic == "samples" and decision.warning)


def warnings(dataset: Dataset) -> list[html.Div]:
    own = {decision.text for decision in dataset.decisions if decision.topic == "samples"}
    return [_warning(dataset, text) for text in dataset.warnings if text in own]


def plots(dataset: Dataset, source: UploadSource) -> html.Section:
    key, overview = json.dumps(source.to_json()), overview_of(dataset)
    with _lock:
        _overviews[key] = overview
    names = {name: name for name in overview.columns}
    first = next(iter(names), None)
    kept = {"persistence": f"{source.id}{source.files}", "persistence_type": "memory"}
    colour = widgets.choice(Id.SAMPLE_COLOUR, names, first, clearable=True, **kept)
    tools = [html.Div(widgets.field("Colour by", colour), className="inline", hidden=not names)]
    plot = widgets.graph(height=270, id=Id.SAMPLE_PLOT)
    stored = dcc.Store(Id.SAMPLE_SOURCE, data=key)
    return widgets.card("The samples", plot, stored, tools=tools)


def register(app: Dash) -> None:
    @app.callback(
        Output(Id.SHEET_REPORT, "children"),
        Output(Id.CORRECTIONS, "open"),
        *(Output(control, "options") for control in FORM.ids),
        *(Output(control, "value") for control in FORM.ids),
        Input(Id.SHEET_REPORT, "id"),
        Input(Id.SAMPLE_SHEET, "data"),
        Input(Id.REMEDY, "data"),
        State(Id.UPLOAD, "data"),
        *(State(control, "value") for control in FORM.ids),
    )
    def fill_form(_: str, sheet: Any, remedy: Any, chosen: dict[str, str], *held: Any) -> Any:
        try:
            matrix = with_sheet(chosen, sheet)
        except InputError:  # the preview's body says why
            matrix = find_upload(chosen.get("upload")).matrix()
        offered = sample_form.on_offer(matrix.annotations)
        values = sample_form.still_offered(held, offered)
        if ctx.triggered_id == Id.REMEDY:
            values = sample_form.with_remedy(values, remedy["changes"])
        options = [widgets.listed(choices) for choices in offered.values()]
        report = _report(matrix, bool(sheet_files(chosen, sheet)))
        return report, any(values[1:]), *options, *values

    @app.callback(
        Output(Id.SAMPLE_PLOT, "figure"),
        Input(Id.SAMPLE_COLOUR, "value"),
        Input(Id.SAMPLE_SOURCE, "data"),
    )
    def draw(column: str | None, key: str) -> Any:
        with _lock:
            overview = _overviews.get(key)
        return overview_figure(
            overview or overview_of(parse_source(json.loads(key)).dataset()), column
        )


def _warning(dataset: Dataset, text: str) -> html.Div:
    parts: list[Any] = [html.Span(text)]
    if remedy := dataset.remedies.get(text):
        parts.append(widgets.button(remedy.label, remedy=remedy.added_to(dataset.preparation)))
    return html.Div(parts, className="warnings", role="status")


def _report(matrix: Matrix, has_sheet: bool) -> list[Any]:
    hint = "Optional: a table of the samples' names with their groups, batches or survival."
    told = sample_form.match_report(matrix.decisions) or [widgets.note(hint)]
    remove = widgets.button("Remove", "quiet", "Remove the sample sheet", unsheet=True)
    buttons = [sample_form.sheet_button(has_sheet), remove if has_sheet else None]
    return [html.Div(buttons, className="chips"), *told]
