"""Small studies that are drawn from the atlas's own correlations, with one module planted."""

import numpy as np
import pandas as pd
import pytest

from bngc_dash import InputError, analyze, load_analysis
from bngc_dash.export.report import report
from bngc_dash.figures.stops import stop_data
from bngc_dash.figures.view import View
from bngc_dash.reference import atlas
from bngc_dash.results import pipeline
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.results.several.preservation import run_preservation

pytestmark = pytest.mark.filterwarnings("ignore")
PLANTED = slice(0, 1200, 100)


def study(n, p=1200):
    rng, block = np.random.default_rng(n), atlas.load_atlas().blocks[3]
    genes = [gene for gene in block.genes if not gene.startswith("SEPT")][-p:]
    values = (block.profiles(genes) @ rng.normal(size=(64, n))).T + 0.4 * rng.normal(size=(n, p))
    values[:, PLANTED] = 0.3 * values[:, PLANTED] + rng.normal(size=(n, 1))
    return pd.DataFrame(values, columns=genes).rename(index="Sample_{}".format)


@pytest.fixture(scope="module")
def borrowed():
    return analyze(study(20), sweeps=40)


@pytest.fixture(scope="module")
def alone():
    return analyze(study(20), sweeps=40, atlas=False)


@pytest.mark.slow
def test_a_small_proteome_borrows_and_says_so(borrowed, alone):
    assert (borrowed.summary["atlas_share"], alone.summary["atlas_share"]) == (0.75, 0)
    assert borrowed.partition.clustered > alone.partition.clustered
    assert set(borrowed.partition.support) == {"own", "borrowed"}
    assert set(alone.partition.support) == {"own"}
    assert "borrowed from an atlas" in borrowed.warnings[0]
    assert all(text in borrowed.methods for text in (atlas.atlas_version(), "75%", *atlas.STUDIES))
    assert "borrowed" not in alone.methods


def test_on_the_page_borrowing_is_a_note_and_no_warning(borrowed):
    words, own = stop_data(View(borrowed))["words"], borrowed.partition.support.count("own")
    assert f"alone show {own} of the {borrowed.partition.n_major}" in words["borrowed"][0]
    assert "atlas" not in str(words["doubts"])


def test_a_module_that_no_atlas_knows_is_found_and_is_the_studys_own(borrowed):
    (cluster,) = set(borrowed.clusters["cluster"][PLANTED])
    row = borrowed.cluster_summary.iloc[cluster - 1]
    assert row["support"] == "own" and row["size"] < 20 and row["seen_in"] <= 1
    assert borrowed.cluster_summary["seen_in"].median() >= 3


def test_an_edges_measures_are_the_studys_alone(borrowed, alone):
    own, mixed = (one.fit.network for one in (alone, borrowed))
    for name in ("probability", "partial_correlation"):
        is_fitted = own.matrix(own.partial_correlation != 0)
        difference = own.matrix(getattr(own, name)) - mixed.matrix(getattr(mixed, name))
        assert abs(difference * is_fitted).max() < 1e-6
    assert mixed.is_edge.sum() == own.is_edge.sum()
    expected = borrowed.dataset.correlations[1][*mixed.pairs.T]
    np.testing.assert_allclose(mixed.correlation, expected, atol=1e-5)


def test_a_saved_analysis_outlives_its_atlas(borrowed, tmp_path, monkeypatch):
    borrowed.save(tmp_path / "a.bngc")
    expected = borrowed.at(5).cluster_summary, borrowed.methods
    monkeypatch.delattr(atlas, "load_atlas")
    again = load_analysis(tmp_path / "a.bngc")
    pd.testing.assert_frame_equal(again.at(5).cluster_summary, expected[0])
    assert again.methods == expected[1]


@pytest.mark.slow
def test_comparisons_and_stability_leave_the_atlas_out(borrowed, alone, monkeypatch):
    shared = np.tile(np.arange(1200), (2, 1))
    first, _ = Comparison.of([borrowed, alone]).members
    for member in (first, run_preservation(borrowed, alone.dataset, shared).reference):
        np.testing.assert_array_equal(member.path, alone.path)
    monkeypatch.setattr(pipeline, "resample_count", lambda p: 1)
    checked = [analyze(one, stability=True) for one in (borrowed, alone)]
    np.testing.assert_array_equal(checked[0].resampled, checked[1].resampled)
    assert list(checked[0].cluster_summary)[-3:] == ["support", "seen_in", "score_stability"]


def test_shuffled_values_are_noise_even_if_the_atlas_is_forced():
    frame = study(12)
    frame[:] = np.random.default_rng(0).permuted(frame.to_numpy(), axis=0)
    for choice in (None, True):
        found = analyze(frame, sweeps=20, atlas=choice)
        assert found.fit.structure == "none" and found.partition.borrows == bool(choice)
        assert "own" not in found.partition.support and "No real structure" in found.headline


@pytest.mark.parametrize(
    ("rename", "reason"),
    [
        (lambda names: np.random.default_rng(0).permutation(names), "do not follow it"),
        (lambda names: [f"X{i}" for i in range(len(names))], "could not be matched"),
        (lambda names: [f"{name}_S{i + 1}" for i, name in enumerate(names)], "sites"),
        (lambda names: [*names[:-100], *(f"MIR{500 + i}" for i in range(100))], "RNA"),
    ],
)
def test_it_is_off_with_the_reason_for_other_data(rename, reason):
    frame = study(6, 700)
    found = analyze(frame.set_axis(rename(list(frame)), axis=1))
    assert not found.summary["atlas_share"] and reason in found.caveats.atlas_note
    assert not found.partition.n_major


def test_mouse_symbols_are_matched():
    assert analyze(study(6, 700).rename(columns=str.capitalize), sweeps=10).partition.borrows


def test_three_against_three_are_scored_on_the_atlas_s_clusters():
    frame = study(6).assign(Group=["control"] * 3 + ["drug"] * 3)
    found, other = analyze(frame, test="Group", sweeps=20), analyze(study(5), sweeps=20)
    assert found.headline.startswith("Nothing clearly responds to Group")
    assert other.headline.startswith("The network is the atlas's")
    assert set(found.effects["level"]) == {"protein", "cluster", "theme"}
    assert set(found.partition.support) == {"borrowed"} and not found.edges["probability"].any()
    np.testing.assert_array_equal(found.path, other.path)  # the samples had no say
    with pytest.raises(InputError, match="too few for a network of its own"):
        analyze(frame, stability=True)
    with pytest.raises(InputError, match="too few for a network of its own"):
        Comparison.of([found, other])


def test_no_verdict_on_six_samples_speaks_for_a_question_of_the_atlas_s_clusters():
    frame = study(6)
    frame[:] = np.random.default_rng(0).normal(size=frame.shape)
    unasked = analyze(frame.assign(Group=["control"] * 3 + ["drug"] * 3), atlas=True, sweeps=10)
    asked = analyze(unasked, test="Group")
    assert "shuffled" in " ".join(unasked.warnings) and "shuffled" not in " ".join(asked.warnings)
    assert "an atlas's" in asked.caveats.atlas_line


def test_the_report_of_six_samples_has_no_empty_matrix_and_says_that_scores_keep_the_shift():
    frame = study(6).assign(Group=["control"] * 3 + ["drug"] * 3)
    text = report(View(analyze(frame, atlas=True, sweeps=10, test="Group"))).decode()
    assert "Adjacency matrix" not in text and "still hold any shift" in text


def test_a_large_study_does_not_load_the_atlas_to_be_fitted(monkeypatch):
    frame = study(50, 600)
    monkeypatch.delattr(atlas, "load_atlas")
    assert analyze(frame, sweeps=10).summary["atlas_share"] == 0


def test_the_atlas_is_small_and_has_fewer_components_than_any_study_has_samples():
    samples = [122, 104, 49, 174, 97, 62]
    components = [block.rows.shape[1] for block in atlas.load_atlas().blocks]
    assert all(k <= 2 * n / 3 for k, n in zip(components, samples, strict=True))
    assert atlas.FILE.stat().st_size < 10e6


@pytest.mark.parametrize("n", [4, 5, 6, 7])
def test_the_fewest_samples_count_as_themselves_and_get_no_network_without_the_atlas(n):
    found = analyze(study(n, 700), atlas=False)
    assert found.dataset.effective_n == n
    assert found.warnings[0].startswith(f"There are only {n} samples. A network needs 8")
    if n > 5:  # in fewer, these data cannot be told from noise, which is said instead
        assert found.headline == "There are too few samples to cluster these 700 proteins."
