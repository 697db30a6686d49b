"""Sample sheets: matching, refusals, column types and subsets."""

import numpy as np
import pandas as pd
import pytest

from bngc_dash import InputError
from bngc_dash.preparing.annotations.columns import read_column
from bngc_dash.preparing.annotations.sheets import join_sheet, read_sheet
from bngc_dash.preparing.revision import revised
from bngc_dash.preparing.subsets import subset_choices
from bngc_dash.reading import read_matrix
from bngc_dash.results.recipe import Recipe
from bngc_dash.support.options import NamedFile
from tests.made_up import noise

NAMES = [f"{k}-Liver a" for k in range(1, 21)]
SHEET = pd.DataFrame({"Arm": ["treated", "control"] * 10, "ID": NAMES, "Age": range(40, 60)})


def prepared(sheet, names=NAMES, **options):
    return Recipe.of({"samples": sheet, **options}).dataset(noise(n=20).set_axis(names))


def shuffled(sheet):
    return sheet.sample(frac=1, random_state=0)


def is_joined(dataset):
    found = dataset.annotations
    return list(found["Arm"]) == list(SHEET["Arm"]) and list(found["Age"]) == [
        str(age) for age in SHEET["Age"]
    ]


WRITERS = {
    "s.csv": lambda sheet, path: sheet.to_csv(path, index=False),
    "numbered.csv": lambda sheet, path: sheet.reset_index(drop=True).to_csv(path),
    "excel.csv": lambda sheet, path: sheet.to_csv(path, sep=";", index=False, encoding="utf-16"),
    "s.tsv.gz": lambda sheet, path: sheet.to_csv(path, sep="\t", index=False),
    "turned.csv": lambda sheet, path: sheet.set_index("ID").T.to_csv(path),
    "r.txt": lambda sheet, path: sheet.set_index("ID").to_csv(path, sep="\t", index_label=False),
    "titled.xlsx": lambda sheet, path: sheet.to_excel(path, index=False, startrow=2, startcol=1),
    "s.parquet": lambda sheet, path: sheet.to_parquet(path, index=False),
}


@pytest.mark.parametrize("name", WRITERS)
def test_a_sheet_joins_by_name_in_any_format_and_order(name, tmp_path):
    WRITERS[name](shuffled(SHEET), tmp_path / name)
    dataset = prepared(tmp_path / name)
    assert is_joined(dataset)
    assert any(note.startswith(f"Matched 20 of 20 samples to “{name}”") for note in dataset.notes)


@pytest.mark.parametrize(
    "respell",
    [
        str.upper,
        lambda name: "X" + name.replace("-", ".").replace(" ", "."),
        "D:\\runs\\2024\\{}.raw".format,
        "/data/{}.mzML.gz".format,
        "{}.d".format,
    ],
)
def test_names_match_however_either_side_spells_them(respell):
    other = [respell(name) for name in NAMES]
    assert is_joined(prepared(shuffled(SHEET), other))
    assert is_joined(prepared(shuffled(SHEET.assign(ID=other))))


def test_a_frame_may_have_its_names_as_its_index():
    assert is_joined(prepared(shuffled(SHEET).set_index("ID")))


def test_sdrf_has_a_row_for_each_fraction():
    rows = [
        {
            "source name": name,
            "characteristics[disease]": arm,
            "comment[data file]": f"{name}{f}.raw",
        }
        for name, arm in zip(NAMES, SHEET["Arm"], strict=True)
        for f in "xy"
    ]
    dataset = prepared(
        shuffled(pd.DataFrame(rows)), subset_column="disease", subset_value="treated"
    )
    assert list(dataset.values.index) == NAMES[::2]


def test_only_a_real_disagreement_with_the_matrixs_own_columns_is_told():
    own = noise(n=20).set_axis(NAMES).assign(Arm=["", *SHEET["Arm"][1:]], Site="Leeds")
    sheet = SHEET.assign(Arm=["unknown", *SHEET["Arm"][1:]], Site="York")
    dataset = Recipe.of({"samples": sheet}).dataset(own)
    assert "The matrix's file has other values for “Site”. The sheet's were used." in dataset.notes
    assert set(dataset.annotations["Site"]) == {"York"}


def test_the_unmatched_are_listed_from_both_sides():
    dataset = prepared(SHEET.assign(ID=["stranger", *NAMES[1:]]))
    assert "Matched 19 of 20" in (warning := " ".join(dataset.warnings))
    assert "“1-Liver a”" in warning
    assert "Only in the sheet: “stranger”." in dataset.notes
    assert dataset.annotations["Arm"].iloc[0] == ""


@pytest.mark.parametrize(
    ("sheet", "message"),
    [
        (SHEET.assign(ID=[f"P{k}" for k in range(20)]), "No name.*“1-Liver a”.*“P0”"),
        (SHEET.drop(columns="ID"), "never matched by position"),
        (SHEET.assign(ID=[NAMES[1], *NAMES[1:]]), "ambiguous.*“2-Liver a” matches 2"),
        (SHEET.assign(Partner=NAMES[::-1]), "ambiguous: both “ID” and “Partner”"),
        (SHEET[["ID"]], "says nothing else"),
    ],
)
def test_a_sheet_that_cannot_be_joined_is_refused(sheet, message):
    with pytest.raises(InputError, match=message):
        prepared(sheet)


def test_row_numbers_are_not_taken_for_the_names_of_numbered_samples(tmp_path):
    SHEET.drop(columns=["ID", "Age"]).to_csv(tmp_path / "s.csv")
    with pytest.raises(InputError, match="never matched by position"):
        prepared(tmp_path / "s.csv", [str(k) for k in range(20)])


@pytest.mark.parametrize(
    ("name", "cells", "kind"),
    [
        ("Age", [*map(str, range(50, 88)), ">89", ">89"], "numbers"),
        ("Age", [*map(str, range(50, 88)), "not reported", "ask"], "numbers"),
        ("Age", [*map(str, range(60, 68)), "61", "62", ">89", ">89"], "numbers"),
        ("characteristics[age]", [f"{k}Y" for k in range(40, 70)], "numbers"),
        ("Age of patient", [str(k) for k in range(40, 70)] * 2, "numbers"),
        ("Patient_ID", [str(k) for k in range(30)] * 2, "groups"),
        ("Run", [str(k) for k in range(12)] * 5, "groups"),
        ("Run", [str(k) for k in range(60)], "numbers"),
        ("Grade", ["1", "2", "3"] * 10, "groups"),
        ("TMT plex", [str(k) for k in range(17)] * 5, "groups"),
        ("PlateID", [str(k) for k in range(12)] * 5, "groups"),
        ("Complex I activity", [str(k) for k in range(17)] * 5, "numbers"),
    ],
)
def test_a_columns_type(name, cells, kind):
    assert read_column(name, cells).type == kind


def test_a_type_can_be_overridden():
    sheet = SHEET.assign(Dose=[0, 1, 10, 100] * 5)
    assert prepared(sheet).columns["Dose"].type == "groups"
    dose = prepared(sheet, column_types=["dose=numbers"]).columns["Dose"]
    assert dose.values[:4].tolist() == [0, 1, 10, 100]
    with pytest.raises(InputError, match="“Arm” cannot be taken as numbers"):
        prepared(sheet, column_types=["Arm=numbers"])


def test_a_subset_by_a_column_of_numbers():
    offered = subset_choices(prepared(SHEET).annotations)
    assert offered["Age"] == {"<=49.5": 10, ">49.5": 10}
    assert (
        list(prepared(SHEET, subset_column="Age", subset_value=">=51").values.index) == NAMES[11:]
    )


def test_a_sheet_after_the_fit_gives_what_it_would_have_given_before(tmp_path):
    SHEET.to_csv(tmp_path / "s.csv", index=False)
    choices = {"adjust": ["Arm"], "exclude": [NAMES[2]], "normalize": True}
    before = prepared(tmp_path / "s.csv", **choices)
    after = revised(prepared(None), choices, NamedFile("s.csv", tmp_path / "s.csv"))
    np.testing.assert_array_equal(after.samples, before.samples)
    assert (after.lost_degrees, after.preparation) == (1, before.preparation)
    assert sorted(after.notes) == sorted(before.notes)


@pytest.mark.parametrize(
    ("study", "matrix", "sheets"),
    [
        ("brca_krug2020", "orig.gct.gz", {"orig_annot.csv.gz": 122}),
        ("ucec_dou2020", "orig.cct.gz", {"orig_annot.txt.gz": 153, "samples.tsv.gz": 153}),
        ("ov_zhang2016", "orig.txt.gz", {"orig_annot.csv.gz": 103, "samples.tsv.gz": 174}),
        ("rat_wat_motrpac", "export.tsv.gz", {"samples.tsv.gz": 60}),
        ("small_tmt_ccrcc", "orig.tsv.gz", {"orig_annot.tsv.gz": 24}),
        ("small_lfq_cd34", "orig.proteinGroups.txt.gz", {"orig_annot.txt.gz": 15}),
        ("small_lfq_plasma_niu2019", "orig.proteinGroups.txt.gz", {"orig_annot.xlsx": 48}),
        ("olink_serum_gisby2021", "orig.long.csv.gz", {"orig_annot.csv.gz": 63}),
    ],
)
def test_real_sheets_work_unedited(shared, study, matrix, sheets):
    read = read_matrix(shared / "proteomes" / f"{study}.{matrix}")
    for name, matched in sheets.items():
        joined = join_sheet(read, read_sheet(NamedFile(name, shared / f"proteomes/{study}.{name}")))
        assert any(note.startswith(f"Matched {matched} of") for note in joined.notes)


def test_one_group_in_several_spellings():
    sheet = SHEET.assign(Genotype=["AA", "Aa", "aa", "AaBb", "AABB"] * 4)
    sheet.loc[[0, 2], "Arm"] = ["Treated", "treated."]
    dataset = prepared(sheet)
    assert is_joined(dataset)
    assert list(dataset.annotations["Genotype"]) == list(sheet["Genotype"])
    assert any("“Treated”, “treated.” for other spellings" in note for note in dataset.notes)
