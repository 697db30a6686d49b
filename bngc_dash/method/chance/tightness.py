"""Test whether a cluster's members are more closely correlated than chance would make them."""

import numpy as np
from scipy.special import gammaln, ive, logsumexp

from bngc_dash.method.partitions import group_means

FALSE_ALARM = 0.05
_RANDOM_SETS = 200
_LARGEST_SET = 200  # a larger cluster gets the same threshold, which is a little too high
_FEWEST_MEMBERS = 3
_CONCENTRATIONS = np.array([0.25, 0.5, 1, 2, 4])  # for each degree of freedom
_ODDS = np.array([0, 6, 12, 20], np.float32)  # the values of β


class RandomSets:
    """Random sets of proteins give the mean correlation that a cluster of each size must beat.

    A protein whose profile is all zeros counts as not measured.
    """

    def __init__(self, profiles: np.ndarray) -> None:
        self._measured = profiles.any(axis=1)
        self._rows, rng = profiles[self._measured], np.random.default_rng(0)
        sizes = np.arange(1, min(len(self._rows), _LARGEST_SET) + 1)
        drawn = (rng.choice(self._rows, len(sizes), False) for _ in range(_RANDOM_SETS))
        # The first members of one random set serve for every size.
        chance = [_mean_correlation(members.cumsum(axis=0), sizes) for members in drawn]
        self._thresholds = np.append(np.inf, np.quantile(chance, 1 - FALSE_ALARM, axis=0))
        self._thresholds[:_FEWEST_MEMBERS] = np.inf

    def beaten_by(self, labels: np.ndarray, count: int) -> np.ndarray:
        """Return whether each cluster from 1 to `count` is tighter than 95% of the random sets."""
        labels = labels[self._measured]
        sizes = np.bincount(labels, minlength=count + 1)[1 : count + 1]
        sums = group_means(labels, count) @ self._rows * sizes[:, None]
        return (
            _mean_correlation(sums, sizes)
            > self._thresholds[sizes.clip(max=len(self._thresholds) - 1)]
        )


class SetPrior:
    """A prior gives every set of proteins a probability, without looking at the study's values.

    One member is drawn uniformly, and the rest with odds of exp(β × their correlation with it in
    the atlas). β is drawn from a few values; at 0, all sets of one size are equally likely.
    """

    def __init__(self, atlas: np.ndarray) -> None:
        self._atlas, self._totals = atlas, np.full((len(atlas), len(_ODDS)), np.nan)

    def log_chances(self, labels: np.ndarray, count: int) -> np.ndarray:
        """Return a lower bound on the log probability of each cluster, among sets of its size."""
        atlas, members = self._atlas, np.flatnonzero(labels <= count)
        cluster, sizes = labels[members] - 1, np.bincount(labels)[1 : count + 1]
        sums = group_means(labels, count) @ atlas * sizes[:, None].astype(np.float32)
        with_rest = np.einsum("ij,ij->i", atlas[members], sums[cluster] - atlas[members])
        central = np.lexsort((with_rest, cluster))[np.cumsum(sizes) - 1]
        totals = (sizes[:, None] - 1) * self._log_totals(members[central])
        chances = logsumexp(with_rest[central, None] * _ODDS - totals, axis=1)
        return chances + gammaln(sizes) - np.log(len(atlas) * len(_ODDS))

    def _log_totals(self, proteins: np.ndarray) -> np.ndarray:
        """Return the log of the sum of all other proteins' odds, for each of these and each β."""
        new = proteins[np.isnan(self._totals[proteins, 0])]
        correlations = self._atlas[new] @ self._atlas.T
        for column, odds in enumerate(_ODDS):
            weights = np.exp(odds * correlations)
            weights[np.arange(len(new)), new] = 0
            self._totals[new, column] = np.log(weights.sum(axis=1))
        return self._totals[proteins]


def beats_any_choice(
    profiles: np.ndarray, labels: np.ndarray, count: int, n: int, prior: SetPrior
) -> np.ndarray:
    """Return whether each cluster is too tight to have been picked from independent proteins.

    That holds however it was chosen, so it may have been chosen on these n samples. Independent
    profiles point in random directions. A set's evidence is the likelihood ratio for a von
    Mises-Fisher law about some direction, whose mean under chance is 1. So is its mean over the
    `prior`, and by Markov's inequality no set at all is likely to pass.
    """
    sizes = np.bincount(labels)[1 : count + 1]
    length = np.linalg.norm(group_means(labels, count) @ profiles, axis=1) * sizes
    kappa = (n - 1) * _CONCENTRATIONS[:, None]
    ratios = _log_mean_exp(kappa * length, n - 1) - sizes * _log_mean_exp(kappa, n - 1)
    evidence = logsumexp(ratios, axis=0) - np.log(len(kappa)) + prior.log_chances(labels, count)
    return evidence > np.log(sizes * (sizes - 1.0) / FALSE_ALARM)  # shared out among the sizes


def _log_mean_exp(length: np.ndarray, dimension: int) -> np.ndarray:
    """Return the log of the mean of exp(u·v) over directions u, for a vector v of this length."""
    order, length = dimension / 2 - 1, np.maximum(length, 1e-3)
    scaled = np.maximum(ive(order, length), 1e-300)
    found = gammaln(order + 1) + order * np.log(2 / length) + np.log(scaled) + length
    return np.minimum(found, length**2 / (2 * dimension))  # which takes over where `ive` underflows


def _mean_correlation(sums: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    return (np.einsum("ij,ij->i", sums, sums) - sizes) / np.maximum(sizes * (sizes - 1), 1)
