"""Count the samples that two data sets share, as they make a test of one in the other unfair."""

import math

import numpy as np

from bngc_dash.preparing.dataset import Dataset

_MOST_PROTEINS, _COMPARED_EXACTLY = 400, 40
_EQUAL_SHARE, _SAME_PROFILE = 0.75, 0.9


def count_shared_samples(first: Dataset, second: Dataset, shared: np.ndarray) -> int:
    """Count the samples of `second` that `first` has too. `shared` pairs up their proteins.

    Names alone prove nothing, as every study has its "Control_1". So a sample counts if its values
    are the same under any name, or nearly the same under one name, as after another correction.
    """
    if first.values is None or second.values is None or not shared.size:
        return 0
    compared = shared[:, :: math.ceil(shared.shape[1] / _MOST_PROTEINS)]
    here, there = first.values.iloc[:, compared[0]], second.values.iloc[:, compared[1]]
    found = _have_equal_values(here.to_numpy(), there.to_numpy())
    here, namesakes = here[~here.index.duplicated()], there.index.isin(here.index)
    if namesakes.sum() >= 3:
        pairs = here.loc[there.index[namesakes]].to_numpy(), there[namesakes].to_numpy()
        found[namesakes] |= (_profiles(pairs[0]) * _profiles(pairs[1])).sum(axis=1) > _SAME_PROFILE
    return int(found.sum())


def _have_equal_values(here: np.ndarray, there: np.ndarray) -> np.ndarray:
    """Say for each row of `there` whether `here` has it too."""
    # Counts and filled gaps are often equal by chance, so the most varied proteins are compared.
    variety = [len(np.unique(column)) for column in there.T]
    compared = np.argsort(variety, kind="stable")[-_COMPARED_EXACTLY:]
    equal = np.zeros((len(there), len(here)), np.uint8)
    for protein in compared:
        equal += there[:, [protein]].astype(np.float32) == here[:, protein].astype(np.float32)
    return equal.max(axis=1) >= _EQUAL_SHARE * len(compared)


def _profiles(values: np.ndarray) -> np.ndarray:
    """Centre proteins and samples, and scale each sample to unit length."""
    centred = values - values.mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    return centred / np.linalg.norm(centred, axis=1, keepdims=True).clip(1e-12)
