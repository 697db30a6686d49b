"""Keep the caches within their size and age. Saved results are never touched."""

import contextlib
import shutil
import time
from pathlib import Path

from bngc_dash.storage.home import cache_folder, saved_folder
from bngc_dash.support.configuration import configuration

_DAY = 24 * 60 * 60
_LONGEST_STAY = {
    "uploads": _DAY,
    "tables": _DAY,
    "jobs": 7 * _DAY,
    "fits": 30 * _DAY,
    "stops": 30 * _DAY,
}
# An upload this fresh is probably on someone's screen, so it goes last.
_IN_USE = 15 * 60


def evict() -> None:
    """Remove what is too old, and then the least recently used until the rest fits."""
    room = configuration().cache_bytes
    now, entries = time.time(), []
    for name, longest in _LONGEST_STAY.items():
        for path in cache_folder(name).iterdir():
            with contextlib.suppress(OSError):
                age = now - path.stat().st_mtime
                if age > longest:
                    _remove(path)
                elif name != "jobs":
                    entries.append((name == "fits" or age > _IN_USE, age, _size(path), path))
    for *_, size, path in sorted(entries):
        room -= size
        if room < 0:
            _remove(path)
    # Left by a worker that was killed as it saved.
    for path in saved_folder("analyses").glob(".*.partial"):
        with contextlib.suppress(OSError):
            if now - path.stat().st_mtime > _DAY:
                path.unlink()


def _size(path: Path) -> int:
    return sum(part.stat().st_size for part in (path.iterdir() if path.is_dir() else [path]))


def _remove(path: Path) -> None:
    """Delete a cache entry. One that is open cannot be deleted on Windows, and goes next time."""
    if path.is_dir():
        shutil.rmtree(path, ignore_errors=True)
    else:
        with contextlib.suppress(OSError):
            path.unlink()
