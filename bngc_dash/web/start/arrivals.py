"""Decide what happens to files once they have reached the server."""

import contextlib
from typing import Any

from dash import Dash, Input, State, set_props

from bngc_dash.gene_sets.annotation_files import read_annotation
from bngc_dash.gene_sets.set_files import read_gene_sets
from bngc_dash.preparing.annotating import annotated
from bngc_dash.preparing.annotations.sheets import join_sheet, read_sheet
from bngc_dash.preparing.choices import Reading
from bngc_dash.preparing.revision import scaled_matrix
from bngc_dash.reading import Matrix
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.result import Result
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.storage.answers import needs_job
from bngc_dash.storage.archive import open_result
from bngc_dash.storage.drafts import find_draft, keep_file
from bngc_dash.storage.uploads import Upload, find_upload
from bngc_dash.support.errors import InputError, naming_file
from bngc_dash.web.compare.picker import add_uploads
from bngc_dash.web.compare.sheets import described_by, with_sheet
from bngc_dash.web.components import page, widgets
from bngc_dash.web.components.ids import Id
from bngc_dash.web.jobs.callbacks import submit
from bngc_dash.web.jobs.questions import QuestionRequest
from bngc_dash.web.jobs.requests import AnalysisRequest, ReadingRequest
from bngc_dash.web.jobs.sources import RevisedSource, SavedSource
from bngc_dash.web.loading.address import Address, number
from bngc_dash.web.loading.loaded import load
from bngc_dash.web.loading.recognising import Role, one_of_each, roles_of

# The field of `Files` that takes each.
_FIELDS = {Role.SHEET: "samples", Role.GENE_SETS: "gene_sets", Role.ANNOTATION: "annotation"}
_NOUNS = {
    Role.SHEET: "a sample sheet",
    Role.GENE_SETS: "a list of gene sets",
    Role.ANNOTATION: "an annotation of proteins",
}

Arrived = dict[Role, Upload]


def register(app: Dash) -> None:
    @app.callback(
        Input(Id.UPLOADED, "data"),
        State(Id.WAITING_FILES, "data"),
        State(Id.SETS, "options", allow_optional=True),
        State(Id.SETS, "value", allow_optional=True),
        prevent_initial_call=True,
    )
    def on_arrival(arrived: dict[str, Any], waiting: Any, *picker: Any) -> None:
        uploads, address = [find_upload(upload) for upload in arrived["ids"]], arrived["address"]
        if arrived["purpose"] == "compare":
            _add_to_picker(uploads, *picker)
            return
        shown = _matrix_on_screen(address)
        files = one_of_each(roles_of(uploads, Role(arrived["purpose"]), shown))
        if result := files.get(Role.RESULT):
            with naming_file(result.name):
                _reopen(open_result(result.path))
        elif matrix := files.pop(Role.MATRIX, None):
            _start_draft(matrix, files)
        elif shown and "upload" in address:
            _add_to_draft(address["upload"], files, shown)
        elif isinstance(on_screen := _result_on_screen(address), Analysis):
            _add_to_analysis(files, address)
        elif isinstance(on_screen, Comparison) and Role.SHEET in files:
            submit(with_sheet(on_screen, address, files[Role.SHEET]))
        else:
            _wait_for_matrix(files, _still_waiting(waiting))


def _result_on_screen(address: Address) -> Result | None:
    with contextlib.suppress(InputError):
        return load(address.get("id"))
    return None


def _matrix_on_screen(address: Address) -> Matrix | None:
    with contextlib.suppress(InputError):
        if "upload" in address:
            return find_upload(address["upload"]).matrix(Reading.picked(address))
        return scaled_matrix(load(address.get("id"), Analysis).dataset)
    return None


def _reopen(result: Result) -> None:
    result_id = page.keep(result)
    if isinstance(result, Analysis) and needs_job(result_id, result):
        submit(QuestionRequest.of(result_id, result, {"id": result_id}), **page.NO_PREVIEW)
    else:
        page.show(result_id, **page.NO_PREVIEW)


def _start_draft(matrix: Upload, files: Arrived) -> None:
    """Open the preview. If the sheet does not fit the matrix, the preview says so."""
    if matrix.is_small:
        with naming_file(matrix.name):
            matrix.matrix()
    _add_to_draft(matrix.id, files)
    if matrix.is_small:
        page.go(**ReadingRequest(matrix.id).destination())
    else:
        submit(ReadingRequest(matrix.id), **page.NO_PREVIEW)


def _add_to_draft(upload_id: str, files: Arrived, matrix: Matrix | None = None) -> None:
    """Give the draft these files. One that is refused leaves the earlier one in place."""
    for role, file in files.items():
        with naming_file(file.name):
            if role == Role.GENE_SETS:
                read_gene_sets(file.path)
            elif role == Role.ANNOTATION and matrix:
                annotated(matrix, file.file)
            elif role == Role.ANNOTATION:
                read_annotation(file.path)  # if it lists other proteins, the preview says so
            elif matrix:
                join_sheet(matrix, read_sheet(file.file))
        draft = keep_file(upload_id, _FIELDS[role], file.id)
        set_props(Id.DRAFT_FILES, {"data": draft.files})


def _add_to_analysis(files: Arrived, address: Address) -> None:
    sheet, sets = files.get(Role.SHEET), files.get(Role.GENE_SETS)
    lam = number(address.get("lambda"), float)
    if sets:
        with naming_file(sets.name):
            read_gene_sets(sets.path)
    saved = SavedSource(address["id"], ask=address.get("ask"))
    annotation = files.get(Role.ANNOTATION)
    revising = [file.id if file else None for file in (sheet, annotation)]
    source = RevisedSource(saved.id, {}, *revising, ask=saved.ask) if any(revising) else saved
    with naming_file((sheet or annotation or files[Role.GENE_SETS]).name):
        submit(AnalysisRequest(source, {"lam": lam} if lam else {}, sets.id if sets else None))


def _wait_for_matrix(files: Arrived, earlier: Arrived) -> None:
    """Keep a sheet or gene sets that came first, and say what is missing."""
    set_props(Id.WAITING_FILES, {"data": {role: f.id for role, f in (earlier | files).items()}})
    role, file = next(iter(files.items()))
    told: list[Any] = [
        f"{file.name} looks like {_NOUNS[role]}. It is kept: now add the matrix that it goes with. "
    ]
    if role == Role.SHEET:
        try:
            file.matrix()
            told.append(widgets.button("It is the matrix", go={"upload": file.id}))
        except InputError as error:
            told.append(f"If it is itself the matrix: {error}")
    page.tell(*told)


def adopt_waiting(address: Address, waiting: Any) -> None:
    """Give a draft the files that came before its matrix, but none that is about another."""
    if not waiting or not (matrix := _matrix_on_screen(address)):
        return
    set_props(Id.WAITING_FILES, {"data": None})
    draft = find_draft(address["upload"])
    for role, file in _still_waiting(waiting).items():
        if _FIELDS[role] in draft.files or file.id == address["upload"]:
            continue
        try:
            _add_to_draft(address["upload"], {role: file}, matrix)
        except InputError as error:
            page.tell(f"A file that you added earlier is not used. {error}")


def _still_waiting(waiting: Any) -> Arrived:
    with contextlib.suppress(InputError):
        return {Role(role): find_upload(file_id) for role, file_id in (waiting or {}).items()}
    return {}


def _add_to_picker(uploads: list[Upload], options: Any, chosen: list[str] | None) -> None:
    """Add data sets to Compare. A sheet goes to the matrices that came with it, or before it."""
    roles = roles_of(uploads, Role.MATRIX)
    if file := next((u for u in uploads if roles[u] in (Role.GENE_SETS, Role.ANNOTATION)), None):
        raise InputError(
            f"{file.name} looks like {_NOUNS[roles[file]]}. To use it, analyse it with its matrix "
            "first (Upload a matrix), and then pick that result here."
        )
    earlier = [find_upload(c.partition(":")[2]) for c in chosen or [] if c.startswith("upload:")]
    matrices = [upload for upload in uploads if roles[upload] == Role.MATRIX] or earlier
    for sheet in (upload for upload in uploads if roles[upload] == Role.SHEET):
        for matrix_id in described_by(sheet, {upload.id: upload.matrix() for upload in matrices}):
            keep_file(matrix_id, "samples", sheet.id)
    add_uploads([upload for upload in uploads if roles[upload] != Role.SHEET], options, chosen)
