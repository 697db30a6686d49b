"""Let slow steps report to whoever waits for them."""

from collections.abc import Callable

# Called with the share done, from 0 to 1, and what is going on. It may raise to stop the work.
Progress = Callable[[float, str], None]


def silent(fraction: float, message: str) -> None:
    """Report to nobody."""


def portion(progress: Progress, start: float, end: float) -> Progress:
    """Let one step of a longer task fill the stretch from `start` to `end`."""
    return lambda fraction, message: progress(start + (end - start) * fraction, message)
