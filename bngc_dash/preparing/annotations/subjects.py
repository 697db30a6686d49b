"""Find the column that says which samples come from the same patient or animal."""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.preparing.annotations.headings import heading_words, is_batch, is_subject

_FEWEST_NAMED, _FEWEST_UNNAMED = 3, 6  # subjects, under a heading that says so and under any other
_OTHER_THINGS = re.compile(
    r"channel|tag|label|well|position|time|day|date|dose|age|score|group|condition|mutation|rep"
)


def likely_subject(columns: Iterable[Column]) -> Column | None:
    """Pick a column of repeated subjects, by its heading or else by its many ID-like groups."""
    repeated = [
        column
        for column in columns
        if len(column.levels) >= _FEWEST_NAMED
        and column.sizes.max() > 1
        and column.known.mean() >= 0.8
    ]
    named = [column for column in repeated if is_subject(column.name)]
    found = named or [column for column in repeated if _holds_ids(column)]
    return max(found, key=lambda column: len(column.levels), default=None)


def subject_numbers(subject: Column) -> np.ndarray:
    """Number each sample's subject from 0. A sample with none is a subject of its own."""
    alone = -1.0 - np.arange(len(subject.values))
    return np.unique(np.where(subject.known, subject.values, alone), return_inverse=True)[1]


def subjects_that_change(values: np.ndarray, subjects: np.ndarray) -> int:
    """Count the subjects whose samples have different values. Unknown values are passed over."""
    known = ~np.isnan(values)
    pairs = np.unique(np.column_stack([subjects[known], values[known]]), axis=0)
    return int((np.bincount(pairs[:, 0].astype(int)) > 1).sum())


def one_for_each_subject(
    scores: np.ndarray, trait: np.ndarray, subjects: np.ndarray | None
) -> tuple[np.ndarray, np.ndarray]:
    """Average each subject's rows of scores, unless the trait changes within some subject.

    Returns the place of one sample for each row that is left, and those rows.
    """
    if subjects is None or subjects_that_change(trait, subjects):
        return np.arange(len(trait)), scores
    rows = np.flatnonzero(~np.isnan(trait))
    means = pd.DataFrame(scores[rows]).groupby(subjects[rows]).mean().to_numpy()
    return rows[np.unique(subjects[rows], return_index=True)[1]], means


def _holds_ids(column: Column) -> bool:
    if is_batch(column.name) or _OTHER_THINGS.search(heading_words(column.name)):
        return False
    coded = all(re.fullmatch(r"(?=.*\d)(?=.*[A-Za-z])\S+", level) for level in column.levels)
    return coded and len(column.levels) >= max(_FEWEST_UNNAMED, len(column.values) / 2)
