import networkx as nx
import numpy as np
import pytest
from scipy import sparse
from scipy.linalg import block_diag
from scipy.spatial.distance import pdist

from bngc_dash.method.clusters import embedding
from tests.made_up import LAPLACIANS


def random_weights(p, seed):
    upper = np.triu(np.random.default_rng(seed).uniform(0.2, 1, (p, p)), 1)
    return upper + upper.T


def spectrum(weights, kind):
    return embedding.spectrum(sparse.csr_array(weights), kind, len(weights))


def test_laplacians_match_networkx():
    weights = random_weights(9, 0)
    graph = nx.from_numpy_array(weights)
    plain = nx.laplacian_matrix(graph).toarray()
    expected = {
        "unnormalised": plain,
        "symmetric": nx.normalized_laplacian_matrix(graph).toarray(),
        "random-walk": plain / weights.sum(axis=1)[:, None],
    }
    for kind, matrix in expected.items():
        np.testing.assert_allclose(embedding.laplacian(weights, kind), matrix, atol=1e-12)
        found = spectrum(weights, kind)
        np.testing.assert_allclose(matrix @ found.vectors, found.vectors * found.values, atol=1e-9)


@pytest.mark.parametrize("kind", LAPLACIANS)
def test_separate_blocks_give_their_count_and_orthogonal_points(kind):
    weights = block_diag(*(random_weights(size, size) for size in (7, 8, 9, 10)))
    labels = np.repeat(range(4), (7, 8, 9, 10))
    found = spectrum(weights, kind)
    assert embedding.eigengap(found.values, 34) == 4
    points = embedding.block_embedding(found, 4)
    np.testing.assert_allclose(points @ points.T, labels[:, None] == labels, atol=1e-8)


def test_the_first_gap_is_left_out():
    assert embedding.eigengap(np.array([0, 0.6, 0.61, 0.7, 0.71, 0.72]), 15) == 3


def test_diffusion_drops_the_first_eigenvector_and_weights_the_rest():
    weights = random_weights(12, 1) ** 6
    degree = np.sqrt(weights.sum(axis=1))
    values, vectors = np.linalg.eigh(weights / np.outer(degree, degree))
    expected = vectors[:, :-1] * np.clip(values[:-1], 0, None) ** 3
    expected /= np.linalg.norm(expected, axis=1, keepdims=True)
    for kind in ("symmetric", "random-walk"):
        points = embedding.diffusion_embedding(spectrum(weights, kind), 12, 3)
        np.testing.assert_allclose(pdist(points), pdist(expected), atol=1e-7)
