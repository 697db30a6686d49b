"""Find out whether how well the samples were measured follows a question."""

import numpy as np
import pandas as pd

from bngc_dash.preparing.dataset import Dataset
from bngc_dash.samples.design import Design
from bngc_dash.samples.effects import effects_of
from bngc_dash.support.wording import quote

_FAINT = -3.0  # log2 of a sample's signal over a typical one's
_FEWEST_GAPS, _TIMES_AS_MANY = 0.05, 1.25  # by which two groups' shares must differ
_BEYOND_CHANCE = 0.05


def faint_samples(design: Design, dataset: Dataset) -> pd.Series:
    """Return the log2 signal of the question's samples that lie far below all but a few others."""
    signal = dataset.coverage["signal"].iloc[design.rows]
    # Against the upper quartile, as a whole group may be empty.
    signal -= signal.quantile(0.75)
    apart = signal < min(_FAINT, signal[signal >= _FAINT].min() - 1)
    return signal[apart]


def uneven_gaps(design: Design, dataset: Dataset) -> pd.Series | None:
    """Return each group's share of missing values, if they differ by much and beyond chance."""
    gaps = dataset.coverage["gaps"].to_numpy()[design.rows]
    groups = {quote(name): members for name, members in design.groups.items()}
    if design.column and not groups:
        high = design.tested_values > np.mean(np.unique(design.tested_values))
        groups = {"its lower values": ~high, "its higher values": high}
    shares = pd.Series(
        {name: gaps[members].mean() for name, members in groups.items()}, dtype=float
    )
    if not shares.max() >= max(shares.min() + _FEWEST_GAPS, shares.min() * _TIMES_AS_MANY):
        return None
    chance = effects_of(design, gaps[None], [0]).tables[design.terms[0]]["p_value"].iloc[0]
    return None if chance >= _BEYOND_CHANCE else shares  # with no variance at all, it is NaN
