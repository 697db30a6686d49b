"""GCT 1.2 and 1.3."""

import re

import numpy as np

from bngc_dash.containers.grid import Grid
from bngc_dash.reading import labels
from bngc_dash.reading.choices import Choices
from bngc_dash.reading.model import Draft, set_aside
from bngc_dash.reading.tables.row_lengths import check_rows
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import Decision


def read(grid: Grid, rows: np.ndarray, starts: list[str], choices: Choices) -> Draft | None:
    if not re.fullmatch(r"#1[.,][23]", starts[0]):
        return None
    version = f"1.{starts[0][-1]}"
    needed = 2 if version == "1.2" else 4
    sizes = " ".join(grid.row(rows[1])).split() if len(rows) > 2 else []
    if len(sizes) < needed or not all(re.fullmatch(r"[0-9]{1,9}", size) for size in sizes):
        raise InputError(
            f"Row 2 of a GCT {version} file must give its size in {needed} whole numbers, with "
            "the table below. The file is cut off or damaged: export it again."
        )
    n_rows, n_samples, n_side, n_over = [*map(int, sizes[:needed]), 1, 0][:4]
    names = grid.row(rows[2])
    over, body = rows[3 : 3 + n_over], rows[3 + n_over :]
    found = max((j for j, name in enumerate(names) if name), default=0) - n_side
    if (len(body), found) != (n_rows, n_samples):
        raise InputError(
            f"Row 2 of this GCT file promises {n_rows:,} rows × {n_samples:,} samples, but the "
            f"table has {len(body):,} × {max(found, 0):,}. If the file was cut off, copy it "
            "again. If you edited it, correct row 2."
        )
    decisions = [Decision("format", f"Read as GCT {version}.")]
    decisions += check_rows(grid, names, body, trims=True)
    columns = range(1 + n_side, 1 + n_side + n_samples)
    ids, *cells = grid.columns(range(1 + n_side), body)
    about = list(zip(names[1:], cells, strict=False))
    genes = labels.gene_cells(about)
    if version == "1.2" and labels.are_gene_symbols(cells[0]):
        genes = cells[0]  # the Description column, by custom
    decisions.append(set_aside(n_side, n_over))
    return Draft(
        grid.block(body, columns).T,
        [names[j] for j in columns],
        ids,
        [(grid.cell(row, 0), _without_gct_gaps(grid.row(row, columns))) for row in over],
        genes and _without_gct_gaps(genes),
        decisions,
        descriptions=labels.descriptions(about),
        details=about,
    )


def _without_gct_gaps(cells: list[str]) -> list[str]:
    return ["" if cell == "-666" else cell for cell in cells]
