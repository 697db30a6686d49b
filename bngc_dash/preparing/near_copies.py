"""Find samples that are far closer to each other than to any other, as technical replicates are."""

from dataclasses import dataclass

import numpy as np
from scipy import special
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from bngc_dash.method.robust import robust_scores, well_measured_proteins

# Stands in for a column of replicates, where the samples have none.
NEAR_COPIES = "near-copies"

_MOST_COPIES = 12
# A copy's squared distance, as a share of the nearest other sample's.
_CLOSE_IN_NUMBERS, _CLOSE, _CLOSE_ENOUGH_AMONG_COPIES = 0.3, 0.5, 0.75
_FALSE_ALARM = 0.002
_BLOCK = 1_000


@dataclass(frozen=True)
class NearCopies:
    """Near-copies come in groups, each of samples that are much closer than any others."""

    groups: list[np.ndarray]
    ratios: np.ndarray  # for each group, how close it is

    def surplus(self, closer_than: float = 1) -> int:
        """Return how many samples averaging would take away."""
        pairs = zip(self.groups, self.ratios, strict=True)
        return sum(len(group) - 1 for group, ratio in pairs if ratio < closer_than)


def find_near_copies(values: np.ndarray) -> NearCopies:
    """Find near-copies by a jump in each sample's distances to its nearest neighbours."""
    n = len(values)
    most = min(_MOST_COPIES, n // 3) - 1
    if most < 1:
        return NearCopies([], np.zeros(0))
    scores = np.nan_to_num(robust_scores(well_measured_proteins(values))).clip(-4, 4)
    neighbours, distances = _nearest(scores, min(n - 1, 4 * (most + 1)))
    steps = distances[:, :most] / distances[:, 1 : most + 1]
    # Exact copies among looser ones make a second, earlier jump. The last large one counts.
    large = steps <= np.maximum(steps.min(axis=1, keepdims=True), 0.1)
    copies = most - large[:, ::-1].argmax(axis=1)
    ratio = steps[np.arange(n), copies - 1]

    # Where few factors make the data, close neighbours come by chance: the share of samples
    # within a squared distance grows as a power of it.
    growth = np.log(distances[:, -1] / distances[:, most]).mean()
    power = np.log(distances.shape[1] / (most + 1)) / max(growth, 1e-9)
    chance = ratio ** (copies * power)
    sure = (ratio < _CLOSE) & (n * chance < _FALSE_ALARM)
    sure |= _too_many(np.where(ratio < _CLOSE_IN_NUMBERS, chance, 1))
    if sure.mean() > 0.25:
        reach = distances[np.arange(n), copies - 1]
        sure |= (ratio < _CLOSE_ENOUGH_AMONG_COPIES) & (reach < 2 * reach[sure].max())

    rows, places = np.nonzero(sure[:, None] & (np.arange(most) < copies[:, None]))
    links = coo_array((np.ones(len(rows)), (rows, neighbours[rows, places])), (n, n)).tocsr()
    labels = connected_components(links.multiply(links.T), directed=False)[1]
    groups = [np.flatnonzero(labels == k) for k in np.flatnonzero(np.bincount(labels) > 1)]
    return NearCopies(groups, np.array([ratio[group].max() for group in groups]))


def _too_many(chance: np.ndarray) -> np.ndarray:
    """Return the least likely samples, if there are far more of them than chance would give."""
    n, ordered = len(chance), np.sort(chance)
    # Close samples come in pairs, and each had several places at which to find a jump.
    pairs = np.arange(1, n + 1) / 2
    p_values = special.betainc(pairs, n / 2 - pairs + 1, (2 * ordered).clip(max=1))
    return chance <= ordered[p_values < _FALSE_ALARM / n].max(initial=-1)


def _nearest(points: np.ndarray, k: int) -> tuple[np.ndarray, np.ndarray]:
    """Return each point's k nearest others, and their squared distances, nearest first."""
    lengths = (points**2).sum(axis=1)
    neighbours, distances = [], []
    for start in range(0, len(points), _BLOCK):
        block = slice(start, start + _BLOCK)
        squares = lengths[block, None] + lengths - 2 * (points[block] @ points.T)
        np.fill_diagonal(squares[:, start:], np.inf)
        nearest = np.sort(np.argpartition(squares, k - 1)[:, :k])
        order = np.argsort(np.take_along_axis(squares, nearest, axis=1), kind="stable")
        neighbours.append(np.take_along_axis(nearest, order, axis=1))
        distances.append(np.take_along_axis(squares, neighbours[-1], axis=1))
    return np.vstack(neighbours), np.vstack(distances).clip(1e-9 * (1 + lengths.mean()))
