"""What happens to files once they have reached the server."""

import contextlib
from collections.abc import Iterator
from typing import Any

from dash import Dash, Input, State, set_props

from bngc_dash.gene_sets.set_files import read_gene_sets
from bngc_dash.preparing.annotations.sheets import join_sheet, read_sheet
from bngc_dash.preparing.choices import Reading
from bngc_dash.preparing.revision import scaled_matrix
from bngc_dash.reading import Matrix
from bngc_dash.results.analysis import Analysis
from bngc_dash.storage.archive import open_result
from bngc_dash.storage.drafts import keep_file
from bngc_dash.storage.uploads import Upload, find_upload
from bngc_dash.support.errors import InputError
from bngc_dash.web import page
from bngc_dash.web.compare.picker import add_uploads
from bngc_dash.web.ids import Id
from bngc_dash.web.jobs.callbacks import submit
from bngc_dash.web.jobs.requests import AnalysisRequest, ReadingRequest
from bngc_dash.web.jobs.sources import RevisedSource, SavedSource
from bngc_dash.web.loaded import Address, load, number
from bngc_dash.web.start.recognising import Role, role_of, roles_of

_FIELDS = {Role.SHEET: "samples", Role.GENE_SETS: "gene_sets"}  # of `Files`
_NOUNS = {Role.SHEET: "a sample sheet", Role.GENE_SETS: "a list of gene sets"}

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
            _refuse_companions(uploads)
            add_uploads(uploads, *picker)
            return
        shown = _matrix_on_screen(address)
        files = roles_of(uploads, Role(arrived["purpose"]), shown)
        if result := files.get(Role.RESULT):
            with _blaming(result):
                page.show(page.keep(open_result(result.path)), **page.NO_PREVIEW)
        elif matrix := files.pop(Role.MATRIX, None):
            _start_draft(matrix, _still_waiting(waiting) | files)
        elif shown and "upload" in address:
            _add_to_draft(address["upload"], files, shown)
        elif _is_analysis(address):
            _add_to_analysis(files, address)
        else:
            _wait_for_matrix(files)


def _is_analysis(address: Address) -> bool:
    with contextlib.suppress(InputError):
        return isinstance(load(address.get("id")), Analysis)
    return False


def _matrix_on_screen(address: Address) -> Matrix | None:
    with contextlib.suppress(InputError):
        if "upload" in address:
            return find_upload(address["upload"]).matrix(Reading.picked(address))
        return scaled_matrix(load(address.get("id"), Analysis).dataset)
    return None


def _start_draft(matrix: Upload, files: Arrived) -> None:
    """Open the preview. If the sheet does not fit the matrix, the preview says so."""
    if matrix.is_small:
        with _blaming(matrix):
            matrix.matrix()
    _add_to_draft(matrix.id, files)
    set_props(Id.WAITING_FILES, {"data": None})
    if matrix.is_small:
        page.go(**ReadingRequest(matrix.id).destination())
    else:
        submit(ReadingRequest(matrix.id), **page.NO_PREVIEW)


def _add_to_draft(upload_id: str, files: Arrived, matrix: Matrix | None = None) -> None:
    """A file that is refused leaves the earlier one in place."""
    for role, file in files.items():
        with _blaming(file):
            if role == Role.GENE_SETS:
                read_gene_sets(file.path)
            elif matrix:
                join_sheet(matrix, read_sheet(file.file))
        draft = keep_file(upload_id, _FIELDS[role], file.id)
        set_props(Id.DRAFT_FILES, {"data": draft.files})


def _add_to_analysis(files: Arrived, address: Address) -> None:
    sheet, sets = files.get(Role.SHEET), files.get(Role.GENE_SETS)
    lam = number(address.get("lambda"), float)
    if sets:
        with _blaming(sets):
            read_gene_sets(sets.path)
    source = RevisedSource(address["id"], sheet=sheet.id) if sheet else SavedSource(address["id"])
    with _blaming(sheet or files[Role.GENE_SETS]):
        submit(AnalysisRequest(source, {"lam": lam} if lam else {}, sets.id if sets else None))


def _wait_for_matrix(files: Arrived) -> None:
    """Keep a sheet or gene sets that came first, and say what is missing."""
    set_props(Id.WAITING_FILES, {"data": {role: file.id for role, file in files.items()}})
    role, file = next(iter(files.items()))
    told = (
        f"{file.name} looks like {_NOUNS[role]}. It is kept: now add the matrix that it goes with."
    )
    if role == Role.SHEET:
        try:
            file.matrix()
        except InputError as error:
            told += f" If it is itself the matrix: {error}"
    raise InputError(told)


def _still_waiting(waiting: Any) -> Arrived:
    with contextlib.suppress(InputError):
        return {Role(role): find_upload(file_id) for role, file_id in (waiting or {}).items()}
    return {}


def _refuse_companions(uploads: list[Upload]) -> None:
    for upload in uploads:
        if noun := _NOUNS.get(role_of(upload, Role.MATRIX)):
            raise InputError(
                f"{upload.name} looks like {noun}. To use it, analyse it with its matrix first "
                "(Upload a matrix), and then pick that result here."
            )


@contextlib.contextmanager
def _blaming(upload: Upload) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{upload.name}: {error}") from None
