from collections import Counter

import numpy as np
import pytest
from scipy import stats
from scipy.linalg import subspace_angles

from bngc_dash.results.pipeline import run_analysis
from bngc_dash.results.settings import Settings
from bngc_dash.study.lesson import Lesson, lesson_data
from bngc_dash.study.simulation import random_partition, simulate_blocks
from bngc_dash.study.table import run_study
from tests.made_up import canonical, partitions


def test_partitions_are_uniform():
    rng = np.random.default_rng(0)
    seen = Counter(canonical(random_partition(5, 3, rng)) for _ in range(5000))
    assert set(seen) == {labels for labels in partitions(5) if max(labels) == 2}
    assert stats.chisquare(list(seen.values())).pvalue > 0.001


def test_the_stated_truth_is_that_of_the_data():
    data = simulate_blocks(5000, 12, 3, np.random.default_rng(0))
    precision = np.linalg.inv(data.dataset.values.cov())
    scale = np.sqrt(precision.diagonal())
    observed = np.eye(12) - precision / np.outer(scale, scale)
    np.testing.assert_allclose(observed, data.partial_correlation, atol=0.06)


def test_a_cell_of_table_1_beats_the_paper_and_the_correlation_baselines():
    table = run_study([(100, 100, 10)], replicates=3, seed=0).set_index("method")
    assert table["nmi"]["BNGC"] > max(0.96, table["paper_nmi"]["BNGC"])
    for baseline in ("Gaussian kernel", "Average linkage"):
        assert table["nmi"][baseline] < 0.7
        assert table["between_weight"][baseline] > 2 * table["between_weight"]["BNGC"]


@pytest.mark.parametrize(("n", "p", "k"), [(200, 40, 4), (30, 30, 15), (10, 10, 2)])
def test_errors_stay_within_the_bounds_that_always_hold(n, p, k):
    lesson = Lesson(run_analysis(lesson_data(n, p, k, 0).dataset, Settings()), k)
    sure = lesson.bounds.query("condition == 'Always holds'")
    assert len(sure) == 2 and (sure["observed"] <= sure["bound"]).all()
    (true_values, true), (_, estimated) = lesson.eigenpairs
    assert (true_values < 1e-9).sum() == lesson.blocks
    angle = subspace_angles(true[:, : lesson.blocks], estimated[:, : lesson.blocks]).max()
    assert lesson.bounds["observed"][1] == pytest.approx(np.sin(angle))


def test_more_samples_leave_a_lessons_truth_alone_and_an_old_lesson_keeps_its_own():
    few, many = lesson_data(20, 30, 4, 0), lesson_data(200, 30, 4, 0)
    assert np.array_equal(few.partial_correlation, many.partial_correlation)
    assert few.dataset.values.equals(many.dataset.values[:20])
    old = simulate_blocks(20, 30, 4, np.random.default_rng([0, 20, 30, 4]))
    reopened = Lesson.unpack((run_analysis(old.dataset, Settings()),), {"k": 4}, {})
    assert np.array_equal(reopened.truth.labels, old.labels)
