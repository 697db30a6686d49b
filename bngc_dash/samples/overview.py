"""Sum up the samples before any fit: their spread, their gaps and their main differences."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.linalg import svds

from bngc_dash.method.robust import quantiles
from bngc_dash.preparing.adjustment import explained
from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.support.threads import one_blas_thread


@dataclass(frozen=True, eq=False)
class Overview:
    names: list[str]
    quartiles: np.ndarray  # 3 × samples, of the measured values
    missing: np.ndarray  # each sample's share of gaps
    components: np.ndarray  # 2 × samples
    variance: np.ndarray  # each component's share
    outliers: frozenset[str]
    columns: dict[str, Column]  # those that explain most variance first


@one_blas_thread()
def overview_of(dataset: Dataset) -> Overview:
    """Sum up the values as they will be fitted. Gaps are counted before any protein is dropped."""
    values, gaps, scaled = dataset.values, dataset.gaps, dataset.scaled
    assert values is not None
    gaps = np.zeros(values.shape, bool) if gaps is None else gaps  # not every saved file has them
    quartiles = _quartiles(values.to_numpy(), gaps)
    if scaled is not None and dataset.preparation.replicates is None:
        gaps = scaled.values.isna().loc[values.index].to_numpy()
    _, sizes, axes = svds(dataset.profiles, 2, rng=0)
    components = (sizes[:, None] * axes)[::-1].astype(float)
    variance = sizes[::-1] ** 2 / len(dataset.proteins)
    remedies = dataset.remedies.values()

    def variance_explained(column: Column) -> float:
        return float(explained(components.T, column) @ variance) if column.testable.any() else -1

    shown = [c for c in dataset.columns.values() if c.known.any()]
    return Overview(
        values.index.tolist(),
        quartiles,
        gaps.mean(axis=1),
        components,
        variance,
        frozenset(name for remedy in remedies for name in remedy.changes.get("exclude", ())),
        {column.name: column for column in sorted(shown, key=variance_explained, reverse=True)},
    )


def _quartiles(values: np.ndarray, gaps: np.ndarray) -> np.ndarray:
    """Return each sample's quartiles. A few are taken at a time, as sorting copies them."""
    parts = [slice(first, first + 32) for first in range(0, len(values), 32)]
    measured = (np.where(gaps[part], np.nan, values[part]).T for part in parts)
    return np.hstack([quantiles(part, np.array([0.25, 0.5, 0.75])) for part in measured])
