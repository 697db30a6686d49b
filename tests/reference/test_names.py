import json

import pandas as pd
import pytest

from bngc_dash.reference.names import antibody_key, genes_of, is_antibody, site_of
from bngc_dash.support.locations import DATA


@pytest.mark.parametrize(
    "spellings",
    [
        "4E-BP1_pT37_T46 4E-BP1_pT37T46 X4EBP1_pT37T46 EIF4EBP1|4E-BP1_pT37_T46",
        "4EBP1_pT37T46 4E-BP1_pT37_T46-R-V X4E.BP1_pT37_T46.R.V EIF4EBP1.4E.BP1_pT37T46",
        "JNK_pT183_pY185 JNK_pT183Y185 JNK_pT183_T185",
        "AMPK_pT172 AMPKALPHA_pT172 AMPKα_pT172 AMPKa_pT172",
        "beta-Catenin β-catenin b-Catenin BETACATENIN",
        "p70S6K P70S6K1",
        "Annexin_I Annexin-1",
        "HER3_pY1298 HER3_pY1289",
        "unheard-of UNHEARD-OF",
    ],
)
def test_spellings_share_a_key(spellings):
    assert len({antibody_key(name) for name in spellings.split()}) == 1


def test_different_things_keep_different_keys():
    names = (
        "AKT AKT1 Akt2 AKT_pS473 AKT_pT308 CD4 CD4+ CD4- A-1 A1 X1 1 蛋白甲 蛋白乙 белок A|x B|x"
    )
    assert len({antibody_key(name) for name in names.split()}) == len(names.split())
    facts = json.loads((DATA / "antibody_genes.json").read_text(encoding="utf-8"))
    known = [name for names in facts["antibodies_by_genes"].values() for name in names]
    assert len({antibody_key(name) for name in known}) == len(known)


@pytest.mark.parametrize(
    ("name", "genes"),
    [
        ("Akt_pS473-R-V", "AKT1 AKT2 AKT3"),
        ("HER2", "ERBB2"),
        ("FOO BAR|unknown", "FOO BAR"),
        ("TP53|7157", "TP53"),
        ("Nudt3;Nudt4", "NUDT3 NUDT4"),
        ("DYRK1A_Y321", "DYRK1A"),
        ("MAPK1_pT185_pY187", "MAPK1"),
        ("HER2_pY877", "ERBB2"),
        ("sp|P02768|ALBU_HUMAN", "SP|P02768|ALBU_HUMAN"),
        ("NKX2-1", "NKX2-1"),
        ("HLA-A", "HLA-A"),
        ("kcnq1", "KCNQ1"),
    ],
)
def test_genes_of(name, genes):
    assert genes_of(name) == tuple(genes.split())


def test_every_tcga_antibody_is_known(shared):
    names = set(pd.read_csv(shared / "tcga/BRCA.csv.gz", nrows=0).columns[4:])
    for path in (shared / "tcga").glob("*.tsv.gz"):
        names.update(pd.read_csv(path, sep="\t", nrows=0).columns[1:])
    assert [name for name in names if not is_antibody(name)] == []


@pytest.mark.parametrize(
    ("site", "names"),
    [
        ("S15", "TP53_S15 TP53_Ser15 p-TP53(S15) TP53-pSer15 P04637;TP53;S15;PQSDPSVEPPLSQETF"),
        ("S15", "P04637_S15_M1 P04637_S15_EPPLSQETF_3 TP53|S15 TP53;S15; tp53_s15 TP53-S15s"),
        ("T202Y204", "MAPK_pT202_Y204 MAPK3(Thr202/Tyr204) MAPK3_T202Y204-R-V"),
        ("K120", "TP53_K120 TP53(Lys120)"),
        ("", "S100A8;S100A9 P04637;S4R3N1 p-S6 S6 NKX2-1 sp|P0C0S5|H2AZ_HUMAN RPS6K1 AT1G01090.1"),
    ],
)
def test_a_site_is_found_however_it_is_written(site, names):
    assert {name: site_of(name) for name in names.split()} == dict.fromkeys(names.split(), site)
