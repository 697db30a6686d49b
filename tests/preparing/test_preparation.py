import json
import math
from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest

from bngc_dash.preparing.preparation import Preparation, prepare
from bngc_dash.reading import matrix_from_frame
from bngc_dash.support.errors import InputError
from tests.made_up import modules, noise
from tests.reading.tables import GENES, assert_reads_as, example, said, warned

FRAME = example(60)


def prepared(frame, **choices):
    return prepare(matrix_from_frame(frame), Preparation(**choices))


def test_a_clean_matrix_is_unchanged_and_each_decision_is_stated():
    result = prepared(FRAME)
    assert_reads_as(result, FRAME)
    topics = sorted(decision.topic for decision in result.decisions)
    assert topics == ["fill", "log", "max_proteins", "missing", "zeros"]
    assert not warned(result)


@pytest.mark.parametrize("level", [0, 20])
def test_linear_values_are_logged(level):
    raw = 2 ** (FRAME + level)
    assert_reads_as(prepared(raw), np.log2(raw))
    assert_reads_as(prepared(raw, log=False), raw)
    assert not prepared(FRAME + 20).logged
    assert_reads_as(prepared(FRAME + 20, log=True), np.log2(FRAME + 20))


@pytest.mark.parametrize("frame", [2 ** (FRAME + 20), FRAME + 20], ids=["raw", "logged"])
def test_zeros_among_intensities_are_gaps(frame):
    frame = frame.copy()
    frame.iloc[0, 0] = 0
    result = prepared(frame)
    assert result.gaps[0, 0] and result.gaps.sum() == 1
    assert result.values.iloc[0, 0] == pytest.approx(np.median(FRAME.iloc[1:, 0] + 20))
    assert prepared(frame, zeros_missing=False).values.iloc[0, 0] == 0


def test_zeros_among_centred_values_or_counts_are_real():
    assert_reads_as(prepared(FRAME.round(1)), FRAME.round(1))
    counts = (4 ** (FRAME + 1.5) - 1).abs().round()
    assert_reads_as(prepared(counts), np.log2(counts + 1))


def test_sparse_proteins_go_and_gaps_are_filled():
    frame = FRAME.copy()
    frame.iloc[:12, 0] = frame.iloc[:13, 1] = math.nan
    result = prepared(frame)
    assert_reads_as(result, frame.drop(columns="PTEN").fillna(frame.median()))
    assert "“PTEN”" in said(result, "missing")
    frame = FRAME.copy()
    frame.iloc[:12, 0] = frame.iloc[10:23, 1] = math.nan
    assert_reads_as(prepared(frame, max_missing=1, fill="minimum"), frame.fillna(frame.min()))


def test_notes_on_gaps_name_the_limit_that_was_used_and_tell_sparse_from_empty():
    frame = FRAME.assign(VOID=math.nan)
    frame.iloc[:20, 0] = frame.iloc[:40, 1] = math.nan
    result = prepared(frame, max_missing=0.5)
    sparse, empty = said(result, "missing").split("Never measured")
    assert "leaves out 2 of" in sparse and "over 50%" in sparse and "“PTEN”" in sparse
    assert empty == ": “VOID”."
    assert not any("20%" in decision.text for decision in result.scaled.decisions)


def test_constant_empty_and_identical_proteins_go():
    result = prepared(FRAME.assign(FLAT=0.1, VOID=math.nan, TWIN=FRAME["TP53"]), max_missing=1)
    assert_reads_as(result, FRAME)
    assert "“FLAT”" in said(result, "proteins")
    assert "“TWIN”" in said(result, "proteins")
    assert "“VOID”" in said(result, "missing")


def test_nearly_empty_samples_go_before_proteins_are_judged():
    frame = example(12, [f"P{k}" for k in range(20)])
    frame.iloc[:3, 1:] = math.nan
    assert_reads_as(prepared(frame), frame[3:])


def test_the_most_variable_are_kept_in_their_order():
    frame = example(20, [f"P{k}" for k in range(600)])
    result = prepared(frame, max_proteins=500)
    assert_reads_as(result, frame.loc[:, frame.var().rank(ascending=False) <= 500])
    assert "500 most variable of 600" in said(result, "max_proteins")
    assert prepared(frame).values.shape == (20, 600)
    assert "max_proteins" in warned(prepared(frame / frame.std(), max_proteins=500))


def test_few_samples_or_proteins():
    assert warned(prepared(FRAME[:4])) == warned(prepared(FRAME[:49])) == {"samples"}
    with pytest.raises(InputError, match="Too few samples"):
        prepared(FRAME[:3])
    with pytest.raises(InputError, match="Too few proteins"):
        prepared(FRAME[GENES[:3]].assign(FLAT=1.0))


def test_subset_by_barcode():
    frame = FRAME.set_axis([f"TCGA-AA-{k:04d}-{'01' if k < 50 else '11'}A" for k in range(60)])
    assert "normal tissue (10)" in said(prepared(frame), "samples")
    result = prepared(frame, subset_column="Sample type", subset_value="Primary tumour")
    assert_reads_as(result, frame[:50])
    assert len(result.annotations) == 50
    assert not warned(result)
    with pytest.raises(InputError, match="Normal tissue"):
        prepared(frame, subset_column="Sample type", subset_value="other")
    with pytest.raises(InputError, match="Choose from “Sample type”"):
        prepared(frame, subset_column="other", subset_value="other")


@pytest.mark.parametrize(
    "choice",
    [
        {"log": "yes"},
        {"max_missing": 20},
        {"max_missing": math.nan},
        {"fill": "mean"},
        {"max_proteins": 30_001},
        {"max_proteins": 10.5},
        {"subset_column": "a"},
    ],
)
def test_bad_choices(choice):
    with pytest.raises(InputError):
        Preparation(**choice)


def test_choices_survive_json():
    choices = Preparation(log=True, max_proteins=np.int64(50))
    assert Preparation(**json.loads(json.dumps(asdict(choices)))) == choices


def test_a_frame_is_tidied_but_not_changed():
    frame = FRAME.reset_index(drop=True).assign(kind="a", flag=True, SetID=3)
    frame["PTEN"] = frame["PTEN"].astype(object)
    frame["TP53"] = frame["TP53"].astype("Float64")
    frame.iloc[0, :3] = [math.inf, None, pd.NA]
    before = frame.copy()
    matrix = matrix_from_frame(frame)
    values = matrix.values.copy()
    prepare(matrix)
    expected = FRAME.set_axis([str(k) for k in range(60)])
    expected.iloc[0, :3] = math.nan
    assert_reads_as(matrix, expected)
    assert list(matrix.annotations) == ["kind", "flag", "SetID"]
    assert frame.equals(before)
    assert matrix.values.equals(values)


@pytest.mark.parametrize(
    "frame",
    [FRAME.values, pd.DataFrame(), pd.DataFrame({"a": ["x"]}), pd.DataFrame({"a": [1.5, 2, "x"]})],
)
def test_unusable_frames(frame):
    with pytest.raises(InputError):
        matrix_from_frame(frame)


def test_one_large_protein_or_sample_does_not_switch_logs_on():
    column, row = (FRAME + 20).assign(PLT=np.linspace(150, 400, 60)), FRAME + 20
    row.iloc[4] *= 60
    for frame, name in ((column, "“PLT”"), (row, "“S5”")):
        result = prepared(frame)
        assert_reads_as(result, frame)
        assert "log" in warned(result)
        assert name in said(result, "log")
    assert prepared((2**FRAME).assign(ALB=2 ** (FRAME["TP53"] + 12))).logged


def test_a_frame_with_proteins_in_rows_is_read_as_given_with_a_warning():
    assert not warned(matrix_from_frame(FRAME))
    assert not warned(matrix_from_frame(pd.DataFrame(FRAME.values)))
    for frame in (FRAME.T, FRAME.reset_index(drop=True).T):
        matrix = matrix_from_frame(frame)
        assert matrix.values.shape == frame.shape
        assert warned(matrix) == {"orientation"}
        assert "pass frame.T " in said(matrix, "orientation")
    matrix = matrix_from_frame(FRAME.T.add_prefix("Ctrl_").reset_index(names="Gene"))
    assert "frame.set_index('Gene').T" in said(matrix, "orientation")


@pytest.mark.parametrize("frame", [noise(p=150), noise(n=20, p=700), modules(size=20)[0]])
def test_unequal_loading_gets_a_warning_and_is_left_as_it_is(frame):
    loaded = frame.add(1.5 * np.random.default_rng(9).normal(size=len(frame)), axis=0) + 20
    result = prepared(2**loaded, max_proteins=1000)
    assert_reads_as(result, loaded)
    assert "unnormalised" in said(result, "samples")
    assert "unnormalised" not in said(
        prepared(loaded.sub(loaded.median(axis=1), axis=0)), "samples"
    )


@pytest.mark.parametrize("n", [20, 120])
@pytest.mark.parametrize(("k", "size"), [(1, 30), (2, 40), (3, 30), (4, 8), (6, 20)])
def test_modules_are_not_taken_for_loading(n, k, size):
    for seed in range(5):
        assert "unnormalised" not in said(prepared(modules(seed, n, k, size)[0]), "samples")


def test_an_unknown_antibody_split_between_batches_gets_a_warning():
    """The halves of a known one are joined."""
    names = "Novel.M.C", "Novel.R.V"
    first, values = np.arange(60) < 21, example(60, seed=1)["TP53"]
    frame = FRAME.assign(**{names[0]: values.where(first), names[1]: values.where(~first)})
    result = prepared(frame)
    assert_reads_as(result, FRAME)
    assert warned(result) == {"missing"}
    assert f"“{names[0]}” and “{names[1]}”" in said(result, "missing")
    assert "allow 35% missing" in said(result, "missing")
    assert names[1] in prepared(frame, max_missing=0.35).values
    assert not warned(prepared(frame.assign(**{names[1]: -values.where(first)})))


@pytest.mark.parametrize("choice", [None, True, False])
def test_zeros_that_the_format_made_missing_are_not_denied(read, choice):
    table = (2 ** (FRAME.T + 20)).add_prefix("LFQ intensity ")
    table.iloc[0, 0] = 0
    matrix = read(table.to_csv(index_label="Protein IDs"))
    result = prepare(matrix, Preparation(zeros_missing=choice))
    assert result.gaps[0, 0] and result.gaps.sum() == 1
    assert "missing already" in said(result, "zeros")
