import pickle

import numpy as np
import pandas as pd
import pytest

from bngc_dash.gene_sets.catalog import GeneSets, build_catalog
from bngc_dash.gene_sets.identity import identify
from bngc_dash.reading import read_matrix
from bngc_dash.reference.genes import gene_table
from bngc_dash.reference.organisms import MODEL_ORGANISMS, ORGANISMS, OTHER
from tests.made_up import noise

YEAST = "MCM2 MCM3 MCM4 RPL3 RPS3 PGK1 CDC28 CLB2 SIC1 TDH3 PDC1 FBA1 SSA1 HXK2 YAL001C URA3 LEU2"


@pytest.mark.parametrize(
    ("organism", "name", "label"),
    [
        ("yeast", "P04385", "GAL1"),
        ("yeast", "sp|P04385|GAL1_YEAST", "GAL1"),
        ("yeast", "YBR020W", "GAL1"),
        ("yeast", "YDL130W.A", "STF1"),
        ("yeast", "YBR020W_S381", "GAL1_S381"),
        ("yeast", "YDL130W-A_S15", "STF1_S15"),
        ("mouse", "ENSMUSG00000001123.15", "Lgals9"),
        ("mouse", "P02340-2", "Trp53"),
        ("rat", "P10361", "Tp53"),
        ("ecoli", "b0344", "lacZ"),
        ("fly", "FBgn0264695", "Mhc"),
        ("worm", "F11C3.3a.1", "unc-54"),
        ("zebrafish", "ENSDARG00000035559", "tp53"),
        ("arabidopsis", "At2g39730.2;AT2G39730.1", "RCA"),
    ],
)
def test_an_identifier_leads_to_the_symbol_of_its_own_organism(organism, name, label):
    found = identify([name], {})
    assert (found.organism.key, found.labels) == (organism, [label])
    assert found.genes == [(label.partition("_")[0],)] and found.descriptions[0]
    assert found.link(0).startswith("https://www.uniprot.org/uniprotkb")


@pytest.mark.parametrize("organism", MODEL_ORGANISMS, ids=lambda organism: organism.key)
def test_symbols_alone_tell_the_organism_and_lead_back_to_their_genes(organism):
    table = gene_table(organism)
    rows = np.random.default_rng(0).choice(len(table.symbols), 300, replace=False).tolist()
    found = identify([table.symbols[row] for row in rows], {})
    assert found.organism is organism is pickle.loads(pickle.dumps(organism))
    assert (
        np.mean([own.genes == (row,) for own, row in zip(found.grounds, rows, strict=True)]) > 0.99
    )


def test_the_fly_has_genes_that_differ_only_in_case():
    found = identify(["dl", "Dl", "HSP83"], {}, organism=ORGANISMS["fly"])
    assert found.descriptions[0] == "dorsal" and found.mapped.tolist() == [True, False, True]


def test_yeast_has_its_own_sets_and_a_human_spike_is_in_none():
    found = identify([*YEAST.split(), "P49736"], {})  # human MCM2
    assert found.mapped.tolist() == [True] * 17 + [False]
    assert found.genes[17] == ("MCM2",) and found.labels[17] == "MCM2 (P49736)"
    catalog = build_catalog(found)
    assert catalog.members(catalog.titles.index("MCM complex")).tolist() == [0, 1, 2]
    assert set(catalog.sources) == {"Complex Portal", "GO component", "GO process"}
    assert "(human: 1)" in catalog.sentence and not catalog.warning
    assert found.known(np.array([0, 0, 0]), np.array([1, 5, 17])).tolist() == [True, False, False]
    sets = GeneSets("yeast.gmt", {"cycle": ["YBR160W", "mcm2", "P00560"]})
    assert build_catalog(found, gene_sets=sets).members(0).tolist() == [0, 5, 6]


def test_a_few_yeast_proteins_among_human_ones_keep_their_symbols():
    genes = {"P18963": ("IRA1",), "P04637": ("TP53",), "P31749": ("AKT1",)}
    found = identify(list(genes), genes)
    assert found.genes[0] == ("IRA1",) and found.mapped.tolist() == [False, True, True]


def test_an_unknown_organism_gets_no_genes_unless_it_is_taken_for_a_relative():
    names = [f"sp|A0JNA{k}|X{k}_BOVIN OS=Bos taurus GN=MCM{k}" for k in range(2, 8)]
    found = identify(names, {})
    assert found.organism is OTHER and not found.mapped.any() and found.labels[0] == "MCM2"
    assert identify(names, {}, organism=ORGANISMS["human"]).mapped.all()


@pytest.mark.parametrize(
    ("heading", "ours", "theirs", "told"),
    [
        ("Protein.Names", "X_HUMAN", "X_CANAL", "(another organism: 2)"),
        ("PG.ProteinNames", "X_MOUSE", "X_9VIRU;Y_MOUSE", "mapped to mouse genes"),
        ("Organism", "Sus scrofa", "Bos taurus", "from Sus scrofa, whose symbols were read as"),
    ],
)
def test_a_row_that_names_another_organism_gets_no_gene(tmp_path, heading, ours, theirs, told):
    genes = ["TP53", "AKT1", "MCM2", "MCM3", "RPL3", "PGK1", "CDC42", "RAC1"]
    facts = {"Accession": [f"A0A9Z9Z00{k}" for k in range(8)], "Genes": genes}
    table = pd.DataFrame(facts | {heading: [ours] * 6 + [theirs] * 2})
    table.join(noise(n=6, p=8).T.reset_index(drop=True)).to_csv(tmp_path / "m.csv", index=False)
    matrix = read_matrix(tmp_path / "m.csv")
    found = identify(list(matrix.values), matrix.genes, notes=matrix.gene_notes)
    assert found.is_foreign.tolist() == [False] * 6 + [True] * 2 and not found.mapped[6:].any()
    assert found.labels[6:] == genes[6:] and told in build_catalog(found).sentence


def test_a_real_yeast_study_with_human_spikes(shared):
    matrix = read_matrix(shared / "formats/wr_pxd001819_PD24_Proteins.txt.gz")
    found = identify(list(matrix.values), matrix.genes, {}, matrix.accessions)
    assert found.organism.key == "yeast" and 40 <= found.is_foreign.sum() <= 48  # UPS1 has 48
    assert found.mapped[~found.is_foreign].mean() > 0.98
