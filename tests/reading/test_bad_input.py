"""Files that cannot be used get the cause, the place and the next step."""

import gzip
import io

import openpyxl
import pytest

from bngc_dash.containers import limits
from bngc_dash.reading import read_matrix
from bngc_dash.support.errors import InputError
from tests.reading.tables import assert_reads_as, example, rows_of, text, xls, xlsx, zipped

FRAME = example()
ROWS = rows_of(FRAME, "id")
CSV = text(ROWS)


def with_row(number, row):
    return [*ROWS[: number - 1], row, *ROWS[number:]]


BAD = {
    "empty": (b"", "empty"),
    "blank": (" \n\n", "empty"),
    "only separators": (",,,\n,,,\n", "empty"),
    "header only": (text(ROWS[:1]), "No table of numbers"),
    "prose": ("Dear colleague,\nhere are the data.\n", "No table of numbers"),
    "binary": (bytes(range(256)), "binary"),
    "pdf": (b"%PDF-1.7", "PDF"),
    "web page": ("<!DOCTYPE html><html>", "web page"),
    "json": ('{"a": [1, 2]}', "JSON"),
    "word": (zipped({"[Content_Types].xml": ""}), "not a spreadsheet"),
    "empty zip": (zipped({}), "0 files"),
    "cut text": (CSV[:-20], "cut off. Row 11"),
    "cut gzip": (gzip.compress(CSV.encode())[:-30], "cut off"),
    "cut xlsx": (xlsx({"a": ROWS})[:-100], "cut off"),
    "cut xls": (xls({"a": ROWS})[:1500], "cut off"),
    "cut utf-16": (CSV.encode("utf-16")[:-1], "cut off"),
    "word in a cell": (text(with_row(4, ["S3", 1, 2, "high", 4, 5, 6])), r"Row 4, column 4 \(D\)"),
    "long row": (text(with_row(4, [*ROWS[3], 0.5])), "Row 4, column 8"),
    "short row": (text(with_row(4, ROWS[3][:-1])), "Row 4 has 6 cells"),
    "open quote": (CSV.replace("S3", '"S3'), "quotation mark in row 4"),
    "decimal commas among commas": (CSV.replace(".", ","), "Row 2"),
}


@pytest.mark.parametrize("kind", BAD)
def test_message(save, kind):
    content, cause = BAD[kind]
    path = save(content)
    with pytest.raises(InputError, match=cause) as caught:
        read_matrix(path)
    assert path.name not in str(caught.value)
    assert_reads_as(read_matrix(save(CSV)), FRAME)  # a corrected file of the same name


def test_missing_file_and_folder(tmp_path):
    with pytest.raises(InputError, match="does not exist"):
        read_matrix(tmp_path / "nothing")
    with pytest.raises(InputError, match="folder"):
        read_matrix(tmp_path)


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("MAX_FILE_BYTES", CSV),
        ("MAX_UNPACKED_BYTES", gzip.compress(CSV.encode())),
        ("MAX_UNPACKED_BYTES", zipped({"a": CSV})),
        ("MAX_ROWS", CSV),
        ("MAX_COLUMNS", CSV),
        ("MAX_CELLS", CSV),
        ("MAX_CELLS", xls({"a": ROWS})),
        ("MAX_LINE_CHARACTERS", "1," * 50),
    ],
    ids=lambda value: value if str(value).startswith("MAX") else "",
)
def test_limits(read, monkeypatch, limit, content):
    monkeypatch.setattr(limits, limit, 5)
    with pytest.raises(InputError, match="limit"):
        read(content)


def test_limits_allow_what_users_bring():
    limits.check_shape(20_001, 1_001)
    limits.check_shape(1_001, 20_001)


def test_one_far_cell_is_refused_before_the_sheet_is_allocated(read):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(buffer := io.BytesIO())
    with pytest.raises(InputError, match="too large"):
        read(buffer.getvalue())
