"""Keep the tables that are on someone's screen, for any of the server's processes to page."""

import hashlib
import os
import pickle
from functools import lru_cache

import pandas as pd

from bngc_dash.storage.home import cache_folder, checked
from bngc_dash.support.errors import InputError
from bngc_dash.support.files import atomic_write


def keep_table(table: pd.DataFrame) -> str:
    """Store the table for a day, and return its ID, which only its content gives away."""
    content = pickle.dumps(table)
    table_id = hashlib.sha256(content).hexdigest()[:32]
    path = cache_folder("tables") / table_id
    try:
        os.utime(path)
    except FileNotFoundError:
        with atomic_write(path, durable=False) as stream:
            stream.write(content)
    return table_id


@lru_cache(8)
def find_table(table_id: str) -> pd.DataFrame:
    try:
        return pickle.loads((cache_folder("tables") / checked(table_id)).read_bytes())
    except FileNotFoundError:
        raise InputError("This table has been open for a long time. Reload the page.") from None
