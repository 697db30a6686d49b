from itertools import product

import numpy as np
import pytest
from scipy import stats

from bngc_dash import analyze
from bngc_dash.gene_sets.catalog import GeneSets, build_catalog
from bngc_dash.gene_sets.identity import identify
from bngc_dash.gene_sets.naming import short_name
from bngc_dash.gene_sets.scoring import Scores
from bngc_dash.reference.genes import gene_table

GROUPS = {
    "MCM complex": "MCM2 MCM3 MCM4 MCM5 MCM6 MCM7",
    "Exocyst": "EXOC1 EXOC2 EXOC3 EXOC4 EXOC5 EXOC6 EXOC7 EXOC8",
    "Mitochondrial ribosome": " ".join(f"MRPL{k}" for k in (1, 2, 3, *range(9, 25))),
    "Cytosolic large ribosomal subunit": " ".join(f"RPL{k}" for k in (3, 4, 5, 6, 7, 8, 9, 11, 12)),
    "": "TMEM35A CCDC6 ZNF12 FAM3B C1orf21",
}


@pytest.fixture(scope="module")
def proteome():
    """The groups, as clusters 1 to 5, among 3,000 other genes."""
    table, members = gene_table(), [group.split() for group in GROUPS.values()]
    genes = [gene for group in members for gene in group]
    others = sorted({table.symbols[rows[0]] for rows in table.by_uniprot.values()} - {*genes})
    genes += np.random.default_rng(0).choice(others, 3000, replace=False).tolist()
    labels = np.repeat(np.arange(1, 7), [*map(len, members), 3000])
    return Scores(build_catalog(identify(genes, {})), labels, len(GROUPS))


def test_clusters_are_called_what_a_biologist_would_call_them(proteome):
    assert proteome.names == list(GROUPS)


def test_near_duplicates_fold_and_none_is_lost(proteome):
    significant = proteome.significant_in(3).set
    families = proteome.sets(3)
    assert "Organellar ribosome" in [hit.title for hit in families[0].folded]
    assert len(families) <= 2 < 10 < len(significant)
    listed = [hit.index for family in families for hit in (family, *family.folded)]
    assert sorted(listed) == sorted(significant)


def test_shuffled_names_name_nothing(proteome):
    rng, labels = np.random.default_rng(0), np.arange(len(proteome.labels)) % 150 + 1
    for _ in range(5):
        assert not any(Scores(proteome.catalog, rng.permutation(labels), 150).names)


def scored(members, spell=str):
    """These as the one cluster, among 3,000 other genes."""
    table, members = gene_table(), members.split()
    others = sorted({table.symbols[rows[0]] for rows in table.by_uniprot.values()} - {*members})
    others = np.random.default_rng(0).choice(others, 3000, replace=False).tolist()
    catalog = build_catalog(identify(list(map(spell, members + others)), {}))
    return Scores(catalog, np.repeat([1, 2], [len(members), 3000]), 1)


ON_20Q = "AHCY RALY STAU1 RAE1 DDX27 CSE1L ADNP EIF6 TPD52L2 YWHAB"


@pytest.mark.parametrize(
    ("members", "name"),
    [
        (ON_20Q, "Chromosome 20q"),
        ("DDX3Y EIF1AY RPS4Y1 USP9Y KDM5D", "Chromosome Y"),
        ("PLIN1 PLIN4 FABP4 ADIPOQ GPD1 LIPE CD36 AOC3", "Fat cells"),
        ("ALB APOA1 SERPINA1 HPX TF A2M FGA C3 ITIH4", "Blood plasma"),
        ("HBB HBA1 CA1 SLC4A1 SPTA1 BLVRB BPGM", "Red blood cells"),
        ("KRT1 KRT2 KRT9 KRT10 HRNR FLG2 DCD", "Keratins of skin or hair"),
        ("SRRM2_S295 SRRM2_S297 SRRM2_T1003 SRRM2_S1014 TP53_S15", "One protein: sites of SRRM2"),
        ("HSPA1A HSPA1L HSPA6 HSPA2 CA8", "HSPA family"),
        ("GINS1 GINS2 ABHD5 TMEM35A", ""),
        ("GINS1 GINS2 GINS3 ABHD5 TMEM35A CCDC6 ZNF12 FAM3B C1orf21 CA8 MAP9 PIR SRR DEK", ""),
    ],
)
def test_a_cluster_is_named_for_what_it_is_or_not_at_all(members, name):
    assert scored(members).names == [name]


def test_a_name_gives_its_share_and_human_places_are_not_a_mouses():
    assert "10 of its 12 members (83%)" in scored(f"{ON_20Q} CA8 PIR").reason(1)
    assert scored(ON_20Q, str.capitalize).names == [""]


def test_a_name_drops_only_its_variant():
    assert short_name("Kinase complex, class III, UVRAG variant") == "Kinase complex, class III"
    assert short_name("WASH complex, variant WASHC1/WASHC2A") == "WASH complex"
    assert short_name("Invariant chain complex") == "Invariant chain complex"


@pytest.mark.parametrize("seed", range(5))
def test_a_gene_counts_once_in_hits_set_cluster_and_background(seed):
    rng = np.random.default_rng(seed)
    genes = [f"RPL{k}" for k in (3, 4, 5, 6, 7, 8, 9, 11, 12, 13, 14, 15, 17, 18, 19, 21)]
    owner = [*genes, *rng.choice(genes, 20).tolist()]
    proteins = [*genes, *(f"{gene}_S{k + 10}" for k, gene in enumerate(owner[len(genes) :]))]
    sets = {f"set {k}": rng.choice(genes, 5, replace=False).tolist() for k in range(4)}
    labels = rng.permutation(np.arange(len(proteins)) % 3 + 1)
    catalog = build_catalog(identify(proteins, {}), gene_sets=GeneSets("mine.gmt", sets))
    table = Scores(catalog, labels, 3).table

    held = [set(np.array(owner)[labels == cluster]) for cluster in (1, 2, 3)]
    pairs = list(product(held, sets.values()))
    hits = [len(cluster & set(members)) for cluster, members in pairs]
    p_values = stats.hypergeom.sf(np.array(hits) - 1, len(genes), 5, [len(c) for c, _ in pairs])
    assert table["hits"].tolist() == hits and (table["pathway_size"] == 5).all()
    np.testing.assert_allclose(table["p_value"], p_values)
    np.testing.assert_allclose(table["q_value"], stats.false_discovery_control(p_values))


def test_four_antibodies_against_one_gene_are_one_hit():
    antibodies = [
        "4EBP1",
        "4EBP1_pS65",
        "4EBP1_pT37T46",
        "4EBP1_pT70",
        "EIF4E",
        "HER2",
        "ERALPHA",
        "AKT_pS473",
    ]
    sets = GeneSets("mine.gmt", {"cap": ["EIF4EBP1", "EIF4E", "ESR1"]})
    scores = Scores(build_catalog(identify(antibodies, {}), (), sets), np.repeat([1, 2], [5, 3]), 1)
    assert scores.table[["hits", "pathway_size"]].to_numpy().tolist() == [[2, 3]]
    assert scores.table["p_value"][0] == pytest.approx(stats.hypergeom.sf(1, 5, 3, 2))


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_colon_studys_amplicon_is_named_for_its_arm(shared):
    analysis = analyze(shared / "proteomes/coad_vasaikar2019_tumor.clean.tsv.gz")
    assert any(name.startswith("Chromosome 20q") for name in analysis.cluster_summary["name"])
