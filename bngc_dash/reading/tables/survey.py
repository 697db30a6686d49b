"""Count the numbers and the text in each row of a grid, before anything is known of its table."""

import re

import numpy as np
from propcache.api import cached_property

from bngc_dash.containers.grid import Grid

_COMMENT = re.compile(r"#(?!\d|N/A)|//|```")  # "#12" is a sample's name


class RowSurvey:
    """A survey says where a grid's numbers lie. Only its columns of numbers are counted."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        is_number = ~np.isnan(grid.numbers)
        in_column = is_number.sum(axis=0)
        self.number_columns = np.flatnonzero(
            (in_column >= grid.is_text.sum(axis=0)) & (in_column > 0)
        )
        # These have an entry for each row.
        self.n_numbers = is_number[:, self.number_columns].sum(axis=1)
        self.n_texts = grid.is_text[:, self.number_columns].sum(axis=1)
        self.is_data = self.n_numbers > self.n_texts
        self.is_used = grid.is_text.any(axis=1) | is_number.any(axis=1)

    @cached_property
    def wide_rows(self) -> list[int]:
        """List the rows that are at least half as full as a typical row of data, unlike a title."""
        typical = np.median(self.n_numbers[self.is_data]) if self.is_data.any() else 1
        least = max(min(2, typical), typical / 2)
        return np.flatnonzero(self.n_numbers + self.n_texts >= least).tolist()

    def numbers_in(self, row: int) -> np.ndarray:
        values = self.grid.numbers[row, self.number_columns]
        return values[np.isfinite(values)]

    def has_fractions(self, row: int) -> bool:
        return bool((self.numbers_in(row) % 1).any())

    def is_comment(self, row: int) -> bool:
        return bool(_COMMENT.match(self.grid.cell(row, 0)))
