"""Follow one cluster along the slider: how far it holds together, and what it splits into or joins.

A cluster holds together at another λ if one cluster there has most of its proteins, and is mostly
made of them.
"""

from typing import NamedTuple

import numpy as np

from bngc_dash.method.partitions import count_major
from bngc_dash.results.analysis import Analysis

MOST = 2 / 3


class Persistence(NamedTuple):
    first: int  # the stops of the slider from which and up to which it holds together
    last: int
    parts: list[np.ndarray]  # its members, by their major cluster at the stop before; largest first
    joins: list[int]  # the major clusters that lie mostly with it at the stop after


def persistence(analysis: Analysis, cluster: int) -> Persistence:
    """Find the stops over which a cluster holds together, and what it becomes beyond them."""
    path, partition = analysis.path, analysis.partition
    members = partition.members(cluster)
    first = last = analysis.step
    while first > 0 and _holds(path[first - 1], members):
        first -= 1
    while last + 1 < len(path) and _holds(path[last + 1], members):
        last += 1
    parts = _parts(path[first - 1], members) if first else []
    joined = _joined(partition.labels, path[last + 1], members) if last + 1 < len(path) else []
    return Persistence(first, last, parts, [k for k in joined if k != cluster])


def _holds(labels: np.ndarray, members: np.ndarray) -> bool:
    shared = np.bincount(labels[members])
    size = np.count_nonzero(labels == shared.argmax())
    return bool(shared.max() > MOST * max(len(members), int(size)))


def _parts(finer: np.ndarray, members: np.ndarray) -> list[np.ndarray]:
    shared = np.bincount(finer[members])[: count_major(finer) + 1]
    largest = np.argsort(-shared, kind="stable")
    return [members[finer[members] == k] for k in largest if shared[k] > 1]


def _joined(labels: np.ndarray, coarser: np.ndarray, members: np.ndarray) -> list[int]:
    together = coarser == np.bincount(coarser[members]).argmax()
    is_mostly_in = 2 * np.bincount(labels, together) > np.bincount(labels)
    return np.flatnonzero(is_mostly_in[: count_major(labels) + 1]).tolist()
