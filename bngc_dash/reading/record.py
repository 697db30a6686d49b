"""Keep track of one reading of a file: what the user chose or could choose, and each decision."""

from collections.abc import Mapping, Sequence
from fnmatch import fnmatchcase

import numpy as np

from bngc_dash.reading import words
from bngc_dash.reading.model import Axis, Block
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import Decision, listing, quote

PUT_IN, LEAVE_OUT = "also:", "not:"
Columns = str | Sequence[str] | None


def entries(columns: Columns) -> list[str]:
    """Split the user's choice of columns into its parts. A single text has one on each line."""
    parts = [columns] if isinstance(columns, str) else columns or []
    if not isinstance(parts, Sequence) or not all(isinstance(part, str) for part in parts):
        raise InputError("Columns are chosen by a pattern, such as “LFQ intensity *”, or a list.")
    return [line.strip() for part in parts for line in part.splitlines() if line.strip()]


class Record:
    """A record holds the user's choices for one reading, and the decisions made during it.

    Readers set rows and columns aside through it, so that it can spare those the user put back.
    """

    def __init__(self, proteins: Axis | None = None, columns: Columns = None) -> None:
        if proteins not in (None, "rows", "columns"):
            raise InputError(f"Proteins are in “rows” or “columns”, not {quote(str(proteins))}.")
        self.proteins_in = proteins
        parts = entries(columns)
        self.put_in = _named(parts, PUT_IN)
        self.left_out = _named(parts, LEAVE_OUT)
        self.patterns = [part for part in parts if not part.startswith((PUT_IN, LEAVE_OUT))]
        self.pattern_used = not self.patterns
        self.blocks: list[Block] = []
        self.aside: dict[str, None] = {}
        self.decisions: list[Decision] = []

    def note(self, decision: Decision) -> None:
        self.decisions.append(decision)

    def note_first(self, decision: Decision) -> None:
        self.decisions.insert(0, decision)

    def read_as(self, kind: str) -> None:
        """Note the file's format, ahead of the other decisions."""
        self.note_first(words.read_as(kind))

    def set_aside(self, names: Sequence[str], unwanted: Sequence[bool] | np.ndarray) -> np.ndarray:
        """Offer the unwanted names for putting back, and return which of them still go."""
        gone = np.array(unwanted, dtype=bool)
        for k in np.flatnonzero(gone).tolist():
            if names[k]:
                self.aside[names[k]] = None
            gone[k] = names[k] not in self.put_in
        return gone

    def remove(
        self, ids: Sequence[str], reasons: Mapping[str, np.ndarray], noun: str = "row"
    ) -> np.ndarray:
        """Return which lines to keep, and note those that go, each under its first reason."""
        kept = np.ones(len(ids), dtype=bool)
        for reason, unwanted in reasons.items():
            if (gone := self.set_aside(ids, unwanted & kept)).any():
                self.note(words.removed([ids[k] for k in np.flatnonzero(gone)], noun, reason))
            kept &= ~gone
        return kept

    def match(self, names: Sequence[str], several: bool = False) -> list[int]:
        """Return the places of the names that the user's patterns pick.

        Plain text finds equal names, or else their beginnings, or else any part.
        """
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

    def unmatched(self) -> InputError:
        """Make the error for patterns that pick no column."""
        offer = f" The blocks are {listing((b.label for b in self.blocks), 12)}."
        return InputError(
            f"No column of numbers matches {listing(self.patterns)}. Give part of the headings, "
            f"with * for whatever varies.{offer if self.blocks else ''}"
        )

    def check_names(self, present: set[str]) -> None:
        """Refuse a name that the user put in or left out, if the file does not have it."""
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
