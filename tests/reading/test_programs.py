"""Each file in samples/ holds the values of expected.csv in one program's layout, among its other
columns and a row that must go. A file is named after its module in reading/formats/. One named
*.refused.* must be refused, in words that name its program."""

import csv
import io
import pkgutil
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from bngc_dash.preparing.preparation import prepare
from bngc_dash.reading import formats, read_matrix
from bngc_dash.support.errors import InputError
from tests.reading.tables import said, warned, xlsx

ROOT = Path(__file__).parents[2]
FOLDER = Path(__file__).with_name("samples")
EXPECTED = pd.read_csv(FOLDER / "expected.csv", index_col=0).T
REFUSED = sorted(FOLDER.glob("*.refused.*"))
SAMPLES = sorted(set(FOLDER.iterdir()) - {FOLDER / "expected.csv", *REFUSED})
each_sample = pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)


def test_every_format_has_a_sample():
    modules = {module.name for module in pkgutil.iter_modules(formats.__path__)}
    assert modules == {path.name.split(".")[0] for path in SAMPLES + REFUSED}


@pytest.mark.parametrize("path", REFUSED, ids=lambda path: path.name)
def test_what_cannot_be_analysed_is_refused_by_name(path):
    with pytest.raises(InputError, match=f"(?i)This {path.name.split('.')[0]} file"):
        read_matrix(path)


def test_one_new_file_adds_a_program(tmp_path, save):
    """In a process of its own, as the formats are found when they are first imported."""
    package = tmp_path / "bngc_dash"
    shutil.copytree(ROOT / "bngc_dash", package, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(ROOT / "data", tmp_path / "data")
    (package / "reading/formats/novel.py").write_text(
        "from bngc_dash.reading.declarations import Program\n"
        "PROGRAM = Program('Novel', ['verdict'], ['Amount (.+)'], marks={'verdict': 'bad'})\n"
    )
    table = EXPECTED.T.add_prefix("Amount ").assign(Verdict=["bad", *["good"] * 5])
    script = "import bngc_dash, sys; print(bngc_dash.read_matrix(sys.argv[1]).values.to_csv())"
    command = [sys.executable, "-c", script, save(table.to_csv(index_label="Gene"))]
    found = pd.read_csv(io.BytesIO(subprocess.check_output(command, cwd=tmp_path)), index_col=0)
    pd.testing.assert_frame_equal(found, EXPECTED.iloc[:, 1:], check_names=False, check_dtype=False)


@each_sample
def test_the_values_and_names_come_back(path):
    matrix = read_matrix(path)
    np.testing.assert_array_equal(matrix.values, EXPECTED)
    assert not warned(matrix)
    assert path.name.split(".")[0].replace("_", " ") in said(matrix, "format").lower().replace(
        "-", ""
    )
    for k, (found, gene) in enumerate(zip(matrix.values, EXPECTED, strict=True)):
        assert gene in found or f"Q9Z0{k}1" in found
    if path.suffix != ".mzTab":
        assert all(map(str.endswith, matrix.values.index, EXPECTED.index))


def rows_in(path):
    text = path.read_text()
    separator = next(mark for mark in "\t;," if mark in text)
    return list(csv.reader(io.StringIO(text), delimiter=separator))


def number(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


def written(rows, **dialect):
    csv.writer(buffer := io.StringIO(), **dialect).writerows(rows)
    return buffer.getvalue()


def commas(rows):
    return [[c if isinstance(number(c), str) else c.replace(".", ",") for c in row] for row in rows]


WAYS = {
    "decimal commas": lambda rows: written(commas(rows), delimiter=";"),
    "utf-16": lambda rows: written(rows, delimiter="\t").encode("utf-16"),
    "quoted": lambda rows: written(rows, quoting=csv.QUOTE_ALL).encode("utf-8-sig"),
    "title": lambda rows: written([["Table S1. All proteins"], [], *rows], delimiter="\t"),
    "workbook": lambda rows: xlsx({"a": [list(map(number, row)) for row in rows]}),
}


@each_sample
def test_however_it_was_saved(read, path):
    clean = read_matrix(path).values
    for way, save in WAYS.items():
        assert read(save(rows_in(path))).values.equals(clean), way


@pytest.mark.parametrize("name", ["olink.csv", "diann.report.tsv", "spectronaut.report.tsv"])
def test_reports_as_parquet(read, name):
    table = pd.read_csv(FOLDER / name, sep=None, engine="python")
    assert read(table.to_parquet()).values.equals(read_matrix(FOLDER / name).values)


def test_what_goes_is_counted_and_can_be_put_back():
    matrix = read_matrix(FOLDER / "olink.csv")
    assert "Removed 1 sample used as controls: “PC1”" in said(matrix, "format")
    assert set(matrix.aside) == {"PC1", "Extension control 1"}
    back = read_matrix(FOLDER / "olink.csv", columns=[f"also:{name}" for name in matrix.aside])
    assert back.values.shape == (9, 7)


@pytest.mark.parametrize(
    "change",
    [lambda k, row: row[::-1], lambda k, row: [k, *row], lambda k, row: ["", *row]],
    ids=["reversed", "numbered", "indented"],
)
def test_wide_olink_with_its_names_in_another_column(read, change):
    rows = [change(k, row) for k, row in enumerate(rows_in(FOLDER / "olink.wide.csv"))]
    matrix = read(written(rows))
    pd.testing.assert_frame_equal(matrix.values, EXPECTED, check_like=True, check_names=False)


def test_descriptions_genes_and_plexes_are_carried():
    matrix = read_matrix(FOLDER / "proteome_discoverer.txt")
    assert matrix.descriptions["EGFR"] == "Made-up protein 1"
    assert matrix.genes["EGFR"] == ("EGFR",)
    assert list(read_matrix(FOLDER / "msstats.tmt.csv").annotations["Plex"]) == ["mix1", "mix2"] * 4


@pytest.mark.parametrize(
    ("form", "plexes"),
    [
        ("Abundance: F{plex}: {channel}, Sample", ["F1", "F2"]),
        ("Reporter intensity corrected {k} run{plex}", ["run1", "run2"]),
        ("batch{plex}_{channel}", ["batch1", "batch2"]),
        ("liver{k}_Set{plex}", ["Set1", "Set2"]),
    ],
)
def test_a_plex_in_the_headings_becomes_an_annotation(read, form, plexes):
    channels = list(enumerate(["126", "127N", "127C", "128N"], 1))
    names = [form.format(plex=p, k=k, channel=c) for p in (1, 2) for k, c in channels]
    matrix = read(EXPECTED.set_axis(names).T.to_csv(index_label="Gene"))
    assert list(matrix.annotations["Plex"]) == list(np.repeat(plexes, 4))


def test_zero_is_a_real_spectral_count(read):
    counts = pd.DataFrame(np.random.default_rng(0).poisson(2, (6, 8)), EXPECTED.columns)
    table = counts.add_prefix("S").add_suffix(" Spectral Count").assign(**{"Entry Name": "x"})
    prepared = prepare(read(table.to_csv(index_label="Protein")))
    np.testing.assert_allclose(prepared.values, np.log2(counts.T + 1))


PEPTIDES = [f"AAL{acid}SE{acid}K" for acid in "ACDEFG"]
OWNERS = ["Q9Z001"] * 3 + ["Q9Z011"] * 3


@pytest.mark.parametrize(
    ("side", "form", "advice"),
    [
        ({"ProteinID": OWNERS, "Peptide": PEPTIDES, "ReferenceIntensity": 9.5}, "{}", "gene_MD"),
        ({"Protein.Group": OWNERS, "Genes": "TP53", "Precursor.Id": PEPTIDES}, "{}", "pg_matrix"),
        ({"Sequence": PEPTIDES, "Proteins": OWNERS}, "LFQ intensity {}", "proteinGroups.txt"),
        ({"PG.Genes": OWNERS, "EG.PrecursorId": PEPTIDES}, "{}.EG.Quantity", "PG.Quantity"),
        ({"Annotated Sequence": PEPTIDES}, "Abundance: F1: {}", "Proteins tab"),
        ({"Protein Accession": OWNERS, "Peptide": PEPTIDES, "-10lgP": 9.5}, "{}", "proteins.csv"),
        ({"Gene": list(EXPECTED), "Sequence": PEPTIDES, "Charge": 2}, "{}", "protein table"),
        ({"id": [f"TP53_{peptide}" for peptide in PEPTIDES]}, "{}", "protein table"),
    ],
)
def test_peptides_are_refused_with_the_file_to_use(read, side, form, advice):
    values = EXPECTED.T.rename(columns=form.format).reset_index(drop=True)
    with pytest.raises(InputError, match=f"lists peptides.*{advice}"):
        read(pd.concat([pd.DataFrame(side), values], axis=1).to_csv(index=False))


def test_a_protein_quantity_on_each_peptides_row_is_read(read):
    table = EXPECTED.T.add_suffix(".PG.Quantity").iloc[[0, 0, 0, 1, 1, 1]]
    table = table.assign(**{"PEP.StrippedSequence": PEPTIDES})
    matrix = read(table.to_csv(index_label="PG.ProteinGroups"))
    np.testing.assert_array_equal(matrix.values, EXPECTED.iloc[:, :2])


def test_proteins_of_low_confidence_are_named(read):
    table = EXPECTED.T.add_prefix("Abundance: F1: ")
    table["Protein FDR Confidence: Combined"] = ["High", "Low", "Medium", "High", "High", "High"]
    matrix = read(table.to_csv(index_label="Gene"))
    np.testing.assert_array_equal(matrix.values, EXPECTED)
    assert warned(matrix) == {"format"}
    assert "Kept 1 protein rated low" in said(matrix, "format")


@pytest.mark.parametrize("name", ["maxquant.txt", "diann.tsv", "fragpipe.tsv", "progenesis.csv"])
def test_a_row_of_totals_is_no_protein(read, name):
    rows = rows_in(FOLDER / name)
    totals = [cell if isinstance(number(cell), float) else "" for cell in rows[-2]]
    matrix = read(written([*rows, ["Total", *totals[1:]]]))
    np.testing.assert_array_equal(matrix.values, EXPECTED)
    assert "Removed 1 row of totals" in said(matrix, "format")


@pytest.mark.parametrize("case", [str.upper, str.lower])
@pytest.mark.parametrize(
    "name", ["diann.report.tsv", "spectronaut.report.tsv", "olink.csv", "msstats.csv"]
)
def test_headings_in_another_case(read, name, case):
    header, *rows = rows_in(FOLDER / name)
    np.testing.assert_array_equal(read(written([map(case, header), *rows])).values, EXPECTED)


@pytest.mark.parametrize(
    ("forms", "caution"),
    [
        (["Ratio H/L normalized {}"], None),
        (["Ratio H/L normalized {}", "Ratio M/L normalized {}"], "three SILAC labels"),
        (["LFQ intensity {}", "Ratio H/L normalized {}"], "each label's intensity"),
    ],
)
def test_silac_is_warned_of_where_there_was_a_choice(read, forms, caution):
    table = pd.concat([EXPECTED.T.rename(columns=form.format) for form in forms], axis=1)
    matrix = read(table.to_csv(index_label="Majority protein IDs"))
    assert warned(matrix) == ({"format"} if caution else set())
    assert not caution or caution in said(matrix, "format")


@pytest.mark.parametrize(
    "header",
    ["Majority protein IDs,Peptides,Intensity", "Protein ID,Protein Probability,Total Intensity"],
)
def test_a_search_with_no_experiment_names_is_refused(read, header):
    with pytest.raises(InputError, match="its own experiment name"):
        read(header + "".join(f"\nQ9Z0{k}1,1,{k}500.5" for k in range(6)))
