"""Dash's background callback managers: diskcache by default, Celery for several machines.

Dash kills a tab's earlier job when it launches another. Here jobs end only by Cancel.
"""

import atexit
import contextlib
import os
import shutil
import sqlite3
from collections.abc import Callable
from typing import Any

import diskcache
import multiprocess.util  # its exit handler waits for the workers, so ours must be added after it
import psutil
from dash import CeleryManager, DiskcacheManager

from bngc_dash.errors import InputError
from bngc_dash.storage.home import cache_folder
from bngc_dash.web.jobs.job import Job, kill_tree
from bngc_dash.web.jobs.worker import run_celery_job, run_local_job

# A manager, and the function that its workers run.
Workers = tuple[Any, Callable[[str], None]]


class _LocalManager(DiskcacheManager):
    def call_job_fn(self, key: str, job_fn: Any, args: Any, context: Any) -> int:
        job = Job(args[0])
        first = not job.has_process and job.reported().state == "submitted"
        if not first:
            return 0  # Dash takes this for a process that has ended
        pid = super().call_job_fn(key, job_fn, args, context)
        job.record_process(pid)
        return pid

    def job_running(self, job: Any) -> bool:
        with contextlib.suppress(psutil.Error):  # it may be reaped between Dash's two looks
            return super().job_running(job)
        return False

    def terminate_job(self, job: Any) -> None:
        pass


class _RemoteManager(CeleryManager):
    def terminate_job(self, job: Any) -> None:
        pass


def make_manager() -> Workers:
    if broker := os.environ.get("BNGC_DASH_REDIS"):
        return _RemoteManager(_celery(broker)), run_celery_job
    # Forking a process that has threads is unsafe, and not possible on Windows.
    multiprocess.set_start_method("spawn", force=True)
    atexit.register(stop_workers)
    return _LocalManager(_open_cache()), run_local_job


def reap_workers() -> None:
    multiprocess.active_children()


def stop_workers() -> None:
    for child in multiprocess.active_children():
        with contextlib.suppress(psutil.Error):
            kill_tree(psutil.Process(child.pid))


def _open_cache() -> diskcache.Cache:
    """It holds nothing that outlasts a job, so a damaged one is simply replaced."""
    try:
        return diskcache.Cache(cache_folder("dash"), size_limit=50_000_000)
    except sqlite3.DatabaseError:
        shutil.rmtree(cache_folder("dash"))
        return diskcache.Cache(cache_folder("dash"), size_limit=50_000_000)


def _celery(broker: str) -> Any:
    try:
        from celery import Celery
    except ImportError:
        raise InputError("BNGC_DASH_REDIS needs the package's celery extra. Install it.") from None
    celery = Celery("bngc_dash", broker=broker, backend=broker)
    # A worker that reserved jobs ahead would keep them from an idle one.
    celery.conf.update(worker_prefetch_multiplier=1, task_acks_late=True)
    return celery
