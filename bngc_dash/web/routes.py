"""Serve the routes beside Dash's own: uploads, downloads, the live view and health."""

import gzip
import io
import json
import re
from dataclasses import replace
from typing import Any
from urllib.parse import quote, unquote

import flask
import numpy as np
from plotly.io.json import to_json_plotly
from werkzeug.exceptions import HTTPException

from bngc_dash.containers import limits
from bngc_dash.containers.limits import MAX_FILE_BYTES
from bngc_dash.export import package
from bngc_dash.export.file_names import download_name, figure_stem
from bngc_dash.figures.gallery import gallery
from bngc_dash.figures.scenes.drawing import Frame
from bngc_dash.figures.vector import without_bitmaps
from bngc_dash.figures.view import View
from bngc_dash.preparing.dataset import EXAMPLE_FILE
from bngc_dash.reference.example import example_frame
from bngc_dash.storage.eviction import evict
from bngc_dash.storage.tables import find_table
from bngc_dash.storage.uploads import receive
from bngc_dash.support.errors import InputError, explain
from bngc_dash.web.components.paging import page_of
from bngc_dash.web.loading.address import view_of
from bngc_dash.web.result.live import stop_at

blueprint = flask.Blueprint("bngc", __name__)


@blueprint.get("/health")
def health() -> dict[str, str]:
    return {"status": "ok"}


@blueprint.get("/example.csv")
def example() -> flask.Response:
    return _attachment(example_frame().to_csv().encode(), EXAMPLE_FILE)


@blueprint.post("/upload")
def upload() -> dict[str, str]:
    """Stream the request's body to disk. The file's name is in a header, which logs omit."""
    limits.check_bytes(flask.request.content_length or 0, MAX_FILE_BYTES, "The file")
    name = _plain(unquote(flask.request.headers.get("X-File-Name", ""))) or "upload"
    evict()
    return {"id": receive(flask.request.stream, name).id}


@blueprint.post("/_live")
def live() -> flask.Response:
    """Give the page what it shows of a result at one stop of its slider."""
    zipped = stop_at(flask.request.form.to_dict())
    if not flask.request.accept_encodings["gzip"]:
        return flask.Response(gzip.decompress(zipped), mimetype="application/json")
    return flask.Response(zipped, 200, {"Content-Encoding": "gzip"}, "application/json")


@blueprint.post("/_table/<table_id>")
def table(table_id: str) -> dict[str, Any]:
    """Give the page one screenful of a table's rows."""
    return page_of(find_table(table_id), flask.request.get_json(force=True))


@blueprint.post("/figures")
def figures() -> flask.Response:
    """Return one figure by name, or all of them, for the browser to turn into images."""
    view, wanted = _view(), flask.request.form.get("name")
    plain = {name: plot.sized() for name, plot in gallery(view).items() if wanted in (None, name)}
    vectors = {name: without_bitmaps(figure) for name, figure in plain.items()}
    # For a PNG, thousands of shapes would only take the browser seconds longer.
    content = to_json_plotly(
        {"stem": _plain(figure_stem(view)), "figures": vectors, "for_png": plain}
    )
    return flask.Response(content, mimetype="application/json")


@blueprint.post("/download/<name>")
def download(name: str) -> flask.Response:
    view = _view()
    if name == "everything.zip":
        sent = flask.request.files.items()
        images = {
            key: file.read() for key, file in sent if re.fullmatch(r"[a-z\d_-]+\.(svg|png)", key)
        }
        return _attachment(package.to_zip(view, images), _plain(download_name(view, name)))
    make = package.files(view, with_explorer=True).get(name)
    if make is None:
        raise InputError("This result has no such file.")
    return _attachment(make(), _plain(download_name(view, name)))


@blueprint.app_errorhandler(Exception)
def as_plain_text(error: Exception) -> flask.Response | HTTPException:
    """Answer with the error in words. Flask then does not log text that may quote a user's data."""
    if isinstance(error, HTTPException):
        return error
    status = 400 if isinstance(error, InputError) else 500
    return flask.Response(explain(error), status, mimetype="text/plain")


def _view() -> View:
    """Rebuild the page's view from its URL, where its nodes are, and the part that is in sight."""
    view, positions, frame = view_of(flask.request.form), _numbers("positions"), _numbers("frame")
    if positions.size:
        view = replace(view, positions=positions)
    if frame.shape == (5,) and frame[4] > 0 and (frame[2:4] > frame[:2]).all():
        view = replace(view, frame=Frame(tuple(frame[:4].tolist()), float(frame[4])))
    return view


def _numbers(field: str) -> np.ndarray:
    try:
        numbers = np.array(json.loads(flask.request.form.get(field, "[]")), float)
    except (ValueError, TypeError):
        raise InputError(f"The {field} must be a list of numbers.") from None
    return numbers if np.isfinite(numbers).all() else np.zeros(0)


def _plain(name: str) -> str:
    """Make a text fit for a header, and for a file's name."""
    return re.sub(r"[\x00-\x1f\x7f/\\]", "_", name)[:200]


def _attachment(content: bytes, name: str) -> flask.Response:
    response = flask.send_file(io.BytesIO(content), "application/octet-stream", True, name)
    response.headers["X-File-Name"] = quote(name)  # for the page, which saves the file itself
    return response
