import numpy as np
import pytest
from sklearn.metrics import adjusted_rand_score

from bngc_dash.method.correlation import standardise
from bngc_dash.method.partitions import number_by_size
from bngc_dash.method.themes import find_themes, inherit_themes


def planted(n=150, themes=12):
    """Themes of five clusters of six, and two lone followers; then four clusters and 60 lone
    proteins that follow no theme."""
    rng = np.random.default_rng(0)
    theme = np.repeat(np.arange(1, themes + 1), 32)
    place = np.tile(np.append(np.arange(30) // 6, [5, 6]), themes)
    cluster = np.concatenate([7 * theme + place, 200 + np.arange(24) // 6, 300 + np.arange(60)])
    theme = np.append(theme, np.zeros(84, int))
    values = 1.5 * rng.normal(size=(n, themes + 1))[:, theme] * (theme > 0)
    values += 0.6 * rng.normal(size=(n, 400))[:, cluster] + rng.normal(size=values.shape)
    return standardise(values), number_by_size(cluster), theme


def test_planted_themes_come_back_with_their_lone_followers_and_no_stranger():
    profiles, labels, truth = planted()
    themes = find_themes(profiles, labels, 150)
    assert adjusted_rand_score(truth[truth > 0], themes[truth > 0]) == 1
    assert not set(themes[truth == 0]) & set(themes[truth > 0])
    assert not themes[-60:].any()
    assert (np.diff(np.bincount(themes)[1:]) <= 0).all()


def test_with_few_samples_chance_does_not_fill_the_themes():
    profiles, labels, _ = planted(n=10)
    assert (find_themes(profiles, labels, 10)[-60:] > 0).mean() < 0.15


def test_a_few_clusters_are_each_their_own_theme():
    profiles, labels, _ = planted(themes=3)
    np.testing.assert_array_equal(find_themes(profiles, labels, 150), labels * (labels <= 19))


@pytest.mark.parametrize("size", [1, 3, 20])
def test_other_clusters_lie_whole_in_the_theme_of_most_of_their_members(size):
    profiles, _, former = planted()
    labels = number_by_size(np.arange(len(former)) // size)
    themes = inherit_themes(profiles, labels, former)
    for cluster in np.unique(labels):
        (chosen,) = set(themes[labels == cluster])
        votes = np.bincount(former[labels == cluster])
        assert votes[chosen] == votes.max()
