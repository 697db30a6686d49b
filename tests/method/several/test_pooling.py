import numpy as np
import pytest
from scipy.stats import mode

from bngc_dash.method.partitions import co_clustering, least_squares_partition
from bngc_dash.method.several.pooling import TOGETHER, commonest_labels, pooled_partition
from tests.made_up import canonical, partitions


def blurred(labels, k, rng, count=60, astray=0.25):
    """Each draw has its own names for the clusters, and some proteins at random."""
    draws = np.array([rng.permutation(k)[labels] for _ in range(count)])
    return np.where(rng.random(draws.shape) < astray, rng.integers(k, size=draws.shape), draws)


@pytest.mark.parametrize("seed", range(5))
def test_it_is_the_best_of_all_partitions(seed):
    rng = np.random.default_rng(seed)
    draws = blurred(rng.integers(4, size=7), 6, rng)
    pull = co_clustering(draws) - TOGETHER
    every = np.array(partitions(7))
    scores = ((every[:, :, None] == every[:, None]) * pull).sum(axis=(1, 2))
    assert canonical(pooled_partition(draws, 6)) == tuple(every[scores.argmax()])


def test_it_is_right_where_no_draw_is_and_keeps_to_its_limit():
    rng = np.random.default_rng(0)
    labels = np.arange(300) % 20
    draws = blurred(labels, 20, rng, astray=0.3)
    assert canonical(pooled_partition(draws, 20)) == canonical(labels)
    assert pooled_partition(rng.integers(6, size=(40, 50)), 6).max() < 6


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.slow
def test_polishing_recovers_a_partition_that_every_draw_gets_wrong(seed):
    rng, truth = np.random.default_rng(seed), np.arange(60) % 4
    draws = np.where(rng.random((100, 60)) < 0.25, rng.integers(4, size=(100, 60)), truth)
    assert canonical(least_squares_partition(draws)) != canonical(truth)
    assert canonical(pooled_partition(draws, 4)) == canonical(truth)


def test_the_commonest_label_is_the_mode():
    draws = np.random.default_rng(0).integers(5, size=(9, 50))
    assert (commonest_labels(draws) == mode(draws).mode).all()
