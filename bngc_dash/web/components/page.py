"""Let a callback act on the page as a whole: move it, tell the user, and know whose it is."""

import contextlib
import time
from typing import Any

import flask
from dash import html, set_props

from bngc_dash.preparing.choices import Reading
from bngc_dash.results.result import Result
from bngc_dash.samples.design import Design
from bngc_dash.samples.question import Question, question_text
from bngc_dash.samples.question_words import question_sentence
from bngc_dash.storage.home import new_id
from bngc_dash.storage.recent import Recent
from bngc_dash.storage.results import save_result
from bngc_dash.storage.uploads import find_upload
from bngc_dash.support.errors import explain
from bngc_dash.web.components.ids import Id

NO_PREVIEW: dict[str, Any] = dict.fromkeys(["upload", *Reading.declared()])


def go(replace: bool = False, **changes: Any) -> None:
    """Change some of the URL's parameters. None removes one."""
    _navigate({"changes": changes, "replace": replace})


def show(result_id: str, continues: str | None = None, **changes: Any) -> None:
    """Go to a result. If it `continues` the one on the screen, the view stays as it is."""
    _navigate({"changes": {"id": result_id} | changes, "fresh": True, "continues": continues})


def leave_job(job_id: str, continues: str | None = None, **changes: Any) -> None:
    """Go on from a job that is done, unless the page has since stopped following it."""
    message = {"changes": changes | {"job": None}, "replace": True, "fresh": "id" in changes}
    _navigate(message | {"continues": continues, "ends": job_id})


def list_draft(upload_id: str) -> None:
    if not recent().find(upload_id):
        recent().add(upload_id, find_upload(upload_id).name, "draft")


def keep(result: Result) -> str:
    """Save what was reopened from a file, and list it among the recent results. Gives its ID."""
    result_id = new_id()
    save_result(result, result_id)
    recent().add(result_id, result.title, result.listed_as)
    return result_id


def note_question(result_id: str, design: Design | None) -> None:
    """Let Recent name a result's question, and reopen it on that one."""
    if entry := recent().find(result_id):
        ask = question_text(design.question) if design else entry.ask and question_text(Question())
        with contextlib.suppress(OSError):  # on a full disk the result still opens
            recent().keep_question(entry.id, ask, question_sentence(design) if design else "")


def tell(*said: Any) -> None:
    """Show a notice above the screen, and leave the screen as it is."""
    set_props(Id.NOTICE, {"children": html.Span(list(said))})


def report_error(error: Exception) -> None:
    tell(explain(error))


def recent() -> Recent:
    return Recent(flask.g.browser)


def _navigate(message: dict[str, Any]) -> None:
    # The time makes it new, even if it is the same as the last one. The visit, which the page
    # sent, tells it whether the user has gone elsewhere since.
    visit = flask.request.headers.get("X-Visit")
    set_props(Id.NAVIGATE, {"data": message | {"at": time.time(), "visit": visit}})
