"""Text as people and programs save it."""

import math

import numpy as np
import pytest

from bngc_dash.containers import records
from bngc_dash.containers.cells import parse
from bngc_dash.support.errors import InputError
from tests.reading.tables import GENES, assert_reads_as, example, rows_of, said, text, tsv, warned

FRAME = example()
ROWS = rows_of(FRAME, "Sample ID")
CSV = text(ROWS)
QUOTED = [[f'"{c}"' if isinstance(c, str) else c for c in row] for row in ROWS]

SAVED_AS = {
    "mark": CSV.encode("utf-8-sig"),
    "utf-16": tsv(ROWS).encode("utf-16"),
    "utf-16 without mark": CSV.encode("utf-16-be"),
    "utf-32": CSV.encode("utf-32"),
    "windows": CSV.replace("\n", "\r\n") + "\x1a",
    "doubled returns": CSV.replace("\n", "\r\r\n"),
    "classic mac": CSV.replace("\n", "\r"),
    "no final newline": CSV.rstrip(),
    "semicolons": text(ROWS, ";").replace(".", ","),
    "tabs and decimal commas": tsv(ROWS).replace(".", ","),
    "quoted decimal commas": text([[f'"{c}"'.replace(".", ",") for c in row] for row in ROWS]),
    "separator hint": "sep=;\n" + text(ROWS, ";"),
    "spaces after commas": text(QUOTED, ", "),
    "trailing separators": CSV.replace("\n", ",,\n") + ",,,,,,,,\n",
    "trailing separator in the body": text([ROWS[0], *[[*row, ""] for row in ROWS[1:]]]),
    "margins": text([[], [], *[["", "", *row] for row in ROWS]]),
    "empty column": text([[*row[:3], "", *row[3:]] for row in ROWS]),
    "empty rows": CSV.replace("\n", "\n\n"),
    "title": "Table S1, protein levels\nExported,2024\n\n" + CSV,
    "title as wide as the table": "Levels, run 3, by me, 2024, final, v2, ok\n" + CSV,
    "comments": '# a 5" gel, one, two, three, four, five, six\n' + CSV + "# end\n",
    "commented header": "#" + CSV,
    "footnotes": CSV + "\nSource: our lab\n* values are log2 ratios\n",
    "footnote with no gap": CSV + "All values are log2 ratios,,,,,,\n",
    "repeated header": text([*ROWS[:5], ROWS[0], *ROWS[5:]]),
    "sums beside the table": text([[*ROWS[0], "", ""], *[[*r, "", sum(r[1:])] for r in ROWS[1:]]]),
    "summary row": text([*ROWS, ["Mean", *FRAME.mean()]]),
    "R write.table": text([QUOTED[0][1:], *QUOTED[1:]], " "),
    "R write.table through Excel": tsv([[*ROWS[0][1:], ""], *ROWS[1:]]),
    "R write.csv": text([[f'"{k or ""}"', *row] for k, row in enumerate(QUOTED)]),
    "R row numbers with no heading": tsv([ROWS[0], *[[k, *r] for k, r in enumerate(ROWS) if k]]),
    "aligned": FRAME.to_string() + "\n",
    "whole lines quoted": "".join(f'"{line}"\n' for line in CSV.splitlines()),
    "typographic minus": CSV.replace("-", "−"),
    "padded": text([[f"\u00a0{cell} " for cell in row] for row in ROWS]),
}


@pytest.mark.parametrize("way", SAVED_AS)
def test_reads_the_same_however_saved(read, way):
    matrix = read(SAVED_AS[way])
    assert_reads_as(matrix, FRAME)
    assert matrix.orientation_sure


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "Müller µ"), ("cp1252", "5 µM 37°C 10µg"), ("mac-roman", "Genève Zürich"),
        ("cp1250", "Dvořák Růžička"), ("cp1250", "Łódź wątroba"), ("gbk", "张伟 对照"),
        ("cp1251", "Образец опухоли"), ("cp932", "腫瘍のサンプル"), ("cp949", "대조군"),
    ],
)  # fmt: skip
def test_code_pages(read, encoding, name):
    frame = FRAME.rename(index=lambda sample: f"{name} {sample}")
    matrix = read(frame.to_csv().encode(encoding))
    assert_reads_as(matrix, frame)
    assert "code page" in said(matrix, "encoding")


@pytest.mark.parametrize("encoding", ["cp1250", "utf-8", "utf-16"])
def test_a_name_after_a_megabyte_of_numbers(read, encoding):
    comments = "# 1.234, 5.678, 9.012\n" * 3 + f"# {'1.234 ' * 200_000}\n"
    frame = FRAME.rename(index={FRAME.index[-1]: "Příliš žluťoučký"})
    matrix = read((comments + frame.to_csv()).encode(encoding))
    assert_reads_as(matrix, frame)
    assert ("encoding" in warned(matrix)) == (encoding == "cp1250")


def test_one_stray_byte_does_not_garble_the_rest(read):
    frame = FRAME.rename(index="Müller {}".format)
    assert_reads_as(read(b"# \xff\n" + frame.to_csv().encode()), frame)


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        ("–1.5", -1.5), ("1 234.5", 1234.5), ("1\u202f234,5", 1234.5), ("1,234,567", 1234567),
        ("1.234,5", 1234.5), ("1'234.5", 1234.5), ("1,5E-03", 0.0015), ("1.2×10⁻³", 0.0012),
        ("1.2 x 10^3", 1200), ("(2.5)", -2.5), ("2.5-", -2.5), ("12.5%", 0.125), ('="7"', 7),
        ("'7.5", 7.5), ("１２.５", 12.5), ("0,123", 0.123),
    ],
)  # fmt: skip
def test_spellings_of_numbers(cell, number):
    assert parse(cell) == pytest.approx(number)


@pytest.mark.parametrize(
    "cell", ["1_2", "1.2.3", "1,2,3", "2-Sep", "1-2", "1;2", ",", "1 2", "1.5²"]
)
def test_not_numbers(cell):
    assert parse(cell) is None


@pytest.mark.parametrize(
    "gap", ["", "NA", "n/a", "NaN", "#N/A", "#DIV/0!", "—", "n.d.", "<LOD", "<0.01", "-Inf", -999]
)
def test_spellings_of_a_gap(read, gap):
    rows, expected = rows_of(FRAME), FRAME.copy()
    rows[2][3], expected.iloc[1, 2] = gap, math.nan
    assert_reads_as(read(text(rows)), expected)


def test_a_gap_between_single_spaces_keeps_its_place(read):
    frame = FRAME.copy()
    frame.iloc[3, 1] = math.nan
    assert_reads_as(read(frame.to_csv(sep=" ")), frame)


def test_line_break_in_a_quoted_heading(read):
    assert_reads_as(read(CSV.replace("Sample ID", '"Sample\nID"')), FRAME)


def test_thousands_are_told_from_decimals_by_the_other_cells(read):
    frame = (FRAME.abs() * 3000).round()
    frame.iloc[0, 0] = 1_234_567
    for mark in ",.":
        cells = frame.map(lambda value, mark=mark: f"{value:,.0f}".replace(",", mark))
        matrix = read(cells.to_csv(sep="\t"))
        assert_reads_as(matrix, frame)
        assert not warned(matrix)


def test_numbers_that_read_two_ways_get_a_warning(read):
    frame = (FRAME + 20).round(3)
    matrix = read(frame.to_csv(sep="\t", decimal=",", float_format="%.3f"))
    assert_reads_as(matrix, frame)
    assert warned(matrix) == {"numbers"}


def test_rows_without_their_last_empty_cells(read):
    frame = FRAME.copy()
    frame.iloc[[2, 5], -2:] = math.nan
    matrix = read("".join(line.rstrip(",") + "\n" for line in frame.to_csv().splitlines()))
    assert_reads_as(matrix, frame)
    assert "format" in warned(matrix)


def test_a_second_table_is_not_joined_to_the_first(read):
    matrix = read(CSV + "\n" + text(rows_of(example(4, GENES[::-1], seed=1))))
    assert_reads_as(matrix, FRAME)
    assert "row 13" in said(matrix, "format")


def test_numbers_with_no_names(read):
    matrix = read(FRAME.to_csv(header=False, index=False))
    np.testing.assert_array_equal(matrix.values, FRAME)
    assert warned(matrix) == {"names", "orientation"}


def test_progress_rises_to_one_and_can_stop_the_work(read):
    seen = []
    read(CSV, progress=lambda fraction, message: seen.append(fraction))
    assert seen == sorted(seen)
    assert seen[-1] == 1

    def stop(fraction, message):
        raise TimeoutError

    with pytest.raises(TimeoutError):
        read(CSV, progress=stop)


@pytest.mark.parametrize("decimal", ".,")
def test_a_long_table_is_read_exactly_in_bulk(read, monkeypatch, decimal):
    monkeypatch.setattr(records, "_BATCH_CELLS", 200)
    frame = example(300)
    frame = frame.mask(frame > 1.5)
    table = frame.map(lambda value: str(value).replace(".", decimal).replace("nan", ""))
    table = table.assign(Note="fine", Batch=3)
    table.iloc[100, 0], frame.iloc[100, 0] = "(2)", -2
    table.iloc[150, 5], frame.iloc[150, 5] = "n.d.", math.nan
    np.testing.assert_array_equal(read(table.to_csv(sep=";")).values, frame)
    for word in ("TRUE", "1_2"):
        table.iloc[200, 2] = word
        with pytest.raises(InputError, match="Row 202, column 4"):
            read(table.to_csv(sep=";"))


def test_quoted_thousands_between_commas(read):
    frame = (2 ** (FRAME / 2 + 17)).round()
    matrix = read(frame.map("{:,.0f}".format).to_csv())
    assert_reads_as(matrix, frame)
    assert warned(matrix) == {"numbers"}
    frame["PTEN"] = (frame["PTEN"] / 1000).round()
    matrix = read(frame.map("{:,.0f}".format).to_csv())
    assert_reads_as(matrix, frame)
    assert not warned(matrix)


def test_quoted_logs_with_three_decimals_are_not_thousands(read):
    frame = (FRAME + 20).round(3)
    matrix = read(frame.map(lambda value: f"{value:.3f}".replace(".", ",")).to_csv())
    assert_reads_as(matrix, frame)
    assert warned(matrix) == {"numbers"}
