"""List the pairs of proteins that depend on each other, and select, sum and average them."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

# An edge exists where it is more likely than not.
EDGE_PROBABILITY = 0.5
MEASURES = ("partial_correlation", "probability", "correlation", "strength")


@dataclass(frozen=True)
class Network:
    """A network has one float32 of each measure for each pair. An unlisted pair has no edge."""

    size: int
    pairs: np.ndarray  # pairs × 2 protein indices, the smaller first
    partial_correlation: np.ndarray
    probability: np.ndarray
    correlation: np.ndarray  # on the scale that was fitted: of the values, or of their ranks
    strength: np.ndarray  # the weight that the clustering gives the pair
    # The correlation between the two chains' partial correlations: near 1 once they have converged.
    chain_agreement: float = 1.0

    @classmethod
    def from_matrices(cls, *measures: np.ndarray) -> "Network":
        """Build a network from a symmetric matrix for each of MEASURES."""
        pairs = np.triu_indices(size := len(measures[0]), 1)
        r, probability, correlation, strength = (m[pairs].astype(np.float32) for m in measures)
        ends = np.column_stack(pairs).astype(np.int32)
        return cls(size, ends, r, probability, correlation, strength).pruned()

    @property
    def is_edge(self) -> np.ndarray:
        return (self.probability > EDGE_PROBABILITY) & (self.partial_correlation != 0)

    def matrix(self, measure: np.ndarray) -> sparse.csr_array:
        """Return one value for each pair, as a symmetric sparse matrix."""
        held = measure != 0
        upper = sparse.csr_array((measure[held], self.pairs[held].T), (self.size, self.size))
        return upper + upper.T

    def totals(self, measure: np.ndarray) -> np.ndarray:
        """Sum a measure over each protein's pairs."""
        return np.bincount(self.pairs.ravel(), np.repeat(measure, 2), self.size)

    def strongest(self, count: int) -> np.ndarray:
        """Mark the pairs with any strength that are among the first `count` of either protein."""
        ranked = np.argsort(-self.strength, kind="stable")[: np.count_nonzero(self.strength)]
        ends = self.pairs[ranked].ravel()
        by_protein = np.argsort(ends.astype(np.min_scalar_type(self.size)), kind="stable")
        listed = np.bincount(ends, minlength=self.size)
        rank = np.arange(len(ends)) - np.repeat(np.cumsum(listed) - listed, listed)
        chosen = np.zeros(len(self.pairs), bool)
        chosen[ranked[by_protein[rank < count] // 2]] = True
        return chosen

    def among(self, proteins: np.ndarray) -> "Network":
        """Return the network of these proteins alone, numbered in the order given."""
        place = np.full(self.size, -1, np.int32)
        place[proteins] = np.arange(len(proteins))
        moved = replace(self, size=len(proteins), pairs=np.sort(place[self.pairs], axis=1))
        return moved.select(moved.pairs[:, 0] >= 0)

    def select(self, chosen: np.ndarray) -> "Network":
        return replace(self, **{name: getattr(self, name)[chosen] for name in ("pairs", *MEASURES)})

    def pruned(self) -> "Network":
        """Drop the pairs that neither fit gave any coefficient."""
        return self.select((self.partial_correlation != 0) | (self.strength != 0))


def partial_correlation(there: np.ndarray, back: np.ndarray) -> np.ndarray:
    """Return the signed geometric mean of an edge's coefficients; 0 if their signs differ."""
    return np.sign(there) * np.sqrt(np.clip(there * back, 0, 1))


def agreement(first: np.ndarray, second: np.ndarray) -> float:
    """Return the uncentred correlation of two chains' partial correlations."""

    def dot(a: np.ndarray, b: np.ndarray) -> float:
        return float(np.sum(a * b, dtype=np.float64))

    scale = np.sqrt(dot(first, first) * dot(second, second))
    return float(dot(first, second) / scale) if scale else 1.0


def mean_network(networks: list[Network]) -> Network:
    """Average networks of the same proteins. A correlation is averaged only where it is listed."""
    size = networks[0].size
    keys = np.concatenate([network.pairs.astype(np.int64) @ [size, 1] for network in networks])
    distinct, place, listed = np.unique(keys, return_inverse=True, return_counts=True)
    r, probability, correlation, strength = (
        np.bincount(place, np.concatenate([getattr(network, name) for network in networks]))
        for name in MEASURES
    )
    means = r / len(networks), probability / len(networks), correlation / listed
    r, probability, correlation, strength = np.array([*means, strength / len(networks)], np.float32)
    pairs = np.column_stack(np.divmod(distinct, size)).astype(np.int32)
    settled = min(network.chain_agreement for network in networks)
    return Network(size, pairs, r, probability, correlation, strength, settled)
