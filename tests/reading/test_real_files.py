"""Files that the programs and portals really wrote."""

import numpy as np
import pandas as pd
import pytest

from bngc_dash.gene_sets.set_files import read_gene_sets
from bngc_dash.preparing.preparation import prepare
from bngc_dash.reading import matrix_from_frame, read_matrix
from bngc_dash.support.errors import InputError
from tests.reading.tables import said


@pytest.mark.parametrize(
    ("name", "shape"),
    [
        ("formats/tcga_assembler_LUAD.txt", (364, 276)),
        ("formats/cbioportal_BRCA_rppa.txt", (876, 198)),
        ("formats/all_aml_train.gct", (38, 7129)),
        ("formats/p100.gct", (96, 96)),
        ("formats/maxquant_proteinGroups.txt", (10, 773)),
        ("formats/perseus_matrix.txt", (15, 100)),
        ("tcga/BRCA.csv.gz", (901, 224)),
    ],
)
def test_shape_and_preparation(shared, name, shape):
    matrix = read_matrix(shared / name)
    assert matrix.values.shape == shape
    assert matrix.orientation_sure
    prepared = prepare(matrix)
    assert prepared.logged == ("maxquant" in name)
    assert prepared.values.equals(prepare(matrix_from_frame(matrix.values)).values)


@pytest.mark.parametrize(
    ("name", "shape", "first"),
    [
        ("formats/example_data10.adat.gz", (9, 4979), "CRYBB2 (10000-28)"),
        ("formats/olink_npx_data1.xlsx", (156, 184), "CHL1"),
        ("formats/cptac_mztab.txt.gz", (12, 1053), "YML125C"),
        ("formats/iovs_supp.csv.gz", (18, 6076), "Cryaa"),
        ("formats/wr_pxd001819_PD24_Proteins.txt.gz", (27, 1286), "URA2"),
        ("formats/wr_pxd001819_PL.xlsx", (27, 1186), "URA2"),
        ("formats/tidyprot.csv.gz", (6, 5187), "KCNMA1"),
        ("proteomes/olink_serum_gisby2021.orig.long.csv.gz", (63, 436), "PRCP"),
        ("proteomes/small_tmt_ccrcc.orig.tsv.gz", (24, 10671), "A1BG"),
    ],
)
def test_other_programs(shared, name, shape, first):
    matrix = read_matrix(shared / name)
    assert (matrix.values.shape, matrix.values.columns[0]) == (shape, first)
    if "adat" in name:
        assert matrix.values.iloc[0, 0] == 476.5
    elif "tidyprot" in name or "_PL" in name:
        table = pd.read_csv(shared / name) if "csv" in name else sheet_of_sets(shared / name)
        expected = table.filter(regex="^abundance_").replace(0, np.nan)
        np.testing.assert_allclose(matrix.values.T.replace(0, np.nan), expected)


def sheet_of_sets(path):
    return pd.read_excel(path, "Protein sets", engine="calamine")


def test_every_firehose_table_equals_what_pandas_reads(shared):
    paths = sorted((shared / "tcga").glob("*.tsv.gz"))
    assert len(paths) == 29
    for path in paths:
        matrix = read_matrix(path)
        assert "unnormalised" not in said(prepare(matrix), "samples")
        values, expected = matrix.values, pd.read_csv(path, sep="\t", index_col=0)
        assert list(values.columns) == list(expected.columns)
        assert list(values.index) == list(expected.index)
        np.testing.assert_allclose(values, expected, atol=1e-12)


def test_maxquant_values(shared):
    path = shared / "formats/maxquant_proteinGroups.txt"
    table = pd.read_csv(path, sep="\t", low_memory=False)
    flags = table[["Reverse", "Potential contaminant", "Only identified by site"]]
    expected = table[flags.isna().all(axis=1)].filter(like="LFQ intensity ").replace(0, np.nan)
    np.testing.assert_array_equal(read_matrix(path).values, expected.T)


def test_too_sparse(shared):
    matrix = read_matrix(shared / "formats/diann.pg_matrix.tsv")
    assert matrix.values.shape == (20, 10)
    with pytest.raises(InputError, match="too sparse"):
        prepare(matrix)


def test_empty_geo_table(shared):
    with pytest.raises(InputError, match=r"empty.*supplementary files"):
        read_matrix(shared / "formats/GSE99709_series_matrix.txt.gz")


def test_gene_sets_are_not_a_matrix_nor_the_reverse(shared):
    assert len(read_gene_sets(shared / "formats/hallmark.gmt")) == 50
    with pytest.raises(InputError, match="gene sets"):
        read_matrix(shared / "formats/hallmark.gmt")
    with pytest.raises(InputError, match="not gene sets"):
        read_gene_sets(shared / "tcga/ACC.tsv.gz")
