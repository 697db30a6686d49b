"""Show, before the fit, how an upload was read, with the way to change each decision."""

from typing import Any

import pandas as pd
from dash import Dash, Input, Output, State, dcc, html, no_update

from bngc_dash.preparing.choices import Preparation, Reading
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.reading import Matrix
from bngc_dash.results.pipeline import estimate_seconds
from bngc_dash.results.settings import Settings
from bngc_dash.storage.drafts import Draft, find_draft, keep_address, keep_controls
from bngc_dash.storage.uploads import Upload, find_upload
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import Decision
from bngc_dash.web.components import controls, page, sample_form, widgets
from bngc_dash.web.components.ids import Id
from bngc_dash.web.components.parts import script
from bngc_dash.web.jobs.callbacks import submit
from bngc_dash.web.jobs.requests import AnalysisRequest, ReadingRequest
from bngc_dash.web.jobs.sources import UploadSource
from bngc_dash.web.jobs.warm_up import warm_names
from bngc_dash.web.loading.address import Address
from bngc_dash.web.start import arrivals, blocks, organism, question, samples

_OPTIONS = controls.on_page(Preparation)
# The draft keeps the value of each of these.
_CONTROLS = (
    *samples.FORM.ids.values(),
    *(option.flag for option in _OPTIONS),
    question.FORM.held,
    question.FORM.typed,
)
# The decisions that have a control, and are shown beside it.
_DECIDED = [option for option in _OPTIONS if option.topic]
_TOPICS = ("subset", *(option.topic for option in _DECIDED))
# A doubt about which cells are the measurements comes before the table and the plots.
_WHAT_WAS_READ = ("sheet", "format", "blocks", "annotations")


def register(app: Dash) -> None:
    blocks.register(app)
    organism.register(app)
    samples.register(app)
    question.register(app)
    _register_draft(app)
    app.clientside_callback(
        script("chooseSheet"),
        Input(Id.SHEET, "value"),
        State(Id.SHEET, "placeholder"),
        prevent_initial_call=True,
    )

    @app.callback(Output(Id.READING_FIELDS, "children"), Input(Id.UPLOAD, "data"))
    def show_reading(address: Address) -> Any:
        if "upload" not in address:
            return no_update
        keep_address(address)
        upload, reading = find_upload(address["upload"]), Reading.picked(address)
        if upload.is_quick(reading):
            return _reading_fields(upload, reading)
        submit(ReadingRequest(upload.id, reading), **page.NO_PREVIEW)
        return no_update

    @app.callback(
        Output(Id.PREVIEW_BODY, "children"),
        Output(Id.ANALYSE, "disabled"),
        Output(Id.PREVIEW_PROBLEM, "children"),
        *(Output(f"decided-{topic}", "children") for topic in _TOPICS),
        Input(Id.CHOICES, "data"),
        Input(Id.UPLOAD, "data"),
        Input(Id.DRAFT_FILES, "data"),
    )
    def show_decisions(choices: dict[str, Any], address: Address, _: Any) -> Any:
        reading, matrix = Reading.picked(address), None
        if "upload" not in address or not find_upload(address["upload"]).is_quick(reading):
            return no_update
        try:
            matrix = find_upload(address["upload"]).matrix(reading)
            source = _source(address, choices)
            dataset = source.dataset()
        except InputError as error:
            problem = html.P(str(error), className="warnings", role="alert")
            as_read = _as_read(matrix, matrix.decisions) if matrix else []
            return [problem, *as_read], True, str(error), *[None] * len(_TOPICS)
        warm_names()
        question.remember(source, dataset)
        beside = [[_said(d) for d in dataset.decisions if d.topic == topic] for topic in _TOPICS]
        return _body(matrix, dataset, source), False, None, *beside

    @app.callback(
        Input(Id.ANALYSE, "n_clicks"),
        State(Id.UPLOAD, "data"),
        *(State(control, "value") for control in _CONTROLS),
        prevent_initial_call=True,
    )
    def analyse(clicks: int | None, address: Address, *values: Any) -> None:
        if clicks:
            choices = dict(zip(_CONTROLS, values, strict=True))
            source = _source(address, choices)
            asked = question.asked(choices[question.FORM.held], source)
            gene_sets = find_draft(source.id).files.get("gene_sets")
            submit(AnalysisRequest(source, asked, gene_sets), **page.NO_PREVIEW)


def _register_draft(app: Dash) -> None:
    app.clientside_callback(
        script("keepDraft"),
        *(Input(control, "value") for control in _CONTROLS),
        State(Id.CHOICES, "data"),
        State(Id.DRAFT_CONTROLS, "data"),
    )

    @app.callback(Input(Id.DRAFT, "data"), prevent_initial_call=True)
    def save(latest: dict[str, Any] | None) -> None:
        if latest:
            keep_controls(latest["upload"], latest["controls"], latest["chosen_at"])

    @app.callback(
        Output(Id.PREVIEW, "children"),
        Input(Id.PREVIEWED, "data"),
        State(Id.UPLOAD, "data"),
        State(Id.DRAFT, "data"),
        State(Id.JOB, "data"),
        State(Id.ROUTE, "data"),
        State(Id.WAITING_FILES, "data"),
        prevent_initial_call=True,
    )
    def open_preview(
        _: Address, address: Address, latest: Any, job: Address, route: Address, waiting: Any
    ) -> Any:
        if "upload" not in address:
            is_abandoned = latest and not job and "id" not in route
            return _reminder(latest["upload"]) if is_abandoned else None
        if latest and latest["upload"] == address["upload"]:
            save(latest)  # which may still be on its way
        arrivals.adopt_waiting(address, waiting)
        page.list_draft(address["upload"])
        return _dialog(find_upload(address["upload"]), keep_address(address))


def _source(address: Address, choices: dict[str, Any]) -> UploadSource:
    """Describe the data by the URL, the draft's sheet and what the controls hold."""
    typed = choices.get(question.FORM.typed)
    files = {"samples": sheet} if (sheet := samples.sheet_in_use(address, typed)) else {}
    if annotation := find_draft(address["upload"]).files.get("annotation"):
        files["annotation"] = annotation
    held = samples.FORM.held(choices)
    held = sample_form.still_offered(held, samples.on_offer(held, address, typed))
    values = controls.values_of(_OPTIONS, [choices[option.flag] for option in _OPTIONS])
    preparation = Preparation(**sample_form.choices_in(held), **values)
    return UploadSource(address["upload"], Reading.picked(address), preparation, files)


def _reminder(upload_id: str) -> html.Div | None:
    """Say that closing the preview has lost nothing."""
    try:
        name, draft = find_upload(upload_id).name, find_draft(upload_id)
    except InputError:
        return None
    parts = [
        html.Span(f"{widgets.clipped(name, 60)} and your choices are kept under Recent."),
        widgets.button("Continue", go=draft.address),
        widgets.button("✕", "quiet", "Dismiss the reminder", fill={Id.PREVIEW: {"children": None}}),
    ]
    return html.Div(parts, className="reminder", role="status")


def _dialog(upload: Upload, draft: Draft) -> html.Div:
    fields = [html.Div(id=Id.READING_FIELDS, className="stack"), *samples.fields(draft)]
    fields.append(organism.field())
    for option in _DECIDED:
        field = widgets.field(option.label, controls.control(option, option.default))
        fields.append(html.Div([field, html.Div(id=f"decided-{option.topic}", className="note")]))
    partition = [question.section(), html.Div(widgets.note("Preparing…"), id=Id.PREVIEW_BODY)]
    body = [html.Div(partition, className="stack"), html.Div(fields, className="stack")]
    form = html.Div(body, className="preview", tabIndex=0)
    for control in draft.controls.keys() & _CONTROLS:
        form[control].value = draft.controls[control]
    footer = [
        html.Span(id=Id.PREVIEW_PROBLEM, className="caution"),  # the body may be scrolled away
        widgets.button("Close", go=page.NO_PREVIEW),
        html.Button("Find clusters", id=Id.ANALYSE, className="primary", disabled=True),
    ]
    modal: dict[str, Any] = {"aria-modal": "true", "aria-labelledby": "preview-title"}
    content = [
        html.H2(upload.name, id="preview-title"),
        form,
        html.Div(footer, className="footer"),
        dcc.Store(Id.CHOICES, data={control: form[control].value for control in _CONTROLS}),
        dcc.Store(Id.DRAFT_CONTROLS, data={"upload": upload.id, "ids": _CONTROLS}),
    ]
    dialog = html.Div(content, role="dialog", className="dialog", tabIndex=-1, **modal)
    return html.Div(dialog, className="backdrop", key=upload.id)


def _reading_fields(upload: Upload, reading: Reading) -> html.Div:
    try:
        matrix = upload.matrix(reading)
    except InputError:  # the user's own choice may be at fault; keep the way back in view
        matrix = upload.matrix()
    fields = blocks.fields(matrix, reading)
    if len(matrix.sheets) > 1:
        current, names = reading.sheet or matrix.sheet, {name: name for name in matrix.sheets}
        fields.insert(
            0, widgets.field("Sheet", widgets.choice(Id.SHEET, names, current, placeholder=current))
        )
    return html.Div(fields, className="stack", key=str(reading))


def _body(matrix: Matrix, dataset: Dataset, source: UploadSource) -> list[Any]:
    n, p = dataset.n, len(dataset.proteins)
    wait = estimate_seconds(p, Settings())
    size: list[Any] = [
        html.Strong(f"{n:,} samples × {p:,} proteins"),
        " will be analysed.",
        f" The fit will take {widgets.duration(wait)}." if wait > 10 else "",
    ]
    others = [d for d in dataset.decisions if d.topic not in _TOPICS and not samples.shows(d)]
    *read, notes = _as_read(matrix, others)
    warnings, plots = samples.warnings(dataset), samples.plots(dataset, source)
    return [html.P(size, className="lead"), *warnings, *read, plots, notes]


def _as_read(matrix: Matrix, decisions: Any) -> list[Any]:
    other = "rows" if matrix.proteins_in == "columns" else "columns"
    swap = widgets.button("Swap samples and proteins", go={"proteins": other})
    turned = " ".join(d.text for d in decisions if d.topic == "orientation")
    doubts = [d for d in decisions if d.warning and d.topic in _WHAT_WAS_READ]
    return [
        *(html.P(doubt.text, className="warnings") for doubt in doubts),
        html.Div(
            [html.Span(turned), swap], className="turned" if matrix.orientation_sure else "warnings"
        ),
        html.Div(widgets.table(_corner(matrix)), className="corner"),
        widgets.bullets(
            _said(d) for d in decisions if d.topic != "orientation" and d not in doubts
        ),
    ]


def _corner(matrix: Matrix) -> pd.DataFrame:
    """Return a few cells, the way round that the file has them, preferring those with values."""
    top = matrix.values.iloc[:5]
    first = top.isna().sum().to_numpy().argsort(kind="stable")[:5]
    corner, axes = top.iloc[:, sorted(first)], "Samples ↓  Proteins →"
    if matrix.proteins_in == "rows":
        corner, axes = corner.T, "Proteins ↓  Samples →"
    corner = corner.map(lambda value: "" if pd.isna(value) else f"{value:.4g}")
    corner.insert(0, axes, corner.index.map(widgets.clipped), allow_duplicates=True)
    return corner


def _said(decision: Decision) -> html.Span:
    return html.Span(f"{decision.text} ", className="caution" if decision.warning else "")
