import itertools
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from bngc_dash import InputError, analyze
from bngc_dash.figures.several.differences import flow_figure
from bngc_dash.figures.several.sets import best_pathway_figure
from bngc_dash.preparing.dataset import cohort_dataset
from bngc_dash.reference.paper import PAPER_ENRICHED, PAPER_NMI
from bngc_dash.results.analysis import GeneSets
from bngc_dash.results.pipeline import run_analysis
from bngc_dash.results.settings import Settings
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.results.several.consensus import run_consensus
from bngc_dash.storage.home import new_id
from bngc_dash.storage.results import load_result, save_result
from bngc_dash.study.simulation import block_values
from bngc_dash.study.table import nmi
from bngc_dash.web.jobs import tasks
from tests.made_up import modules


def named(frame, name):
    analysis = analyze(frame)
    return replace(analysis, dataset=replace(analysis.dataset, name=name))


def wishart_blocks(labels, rng):
    return pd.DataFrame(block_values(150, labels, rng)[0]).add_prefix("PROT")


@pytest.fixture(scope="module")
def breast():
    return run_analysis(cohort_dataset("BRCA"), Settings())


@pytest.mark.parametrize("seed", range(3))
def test_consensus_recovers_a_shared_partition_and_marks_the_stranger(seed):
    rng = np.random.default_rng(seed)
    labels = np.arange(60) % 6
    frames = [wishart_blocks(labels, rng).sample(frac=1, axis=1, random_state=i) for i in range(3)]
    frames.append(wishart_blocks(rng.permutation(labels), rng))
    found = run_consensus([named(frame, f"set {i}") for i, frame in enumerate(frames)])
    clusters = found.partition.clusters.set_index("protein")["cluster"]
    assert found.k == max(member.summary["n_major_clusters"] for member in found.members)
    assert nmi(labels, clusters[frames[3].columns]) >= 0.95
    assert found.adherence["low"][:3].min() > found.adherence["high"][3] + 0.3


def test_proteins_are_matched_across_spellings_and_the_rest_listed(luad, breast):
    found = run_consensus([luad, breast], k=9)
    pairs = dict(
        zip(
            luad.partition.names(found.shared[0]),
            breast.partition.names(found.shared[1]),
            strict=True,
        )
    )
    assert pairs["4E-BP1_pT37_T46"] == "X4EBP1_pT37T46"
    assert len(pairs) > 180
    assert len(found.left_out) == 195 + 223 - 2 * len(pairs)
    assert found.overall.max() <= 9


def test_too_few_shared_proteins_names_the_cause():
    frame = modules()[0]
    sets = [named(frame, "a"), named(frame.add_prefix("other_"), "odd one"), named(frame, "b")]
    with pytest.raises(InputError, match="“odd one” fits least: without it they share 32"):
        run_consensus(sets)


def test_pairs_match_a_plain_count():
    first, second = modules(k=3, size=4)[0], modules(seed=1, k=2, size=6)[0]
    sets = {"a": first, "b": second.iloc[:, ::-1], "c": first.drop(columns="PROT0")}
    comparison = Comparison(tuple(named(frame, name) for name, frame in sets.items()))
    clusters = [dict(member.clusters.to_numpy()[:, :2]) for member in comparison.members]
    expected = {}
    for a, b in itertools.combinations(first.columns, 2):
        measured = [(name, c) for name, c in zip(sets, clusters, strict=True) if a in c and b in c]
        if together := [name for name, c in measured if c[a] == c[b]]:
            expected[a, b] = (len(together), len(measured), "; ".join(together))
    rows = comparison.pairs.itertuples()
    assert {
        (r.protein_a, r.protein_b): (r.together_in, r.measured_in, r.datasets) for r in rows
    } == expected
    bands = flow_figure(replace(comparison, pair=(0, 2)).differences)["data"][:-1]
    assert sum(band["meta"] for band in bands) == 11


def test_the_best_cluster_and_the_papers_verdicts(luad, breast):
    comparison = Comparison((luad, breast)).at(3)
    best = comparison.best.query("dataset == 'BRCA'").set_index("pathway")["probability"]
    expected = breast.at(3).enrichment.groupby("pathway")["probability"].max()
    assert best.to_dict() == expected.to_dict()
    table = comparison.against_paper.query("dataset == 'BRCA'")
    assert set(table.query("enriched_in != 'only the paper'")["pathway"]) == set(
        best[best > 0.5].index
    )
    assert set(table.query("enriched_in != 'only here'")["pathway"]) == {
        "Breast reactive",
        "Hormone receptor",
        "RTK",
    }


def test_the_papers_figures_are_copied_right(shared):
    first, second = (pd.read_csv(shared / "paper" / f"table{i}.csv") for i in (1, 2))
    assert first.set_index(["n", "p", "K"])["nmi_bngc"].to_dict() == PAPER_NMI
    assert set(map(tuple, second.to_numpy())) == PAPER_ENRICHED


def test_one_set_that_fails_does_not_sink_the_rest():
    sources, result_id = [{"example": True}, {"upload": new_id()}, {"example": True}], new_id()
    tasks.carry_out({"kind": "comparison", "sources": sources, "names": [*"abc"]}, result_id)
    comparison = load_result(result_id)
    assert comparison.names == ["simulated-example", "simulated-example (2)"]
    assert comparison.warnings[0].startswith("b was left out.")


@pytest.mark.slow
def test_the_order_of_the_sets_does_not_change_a_consensus(luad, breast):
    one, other = run_consensus([luad, breast], k=12), run_consensus([breast, luad], k=12)
    assert (one.overall == other.overall).all()
    assert (one.local == other.local[::-1]).all()
    assert ("uncertain" in "".join(one.warnings)) == (one.adherence["adherence"][0] < 0.8)


def test_one_measured_member_is_no_enrichment():
    frame = modules()[0]
    sets = GeneSets("sets.gmt", {"lone": ["PROT0"], "whole": list(frame.columns[:8])})
    comparison = Comparison((replace(analyze(frame), gene_sets=sets),) * 2)
    assert set(comparison.enriched["pathway"]) == {"whole"}
    assert comparison.headline.endswith("Standing out in both: whole.")


def test_compared_sets_are_scored_on_the_same_gene_sets(luad):
    many = {f"set {i}": luad.dataset.proteins[i : i + 5] for i in range(60)}
    own, result_id = new_id(), new_id()
    save_result(replace(luad, gene_sets=GeneSets("sets.gmt", many)), own)
    sources = [{"cohort": "LUAD"}, {"analysis": own}]
    tasks.carry_out({"kind": "comparison", "sources": sources, "names": [*"ab"]}, result_id)
    comparison = load_result(result_id)
    assert comparison.best["pathway"].value_counts().to_dict() == dict.fromkeys(many, 2)
    assert comparison.against_paper.empty
    assert (
        len(best_pathway_figure(comparison)["data"][0]["z"])
        == len(comparison.leading_pathways)
        < 20
    )
