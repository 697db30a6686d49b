"""Make the clusters from which a consensus chain starts, by cutting Ward's tree into k."""

from collections.abc import Sequence

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage

from bngc_dash.method.clusters.clustering import SEARCHED_EDGES
from bngc_dash.method.clusters.ward import after_merges, ward_merges
from bngc_dash.method.network import Network
from bngc_dash.method.several.consensus import SMALL, Start


def ward_start(networks: Sequence[Network], k: int) -> Start:
    """Return a function that cuts Ward's tree of points into k clusters.

    Among many proteins, only those that an edge joins in some set are weighed for merging.
    """
    p = networks[0].size
    if p <= SMALL:
        return lambda points: fcluster(linkage(points, "ward"), k, "maxclust") - 1
    edges = [network.pairs[network.strongest(SEARCHED_EDGES)] for network in networks]
    # A path through all the proteins lets a graph in more than k parts come down to k.
    path = np.column_stack([np.arange(p - 1), np.arange(1, p)])
    pairs = np.unique(np.sort(np.vstack([*edges, path]), axis=1), axis=0)

    def start(points: np.ndarray) -> np.ndarray:
        merged, heights = ward_merges(np.ascontiguousarray(points, np.float32), pairs, np.inf)
        return after_merges(merged[np.argsort(heights, kind="stable")[: p - k]], p)

    return start
