"""Release c808c4f kept the 500 most variable proteins unless told otherwise.

Its `bngc-dash run wide.csv` wrote the file here, from 16 made-up samples × 520 proteins.
"""

import lzma
from pathlib import Path

import numpy as np
import pytest

from bngc_dash import load_analysis
from bngc_dash.export.methods.repeat import command
from bngc_dash.storage.home import new_id
from bngc_dash.storage.results import load_result, save_result
from bngc_dash.web.jobs.sources import SavedSource

WIDE = Path(__file__).parents[1] / "data" / "version-1-wide.bngc.xz"


@pytest.fixture
def old(save):
    return save(lzma.decompress(WIDE.read_bytes()))


@pytest.mark.slow
def test_it_reopens_with_its_500_proteins_and_their_clusters_at_every_lambda(old):
    analysis, result_id = load_analysis(old), new_id()
    save_result(analysis, result_id)  # as the page does with an uploaded one, in today's format
    with np.load(old) as written:
        path = written["path"]
    assert path.shape == (35, 500)
    for opened in (analysis, load_result(result_id)):
        assert opened.headline.startswith("495 of 500 proteins fall into 42 clusters")
        for lam, labels in zip(opened.lambdas, path, strict=True):
            assert opened.at(lam).clusters["cluster"].tolist() == labels.tolist()


def test_repeating_it_or_changing_a_setting_keeps_those_500(old):
    analysis, result_id = load_analysis(old), new_id()
    assert "--max-proteins 500" in command(analysis)
    assert "500 most variable" in analysis.methods
    save_result(analysis, result_id)
    again = SavedSource(result_id).plan({"dimension": 20}).finish()
    assert again.dataset.proteins == analysis.dataset.proteins
    assert again.embedding.dimension == 20
