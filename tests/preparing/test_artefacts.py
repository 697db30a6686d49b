"""Warnings about the samples, their remedies, and noise that must stay noise."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf

from bngc_dash import InputError
from bngc_dash.cli.arguments import main
from bngc_dash.preparing.revision import revised
from bngc_dash.reference.cohorts import load_cohort
from bngc_dash.results.recipe import Recipe
from tests.made_up import draw_samples
from tests.preparing.faults import FAULTS, NOISES, framed, plates, prepared, with_batch


def tumours(seed, n=60):
    rng = np.random.default_rng(seed)
    return draw_samples(load_cohort("LUAD").correlation, n, rng), rng


def analysed(data, **options):
    return Recipe.of(options).checked_run(data).finish()


@pytest.mark.parametrize("n", [20, 60])
@pytest.mark.parametrize(
    ("fault", "named"),
    [
        ("outlier", "“Sample_3” is an outlier"),
        ("replicates", "“Sample_0”, “Sample_1”"),
        ("loading", "unnormalised"),
        ("batch", "follow “Plate”"),
    ],
)
def test_a_planted_fault_is_named_left_in_place_and_cured_by_its_remedy(fault, named, n):
    plant, change = FAULTS[fault]
    values = plant(*tumours(0, n))
    dataset = prepared(values)
    [(text, remedy)] = dataset.remedies.items()
    assert named in text and text in dataset.warnings and list(remedy.changes) == [change]
    np.testing.assert_array_equal(dataset.samples, values)
    assert revised(dataset, remedy.changes).remedies == {}


@pytest.mark.parametrize("seed", range(8))
def test_clean_data_get_no_warning(seed):
    assert prepared(tumours(seed)[0]).warnings == ()


def test_the_command_names_the_flag_that_remedies_a_warning(tmp_path, capsys):
    values = np.random.default_rng(0).normal(size=(60, 40))
    framed(FAULTS["outlier"][0](values, np.random.default_rng(1))).to_csv(tmp_path / "m.csv")
    main(["run", str(tmp_path / "m.csv"), "--exclude", "Sample_9", "--out", str(tmp_path / "o")])
    assert "exclude it. Run with: --exclude Sample_9 Sample_3" in capsys.readouterr().err


def test_replicates_are_averaged_by_the_column_that_names_them():
    values = FAULTS["replicates"][0](*tumours(1))
    frame = framed(values).assign(Mouse=[f"m{k // 2}" for k in range(60)])
    [remedy] = Recipe.of({}).dataset(frame).remedies.values()
    assert remedy.changes == {"replicates": "Mouse"}
    averaged = Recipe.of(remedy.changes).dataset(frame)
    np.testing.assert_allclose(averaged.samples, (values[::2] + values[1::2]) / 2)


@pytest.mark.parametrize("name", ["Batch", "Site"])
@pytest.mark.parametrize("seed", range(6))
def test_small_batches_that_were_adjusted_for_are_not_near_copies(name, seed):
    rng, batch = np.random.default_rng(seed), np.arange(100) % 10
    frame = framed(rng.normal(size=(100, 300)) + 1.2 * rng.normal(size=(10, 300))[batch])
    sheet = pd.DataFrame({name: batch}, frame.index)
    assert Recipe.of({"samples": sheet, "adjust": [name]}).dataset(frame).remedies == {}


def test_adjusting_is_least_squares_on_the_measured_values():
    rng = np.random.default_rng(0)
    frame = framed(rng.normal(size=(40, 6)))
    frame.iloc[:5, 0] = np.nan
    sheet = pd.DataFrame({"Plate": plates(40), "Age": rng.uniform(20, 80, 40)}, frame.index)
    dataset = Recipe.of({"samples": sheet, "adjust": ["plate", "Age"]}).dataset(frame)
    assert dataset.effective_n == 40 - 5
    for protein in ("PROT0", "PROT1"):
        left = smf.ols(f"{protein} ~ C(Plate) + Age", frame.join(sheet)).fit().resid
        expected = left + frame[protein].mean()
        np.testing.assert_allclose(dataset.values[protein][left.index], expected, atol=1e-7)


def test_confounding_is_told_and_an_impossible_adjustment_is_refused():
    frame = framed(np.random.default_rng(0).normal(size=(50, 8)))
    arm = np.where(plates(50) < 2, "treated", "control")
    sheet = pd.DataFrame({"Plate": plates(50), "Arm": arm, "Sex": ["f", "m"] * 25}, frame.index)
    [text] = Recipe.of({"samples": sheet, "adjust": ["Plate"]}).dataset(frame).warnings[:1]
    assert "confounded with “Arm” (100%)" in text and "Sex" not in text
    sheet["Tube"] = [f"t{k}" for k in range(50)]
    for column, message in {"Tube": "would use up 49", "Day": "no sample annotation"}.items():
        with pytest.raises(InputError, match=message):
            Recipe.of({"samples": sheet, "adjust": [column]}).dataset(frame)


@pytest.mark.parametrize("p", [10, 200, 3_000])
@pytest.mark.parametrize("kind", NOISES)
def test_noise_stays_noise(kind, p):
    (make, options), rng = NOISES[kind], np.random.default_rng(p)
    values = make(rng.normal(size=(50, p)), rng)
    assert not prepared(values, sheet="adjust" in options, **options).exceeds_chance(0)


@pytest.mark.parametrize("kind", NOISES)
def test_one_small_module_is_still_seen(kind):
    (make, options), rng = NOISES[kind], np.random.default_rng(0)
    values = rng.normal(size=(50, 200))
    values[:, ::20] += 1.5 * rng.normal(size=(50, 1))
    assert prepared(make(values, rng), sheet="adjust" in options, **options).exceeds_chance(0)


@pytest.mark.parametrize("fill", ["median", "minimum"])
@pytest.mark.parametrize("cause", ["plex", "abundance"])
@pytest.mark.parametrize("share", [0.2, 0.4])
def test_proteins_with_the_same_gaps_do_not_become_a_cluster(cause, fill, share):
    """Beside real modules, so that the verdict of noise cannot hide such a cluster."""
    rng = np.random.default_rng(0)
    values = rng.normal(size=(80, 120))
    values[:, :40] += 1.5 * rng.normal(size=(80, 4)).repeat(10, axis=1)
    gappy = values[:, 40:60]
    if cause == "plex":
        gappy[: int(80 * share)] = np.nan
    else:  # the weak samples lose their low values
        seen = gappy + 3 * rng.normal(size=(80, 1))
        gappy[seen < np.quantile(seen, share, axis=0)] = np.nan

    def together(frame):
        """How much more often two gappy proteins share a cluster than two other lone ones."""
        labels = analysed(frame, fill=fill, max_missing=0.5).clusters["cluster"].to_numpy()
        same = labels[:, None] == labels
        return same[40:60, 40:60].mean() - same[60:, 60:].mean()

    frame = framed(values)
    assert together(frame) < 0.25
    if cause == "plex":  # what plain filling would have made
        assert together(frame.fillna(frame.min())) > 0.5


def test_a_column_with_an_innocent_name_is_named_if_the_clusters_vanish_without_it():
    rng = np.random.default_rng(0)
    frame = framed(with_batch(rng.normal(size=(80, 60)), rng))
    frame["Site"] = [f"s{k}" for k in plates(80)]
    [(text, remedy)] = analysed(frame).remedies.items()
    assert "“Site”" in text and "vanish" in text
    assert analysed(frame, **remedy.changes).summary["structure"] == "none"


def test_real_modules_that_differ_between_groups_get_no_warning():
    rng, treated = np.random.default_rng(0), np.arange(80) % 2
    factors = rng.normal(size=(80, 4)) + np.outer(treated, [2, -2, 2, -2])
    frame = framed(factors.repeat(10, axis=1) + 0.6 * rng.normal(size=(80, 40)))
    assert analysed(frame.assign(Arm=np.array(["a", "b"])[treated])).remedies == {}


@pytest.mark.parametrize(
    ("name", "named"),
    [
        ("outlier_one_sample.csv", "“sample_8”"),
        ("technical_replicates.csv", "in 12 groups"),
        ("batch_only.csv", "“Batch”"),
        ("mq_tmt_plexes.txt", "“Plex”"),
    ],
)
def test_made_up_files_are_noise_after_the_remedy(shared, name, named):
    analysis = analysed(shared / "reader-cases" / name)
    [(text, remedy)] = analysis.remedies.items()
    assert named in text and text in analysis.summary["warnings"]
    assert analysed(analysis, **remedy.changes).summary["structure"] == "none"
