"""Do the server's work between requests: warm up, and trim the caches."""

import atexit
import contextlib
import gc
import threading
import time
from functools import cache

from bngc_dash.storage.eviction import evict
from bngc_dash.support.configuration import configuration
from bngc_dash.web.jobs import processes
from bngc_dash.web.jobs.compiling import drawing_lock
from bngc_dash.web.jobs.warm_up import warm_server

_EVICTION_SECONDS = 600


@cache
def start_chores() -> None:
    for chore in (_warm_up, _tidy):
        threading.Thread(target=chore, daemon=True).start()


def _warm_up() -> None:
    """Load the kernels once others have compiled them, as compiling would stall requests."""
    with contextlib.suppress(OSError):
        if not configuration().redis:
            processes.start_fork_server()
        processes.compiler()
        with drawing_lock():
            pass
    # Python must not end in the middle of this, and refuses it new threads once it is ending.
    busy = threading.Lock()
    atexit.register(busy.acquire, timeout=30)
    with contextlib.suppress(OSError, RuntimeError), busy:
        warm_server()
        gc.collect()
        gc.freeze()  # or a walk over all the libraries' objects would stall a slider's step
    with contextlib.suppress(OSError):
        processes.compiler().wait()


def _tidy() -> None:
    while True:
        with contextlib.suppress(OSError):
            evict()
        time.sleep(_EVICTION_SECONDS)
