"""What is set aside, and what must not be: controls, failures, fragments and odd names."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from bngc_dash.reading import read_matrix
from tests.reading.tables import assert_reads_as, logs, rows_of, said, text, warned

LOGS = logs()
FOLDER = Path(__file__).with_name("samples")


@pytest.mark.parametrize("prefix", ["", "LFQ intensity "])
@pytest.mark.parametrize("padded", [True, False])
def test_the_overflow_of_a_long_cell_is_no_protein(read, prefix, padded):
    rows = rows_of(LOGS.add_prefix(prefix), "Gene names")
    for fragment in ("165978;165979;16", ";1238984;12", "937"):
        rows.insert(5, [fragment, *[""] * 10 * padded])
    matrix = read(text([*rows, ["PTEN", 0, *["NA"] * 9]], "\t"))
    assert list(matrix.values.columns) == [*LOGS.index, "PTEN"]
    assert "Set aside 3 lines with no measurement" in said(matrix, "format")


def test_the_real_plasma_study_loses_its_overflow(shared):
    matrix = read_matrix(shared / "proteomes/small_lfq_plasma_niu2019.orig.proteinGroups.txt.gz")
    assert "362 lines" in said(matrix, "format")
    assert max(map(len, matrix.values.columns)) < 100


@pytest.mark.parametrize(
    "name", ["C3H/HeJ", "A/J", "FC", "MW", "Score", "PI", "Ratio", "SEM", "Total", "Max", "Min"]
)
@pytest.mark.parametrize("raw", [True, False])
def test_a_sample_named_like_a_statistic_stays(read, name, raw):
    table = (2**LOGS if raw else LOGS).round(3).rename(columns={"drug_5": name})
    assert_reads_as(read(table.to_csv()), table.T)
    assert_reads_as(read(table.T.to_csv()), table.T)


def test_statistics_on_the_scale_of_the_samples_still_go(read):
    level = LOGS.mean(axis=1)
    coverage = 4 * level - 66 + np.random.default_rng(0).normal(0, 5, len(level))
    table = LOGS.assign(Coverage=coverage, AveExpr=level, Max=LOGS.max(axis=1), Mass=level + 1)
    assert_reads_as(read(table.to_csv()), LOGS.T)


@pytest.mark.parametrize("among", [slice(None), slice(2), slice(5)])
@pytest.mark.parametrize("digits", [1, 3])
@pytest.mark.parametrize("names", [("Max", "Min"), ("ctrl max", "ctrl minimum")])
def test_a_true_maximum_and_minimum_go(read, among, digits, names):
    group = LOGS.round(3).iloc[:, among]
    extremes = group.max(axis=1).round(digits), group.min(axis=1).round(digits)
    table = LOGS.round(3).assign(**dict(zip(names, extremes, strict=True)))
    assert_reads_as(read(table.to_csv()), LOGS.round(3).T)


@pytest.mark.parametrize("seed", range(5))
def test_a_true_total_goes_however_noisy_the_samples(read, seed):
    noise = np.random.default_rng(seed).normal(0, 0.5 * seed, LOGS.shape)
    raw = (2 ** (LOGS + noise)).round()
    assert_reads_as(read(raw.assign(Total=raw.sum(axis=1)).to_csv()), raw.T)


@pytest.mark.parametrize("place", [0, -1])
def test_pc4_is_a_gene_unless_it_is_one_of_the_components(read, place):
    table = LOGS.rename(index={LOGS.index[place]: "PC4"}).rename_axis(None).T
    assert_reads_as(read(table.to_csv()), table)
    centred = (LOGS.T - LOGS.T.mean()).round(3)
    scores = {f"PC{k + 1}": np.roll(centred["TP53"], k + 1) for k in range(4)}
    assert_reads_as(read(centred.assign(**scores).to_csv()), centred)


def test_somascan_loses_what_its_makers_own_package_removes(shared):
    """SomaDataIO's preProcessAdat keeps 4,979 of these aptamers, of which 214 are flagged."""
    matrix = read_matrix(shared / "formats/example_data10.adat.gz")
    assert matrix.values.shape[1] == 4979
    assert "214 aptamers flagged" in said(matrix, "format")


def test_a_sample_flagged_in_rowcheck_goes_and_can_be_put_back(read):
    table = LOGS.T.set_axis([f"seq.{10000 + k}.1" for k in range(len(LOGS))], axis=1)
    content = table.assign(RowCheck=["FLAG", *["PASS"] * 9]).to_csv(index_label="SampleId")
    assert_reads_as(read(content), table[1:])
    assert_reads_as(read(content, columns="also:ctrl_1"), table)


def test_a_total_under_a_makers_table_goes_but_a_sample_called_total_stays(read):
    table = (2**LOGS.T).round(1).set_axis([f"seq.{10000 + k}.1" for k in range(len(LOGS))], axis=1)
    summed = pd.concat([table, table.sum().to_frame("Total").T])
    assert_reads_as(read(summed.to_csv(index_label="SampleId")), table)
    renamed = table.rename(index={"drug_5": "Total"})
    assert_reads_as(read(renamed.to_csv(index_label="SampleId")), renamed)


def olink(table=LOGS, **columns):
    long = table.rename_axis(index="Assay", columns="SampleID").stack().rename("NPX").reset_index()
    return long.assign(OlinkID="OID" + long["Assay"], **columns)


def test_olinks_sample_type_outranks_a_name_like_a_controls(read):
    table = LOGS.rename(columns={"ctrl_1": "Control_sample_1", "ctrl_2": "IPC_2"})
    long = olink(table, SampleType="SAMPLE")
    long.loc[long["SampleID"] == "ctrl_3", "SampleType"] = "PLATE_CONTROL"
    assert_reads_as(read(long.to_csv(index=False)), table.T.drop(index="ctrl_3"))


def test_olink_failures_go_and_warnings_stay(read):
    long = olink(SampleQC="PASS", AssayQC="PASS")
    long.loc[long["SampleID"] == "ctrl_1", "SampleQC"] = "FAIL"
    long.loc[long["SampleID"] == "ctrl_2", "SampleQC"] = "WARN"
    long.loc[(long["SampleID"] == "ctrl_3") & (long["Assay"] == "EGFR"), "SampleQC"] = "FAIL"
    long.loc[long["Assay"] == "AKT1", "AssayQC"] = "WARN"
    expected = LOGS.T.drop(index="ctrl_1", columns="AKT1")
    expected.loc["ctrl_3", "EGFR"] = np.nan
    matrix = read(long.to_csv(index=False))
    assert_reads_as(matrix, expected)
    assert "“ctrl_2”" in said(matrix, "samples")


def test_a_bridging_sample_counts_once_in_the_reference_project(read):
    reference = olink(LOGS.iloc[:, :6], Project="first", Adj_factor=0)
    adjusted = olink(LOGS.iloc[:, 3:] + np.repeat([0.2, 0], [3, 4]), Project="next", Adj_factor=0.4)
    matrix = read(pd.concat([adjusted, reference]).to_csv(index=False))
    pd.testing.assert_frame_equal(matrix.values, LOGS.T, check_like=True, check_names=False)
    assert "3 samples measured in several projects" in said(matrix, "samples")


def test_a_rerun_on_another_plate_gets_a_warning(read):
    plates = [olink(PlateID="one"), olink(LOGS[["ctrl_1"]] + 0.1, PlateID="two")]
    matrix = read(pd.concat(plates).to_csv(index=False))
    assert matrix.values.shape == (11, 24)
    assert "samples" in warned(matrix)


def test_wide_olink_reversed_with_many_columns_of_text(read):
    table = pd.read_csv(FOLDER / "olink.wide.csv", header=None, dtype=str)
    expected = read(table.to_csv(header=False, index=False)).values
    table.iloc[-2:, -1] = "plate1"
    many = pd.concat([table, *[table.iloc[:, -1]] * 8], axis=1).iloc[:, ::-1]
    found = read(many.to_csv(header=False, index=False)).values
    pd.testing.assert_frame_equal(found, expected, check_like=True)


def test_numbers_in_other_columns_do_not_decide_how_the_values_are_read(read):
    small = (LOGS - 21).round(3)
    in_text = olink(small, Panel="Target 96 plate 2 of 4 lot 7")
    assert_reads_as(read(in_text.to_csv(index=False)), small.T)
    grouped = olink(small, Count="6,021").to_csv(index=False, sep=";", float_format="%.3f")
    assert_reads_as(read(grouped), small.T)
