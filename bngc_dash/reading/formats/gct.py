"""Read GCT 1.2 and 1.3."""

import re

from bngc_dash.reading import labels
from bngc_dash.reading.model import RawMatrix
from bngc_dash.reading.tables.table import Table
from bngc_dash.support.errors import InputError


def read(sheet: Table) -> RawMatrix | None:
    """Read a GCT file, checking the size that it states, or return None for any other file."""
    if not re.fullmatch(r"#1[.,][23]", sheet.starts[0]):
        return None
    grid, rows, version = sheet.grid, sheet.rows, f"1.{sheet.starts[0][-1]}"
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
    table, columns = sheet.under(names, body), range(1 + n_side, 1 + n_side + n_samples)
    table.record.read_as(f"GCT {version}")
    table.check_lengths()
    table.note_annotations(n_side, n_over)
    (_, ids), *about = table.facts(range(1 + n_side))
    # In version 1.2, the Description column holds the genes by custom.
    by_custom = version == "1.2" and labels.are_gene_symbols(about[0][1])
    genes = about[0][1] if by_custom else labels.gene_cells(about)
    facts = [(grid.cell(row, 0), _without_gaps(grid.row(row, columns))) for row in over]
    raw = RawMatrix(table.values(columns).T, [names[j] for j in columns], ids, facts, details=about)
    raw.genes, raw.screened = genes and _without_gaps(genes), False
    return raw


def _without_gaps(cells: list[str]) -> list[str]:
    return ["" if cell == "-666" else cell for cell in cells]
