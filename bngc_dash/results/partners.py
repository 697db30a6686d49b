"""Decide which of a protein's links are worth showing, and which may be called direct."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd

from bngc_dash.gene_sets.identity import Identities
from bngc_dash.results.partition import Partition

# With many samples even a trifling partial correlation is probable.
NEGLIGIBLE = 0.05
_MOST_PARTNERS, _MOST_OPPOSED = 10, 2


def is_direct(links: pd.DataFrame) -> np.ndarray:
    """Say which links are probable and have a partial correlation that is not negligible."""
    size = np.abs(links["partial_correlation"].to_numpy())
    return links["probable"].to_numpy() & (size >= NEGLIGIBLE)


def listed_links(partition: Partition) -> pd.DataFrame:
    """Return the links that edges.csv has, in its order."""
    return partition.links[partition.is_listed]


def partner_rows(partition: Partition, protein: int) -> tuple[np.ndarray, np.ndarray]:
    """Return where the protein's listed links are among all: those shown at first, and the rest.

    Its strongest come first, then a few direct ones with no strength, such as negative ones.
    """
    links = partition.links
    is_own = (links["i"].to_numpy() == protein) | (links["j"].to_numpy() == protein)
    own = np.flatnonzero(is_own & partition.is_listed)
    is_used = links["strength"].to_numpy()[own] > 0
    opposed = own[~is_used & is_direct(links)[own]]
    first = np.append(own[is_used][:_MOST_PARTNERS], opposed[:_MOST_OPPOSED])
    return first, np.setdiff1d(own, first)


def short_labels(partition: Partition, proteins: Sequence[int]) -> list[str]:
    return labels_among(partition.identities, proteins)


def labels_among(known: Identities, proteins: Sequence[int]) -> list[str]:
    """Label proteins without an isoform's accession, unless it tells two of them apart."""
    short = [known.short_label(i) for i in proteins]
    times = Counter(short)
    return [known.labels[i] if times[s] > 1 else s for i, s in zip(proteins, short, strict=True)]


def link_between(partition: Partition, first: int, second: int) -> pd.DataFrame:
    """Return the row of the link between two proteins, or no row."""
    links = partition.links
    i, j = links["i"].to_numpy(), links["j"].to_numpy()
    return links[((i == first) & (j == second)) | ((i == second) & (j == first))]


def among_strongest(pairs: np.ndarray, count: int) -> np.ndarray:
    """Say which of these pairs, strongest first, are among the first `count` of either end."""
    ends = pairs.ravel()
    order = np.argsort(ends, kind="stable")
    ranks = np.empty(len(ends), int)
    ranks[order] = np.arange(len(ends)) - np.searchsorted(ends[order], ends[order])
    return ranks.reshape(-1, 2).min(axis=1) < count
