from collections import Counter

import numpy as np
import pytest
from scipy.special import gammaln, softmax
from scipy.stats import multivariate_normal

from bngc_dash.method import partitions as ops
from bngc_dash.method.clusters.dp_means import dp_means
from bngc_dash.method.clusters.mixture import gibbs
from bngc_dash.method.stability import protein_stability
from tests.made_up import canonical, partitions


def objective(points, labels, penalty):
    groups = [points[np.asarray(labels) == label] for label in set(labels)]
    return sum(((group - group.mean(axis=0)) ** 2).sum() + penalty for group in groups)


def test_dp_means_finds_the_best_of_all_partitions_of_a_few_points():
    rng, everything, best = np.random.default_rng(0), partitions(6), 0
    for _ in range(20):
        points, penalty = rng.normal(size=(6, 2)), rng.uniform(0.3, 3)
        least = min(objective(points, labels, penalty) for labels in everything)
        best += objective(points, dp_means(points, [penalty])[0], penalty) < least + 1e-9
    assert best >= 19  # it is a local search


@pytest.mark.parametrize("seed", range(4))
def test_no_move_or_merge_improves_on_dp_means(seed):
    points, penalties = np.random.default_rng(seed).normal(size=(25, 3)), [0.5, 2, 8]
    for labels, penalty in zip(dp_means(points, penalties), penalties, strict=True):
        reached = objective(points, labels, penalty) - 1e-8
        for target in {*labels, 99}:
            for moving in [*np.eye(25, dtype=bool), *(labels == label for label in set(labels))]:
                assert objective(points, np.where(moving, target, labels), penalty) >= reached


def test_mixture_agrees_with_enumeration():
    points = np.random.default_rng(0).normal(size=(5, 2))
    sigma, rho, alpha = 0.4, 1.5, 0.8

    def log_posterior(labels):
        total = 0
        for label in set(labels):
            group = points[np.array(labels) == label]
            normal = multivariate_normal(cov=sigma * np.eye(len(group)) + rho)
            total += np.log(alpha) + gammaln(len(group)) + sum(map(normal.logpdf, group.T))
        return total

    everything = partitions(5)
    draws = gibbs(
        points, np.zeros(5, np.int64), sigma, rho, np.log(alpha), 100, 60_000, 1, np.uint32(1)
    )
    seen = Counter(map(canonical, draws.tolist()))
    sampled = [seen[labels] / len(draws) for labels in everything]
    np.testing.assert_allclose(sampled, softmax([*map(log_posterior, everything)]), atol=0.006)


@pytest.mark.parametrize("seed", range(5))
def test_least_squares_partition_is_nearest_to_the_co_clustering(seed):
    draws = np.random.default_rng(seed).integers(3, size=(15, 9))
    losses = [(((d[:, None] == d) - ops.co_clustering(draws)) ** 2).sum() for d in draws]
    np.testing.assert_array_equal(ops.least_squares_partition(draws), draws[np.argmin(losses)])


def test_clusters_are_numbered_by_size_and_set_aside_proteins_stand_alone():
    kept = np.array([True, False, True, True, False, True])
    assert ops.with_singletons(np.array([7, 3, 3, 3]), kept).tolist() == [2, 3, 1, 1, 4, 1]


def test_a_cluster_keeps_its_identity_when_its_number_changes():
    fine = np.repeat([1, 2, 3], [6, 5, 4])
    merged = np.repeat([2, 1, 1], [6, 5, 4])
    assert ops.lineages(np.array([fine, merged]), anchor=0) == [[0, 1, 2], [1, 0]]
    assert ops.lineages(np.array([fine, merged]), anchor=1) == [[1, 0, 2], [0, 1]]


def test_stability_is_the_share_of_companions_kept():
    labels = np.array([1, 1, 1, 2])
    refits = np.array([[1, 1, 1, 2], [1, 1, 2, 2]])
    assert protein_stability(labels, refits).tolist() == [0.75, 0.75, 0.5, 0.5]
