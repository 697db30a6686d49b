"""Find samples that hold next to nothing: few values, or only the noise of an unused channel."""

import re

import numpy as np
import pandas as pd

from bngc_dash.method.robust import quantiles, well_measured_proteins
from bngc_dash.preparing import sample_words as words
from bngc_dash.preparing.annotations.columns import is_known
from bngc_dash.reading.model import RAW_ABOVE, Matrix
from bngc_dash.reading.vocabulary import stem
from bngc_dash.support.wording import Decision

_FEW_VALUES = 0.2  # of what a typical sample has measured
_FAINT = 0.1  # of a typical sample's signal; an unused channel has a few percent
_CALLED_EMPTY = re.compile(r"(?:empty|blank|unused)(?:[\W_]?channel)?[\W\d_]*", re.IGNORECASE)


def find_empty_samples(matrix: Matrix, keep_faint: bool) -> tuple[list[str], list[Decision]]:
    """Return the samples to leave out, and a warning for each reason. The values are logged."""
    values, samples = matrix.values.to_numpy(), matrix.values.index
    measured = (~np.isnan(values)).sum(axis=1)
    sparse = measured < _FEW_VALUES * (np.median(measured[measured > 0]) if measured.any() else 1)
    faint = ~sparse & _are_faint(values) & (not keep_faint)
    unused = [
        name for name in samples[faint] if not _is_part_of_design(name, faint, matrix.annotations)
    ]
    names = samples[sparse].tolist()
    return names + unused, [
        *([words.nearly_empty(names, _FEW_VALUES)] if names else []),
        *([words.empty_channels(unused, _FAINT)] if unused else []),
    ]


def _are_faint(values: np.ndarray) -> np.ndarray:
    """Say which samples lie far below the others in nearly all proteins."""
    if not values.size or not (values := well_measured_proteins(values)).size:
        return np.zeros(len(values), dtype=bool)
    differences = (values - quantiles(values)).T
    offsets, highest = np.nan_to_num(quantiles(differences, np.array([0.5, 0.8])))
    usual = np.median(np.abs(offsets))  # large in a dilution series, where none is empty
    far_below = offsets < min(np.log2(_FAINT), -5 * usual)
    return far_below & (highest < offsets / 2) & (np.nanmax(values) < RAW_ABOVE)


def _is_part_of_design(name: str, faint: np.ndarray, annotations: pd.DataFrame) -> bool:
    """Say whether a faint sample is part of the design, as the controls of a pull-down are."""
    said = annotations.loc[name].drop("Plex", errors="ignore").tolist()
    if any(map(_CALLED_EMPTY.fullmatch, [name, *said])):
        return False
    named_alike = annotations.index.map(stem) == stem(name)
    return any(map(is_known, said)) or (named_alike.sum() > 1 and faint[named_alike].all())
