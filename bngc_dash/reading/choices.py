"""The user's say in which rows and columns are measurements, and what they can choose from."""

from collections.abc import Sequence
from fnmatch import fnmatchcase

import numpy as np

from bngc_dash.reading.model import Block
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import Decision, count, listing, quote

PUT_IN, LEAVE_OUT = "also:", "not:"
Columns = str | Sequence[str] | None


def entries(columns: Columns) -> list[str]:
    """The parts of a choice. As one text, such as a link's, it has one part on each line."""
    parts = [columns] if isinstance(columns, str) else columns or []
    if not isinstance(parts, Sequence) or not all(isinstance(part, str) for part in parts):
        raise InputError("Columns are chosen by a pattern, such as “LFQ intensity *”, or a list.")
    return [line.strip() for part in parts for line in part.splitlines() if line.strip()]


class Choices:
    """Readers pass whatever they would set aside through this, which spares and records it."""

    def __init__(self, columns: Columns = None) -> None:
        parts = entries(columns)
        self.put_in = _named(parts, PUT_IN)
        self.left_out = _named(parts, LEAVE_OUT)
        self.patterns = [part for part in parts if not part.startswith((PUT_IN, LEAVE_OUT))]
        self.pattern_used = not self.patterns
        self.blocks: list[Block] = []
        self.aside: dict[str, None] = {}

    def set_aside(self, names: Sequence[str], unwanted: Sequence[bool] | np.ndarray) -> np.ndarray:
        """Which of the unwanted do go."""
        gone = np.array(unwanted, dtype=bool)
        for k in np.flatnonzero(gone).tolist():
            if names[k]:
                self.aside[names[k]] = None
            gone[k] = names[k] not in self.put_in
        return gone

    def match(self, names: Sequence[str], several: bool = False) -> list[int]:
        """The names that a pattern picks. Plain text finds equals, else beginnings, else parts."""
        lowered = [name.lower() for name in names] if self.patterns else []
        found: set[int] = set()
        for pattern in self.patterns:
            parts = [pattern] if pattern.lower() in lowered else pattern.split("|")
            for part in parts:
                tries = (_matching(lowered, glob) for glob in _globs(part.lower()))
                # Alone, "iBAQ" means the columns that start so, and not their total.
                least = 2 if several and len(parts) == len(self.patterns) == 1 else 1
                found.update(next((hits for hits in tries if len(hits) >= least), []))
        self.pattern_used |= bool(found)
        return sorted(found)

    def chosen(self, size: int) -> Decision:
        text = f"Used {count(size, 'column')} matching {listing(self.patterns)}, as you chose."
        method = f"The columns {listing(self.patterns, 99)} were taken as the measurements."
        return Decision("blocks", text, method=method)

    def unmatched(self) -> InputError:
        offer = f" The blocks are {listing((b.label for b in self.blocks), 12)}."
        return InputError(
            f"No column of numbers matches {listing(self.patterns)}. Give part of the headings, "
            f"with * for whatever varies.{offer if self.blocks else ''}"
        )

    def check_names(self, present: set[str]) -> None:
        for name in sorted(self.put_in | self.left_out):
            if name not in present and name not in self.aside:
                raise InputError(
                    f"No row or column of numbers is called {quote(name)}. Give its name as the "
                    "preview shows it."
                )


def _named(parts: list[str], mark: str) -> set[str]:
    return {part.removeprefix(mark).strip() for part in parts if part.startswith(mark)}


def _globs(text: str) -> list[str]:
    text = text.replace("[", "[[]")
    # Habits from regular expressions are understood, though a link must never run a real one.
    core = text.removeprefix("^").removesuffix("$").replace(".*", "*").replace("\\.", ".")
    start, end = "" if text.startswith("^") else "*", "" if text.endswith("$") else "*"
    return [text, core + end, start + core + end] if core else []


def _matching(names: list[str], glob: str) -> list[int]:
    return [k for k, name in enumerate(names) if name and fnmatchcase(name, glob)]
