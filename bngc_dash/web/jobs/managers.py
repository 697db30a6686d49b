"""Make Dash's background callback manager: diskcache by default, Celery for several machines."""

import atexit
import contextlib
import shutil
import sqlite3
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import diskcache
from dash import CeleryManager, DiskcacheManager

from bngc_dash.storage.home import cache_folder, is_on_network
from bngc_dash.support.configuration import configuration
from bngc_dash.web.jobs import broker, processes
from bngc_dash.web.jobs.worker import run_celery_job, run_local_job

# A manager, and the function that its workers run.
Workers = tuple[Any, Callable[[str], None]]


def make_manager() -> Workers:
    if configuration().redis:
        return CeleryManager(broker.make_celery()), run_celery_job
    processes.configure()
    return DiskcacheManager(_open_cache(), expire=60), run_local_job


def _open_cache() -> diskcache.Cache:
    """Open Dash's cache. It holds nothing that outlasts a job, so a damaged one is replaced."""
    folder = cache_folder("dash")
    if is_on_network(folder):  # where SQLite's locks are unsafe
        folder = Path(tempfile.mkdtemp(prefix="bngc-dash-"))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    if _is_damaged(folder / diskcache.core.DBNAME):
        for path in folder.glob(f"{diskcache.core.DBNAME}*"):
            path.unlink(missing_ok=True)
    # Each worker writes to it as it starts. A write-ahead log would grow, and fail on a full disk.
    return diskcache.Cache(folder, size_limit=50_000_000, sqlite_journal_mode="memory")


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
