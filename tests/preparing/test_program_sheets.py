"""Sample sheets as programs write them, against the names that matrices have."""

import random
from itertools import product

import pandas as pd
import pytest
import xlsxwriter
import xlwt

from bngc_dash import InputError
from bngc_dash.preparing.annotations.sheets import join_sheet, read_sheet
from bngc_dash.reading import matrix_from_frame
from bngc_dash.support.options import NamedFile
from tests.made_up import noise

LABELS = ["126", "127N", "127C", "128N", "128C", "129N", "129C", "130N", "130C", "131"]
# Twenty samples: two plexes of ten channels, each with five of either group.
FACTS = [
    {"n": 10 * m + c + 1, "mix": m + 1, "c": c + 1, "c0": c, "label": LABELS[c]}
    | {"group": ["WT", "KO"][c % 2], "back": 20 - 10 * m - c, "rep": 5 * m + c // 2 + 1}
    for m, c in product(range(2), range(10))
]
GROUPS = [facts["group"] for facts in FACTS]
TMT = "Run,Fraction,TechRepMixture,Channel,Condition,Mixture,BioReplicate"
SDRF = "source name,assay name,comment[technical replicate],comment[data file],comment[label],factor value[genotype]"  # noqa: E501
# A sample's name in the matrix, the sheet's header, and its row for each fraction {f}.
WRITTEN = {
    "FragPipe's annotation": (
        "{group}_{rep}",
        "file,sample,sample_name,condition,replicate",
        r"D:\ms\x{n}_f{f}.raw,{group}_{rep},{group}_{rep},{group},{rep}",
    ),
    "FragPipe's annotation of DIA": (
        "20240105_{n:02}_lab_uncalibrated",
        "file,sample,sample_name,condition,replicate",
        r"E:\20240105_{n:02}_lab.raw,E:\20240105_{n:02}_lab.raw,{group}_{rep},{group},{rep}",
    ),
    "FragPipe's annotation of TMT": (
        "{group}_{rep}",
        "plex,channel,sample,sample_name,condition,replicate",
        "p{mix},{label},{group}_{rep},{group},{group},{rep}",
    ),
    "FragPipe's manifest": ("{group}_{rep}", "", "/ms/a/x{n}_{f}.mzML,{group},{rep},DDA+"),
    "FragPipe's manifest of DIA": ("x{n}_uncalibrated", "", "/ms/a/x{n}.raw,{group},,DIA"),
    "MaxQuant's headings": (
        "{c} mix{mix}",
        "label,Condition",
        "Reporter intensity corrected {c} mix{mix},{group}",
    ),
    "MaxQuant's headings of one plex": ("{n}", "label,Condition", "Reporter intensity {n},{group}"),
    "MaxQuant's design": (
        "S{n}",
        "Name,Fraction,Experiment,PTM,Group",
        "QE_{n}_{f},{f},S{n},False,{group}",
    ),
    "MSstats": (
        "{group}{rep}",
        "Run,Condition,BioReplicate,Fraction",
        "{group}{rep}-calib,{group},{n},1",
    ),
    "MSstats for MaxQuant": (
        "{mix}_{c}",
        "Raw.file,Condition,BioReplicate,Experiment,IsotopeLabelType",
        "121219_run{n}_{f},{group},{n},{mix}_{c},L",
    ),
    "MSstatsTMT for MaxQuant": (
        "{c} mix{mix}",
        TMT,
        "run{mix}_{f},{f},1,channel.{c},{group},mix{mix},b{n}",
    ),
    "MSstatsTMT for one named experiment": (
        "{n} liver",
        TMT,
        "r{f},{f},1,channel.{n},{group},M,b{n}",
    ),
    "Bruker's slot and serial number": ("S{n}_Slot1-{n}_1_40{n:02}.d", "ID,Arm", "S{n},{group}"),
    "MSstatsTMT with numbered mixtures": (
        "{c} {mix}",
        TMT,
        "run{mix}_{f},{f},1,channel.{c},{group},{mix},b{n}",
    ),
    "MSstatsTMT for Proteome Discoverer": (
        "F{mix}: {label}, Sample, {group}",
        TMT,
        "run{mix}_{f}.raw,{f},1,{label},{group},F{mix},b{n}",
    ),
    "Proteome Discoverer's files": ("F{n}: Sample, {group}", "Sample,Condition", "F{n},{group}"),
    "Proteome Discoverer's headings": (
        "F{n}: Sample, {group}",
        "Sample,Condition",
        "Abundances Normalized F{n} Sample {group},{group}",
    ),
    "Spectronaut's headings": ("run{n}", "Column,Group", "[{n}] run{n}.raw.PG.Quantity,{group}"),
    "SDRF by file": ("x{n}", SDRF, "Sample {rep},run {n},1,x{n}.raw,label free sample,{group}"),
    "SDRF by source and injection": (
        "{group}-Sample-{c}_Tr_{mix}",
        SDRF,
        "{group}-Sample-{c},run {n}{f},{mix},x{n}{f}.raw,label free sample,{group}",
    ),
    "SDRF by label": (
        "run{mix}_{label}",
        SDRF,
        "Sample {n},run {mix},1,x{mix}_{f}.raw,TMT{label},{group}",
    ),
    "SDRF with ontology terms": (
        "run{mix}_{label}",
        SDRF,
        "Sample {n},run {mix},1,x{mix}_{f}.raw,AC=X:{c};NT=TMT{label},NT={group};AC=Y:1",
    ),
    "raw files under any heading": ("S{n}", "Xq,Sample,Group", "QE_{n}_{f},S{n},{group}"),
    "gel slices": ("S{n}", "Slice,Sample,Group", "{f},S{n},{group}"),
    "a heading's word in every name": ("{group}_rep{rep}", "Arm,Rep", "{group},{rep}"),
    "numbers as pandas writes them": ("{group}_{rep}", "Arm,Rep", "{group},{rep}.0"),
    "numbered files": ("{n}_uncalibrated", "file,Condition", "/ms/a/{n}.raw,{group}"),
    "a number in the added text": ("QE1_S{n}_DIA", "ID,Condition", "S{n},{group}"),
    "R's spelling of a path": ("D..ms.x{n}.raw", "Run,Condition", "x{n},{group}"),
}


def joined(path, names):
    matrix = matrix_from_frame(noise(n=len(names), p=5).set_axis(names))
    return join_sheet(matrix, read_sheet(NamedFile(path.name, path)))


@pytest.fixture
def join(tmp_path):
    def join(name, header, row, change=lambda rows: rows):
        rows = list(dict.fromkeys(row.format(**facts, f=f) for facts in FACTS for f in (1, 2, 3)))
        random.Random(0).shuffle(rows)
        lines = filter(None, [header, *change(rows)])
        (tmp_path / "sheet").write_text("\n".join(lines).replace(",", "\t"))
        return joined(tmp_path / "sheet", [name.format(**facts) for facts in FACTS])

    return join


@pytest.mark.parametrize("way", WRITTEN)
def test_each_sample_gets_its_own_group(join, way):
    matrix = join(*WRITTEN[way])
    assert GROUPS in matrix.annotations.to_dict("list").values()
    assert matrix.notes[-1].startswith("Matched 20 of 20 samples")


def test_the_note_says_how_the_match_was_made(join):
    assert join(*WRITTEN["MSstatsTMT for MaxQuant"]).notes[-1] == (
        "Matched 20 of 20 samples to “sheet”, by “Channel” and “Mixture” together: its "
        "“channel.1 + mix1” is the sample “1 mix1”. Rows that differ in “Run”, “Fraction” were "
        "taken as one sample's runs."
    )
    assert "by “Experiment” and “Bioreplicate”" in join(*WRITTEN["FragPipe's manifest"]).notes[-1]
    assert join("liver_{group}_{rep}", "ID,Arm", "lung_{group}_{rep},{group}").decisions[-1].warning


def test_numbered_samples_under_an_unlikely_heading_get_a_warning(join):
    assert join("{n}", "Order,Arm", "{n},{group}").decisions[-1].warning
    assert not join("{n}", "Sample,Arm", "{n},{group}").decisions[-1].warning


def test_added_text_does_not_hide_who_is_missing_on_either_side(join):
    def change(rows):
        return [row.replace("F7,", "F77,") for row in rows]

    matrix = join(*WRITTEN["Proteome Discoverer's files"], change)
    assert list(matrix.annotations["Condition"]) == [*GROUPS[:6], "", *GROUPS[7:]]
    assert matrix.notes[-1] == "Only in the sheet: “F77”."


@pytest.mark.parametrize(
    ("name", "header", "row", "message"),
    [
        ("{c} mix{mix}", TMT, "r{mix},1,1,channel.{c0},{group},mix{mix},b{n}", "one from 0"),
        ("{c} mix{mix}", "Experiment,Day", "mix{mix},{mix}", "its “mix.” could be the sample"),
        ("{c} mix{mix}", TMT, "r{mix}_{f},{f},1,{label},{group},mix{mix},b{n}", "No name in"),
        ("{c} mix{mix}", SDRF, "S{n},mix{mix},1,x{mix}_{f}.raw,TMT{label},{group}", "No name in"),
        ("S{n}", "File,Sample,Condition", "x{n}_{f}.raw,S{n},day {f}", "differ in “Condition”"),
        ("Sample_{n}", "Order,Condition", "{n},{group}", "never matched by position"),
        ("Sample_{n}", "Mouse,Condition", "M{n},{group}", "never matched by position"),
        ("{n}", "Heading,Order", "Reporter intensity {n},{back}", "both “Order” and “Heading”"),
        ("P{n}", "Patient,Visit", "P{n},{f}", "3 entries that differ in “Visit”"),
        ("{group}_{rep}", "Mouse,Condition", "M{n},{group}", "No name in the sample sheet"),
    ],
)
def test_a_doubtful_match_is_refused_with_its_cause(join, name, header, row, message):
    with pytest.raises(InputError, match=message):
        join(name, header, row)


def test_another_studys_numbers_match_no_few_samples_by_chance(tmp_path):
    (tmp_path / "s").write_text("ID,Arm\n" + "".join(f"Mouse {k},WT\n" for k in range(100, 104)))
    with pytest.raises(InputError, match="No name in"):
        joined(tmp_path / "s", [f"Sample_{k}" for k in range(100, 120)])


def test_a_samples_fractions_must_be_in_one_group(join):
    with pytest.raises(InputError, match=r"“WT_1” matches 4 entries that differ in “condition”"):
        join(*WRITTEN["FragPipe's annotation"], lambda rows: [*rows, "y.raw,WT_1,WT_1,KO,1"])


def test_maxquants_design_needs_no_groups(join):
    matrix = join("S{n}", "Name,Fraction,Experiment,PTM", "QE_{n}_{f},{f},S{n},")
    assert matrix.notes[-1].startswith("Matched 20 of 20 samples to “sheet”, by “Experiment”.")


def test_merged_cells_saved_as_text_get_a_warning(tmp_path):
    (tmp_path / "s").write_text("ID,Arm,Note\nA,WT,\nB,,low\nC,KO,\nD,,\n")
    last = joined(tmp_path / "s", list("DCBA")).decisions[-1]
    assert last.warning and last.text.startswith("Under “Arm” each value stands once")


def test_a_name_within_another_goes_to_the_closest(tmp_path):
    names = [f"{group}_{k}" for group in ("LPS", "WT_LPS", "Dox+", "Dox-") for k in (1, 2, 10)]
    pd.DataFrame({"ID": names, "Own": [f"own {k}" for k in range(12)]}).to_csv(tmp_path / "s")
    matrix = joined(tmp_path / "s", [f"{name}_run{k % 5}" for k, name in enumerate(names)])
    assert list(matrix.annotations["Own"]) == [f"own {k}" for k in range(12)]


@pytest.mark.parametrize("suffix", ["xlsx", "xls"])
@pytest.mark.parametrize("turned", [False, True])
def test_a_merged_cell_holds_for_all_its_samples(tmp_path, suffix, turned):
    path, names = tmp_path / f"merged.{suffix}", [f"S{k}" for k in range(6)]
    book = xlsxwriter.Workbook(path) if suffix == "xlsx" else xlwt.Workbook()
    sheet = book.add_worksheet() if suffix == "xlsx" else book.add_sheet("Sheet1")
    spans = [(0, 0, 0, 2, "My samples"), (2, 1, 4, 1, "WT"), (5, 1, 7, 1, "KO")]
    cells = [(1, 0, "Sample"), (1, 1, "Condition"), (1, 2, "Note"), (3, 2, "low")]
    for row, column, text in [*cells, *((k + 2, 0, name) for k, name in enumerate(names))]:
        sheet.write(*((column, row) if turned else (row, column)), text)
    for top, left, bottom, right, text in spans:
        if turned:
            top, left, bottom, right = left, top, right, bottom
        if suffix == "xlsx":
            sheet.merge_range(top, left, bottom, right, text)
        else:
            sheet.write_merge(top, bottom, left, right, text)
    book.close() if suffix == "xlsx" else book.save(path)
    assert joined(path, names).annotations.to_dict("list") == {
        "Condition": ["WT"] * 3 + ["KO"] * 3,
        "Note": ["", "low", "", "", "", ""],
    }
