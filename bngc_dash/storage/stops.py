"""Keep what the page shows of a result at each stop of its slider, so that it is made only once."""

import contextlib
import gzip
import hashlib
import json
import shutil
import zlib
from collections.abc import Callable, Mapping
from pathlib import Path

from bngc_dash.storage.home import cache_folder, checked
from bngc_dash.support.files import atomic_write
from bngc_dash.support.version import code_changed


def zipped_stop(result_id: str, address: Mapping[str, str], make: Callable[[], str]) -> bytes:
    """Return the gzipped text that is kept for this address, or else `make` it and keep it."""
    path = kept_path(result_id, sorted(address.items()))
    with contextlib.suppress(OSError, EOFError, zlib.error):  # a damaged one is made again
        if gzip.decompress(zipped := path.read_bytes()):
            return zipped
    zipped = gzip.compress(make().encode(), 5)
    with contextlib.suppress(OSError):  # a full disk only makes the page slower
        path.parent.mkdir(exist_ok=True)
        with atomic_write(path, durable=False) as stream:
            stream.write(zipped)
    return zipped


def kept_path(result_id: str, key: object) -> Path:
    """Return the path of something cached for a result, under this key and version of the code."""
    text = json.dumps([code_changed(), key])
    return _folder(result_id) / hashlib.sha256(text.encode()).hexdigest()[:32]


def forget_stops(result_id: str) -> None:
    shutil.rmtree(_folder(result_id), ignore_errors=True)


def _folder(result_id: str) -> Path:
    return cache_folder("stops") / checked(result_id)
