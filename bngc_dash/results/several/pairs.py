"""Count over several data sets the pairs of proteins that share a cluster."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import sparse

from bngc_dash.results.partition import Partition
from bngc_dash.results.several.pairing import ABSENT

# A set whose clusters hold more pairs than this lists only those that are linked.
MOST_PAIRS = 200_000


def has_too_many_pairs(partition: Partition) -> bool:
    sizes = np.bincount(partition.labels)
    return bool(sizes @ (sizes - 1) > 2 * MOST_PAIRS)


def pair_table(sets: Sequence[Partition], names: Sequence[str], table: np.ndarray) -> pd.DataFrame:
    """Return pairs measured in two or more sets that share a cluster in at least one.

    Those together most often come first, and among equals those most strongly joined.
    """
    table = table[:, (table != ABSENT).sum(axis=0) > 1]
    first_seen = np.where(table == ABSENT, table.max(initial=0) + 1, table)
    table = table[:, np.lexsort(first_seen[::-1])]
    measured, width = table != ABSENT, max(table.shape[1], 1)
    keys = [
        _candidate_pairs(found, own) @ [width, 1] for found, own in zip(sets, table, strict=True)
    ]
    a, b = np.divmod(np.unique(np.concatenate(keys)), width)

    proteins = np.empty(table.shape[1], object)
    where = np.zeros(len(a), np.uint32)  # a bit for each set
    strength, measured_in = np.zeros(len(a)), np.zeros(len(a), int)
    for j, (found, own) in reversed(list(enumerate(zip(sets, table, strict=True)))):
        proteins[measured[j]] = found.names(own[measured[j]])
        both = measured[j, a] & measured[j, b]
        together = both & (found.labels[own[a]] == found.labels[own[b]])
        where |= together.astype(np.uint32) << j
        measured_in += both
        strength[together] += partial_correlations(found, own[a[together]], own[b[together]])

    patterns, pattern = np.unique(where, return_inverse=True)
    lists = ["; ".join(n for j, n in enumerate(names) if bits >> j & 1) for bits in patterns]
    count = np.bitwise_count(where).astype(int)
    pairs = pd.DataFrame(
        {
            "protein_a": proteins[a],
            "protein_b": proteins[b],
            "together_in": count,
            "measured_in": measured_in,
            "partial_correlation": (strength / count).round(4),
            "datasets": np.array(lists, object)[pattern],
        }
    )
    pairs = pairs.iloc[np.lexsort((-np.abs(pairs["partial_correlation"]), -count))]
    return pairs[pairs["measured_in"] > 1].reset_index(drop=True)


def partial_correlations(partition: Partition, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    if not len(first):
        return np.zeros(0)
    network = partition.network
    return network.matrix(network.partial_correlation)[first, second].astype(float)


def linked_columns(partition: Partition, own: np.ndarray) -> np.ndarray:
    """Return a set's links, strongest first, as pairs of places in `own`, the smaller first."""
    place = np.full(len(partition.proteins), ABSENT)
    place[own[own != ABSENT]] = np.flatnonzero(own != ABSENT)
    ends = np.sort(place[partition.links[["i", "j"]].to_numpy()], axis=1)
    return ends[ends[:, 0] != ABSENT]


def _candidate_pairs(partition: Partition, own: np.ndarray) -> np.ndarray:
    """Return the pairs that share a cluster in this set or, of too many, those that are linked."""
    if has_too_many_pairs(partition):
        ends = linked_columns(partition, own)
        return ends[np.equal(*partition.labels[own[ends.T]])]
    columns = np.flatnonzero(own != ABSENT)
    entries = np.ones(len(columns), bool), (columns, partition.labels[own[columns]])
    member = sparse.csr_array(entries, (len(own), len(partition.proteins) + 1))
    return np.column_stack(sparse.triu(member @ member.T, 1).nonzero()).astype(int)
