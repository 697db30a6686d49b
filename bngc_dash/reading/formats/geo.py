"""GEO series matrices."""

import re
from collections import defaultdict

import numpy as np

from bngc_dash.containers.grid import Grid
from bngc_dash.reading.choices import Choices
from bngc_dash.reading.model import Draft
from bngc_dash.reading.tables.row_lengths import check_rows
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import Decision


def read(grid: Grid, rows: np.ndarray, starts: list[str], choices: Choices) -> Draft | None:
    if not any(cell.lower().startswith(("!series_", "!sample_")) for cell in starts):
        if starts[0].startswith(("^SERIES", "^DATABASE", "^PLATFORM", "^SAMPLE")):
            raise InputError("This is a GEO SOFT file. Download the series matrix file instead.")
        return None
    starts = [cell.lower() for cell in grid.column(0, rows)]
    if "!series_matrix_table_begin" not in starts or "!series_matrix_table_end" not in starts:
        raise InputError(
            "This GEO series matrix is cut off: its table does not run to the line "
            "“!series_matrix_table_end”. Download it again."
        )
    begin = starts.index("!series_matrix_table_begin")
    body = rows[begin + 2 : starts.index("!series_matrix_table_end")]
    if not len(body):
        raise InputError(
            "The table in this GEO series matrix is empty: the file only describes the samples. "
            "The measurements are in the series' supplementary files. Download those from its "
            "GEO page instead."
        )
    names = grid.row(rows[begin + 1])
    columns = [j for j, name in enumerate(names) if j and name]
    decisions = [Decision("format", "Read as a GEO series matrix.")]
    decisions += check_rows(grid, names, body, trims=True)
    annotations: dict[str, list[str]] = defaultdict(lambda: [""] * len(columns))
    for row, start in zip(rows[:begin], starts, strict=False):
        if match := re.match(r"!sample_(title|source_name|characteristics)", start):
            # A two-colour array describes its second channel, often a reference, by the same keys.
            channel = " (channel 2)" if start.endswith("_ch2") else ""
            for k, cell in enumerate(grid.row(row, columns)):
                # Characteristics are "key: value", in an order that differs between samples.
                key, colon, value = cell.partition(":")
                if match[1] != "characteristics" or not colon:
                    key, value = match[1].replace("_", " "), cell
                if cell:
                    cells = annotations[key.strip() + channel]
                    cells[k] = "; ".join(filter(None, [cells[k], value.strip()]))
    return Draft(
        grid.block(body, columns).T,
        [names[j] for j in columns],
        grid.column(0, body),
        list(annotations.items()),
        decisions=decisions,
    )
