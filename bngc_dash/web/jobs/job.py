"""Keep one job's folder: its request, its status, and a lock that its living worker holds.

Dash neither finds a job again after a reload nor notices a dead worker. The folder does both.
"""

import contextlib
import os
import shutil
import socket
import sys
import time
from dataclasses import asdict, dataclass
from enum import IntEnum
from typing import Any

import psutil
from filelock import FileLock
from propcache.api import cached_property

from bngc_dash.storage.home import cache_folder, checked
from bngc_dash.support.errors import DISK_FULL
from bngc_dash.support.files import is_locked, read_json, write_json

STOPPED = (
    "The job stopped before it finished: the server was restarted, or the worker was killed, "
    "perhaps for lack of memory."
)
_NEARLY_FULL_BYTES = 1_000_000


class Size(IntEnum):
    """A job's size decides which others it may pass in the queue."""

    SMALL = 0  # a cohort
    MEDIUM = 1  # a proteome, or a cohort's stability
    LARGE = 2  # a proteome's stability

    @classmethod
    def of(cls, effort: float) -> "Size":
        """Return the size of a job. An effort of one is a protein fitted with default settings."""
        return cls((effort > 1000) + (effort > 40_000))


@dataclass(frozen=True)
class Status:
    # submitted → waiting (its process is up) → running → done, failed or cancelled
    state: str
    message: str = ""
    fraction: float = 0.0
    started: float = 0.0

    @property
    def is_over(self) -> bool:
        return self.state in ("done", "failed", "cancelled")


class Job:
    """A job is a request that is waiting for a worker or is being done by one."""

    def __init__(self, job_id: object) -> None:
        self.id = checked(job_id)
        self.folder = cache_folder("jobs") / self.id

    @property
    def request(self) -> dict[str, Any] | None:
        return read_json(self.folder / "request.json")

    @cached_property
    def size(self) -> Size:
        return Size(read_json(self.folder / "size.json") or 0)

    @property
    def is_cancelled(self) -> bool:
        return (self.folder / "cancelled").exists()

    @property
    def is_taken(self) -> bool:
        """Say whether a living worker has the job."""
        return self.folder.exists() and is_locked(self.lock())

    def create(self, request: dict[str, Any], size: Size) -> None:
        self.folder.mkdir()
        write_json(self.folder / "request.json", request, durable=False)
        write_json(self.folder / "size.json", size, durable=False)
        self.report(Status("submitted"))

    def report(self, status: Status) -> None:
        write_json(self.folder / "status.json", asdict(status), durable=False)

    def lock(self) -> FileLock:
        return FileLock(self.folder / "lock")

    def reported(self) -> Status:
        """Return the status that the job's worker last wrote."""
        if self.is_cancelled:
            return Status("cancelled")
        if facts := read_json(self.folder / "status.json"):
            return Status(**facts)
        if self.is_taken:  # the file could not be read just now, but its worker lives
            return Status("running")
        return Status("failed", "This job is no longer on record.")

    def status(self) -> Status:
        """Return what was last reported, or a failure if the worker has died since."""
        status = self.reported()
        if status.is_over or status.state == "submitted" or self.is_taken:
            return status
        if (latest := self.reported()) != status:  # it moved on while we looked
            return latest
        full = shutil.disk_usage(self.folder).free < _NEARLY_FULL_BYTES
        return Status("failed", DISK_FULL if full else STOPPED)

    def record_process(self) -> None:
        """Note which process holds the job's lock. The note is true only while the lock is held."""
        with contextlib.suppress(OSError):
            facts = [socket.gethostname(), os.getpid()]
            write_json(self.folder / "process.json", facts, durable=False)

    def cancel(self) -> None:
        """Stop the job. A local worker is killed, and one on another machine finds a file."""
        if self.reported().is_over:
            return
        with contextlib.suppress(OSError):
            (self.folder / "cancelled").touch()
        host, pid, *_ = read_json(self.folder / "process.json") or (None, 0)
        if host == socket.gethostname() and self.is_taken:
            with contextlib.suppress(psutil.Error):
                kill_tree(psutil.Process(pid))

    def age(self) -> float:
        return time.time() - (self.folder / "request.json").stat().st_mtime


def lower_priority(steps: int) -> None:
    """Lower this process's priority, in favour of smaller jobs and of the page."""
    with contextlib.suppress(OSError, psutil.Error):
        if sys.platform != "win32":
            os.nice(3 * steps)
        elif steps:
            psutil.Process().nice(psutil.BELOW_NORMAL_PRIORITY_CLASS)


def kill_tree(process: psutil.Process) -> None:
    with contextlib.suppress(psutil.Error):
        for member in [*process.children(recursive=True), process]:
            with contextlib.suppress(psutil.Error):
                member.kill()
