"""Apply the remedies that a user can choose: leave samples out, normalise, average replicates."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from bngc_dash.method.robust import median_polish
from bngc_dash.preparing import sample_words as words
from bngc_dash.preparing.choices import Preparation
from bngc_dash.preparing.empty_samples import find_empty_samples
from bngc_dash.preparing.near_copies import NEAR_COPIES, find_near_copies
from bngc_dash.preparing.replicates import replicate_labels
from bngc_dash.reading.model import Matrix
from bngc_dash.support import sizes
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import Decision, joined, quote


def corrected(
    matrix: Matrix, chosen: Preparation, literally: bool = False
) -> tuple[Matrix, dict[str, list[str]]]:
    """Apply the chosen remedies, and return the matrix with the file's names for each sample.

    If the sheet is read `literally`, a replicate's number means the same in every group.
    """
    if names := [name for name in chosen.exclude if name in matrix.values.index]:
        matrix = _leave_out(matrix, names, words.excluded(names))
    names, warnings = find_empty_samples(matrix, keep_faint=literally)
    if names:
        matrix = _leave_out(matrix, names, *warnings)
    names = units = matrix.values.index.tolist()
    if len(names) >= sizes.FEWEST_SAMPLES:  # fewer are about to be refused
        if chosen.normalize:
            matrix = _normalise(matrix)
        if chosen.replicates is not None:
            matrix, units = _average_replicates(matrix, chosen.replicates, literally)
    members: dict[str, list[str]] = {}
    for name, unit in zip(names, units, strict=True):
        members.setdefault(unit, []).append(name)
    return matrix, members


def _leave_out(matrix: Matrix, samples: Sequence[str], *decisions: Decision) -> Matrix:
    kept = ~matrix.values.index.isin(samples)
    return replace(
        matrix,
        values=matrix.values[kept],
        annotations=matrix.annotations[kept],
        decisions=(*matrix.decisions, *decisions),
    )


def _normalise(matrix: Matrix) -> Matrix:
    offsets = median_polish(matrix.values.to_numpy())
    return replace(
        matrix,
        values=matrix.values.sub(offsets, axis=0),
        decisions=(*matrix.decisions, words.normalised(offsets.min(), offsets.max())),
    )


def _average_replicates(matrix: Matrix, column: str, literally: bool) -> tuple[Matrix, list[str]]:
    """Merge the samples that share a value, keeping the annotations that they agree on.

    Also returns each sample's new name.
    """
    names = np.array(matrix.values.index, dtype=object)
    if column in matrix.annotations:
        shared, within = replicate_labels(matrix, column, literally)
        # A sample with no value stays alone, even if its name is one of the values.
        taken = set(shared)
        units = [
            s or (f"{n} (alone)" if n in taken else n) for s, n in zip(shared, names, strict=True)
        ]
        which = f"with the same {joined([quote(name) for name in (*within, column)])}"
    else:
        assert column == NEAR_COPIES
        for group in find_near_copies(matrix.values.to_numpy()).groups:
            names[group] = names[group[0]]
        units, which = names.tolist(), "that are near-copies, under the first one's name,"
    index = pd.Index(units, name=matrix.values.index.name, dtype="str")
    if index.is_unique:
        raise InputError(
            f"There are no replicates to average: no two samples are found {which.split(',')[0]}. "
            "Choose the column that names each sample's animal, patient or culture."
        )
    values = matrix.values.set_axis(index).groupby(level=0, sort=False).mean()
    groups = matrix.annotations.set_axis(index).replace("", None).groupby(level=0, sort=False)
    annotations = groups.first().where(groups.nunique() == 1).fillna("").astype("str")
    averaged = replace(
        matrix,
        values=values,
        annotations=annotations.reindex(values.index),
        decisions=(*matrix.decisions, words.averaged(which, len(index), list(values.index))),
    )
    return averaged, units
