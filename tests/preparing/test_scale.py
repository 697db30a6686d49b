"""Which values are logged, and which stand for a gap."""

import numpy as np
import pandas as pd
import pytest

from bngc_dash.preparing.choices import Preparation
from bngc_dash.preparing.preparation import prepare
from bngc_dash.reading import matrix_from_frame
from tests.reading.tables import logs, said

LOGS = logs([f"S{k}" for k in range(30)]).T
LINEAR = np.exp2(LOGS - 22)
SCALES = {
    "linear": (LINEAR, True),
    "ratios": (np.exp2(LOGS - LOGS.mean()), True),
    "fractions": (LINEAR * 1e-5, True),
    "logs": (LOGS, False),
    "rounded logs": (LOGS.round(), False),
    "centred": (LOGS - 22, False),
    "npx": (LOGS - 17, False),
    "logs of x + 1": (np.log2(1 + 4 * LINEAR), False),
}


def with_cells(table, share, value):
    return table.mask(np.random.default_rng(0).random(table.shape) < share, value)


@pytest.mark.parametrize("share", [0, 0.002, 0.12])
@pytest.mark.parametrize("scale", SCALES)
def test_zeros_do_not_change_the_scale(scale, share):
    table, linear = SCALES[scale]
    assert prepare(matrix_from_frame(with_cells(table, share, 0))).logged == linear


@pytest.mark.parametrize("mean", [1, 5, 40])
def test_counts(mean):
    counts = LINEAR * 0 + np.random.default_rng(0).poisson(mean * LINEAR)
    prepared = prepare(matrix_from_frame(counts))
    assert "counts" in said(prepared, "log")
    np.testing.assert_allclose(prepared.values, np.log2(counts[prepared.values.columns] + 1))


@pytest.mark.parametrize(
    ("table", "filler"),
    [(2**LOGS, 1), (2**LOGS, 1000), (2**LOGS, -1), (LOGS, 1), (LOGS - 22, -99), (LINEAR, 1e-6)],
)
def test_a_filler_is_a_gap_unless_zeros_are_said_to_be_real(table, filler):
    filled = matrix_from_frame(with_cells(table, 0.05, filler))
    gaps = matrix_from_frame(with_cells(table, 0.05, np.nan))
    assert prepare(filled).values.equals(prepare(gaps).values)
    assert "filler" not in said(prepare(filled, Preparation(zeros_missing=False)), "zeros")


def test_values_clipped_at_a_detection_limit_are_no_filler():
    clipped = matrix_from_frame(LOGS.clip(lower=LOGS.stack().quantile(0.02)))
    assert "filler" not in said(prepare(clipped), "zeros")


def test_zeros_among_log10_values_are_gaps():
    table = (LOGS - 6) * np.log10(2)
    zeros, gaps = (matrix_from_frame(with_cells(table, 0.05, cell)) for cell in (0, np.nan))
    assert prepare(zeros).values.equals(prepare(gaps).values)


RELATIVE = {
    "ratios to the controls' mean": lambda table: table / table[: len(table) // 2].mean(),
    "ratios to one control": lambda table: table / table.iloc[0],
    "percentages of a protein": lambda table: (100 * table / table.sum()).round(3),
    "fractions of a protein": lambda table: table / table.sum(),
    "percentages of a sample": lambda table: 100 * table.div(table.sum(axis=1), axis=0),
}


@pytest.mark.parametrize("n", [4, 6, 12])
@pytest.mark.parametrize("way", RELATIVE)
def test_a_fourfold_rise_in_relative_values_is_two_log2_units(way, n):
    table = np.exp2(22 + (LOGS[:n] - LOGS[:n].mean()) / 4)
    table.iloc[n // 2 :, :8] *= 4
    prepared = prepare(matrix_from_frame(RELATIVE[way](table)))
    change = prepared.values[n // 2 :].mean() - prepared.values[: n // 2].mean()
    assert change.iloc[:8].mean() - change.iloc[8:].mean() == pytest.approx(2, abs=0.2)


@pytest.mark.parametrize("n", [4, 6])
def test_a_small_study_of_many_proteins_is_logged_once(n):
    rng = np.random.default_rng(n)
    linear = np.exp2(rng.normal(0, 1.5, 500) + rng.normal(0, 0.4, (n, 500)))
    for values in (linear, np.log2(linear), np.log2(1 + 8 * linear), np.log10(linear) + 6):
        table = pd.DataFrame(values).add_prefix("PROT")
        assert prepare(matrix_from_frame(table)).logged == (values is linear)
