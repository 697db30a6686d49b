"""Tables of text, such as sample sheets, in every container."""

import gzip

import pytest

from bngc_dash.containers.sheets import read_cells
from bngc_dash.support.errors import InputError
from tests.reading.tables import text, xlsx, zipped

ROWS = [["Sample", "Arm", "Dose"], ["007", "drug 1", "1.5"], ["008", "drug 2", "NA"]]


@pytest.mark.parametrize(
    "content",
    [
        *(text(ROWS, separator) for separator in ",;\t|"),
        text(ROWS).encode("utf-16"),
        gzip.compress(text(ROWS).encode()),
        zipped({"a.png": b"\x89PNG", "b.csv": text(ROWS)}),
        xlsx({"Empty": [], "Samples": ROWS}),
    ],
    ids=range(8),
)
def test_cells_are_as_written(save, content):
    (sheet,) = read_cells(save(content))
    assert sheet.rows == ROWS
    assert sheet.numbers[1, 2] == 1.5


def test_decimal_commas_and_a_title(save):
    (sheet,) = read_cells(save("My samples\n" + text(ROWS + ROWS[1:2], ";").replace(".", ",")))
    assert sheet.rows[:2] == [["My samples", "", ""], ROWS[0]]
    assert sheet.numbers[2, 2] == 1.5


def test_an_empty_file_is_refused(save):
    with pytest.raises(InputError, match="empty"):
        read_cells(save(",,\n,,\n"))
