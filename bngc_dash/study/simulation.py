"""Simulate the paper's data: independent blocks, each with a Wishart covariance."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from bngc_dash.method.partitions import number_by_size
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.support.options import whole_number


@dataclass(frozen=True)
class Simulated:
    dataset: Dataset
    labels: np.ndarray
    partial_correlation: np.ndarray


def check_simulation(n: int, p: int, k: int, most: int = 5000) -> None:
    whole_number("number of samples", n, 10, most)
    whole_number("number of proteins", p, 10, most)
    whole_number("number of blocks", k, 2, p // 2)


def simulate_blocks(n: int, p: int, k: int, rng: np.random.Generator) -> Simulated:
    check_simulation(n, p, k)
    labels = number_by_size(random_partition(p, k, rng))
    values, partial = block_values(n, labels, rng)
    proteins = tuple(f"P{i + 1}" for i in range(p))
    frame = pd.DataFrame(values, columns=proteins)
    dataset = Dataset("simulation", "Simulated blocks", proteins, n, {}, values=frame)
    return Simulated(dataset, labels, partial)


def block_values(
    n: int, labels: np.ndarray, rng: np.random.Generator
) -> tuple[np.ndarray, np.ndarray]:
    """Draw samples with these blocks, and return them with their true partial correlations."""
    p = len(labels)
    values, partial = np.empty((n, p)), np.zeros((p, p))
    for block in np.unique(labels):
        members = np.flatnonzero(labels == block)
        factor = rng.standard_normal((len(members) + 1, len(members)))  # Wishart(size + 1, I)
        values[:, members] = rng.standard_normal((n, len(factor))) @ factor
        precision = np.linalg.inv(factor.T @ factor)
        scale = np.sqrt(precision.diagonal())
        partial[np.ix_(members, members)] = -precision / np.outer(scale, scale)
    np.fill_diagonal(partial, 0)
    return values, partial


def random_partition(p: int, k: int, rng: np.random.Generator) -> np.ndarray:
    """Draw a partition into k non-empty blocks evenly, by the recursion of Stirling numbers."""
    log_ways = np.full((p + 1, k + 1), -np.inf)
    log_ways[0, 0] = 0
    for items in range(1, p + 1):
        before = log_ways[items - 1]
        log_ways[items, 1:] = np.logaddexp(before[:-1], np.log(np.arange(1, k + 1)) + before[1:])
    labels = np.empty(p, int)
    for items in range(p, 0, -1):
        if rng.random() < np.exp(log_ways[items - 1, k - 1] - log_ways[items, k]):
            labels[items - 1] = k = k - 1  # the first member of the last block
        else:
            labels[items - 1] = rng.integers(k)
    return labels
