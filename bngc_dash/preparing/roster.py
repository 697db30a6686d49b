"""List every protein of a file, whether or not the network has it, and find them by name."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from propcache.api import cached_property

from bngc_dash.gene_sets.identity import Identities
from bngc_dash.gene_sets.text_search import search_keys
from bngc_dash.reading import Matrix

# A pasted list is cut at the first of these, and what is still unknown at the next.
_SEPARATORS = (r"[,\n\r\t]", r";", r"\s")


@dataclass(frozen=True)
class Matched:
    """A match has the proteins that a typed list of names stands for, in the list's order."""

    names: tuple[str, ...] = ()  # as the file has them
    in_network: tuple[int, ...] = ()  # the indices of those that the network has
    words: tuple[str, ...] = ()  # the list's entries, as they were typed
    unmatched: tuple[str, ...] = ()  # those of them that stand for nothing


@dataclass(frozen=True, eq=False)
class Roster:
    """A roster lists all of a file's proteins: the network's first, and then the rest."""

    network: Identities
    file: Matrix | None  # a built-in cohort has none

    @cached_property
    def names(self) -> tuple[str, ...]:
        others = () if self.file is None else self.file.values.columns
        return tuple(dict.fromkeys([*self.network.proteins, *others]))

    @cached_property
    def identities(self) -> Identities:
        if self.file is None or len(self.names) == len(self.network.proteins):
            return self.network
        return self.network.of(self.names, self.file.genes)

    @cached_property
    def label_of(self) -> dict[str, str]:
        """Return what the page calls each protein. Those of the network keep their labels."""
        return self.identities.label_of | self.network.label_of

    @cached_property
    def place_of(self) -> dict[str, int]:
        return {name: place for place, name in enumerate(self.names)}

    def matched(self, typed: Iterable[str]) -> Matched:
        """Find genes, accessions or synonyms. A gene stands for all its sites and isoforms."""
        found = {word: places for text in typed for word, places in self._pieces(text)}
        places = dict.fromkeys(place for own in found.values() for place in own)
        return Matched(
            tuple(self.names[place] for place in places),
            tuple(place for place in places if place < len(self.network.proteins)),
            tuple(found),
            tuple(word for word, own in found.items() if not own),
        )

    def _pieces(self, text: str, depth: int = 0) -> Iterator[tuple[str, list[int]]]:
        if not (text := text.strip()):
            return
        places = self._called.get(search_keys([text]).own.strip("\n"), [])
        if places or depth == len(_SEPARATORS):
            yield text, places
        else:
            for piece in re.split(_SEPARATORS[depth], text):
                yield from self._pieces(piece, depth + 1)

    @cached_property
    def _called(self) -> dict[str, list[int]]:
        """Index the proteins by name. A synonym counts only if it is no protein's own name."""
        own: dict[str, list[int]] = {}
        every: dict[str, list[int]] = {}
        for place, keys in enumerate(self.identities.search_keys):
            for index, names in ((own, keys.own), (every, keys.every)):
                for name in set(names.split()):
                    index.setdefault(name, []).append(place)
        return every | own
