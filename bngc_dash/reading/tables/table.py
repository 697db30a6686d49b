"""Give every format's reader the same view of a grid: some rows under a header."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
import pandas as pd
from propcache.api import cached_property

from bngc_dash.containers.grid import Grid, Indices
from bngc_dash.reading import vocabulary, words
from bngc_dash.reading.model import Facts
from bngc_dash.reading.record import Record
from bngc_dash.reading.tables.header import column_names, program_header_rows
from bngc_dash.reading.tables.row_lengths import check_rows


@dataclass
class Table:
    """A table is some rows of a grid, with the names of its columns and the reading's record."""

    grid: Grid
    record: Record
    rows: np.ndarray
    names: list[str] = field(default_factory=list)  # none until a header is found
    header: int = 0
    _factorized: dict[int, tuple[np.ndarray, list[str]]] = field(default_factory=dict, init=False)

    def under(self, names: list[str], rows: np.ndarray) -> Self:
        """Return the table of these rows, with these names for the columns."""
        return replace(self, names=names, rows=rows)

    def only(self, kept: np.ndarray) -> Self:
        return replace(self, rows=self.rows[kept])

    def headed(self, cut_off: bool = False) -> Iterator["Table"]:
        """Yield one table for each row that could be a program's header, with the rows below it.

        With `cut_off`, a last row that stops short is kept, so that it can be refused.
        """
        grid = self.grid
        # A row with one cell is a footnote, unless it is where the file was cut off.
        wide = grid.filled().sum(axis=1) > 1
        wide[-1] |= cut_off and not grid.ends_cleanly and " " not in grid.cell(grid.height - 1, 0)
        used = np.flatnonzero(wide)
        for header in program_header_rows(grid):
            if len(rows := used[used > header]):
                yield Table(grid, self.record, rows, column_names(grid, header, rows), header)

    def check_lengths(self, trims: bool = True) -> None:
        """Refuse rows whose values may have shifted. With `trims`, a row may end early."""
        self.record.decisions += check_rows(self.grid, self.names, self.rows, trims)

    def note_annotations(self, columns: int, rows: int) -> None:
        """Note how many columns and rows of annotations were set aside."""
        self.record.note(words.annotations_counted(columns, rows))

    @cached_property
    def starts(self) -> list[str]:
        """Return the first cells of the first rows, which is where formats put their marks."""
        return self.grid.column(0, self.rows[:30])

    @cached_property
    def headings(self) -> list[str]:
        """Return the names as lower-case words, without Perseus' types, as in "T: Gene names"."""
        return [
            vocabulary.heading(n[3:] if n[:3] in vocabulary.PERSEUS_TYPES else n)
            for n in self.names
        ]

    def columns_titled(self, title: str) -> list[int]:
        """Return the columns with this heading, whatever the breaks between its words."""
        squeezed = title.replace(" ", "")
        return [j for j, h in enumerate(self.headings) if h.replace(" ", "") == squeezed]

    def find(self, titles: Sequence[str]) -> list[int]:
        """Return the first column under each of these headings that is there."""
        return [j for title in titles for j in self.columns_titled(title)[:1]]

    def cells(self, column: int) -> list[str]:
        return self.grid.column(column, self.rows)

    def facts(self, columns: Indices) -> Facts:
        """Return each of these columns as its title and its cells."""
        cells = self.grid.columns(columns, self.rows)
        return [(self.names[j], column) for j, column in zip(columns, cells, strict=True)]

    def values(self, columns: Indices) -> np.ndarray:
        return self.grid.block(self.rows, columns)

    def factorized(self, column: int) -> tuple[np.ndarray, list[str]]:
        """Return each row's place among the column's distinct cells, and those cells."""
        if column not in self._factorized:
            codes, cells = pd.factorize(np.array(self.cells(column), dtype=object))
            self._factorized[column] = codes, list(cells)
        return self._factorized[column]

    def rows_matching(self, patterns: Mapping[str, str]) -> np.ndarray:
        """Return the rows with a cell that fits the pattern for its heading."""
        found = np.zeros(len(self.rows), dtype=bool)
        for title, pattern in patterns.items():
            for codes, cells in map(self.factorized, self.columns_titled(title)):
                found |= matching(pattern, [cell.removesuffix(".0") for cell in cells])[codes]
        return found


def matching(pattern: str, cells: Sequence[str]) -> np.ndarray:
    """Return which cells match a pattern in full, in any letter case."""
    return np.array([re.fullmatch(pattern, cell, re.I) for cell in cells], dtype=bool)
