"""Score the gene sets of a cluster, by the paper's probability and the hypergeometric test.

Nothing here is clusters × sets in size: a pair with no hit has p = 1, and is only counted.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.special import betainc, gammaln


@dataclass(frozen=True)
class Overlaps:
    """Overlaps count what clusters share with sets that are drawn from one background."""

    hits: sparse.csr_array  # clusters × sets
    cluster_sizes: np.ndarray
    set_sizes: np.ndarray
    measured: int


def enrichment_probability(hits: np.ndarray, set_sizes: np.ndarray) -> np.ndarray:
    """Return the paper's probability Pr(θ > ½), where θ is Beta(hits + 1, misses + 1).

    It is set to exactly ½ for half of a set, which rounding could otherwise call enriched.
    """
    return np.where(2 * hits == set_sizes, 0.5, betainc(set_sizes - hits + 1, hits + 1, 0.5))


def significance(groups: Sequence[Overlaps]) -> list[tuple[np.ndarray, np.ndarray]]:
    """Return the p-value and q-value of each stored hit count, for each group.

    The q-values are Benjamini and Hochberg's, over every pair of cluster and set in all groups.
    """
    tables, times, places = zip(*map(_distinct_p_values, groups), strict=True)
    tests = sum(len(group.cluster_sizes) * len(group.set_sizes) for group in groups)
    q_values = _step_up(np.concatenate(tables), np.concatenate(times), tests)
    parts = np.split(q_values, np.cumsum([len(table) for table in tables])[:-1])
    return [(p[at], q[at]) for p, q, at in zip(tables, parts, places, strict=True)]


def _distinct_p_values(group: Overlaps) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the distinct tests' p-values, how often each occurs, and each hit count's test.

    The tests are told apart with no sort, in a table of cluster size × hits × set size.
    """
    hits = group.hits
    if not hits.nnz:
        return np.zeros(0), np.zeros(0, int), np.zeros(0, int)
    drawn, cluster_kind = np.unique(group.cluster_sizes, return_inverse=True)
    marked, set_kind = np.unique(group.set_sizes, return_inverse=True)
    starts = np.cumulative_sum(np.minimum(drawn, hits.data.max()) + 1, include_initial=True)
    rows = np.repeat(starts[cluster_kind], np.diff(hits.indptr)) + hits.data
    cells = rows * len(marked) + set_kind[hits.indices]
    seen = np.zeros(starts[-1] * len(marked), bool)
    seen[cells] = True
    made, number = np.flatnonzero(seen), np.empty(len(seen), np.int32)
    number[made] = np.arange(len(made))
    places = number[cells].astype(np.intp)
    row, column = np.divmod(made, len(marked))
    kind = np.searchsorted(starts, row, side="right") - 1
    p_values = _upper_tail(row - starts[kind], drawn[kind], marked[column], group.measured)
    return p_values, np.bincount(places), places


def _upper_tail(hits: np.ndarray, drawn: np.ndarray, marked: np.ndarray, total: int) -> np.ndarray:
    """Return the hypergeometric Pr(this many hits or more). SciPy's takes seconds for 100,000.

    Terms are summed away from the mean, where they fall fast: below it, those of the misses.
    """
    below = hits * total <= drawn * marked
    y, size = np.where(below, drawn - hits + 1, hits), np.where(below, total - marked, marked)
    # A negative count, which cannot occur, indexes the infinity and so gets no mass.
    f = np.append(gammaln(np.arange(total + 1) + 1), np.inf)
    margins = f[size] + f[total - size] + f[drawn] + f[total - drawn] - f[total]
    neither = total - drawn - size + y
    tails = np.exp(margins - f[y] - f[drawn - y] - f[size - y] - f[neither])
    going, term = np.arange(len(y)), tails.copy()
    table = np.array([drawn - y, size - y, y + 1, neither + 1], float)
    while len(going):
        added = np.zeros(len(going))
        for step in range(4):
            term *= (table[0] - step) * (table[1] - step) / ((table[2] + step) * (table[3] + step))
            added += term
        tails[going] += added
        more = term > 1e-14 * tails[going]
        going, term, table = going[more], term[more], table[:, more] + [[-4], [-4], [4], [4]]
    return np.where(below, 1 - tails, tails).clip(0, 1)


def _step_up(p_values: np.ndarray, times: np.ndarray, tests: int) -> np.ndarray:
    """Return Benjamini and Hochberg's q for p-values that each occur `times`.

    The other tests have a p-value of 1.
    """
    order = np.argsort(p_values)
    scaled = p_values[order] * tests / np.cumsum(times[order])
    q_values = np.empty(len(p_values))
    q_values[order] = np.minimum(np.minimum.accumulate(scaled[::-1])[::-1], 1)
    return q_values
