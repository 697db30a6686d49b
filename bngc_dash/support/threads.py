"""Run linear algebra on one thread, so that rounding does not depend on the number of cores."""

import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from functools import cache
from typing import TypeVar

import numba
import scipy.linalg  # noqa: F401 (SciPy's own BLAS must be loaded before the controller looks)
from threadpoolctl import ThreadpoolController

_Task = TypeVar("_Task")
_Outcome = TypeVar("_Outcome")


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Limit linear algebra to one thread. Any number of threads may enter and leave this.

    The limit is the whole process's in the OpenBLAS of the usual wheels, and each thread's own in
    MKL and under OpenMP. So a pool's threads should each enter this too.
    """
    with _process_limit, _limit():
        yield


class _ProcessLimit:
    """The process-wide limit lasts from the first caller's entry to the last caller's exit.

    A thread of its own holds it, as threadpoolctl lets only the thread that set a limit lift it.
    """

    def __init__(self) -> None:
        self._lock, self._callers = threading.Lock(), 0
        self._lift = threading.Event()

    def __enter__(self) -> None:
        with self._lock:
            if not self._callers:
                held: Future[None] = Future()
                self._lift.clear()
                self._holder = threading.Thread(target=self._hold, args=[held], daemon=True)
                self._holder.start()
                held.result()
            self._callers += 1

    def __exit__(self, *_: object) -> None:
        with self._lock:
            self._callers -= 1
            if not self._callers:
                self._lift.set()
                self._holder.join()

    def _hold(self, held: Future[None]) -> None:
        try:
            with _limit():
                held.set_result(None)
                self._lift.wait()
        except Exception as error:
            held.set_exception(error)


_process_limit = _ProcessLimit()


def _limit() -> AbstractContextManager[object]:
    return _controller().limit(limits=1, user_api="blas")


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()


def in_threads(work: Callable[[_Task], _Outcome], tasks: Iterable[_Task]) -> Iterator[_Outcome]:
    """Yield the tasks' outcomes in order, using every core. Stopping early drops the rest.

    Tasks must be cut the same way on any number of cores, or rounding would depend on it.
    """

    def limited(task: _Task) -> _Outcome:
        with _limit():
            return work(task)

    with _process_limit:
        pool = ThreadPoolExecutor(numba.get_num_threads())
        try:
            yield from pool.map(limited, tasks)
        finally:
            pool.shutdown(cancel_futures=True)


def spans(count: int, step: int) -> list[slice]:
    """Cut the numbers up to `count` into slices of `step`."""
    return [slice(start, min(start + step, count)) for start in range(0, count, step)]
