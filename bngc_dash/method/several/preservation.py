"""Test whether one study's clusters are tighter in another than random sets of their size."""

from dataclasses import dataclass

import numpy as np
from scipy.stats import false_discovery_control, pearson3, skew

RANDOM_SETS = 1000
FEWEST_MEMBERS = 3
# A larger cluster is judged by this many of its members, drawn at random.
MOST_MEMBERS = 200
_BATCH = 50


@dataclass(frozen=True)
class Tightness:
    """Tightness has an entry for each cluster, or NaN if too few members are in both studies."""

    in_reference: np.ndarray
    in_test: np.ndarray
    by_chance: np.ndarray  # the mean over the random sets
    z: np.ndarray
    q_value: np.ndarray


def cluster_tightness(
    reference: np.ndarray, test: np.ndarray, labels: np.ndarray, clusters: int, seed: int
) -> Tightness:
    """Test clusters 1 to `clusters`, given both studies' profiles of the same proteins.

    Tightness is the mean correlation of a cluster's pairs, each times its sign in the reference:
    members that are opposed there should be opposed again.
    """
    rng = np.random.default_rng(seed)
    groups = [np.flatnonzero(labels == number) for number in range(1, clusters + 1)]
    # A cluster of all the proteins is every random set of its size.
    tested = [c for c, group in enumerate(groups) if FEWEST_MEMBERS <= len(group) < len(labels)]
    found = np.full((5, clusters), np.nan)
    if not tested:
        return Tightness(*found)

    weights = []
    for c in tested:
        members = rng.permutation(groups[c])[:MOST_MEMBERS]
        before, after = (side[members] @ side[members].T for side in (reference, test))
        weight = np.triu(np.sign(before), 1) / np.float32(len(members) * (len(members) - 1) / 2)
        found[:2, c] = (weight * before).sum(), (weight * after).sum()
        weights.append(weight)

    null, observed = _random_tightness(test, weights, rng), found[1, tested]
    mean, deviation = null.mean(axis=0), np.maximum(null.std(axis=0), 1e-6)
    z = (observed - mean) / deviation
    # The null is skewed to the right, so a normal tail would promise too much. A skewed curve gives
    # p-values finer than one in RANDOM_SETS, and the count of sets as tight overrules it.
    skewness = skew(null + 1e-6 * rng.standard_normal(null.shape)).clip(min=0)
    p_value = np.maximum(pearson3.sf(z, skewness), (null >= observed - 1e-6).mean(axis=0))
    found[2:, tested] = mean, z, false_discovery_control(p_value)
    return Tightness(*found)


def _random_tightness(
    profiles: np.ndarray, weights: list[np.ndarray], rng: np.random.Generator
) -> np.ndarray:
    """Return the tightness of random sets × clusters.

    The first members of one random set serve for every size.
    """
    largest = max(map(len, weights))
    batches = []
    for _ in range(RANDOM_SETS // _BATCH):
        drawn = profiles[[rng.choice(len(profiles), largest, False) for _ in range(_BATCH)]]
        r = drawn @ drawn.swapaxes(1, 2)
        batches.append([np.einsum("sij,ij->s", r[:, : len(w), : len(w)], w) for w in weights])
    return np.concatenate(batches, axis=1).T.astype(float)
