"""Make the graph that gets clustered: its edge weights, and the proteins set aside from it."""

from dataclasses import dataclass, replace

import numpy as np

from bngc_dash.method.network import Network
from bngc_dash.method.tuning import Tuning


@dataclass(frozen=True)
class Graph:
    """A graph is a network whose strengths are ready to cluster, with the proteins it keeps."""

    network: Network  # whose strengths are the weights
    # False for the proteins too weakly connected to place; each becomes a cluster of one.
    kept: np.ndarray
    tuning: Tuning

    @property
    def degree(self) -> np.ndarray:
        return self.network.totals(self.network.strength)

    @property
    def kept_network(self) -> Network:
        return self.network.among(np.flatnonzero(self.kept))


def published_graph(network: Network, tuning: Tuning) -> Graph:
    """Weigh each pair by |r|, as the paper does, and set aside the proteins that have no edge."""
    weighed = replace(network, strength=np.abs(network.partial_correlation))
    return Graph(weighed.pruned(), network.totals(network.is_edge) > 0, tuning)


def blocks_graph(network: Network, partnered: np.ndarray, tuning: Tuning) -> Graph:
    """Weigh pairs of either sign, among the proteins that have an edge or a partner.

    Proteins that all follow one hidden factor have partial correlations hardly above chance.
    Their plain correlations are large, and so quiet the chance ties between blocks.
    """
    weighed = replace(network, strength=network.strength * np.abs(network.correlation))
    return _among(weighed, partnered | (network.totals(network.is_edge) > 0), tuning)


def overlapping_graph(
    network: Network, damped: Network, partnered: np.ndarray, tuning: Tuning
) -> Graph:
    """Weigh the pairs that rise together, both overall and directly in the `damped` fit."""
    strength = damped.strength * (damped.partial_correlation >= 0) * damped.correlation.clip(0)
    weighed = replace(network, strength=strength, chain_agreement=damped.chain_agreement)
    return _among(weighed, partnered, tuning)


def _among(network: Network, members: np.ndarray, tuning: Tuning) -> Graph:
    """Keep the ties among `members` alone, as the rest would cluster by chance neighbours."""
    first, second = network.pairs.T
    strength = network.strength**tuning.power * (members[first] & members[second])
    network = replace(network, strength=strength)
    return Graph(network.pruned(), network.totals(strength) > 0, tuning)
