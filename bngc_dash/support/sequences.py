"""Sample, index and compare lists of names."""

from collections.abc import Collection, Hashable, Iterable
from itertools import takewhile
from typing import Any, TypeVar

_Item = TypeVar("_Item", bound=Hashable)
_Sliceable = TypeVar("_Sliceable", bound=Any)


def thinned(items: _Sliceable, most: int) -> _Sliceable:
    """Return at most this many of the items, evenly spaced, to judge all of them by."""
    return items[:: 1 + len(items) // most]


def positions_of(items: Iterable[_Item]) -> dict[_Item, list[int]]:
    """Return each distinct item with the positions at which it stands."""
    positions: dict[_Item, list[int]] = {}
    for position, item in enumerate(items):
        positions.setdefault(item, []).append(position)
    return positions


def shared_start(texts: Collection[str]) -> str:
    """Return the longest text that all of these start with."""
    pairs = zip(min(texts, default=""), max(texts, default=""), strict=False)
    return "".join(letter for letter, _ in takewhile(lambda pair: pair[0] == pair[1], pairs))
