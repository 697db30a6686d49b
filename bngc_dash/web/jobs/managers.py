"""Make Dash's background callback manager: diskcache by default, Celery for several machines.

Dash does not document the methods overridden here, so pyproject.toml allows only the releases of
Dash that the tests have run with.
"""

import atexit
import contextlib
import shutil
import sqlite3
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import diskcache
from dash import CeleryManager, DiskcacheManager
from filelock import Timeout

from bngc_dash.storage.home import cache_folder, is_on_network
from bngc_dash.support.configuration import configuration
from bngc_dash.support.errors import explain
from bngc_dash.web.jobs import broker, processes
from bngc_dash.web.jobs.job import Job, Status
from bngc_dash.web.jobs.worker import run_celery_job, run_local_job

# A manager, and the function that its workers run.
Workers = tuple[Any, Callable[[str], None]]


class _FolderManager:
    """Dash starts a job, and all else about it is in the job's folder."""

    UNDEFINED: object

    def call_job_fn(self, key: str, job_fn: Any, args: Any, context: Any) -> str:
        """Start the job, without the request's context, whose cookies hold the token."""
        job = Job(args[0])
        if job.reported().state == "submitted":
            try:
                self.launch(job, key, job_fn)
            except Exception as error:  # or Dash would log it, and the page would wait
                job.report(Status("failed", explain(error)))
        return job.id

    def launch(self, job: Job, key: str, job_fn: Any) -> None:
        raise NotImplementedError

    def job_running(self, job: str) -> bool:
        """Say whether the tab should go on polling.

        Celery's own answer would be yes for ever, for a job that nobody takes.
        """
        return not Job(job).status().is_over

    def terminate_job(self, job: Any) -> None:
        """Do nothing, where Dash would kill a tab's earlier job. Here only Cancel ends one."""

    def get_result(self, key: str, job: Any) -> object:
        return self.UNDEFINED

    def get_updated_props(self, key: str) -> dict[str, Any]:
        return {}


class _LocalManager(_FolderManager, DiskcacheManager):
    def launch(self, job: Job, key: str, job_fn: Any) -> None:
        # The lock shows that the job is taken while the fork server is still loading.
        with contextlib.suppress(Timeout), job.lock().acquire(timeout=1):
            if not job.has_process:
                work = partial(job_fn, key, self._make_progress_key(key), [job.id], {}, expire=60)
                job.record_process(processes.run(work))


class _RemoteManager(_FolderManager, CeleryManager):
    def launch(self, job: Job, key: str, job_fn: Any) -> None:
        if broker.redis_answers():
            CeleryManager.call_job_fn(self, key, job_fn, [job.id], {})
        else:
            job.report(Status("failed", broker.NO_REDIS))


def make_manager() -> Workers:
    if configuration().redis:
        return _RemoteManager(broker.make_celery()), run_celery_job
    return _LocalManager(_open_cache()), run_local_job


def _open_cache() -> diskcache.Cache:
    """Open Dash's cache. It holds nothing that outlasts a job, so a damaged one is replaced."""
    folder = cache_folder("dash")
    if is_on_network(folder):  # where SQLite's write-ahead log does not work
        folder = Path(tempfile.mkdtemp(prefix="bngc-dash-"))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    if _is_damaged(folder / diskcache.core.DBNAME):
        for path in folder.glob(f"{diskcache.core.DBNAME}*"):
            path.unlink(missing_ok=True)
    return diskcache.Cache(folder, size_limit=50_000_000)


def _is_damaged(database: Path) -> bool:
    """Say whether SQLite finds the file damaged.

    This uses its own connection, as diskcache would leave a failed one open, holding its locks.
    """
    try:
        with contextlib.closing(sqlite3.connect(database)) as connection:
            return connection.execute("PRAGMA quick_check").fetchone() != ("ok",)
    except sqlite3.OperationalError:  # busy, as another of the server's processes has it
        return False
    except sqlite3.DatabaseError:
        return True
