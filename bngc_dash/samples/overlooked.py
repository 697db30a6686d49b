"""Find replicates, batches and subjects that the proteins follow, but a question leaves out."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd

from bngc_dash.method.models.linear import fit_linear
from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.preparing.annotations.headings import is_batch, is_label
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.samples.design import MOST_COEFFICIENTS, Design
from bngc_dash.samples.variables import offered_variables
from bngc_dash.support.threads import one_blas_thread

_PROTEINS = 200
_MATTERS = 0.3  # the share of a typical protein's residual variance that a column explains


@one_blas_thread()
def overlooked_columns(design: Design, dataset: Dataset) -> list[tuple[Column, float]]:
    """List the columns worth allowing for, each with the share that it explains, largest first."""
    if design.model != "linear":
        return []
    values = some_proteins(dataset).to_numpy()[design.rows].T
    without, found = _variances(design, values), []
    for whole in offered_variables(dataset).values():
        if not (is_batch(whole.name) or is_label(whole.name)) or not whole.known[design.rows].all():
            continue
        column = whole.among(design.rows)
        if 1 < len(column.levels) <= min(len(design.rows), MOST_COEFFICIENTS) / 2:
            wider = replace(design, covariates=(*design.covariates, column))
            ratios = _variances(wider, values) / without
            if np.isfinite(ratios).any() and (share := 1 - np.nanmean(ratios)) >= _MATTERS:
                found.append((whole, float(share)))
    return sorted(found, key=lambda pair: -pair[1])


def some_proteins(dataset: Dataset) -> pd.DataFrame:
    """Return an even choice of the prepared proteins, which is enough to judge the samples by."""
    assert dataset.values is not None
    return dataset.values.iloc[:, :: math.ceil(dataset.values.shape[1] / _PROTEINS)]


def _variances(design: Design, values: np.ndarray) -> np.ndarray:
    """Return each protein's variance of the first effect, or NaN if it cannot be estimated."""
    slopes = fit_linear(values, design.matrix, len(design.comparisons))
    variances = slopes.covariance[:, 0, 0]
    return np.where(np.isnan(slopes.estimates).any(axis=1) | (variances <= 0), np.nan, variances)
