"""A home folder that release c808c4f wrote: see tests/data/make_release_home.py."""

import io
import json
import os
import tarfile

import pandas as pd
import pytest

from tests.data.make_release_home import made, table
from tests.web.client import Client, destination
from tests.web.harness import ROOT, Server


@pytest.fixture
def written(home):
    """What the release said about each of its results."""
    with tarfile.open(ROOT / "tests" / "data" / "release-home.tar.xz") as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)
        archive.extractall(home)
    for path in home.rglob("*"):
        os.utime(path)  # as if it were today: caches expire
    return json.loads((home / "expected.json").read_text())


def rows(text, name):
    frame = pd.read_csv(io.StringIO(text))
    return frame.set_index(["source", "target"]).sort_index() if name == "edges.csv" else frame


@pytest.mark.slow
def test_all_that_the_first_release_stored_opens_whole(home, written):
    stored = {path: path.read_bytes() for path in (home / "analyses").iterdir()}
    with Server(home) as server:
        client = Client(server.url)
        client.session.cookies.clear()
        client.session.cookies["bngc_browser"] = written["browser"]

        assert len(written["tables"]) == 8 * 35 + 7 + 3
        for result, name, lam, text in written["tables"]:
            then, now = rows(text, name), rows(table(client, result, name, lam), name)
            if "stability" in then:  # the rule for the score has changed, but the refits are there
                assert now["stability"].isna().equals(then.pop("stability").isna())
            pd.testing.assert_frame_equal(now[then.columns], then, obj=f"{name} at λ = {lam}")

        listed = json.dumps(client.call("recent-open"))
        assert "overlapping.csv, with stability" in listed and "Unfinished" in listed
        for kind, result in written["results"].items():
            assert result in listed
            screen = json.dumps(client.call("route", route={"id": result}))
            assert ('"value": 50' if kind == "lesson" else "overlapping.csv") in screen

        job = written["unfinished"]
        assert "stopped before it finished" in json.dumps(client.progress(job))
        again = client.call("job-cancel", changed="job-retry", job={"job": job})
        assert destination(again)["job"] != job

        # The fit in its cache is of another method, and must not be taken for one of today's.
        fits = set((home / "cache" / "fits").iterdir())
        client.call("job-cancel", job=destination(again))
        result = made(client, {"kind": "analysis", "source": written["fitted"]})
        clusters = rows(table(client, result, "clusters.csv", None), "")["cluster"]
        assert (clusters.unique() == clusters.to_numpy().reshape(4, 6).T).all()
        assert len(set((home / "cache" / "fits").iterdir()) - fits) == 1
    assert "ERROR" not in server.log
    assert all(path.read_bytes() == content for path, content in stored.items())
