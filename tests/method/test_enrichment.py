import numpy as np
import pytest
from scipy import stats

from bngc_dash.method.enrichment import enrich


def test_scores_match_their_definitions():
    hits, clusters, sets = np.array([[4, 0, 1], [1, 3, 2]]), np.array([9, 6]), np.array([5, 7, 4])
    found = enrich(hits, clusters, sets, 40)
    for (i, j), y in np.ndenumerate(hits):
        table = [[y, clusters[i] - y], [sets[j] - y, 40 - clusters[i] - sets[j] + y]]
        assert found.p_value[i, j] == pytest.approx(stats.fisher_exact(table, "greater").pvalue)
        assert found.probability[i, j] == pytest.approx(stats.binom.cdf(y, sets[j] + 1, 0.5))
    ordered = np.sort(found.p_value.ravel())
    stepped = [min(ordered[k] * 6 / (k + 1) for k in range(rank, 6)) for rank in range(6)]
    np.testing.assert_allclose(np.sort(found.q_value.ravel()), stepped)


def test_exactly_half_is_not_enriched():
    halves = np.arange(1, 60)
    assert (enrich(halves[None], np.array([100]), 2 * halves, 500).probability == 0.5).all()
