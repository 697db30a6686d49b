"""What kind of structure the data have: none, separate blocks, or overlapping groups."""

import numpy as np
from scipy.special import betainc, chdtrc

from bngc_dash.method.correlation import correlate
from bngc_dash.method.dp_means import dp_means
from bngc_dash.method.embedding import Spectrum, block_embedding, eigengap, spectrum
from bngc_dash.method.partitions import MAJOR_SIZE
from bngc_dash.method.weights import Graph

# Below this a normalised Laplacian's eigenvalue counts as near zero.
NEAR_ZERO = 0.25

_CLEAR_GAP, _WIDE_GAP = 0.15, 0.3
_ABOVE_CHANCE = 1.3  # times the mean squared correlation of independent proteins
_FALSE_ALARM = 0.002
_SHUFFLES = 199
_FEW_SAMPLES = 25
# Normal scores without ties have a kurtosis under 3.
_TIED_KURTOSIS = 4.0


def shows_dependence(
    rank_correlation: np.ndarray, n: int, scores: np.ndarray | None, seed: int
) -> bool:
    """Whether the correlations, in sum or at their strongest, exceed those of shuffled data.

    The distributions under shuffling have closed forms unless the normal `scores` are tied or few.
    Then they really are shuffled.
    """
    p = len(rank_correlation)
    pairs = p * (p - 1) / 2
    total, strongest = observed = _sum_and_strongest(rank_correlation)

    # A squared correlation is Beta(1/2, (n-2)/2), and any two of them are independent.
    mean, variance = 1 / (n - 1), 2 * (n - 2) / ((n - 1) ** 2 * (n + 1))
    p_total = chdtrc(2 * pairs * mean**2 / variance, 2 * total * mean / variance)
    p_strongest = pairs * betainc((n - 2) / 2, 0.5, max(1 - strongest, 0))
    significant = np.array([p_total, p_strongest]) < _FALSE_ALARM

    # A few samples have so few orderings that two proteins often share one by chance.
    coarse = n < _FEW_SAMPLES and not significant[0]
    if (
        scores is not None
        and significant.any()
        and (coarse or _kurtosis(scores).max() > _TIED_KURTOSIS)
    ):
        rng = np.random.default_rng(seed)
        for _ in range(_SHUFFLES):
            significant &= observed > _sum_and_strongest(correlate(rng.permuted(scores, axis=0)))
            if not significant.any():
                break
    return bool(significant.any())


def has_separate_blocks(weights: np.ndarray, correlation: np.ndarray, n: int) -> bool:
    """Whether eigenvalues near zero split the graph, and do more than chip pairs off one lump."""
    found = spectrum(weights)
    near_zero = int((found.values < NEAR_ZERO).sum())
    if near_zero < 2 or not _splits_widely(pieces := _pieces(found, near_zero)):
        return False
    lump = pieces == np.bincount(pieces).argmax()
    if lump.mean() <= 0.5 or np.diff(found.values[1 : near_zero + 1]).max(initial=0) > _CLEAR_GAP:
        return True
    # Few samples give a sparse graph, whose loose ends look like blocks but follow the lump.
    return bool(np.mean(correlation[np.ix_(lump, ~lump)] ** 2) < _ABOVE_CHANCE / (n - 1))


def block_count(found: Spectrum) -> int:
    """The eigengap. One that only chips a piece off a lump of more blocks is passed over."""
    p = len(found.vectors)
    gap = eigengap(found.values, p)
    while gap < p and found.values[gap] < NEAR_ZERO * found.unit:
        later = eigengap(found.values, p, skip=gap)
        if later == gap or _splits_widely(_pieces(found, gap)):
            break
        gap = later
    return gap


def has_wide_gap(graph: Graph) -> bool:
    """Whether a run of eigenvalues near zero ends in a jump that tumours' graphs never show."""
    if graph.kept.sum() < MAJOR_SIZE:
        return False
    values = spectrum(graph.kept_weights).values
    below = eigengap(values, int(graph.kept.sum()))
    return bool(values[below - 1] < NEAR_ZERO and values[below] - values[below - 1] > _WIDE_GAP)


def _pieces(found: Spectrum, dimension: int) -> np.ndarray:
    return dp_means(block_embedding(found, dimension), [0.5])[0]


def _splits_widely(pieces: np.ndarray) -> bool:
    p, sizes = len(pieces), np.sort(np.bincount(pieces))
    largest, others = sizes[-1], sizes[:-1]
    return bool(largest <= p / 2 or others[others >= MAJOR_SIZE].sum() >= 0.15 * p)


def _sum_and_strongest(correlation: np.ndarray) -> np.ndarray:
    squares = correlation**2
    np.fill_diagonal(squares, 0)
    return np.array([squares.sum(dtype=float) / 2, squares.max()])


def _kurtosis(scores: np.ndarray) -> np.ndarray:
    squares = (scores - scores.mean(axis=0)) ** 2
    return (squares**2).mean(axis=0) / squares.mean(axis=0) ** 2
