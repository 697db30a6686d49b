"""Limit how large an input may be. Each limit is checked before the memory is spent."""

from bngc_dash.support.errors import InputError

MAX_FILE_BYTES = 500_000_000
MAX_UNPACKED_BYTES = 1_500_000_000  # the XML of a 20,000 × 1,000 workbook is about 1 GB
MAX_TEXT_BYTES = 500_000_000
MAX_LINE_CHARACTERS = 10_000_000
MAX_ROWS = 2_000_000
MAX_COLUMNS = 100_000
MAX_CELLS = 40_000_000
MAX_SHEETS = 200

MAX_SHEET_BYTES = 50_000_000  # a sample sheet, or another table that is held as text
MAX_SHEET_CELLS = 10_000_000


def check_bytes(size: int, limit: int, what: str) -> None:
    """Raise InputError if a size is over its limit. `what` starts the message."""
    if size > limit:
        raise InputError(
            f"{what} is larger than the limit of {limit / 1e6:,.0f} MB. "
            "Keep only the rows and columns that you need, and save it again."
        )


def check_shape(rows: int, columns: int, cells: int | None = None) -> None:
    """Raise InputError if a table has too many rows, columns or cells."""
    cells = cells or MAX_CELLS
    if rows > MAX_ROWS or columns > MAX_COLUMNS or rows * columns > cells:
        raise InputError(
            f"The table is too large: it reaches at least {rows:,} rows × {columns:,} columns. "
            f"The limits are {MAX_ROWS:,} rows, {MAX_COLUMNS:,} columns and {cells:,} cells. "
            "Keep only the samples and proteins that you need, and save it again."
        )
