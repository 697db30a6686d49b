"""Made-up files, each with a fault of a kind that real files have."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from bngc_dash.preparing.preparation import prepare
from bngc_dash.reading import read_matrix
from tests.reading.tables import ARMS, said, warned

FOLDER = Path(__file__).with_name("cases")
PLASMA = [f"PL{k:02}" for k in range(1, 11)]
GENES, ASSAYS = ("TP53", "GAPDH"), ("IL6", "CD40")


def case(name, **options):
    return read_matrix(FOLDER / name, **options)


def table(name):
    return pd.read_csv(
        FOLDER / name, sep=r"\t" if name.endswith((".txt", ".tsv")) else None, engine="python"
    )


@pytest.mark.parametrize(
    ("name", "samples", "ends", "logged"),
    [
        ("group_means_beside.csv", ARMS, GENES, False),
        ("pd_scaled_only.txt", ARMS, GENES, True),
        ("two_blocks_raw_log2.csv", ARMS, GENES, True),
        ("two_blocks_raw_normalised.csv", ARMS, GENES, True),
        ("lfq_no_space.tsv", ARMS, GENES, False),
        ("maxquant_edited_ibaq_left.csv", ARMS, GENES, False),
        ("gene_ids_dropped.csv", ARMS, GENES, False),
        ("diann_groups_averaged.tsv", ARMS, GENES, True),
        ("diann_report_unfiltered.tsv", ARMS, GENES, True),
        ("diann_phosphosites.tsv", ARMS, ("TP53_S15", "MTOR_Y2449"), True),
        ("diann_channels.tsv", ["L", "H"] * 5, GENES, True),
        ("msstats_protein_level.csv", ARMS, GENES, False),
        (
            "msstatstmt_protein_level.csv",
            [f"b{k + 1}" for k in range(12)],
            ("Q9Z001", "Q9Z111"),
            False,
        ),
        ("mztab_protein.mzTab", [f"assay[{k + 1}]" for k in range(10)], ("Q9Z001", "Q9Z111"), True),
        ("olink_long_controls.csv", PLASMA, ASSAYS, False),
        ("olink_long_control_on_two_plates.csv", PLASMA, ASSAYS, False),
        ("olink_wide_footer.xlsx", PLASMA, ASSAYS, False),
        ("nulisa_long.csv", PLASMA, ASSAYS, False),
        ("somascan_as_csv.csv", PLASMA, ("seq.90001.3", "seq.90012.14"), True),
        ("somascan_plain.adat", PLASMA, GENES, True),
        ("somascan_complex.adat", PLASMA, GENES, True),
        ("clinical_beside_proteins.csv", [""] * 10, ("Q9Z001", "Q9Z111"), True),
    ],
)
def test_samples_proteins_and_scale(name, samples, ends, logged):
    matrix = case(name)
    assert matrix.values.shape == (len(samples), 12)
    assert all(map(str.endswith, matrix.values.index, samples))
    assert ends[0] in matrix.values.columns[0] and ends[1] in matrix.values.columns[-1]
    assert prepare(matrix).logged == logged


@pytest.mark.parametrize(
    ("name", "columns", "warns"),
    [
        ("group_means_beside.csv", r"^(ctrl|drug)_\d$", False),
        ("pd_scaled_only.txt", "Scaled", False),
        ("lfq_no_space.tsv", "^LFQ", False),
        ("two_blocks_raw_log2.csv", "^(ctrl|drug)", True),
        ("two_blocks_raw_normalised.csv", "^abundance_", True),
        ("maxquant_edited_ibaq_left.csv", "^(ctrl|drug)", True),
    ],
)
def test_the_values_are_one_blocks(name, columns, warns):
    matrix = case(name)
    np.testing.assert_allclose(matrix.values.T, table(name).filter(regex=columns))
    assert ("blocks" in warned(matrix)) == warns


@pytest.mark.parametrize(
    ("name", "keys", "value"),
    [
        ("diann_channels.tsv", ["Run", "Channel", "Protein.Group"], "PG.MaxLFQ"),
        ("nulisa_long.csv", ["SampleName", "Target"], "NPQ"),
        ("olink_long_assay_in_two_panels.csv", ["SampleID", "OlinkID"], "NPX"),
    ],
)
def test_long_tables_equal_what_pandas_pivots(name, keys, value):
    expected = table(name).pivot_table(value, keys[:-1], keys[-1], sort=False)
    np.testing.assert_allclose(case(name).values, expected)


def test_a_long_table_offers_its_other_value_columns():
    assert [block.label for block in case("nulisa_long.csv").blocks] == ["NPQ", "UnnormalizedCount"]
    assert case("nulisa_long.csv", columns="UnnormalizedCount").values.iloc[0, 0] == 463


def test_names():
    assert {"IDS", "rep"} < set(case("gene_ids_dropped.csv").values)
    groups = list(case("diann_groups_averaged.tsv").values)[:2]
    assert groups == ["TP53 (Q9Z001)", "TP53 (Q9Z001;Q9Z011)"]
    assays = case("olink_long_assay_in_two_panels.csv")
    assert list(assays.genes.values()) == [("IL6",), ("IL6",)]
    assert assays.values.shape == (10, 13)


@pytest.mark.parametrize("name", ["gene_column_unrecognised.csv", "gene_in_description.csv"])
def test_genes_are_found(name):
    matrix = case(name)
    assert matrix.values.shape == (20, 12)
    assert list(matrix.values)[:2] == ["CDK1", "CCNB1"]
    assert len(matrix.genes) == 12


def test_doubtful_groups_are_counted():
    assert "Removed 2 proteins with" in said(case("diann_report_unfiltered.tsv"), "format")


def test_a_tmt_search_with_lfq_is_read_by_its_reporters():
    matrix = case("mq_tmt_with_lfq.txt")
    np.testing.assert_allclose(
        matrix.values.T, table("mq_tmt_with_lfq.txt").filter(like="Reporter")
    )
    assert "only one for each plex" in said(matrix, "format")


def test_strains_with_a_slash_are_samples():
    np.testing.assert_allclose(case("strains.csv").values.T, table("strains.csv").set_index("Gene"))


def test_plexes():
    matrix = case("mq_tmt_plexes.txt")
    assert matrix.values.shape == (50, 40)
    assert list(matrix.annotations["Plex"]) == [f"plex{p}" for p in "ABCDE" for _ in range(10)]


def test_one_zero_does_not_hide_a_linear_scale():
    assert prepare(case("linear_with_one_zero.csv")).logged
    assert prepare(case("linear_control_no_zero.csv")).logged


def test_counts_are_called_counts():
    matrix = case("spectral_counts.csv")
    prepared = prepare(matrix)
    assert "counts" in said(prepared, "log")
    np.testing.assert_allclose(prepared.values, np.log2(matrix.values + 1))


def test_a_filler_is_a_gap():
    ones, zeros = prepare(case("gaps_as_one.csv")), prepare(case("gaps_as_zero.csv"))
    assert "Took 1 for a filler that means not measured, in 210 cells" in said(ones, "zeros")
    assert ones.values.equals(zeros.values)
