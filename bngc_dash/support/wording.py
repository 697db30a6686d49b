"""Record what was decided for the user, and build the pieces of its sentences."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Decision:
    """A decision tells the user, in a plain sentence, one thing that was decided for them."""

    topic: str
    text: str
    warning: bool = False
    # The same, as a manuscript's methods would say it. Empty if the data were left as they were.
    method: str = field(default="", kw_only=True)


def count(number: int, noun: str) -> str:
    """Return a number with its noun, as in "1 sample" and "1,200 samples"."""
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def written(value: float, sign: str = "") -> str:
    """Write two decimals, or two digits of a value that would round to nothing.

    Cards, figures and tables all use this. A `sign` of "+" is written before a positive value.
    """
    return f"{value:{sign}.2g}" if 0 < abs(value) < 0.01 else f"{value:{sign}.2f}"


def written_p(value: float) -> str:
    """Write a p-value or q-value in two digits, or in as many as tell it from 0.05."""
    texts = (f"{value:.{digits}g}" for digits in range(2, 18))
    return next(text for text in texts if text != "0.05" or value == 0.05)


def quote(text: str) -> str:
    """Put a user's text in quotation marks, cut short if it is long."""
    return f"“{text}”" if len(text) <= 50 else f"“{text[:49]}…”"


def listing(names: Iterable[str], most: int = 6) -> str:
    """Return the first few names, for use in a sentence."""
    distinct = list(dict.fromkeys(names))
    shown = ", ".join(map(quote, distinct[:most]))
    return shown if len(distinct) <= most else f"{shown} and {len(distinct) - most:,} more"


def joined(items: Sequence[str]) -> str:
    """Join words as a sentence does, as in “age, sex and batch”."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def shorten(name: str, most: int = 40) -> str:
    """Cut a long name in the middle, since the ends of names, such as sites, tell them apart."""
    return name if len(name) <= most else f"{name[: most // 2]}…{name[-((most - 1) // 2) :]}"


def number_repeats(names: Sequence[str]) -> list[str]:
    """Make names distinct by adding (2), (3) … to the later ones."""
    taken, last, unique = set(names), Counter[str](), []
    for name in names:
        last[name] += 1
        while last[name] > 1 and f"{name} ({last[name]})" in taken:
            last[name] += 1
        unique.append(f"{name} ({last[name]})" if last[name] > 1 else name)
    return unique
