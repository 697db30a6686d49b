"""Find a protein by any of its names, and a cluster or a gene set by the set's name."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from bngc_dash.gene_sets.text_search import rank_matches
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.preparing.roster import Roster
from bngc_dash.results.partition import Partition
from bngc_dash.results.protein_words import why_outside

_MOST_OUTSIDE = 3


@dataclass(frozen=True)
class SearchHit:
    """A hit is one match of a search, as the list of results shows it."""

    kind: Literal["protein", "cluster", "set"]
    index: int  # a protein's or a set's index, or a cluster's number
    label: str
    detail: str


def search(partition: Partition, text: str, most: int = 12) -> list[SearchHit]:
    """Return the best matches, shared out among proteins, clusters and gene sets."""
    catalog = partition.catalog
    proteins = rank_matches(partition.identities.search_keys, text)
    sets = rank_matches(catalog.search_keys, text)
    kinds = [
        [(rank, _protein(partition, i)) for i, rank in list(proteins.items())[:most]],
        _clusters(partition, text, sets, most),
        [(rank, _set(partition, index)) for index, rank in list(sets.items())[:most]],
    ]
    # By turns, then the closest kind first: a name typed in full beats one that only holds it.
    places = sorted((turn, k) for k, found in enumerate(kinds) for turn in range(len(found)))[:most]
    places.sort(key=lambda place: (kinds[place[1]][0][0], place[1], place[0]))
    return [kinds[k][turn][1] for turn, k in places]


def search_outside(dataset: Dataset, text: str) -> list[SearchHit]:
    """Find the proteins that the file has and the network has not. Each index is the roster's."""
    roster, first = dataset.roster, len(dataset.proteins)
    found = []
    for index in list(rank_matches(roster.identities.search_keys[first:], text))[:_MOST_OUTSIDE]:
        name = roster.names[first + index]
        detail = f"not in the network, as {why_outside(dataset, name)}"
        found.append(SearchHit("protein", first + index, roster.label_of[name], detail))
    return found


def search_roster(roster: Roster, text: str, most: int = 12) -> list[str]:
    """Return the labels of the file's proteins that match best."""
    places = list(rank_matches(roster.identities.search_keys, text))[:most]
    return [roster.label_of[roster.names[place]] for place in places]


def _protein(partition: Partition, i: int) -> SearchHit:
    identities, cluster = partition.identities, int(partition.labels[i])
    label = identities.labels[i]
    genes = [gene for gene in identities.genes[i][:3] if gene.upper() not in label.upper()]
    where = f"cluster {cluster}" if cluster <= partition.n_major else ""
    parts = (", ".join(genes), identities.descriptions[i], where)
    return SearchHit("protein", i, label, " · ".join(filter(None, parts)))


def _set(partition: Partition, index: int) -> SearchHit:
    catalog = partition.catalog
    detail = f"{catalog.sources[index]} · {catalog.sizes[index]} measured"
    return SearchHit("set", index, catalog.titles[index], detail)


def _clusters(
    partition: Partition, text: str, sets: dict[int, int], most: int
) -> list[tuple[int, SearchHit]]:
    """Find clusters by number, name or any other significant set, the best supported first."""
    found: dict[int, tuple[int, SearchHit]] = {}
    number = text.lower().removeprefix("cluster").strip()
    if number.isdecimal() and len(number) < 7 and 1 <= int(number) <= partition.n_major:
        k = int(number)
        found[k] = -1, SearchHit("cluster", k, partition.caption(k), f"cluster {k}")
    ranked = partition.set_scores.ranked
    closest = min(sets.values(), default=0)
    pairs = ranked[np.isin(ranked.set, list(sets))]
    pairs = pairs[np.argsort(pairs.p_value, kind="stable")]
    for k, index in zip((pairs.group + 1).tolist(), pairs.set, strict=True):
        if k not in found and len(found) < most:
            title = partition.catalog.titles[index]
            own = partition.catalog.names[index] == partition.name(k) or _is_named(
                partition, k, text
            )
            size = len(partition.members(k))
            detail = f"cluster {k} · {size:,} proteins" + ("" if own else f" · holds {title}")
            found[k] = closest, SearchHit("cluster", k, partition.caption(k), detail)
    order = sorted(found, key=lambda k: found[k][0] >= 0 and not _is_named(partition, k, text))
    return [found[k] for k in order]


def _is_named(partition: Partition, cluster: int, text: str) -> bool:
    return text.casefold() in partition.name(cluster).casefold()
