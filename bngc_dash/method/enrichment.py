"""Which gene sets a cluster holds: the paper's probability, and Fisher's test beside it."""

from dataclasses import dataclass

import numpy as np
from scipy.special import betainc


@dataclass(frozen=True)
class Enrichment:
    """Clusters × gene sets."""

    probability: np.ndarray
    p_value: np.ndarray
    q_value: np.ndarray


def enrich(
    hits: np.ndarray, cluster_sizes: np.ndarray, set_sizes: np.ndarray, measured: int
) -> Enrichment:
    """Score `hits`, each cluster's members in each set, against the measured proteins."""
    from scipy.stats import false_discovery_control, hypergeom  # slow to import; workers skip it

    # Pr(θ > ½) under Beta(y + 1, N - y + 1). Exactly half must not round up to "enriched".
    probability = np.where(2 * hits == set_sizes, 0.5, betainc(set_sizes - hits + 1, hits + 1, 0.5))
    p_value = np.ones(hits.shape)
    rows, columns = np.nonzero(hits)
    p_value[rows, columns] = np.minimum(
        hypergeom.sf(hits[rows, columns] - 1, measured, set_sizes[columns], cluster_sizes[rows]), 1
    )
    q_value = false_discovery_control(p_value.ravel()) if hits.size else p_value
    return Enrichment(probability, p_value, np.reshape(q_value, hits.shape))
