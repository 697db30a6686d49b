"""Correlation matrices, which with n are all that the method reads of the data."""

import numpy as np
import pandas as pd
from scipy.special import ndtri


def correlate(values: np.ndarray) -> np.ndarray:
    """Pearson correlations between columns, as float32. A constant column correlates with none."""
    centred = values - values.mean(axis=0)
    # Dividing by the range first keeps the squares of huge or tiny values finite.
    span = np.ptp(centred, axis=0)
    centred /= np.where(span > 0, span, np.inf)
    centred /= np.where(span > 0, np.linalg.norm(centred, axis=0), 1)
    correlation = (centred.T @ centred).astype(np.float32)
    np.fill_diagonal(correlation, 1)
    return correlation


def normal_scores(values: np.ndarray) -> np.ndarray:
    """Each column's ranks as normal quantiles, which removes skew and tames outliers."""
    ranks = pd.DataFrame(values).rank().to_numpy()
    return ndtri((ranks - 0.5) / len(values))


def draw_samples(correlation: np.ndarray, n: int, rng: np.random.Generator) -> np.ndarray:
    """Gaussian samples with this correlation, which may be singular."""
    variances, axes = np.linalg.eigh(correlation.astype(float))
    root = (axes * np.sqrt(np.clip(variances, 0, None))) @ axes.T
    return rng.standard_normal((n, len(correlation))) @ root
