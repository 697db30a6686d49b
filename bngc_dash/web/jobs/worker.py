"""Run a job in the background callback, loading the method only once its turn has come."""

import contextlib
import re
import threading
import time
from dataclasses import replace

from filelock import Timeout

from bngc_dash.storage.eviction import evict
from bngc_dash.support.errors import explain
from bngc_dash.web.jobs import processes, queue
from bngc_dash.web.jobs.compiling import is_compiling
from bngc_dash.web.jobs.job import Job, Status, lower_priority
from bngc_dash.web.jobs.warm_up import compile_fitting

_REPORT_SECONDS = 0.15
_GRACE_SECONDS = 0.5


class _Cancelled(BaseException):
    """The job was cancelled. This is no Exception, so `except Exception` lets it through."""


def run_local_job(job_id: str) -> None:
    processes.end_with_server()
    job = Job(job_id)
    lower_priority(steps=job.size)
    _run(job, takes_turns=True)


def run_celery_job(job_id: str) -> None:
    """Run a job under Celery. A cancelled job that makes no report in time is killed."""
    from celery import current_app, current_task

    job, over = Job(job_id), threading.Event()
    control, task_id = current_app.control, current_task and current_task.request.id

    def watch() -> None:
        while not over.wait(_GRACE_SECONDS / 2):
            if job.is_cancelled:
                with contextlib.suppress(Exception):  # Redis may be down
                    if not over.wait(_GRACE_SECONDS):
                        control.terminate(task_id, signal="SIGKILL")
                return

    if task_id:
        threading.Thread(target=watch, daemon=True).start()
    try:
        _run(job, takes_turns=False)  # Celery has its own limit on jobs at once
    finally:
        over.set()


def _run(job: Job, takes_turns: bool) -> None:
    # Two tabs may launch the same job; the one that gets the lock runs it.
    with contextlib.suppress(Timeout, _Cancelled), job.lock().acquire(timeout=10):
        if job.reported().state != "submitted":
            return
        try:
            if takes_turns:
                job.record_process()
            _tell(job, Status("waiting"))
            with queue.turn(job) if takes_turns else contextlib.nullcontext():
                _work(job)
            outcome = Status("done", fraction=1)
        except Exception as error:
            outcome = Status("failed", explain(error))
        _tell(job, outcome)


def _work(job: Job) -> None:
    status, last = Status("running", started=time.time()), 0.0

    def progress(fraction: float, message: str) -> None:
        nonlocal status, last
        if job.is_cancelled:
            raise _Cancelled
        # A new step may be long and silent, so its name is never skipped. Counts may be.
        is_new = re.sub(r"[\d,]", "", message) != re.sub(r"[\d,]", "", status.message)
        if is_new or time.monotonic() - last > _REPORT_SECONDS:
            status = replace(status, message=message, fraction=float(fraction))
            _tell(job, status)
            last = time.monotonic()

    progress(0, queue.LOADING)
    from bngc_dash.web.jobs.tasks import carry_out

    if is_compiling():
        progress(0, queue.COMPILING)
        compile_fitting()
    progress(0, "Starting")
    carry_out(job.request or {}, job.id, progress)
    with contextlib.suppress(OSError):
        evict()


def _tell(job: Job, status: Status) -> None:
    """Report a job's status. The job goes on if that fails, as the page also looks for a result."""
    with contextlib.suppress(OSError):
        job.report(status)
