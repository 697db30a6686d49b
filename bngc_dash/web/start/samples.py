"""Show the samples in the preview: their sheet, their plots, their faults and remedies."""

import contextlib
import json
import threading
from typing import Any

from cachetools import LRUCache
from dash import Dash, Input, Output, State, dcc, html, no_update, set_props

from bngc_dash.figures.samples.overview import overview_figure
from bngc_dash.preparing.annotations.sheets import SHEET_TOPICS, join_sheet, read_sheet
from bngc_dash.preparing.choices import Reading
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.reading import Matrix
from bngc_dash.results.atlas import may_borrow, why_unlike_atlas
from bngc_dash.results.doubts import is_about_few_samples
from bngc_dash.results.settings import Settings
from bngc_dash.samples.overview import Overview, overview_of
from bngc_dash.storage.drafts import Draft, find_draft, keep_file
from bngc_dash.storage.uploads import find_upload
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import Decision
from bngc_dash.web.components import sample_form, widgets
from bngc_dash.web.components.groups_table import Groups
from bngc_dash.web.components.ids import Id
from bngc_dash.web.components.question_form import QuestionForm
from bngc_dash.web.components.sample_form import Held, Offered
from bngc_dash.web.jobs.sources import UploadSource, parse_source
from bngc_dash.web.loading.address import Address

FORM = sample_form.SampleForm("")
QUESTION = QuestionForm("question")

_overviews: LRUCache[str, Overview] = LRUCache(8)
_lock = threading.Lock()


def with_sheet(address: Address, sheet_id: str | None) -> Matrix:
    matrix = find_upload(address.get("upload")).matrix(Reading.picked(address))
    return join_sheet(matrix, read_sheet(find_upload(sheet_id).file)) if sheet_id else matrix


def groups_of(address: Address, *_: Any) -> Groups | None:
    """Return the draft's samples as its files describe them, or None while they cannot be read."""
    with contextlib.suppress(InputError):  # the preview's body says why
        if find_upload(address.get("upload")).is_quick(Reading.picked(address)):
            sheet_id = find_draft(address["upload"]).files.get("samples")
            return Groups(with_sheet(address, sheet_id), sheet_id)
    return None


def sheet_in_use(address: Address, typed: str | None) -> str | None:
    """Return the ID of the draft's sheet, or of a copy with what was typed over it."""
    if typed and (groups := groups_of(address)) and (sheet := groups.typed_sheet(typed)):
        return sheet.id
    return find_draft(address["upload"]).files.get("samples")


def on_offer(held: Held, address: Address, typed: str | None, *_: Any) -> Offered:
    """Return the form's options. While the files cannot be read, what was chosen stays."""
    with contextlib.suppress(InputError):  # the preview's body says why
        if find_upload(address.get("upload")).is_quick(Reading.picked(address)):
            return sample_form.on_offer(with_sheet(address, sheet_in_use(address, typed)), held)
    return sample_form.as_offered(held) | {"subset": {held["subset"] or "[]": "As chosen"}}


def fields(draft: Draft) -> list[Any]:
    held = FORM.held(draft.controls)
    made = FORM.fields(on_offer(held, draft.address, draft.controls.get(QUESTION.typed)), held)
    subset = html.Div([made.pop("subset"), html.Div(id="decided-subset", className="note")])
    summary = html.Summary("Corrections, survival and column types")
    more = html.Details(
        [summary, html.Div([*made.values()], className="stack")],
        id=Id.CORRECTIONS,
        open=any(held[name] for name in made),
    )
    return [html.Div(id=Id.SHEET_REPORT, className="sheet-zone"), subset, more]


def shows(decision: Decision) -> bool:
    return decision.topic in SHEET_TOPICS or (decision.topic == "samples" and decision.warning)


def warnings(dataset: Dataset) -> list[html.Div | html.P]:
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
    sources = Input(Id.UPLOAD, "data"), Input(Id.DRAFT_FILES, "data")
    FORM.register(app, on_offer, sources[0], Input(QUESTION.typed, "value"), sources[1])

    @app.callback(Output(Id.SHEET_REPORT, "children"), *sources)
    def report(address: Address, _: Any) -> Any:
        if "upload" not in address:
            return no_update
        groups = groups_of(address)
        return _report(
            list(groups.matrix.decisions) if groups else [], find_draft(address["upload"])
        )

    @app.callback(
        Input(Id.REMOVED_FILE, "data"), State(Id.UPLOAD, "data"), prevent_initial_call=True
    )
    def remove_file(removed: dict[str, str], address: Address) -> None:
        draft = keep_file(address["upload"], removed["role"], None)
        set_props(Id.DRAFT_FILES, {"data": draft.files})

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


def _warning(dataset: Dataset, text: str) -> html.Div | html.P:
    is_small = is_about_few_samples(text) and may_borrow(dataset, Settings())
    if is_small and not why_unlike_atlas(dataset):
        return widgets.note(
            f"With {dataset.n} samples, the network will borrow from an atlas of reference "
            "proteomes, if your data agree with it. Every test will use your samples alone."
        )
    parts: list[Any] = [html.Span(text)]
    if remedy := dataset.remedies.get(text):
        filled = FORM.filling(remedy.added_to(dataset.preparation))
        parts.append(widgets.button(remedy.label, fill=filled | {Id.CORRECTIONS: {"open": True}}))
    return html.Div(parts, className="warnings", role="status")


def _report(decisions: list[Decision], draft: Draft) -> list[Any]:
    has_sheet = "samples" in draft.files
    hint = "Optional: a table of the samples' names with their groups, batches or survival."
    told = sample_form.match_report(decisions) or [None if has_sheet else widgets.note(hint)]
    remove = widgets.button("Remove", "quiet", "Remove the sample sheet", detach="samples")
    buttons = [sample_form.sheet_button(has_sheet), remove if has_sheet else None]
    if "gene_sets" in draft.files:
        remove = widgets.button("Remove", "quiet", "Remove the gene sets", detach="gene_sets")
        told.append(widgets.note(["Your own gene sets will be scored.", remove]))
    return [html.Div(buttons, className="chips"), *told]
