"""Start the processes that local jobs run in: a new one for each job, and one kept ready.

The spare loads the libraries and compiles the kernels while the user is still choosing. This file
imports little, so that the server can start it before loading anything itself.
"""

import atexit
import contextlib
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from functools import cache
from typing import Any

import multiprocess.util  # its exit handler waits for the workers, so ours must be added after it
import psutil

from bngc_dash.web.jobs.job import kill_tree

# The server has threads, so it must not fork. A fork server is safe on Linux alone.
START_METHOD = "forkserver" if sys.platform == "linux" else "spawn"
# A new spare waits this long, so as not to slow the job that took the last one.
_REST_SECONDS = 3

_lock = threading.Lock()
_spare: "_Spare | None" = None
_last_job: float | None = None  # when it started, if no spare has been made since


class _Spare:
    def __init__(self, method: str) -> None:
        orders, self._orders = multiprocess.Pipe(duplex=False)
        self._warm, warm = multiprocess.Pipe(duplex=False)
        self.process = _start(method, _stand_by, orders, warm)
        orders.close()
        warm.close()

    def wait_until_warm(self) -> None:
        with contextlib.suppress(OSError):
            self._warm.poll(None)

    def give(self, work: Callable[[], None]) -> None:
        def send() -> None:
            with contextlib.suppress(OSError):  # it has died, and the job's status will say so
                self._orders.send(work)

        # On Windows a pipe holds little, and the spare reads only once it is warm.
        threading.Thread(target=send, daemon=True).start()


def run(work: Callable[[], None]) -> int:
    """Do it in a process of its own, whose ID is returned."""
    global _spare, _last_job
    with _lock:
        spare, _spare, _last_job = _spare, None, time.monotonic()
    if spare and spare.process.is_alive():
        spare.give(work)
        return spare.process.pid
    return _start(START_METHOD, _do, work).pid


def start_first_spare() -> None:
    """Spawn the first spare, as a fork server would load everything else before compiling."""
    global _spare
    _spare = _Spare("spawn")


@cache
def compiler() -> "subprocess.Popen[bytes]":
    """Return the process that compiles what the spare does not (see warm_up.py). It starts once.

    If it fails, each kernel is compiled on first use. Started by multiprocess, it would run again
    the script that imported us.
    """
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "bngc_dash.web.jobs.warm_up", str(os.getpid())],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )


def wait_for_spare() -> None:
    if spare := _spare:
        spare.wait_until_warm()


def start_fork_server() -> None:
    if START_METHOD == "forkserver":
        from multiprocess import forkserver

        _context(START_METHOD)
        forkserver.ensure_running()


def tend() -> None:
    """Reap the processes that have ended, and replace the spare that a job took."""
    global _spare, _last_job
    multiprocess.active_children()
    with _lock:
        if _last_job is not None and time.monotonic() - _last_job > _REST_SECONDS:
            _last_job = None
            _spare = _Spare(START_METHOD)


@cache  # once is enough
def _stop_all_at_exit() -> None:
    atexit.register(_stop_all)


def _stop_all() -> None:
    for child in multiprocess.active_children():
        with contextlib.suppress(psutil.Error):
            kill_tree(psutil.Process(child.pid))


def _context(method: str) -> Any:
    os.environ["PYTHONSAFEPATH"] = "1"  # or a new process would import from the working folder
    context = multiprocess.get_context(method)
    if method == "forkserver":
        context.set_forkserver_preload(["bngc_dash.web.jobs.preload"])
    return context


def _start(method: str, target: Callable[..., None], *arguments: Any) -> Any:
    _stop_all_at_exit()
    process = _context(method).Process(target=target, args=arguments, daemon=True)
    process.start()
    return process


def _do(work: Callable[[], None]) -> None:
    _end_with_server()
    work()


def _stand_by(orders: Any, warm: Any) -> None:
    _end_with_server()
    with contextlib.suppress(Exception), warm:  # the job will meet the same fault, and report it
        from bngc_dash.web.jobs.warm_up import warm_worker

        warm_worker()
    with contextlib.suppress(EOFError):
        orders.recv()()


def _end_with_server() -> None:
    def watch() -> None:
        multiprocess.parent_process().join()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches us too, and is the server's
    threading.Thread(target=watch, daemon=True).start()
