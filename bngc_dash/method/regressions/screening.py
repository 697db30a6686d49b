"""Choose the few proteins that each one is regressed on."""

import numpy as np

from bngc_dash.support.progress import Progress, silent
from bngc_dash.support.threads import in_threads, spans

_ROWS = 128
_GROUPS = 256


def screen(profiles: np.ndarray, count: int, progress: Progress = silent) -> np.ndarray:
    """List, for each protein, itself and the `count` most correlated with it, of either sign."""
    p = len(profiles)
    padded = np.zeros((p + -p % _GROUPS, profiles.shape[1]), np.float32)
    padded[:p] = profiles

    def choose(rows: slice) -> np.ndarray:
        size = padded[rows] @ padded.T
        np.abs(size, out=size)
        size[:, p:] = -1
        np.fill_diagonal(size[:, rows], 2)
        return _largest(size, count + 1)

    chosen = []
    for block in in_threads(choose, spans(p, _ROWS)):
        chosen.append(block)
        progress(min(len(chosen) * _ROWS / p, 1), f"Finding the nearest of {p:,} proteins")
    return np.vstack(chosen)


def _largest(values: np.ndarray, count: int) -> np.ndarray:
    """Return the columns of each row's largest values, in order.

    The maxima of groups of columns give a floor that few values reach, and only those are sorted.
    """
    maxima = values.reshape(len(values), -1, _GROUPS).max(axis=1)
    floor = np.partition(maxima, -count, axis=1)[:, -count, None]
    places = np.flatnonzero(values >= floor)
    rows, columns = np.divmod(places, values.shape[1])
    order = np.argsort(4.0 * rows - values.ravel()[places], kind="stable")
    starts = np.searchsorted(rows, np.arange(len(values)))
    return columns[order[starts[:, None] + np.arange(count)]].astype(np.int32)
