"""Let one process compile a kernel, while others that need it wait for numba's cache."""

import contextlib
import threading
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

from filelock import FileLock

from bngc_dash.storage.home import cache_folder
from bngc_dash.support.files import is_locked

# After this long, compiling it again is better than waiting for a process that may be stuck.
_PATIENCE_SECONDS = 60

# Each is told when this process starts, and stops, to compile a kernel or to wait for one.
_watchers: list[Callable[[bool], None]] = []


def is_anything_compiling() -> bool:
    return any(is_locked(FileLock(path)) for path in cache_folder("locks").glob("kernel-*"))


def drawing_lock() -> FileLock:
    """Return the lock that is held until the kernels that draw a result are compiled."""
    return FileLock(cache_folder("locks") / "drawing")


@contextlib.contextmanager
def watching(watcher: Callable[[bool], None]) -> Iterator[None]:
    _watchers.append(watcher)
    try:
        yield
    finally:
        _watchers.remove(watcher)


@cache
def share_compiling() -> None:
    """Call this before the process first uses a kernel.

    A kernel's `compile` looks in the cache, and on a miss announces itself, compiles and saves.
    """
    from numba.core import event
    from numba.core.dispatcher import Dispatcher

    compile_alone, folder, thread = Dispatcher.compile, cache_folder("locks"), threading.local()

    def compile_in_turn(kernel: Any, signature: Any) -> Any:
        name = f"{kernel.py_func.__module__}.{kernel.py_func.__name__}"
        if getattr(thread, "lock", None) or not name.startswith("bngc_dash"):
            return compile_alone(kernel, signature)
        thread.lock = lock = FileLock(folder / f"kernel-{name}")
        thread.is_held_up = False
        try:
            with contextlib.suppress(OSError):
                if is_locked(lock):
                    held_up()
                    lock.acquire(_PATIENCE_SECONDS)
                    lock.release()
            return compile_alone(kernel, signature)
        finally:
            lock.release()
            thread.lock = None
            if thread.is_held_up:
                _tell(False)

    def held_up() -> None:
        thread.is_held_up = True
        _tell(True)

    class Miss(event.Listener):
        def on_start(self, started: Any) -> None:
            lock, kernel = getattr(thread, "lock", None), started.data["dispatcher"]
            if lock and not lock.is_locked and kernel.stats.cache_path:
                held_up()
                with contextlib.suppress(OSError):
                    lock.acquire(timeout=0.5)

        def on_end(self, _: Any) -> None:
            pass

    Dispatcher.compile = compile_in_turn  # type: ignore[method-assign, assignment]
    event.register("numba:compile", Miss())


def _tell(is_held_up: bool) -> None:
    for watcher in _watchers:
        watcher(is_held_up)
