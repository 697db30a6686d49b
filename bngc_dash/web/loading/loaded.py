"""Hold saved results in memory, so that a move of the slider does not read the disk."""

import json
import threading
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any, TypeVar, overload
from weakref import WeakValueDictionary

from cachetools import LRUCache

from bngc_dash.figures.scenes.model import DEFAULT_EDGES, TALL, Selection
from bngc_dash.figures.theme import is_mapped
from bngc_dash.figures.view import View
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.partition import Partition
from bngc_dash.results.result import Result
from bngc_dash.results.settings import MOST_LABELS
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.samples.question import Question, question_in
from bngc_dash.storage.answers import restore_answer
from bngc_dash.storage.home import NOT_FOUND
from bngc_dash.storage.results import is_saved, load_result
from bngc_dash.support.errors import InputError
from bngc_dash.web.components.set_choice import choice_in, rescored

# Some of the URL's parameters.
Address = dict[str, str]

R = TypeVar("R")

_ROOM_BYTES = 700_000_000
MOST_EDGES = 10


def _bytes_of(analysis: Analysis) -> float:
    """Estimate an analysis's memory with its views: 115 MB for the breast study, 9 for a cohort."""
    p, n = len(analysis.dataset.proteins), analysis.dataset.n
    repeats = sum(a.nbytes for a in (analysis.draws, analysis.resampled) if a is not None)
    return 6e6 + p * (9_000 + 32 * n) + repeats


class _Held:
    """A result, and its last few views."""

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
        with _lock:
            result = self.views.get(key)
        if result is None:
            if question is not None:
                result = self.viewed(choice, lam, sides, None).with_question(question)
            elif isinstance(result := self.scored_on(choice).at(lam), Comparison):
                result = result.between(*(side and side - 1 for side in sides))
            if isinstance(result, Analysis):
                restore_answer(self.id, result)
            with _lock:
                self.views[key] = result
        return result


_held: LRUCache[str, _Held] = LRUCache(_ROOM_BYTES, getsizeof=lambda held: held.size)
_lock = threading.Lock()
_opening: WeakValueDictionary[str, threading.Semaphore] = WeakValueDictionary()


@overload
def load(result_id: Any) -> Result: ...
@overload
def load(result_id: Any, kind: type[R]) -> R: ...
def load(result_id: Any, kind: type = object) -> Any:
    """Return a saved result. With a `kind`, the ID of any other kind of result is refused."""
    result = _hold(result_id).result
    if not isinstance(result, kind):
        raise InputError("This link names another kind of result.")
    return result


def view_of(address: Mapping[str, Any]) -> View:
    """Return the result as the URL's parameters show it, ignoring any that make no sense."""
    held = _hold(address.get("id"))
    lam, choice = number(address.get("lambda"), float), choice_in(address.get("sets"))
    sides = [number(address.get(side), int) for side in ("from", "to")]
    result = held.viewed(choice, lam, tuple(sides), question_in(address.get("ask")))
    if (label := address.get("label")) is not None:
        result = result.showing(label=list(filter(None, label.split(",")))[:MOST_LABELS])
    edges = min(number(address.get("edges"), int) or DEFAULT_EDGES, MOST_EDGES)
    view = View(result, edges)
    if not result.has_network:
        return view
    selection = _selection_in(address, view.partition)
    view = replace(view, trait=address.get("trait"), bars=_names(address.get("bars")))
    view = replace(view, outsider=_outsider_in(address, result), finding=address.get("finding"))
    colour, term = address.get("colour"), address.get("term")
    view = replace(view, selection=selection, colour=colour, term=term)
    # The page says what shape its canvas has beside a card.
    return replace(view, canvas=TALL) if view.has_card and address.get("shape") == "tall" else view


def merged(parts: Iterable[Address]) -> Address:
    """Put together the parts of the URL that a callback was given."""
    return {name: value for part in parts for name, value in part.items()}


def view_at_step(address: Mapping[str, Any], step: int) -> View:
    """Return the view at a position of the slider, if the result has one."""
    return view_of({**address, "lambda": load(address.get("id")).lambda_at(step)})


def number(text: object, kind: type) -> Any:
    """Read a positive number from the URL, or return None."""
    try:
        value = kind(text)
    except (TypeError, ValueError):
        return None
    return value if 0 < value < 1e9 else None


def _names(text: Any) -> tuple[str, ...] | None:
    """Read a JSON list from the URL, or return None."""
    try:
        return tuple(map(str, json.loads(text)))
    except (TypeError, ValueError, RecursionError):
        return None


def _hold(result_id: Any) -> _Held:
    if not is_saved(result_id):
        raise InputError(NOT_FOUND)
    with _lock:
        turn = _opening.setdefault(result_id, threading.Semaphore())
    with turn:  # a class that follows one link reads it once
        with _lock:
            held = _held.get(result_id)
        if held is None:
            held = _Held(result_id)
            with _lock:
                _held[result_id] = held
    return held


def _outsider_in(address: Mapping[str, Any], result: Result) -> str | None:
    """Read a protein that is numbered on from the network's last, as the roster does."""
    if not (isinstance(result, Analysis) and (place := number(address.get("protein"), int))):
        return None
    names = result.dataset.roster.names
    return names[place - 1] if len(result.dataset.proteins) < place <= len(names) else None


def _selection_in(address: Mapping[str, Any], partition: Partition) -> Selection:
    """Read the selection from the URL, where proteins count from 1.

    `around` is a protein whose cluster is meant: unlike a number, it holds as λ moves.
    """

    def up_to(name: str, most: int) -> int | None:
        text = str(address.get(name))
        return int(text) if text.isdecimal() and len(text) < 10 and 0 < int(text) <= most else None

    protein, partner, around = (
        up_to(name, len(partition.labels)) for name in ("protein", "partner", "around")
    )
    if protein:
        other = partner - 1 if partner and partner != protein else None
        return Selection(int(partition.labels[protein - 1]), protein - 1, other)
    cluster = (
        int(partition.labels[around - 1]) if around else up_to("cluster", partition.labels.max())
    )
    if cluster or not is_mapped(partition):
        return Selection(cluster)
    theme = up_to("theme", len(partition.labels))
    return Selection(theme=theme if theme and theme in partition.themes else None)
