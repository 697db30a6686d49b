"""Read GEO series matrices."""

import re
from collections import defaultdict

from bngc_dash.reading.model import RawMatrix
from bngc_dash.reading.tables.table import Table
from bngc_dash.support.errors import InputError


def read(sheet: Table) -> RawMatrix | None:
    """Read a series matrix with its samples' characteristics, or return None for any other file."""
    if not any(cell.lower().startswith(("!series_", "!sample_")) for cell in sheet.starts):
        if sheet.starts[0].startswith(("^SERIES", "^DATABASE", "^PLATFORM", "^SAMPLE")):
            raise InputError("This is a GEO SOFT file. Download the series matrix file instead.")
        return None
    grid, rows, starts = sheet.grid, sheet.rows, [cell.lower() for cell in sheet.cells(0)]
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
    table = sheet.under(grid.row(rows[begin + 1]), body)
    table.record.read_as("a GEO series matrix")
    table.check_lengths()
    columns = [j for j, name in enumerate(table.names) if j and name]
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
    samples, facts = [table.names[j] for j in columns], list(annotations.items())
    return RawMatrix(table.values(columns).T, samples, table.cells(0), facts, screened=False)
