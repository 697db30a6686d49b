"""Telling a matrix from a sample sheet, by content alone."""

import io

import numpy as np
import pandas as pd
import pytest

from bngc_dash.storage.uploads import receive
from bngc_dash.web.loading.recognising import Role, roles_of
from tests.made_up import modules

MATRIX = modules(n=24)[0]
FASTA = "".join(
    f">sp|P{k:05}|P{k}_HUMAN Kinase {k}, mitochondrial OS=Homo sapiens GN=P{k}\n" + "MKTAYIAK\n" * 2
    for k in range(30)
)


def upload(content, name="file.csv"):
    text = content if isinstance(content, str) else content.to_csv()
    return receive(io.BytesIO(text.encode()), name)


def sheet(numbers, words):
    values = np.random.default_rng(0).normal(50, 9, (len(MATRIX), numbers)).round(2)
    frame = pd.DataFrame(values, MATRIX.index, [f"{a} score" for a in "abcdefghijklmn"[:numbers]])
    return frame.assign(**{f"note {k}": ["yes", "no"] * 12 for k in range(words)})


def roles(*contents, meant=Role.MATRIX):
    return list(roles_of([upload(content) for content in contents], meant).values())


@pytest.mark.parametrize(("numbers", "words"), [(0, 2), (1, 0), (1, 3), (4, 6), (12, 5)])
def test_a_sheet_with_columns_of_numbers_is_no_matrix(numbers, words):
    assert roles(sheet(numbers, words)) == [Role.SHEET]


def test_a_sheet_of_many_numbers_is_known_by_the_matrix_that_it_describes():
    assert roles(sheet(14, 1), MATRIX) == [Role.SHEET, Role.MATRIX]
    assert roles(modules(n=24, seed=1)[0], MATRIX) == [Role.MATRIX, Role.MATRIX]


@pytest.mark.slow
def test_a_small_panel_is_known_by_its_names():
    panel = MATRIX.iloc[:, :6].set_axis(["TP53", "EGFR", "AKT1", "MTOR", "PTEN", "CDK1"], axis=1)
    for table in (panel, MATRIX.iloc[:, :6]):
        assert roles(table.assign(Arm=["a", "b"] * 12)) == [Role.MATRIX]


@pytest.mark.parametrize("text", [FASTA, "Notes\nRun on Monday, twice\nNew column\nDone\n" * 3])
def test_text_that_is_no_table_is_no_sheet(text):
    assert roles(text) != [Role.SHEET]


def test_real_sheets_are_sheets(shared):
    patterns = "proteomes/*.samples.*", "proteomes/*annot*", "experiments/*.samples.*"
    paths = [path for pattern in patterns for path in shared.glob(pattern)]
    uploads = [receive(io.BytesIO(path.read_bytes()), path.name) for path in paths]
    wrong = [one.name for one in uploads if roles_of([one], Role.MATRIX)[one] != Role.SHEET]
    assert len(paths) > 20 and wrong == []
