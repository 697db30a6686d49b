import io
import json
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from bngc_dash import InputError, load_analysis
from bngc_dash.export.tables import made_tables
from bngc_dash.storage.archive import write_analysis
from bngc_dash.support.files import atomic_write

# Every later release must open this file. Never write it again.
VERSION_1 = Path(__file__).parents[1] / "data" / "version-1.bngc"


def altered(path, name, content):
    with zipfile.ZipFile(VERSION_1) as source, zipfile.ZipFile(path, "w") as copy:
        for part in source.namelist():
            copy.writestr(part, content if part == name else source.read(part))
    return path


def as_npy(array):
    stream = io.BytesIO()
    np.save(stream, array, allow_pickle=True)
    return stream.getvalue()


def test_version_1_opens_whole():
    analysis = load_analysis(VERSION_1)
    assert analysis.clusters["cluster"].tolist() == [1] * 5 + [2] * 5 + [3] * 5
    assert analysis.clusters["stability"].min() > 0.9
    assert analysis.at(30).summary["n_clusters"] == 1
    expected = {
        "n_samples": 60,
        "lambda": 0.55,
        "seed": 7,
        "method": "mixture",
        "structure": "separate",
    }
    assert expected.items() <= analysis.summary.items()
    assert analysis.enrichment["hits"].tolist() == [5, 0, 0]
    assert analysis.edges.iloc[0, :4].tolist() == ["PROT6", "PROT9", 0.4799, 0.999999]
    assert analysis.dataset.annotations["Arm"].tolist() == ["treated", "control"] * 30
    assert analysis.dataset.values.iloc[0, 0] == 0.0439


@pytest.mark.parametrize("name", ["example", "luad"])
def test_an_analysis_comes_back_the_same_at_every_lambda(request, tmp_path, name):
    analysis = request.getfixturevalue(name).at(1.2)
    with atomic_write(tmp_path / "saved") as stream:
        write_analysis(analysis, stream)
    again = load_analysis(tmp_path / "saved")
    assert again.summary == analysis.summary
    np.testing.assert_array_equal(again.dataset.correlations, analysis.dataset.correlations)
    for lam in (None, 4):
        expected = made_tables(analysis.at(lam))
        for title, table in made_tables(again.at(lam)).items():
            pd.testing.assert_frame_equal(table, expected[title])


def test_a_newer_version_is_named(tmp_path):
    manifest = json.dumps({"format": "bngc-analysis", "format_version": 5})
    with pytest.raises(InputError, match="newer bngc-dash, in format version 5"):
        load_analysis(altered(tmp_path / "new", "manifest.json", manifest))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("path.npy", as_npy(np.array([print], object))),
        ("path.npy", as_npy(np.full((36, 15), 999))),
        ("kept.npy", as_npy(np.ones(3, bool))),
        ("manifest.json", "[]"),
    ],
    ids=["pickle", "labels", "shape", "manifest"],
)
def test_parts_that_do_not_fit_are_refused(tmp_path, name, content):
    with pytest.raises(InputError, match="damaged"):
        load_analysis(altered(tmp_path / "bad", name, content))


def test_damaged_bytes_are_refused_or_harmless(tmp_path):
    rng, whole, refused = np.random.default_rng(0), VERSION_1.read_bytes(), 0
    expected = load_analysis(VERSION_1)
    for trial in range(150):
        at = int(rng.integers(len(whole)))
        damaged = whole[:at] + (
            b"" if trial % 3 == 0 else bytes([whole[at] ^ 16]) + whole[at + 1 :]
        )
        (tmp_path / "bad").write_bytes(damaged)
        try:
            opened = load_analysis(tmp_path / "bad")
        except InputError:
            refused += 1
        else:
            assert opened.clusters.equals(expected.clusters) and opened.edges.equals(expected.edges)
    assert refused > 100


def test_a_failed_write_leaves_the_old_file(tmp_path, example):
    (tmp_path / "saved").write_bytes(b"old")
    with pytest.raises(TypeError), atomic_write(tmp_path / "saved") as stream:
        write_analysis(replace(example, version=object()), stream)
    assert [(path.name, path.read_bytes()) for path in tmp_path.iterdir()] == [("saved", b"old")]
