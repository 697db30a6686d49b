"""The graph that gets clustered: its edge weights, and the proteins set aside from it."""

from dataclasses import dataclass

import numpy as np

from bngc_dash.method.network import Network

# An edge exists where it is more likely than not.
EDGE_PROBABILITY = 0.5
# How far correlations are pulled to zero before the fit that weighs overlapping groups.
DAMPING = 0.5


@dataclass(frozen=True)
class Graph:
    weights: np.ndarray
    # False for the proteins too weakly connected to place; each becomes a cluster of one.
    kept: np.ndarray
    kind: str  # "published", "sharpened" or "overlapping", after the functions below

    @property
    def diffuse(self) -> bool:
        """Whether to embed by diffusion, as there is no eigengap to give a dimension."""
        return self.kind == "overlapping"

    @property
    def kept_weights(self) -> np.ndarray:
        return self.weights[np.ix_(self.kept, self.kept)]


def published_graph(network: Network) -> Graph:
    """The paper's weights, |r|, without the proteins that have no edge."""
    weights = np.abs(network.partial_correlation)
    kept = ((network.probability > EDGE_PROBABILITY) & (weights > 0)).any(axis=1)
    return Graph(weights, kept, "published")


def sharpened_graph(network: Network, correlation: np.ndarray) -> Graph:
    """The paper's weights times the squared correlation, which quiets chance edges.

    Proteins that all follow one hidden factor have small partial correlations, hardly above those
    between blocks. Their plain correlations are large, and those between blocks are not.
    """
    weights = np.abs(network.partial_correlation) * correlation**2
    degree = weights.sum(axis=1)
    return Graph(weights, degree > 0.05 * np.quantile(degree, 0.75), "sharpened")


def damp(correlation: np.ndarray) -> np.ndarray:
    """Shrink toward the identity, so near-equal neighbours share weight and do not compete."""
    damped = correlation * np.float32(1 - DAMPING)
    np.fill_diagonal(damped, 1)
    return damped


def overlapping_graph(damped_network: Network, correlation: np.ndarray) -> Graph:
    """Proteins that rise together both directly and overall.

    Where a protein is barely attached, chance picks its cluster. So those under half the median
    degree are set aside, but never more than the weakest 7%.
    """
    weights = np.maximum(damped_network.partial_correlation, 0) * np.maximum(correlation, 0)
    degree = weights.sum(axis=1)
    floor = min(np.median(degree) / 2, np.quantile(degree, 0.07))
    return Graph(weights, (degree >= floor) & (degree > 0), "overlapping")
