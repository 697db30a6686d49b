import itertools

import numpy as np
import pytest
from scipy.special import gammaln
from scipy.stats import multivariate_t

from bngc_dash.method.consensus import MEAN_WEIGHT, PRECISION_SHAPE, sample_consensus


def evidence(points, labels):
    """Under a normal-gamma prior, a component's points are jointly Student's t."""
    centred, total = points - points.mean(), 1.0
    for label in set(labels):
        group = centred[labels == label]
        shape = centred.var() / PRECISION_SHAPE * (np.eye(len(group)) + 1 / MEAN_WEIGHT)
        total *= multivariate_t(shape=shape, df=2 * PRECISION_SHAPE).pdf(group)
    return total


@pytest.mark.parametrize("count", [2, 3])
def test_sampler_agrees_with_enumeration(count):
    sets = np.array([[0, 0.2, 3, 3.3], [0, 0.4, 2, 2.1], [0, 2, 0.1, 2.2]])[:count]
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

    draws = sample_consensus(sets[:, :, None], 2, seed=0, sweeps=10_000)
    sampled = (draws.overall[:, :, None] == draws.overall[:, None]).mean(axis=0)
    np.testing.assert_allclose(sampled, together / total, atol=0.04)
    np.testing.assert_allclose(draws.adherence.mean(axis=0), adherence / total, atol=0.018)
