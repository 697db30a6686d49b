"""Following a cluster along the slider."""

from dataclasses import replace

import numpy as np
import pytest

from bngc_dash.figures.cards.along_lambda import along_lambda
from bngc_dash.results.persistence import persistence


@pytest.fixture(scope="module")
def nested(luad):
    """The first 20 proteins are two clusters, then one, and then one with the next ten."""
    labels = np.empty_like(luad.path)
    for step in range(len(labels)):
        sizes = (
            (12, 8, 10) if step < luad.step - 3 else (20, 10) if step <= luad.step + 2 else (30,)
        )
        numbers = np.argsort(np.argsort(-np.array(sizes))) + 1
        alone = np.arange(labels.shape[1] - 30) + len(sizes) + 1
        labels[step] = np.append(np.repeat(numbers, sizes), alone)
    return replace(luad, path=labels)


def test_a_cluster_holds_between_its_split_and_its_merger(nested):
    first, last, parts, joins = persistence(nested, 1)
    assert (first, last, joins) == (nested.step - 3, nested.step + 2, [2])
    assert [set(part) for part in parts] == [set(range(12)), set(range(12, 20))]


def test_a_cluster_that_never_splits_holds_from_the_first_stop(nested):
    assert persistence(nested, 2) == (0, nested.step + 2, [], [1])


def test_the_card_gives_the_range_and_links_to_the_parts_and_the_partner(nested):
    below, low, high, above = (nested.lambdas[nested.step + by] for by in (-4, -3, 2, 3))
    parts = along_lambda(nested, 1)[1][2:]
    text = "".join(part if isinstance(part, str) else part[2] for part in parts)
    assert text.startswith(
        f"It holds together from λ = {low:g} to {high:g}. At {below:g} it splits"
    )
    assert "and 11 more; " in text and f"and 7 more. At {above:g} it joins 2 · " in text
