"""Hold saved results in memory, so that a move of the slider does not read the disk."""

import threading
from functools import lru_cache, partial
from typing import Any, TypeVar, overload
from weakref import WeakValueDictionary

from cachetools import LRUCache

from bngc_dash.results.analysis import Analysis
from bngc_dash.results.result import Result
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.samples.question import Question
from bngc_dash.storage.answers import restore_answer
from bngc_dash.storage.home import NOT_FOUND
from bngc_dash.storage.results import is_saved, load_result
from bngc_dash.support.errors import InputError
from bngc_dash.web.components.set_choice import rescored

R = TypeVar("R")

_ROOM_BYTES = 700_000_000


def _bytes_of(analysis: Analysis) -> float:
    """Estimate an analysis's memory with its views: 115 MB for the breast study, 9 for a cohort."""
    p, n = len(analysis.dataset.proteins), analysis.dataset.n
    repeats = sum(a.nbytes for a in (analysis.draws, analysis.resampled) if a is not None)
    return 6e6 + p * (9_000 + 32 * n) + repeats


class HeldResult:
    """A held result stays in memory, with the last few views that were made of it."""

    def __init__(self, result_id: str) -> None:
        result = load_result(result_id)
        self.id, self.result = result_id, result
        self.views: LRUCache[object, Any] = LRUCache(10)
        self.size = min(sum(map(_bytes_of, result.analyses)), _ROOM_BYTES)
        self.scored_on = lru_cache(2)(partial(rescored, result))  # every λ shares its sets

    def viewed(
        self, choice: Any, lam: float | None, sides: tuple, question: Question | None
    ) -> Any:
        """Return the result on these gene sets, at this λ. Every question shares its clusters."""
        key = choice, lam, sides, question
        with _turn_for((self.id, key)):  # a new question brings several requests at once
            with _lock:
                result = self.views.get(key)
            if result is None:
                result = self._made(*key)
                with _lock:
                    self.views[key] = result
        return result

    def _made(self, choice: Any, lam: float | None, sides: tuple, question: Question | None) -> Any:
        if question is not None:
            result = self.viewed(choice, lam, sides, None).with_question(question)
        elif isinstance(result := self.scored_on(choice).at(lam), Comparison):
            result = result.between(*(side and side - 1 for side in sides))
        if isinstance(result, Analysis):
            restore_answer(self.id, result)
            if question is not None:
                _ = result.findings  # now, or each of those requests would work it out
        return result


_held: LRUCache[str, HeldResult] = LRUCache(_ROOM_BYTES, getsizeof=lambda held: held.size)
_lock = threading.Lock()
_turns: WeakValueDictionary[object, threading.Semaphore] = WeakValueDictionary()


def _turn_for(work: object) -> threading.Semaphore:
    """Return the lock that lets one thread do this work, while others that need it wait."""
    with _lock:
        return _turns.setdefault(work, threading.Semaphore())


@overload
def load(result_id: Any) -> Result: ...
@overload
def load(result_id: Any, kind: type[R]) -> R: ...
def load(result_id: Any, kind: type = object) -> Any:
    """Return a saved result. With a `kind`, the ID of any other kind of result is refused."""
    result = hold(result_id).result
    if not isinstance(result, kind):
        raise InputError("This link names another kind of result.")
    return result


def hold(result_id: Any) -> HeldResult:
    """Return a saved result with its recent views, reading it only if it is not in memory."""
    if not is_saved(result_id):
        raise InputError(NOT_FOUND)
    with _turn_for(result_id):  # a class that follows one link reads it once
        with _lock:
            held = _held.get(result_id)
        if held is None:
            held = HeldResult(result_id)
            with _lock:
                _held[result_id] = held
    return held
