"""The sparse eigensolver and DP-means along given pairs, against their dense equals."""

import itertools

import numpy as np
import pytest
from scipy import sparse
from scipy.cluster.hierarchy import linkage
from scipy.linalg import subspace_angles
from sklearn.neighbors import kneighbors_graph

from bngc_dash.method.clusters import embedding
from bngc_dash.method.clusters.dp_means import dp_means
from bngc_dash.method.clusters.ward import Cohesion, ward_merges
from tests.made_up import LAPLACIANS, canonical


def neighbour_graph(seed, p=700):
    graph = kneighbors_graph(np.random.default_rng(seed).normal(size=(p, 3)), 8)
    return sparse.csr_array(graph + graph.T)


@pytest.mark.parametrize("kind", LAPLACIANS)
@pytest.mark.slow
def test_sparse_eigenpairs_match_the_dense_ones(kind):
    weights = neighbour_graph(0)
    exact = embedding.spectrum(weights, kind, 700)
    found = embedding.spectrum(weights, kind, 128, seed=1)
    np.testing.assert_allclose(found.values[:64], exact.values[:64], atol=1e-3 * exact.unit)
    np.testing.assert_allclose(found.values[:76], exact.values[:76], atol=1e-2 * exact.unit)
    assert subspace_angles(found.vectors[:, :20], exact.vectors[:, :30]).max() < 0.02
    points = [embedding.diffusion_embedding(each, 128, 7) for each in (found, exact)]
    np.testing.assert_allclose(*(each @ each.T for each in points), atol=0.02)


@pytest.mark.parametrize("pieces", [40, 200])
def test_each_piece_of_a_graph_has_an_eigenvalue_at_zero(pieces):
    clique = np.ones((5, 5)) - np.eye(5)
    weights = sparse.csr_array(sparse.block_diag([clique] * pieces))
    values = embedding.spectrum(weights, "symmetric", 64, seed=0).values
    np.testing.assert_allclose(values[:pieces], 0, atol=1e-3)
    assert (values[pieces:] > 1).all()


def all_pairs(p):
    return np.array([*itertools.combinations(range(p), 2)])


def objective(points, labels, penalty):
    groups = [points[labels == label] for label in np.unique(labels)]
    return sum(((group - group.mean(axis=0)) ** 2).sum() + penalty for group in groups)


@pytest.mark.parametrize("seed", range(3))
def test_merges_along_all_pairs_are_wards(seed):
    points = np.random.default_rng(seed).normal(size=(60, 5)).astype(np.float32)
    heights = ward_merges(points, all_pairs(60), np.inf)[1]
    np.testing.assert_allclose(np.sort(heights), linkage(points, "ward")[:, 2] ** 2 / 2, rtol=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_no_move_to_a_partners_cluster_lowers_the_objective(seed):
    points = np.random.default_rng(seed).normal(size=(80, 3))
    pairs = np.column_stack(sparse.triu(neighbour_graph(seed, 80)).nonzero())
    for penalty, labels in zip([1, 6], dp_means(points, [1, 6], pairs), strict=True):
        reached = objective(points, labels, penalty)
        assert reached < min(80 * penalty, objective(points, np.zeros(80), penalty))
        for i, j in [*pairs, *pairs[:, ::-1]]:
            moved = np.where(np.arange(80) == i, labels[j], labels)
            assert objective(points, moved, penalty) > reached - 2e-3


def test_clusters_do_not_reach_across_a_missing_edge():
    [labels] = dp_means(np.zeros((5, 2)), [1], np.array([[0, 1], [1, 2], [3, 4]]))
    assert canonical(labels) == (0, 0, 0, 1, 1)
    assert canonical(dp_means(np.zeros((2, 2)), [1], np.zeros((0, 2), int))[0]) == (0, 1)


@pytest.mark.parametrize(("least", "clusters"), [(0.7, 1), (0.72, 2)])
def test_no_merger_takes_the_mean_profile_under_its_least_length(least, clusters):
    unrelated = np.repeat(np.eye(2, dtype=np.float32), 4, axis=0)  # their mean has length 0.707
    [labels] = dp_means(unrelated, [100], cohesion=Cohesion(unrelated, least))
    assert len(set(labels)) == clusters
