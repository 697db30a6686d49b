"""Write tables as CSV files, and as one workbook."""

import io
from typing import Any

import numpy as np
import pandas as pd
import xlsxwriter

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_EXCEL_ROWS = 1_048_576
_MOST_CELLS_IN_MEMORY = 1_500_000  # a larger workbook needs room on the disk while it is written
_EXCEL_CHARACTERS = 32_767  # in a cell, counted in UTF-16


def to_csv(table: pd.DataFrame) -> bytes:
    """Write a table as UTF-8. Text that a spreadsheet would run gets an apostrophe in front."""
    safe = table.copy()
    for column in table.select_dtypes(exclude="number"):
        safe[column] = table[column].map(_defused)
    for column in table.select_dtypes(include="bool"):
        safe[column] = table[column].map({True: "true", False: "false"})
    content = safe.to_csv(index=False, lineterminator="\r\n")
    # Without the mark, Excel garbles Greek letters. Plain ASCII does without it.
    return content.encode("utf-8" if content.isascii() else "utf-8-sig")


def to_workbook(sheets: dict[str, pd.DataFrame]) -> bytes:
    """Write a sheet for each table. Text never turns into a date, a link or a formula."""
    stream = io.BytesIO()
    is_huge = sum(table.size for table in sheets.values()) > _MOST_CELLS_IN_MEMORY
    with xlsxwriter.Workbook(stream, {"constant_memory" if is_huge else "in_memory": True}) as book:
        bold, as_text = book.add_format({"bold": True}), book.add_format({"num_format": "@"})
        for name, whole in sheets.items():
            table = _with_long_cells_split(whole)
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 1)
            for column, heading in enumerate(table.columns):
                sheet.set_column(column, column, max(len(heading) + 2, 18))
                sheet.write_string(0, column, heading, bold)
            for row, cells in enumerate(table.head(_EXCEL_ROWS - 2).itertuples(index=False), 1):
                for column, cell in enumerate(cells):
                    if isinstance(cell, str):
                        sheet.write_string(row, column, cell, as_text)
                    elif isinstance(cell, bool | np.bool_):
                        sheet.write_boolean(row, column, bool(cell))
                    elif pd.notna(cell):
                        sheet.write_number(row, column, cell)
            if len(table) > _EXCEL_ROWS - 2:
                sheet.write_string(_EXCEL_ROWS - 1, 0, f"Cut off: {name}.csv has every row.", bold)
    return stream.getvalue()


def _with_long_cells_split(table: pd.DataFrame) -> pd.DataFrame:
    """Move the text that is too long for its cell into further columns, after the last."""
    for name, column in list(table.select_dtypes(exclude="number").items()):
        if any(isinstance(cell, str) and len(cell) > _EXCEL_CHARACTERS // 2 for cell in column):
            pieces = pd.DataFrame([dict(enumerate(_pieces(cell))) for cell in column], table.index)
            names = [name, *(f"{name} (part {i})" for i in range(2, pieces.shape[1] + 1))]
            table = table.assign(**pieces.set_axis(names, axis=1))
    return table


def _pieces(cell: Any) -> list[Any]:
    """Cut a text into pieces that fit a cell. A list of names is cut between two of them."""
    pieces = []
    while isinstance(cell, str) and len(units := cell.encode("utf-16-le")) > 2 * _EXCEL_CHARACTERS:
        most = units[: 2 * _EXCEL_CHARACTERS].decode("utf-16-le", "ignore")
        end = most.rfind("; ") + 2 if "; " in most else len(most)
        pieces.append(cell[:end])
        cell = cell[end:]
    return [*pieces, cell]


def _defused(cell: Any) -> Any:
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell
