"""Gather a proteome's many clusters into a few broad modules, called themes.

Every function here gives each protein's theme, from 1, with 0 for a protein that is in none.
A cluster of any size lies wholly in one theme, or in none.
"""

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage

from bngc_dash.method.correlation import chance_bound, unit_rows
from bngc_dash.method.partitions import count_major, group_means, number_by_size

# Up to this many clusters can be taken in at a glance, and each is a theme of its own.
FEW_CLUSTERS = 30
FEWEST_THEMES, MOST_THEMES = 10, 40
# Themes that correlate more are merged: the line between them would not recur in other samples.
MERGED_FROM = 0.64
# The mean correlation with a theme that a major cluster's members need, to belong to it.
CLUSTER_JOINS_FROM = 0.45
PROTEIN_JOINS_FROM = 0.52  # and that other proteins need, if it is beyond chance
_ROUNDS = 3


def find_themes(profiles: np.ndarray, labels: np.ndarray, n: int) -> np.ndarray:
    """Gather the clusters into themes, numbered by size. The profiles are of n samples.

    Ward's tree of the major clusters gives a start. In each round every cluster then moves to the
    theme that its members follow best, if any, and themes that are much alike are merged.
    """
    major, clusters = count_major(labels), group_means(labels, labels.max()) @ profiles
    if major <= FEW_CLUSTERS:
        return np.where(labels <= major, labels, 0).astype(int)
    chosen = np.zeros(len(clusters), int)
    chosen[:major] = fcluster(linkage(unit_rows(clusters[:major]), "ward"), MOST_THEMES, "maxclust")
    themes = chosen[labels - 1]
    for _ in range(_ROUNDS):
        following = clusters @ _centres(profiles, themes).T
        best = following.max(axis=1)
        least = np.full(len(best), max(PROTEIN_JOINS_FROM, chance_bound(n, themes.max() / 2)))
        least[:major] = min(CLUSTER_JOINS_FROM, np.median(best[:major]))  # so that some do join
        chosen = (following.argmax(axis=1) + 1) * (best >= least)
        themes = _merged(profiles, _numbered(chosen[labels - 1]))
    return themes


def inherit_themes(profiles: np.ndarray, labels: np.ndarray, former: np.ndarray) -> np.ndarray:
    """Put other clusters into the `former` themes, each where most of its members were.

    A tie goes to the theme that its members follow best.
    """
    members = group_means(labels, labels.max())
    shares = members @ np.eye(former.max() + 1, dtype=np.float32)[former]
    votes = np.rint(shares * np.bincount(labels)[1:, None])
    votes[:, 1:] += members @ profiles @ _centres(profiles, former).T / 4
    return votes.argmax(axis=1)[labels - 1]


def _centres(profiles: np.ndarray, themes: np.ndarray) -> np.ndarray:
    return unit_rows(group_means(themes, themes.max()) @ profiles)


def _merged(profiles: np.ndarray, themes: np.ndarray) -> np.ndarray:
    while themes.max() > FEWEST_THEMES:
        centres = _centres(profiles, themes)
        alike = centres @ centres.T - 3 * np.tri(len(centres))  # each pair once
        if alike.max() <= MERGED_FROM:
            break
        keep, absorb = np.add(np.unravel_index(alike.argmax(), alike.shape), 1)
        themes = np.where(themes == absorb, keep, themes - (themes > absorb))
    return _numbered(themes)


def _numbered(themes: np.ndarray) -> np.ndarray:
    numbered = np.zeros(len(themes), int)
    numbered[themes > 0] = number_by_size(themes[themes > 0])
    return numbered
