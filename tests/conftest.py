import os
from pathlib import Path

import pytest

from bngc_dash.preparing.dataset import cohort_dataset, example_dataset
from bngc_dash.reading import read_matrix
from bngc_dash.results.pipeline import run_analysis
from bngc_dash.results.settings import Settings

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.hookimpl(tryfirst=True)  # before -m selects
def pytest_collection_modifyitems(items):
    for item in items:
        if "browser" in item.fixturenames:
            item.add_marker("browser")
        elif {"server", "shared"} & set(item.fixturenames):
            item.add_marker("slow")
    items.sort(key=lambda item: not item.get_closest_marker("first"))


@pytest.fixture(scope="session")
def shared():
    """The folder of real files, which is not part of the repository."""
    if not SHARED.is_dir():
        reason = "needs the real data files in ../shared"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    return SHARED


@pytest.fixture(scope="session")
def example():
    """The analysis of the simulated example."""
    return run_analysis(example_dataset(), Settings())


@pytest.fixture(scope="session")
def luad():
    return run_analysis(cohort_dataset("LUAD"), Settings())


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test touches the real user's saved analyses."""
    monkeypatch.setenv("BNGC_DASH_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture(autouse=True)
def imports_from_the_working_folder(monkeypatch):
    """Starting a worker forbids that for the rest of the process, and so for later tests."""
    monkeypatch.delenv("PYTHONSAFEPATH", raising=False)


@pytest.fixture
def save(tmp_path):
    """Write text or bytes as an upload is stored: under a name that says nothing."""

    def save(content):
        path = tmp_path / "upload"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def read(save):
    return lambda content, **options: read_matrix(save(content), **options)
