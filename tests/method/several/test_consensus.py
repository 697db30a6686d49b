import itertools

import numpy as np
import pytest
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.special import gammaln
from scipy.stats import multivariate_normal

from bngc_dash.method.several import consensus
from bngc_dash.method.several.consensus import Embeddings, find_consensus, sample_consensus
from bngc_dash.method.several.consensus_sweep import MEAN_WEIGHT
from tests.made_up import canonical

START = np.array([0, 0, 1, 1])


def evidence(points, labels):
    """With its mean integrated out, a component's points are jointly normal. 0 is no point."""
    placed = points != 0
    centred, labels, start = points[placed] - points[placed].mean(), labels[placed], START[placed]
    variance = sum(centred[start == k].var() * (start == k).sum() for k in (0, 1))
    variance /= len(centred) - 2
    total = 1.0
    for label in set(labels):
        group = centred[labels == label]
        covariance = variance * (np.eye(len(group)) + 1 / MEAN_WEIGHT)
        total *= multivariate_normal(cov=covariance).pdf(group)
    return total


@pytest.mark.parametrize("count", [2, 3])
def test_sampler_agrees_with_enumeration(count):
    sets = np.array([[1, 1.8, 4, 4.9], [1, 2, 3, 3.6], [1, 3, 0, 3.2]])[:count]
    labelings = np.array(list(itertools.product(range(2), repeat=4)))
    grid = np.linspace(0.5, 1, 2001)[1::2]
    evidences = np.array([[evidence(points, labels) for labels in labelings] for points in sets])

    together, adherence, total = np.zeros((4, 4)), np.zeros(count), 0
    for overall in labelings:
        agreeing = (labelings == overall).sum(axis=1)[:, None]
        curves = evidences @ (grid**agreeing * (1 - grid) ** (4 - agreeing))  # sets × adherence
        if count == 2:  # they share one adherence
            curves = curves.prod(axis=0, keepdims=True)
        weight = np.exp(gammaln(1 + np.bincount(overall, minlength=2)).sum())
        weight *= curves.mean(axis=1).prod()
        together += weight * (overall[:, None] == overall)
        adherence += weight * (curves @ grid) / curves.sum(axis=1)
        total += weight

    given, rng = Embeddings.of(sets[:, :, None], 2, lambda _: START), np.random.default_rng(0)
    draws = sample_consensus(given, 2, lambda: START, 1, 1, rng, sweeps=10_000)
    sampled = (draws.overall[:, :, None] == draws.overall[:, None]).mean(axis=0)
    np.testing.assert_allclose(sampled, together / total, atol=0.04)
    np.testing.assert_allclose(draws.adherence.mean(axis=0), adherence / total, atol=0.018)


def test_many_components_are_found_with_few_candidates_each(monkeypatch):
    monkeypatch.setattr(consensus, "chain_count", lambda _: 4)
    rng, k = np.random.default_rng(0), 2 * consensus.CANDIDATES
    labels = np.arange(6 * k) % k
    sets = [rng.normal(size=(k, 40))[labels] + rng.normal(0, 0.3, (6 * k, 40)) for _ in range(3)]
    sets[2] = rng.permutation(sets[2])

    found = find_consensus(
        sets, k, lambda points: fcluster(linkage(points, "ward"), k, "maxclust") - 1, seed=0
    )
    assert canonical(found.overall) == canonical(labels)
    assert (found.local[:2] == found.overall).all()
    assert found.adherence[:2, 0].min() > 0.9
    assert found.adherence[2, 0] < 0.4
