"""Count the clusters that are firm, and put the warnings about a result in order."""

import re

import numpy as np

from bngc_dash.method.stability import STABLE, STABLE_SCORE
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.results.partition import Partition
from bngc_dash.support.sizes import MIN_SAMPLES, VERY_FEW_SAMPLES

# Saved analyses hold their warnings as text, so that is how this one is known.
_FEW_SAMPLES = re.compile(r"\bonly \d+ (independent )?samples\b", re.IGNORECASE)
_UNSET = " was unset."
_OF_NETWORK = ("There are only ", "The network leaves out ")


def is_about_few_samples(warning: str) -> bool:
    """Return whether this is the plain warning that there are few samples."""
    return warning.startswith("There are only ")


def is_about_lost_question(warning: str) -> bool:
    """Return whether this says that a new sheet unset the question, until one is asked."""
    return warning.startswith("The earlier question was unset.")


def about_the_network(warnings: list[str], dataset: Dataset) -> list[str]:
    """Leave out the warnings about the data, which bear on the tests of proteins too."""
    of_data = [text for text in dataset.warnings if not text.startswith(_OF_NETWORK)]
    return [text for text in warnings if text not in of_data]


def ranked(
    dataset: Dataset,
    artefacts: list[str],
    noise: list[str],
    unstable: list[str],
    unsettled: list[str],
    borrowed: list[str],
) -> list[str]:
    """Order the warnings: what leaves nothing to conclude, makes false clusters, or blurs them.

    Before all those comes a choice of the user's that a new sheet has undone.
    The warning about what was `borrowed` takes the place of the plain one about few samples.
    """
    told = [text for text in dataset.warnings if not (borrowed and is_about_few_samples(text))]
    few = borrowed + [text for text in told if _FEW_SAMPLES.search(text)]
    # Borrowing makes up for few samples, but not for having no network of the study's own.
    is_hopeless = dataset.n < MIN_SAMPLES if borrowed else dataset.effective_n <= VERY_FEW_SAMPLES
    hopeless = few if is_hopeless else []
    rest = [text for text in told if text not in dataset.remedies]
    unset = [text for text in told if _UNSET in text]
    order = unset, hopeless, noise, artefacts, unstable, few, unsettled, rest
    return list(dict.fromkeys(text for texts in order for text in texts))


def firm_clusters(partition: Partition, scores: np.ndarray | None) -> int:
    """Count the major clusters whose members' mean score counts as stable."""
    labels, major = partition.labels, slice(1, partition.n_major + 1)
    return int((np.bincount(labels, scores)[major] / np.bincount(labels)[major] >= STABLE).sum())


def steady_scores(partition: Partition) -> int:
    """Count the major clusters whose scores come back in the refits."""
    scores = partition.score_stability
    return 0 if scores is None else int((scores >= STABLE_SCORE).sum())
