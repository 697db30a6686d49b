"""Whole analyses of many proteins."""

import io
import subprocess
import sys
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import normalized_mutual_info_score as nmi

from bngc_dash import InputError, analyze, load_analysis
from bngc_dash.export.methods import methods_paragraph
from bngc_dash.method.tuning import auto_tuning
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.results import pipeline
from bngc_dash.results.aside_words import aside_rule
from bngc_dash.results.settings import Settings
from bngc_dash.storage.archive import write_analysis
from bngc_dash.study.simulation import simulate_blocks
from tests.made_up import modules, noise, tissue


def run(frame, progress=lambda *_: None, **settings):
    dataset = Dataset("made up", "", tuple(frame), len(frame), {}, values=frame)
    return pipeline.run_analysis(dataset, Settings(**settings), progress=progress)


@pytest.fixture(scope="module")
def found():
    frame, labels = tissue()
    return run(frame), labels


def test_overlapping_groups_are_found_and_loose_proteins_are_left_out(found):
    analysis, truth = found
    labels, grouped = analysis.partition.labels, truth >= 0
    assert analysis.fit.structure == "overlapping"
    assert nmi(truth[grouped], labels[grouped]) > 0.95
    assert analysis.set_aside[grouped].mean() < 0.05 < 0.9 < analysis.set_aside[~grouped].mean()
    assert (np.bincount(labels)[labels[analysis.set_aside]] == 1).all()
    assert f"{analysis.fit.tuning.inner_share:.0%}" in aside_rule(analysis)


def test_edges_are_the_probable_pairs_and_the_strongest_ties(found):
    edges, network = found[0].edges, found[0].fit.network
    assert edges["strength"].is_monotonic_decreasing
    ties = found[0].fit.tuning.listed_ties
    assert network.size / 2 < ties <= network.size
    strongest = np.sort(network.strength)[::-1][:ties]
    np.testing.assert_allclose(edges["strength"][:ties], strongest, atol=1e-6)
    assert (edges["probability"][ties:] > 0.5).all()
    assert (edges["probability"] > 0.5).sum() == network.is_edge.sum()


def test_themes_hold_still_as_lambda_moves(found):
    home, moved = found[0].partition, found[0].at(1.0).partition
    assert 10 <= home.n_themes <= 40 and home.theme_table["hub"].equals(moved.theme_table["hub"])
    both = (home.protein_themes > 0) & (moved.protein_themes > 0)
    assert (home.protein_themes == moved.protein_themes)[both].mean() > 0.97


def test_the_methods_name_the_screening_only_when_it_was_used(found):
    assert "63 others most correlated" in methods_paragraph(found[0])
    for frame, preset in [(noise(p=64), "auto"), (noise(p=600), "published")]:
        assert "regressed on all others" in methods_paragraph(run(frame, sweeps=10, preset=preset))
    beyond = run(noise(p=2001), sweeps=10, preset="published")
    assert "63 others most correlated" in methods_paragraph(beyond)


def test_no_number_of_the_recipe_jumps_with_one_more_protein():
    for separate in (False, True):
        tunings = pd.DataFrame([vars(auto_tuning(p, separate)) for p in range(64, 4000)])
        steps = tunings.drop(columns="weights").diff().abs().max()
        assert steps.pop("listed_ties") <= 3 and steps.max() < 0.11


def test_a_501st_protein_changes_little():
    frame = tissue(k=45, loose=51)[0]
    fewer, more = run(frame.iloc[:, :500]), run(frame)
    assert nmi(fewer.partition.labels, more.partition.labels[:500]) > 0.98
    assert len(more.edges) == pytest.approx(len(fewer.edges), rel=0.05)


def test_a_large_lambda_gives_broader_modules_and_never_a_bag(found):
    analysis = found[0]
    for lam in analysis.lambdas:
        medians = analysis.at(lam).clusters.groupby("cluster")["membership"].median().dropna()
        assert (medians >= 0.4).all()
    sizes = [np.bincount(one.partition.labels).max() for one in (analysis, analysis.at(30))]
    assert analysis.at(30).partition.n_major < analysis.partition.n_major and sizes[1] > sizes[0]


def test_a_saved_proteome_opens_whole(found, tmp_path):
    with (tmp_path / "a.bngc").open("wb") as stream:
        write_analysis(found[0], stream)
    again = load_analysis(tmp_path / "a.bngc")
    np.testing.assert_array_equal(again.path, found[0].path)
    pd.testing.assert_frame_equal(again.edges, found[0].edges)
    pd.testing.assert_frame_equal(again.clusters, found[0].clusters)
    assert methods_paragraph(again) == methods_paragraph(found[0])


@pytest.mark.parametrize("preset", ["auto", "published"])
@pytest.mark.slow
def test_the_papers_blocks_come_back_with_honest_probabilities(preset):
    data = simulate_blocks(200, 600, 45, np.random.default_rng(0))
    analysis = pipeline.run_analysis(data.dataset, Settings(preset=preset))
    assert analysis.fit.structure == "separate"
    assert nmi(data.labels, analysis.partition.labels) > 0.97
    network = analysis.fit.network
    confident = network.pairs[network.probability > 0.9]
    assert len(confident) > 400 and (data.partial_correlation[*confident.T] != 0).mean() > 0.95


def test_blocks_larger_than_the_screen_stay_whole():
    frame, truth = modules(k=4, size=150, noise=1)
    assert nmi(truth, run(frame).partition.labels) > 0.97


def test_independent_proteins_beside_blocks_join_no_cluster():
    frame = modules(k=20, size=20)[0]
    loose = noise(n=len(frame), p=800).add_prefix("LOOSE").set_axis(frame.index)
    analysis = run(frame.join(loose))
    clustered = analysis.partition.labels <= analysis.partition.n_major
    assert analysis.fit.structure == "separate"
    assert clustered[:400].mean() > 0.98 and clustered[400:].mean() < 0.06


@pytest.mark.parametrize(("preset", "n"), [("auto", 10), ("auto", 80), ("published", 80)])
@pytest.mark.slow
def test_noise_is_noise(preset, n):
    analysis = run(noise(n=n, p=600), preset=preset)
    assert analysis.fit.structure == "none"
    assert (analysis.edges["probability"] > 0.9).sum() <= 8
    assert (analysis.edges["probability"] > 0.5).all()
    assert preset == "published" or analysis.set_aside.mean() > 0.85


@pytest.mark.filterwarnings("ignore")
def test_with_few_samples_that_is_said_first():
    analysis = analyze(tissue(n=12)[0])
    assert analysis.summary["n_proteins"] == 900
    assert "only 12 samples" in analysis.summary["warnings"][0]


@pytest.mark.parametrize(
    "settings",
    [{"laplacian": "unnormalised"}, {"laplacian": "random-walk"}, {"dimension": 600}],
    ids=str,
)
def test_other_embeddings_run(found, settings):
    first = found[0]
    again = pipeline.run_analysis(first.dataset, Settings(**settings), fitter=lambda *_: first.fit)
    assert again.embedding.dimension == settings.get("dimension", again.embedding.dimension)
    grouped = found[1] >= 0
    assert nmi(found[1][grouped], again.partition.labels[grouped]) > 0.8


def test_the_mixture_refuses_before_any_work():
    reports = []
    with pytest.raises(InputError, match="at most 1,000 proteins"):
        run(noise(p=1001), lambda *report: reports.append(report), method="mixture")
    assert not reports


@pytest.mark.slow
def test_stability_tells_real_groups_from_chance_ones(monkeypatch):
    monkeypatch.setattr(pipeline, "resample_count", lambda p: 4)
    (frame, truth), reports = tissue(k=100), []
    partition = run(frame, lambda *report: reports.append(report), stability=True).partition
    chance = (truth < 0) & (partition.labels <= partition.n_major)
    assert partition.stability[truth >= 0].mean() > 0.6 > partition.stability[chance].mean()
    shares = np.array([share for share, _ in reports])
    assert shares[-1] == 1 and np.diff(shares).min() > -1e-9 and np.diff(shares).max() < 0.05


@pytest.mark.slow
def test_memory_and_the_file_grow_in_step_with_the_proteins():
    def cost(k):
        frame, stream = tissue(n=30, k=k, loose=0)[0], io.BytesIO()
        tracemalloc.start()
        write_analysis(run(frame, sweeps=10), stream)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return np.array([peak, stream.tell()])

    assert (cost(480) / cost(120) < 5).all()


@pytest.mark.slow
def test_one_seed_gives_one_proteome_on_any_number_of_threads(monkeypatch):
    script = (
        "import hashlib, bngc_dash; from tests.made_up import tissue;"
        "a = bngc_dash.analyze(tissue(loose=500)[0], sweeps=20, seed={});"
        "print(hashlib.sha256(a.edges.to_csv().encode() + a.path.tobytes()).hexdigest())"
    )

    def digest(threads, seed):
        for name in ("NUMBA_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
            monkeypatch.setenv(name, str(threads))
        return subprocess.check_output([sys.executable, "-c", script.format(seed)])

    assert digest(1, seed=3) == digest(5, seed=3) != digest(5, seed=4)
