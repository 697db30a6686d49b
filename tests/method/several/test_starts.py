import tracemalloc

import numpy as np
from sklearn.metrics import adjusted_rand_score

from bngc_dash.method.network import Network
from bngc_dash.method.several.pooling import pooled_partition
from bngc_dash.method.several.starts import ward_start


def network_of(pairs, p):
    ones = np.ones(len(pairs), np.float32)
    return Network(p, pairs.astype(np.int32), ones, ones, ones, ones)


def peak_megabytes(work):
    tracemalloc.start()
    found, peak = work(), tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return found, peak / 1e6


def test_a_proteome_is_started_along_its_edges_with_no_array_of_all_pairs():
    p, k, rng = 10_000, 500, np.random.default_rng(0)
    truth = np.arange(p) % k
    points = rng.normal(size=(k, 16))[truth] + 0.05 * rng.normal(size=(p, 16))
    network = network_of(np.column_stack([np.arange(p - k), np.arange(k, p)]), p)
    # With fewer clusters than the graph has parts, whole parts are joined.
    few = ward_start([network], 7)(points)
    assert set(few) == set(range(7)) and (few == few[truth]).all()
    labels, peak = peak_megabytes(lambda: ward_start([network], k)(points))
    assert adjusted_rand_score(truth, labels) == 1
    assert peak < 40  # all the distances would take 400


def test_a_few_large_clusters_are_pooled_with_no_array_of_all_pairs():
    p, k, rng = 8000, 12, np.random.default_rng(0)
    truth = np.arange(p) % k
    draws = np.where(rng.random((30, p)) < 0.3, rng.integers(k, size=(30, p)), truth)
    labels, peak = peak_megabytes(lambda: pooled_partition(draws, k))
    assert adjusted_rand_score(truth, labels) > 0.99
    assert peak < 150
