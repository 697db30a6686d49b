"""An unused channel is left out, and a faint control is not."""

import pandas as pd
import pytest

from bngc_dash.results.recipe import Recipe
from tests.reading.tables import logs

CHANNELS = [str(k) for k in range(1, 11)]
PULL_DOWN = [f"bait_{k}" for k in range(7)] + ["IgG_1", "IgG_2", "IgG_3"]


def prepared(names, faint, groups=None):
    table = logs(names).T
    table.iloc[-faint:] -= 5
    sheet = groups and pd.DataFrame({"name": names[: len(groups)], "group": groups})
    return Recipe.of({"samples": sheet}).dataset(2**table)


@pytest.mark.parametrize("groups", [None, [*"aaabbbccc"], [*"aaabbbccc", "Empty"]])
def test_an_empty_channel_is_named_and_left_out(groups):
    dataset = prepared(CHANNELS, 1, groups)
    assert list(dataset.values.index) == CHANNELS[:9]
    assert any("1 empty channel" in text and "“10”" in text for text in dataset.warnings)
    assert not any("unnormalised" in text for text in dataset.warnings)


def test_faint_samples_that_the_design_names_stay():
    assert prepared(PULL_DOWN, 3).n == 10
    assert prepared(CHANNELS, 3, ["bait"] * 7 + ["empty vector"] * 3).n == 10
