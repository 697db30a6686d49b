"""Shorten the names of data sets, to be labels in a figure."""

from collections import Counter
from collections.abc import Sequence
from itertools import takewhile

from bngc_dash.figures.theme import shorten


def shorten_apart(names: Sequence[str], most: int) -> list[str]:
    """Shorten several names. Where two would look alike, keep the part in which they differ."""
    short = [shorten(name, most) for name in names]
    for label in [label for label, times in Counter(short).items() if times > 1]:
        alike = [index for index, other in enumerate(short) if other == label]
        columns = zip(*(names[index] for index in alike), strict=False)
        same = len(list(takewhile(lambda letters: len(set(letters)) == 1, columns)))
        for index in alike:
            rest = names[index][max(same - most // 4, 0) :]
            short[index] = f"…{rest}" if len(rest) < most else f"…{rest[: most - 2]}…"
    return short
