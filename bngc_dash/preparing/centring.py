"""Notice that values were centred by batch before the upload, which costs degrees of freedom.

A column of the sheet may name the batches. If none does, the centring still shows: some
combinations of samples, such as one batch's mean less another's, are zero in every protein.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from bngc_dash.method.robust import well_measured_proteins
from bngc_dash.preparing import adjustment_words
from bngc_dash.preparing.adjustment import FEWEST_EFFECTIVE, degrees_used
from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.support.wording import Decision

_NO_VARIANCE = 0.01  # as a share of what chance gives
_JUMP = 50  # from the last eigenvalue that centring emptied to the next
_PROTEINS_TRIED, _FEWEST_PROTEINS = 40, 4


def lost_degrees(
    values: np.ndarray, adjusted: Sequence[Column], columns: Iterable[Column]
) -> tuple[int, list[Decision]]:
    """Return the degrees of freedom lost to adjusting, and to any centring before the upload."""
    n, some = len(values), well_measured_proteins(values)
    complete = some[:, ~np.isnan(some).any(axis=0)]
    tried = well_measured_proteins(complete if complete.shape[1] >= 10 else some, _PROTEINS_TRIED)
    centred = [column for column in columns if _is_centred_within(column, tried)]
    named = degrees_used(centred, n)
    unnamed = max(_empty_directions(complete) - named, 0)
    total = min(degrees_used([*adjusted, *centred], n) + unnamed, max(n - FEWEST_EFFECTIVE, 0))
    if not named + unnamed:
        return total, []
    return total, [adjustment_words.already_centred(centred, named + unnamed, n - total)]


def _is_centred_within(column: Column, values: np.ndarray) -> bool:
    """Say whether nearly every protein has the same mean, or the same median, in every group."""
    if column.type != "groups" or not 1 < len(column.levels) <= len(values) / 2:
        return False
    groups = [values[column.values == code] for code in range(len(column.levels))]
    sizes = np.array([len(group) for group in groups])[:, None]
    for centre in (np.mean, np.median):
        centres = np.array([centre(group, axis=0) for group in groups])
        # The mean square between groups, which by chance is about the protein's variance.
        between = (sizes * (centres - centres.mean(axis=0)) ** 2).sum(axis=0) / (len(groups) - 1)
        mostly_tied = (values == centres[0]).mean(axis=0) >= 0.4  # these share a median anyway
        usable = ~mostly_tied & ~np.isnan(between)
        equal = between[usable] < _NO_VARIANCE * np.nanvar(values[:, usable], axis=0)
        if len(equal) >= _FEWEST_PROTEINS and equal.mean() >= 0.8:
            return True
    return False


def _empty_directions(values: np.ndarray) -> int:
    """Count the combinations of samples in which no protein varies.

    They are the eigenvalues near 0 of the samples' covariance, which has such eigenvalues anyway
    unless there are more proteins than samples.
    """
    n, p = values.shape
    if p < n + 10:
        return 0
    standard = (values - values.mean(axis=0)) / values.std(axis=0)
    rising = np.linalg.eigvalsh(standard @ standard.T).clip(1e-9 * p) / p
    # The smallest belongs to the mean, and centring in pairs would take half of the others.
    lowest = rising[1 : n // 2 + 2]
    jumps = np.flatnonzero((lowest[:-1] < _NO_VARIANCE) & (_JUMP * lowest[:-1] < lowest[1:]))
    return int(jumps[-1]) + 1 if len(jumps) else 0
