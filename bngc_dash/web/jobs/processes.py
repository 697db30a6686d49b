"""Set how local jobs' processes start and end, and start the process that compiles the kernels.

This file imports little, so that the server can start them before loading anything itself.
"""

import atexit
import os
import signal
import subprocess
import sys
import threading
from functools import cache

import multiprocess.util  # its exit handler waits for the workers, so ours must be added after it
import psutil

from bngc_dash.web.jobs.job import kill_tree

# The server has threads, so it must not fork. A fork server is safe on Linux alone.
START_METHOD = "forkserver" if sys.platform == "linux" else "spawn"


@cache  # once is enough
def configure() -> None:
    """Choose the start method of `multiprocess`, with which Dash starts each job."""
    os.environ["PYTHONSAFEPATH"] = "1"  # or a new process would import from the working folder
    multiprocess.set_start_method(START_METHOD, force=True)
    if START_METHOD == "forkserver":
        multiprocess.set_forkserver_preload(["bngc_dash.web.jobs.preload"])
    atexit.register(_stop_workers)


def start_fork_server() -> None:
    """Let it load the libraries and the kernels while the user is still choosing."""
    configure()
    if START_METHOD == "forkserver":
        from multiprocess import forkserver

        forkserver.ensure_running()


@cache
def compiler() -> "subprocess.Popen[bytes]":
    """Return the process that compiles the kernels (see warm_up.py). It starts once.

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


def end_with_server() -> None:
    """Make this worker end as soon as the server does, even if that is killed."""

    def watch() -> None:
        multiprocess.parent_process().join()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C reaches us too, and is the server's
    threading.Thread(target=watch, daemon=True).start()


def _stop_workers() -> None:
    workers = {child.pid for child in multiprocess.active_children()}
    for process in psutil.Process().children(recursive=True):
        if process.pid in workers:
            kill_tree(process)
