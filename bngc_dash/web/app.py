"""Build the Dash app."""

import gzip
import mimetypes
import tempfile
from functools import lru_cache
from typing import IO, Any

import flask
from dash import Dash

from bngc_dash.containers.limits import MAX_FILE_BYTES
from bngc_dash.support.configuration import configuration
from bngc_dash.support.locations import ASSETS
from bngc_dash.support.threads import one_blas_thread
from bngc_dash.web import routes, shell
from bngc_dash.web.compare import callbacks as compare
from bngc_dash.web.compare import picker
from bngc_dash.web.components import page, parts
from bngc_dash.web.jobs import callbacks as jobs
from bngc_dash.web.jobs.managers import Workers, make_manager
from bngc_dash.web.learn import screen as learn
from bngc_dash.web.result import answer, question, samples, showing
from bngc_dash.web.result import callbacks as result
from bngc_dash.web.serving.access import Access, guard
from bngc_dash.web.start import arrivals, preview, recent, welcome

_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="assets/icon.svg">{%css%}</head>
<body>{%app_entry%}<footer>{%config%}{%scripts%}{%renderer%}</footer></body>
</html>"""
# Python takes these from Windows' registry, where other programs leave wrong ones.
_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_FIGURE_BYTES = 20_000_000


class _Request(flask.Request):
    """A request keeps the figures that are sent for a zip in memory, in case the disk is full."""

    def _get_file_stream(self, *_: Any, **__: Any) -> IO[bytes]:  # Werkzeug's hook for this
        return tempfile.SpooledTemporaryFile(_FIGURE_BYTES)


def create_app(access: Access, workers: Workers | None = None) -> Dash:
    """Build the app with its screens, routes and checks of access."""
    manager, run_job = workers or make_manager()
    prefix = configuration().prefix
    for extension, kind in _TYPES.items():
        mimetypes.add_type(kind, extension)
    server = flask.Flask(__name__)
    guard(server, access, prefix)  # before Dash adds its own hooks, so none runs for a stranger
    app = Dash(
        __name__,
        server=server,  # type: ignore[arg-type]  # documented, but missing from Dash's annotation
        title="bngc-dash",
        update_title="",
        index_string=_INDEX,
        assets_folder=str(ASSETS),
        assets_path_ignore=["explorer"],  # those are for explorer.html
        url_base_pathname=prefix,
        background_callback_manager=manager,
        suppress_callback_exceptions=True,
        on_error=page.report_error,
    )
    app.layout = shell.layout()
    for part in (shell, parts, welcome, arrivals, preview, recent, result, picker, compare, learn):
        part.register(app)
    for part in (samples, question, answer, showing):
        part.register(app)
    jobs.register(app, run_job)
    server.config.update(MAX_CONTENT_LENGTH=MAX_FILE_BYTES, MAX_FORM_MEMORY_SIZE=2_000_000)
    server.request_class = _Request
    server.register_blueprint(routes.blueprint, url_prefix=prefix)
    server.after_request(_compress_bundle)
    # A request's algebra is small, and spare threads would spin on a core that the browser needs.
    server.wsgi_app = one_blas_thread()(server.wsgi_app)  # type: ignore[method-assign]
    return app


def _compress_bundle(response: flask.Response) -> flask.Response:
    """Compress the libraries' scripts, which are nearly all of a first visit."""
    is_bundle = response.mimetype == _TYPES[".js"] and not response.direct_passthrough
    if is_bundle and response.status_code == 200:
        response.vary.add("Accept-Encoding")
        if flask.request.accept_encodings["gzip"]:
            response.set_data(_zipped(response.get_data()))
            response.content_encoding = "gzip"
    return response


@lru_cache(32)
def _zipped(content: bytes) -> bytes:
    return gzip.compress(content, 1)
