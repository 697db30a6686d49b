from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from bngc_dash.gene_sets.catalog import GeneSets, build_catalog
from bngc_dash.gene_sets.identity import identify
from bngc_dash.reading import read_matrix
from bngc_dash.reference.cohorts import COHORTS, load_cohort
from bngc_dash.reference.genes import gene_table
from bngc_dash.reference.names import antibody_key

CASES = Path(__file__).parents[1] / "reading" / "cases"
HUMAN = ["ALB", "GAPDH", "ACTB", "VIM", "FN1"]


@pytest.mark.parametrize(
    ("name", "genes", "label"),
    [
        ("TP53", "TP53", "TP53"),
        ("tp53", "TP53", "tp53"),
        ("SEPT2", "SEPTIN2", "SEPT2"),
        ("QARS", "QARS1", "QARS"),  # once a symbol of EPRS1 too
        ("C18orf21", "RMP24", "C18orf21"),  # and of a pseudogene
        ("IL-20RA", "IL20RA", "IL-20RA"),
        ("HER2", "ERBB2", "HER2"),
        ("PDK1", "PDK1", "PDK1"),
        ("B3GAT1", "B3GAT1", "B3GAT1"),
        ("HLA.A", "HLA-A", "HLA-A"),
        ("TP53_S15", "TP53", "TP53_S15"),
        ("TP53 (2)", "TP53", "TP53 (2)"),
        ("TP53|7157", "TP53", "TP53"),
        ("P04637", "TP53", "TP53"),
        ("P04637-2", "TP53", "TP53"),
        ("P04637_S15", "TP53", "TP53_S15"),
        ("sp|P07339|CATD_HUMAN", "CTSD", "CTSD"),
        ("A0A0A0A0A0;P31749;P31751", "AKT1 AKT2", "AKT1"),
        ("ENSG00000141510.18", "TP53", "TP53"),
        ("7157", "TP53", "TP53"),
        ("7157.0", "TP53", "TP53"),
        ("Some protein, long form OS=Homo sapiens OX=9606 GN=CDK1 PE=1", "CDK1", "CDK1"),
        ("sp|P00560|PGK1_YEAST", "", "PGK1_YEAST"),
        ("THRB_HUMAN", "", "THRB_HUMAN"),  # prothrombin, whose gene is F2
        ("sp|P00734|THRB_HUMAN", "F2", "F2"),
        ("sp|Q9Z001|THRB_HUMAN", "", "THRB_HUMAN"),
        ("THRB_HUMAN_S15", "", "THRB_HUMAN_S15"),
        ("RAGE", "", "RAGE"),  # once MOK's symbol, and AGER's alias
        ("TR-AP", "", "TR-AP"),  # TRRAP's alias, but ACP5 is TRAP
        ("IL-1ra", "", "IL-1ra"),
        ("TF", "TF", "TF"),
        ("TF (P13726)", "F3", "F3"),
        ("CDK1|300_S10", "CDK1", "CDK1_S10"),
        ("NP_001777.1|CDK1|Y15", "CDK1", "CDK1_Y15"),
        ("p-CDK1(S15)", "CDK1", "CDK1_S15"),
        ("CDK1-Y15y", "CDK1", "CDK1-Y15y"),
        ("CDK1(Y15)", "CDK1", "CDK1(Y15)"),
        ("CDK1_Y15_M1", "CDK1", "CDK1_Y15_M1"),
        ("CDK1;S6;", "CDK1", "CDK1;S6;"),  # S6 is also an alias of RPS6
        ("TP53_S15;S20", "TP53", "TP53_S15;S20"),
        ("C4A;C3", "C4A C3", "C4A;C3"),
        ("CDK1_Tyr15", "CDK1", "CDK1_Tyr15"),
        ("CDK1-Tyr15", "CDK1", "CDK1-Tyr15"),
        ("CDK1 [Y15]", "CDK1", "CDK1 [Y15]"),
        ("CDK1~Y15", "CDK1", "CDK1~Y15"),
        ("CDK1_y15", "CDK1", "CDK1_y15"),
        ("TP53_K120", "TP53", "TP53_K120"),
        ("HLA-C", "HLA-C", "HLA-C"),
        ("ENSMUSG00000059552", "", "ENSMUSG00000059552"),
        ("p40", "", "p40"),  # an alias of many genes
        ("NP_000537.3", "", "NP_000537.3"),
    ],
)
def test_names_lead_to_genes(name, genes, label):
    found = identify([name, *HUMAN], {})
    assert found.mapped[0] == bool(genes)
    assert not genes or found.genes[0] == tuple(genes.split())
    assert found.labels[0] == label


def test_a_gene_column_labels_accessions_and_isoforms_stay_apart():
    genes = {"NP_1.1": ("PLEC",), "NP_2.1": ("PLEC",), "NP_3.1": ("MARCH5",), "x": ("NOVEL9",)}
    found = identify(list(genes), genes)
    assert found.labels == ["PLEC (NP_1.1)", "PLEC (NP_2.1)", "MARCHF5", "NOVEL9"]
    assert found.accessions[0] == "Q15149" and found.descriptions[0] == "plectin"
    assert build_catalog(found).sentence == (
        "3 of 4 proteins were mapped to 2 human genes: 2 by approved symbol, 1 by former symbol."
    )


@pytest.mark.parametrize("numbers", [range(1, 13), range(5000, 5400), range(0, 3000, 4)])
def test_row_numbers_are_not_entrez_ids(numbers):
    catalog = build_catalog(identify([str(number) for number in numbers], {}))
    assert not catalog.identities.mapped.any() and "row numbers" in catalog.warning


@pytest.mark.parametrize("stem", ["P", "p", "V", "X", "S", "C", "F", "G"])
def test_serial_names_are_no_genes_but_a_family_is(stem):
    assert not identify([f"{stem}{number}" for number in range(1, 201)], {}).mapped.any()
    assert identify([f"KRT{number}" for number in range(1, 11)], {}).mapped.all()
    assert identify(["P04637", "P31749", "P31751", "P02768", "P07339"], {}).mapped.all()


def symbols(found):
    return [" ".join(gene_table().symbols[row] for row in rows) for rows in found.rows]


def identified(path):
    matrix = read_matrix(path)
    return identify(list(matrix.values), matrix.genes, {}, matrix.accessions)


def test_mouse_symbols_go_through_orthologues_and_are_kept():
    mouse = {"Mcm2": "MCM2", "Mcm3": "MCM3", "Mcm4": "MCM4", "mt-Nd2": "MT-ND2", "Trp53": "TP53"}
    mouse |= {"Trf": "TF", "Car3": "CA3", "Set": "SET", "Sept2": "SEPTIN2", "Cyp3a11": ""}
    catalog = build_catalog(identify(list(mouse), {}))
    assert symbols(catalog.identities) == list(mouse.values())
    found = catalog.identities
    assert (found.genes[4], found.accessions[4]) == (("Trp53",), "P02340")
    assert "10 of 10 proteins were mapped to mouse genes" in catalog.sentence
    assert "9 have a human orthologue" in catalog.sentence and "MCM complex" in catalog.titles
    assert identify([name.upper() for name in mouse], {}).rows == catalog.identities.rows


@pytest.mark.parametrize("layout", ["long", "rows", "columns", "wide Olink"])
def test_an_accession_beats_the_name_in_any_layout(layout, tmp_path):
    long, path = pd.read_csv(CASES / "olink_short_names.csv"), tmp_path / "npx.csv"
    wide = long.pivot_table("NPX", ["Assay", "UniProt"], "SampleID", sort=False)
    if layout == "long":
        long.to_csv(path, index=False)
    elif layout == "rows":
        wide.to_csv(path)
    else:
        titles = {"UniProt": "Uniprot ID" if layout == "wide Olink" else "Accession"}
        wide.reset_index().rename(columns=titles).T.to_csv(path, header=False)
    found = identified(path)
    assert symbols(found)[:5] == ["IL1RN", "F3", "AGER", "ACP5", "IL6"]
    assert "TF is F3" in build_catalog(found).sentence and found.accessions[1] == "P13726"
    sets = GeneSets("mine.gmt", {"iron": ["TF", "IL6"]})
    assert build_catalog(found, gene_sets=sets).members(0).tolist() == [4]


def test_the_nicknames_of_assays_get_no_gene_where_several_bear_them():
    found = identify(["IL-1ra", "TF", "RAGE", "TR-AP", "IL6", "CXCL1", "PD-L1"], {})
    assert symbols(found) == ["", "", "", "", "IL6", "CXCL1", "CD274"]
    assert "4 names that could mean several" in build_catalog(found).sentence


def test_a_group_is_led_by_its_first_accession_or_else_by_its_symbol():
    genes = {"a": ("GC",), "b": ("H4C3",), "c": ("AKT2",)}
    accessions = {"a": "D6RF35;Q8TDJ6", "b": "P62805", "c": "P31749;P31751"}
    found = identify(list(genes), genes, {}, accessions)
    assert [own[0] for own in found.genes] == ["GC", "H4C3", "AKT2"]


def test_row_labels_that_look_like_accessions_overrule_nothing():
    names = [f"RPL{k}" for k in range(3, 16)]
    labels = {name: f"P{10120 + k}" for k, name in enumerate(names)}  # P10124 is serglycin
    assert identify(names, {}, {}, labels).rows == identify(names, {}).rows


def test_entry_names_get_a_warning_and_sites_their_genes():
    entries = identified(CASES / "entry_names.csv")
    assert not entries.mapped.any() and "entry names" in build_catalog(entries).warning
    assert identified(CASES / "sites_gene_bar.tsv").mapped.all()


def test_the_rat_study_is_seen_to_be_rat(shared):
    matrix = read_matrix(shared / "proteomes/rat_wat_motrpac.export.tsv.gz")
    found = identify(list(matrix.values), matrix.genes)
    assert found.organism.key == "rat" and found.mapped.mean() > 0.85


def test_unknown_accessions_are_named_as_the_cause():
    found = identify([f"Q9Z{k:02}1" for k in range(12)], {})
    for sets in (None, GeneSets("two.gmt", {"cycle": ["CDK1", "PCNA"]})):
        assert "accessions" in build_catalog(found, gene_sets=sets).warning


def test_cohorts_spell_each_antibody_one_way():
    rows = []
    for code in COHORTS:
        proteins = load_cohort(code).proteins
        found = identify(proteins, {})
        assert found.is_panel
        rows += zip(map(antibody_key, proteins), found.labels, strict=True)
    labels = pd.DataFrame(rows).groupby(0)[1].unique()
    assert (labels.map(len) == 1).all()
    assert labels[antibody_key("X1433EPSILON")][0] == "14-3-3_epsilon"


def test_known_pairs_agree_with_the_source_files(shared):
    string = pd.read_csv(shared / "annotation/human_string_v12_800.tsv.gz", sep="\t")
    pairs = {frozenset(pair) for pair in string.to_numpy().tolist()}
    lines = pd.read_csv(shared / "annotation/human_complexportal.gmt.gz", sep="\0", header=None)
    complexes = [set(line.split("\t")[2:]) for line in lines[0]]
    genes = sorted(set().union(*complexes[:12]))[::2]
    i, j = np.triu_indices(len(genes), 1)
    wanted = [frozenset((genes[a], genes[b])) for a, b in zip(i, j, strict=True)]
    expected = [pair in pairs or any(pair <= held for held in complexes) for pair in wanted]
    assert identify(genes, {}).known(i, j).tolist() == expected and 0 < np.mean(expected) < 1


def test_a_description_is_no_group_and_a_site_is_no_antibody():
    names = ["Laminin, B2", "TP53, MDM2", "CDK1_T14", "EGFR", "MCM2", "MCM3", "ACTB", "GAPDH"]
    assert identify(names, {}).genes[:3] == [(), ("TP53", "MDM2"), ("CDK1",)]
