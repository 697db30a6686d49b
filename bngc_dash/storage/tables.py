"""Keep the tables that are on someone's screen, for any of the server's processes to page."""

import contextlib
import hashlib
import os
import pickle
import threading

import pandas as pd
from cachetools import LRUCache

from bngc_dash.storage.home import cache_folder, checked
from bngc_dash.support.errors import InputError
from bngc_dash.support.files import atomic_write, read_pickle

# This process's latest tables, which still page when the disk is full.
_latest: LRUCache[str, pd.DataFrame] = LRUCache(24)
_lock = threading.Lock()


def keep_table(table: pd.DataFrame) -> str:
    """Store the table for a day, and return its ID, which is a hash of its content."""
    content = pickle.dumps(table)
    table_id = hashlib.sha256(content).hexdigest()[:32]
    with _lock:
        _latest[table_id] = table
    with contextlib.suppress(OSError):
        path = cache_folder("tables") / table_id
        if path.exists():
            os.utime(path)
        else:
            with atomic_write(path, durable=False) as stream:
                stream.write(content)
    return table_id


def find_table(table_id: str) -> pd.DataFrame:
    with _lock:
        if table_id not in _latest:
            _latest[table_id] = _read(table_id)
        return _latest[table_id]


def _read(table_id: str) -> pd.DataFrame:
    if (table := read_pickle(cache_folder("tables") / checked(table_id))) is None:
        raise InputError("This table has been open for a long time. Reload the page.")
    return table
