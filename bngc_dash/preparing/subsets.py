"""Choose the samples that share a value of one annotation, or a range of its numbers."""

import operator
import re
from collections import Counter

import numpy as np
import pandas as pd

from bngc_dash.preparing import sample_words
from bngc_dash.preparing.annotations.columns import group_label, read_column
from bngc_dash.preparing.annotations.headings import find_column
from bngc_dash.reading.model import Matrix
from bngc_dash.support import sizes
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import Decision, listing, quote

_MAX_GROUPS = 100
_RANGE = re.compile(r"([<>]=?) ?(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)")
_COMPARE = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def subset_choices(annotations: pd.DataFrame) -> dict[str, dict[str, int]]:
    """Count the samples with each value, for the annotations that give a group large enough."""
    choices = {}
    for title, cells in annotations.items():
        groups = Counter(map(group_label, filter(None, cells)))
        column = read_column(str(title), cells.tolist())
        if column.type == "numbers":
            middle = f"{np.nanmedian(column.values):g}"
            halves = (f"<={middle}", f">{middle}")
            groups = Counter({half: len(_rows(cells.tolist(), half)) for half in halves})
        fits = any(sizes.MIN_SAMPLES <= size < len(cells) for size in groups.values())
        if fits and len(groups) <= min(_MAX_GROUPS, len(cells) / 2):
            choices[str(title)] = dict(groups.most_common())
    return choices


def choose_samples(
    matrix: Matrix, title: str | None, value: str | None
) -> tuple[np.ndarray, list[Decision]]:
    """Return the positions of the chosen samples: all of them when no annotation is named."""
    if title is None or value is None:
        return np.arange(len(matrix.values)), []
    cells = matrix.annotations[find_column(title, matrix.annotations)].tolist()
    rows = _rows(cells, value)
    if len(rows) < sizes.FEWEST_SAMPLES:
        raise InputError(
            f"Too few samples: {quote(title)} is {quote(value)} in {len(rows)}, and at least "
            f"{sizes.FEWEST_SAMPLES} are needed. Its values are "
            f"{listing(filter(None, cells), 15)}. Choose another, or use all samples."
        )
    return rows, [sample_words.subset(title, value, len(rows), len(cells))]


def _rows(cells: list[str], value: str) -> np.ndarray:
    limit = _RANGE.fullmatch(value)
    if limit and (value not in cells or read_column("", cells).type == "numbers"):
        numbers = read_column("The subset's column", cells, "numbers").values
        return np.flatnonzero(_COMPARE[limit[1]](numbers, float(limit[2])))
    return np.flatnonzero([group_label(cell) == group_label(value) for cell in cells])
