"""Say which samples come from the same patient, animal or culture."""

import re

import numpy as np

from bngc_dash.preparing.annotations.columns import Column, groups_of
from bngc_dash.preparing.annotations.headings import (
    UNLIKELY_CONDITION,
    condition_rank,
    is_sex,
    is_subject,
)
from bngc_dash.preparing.annotations.levels import is_control
from bngc_dash.preparing.annotations.quantities import is_dose_or_duration
from bngc_dash.preparing.nesting import combinations, firsts_of


def subject_numbers(subject: Column) -> np.ndarray:
    """Number each sample's subject from 0. A sample with none is a subject of its own."""
    alone = -1.0 - np.arange(len(subject.values))
    return np.unique(np.where(subject.known, subject.values, alone), return_inverse=True)[1]


def subjects_that_change(values: np.ndarray, subjects: np.ndarray) -> int:
    """Count the subjects whose samples have different values. Unknown values are passed over."""
    values, subjects = values[~np.isnan(values)], subjects[~np.isnan(values)]
    return int((np.bincount(subjects[firsts_of(combinations(subjects, values))]) > 1).sum())


def numbered_within(subject: Column, outer: Column) -> Column:
    """Tell apart subjects that are numbered afresh in each group, as “ctrl 1” and “drug 1”."""
    pairs = zip(outer.labels, subject.labels, strict=True)
    return groups_of(subject.name, [own and f"{group} {own}".strip() for group, own in pairs])


def could_divide(column: Column) -> bool:
    """Say whether a column could name subjects or batches: by groups, or by whole numbers."""
    values = column.values[column.known]
    steps, sizes = np.unique(values, return_counts=True)
    if column.levels or np.array_equal(steps, np.arange(len(steps)) + 1):
        return len(sizes) > 1 and sizes.max() > 1
    return len(sizes) > 1 and not (values % 1).any() and (sizes > 1).mean() >= 0.8


def is_numbered(column: Column) -> bool:
    """Say whether the groups have codes, such as 3, P07, II or “pig B”, and no names."""
    return all(re.search(r"\d|(?:^|[\W_])(?:.|[IVX]+)$", level) for level in column.levels)


def is_counted(column: Column) -> bool:
    """Say whether the groups are a mere 1, 2, 3, which each group of a study may use anew."""
    return all(re.fullmatch(r"(?i:\w*rep\D*)?\d\d?|.|[IVX]+", level) for level in column.levels)


def has_own_codes(column: Column) -> bool:
    """Say whether a column is headed as subjects, and gives each a code and not just a count."""
    return is_subject(column.name) and not is_counted(column)


def is_factor(column: Column) -> bool:
    """Say whether a column reads as something that was studied, such as a time or a sex.

    Three times with two mice each are laid out just as three mice with two injections each are,
    so only words can tell these apart.
    """
    rank, has_more_words = condition_rank(column.name)
    named = rank < UNLIKELY_CONDITION and not has_more_words
    amounts = sum(map(is_dose_or_duration, column.levels)) > len(column.levels) / 2
    return named or is_sex(column.name) or amounts or sum(map(is_control, column.levels)) == 1
