"""Before the fit: how an upload was read, each decision, and the way to change it."""

from dataclasses import asdict
from typing import Any

import pandas as pd
from dash import Dash, Input, Output, State, html

from bngc_dash.preparing.choices import Preparation, Reading
from bngc_dash.reading import Matrix
from bngc_dash.results.pipeline import estimate_seconds
from bngc_dash.results.settings import Settings
from bngc_dash.storage.uploads import Upload, find_upload
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import Decision
from bngc_dash.web import controls, page, sample_form, widgets
from bngc_dash.web.ids import Id
from bngc_dash.web.jobs.callbacks import submit
from bngc_dash.web.jobs.requests import AnalysisRequest, ReadingRequest
from bngc_dash.web.jobs.sources import UploadSource
from bngc_dash.web.jobs.warm_up import warm_names
from bngc_dash.web.start import blocks, samples

_OPTIONS = controls.on_page(Preparation)
_CONTROLS = (*samples.FORM.ids, *(option.flag for option in _OPTIONS))
# The decisions that have a control, and are shown beside it.
_TOPICS = ("subset", *(option.topic or option.name for option in _OPTIONS))
# A doubt about which cells are the measurements comes before the table and the plots.
_WHAT_WAS_READ = ("sheet", "format", "blocks", "annotations")
_CLOSE = dict.fromkeys(["upload", *Reading.declared()])


def register(app: Dash) -> None:
    blocks.register(app)
    samples.register(app)

    @app.callback(
        Output(Id.PREVIEW, "children"), Input(Id.UPLOAD, "data"), prevent_initial_call=True
    )
    def open_preview(chosen: dict[str, str]) -> Any:
        if "upload" not in chosen:
            return None
        upload, reading = find_upload(chosen["upload"]), Reading.picked(chosen)
        if not upload.is_quick(reading):
            submit(ReadingRequest(upload.id, reading))
            return None
        try:
            matrix = upload.matrix(reading)
        except InputError:  # the user's own choice may be at fault; keep the way back in view
            matrix = upload.matrix()
        return _dialog(upload, matrix, reading)

    @app.callback(
        Output(Id.PREVIEW_BODY, "children"),
        Output(Id.ANALYSE, "disabled"),
        *(Output(f"decided-{topic}", "children") for topic in _TOPICS),
        State(Id.UPLOAD, "data"),
        Input(Id.SAMPLE_SHEET, "data"),
        *(Input(control, "value") for control in _CONTROLS),
    )
    def show_decisions(chosen: dict[str, str], *values: Any) -> tuple[Any, ...]:
        matrix, blank = None, [None] * len(_TOPICS)
        try:
            matrix = find_upload(chosen.get("upload")).matrix(Reading.picked(chosen))
            source = _source(chosen, *values)
            dataset = source.dataset()
        except InputError as error:
            problem = html.P(str(error), className="warnings", role="alert")
            as_read = _as_read(matrix, matrix.decisions) if matrix else []
            return [problem, *as_read], True, *blank
        n, p = dataset.n, len(dataset.proteins)
        warm_names()
        wait = estimate_seconds(p, Settings())
        size: list[Any] = [
            html.Strong(f"{n:,} samples × {p:,} proteins"),
            f" will be analysed. The fit will take {widgets.duration(wait)}."
            if wait > 10
            else " will be analysed.",
        ]
        others = [d for d in dataset.decisions if d.topic not in _TOPICS and not samples.shows(d)]
        beside = [[_said(d) for d in dataset.decisions if d.topic == topic] for topic in _TOPICS]
        *read, notes = _as_read(matrix, others)
        warnings, plots = samples.warnings(dataset), samples.plots(dataset, source)
        return [html.P(size, className="lead"), *warnings, *read, plots, notes], False, *beside

    @app.callback(
        Input(Id.SHEET, "value"), State(Id.SHEET, "placeholder"), prevent_initial_call=True
    )
    def choose_sheet(sheet: str, shown: str) -> None:
        if sheet != shown:
            page.go(replace=True, **asdict(Reading(sheet=sheet)))

    @app.callback(
        Input(Id.ANALYSE, "n_clicks"),
        State(Id.UPLOAD, "data"),
        State(Id.SAMPLE_SHEET, "data"),
        *(State(control, "value") for control in _CONTROLS),
        prevent_initial_call=True,
    )
    def analyse(clicks: int | None, chosen: dict[str, str], *values: Any) -> None:
        if clicks:
            submit(AnalysisRequest(_source(chosen, *values)))


def _source(chosen: dict[str, str], sheet: dict[str, str] | None, *held: Any) -> UploadSource:
    """From the URL, and from what the controls hold."""
    own = len(samples.FORM.ids)
    values = sample_form.choices_in(held[:own]) | controls.values_of(_OPTIONS, held[own:])
    files = samples.sheet_files(chosen, sheet)
    return UploadSource(chosen["upload"], Reading.picked(chosen), Preparation(**values), files)


def _dialog(upload: Upload, matrix: Matrix, reading: Reading) -> html.Div:
    labelled = {}
    for option in _OPTIONS:
        typed = {"debounce": 0.4} if option.type in (int, float) else {}
        labelled[option.label] = controls.control(option, option.default, (), **typed)
    fields = [
        html.Div([widgets.field(label, control), html.Div(id=f"decided-{topic}", className="note")])
        for (label, control), topic in zip(labelled.items(), _TOPICS[1:], strict=True)
    ]
    fields[:0] = [*blocks.fields(matrix, reading), *samples.fields()]
    if len(matrix.sheets) > 1:
        current = reading.sheet or matrix.sheet
        sheets = widgets.choice(
            Id.SHEET, {s: s for s in matrix.sheets}, current, placeholder=current
        )
        fields.insert(0, widgets.field("Sheet", sheets))
    footer = [
        widgets.button("Close", go=_CLOSE),
        html.Button("Find clusters", id=Id.ANALYSE, className="primary", disabled=True),
    ]
    body = [
        html.Div(widgets.note("Preparing…"), id=Id.PREVIEW_BODY),
        html.Div(fields, className="stack"),
    ]
    modal: dict[str, Any] = {"aria-modal": "true", "aria-labelledby": "preview-title"}
    content = [
        html.H2(upload.name, id="preview-title"),
        html.Div(body, className="preview", tabIndex=0),
        html.Div(footer, className="footer"),
    ]
    dialog = html.Div(content, role="dialog", className="dialog", tabIndex=-1, **modal)
    return html.Div(dialog, className="backdrop", key=f"{upload.id}{reading}")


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
    """The way round that the file has it. Proteins with gaps give way: blanks show nothing."""
    top = matrix.values.iloc[:5]
    first = top.isna().sum().to_numpy().argsort(kind="stable")[:5]
    corner, axes = top.iloc[:, sorted(first)], "Samples ↓  Proteins →"
    if matrix.proteins_in == "rows":
        corner, axes = corner.T, "Proteins ↓  Samples →"
    corner = corner.map(lambda value: "" if pd.isna(value) else f"{value:.4g}")
    corner.insert(0, axes, corner.index, allow_duplicates=True)
    return corner


def _said(decision: Decision) -> html.Span:
    return html.Span(f"{decision.text} ", className="caution" if decision.warning else "")
