"""Any matrix reads back equal however it is written, and damage raises only InputError."""

import contextlib
import gzip

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from bngc_dash.gene_sets.set_files import read_gene_sets
from bngc_dash.preparing.preparation import prepare
from bngc_dash.reading import matrix_from_frame, read_matrix
from bngc_dash.support.errors import InputError
from tests.reading.tables import assert_reads_as, example, rows_of, text, tsv, xls, xlsx, zipped


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )


@st.composite
def frames(draw):
    n, p = draw(st.integers(8, 25)), draw(st.integers(4, 25))
    rng = np.random.default_rng(draw(st.integers(0, 1000)))
    normal = rng.normal(size=(n, p))
    values = draw(st.sampled_from([normal, normal.round(2), np.exp(normal * 2 + 9).round()]))
    values[rng.random((n, p)) < draw(st.sampled_from([0, 0.05, 0.3]))] = np.nan
    sample = draw(st.sampled_from(["S{}", "Müller, {}", "TCGA-AB-{:04d}-01A", "{:03d}", "{}_a"]))
    protein = draw(st.sampled_from(["RPL{}", "Q{:05d}", "AKT_pS{}", "Protein {}"]))
    return pd.DataFrame(
        values, [sample.format(k + 1) for k in range(n)], [protein.format(k + 1) for k in range(p)]
    )


def cells(frame, gap=""):
    return [[gap if cell != cell else cell for cell in row] for row in rows_of(frame)]


def gct(frame):
    header, *body = cells(frame.T)
    rows = [["Name", "Description", *header[1:]], *[[row[0], "na", *row[1:]] for row in body]]
    return tsv([["#1.2"], frame.T.shape, *rows])


def geo(frame):
    table = cells(frame.T, "null")
    marks = [["!Series_title", "x"], ["!series_matrix_table_begin"]]
    return tsv([*marks, *table, ["!series_matrix_table_end"]])


def perseus(frame):
    header, *body = [[*row[1:], row[0] or "Name"] for row in cells(frame.T, "NaN")]
    return tsv([header, ["#!{Type}E", *"E" * (len(frame) - 1), "T"], *body])


def maxquant(frame):
    return frame.T.add_prefix("LFQ intensity ").assign(Score=1.5).to_csv(index_label="Protein IDs")


@seeded(250)
@given(frames(), st.data())
@pytest.mark.slow
def test_text_reads_back_equal(read, frame, data):
    def pick(*options):
        return data.draw(st.sampled_from(options))

    separator, decimal = pick(",.", "\t.", ";.", " .", ";,", "\t,", ",,")
    table = pick(frame, frame.T).to_csv(
        sep=separator,
        decimal=decimal,
        na_rep=pick("", "NA", "NaN", "#N/A"),
        index_label=pick(None, "ID"),
        quoting=pick(0, 1),
        lineterminator="\n",
    )
    table = pick("", "# made today\n", "Results\n\n") + table + pick("", "\n\n")
    content = table.replace("\n", pick("\n", "\r\n")).encode(
        pick("utf-8", "utf-8-sig", "utf-16", "cp1252")
    )
    pack = pick(bytes, gzip.compress, lambda content: zipped({"x": content}))
    assert_reads_as(read(pack(content)), frame)


@seeded(60)
@given(frames(), st.sampled_from([gct, geo, perseus, lambda frame: xlsx({"a": cells(frame)})]))
@pytest.mark.slow
def test_other_formats_read_back_equal(read, frame, write):
    matrix = read(write(frame))
    assert_reads_as(matrix, frame)
    assert matrix_from_frame(matrix.values).values.equals(matrix.values)


FRAME = example()
INTACT = {
    "csv": text(rows_of(FRAME)).encode(),
    "utf-16": tsv(rows_of(FRAME)).encode("utf-16"),
    "gct": gct(FRAME).encode(),
    "geo": geo(FRAME).encode(),
    "perseus": perseus(FRAME).encode(),
    "maxquant": maxquant(FRAME).encode(),
    "long": FRAME.stack().rename_axis(["sample", "gene"]).rename("value").to_csv().encode(),
    "gmt": b"one\tna\tEGFR\tPTEN\ntwo\tna\tTP53\n",
    "gzip": gzip.compress(text(rows_of(FRAME)).encode(), mtime=0),
    "zip": zipped({"a": text(rows_of(FRAME))}),
    "xlsx": xlsx({"a": rows_of(FRAME)}),
    "xls": xls({"a": rows_of(FRAME)}),
}


def damage(content, rng):
    content = bytearray(content)
    for _ in range(rng.integers(1, 5)):
        at, length = rng.integers(len(content) + 1), rng.choice([0, 1, 1, 5, 80, 10**6])
        pieces = [
            b"",
            b"\n",
            b'"',
            b"\t",
            b",",
            b"#",
            b"1e999",
            b"\n\n",
            rng.bytes(1),
            rng.bytes(4),
        ]
        piece = pieces[rng.integers(len(pieces))]
        content[at : at + (len(piece) if rng.random() < 0.5 else length)] = piece
    return bytes(content)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", INTACT)
def test_damage_raises_nothing_but_input_error(save, kind):
    rng = np.random.default_rng(0)
    for _ in range(10 if kind == "xls" else 80):
        path = save(damage(INTACT[kind], rng))
        with contextlib.suppress(InputError):
            assert np.isfinite(prepare(read_matrix(path)).values).all(axis=None)
        with contextlib.suppress(InputError):
            read_gene_sets(path)
