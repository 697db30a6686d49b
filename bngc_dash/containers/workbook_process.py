"""Read a workbook from standard input, and pickle its sheets to standard output.

A damaged .xls can make the native parser abort, which must not take the caller with it.
This imports nothing from the package, so that it starts fast.
"""

import contextlib
import io
import pickle
import sys


def main() -> None:
    """Read the workbook with limited memory, and write out each sheet's rows and merged cells."""
    from python_calamine import CalamineWorkbook, MergedCellsNotSupported, SheetVisibleEnum

    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (3 << 30, 3 << 30))
    book = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = []
    for about in book.sheets_metadata:
        try:
            sheet = book.get_sheet_by_name(about.name, load_merged_cells=True)
        except MergedCellsNotSupported:  # in an .ods file
            sheet = book.get_sheet_by_name(about.name, load_merged_cells=False)
        hidden = about.visible != SheetVisibleEnum.Visible
        rows = sheet.to_python(skip_empty_area=False)
        sheets.append((about.name, hidden, rows, sheet.merged_cell_ranges or []))
    pickle.dump(sheets, sys.stdout.buffer)


if __name__ == "__main__":
    main()
