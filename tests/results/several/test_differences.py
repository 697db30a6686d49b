import io
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from bngc_dash import analyze
from bngc_dash.export import package
from bngc_dash.export.package import files
from bngc_dash.export.tables import made_tables
from bngc_dash.figures.gallery import gallery
from bngc_dash.figures.several.set_names import shorten_apart
from bngc_dash.figures.view import View
from bngc_dash.preparing.dataset import cohort_dataset
from bngc_dash.results.pipeline import run_analysis
from bngc_dash.results.settings import Settings
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.results.several.differences import fate_of
from bngc_dash.results.several.words import settings_sentence
from bngc_dash.storage.archive import open_result
from tests.made_up import modules


def with_groups(labels, seed, n=150):
    rng = np.random.default_rng(seed)
    values = rng.normal(size=(n, max(labels) + 1))[:, labels]
    return pd.DataFrame(values + 0.6 * rng.normal(size=values.shape)).add_prefix("PROT")


@pytest.fixture(scope="module")
def planted():
    """Of four groups of eight, two stay, one falls in two, and one falls apart."""
    before, after = np.arange(32) // 8, np.arange(32) // 8
    after[20:24], after[24:] = 3, np.arange(4, 12)
    frames = with_groups(before, 0), with_groups(after, 1).iloc[:, ::-1]
    return frames, Comparison.of([analyze(frame) for frame in frames]).differences


def test_planted_fates_are_found_and_only_the_scattered_group_does_not_hold(planted):
    pair = planted[1]
    clusters = pair.first.partition.labels[::8] - 1
    assert pair.fates["fate"][clusters].tolist() == ["kept", "kept", "split", "lost"]
    assert pair.preservation.table["preserved"][clusters].tolist() == [True, True, True, False]
    assert pair.sentence == "Of 4 clusters in data, 2 are kept in data (2), 1 split and 1 lost."


def test_changed_edges_are_the_planted_ones_with_fishers_z(planted):
    frames, pair = planted
    changed = pair.edges[pair.edges["q_value"] < 0.05]
    a, b = (changed[end].str[4:].astype(int) for end in ("protein_a", "protein_b"))
    assert len(changed) > 10
    assert ((a // 4 != b // 4) & (a >= 16) | (a >= 24)).all()
    top = pair.edges.iloc[0]
    scores = [
        stats.norm.ppf((f[[top.protein_a, top.protein_b]].rank() - 0.5) / 150) for f in frames
    ]
    r = [stats.pearsonr(*both.T).statistic for both in scores]
    assert top.z == pytest.approx(np.diff(np.arctanh(r))[0] / np.sqrt(2 / 147), abs=0.15)


def test_a_pair_that_one_study_measured_as_one_does_not_lead(planted):
    first, second = planted[0]
    copied = second.assign(PROT0=second["PROT8"] + 0.05 * second["PROT0"])
    edges = Comparison.of([analyze(first), analyze(copied)]).differences.edges
    last = edges.iloc[-1]
    assert {last.protein_a, last.protein_b} == {"PROT0", "PROT8"}
    assert edges["alike"].sum() == 1 and abs(last.z) == edges["z"].abs().max()


def test_two_draws_of_one_population_have_no_changed_edge():
    pair = Comparison.of([analyze(modules(seed)[0]) for seed in (0, 1)]).differences
    assert set(pair.fates["fate"]) == {"kept"}
    assert pair.edges["q_value"].min() > 0.05


@pytest.mark.parametrize(
    ("destinations", "fate"),
    [
        ([1, 1], "not measured"),
        ([1, 1, 1, 0], "kept"),
        ([1] * 8 + [2] * 3, "kept"),
        ([1, 1, 2, 2], "split"),
        ([1, 1, 2, 3], "lost"),
        ([0] * 9, "lost"),
    ],
)
def test_the_rule_for_fates(destinations, fate):
    assert fate_of(np.array(destinations))[0] == fate


def test_sets_with_nothing_in_common_still_give_every_table_and_figure():
    frame = modules()[0]
    comparison = Comparison.of([analyze(frame), analyze(frame.add_prefix("OTHER"))])
    tables = made_tables(comparison)
    assert set(tables["cluster_fates"]["fate"]) == {"not measured"}
    assert tables["changed_edges"].empty
    assert not tables["preservation"]["preserved"].any()
    assert all("layout" in plot.build() for plot in gallery(View(comparison)).values())


def test_headline_heatmap_and_table_agree_on_what_stands_out():
    cohorts = [run_analysis(cohort_dataset(code), Settings()) for code in ("BRCA", "KIRC")]
    comparison = Comparison.of(cohorts)
    listed = set(map(tuple, comparison.standing_out[["dataset", "pathway"]].to_numpy()))
    scores = {member.dataset.name: member.partition.set_scores for member in cohorts}
    significant = {(name, p) for name, s in scores.items() for p in s.frame(s.ranked)["pathway"]}
    dots = gallery(View(comparison))["pathways"].build()["data"][1]
    cells = zip(dots["x"], dots["y"], strict=True)
    assert {(comparison.names[x], comparison.leading_pathways[y]) for x, y in cells} == listed
    assert listed == significant
    named = (
        comparison.headline.partition("Standing out in both: ")[2]
        .removesuffix(", among others.")
        .split("; ")
    )
    assert {(code, name) for code in comparison.names for name in named} <= listed


def test_a_comparison_opens_at_a_lambda_that_a_set_was_saved_at(luad):
    assert Comparison.of([luad, luad.at(3)]).at(None).lam == 3
    odd = replace(luad, settings=replace(luad.settings, seed=7))
    assert "LUAD (2) (seed: 7)" in settings_sentence(Comparison.of([luad, odd]))


def test_a_saved_comparison_keeps_its_direction_and_never_pairs_a_set_with_itself(tmp_path):
    second = modules(seed=1)[0].iloc[:, :25]  # the last group is all but unmeasured
    members = [analyze(modules()[0]), analyze(second)]
    turned = Comparison.of(members).at(None).between(1, None)
    assert turned.pair == (1, 0)
    package.save(turned, tmp_path / "both.bngc")
    reopened = open_result(tmp_path / "both.bngc").at(None)
    assert reopened.headline == turned.headline and "clusters of data (2) hold" in turned.headline
    backwards = turned.differences.preservation.table
    assert set(backwards["from"] + " → " + backwards["to"]) == {"data (2) → data"}

    written = pd.read_csv(io.BytesIO(files(View(turned.between(0, 1)))["preservation.csv"]()))
    assert written["preserved"].isna().tolist() == (written["shared"] == 1).tolist()
    assert written["preserved"].isna().sum() == 1
    assert set(written["from"] + " → " + written["to"]) == {"data → data (2)"}
    assert written["name"].tolist() == [members[0].partition.caption(k) for k in (1, 2, 3, 4)]


@pytest.mark.parametrize(
    ("second", "in_both"),
    [
        (lambda study: study[:40], 40),
        (lambda study: study[:40].rename(index="Other {}".format), 40),
        (lambda study: (study - study.mean()).sub(study.median(axis=1), axis=0)[:40], 40),
        (lambda study: pd.concat([study[:1], modules(seed=1)[0][1:]]), 1),
        (lambda study: modules(seed=1)[0], 0),  # the same names
    ],
)
def test_samples_that_both_sides_have_are_counted_and_named_as_a_doubt(second, in_both):
    study = modules()[0]
    comparison = Comparison.of([analyze(study), analyze(second(study))])
    assert comparison.differences.preservation.shared_samples == in_both
    assert any("no independent test" in text for text in comparison.warnings) == bool(in_both)


def test_two_groups_of_one_study_keep_labels_that_differ():
    groups = "Primary tumour, treated at baseline", "Normal tissue, treated at baseline"
    names = [f"a_long_name_of_the_study_2019 ({group})" for group in groups]
    labels = shorten_apart(names, 24)
    assert "Primary" in labels[0] and "Normal" in labels[1] and max(map(len, labels)) <= 24
