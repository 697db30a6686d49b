"""Shorten the names of data sets, to be labels in a figure."""

from collections import Counter
from collections.abc import Sequence

from bngc_dash.figures.theme import shorten
from bngc_dash.support.sequences import shared_start


def shorten_apart(names: Sequence[str], most: int) -> list[str]:
    """Shorten several names. Where two would look alike, keep the part in which they differ."""
    short = [shorten(name, most) for name in names]
    for label in [label for label, times in Counter(short).items() if times > 1]:
        alike = [index for index, other in enumerate(short) if other == label]
        same = len(shared_start([names[index] for index in alike]))
        for index in alike:
            rest = names[index][max(same - most // 4, 0) :]
            short[index] = f"…{rest}" if len(rest) < most else f"…{rest[: most - 2]}…"
    return short
