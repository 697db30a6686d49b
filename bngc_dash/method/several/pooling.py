"""Make one partition from many, by how often they put two proteins together.

Those shares are never listed for all pairs: they are summed over groups by sparse products.
"""

import numpy as np
from scipy import sparse

# Two sets that disagree leave a pair together in half the draws, so a rule of one half would be
# decided by chance.
TOGETHER = 0.25
_FOUNDERS = 6
# All the pieces of a cluster are compared with each other, so their number is bounded.
_ANY_PIECES, _PIECES_EACH = 1000, 40
_MOST_ROUNDS = 30


def pooled_partition(draws: np.ndarray, most: int) -> np.ndarray:
    """Pool draws into at most `most` clusters, numbered from 0.

    A cluster's pairs are together in over `TOGETHER` of the draws. Average linkage first joins the
    groups that a few draws all leave whole, and then proteins move one by one.
    """
    components = sparse.hstack([_indicator(labels) for labels in draws], format="csr")
    pieces = _pieces(draws, max(_ANY_PIECES, _PIECES_EACH * most))
    counts = _indicator(pieces).T @ components
    joined = _average_linkage(counts @ counts.T / len(draws), np.bincount(pieces), most)
    labels = _polish(joined[pieces], components, len(draws))
    return np.unique(labels, return_inverse=True)[1]


def commonest_labels(draws: np.ndarray) -> np.ndarray:
    """Return each protein's most frequent label, in draws whose labels all mean the same."""
    return _row_best(sum(_indicator(labels, draws.max() + 1) for labels in draws))[0]


def _pieces(draws: np.ndarray, most: int) -> np.ndarray:
    """Find the groups that some draws all leave whole, asking fewer draws if there are too many."""
    founders = draws[np.linspace(0, len(draws) - 1, _FOUNDERS).astype(int)]
    while True:
        pieces = np.unique(founders, axis=1, return_inverse=True)[1].ravel()
        if pieces.max() < most or len(founders) == 1:
            return pieces
        founders = founders[:-1]


def _indicator(labels: np.ndarray, width: int = 0) -> sparse.csr_array:
    p = len(labels)
    return sparse.csr_array((np.ones(p), labels, np.arange(p + 1)), (p, width or labels.max() + 1))


def _row_best(table: sparse.sparray) -> tuple[np.ndarray, np.ndarray]:
    """Return the column and value of each row's largest stored entry; -inf where it has none."""
    entries = table.tocoo()
    column, value = np.zeros(table.shape[0], int), np.full(table.shape[0], -np.inf)
    np.maximum.at(value, entries.row, entries.data)
    order = np.flatnonzero(entries.data == value[entries.row])
    column[value > -np.inf] = table.shape[1]
    np.minimum.at(column, entries.row[order], entries.col[order])
    return column, value


def _average_linkage(together: sparse.sparray, sizes: np.ndarray, most: int) -> np.ndarray:
    """Join groups by average linkage, in rounds of all pairs that are each other's nearest."""
    labels = np.arange(len(sizes))
    while True:
        pairs = together.tocoo()
        apart = pairs.row != pairs.col
        a, b = pairs.row[apart], pairs.col[apart]
        shares = sparse.coo_array((pairs.data[apart] / (sizes[a] * sizes[b]), (a, b)), pairs.shape)
        nearest, share = _row_best(shares)
        groups = np.arange(len(sizes))
        joining = (nearest[nearest] == groups) & (groups < nearest) & (share > TOGETHER)
        if not joining.any():
            if len(sizes) <= most:
                return labels
            joining = groups == share.argmax()
        groups[nearest[joining]] = groups[joining]
        groups = np.unique(groups, return_inverse=True)[1]
        merge = _indicator(groups)
        labels, sizes, together = groups[labels], merge.T @ sizes, merge.T @ together @ merge


def _polish(labels: np.ndarray, components: sparse.csr_array, count: int) -> np.ndarray:
    """Move each protein to the cluster whose members it is most often drawn with."""
    proteins = np.arange(len(labels))
    for turn in range(_MOST_ROUNDS):
        pull = (components @ (components.T @ _indicator(labels))).tocoo()
        own = pull.col == labels[pull.row]
        others = np.bincount(labels)[pull.col] - own
        pull.data = pull.data / count - own - TOGETHER * others + 1e-6 * own
        best = _row_best(pull)[0]
        if (best == labels).all():
            break
        # A third at a time, or two proteins could trade places for ever.
        labels = np.where((proteins + proteins // 3 * (turn // 3)) % 3 == turn % 3, best, labels)
    return labels
