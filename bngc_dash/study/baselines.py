"""Cluster by the methods that the paper compares itself with, each told the true number."""

import warnings

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import squareform
from sklearn.cluster import KMeans, SpectralClustering


def k_means(points: np.ndarray, k: int, seed: int) -> np.ndarray:
    with warnings.catch_warnings(action="ignore"):  # blocks can be fewer distinct points than k
        return KMeans(min(k, len(points)), n_init=10, random_state=seed).fit_predict(points)


def kernel_spectral(correlation: np.ndarray, k: int, seed: int) -> np.ndarray:
    """Cluster spectrally, by a Gaussian kernel as wide as the proteins' median distance."""
    squared_distance = 1 - correlation.astype(float)
    kernel = np.exp(-squared_distance / (2 * np.median(squared_distance)))
    return SpectralClustering(k, affinity="precomputed", random_state=seed).fit_predict(kernel)


def average_linkage(correlation: np.ndarray, k: int) -> np.ndarray:
    distance = squareform(np.clip(1 - correlation, 0, None), checks=False)
    return fcluster(linkage(distance, "average"), k, "maxclust")
