"""Name the locks by which processes tell each other that numba's kernels are being compiled."""

from filelock import FileLock

from bngc_dash.storage.home import cache_folder
from bngc_dash.support.files import is_locked


def drawing_lock() -> FileLock:
    """Return the lock that is held until the kernels that draw a result are known to be ready."""
    return FileLock(cache_folder("locks") / "drawing")


def fitting_lock() -> FileLock:
    """Return the lock that lets one process compile the fit, while the others wait to load it."""
    return FileLock(cache_folder("locks") / "fitting")


def first_start_lock() -> FileLock:
    """Return the lock that is held while the kernels of a first result are being compiled."""
    return FileLock(cache_folder("locks") / "compiling")


def is_compiling() -> bool:
    return is_locked(first_start_lock())
