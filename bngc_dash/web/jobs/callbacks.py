"""Turn a request into a job, show its progress on the page, and go on to its result."""

import time
from collections.abc import Callable
from typing import Any

from dash import MATCH, Dash, Input, Output, State, ctx, html, no_update, set_props

from bngc_dash.storage.drafts import find_draft
from bngc_dash.storage.home import new_id
from bngc_dash.storage.results import discard_unfinished, is_saved
from bngc_dash.support.errors import InputError
from bngc_dash.web.components import page, widgets
from bngc_dash.web.components.ids import Id
from bngc_dash.web.components.parts import script
from bngc_dash.web.jobs import queue, tasks
from bngc_dash.web.jobs.compiling import is_compiling
from bngc_dash.web.jobs.job import Job, Size, Status
from bngc_dash.web.jobs.questions import QuestionRequest
from bngc_dash.web.jobs.requests import JobLabel, ReadingRequest, Request


def submit(request: Request, **changes: Any) -> None:
    """Do it now if that is quick, and otherwise queue it.

    Either way the page follows, with these further `changes` to its URL.
    """
    label = request.label()
    message = tasks.record(request, label)
    if request.is_quick():
        result_id = new_id()
        tasks.carry_out(message, result_id)
        page.show(result_id, label.continues, **dict.fromkeys(label.forgets), **changes)
    else:
        job = queue.enqueue(message, Size.of(request.effort()))
        result_id = job.id
        if not job.reported().is_over:
            set_props(Id.LAUNCH, {"data": job.id})  # even if the user has gone elsewhere by now
        page.go(job=result_id, **changes)
    if label.listed_as:
        page.recent().add(result_id, label.title, label.listed_as, label.detail)


def register(app: Dash, run_job: Callable[[str], None]) -> None:
    """Add the callbacks that submit, launch, follow and cancel a job."""
    # Dash ends a background callback when it starts another for the same output. Here only Cancel
    # ends a job, so each launch gets a store of its own.
    app.clientside_callback(
        script("launchJob"),
        Output(Id.LAUNCHER, "children"),
        Input(Id.LAUNCH, "data"),
        prevent_initial_call=True,
    )
    own = {"launch": MATCH}
    app.callback(Output(own, "clear_data"), Input(own, "data"), background=True)(run_job)

    app.clientside_callback(script("pollJob"), Input(Id.JOB, "data"), Input(Id.JOB_ANSWER, "data"))

    @app.callback(Input(Id.REQUEST, "data"), prevent_initial_call=True)
    def on_request(message: dict[str, Any]) -> None:
        submit(tasks.parse(message["request"]))

    @app.callback(
        Output(Id.JOB_BAR, "hidden"),
        Output(Id.JOB_TEXT, "children"),
        Output(Id.JOB_CANCEL, "hidden"),
        Output(Id.JOB_RETRY, "hidden"),
        Output(Id.JOB_CLOSE, "hidden"),
        Output(Id.JOB_ANSWER, "data"),
        Output(Id.LAUNCH, "data"),
        Input(Id.JOB, "data"),
        Input(Id.JOB_POLL, "data"),
        State(Id.LAUNCH, "data"),
        prevent_initial_call=True,
    )
    def follow(chosen: dict[str, str], _: int, launched: str | None) -> tuple[Any, ...]:
        if not (job_id := (chosen or {}).get("job")):
            return True, None, True, True, True, None, no_update
        job = Job(job_id)
        (status, place), request = queue.status_and_place(job), job.request or {}
        label = tasks.recorded_label(request)
        if status.state == "done" and (onward := _destination(request)):
            _note_under_recent(tasks.parse(request))
            page.leave_job(job.id, **onward)
        elif status.state == "done" or is_saved(job.id):
            status = _deliver(job, label)
        launch = job.id if status.state == "submitted" and launched != job.id else no_update
        stuck = status.state in ("failed", "cancelled")
        text = [*_progress(label, status, place), _way_to_draft(request) if stuck else None]
        answer = {"job": job.id, "over": status.is_over, "at": time.time()}
        return False, text, status.is_over, not (stuck and request), not stuck, answer, launch

    @app.callback(
        Input(Id.JOB_CANCEL, "n_clicks"),
        Input(Id.JOB_RETRY, "n_clicks"),
        State(Id.JOB, "data"),
        prevent_initial_call=True,
    )
    def cancel_or_retry(_cancel: int, _retry: int, chosen: dict[str, str]) -> None:
        job = Job(chosen.get("job"))
        if ctx.triggered_id == Id.JOB_CANCEL:
            job.cancel()
        elif request := job.request:
            submit(tasks.parse(request))
        else:
            raise InputError("This job is no longer on record. Start it afresh.")
        if not is_saved(job.id):
            page.recent().remove(job.id)
            discard_unfinished(job.id)


def _note_under_recent(done: Request) -> None:
    if isinstance(done, ReadingRequest):
        page.list_draft(done.upload)
    elif isinstance(done, QuestionRequest):
        page.note_question(done.analysis, done.design())


def _deliver(job: Job, label: JobLabel) -> Status:
    """Send the page on to a finished job's result, and return the status to show meanwhile."""
    # The screen would wait for those kernels too, and could not say so.
    if is_compiling():
        return Status("running", queue.COMPILING, fraction=1)
    page.leave_job(job.id, label.continues, id=job.id, **dict.fromkeys(label.forgets))
    return Status("done", fraction=1)


def _way_to_draft(message: dict[str, Any]) -> html.Button | None:
    """Offer to reopen the preview, if the job came from one and its upload is still there."""
    try:
        draft = find_draft(message.get("source", {}).get("upload"))
    except InputError:
        return None
    return widgets.button("Change the choices", go=draft.address | {"job": None})


def _destination(message: dict[str, Any]) -> dict[str, Any] | None:
    """Return where the page goes after a job that has no result of its own, or None."""
    try:
        return tasks.parse(message).destination()
    except InputError:  # its result may be there all the same
        return None


def _progress(label: JobLabel, status: Status, place: int) -> list[Any]:
    title = html.Strong(label.title)
    if status.state == "failed":
        return [title, html.Span(status.message, role="alert", className="failure")]
    if status.state == "cancelled":
        return [title, html.Span("Cancelled.", role="status")]
    message = status.message or "Starting"
    if place:
        message = f"Waiting for a free worker: number {place} in the queue"
    elif status.state == "running" and status.fraction > 0.05:
        spent = time.time() - status.started
        if (left := spent / status.fraction - spent) > 10 and spent > 5:
            message += f" · {widgets.duration(left)} left"
    parts = [title, widgets.bar(status.fraction, "Progress"), html.Span(message)]
    if names := label.names:
        position = status.fraction * (len(names) + label.further_steps)
        each = [
            html.Span([name, widgets.bar(min(max(position - index, 0), 1), name)])
            for index, name in enumerate(names)
        ]
        parts.append(html.Div(each, className="job-parts"))
    return parts
