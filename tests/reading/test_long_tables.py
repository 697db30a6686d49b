"""A row for each measurement, from any program."""

import numpy as np
import pandas as pd
import pytest

from bngc_dash.support.errors import InputError
from tests.reading.tables import assert_reads_as, logs, warned

LOGS = logs()
LONG = LOGS.rename_axis(index="Protein", columns="Sample").stack().rename("Value").reset_index()
ARM, NUMBER = LONG.Sample.str[:4], LONG.Sample.str[-1]


@pytest.mark.parametrize(
    "headings",
    [
        ("marker", "specimen", "conc"),
        ("Eiweiss", "Tier", "Wert"),
        ("pg", "raw_file", "directlfq"),
        ("Symbol", "Channel", "log2 ratio"),
        ("variable", "id", "value"),
    ],
)
def test_any_headings_beside_other_columns(read, headings):
    rng = np.random.default_rng(0)
    table = LONG.set_axis(headings, axis=1).assign(
        Group=ARM, Qvalue=rng.random(len(LONG)) / 200, Peptides=rng.integers(1, 30, len(LONG))
    )
    matrix = read(table.to_csv(index=False))
    assert_reads_as(matrix, LOGS.T)
    assert list(matrix.annotations["Group"]) == ["ctrl"] * 5 + ["drug"] * 5


def test_a_slash_in_a_samples_name_is_no_folder(read):
    named = LONG.assign(Sample="C57BL/6_" + LONG.Sample).to_csv(index=False)
    assert list(read(named).values.index) == [f"C57BL/6_{name}" for name in LOGS]
    paths = LONG.assign(Sample="data/" + LONG.Sample + ".raw").to_csv(index=False)
    assert list(read(paths).values.index) == list(LOGS)


@pytest.mark.parametrize(
    "keys",
    [
        {"Condition": ARM, "Replicate": NUMBER},
        {"Arm": ARM, "Nr": NUMBER},
        {"Subject": "P" + NUMBER, "Time": ARM.map({"ctrl": 0.5, "drug": 1.5})},
        {"Animal": pd.factorize(LONG.Sample)[0] + 101},
    ],
    ids=lambda keys: " ".join(keys),
)
def test_samples_are_told_apart_by_whichever_columns_it_takes(read, keys):
    matrix = read(LONG.drop(columns="Sample").assign(**keys).to_csv(index=False))
    np.testing.assert_array_equal(matrix.values.T, LOGS)


def test_two_accessions_of_one_gene_stay_apart(read):
    accessions = [f"Q9Z{k:02}1" for k in pd.factorize(LONG.Protein)[0]]
    table = LONG.replace("EGFR", "TP53").rename(columns={"Protein": "Gene"})
    matrix = read(table.assign(Accession=accessions).to_csv(index=False))
    np.testing.assert_array_equal(matrix.values.T, LOGS)
    assert list(matrix.values)[:3] == ["TP53 (Q9Z001)", "TP53 (Q9Z011)", "AKT1"]


def test_stacked_quantities_are_blocks(read):
    other = LONG.assign(Measure="iBAQ", Value=LONG.Value - 5)
    content = pd.concat([other, LONG.assign(Measure="LFQ")]).to_csv(index=False)
    assert_reads_as(matrix := read(content), LOGS.T)
    assert "blocks" in warned(matrix)
    assert_reads_as(read(content, columns="iBAQ"), LOGS.T - 5)


def test_peptides_are_not_samples(read):
    parts = [LONG.assign(Peptide=f"AAL{a}SEK", Value=LONG.Value + k) for k, a in enumerate("ACD")]
    with pytest.raises(InputError, match="lists peptides"):
        read(pd.concat(parts).to_csv(index=False))


def test_a_wide_table_of_repeated_visits_is_not_long(read):
    table = logs([f"S{k}" for k in range(20)]).T.iloc[:, :5].round()
    side = {"Patient": [f"P{k // 4}" for k in range(20)], "Visit": [1, 2, 3, 4] * 5}
    np.testing.assert_array_equal(read(table.assign(**side).to_csv(index=False)).values, table)


def test_targets_name_the_proteins_where_their_full_names_repeat(read):
    table = LONG.rename(columns={"Protein": "Target"})
    table["ProteinName"] = "Made-up " + table.Target.replace("EGFR", "TP53")
    assert_reads_as(matrix := read(table.to_csv(index=False)), LOGS.T)
    assert matrix.descriptions["EGFR"] == "Made-up TP53"


@pytest.mark.parametrize("title", ["Protein.Q.Value", "Score"])
def test_a_statistic_tells_no_measurements_apart(read, title):
    parts = [LONG.assign(**{title: k / 1000, "Value": LONG.Value + k}) for k in (1, 2)]
    with pytest.raises(InputError, match="one of several with different values"):
        read(pd.concat(parts).to_csv(index=False))


@pytest.mark.parametrize("pivoted", [False, True])
def test_spectronauts_sites_are_read_by_their_own_quantity(read, pivoted):
    keys = {"P04637_S15_M1": "TP53", "P04637_S15_M2": "TP53", "P04637_T18_M1": "TP53"}
    keys |= {"P00533_Y1068_M1": "EGFR"}
    values = np.random.default_rng(0).uniform(1e5, 1e6, (6, 4)).round(1)
    table = pd.DataFrame(
        {"R.FileName": f"run{i}", "PG.Genes": gene, "PTM.CollapseKey": key}
        | {"PG.Quantity": 1e7 + i, "PTM.SiteProbability": 0.9 - i * j / 99}
        | {"PTM.Quantity": values[i, j]}
        for j, (key, gene) in enumerate(keys.items())
        for i in range(6)
    )
    if pivoted:
        table = table.pivot(index=["PG.Genes", "PTM.CollapseKey"], columns="R.FileName")
        table.columns = [f"[{run[-1]}] {run}.raw.{what}" for what, run in table.columns]
    found = read(table.to_csv(sep="\t", index=pivoted)).values
    names = ["TP53_S15 (P04637_S15_M1)", "TP53_S15 (P04637_S15_M2)", "TP53_T18", "EGFR_Y1068"]
    assert list(found.index) == [f"run{i}" for i in range(6)]
    np.testing.assert_array_equal(found[names], values)
