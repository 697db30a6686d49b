"""Read headings that span columns, where a row over the samples' names gives the quantity."""

from bngc_dash.containers.grid import Grid
from bngc_dash.reading.tables.blocks.block_headings import names_a_quantity


def spread_headings(cells: list[str]) -> list[str]:
    """Repeat each merged heading for every column up to the next one."""
    spread = cells[:1]
    for cell in cells[1:]:
        spread.append(cell or spread[-1])
    return spread


def with_quantities(grid: Grid, header: int, names: list[str]) -> tuple[list[str], int]:
    """Return the names, each after the quantity that stands over it, and how far up that is."""
    given = list(filter(None, names))
    if len(given) - len(set(given)) >= 2:
        for up in range(1, min(header, 2) + 1):
            cells = ["", *grid.row(header - up)[1:]]
            titles = set(cells) - {""}
            if len(titles) > 1 and sum(map(names_a_quantity, titles)) >= len(titles) / 2:
                pairs = zip(spread_headings(cells), names, strict=True)
                return [f"{over} {name}".strip() if name else "" for over, name in pairs], up
    return names, 0
