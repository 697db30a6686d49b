"""Put a series of doses or times on a log scale, when it spans decades."""

import numpy as np

from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.preparing.annotations.headings import is_dose_or_time

_LEAST_SPAN = 100  # the largest value over the smallest above 0
_MOST_STEPS = 12  # under a heading that does not say that it is a dose or a time


def spans_decades(column: Column) -> bool:
    """Say whether a straight line through these numbers would heed only the largest."""
    steps = np.unique(column.values[column.known])
    is_series = len(steps) <= _MOST_STEPS or is_dose_or_time(column.name)
    if column.levels or not is_series or (steps < 0).any() or not (steps > 0).any():
        return False
    return bool(steps[-1] >= _LEAST_SPAN * steps[steps > 0][0])


def on_log_scale(values: np.ndarray) -> np.ndarray:
    """Take log10. The control, at 0, goes one typical step of the series below the lowest value."""
    steps = np.log10(np.unique(values[values > 0]))
    control = steps[0] - np.median(np.diff(steps))
    return np.log10(values, out=np.full(len(values), control), where=values > 0)
