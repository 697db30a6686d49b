"""Match typed text against names, whatever their case, punctuation and Greek letters."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

_GREEK = {"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "epsilon", "κ": "kappa"}
_GREEK |= {"ζ": "zeta"}
_PUNCTUATION = re.compile(r"[^\w\n ]|_")
_MOST_TERMS = 8


class SearchKeys(NamedTuple):
    """Search keys are the names that find a protein or a set, each between line breaks."""

    own: str  # its own names
    every: str  # those, and its synonyms and descriptions
    spaced: str  # every name again, with the gaps between its words


def search_keys(own: Iterable[str], others: Iterable[str] = ()) -> SearchKeys:
    """Prepare a thing's own names and its other names for searching."""
    first = _spaced("\n".join(["", *own, ""]))
    spaced = first + _spaced("\n".join([*others, ""]))
    return SearchKeys(first.replace(" ", ""), spaced.replace(" ", ""), spaced)


def rank_matches(entries: Sequence[SearchKeys], text: str) -> dict[int, int]:
    """Return the entries that hold all the typed words: each index and rank, the closest first."""
    terms = [term for term in map(_spaced, text.split()[:_MOST_TERMS]) if term]
    if not terms:
        return {}
    whole, longest = "".join(terms), max(terms, key=len)
    exact, start = f"\n{whole}\n", f"\n{whole}"
    found = []
    for index, (own, every, spaced) in enumerate(entries):
        if longest in every and all(_holds(spaced, term) for term in terms):
            tests = (exact in own, exact in every, start in own, start in every, whole in every)
            found.append(((*tests, True).index(True), own.find("\n", 1), index))
    return {index: rank for rank, _, index in sorted(found)}


def _holds(spaced: str, term: str) -> bool:
    """Say whether the term is inside one word, or is several whole words run together."""
    return term in spaced or bool(re.search(rf"\s{' ?'.join(term)}\s", spaced))


def _spaced(text: str) -> str:
    text = text.casefold()
    if not text.isascii():
        text = "".join(_GREEK.get(letter, letter) for letter in text)
    return _PUNCTUATION.sub("", text)
