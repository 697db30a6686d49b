"""Match samples to a sheet's rows by the words that their names have in common.

This serves where names are not spelled alike: a program has added text to one side, or two
columns name a sample together.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import permutations

import numpy as np

from bngc_dash.reading.labels import without_file_parts
from bngc_dash.reading.vocabulary import RUN_FILE
from bngc_dash.support.sequences import positions_of

Words = tuple[str, ...]

# A run of letters, a number, or the sign in CD4+ and Dox-.
_WORD = re.compile(r"[^\W\d_]+|\d+|\+|(?<=[^\W_])-(?![^\W_])")
_MOST_WORDS = 40
_MOST_COLUMNS = 6
_MOST_CELLS = 50_000
_SMALLEST_ID = 100  # a smaller number is as likely a position, an age or a replicate


@lru_cache(maxsize=100_000)
def words_of(name: str) -> Words:
    """Split a name into lower-case words, without a file's folder and extension."""
    name = re.sub(r"^(\d+)\.0$", r"\1", name)  # as pandas writes a column with gaps
    found = _WORD.findall(without_file_parts(name).casefold())[:_MOST_WORDS]
    return tuple(word.lstrip("0") or "0" for word in found)


def likely_keys(samples: Sequence[str], cells: np.ndarray) -> Iterator[tuple[int, ...]]:
    """Yield the columns, and then the pairs of columns, that have most of the samples' words."""
    known = {word for sample in samples for word in words_of(sample)}
    some = cells[:: 1 + cells.size // _MOST_CELLS]
    used = [{word for cell in column for word in words_of(cell)} for column in some.T]
    hits = {j: len(words & known) for j, words in enumerate(used) if words & known}
    yield from ((j,) for j in sorted(hits, key=lambda j: -hits[j])[:_MOST_COLUMNS])
    # Each half of a name may have few words, but then it has hardly any others.
    halves = sorted(hits, key=lambda j: -hits[j] / len(used[j]))[:_MOST_COLUMNS]
    yield from permutations(halves, 2)


def find_by_words(samples: Sequence[str], key: np.ndarray) -> tuple[dict[int, list[int]], int]:
    """Return each found sample's rows, and how many words matched in all.

    `key` holds the one or two columns that name the rows. A row and a sample match if the words of
    one run unbroken through the other's, and the longest such run wins. Words that only one side
    has, in all of its names, do not count.
    """
    whole = [words_of(sample) for sample in samples]
    columns = [_without_added(list(map(words_of, column)), whole) for column in key.T]
    entries = [sum(parts, ()) for parts in zip(*columns, strict=True)]
    names = _without_added(whole, entries)

    rows_of, samples_of = positions_of(entries), positions_of(names)
    shared = [
        (run, k, rows_of[run]) for k, name in enumerate(names) for run in _runs(name, rows_of)
    ]
    holders = Counter(run for run, _, _ in shared)
    shared += [
        (run, k, rows)
        for entry, rows in rows_of.items()
        for run in _runs(entry, samples_of)
        for k in samples_of[run]
        if run != entry and len(columns) == 1
    ]

    def closeness_of(run: Words, k: int, rows: list[int]) -> tuple[int, bool]:
        return len(run), names[k] == entries[rows[0]]

    found: dict[int, list[int]] = defaultdict(list)
    closest: dict[tuple[str, int], tuple[int, bool]] = {}
    for run, k, rows in sorted(shared, key=lambda each: closeness_of(*each), reverse=True):
        closeness = closeness_of(run, k, rows)
        cell = key[rows[0], 0]
        is_channel = names[k] == entries[rows[0]] and "channel" in words_of(cell)
        is_name = whole[k] == entries[rows[0]] or is_channel or RUN_FILE.search(cell)
        if not is_name and (_only_counts(run) or holders[run] == len(samples)):
            continue
        # Equally close rivals are all kept, so that the caller can name the ambiguity.
        sides = ("sample", k), ("row", rows[0])
        if all(closest.get(side, closeness) <= closeness for side in sides):
            closest |= dict.fromkeys(sides, closeness)
            found[k] += rows
    return dict(found), sum(closest["sample", k][0] for k in found)


def _without_added(names: list[Words], others: list[Words]) -> list[Words]:
    """Drop the words that all these names have, and the others lack, headings aside."""
    times = Counter(word for name in names for word in set(name))
    filled = sum(map(bool, names))
    added = {word for word, n in times.items() if n >= max(2, 0.6 * filled, filled - 3)}
    elsewhere = Counter(word for name in others for word in set(name))
    added -= {word for word, n in elsewhere.items() if n > 1 or word.isdecimal()}
    return [tuple(word for word in name if word not in added) for name in names]


def _runs(name: Words, wanted: dict[Words, list[int]]) -> set[Words]:
    """Return the unbroken runs of a name's words that are among the wanted ones."""
    ends = range(1, len(name) + 1)
    return {name[start:end] for end in ends for start in range(end)} & wanted.keys()


def _only_counts(run: Words) -> bool:
    return all(word.isdecimal() and int(word[:9]) < _SMALLEST_ID for word in run)
