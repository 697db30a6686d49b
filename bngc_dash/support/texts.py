"""Find what several names start with."""

from collections.abc import Collection
from itertools import takewhile


def shared_start(texts: Collection[str]) -> str:
    """Return the longest text that all of these start with."""
    pairs = zip(min(texts, default=""), max(texts, default=""), strict=False)
    return "".join(letter for letter, _ in takewhile(lambda pair: pair[0] == pair[1], pairs))
