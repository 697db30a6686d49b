"""Keep the queue of jobs on disk, so that every server process and worker sees the same one.

Jobs take the shared slots in the order they came. So that none waits for a larger one, there is one
more slot for each size but the largest, which a job may take only to get past a larger job.
"""

import contextlib
import shutil
from collections.abc import Iterator
from dataclasses import replace
from time import sleep, time, time_ns
from typing import Any

from filelock import FileLock, Timeout

from bngc_dash.storage.home import cache_folder, new_id
from bngc_dash.support.configuration import configuration
from bngc_dash.support.errors import InputError
from bngc_dash.web.jobs.broker import NO_REDIS, redis_answers
from bngc_dash.web.jobs.compiling import is_compiling
from bngc_dash.web.jobs.job import Job, Size, Status

NO_WORKER = "No worker has taken this job. Ask whoever runs this server to start the workers."
COMPILING = "Compiling the method for this computer. This is needed only the first time."
LOADING = "Loading the libraries"
# How long a job may go unclaimed while nothing else runs. A local worker loads libraries first.
_CELERY_SECONDS, _LOCAL_SECONDS = 15, 60

Line = list[tuple[Job, Status]]


def enqueue(request: dict[str, Any], size: Size = Size.SMALL) -> Job:
    with FileLock(cache_folder("locks") / "queue"):
        if len(_line()) >= configuration().jobs + configuration().queue:
            raise InputError("The server's queue is full. Try again in a minute.")
        job = Job(new_id())
        try:
            job.create(request, size)
            (cache_folder("queue") / f"{time_ns():020}-{job.id}").touch()
        except OSError:
            shutil.rmtree(job.folder, ignore_errors=True)
            raise
    if configuration().redis and not redis_answers():
        job.report(Status("failed", NO_REDIS))
    return job


def status_and_place(job: Job) -> tuple[Status, int]:
    """Return the job's status, and its place in the queue if others hold it up."""
    line, status = _line(), job.status()
    if status.is_over:
        return status, 0
    if status.state != "running" and (place := _place(job, _ahead(job, line))):
        return status, place
    if status.state == "submitted" and not configuration().redis:  # its process is warming up
        return replace(status, message=COMPILING if is_compiling() else LOADING), 0
    return status, 0


@contextlib.contextmanager
def turn(job: Job) -> Iterator[None]:
    """Wait for a slot that the job may take."""
    while True:
        for slot in _slots_for(job, _ahead(job, _line())):
            lock = FileLock(cache_folder("locks") / f"slot-{slot}")
            try:
                lock.acquire(blocking=False)
            except Timeout:
                continue
            try:
                yield
            finally:
                lock.release()
            return
        sleep(0.3)


def _ahead(job: Job, line: Line) -> Line:
    """Return the other jobs that came earlier or are running."""
    ids = [other.id for other, _ in line]
    position = ids.index(job.id) if job.id in ids else len(ids)
    later = line[position + 1 :]
    return line[:position] + [entry for entry in later if entry[1].state == "running"]


def _slots_for(job: Job, ahead: Line) -> list[str]:
    """List the slots that the job may try: the shared ones, and its own size's if it may pass."""
    waiting = [other for other, status in ahead if status.state == "waiting"]
    slots = [] if waiting else [str(slot) for slot in range(configuration().jobs)]
    passes = any(other.size > job.size for other, _ in ahead)
    if passes and all(other.size != job.size for other in waiting):
        slots.append(job.size.name.lower())
    return slots


def _place(job: Job, ahead: Line) -> int:
    """Return the job's place in the queue, counted from 1, or 0 if there is a slot for it."""
    room = configuration().jobs
    if len(ahead) >= room and any(other.size > job.size for other, _ in ahead):
        ahead, room = [entry for entry in ahead if entry[0].size == job.size], 1
    return 0 if len(ahead) < room else 1 + sum(status.state != "running" for _, status in ahead)


def _line() -> Line:
    """Return the unfinished jobs, oldest first, and drop those that are over or never taken."""
    folder, line = cache_folder("queue"), []
    for ticket in sorted(folder.iterdir()):
        job = Job(ticket.name.partition("-")[2])
        status = job.status()
        if status.is_over:
            with contextlib.suppress(OSError):  # another process is removing it too
                ticket.unlink()
            if status.message not in (NO_WORKER, NO_REDIS) and status.state != "cancelled":
                _note_activity()
        else:
            line.append((job, status))
    if line and is_compiling():
        _note_activity()
    patience = _CELERY_SECONDS if configuration().redis else _LOCAL_SECONDS
    if any(status.state != "submitted" for _, status in line) or _idle() < patience:
        return line
    for job, _ in line:
        if job.age() > patience and not job.is_taken:
            is_cut_off = configuration().redis and not redis_answers()
            job.report(Status("failed", NO_REDIS if is_cut_off else NO_WORKER))
    return line


def _note_activity() -> None:
    with contextlib.suppress(OSError):
        (cache_folder("locks") / "last-finished").touch()


def _idle() -> float:
    """Return the seconds since a worker last finished a job, or was compiling."""
    try:
        return time() - (cache_folder("locks") / "last-finished").stat().st_mtime
    except FileNotFoundError:
        return float("inf")
