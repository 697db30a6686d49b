import os
import sys

import pandas as pd
import pytest

from tests.made_up import modules
from tests.web.harness import QUIET, ROOT, SAVING_DATA, Server, User, chromium, find_chromium

AS_ON_WINDOWS = [sys.executable, ROOT / "tests" / "web" / "as_on_windows.py"]
AS_HERE = [sys.executable, ROOT / "tests" / "web" / "with_held_fits.py"]
COMMAND = AS_ON_WINDOWS if os.environ.get("AS_ON_WINDOWS") else AS_HERE
# A test's page is gone before the optimising compilers could pay for themselves.
_UNOPTIMISED = "--js-flags=--no-turbofan --no-maglev"


@pytest.fixture(scope="session")
def browser():
    with chromium(_UNOPTIMISED) as started:
        yield started


@pytest.fixture(scope="session")
def profile(browser, tmp_path_factory):
    """A profile on disk, which keeps the page's compiled scripts from one test to the next."""
    options = {"executable_path": find_chromium(), "args": [*QUIET, _UNOPTIMISED]}
    folder = tmp_path_factory.mktemp("profile")
    with browser.browser_type.launch_persistent_context(folder, **options) as started:
        started.add_init_script(SAVING_DATA)
        yield started


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server"), command=COMMAND) as started:
        yield started


@pytest.fixture
def visit(browser):
    """Opens a URL in a new browser profile."""
    users = []

    def opened(url, **options):
        users.append(User(browser, url, **options))
        return users[-1]

    yield opened
    for user in users:
        user.context.close()


@pytest.fixture
def user(browser, profile, server):
    """Whatever this user does, the console stays clean and no other host is asked for anything."""
    profile.clear_cookies()  # so that the server meets a newcomer
    profile.clear_permissions()
    user = User(browser, server.url, profile=profile)
    yield user
    for page in profile.pages[1:]:  # the first is the blank one that keeps the browser open
        page.close()
    assert user.complaints == []
    assert [
        url for url in user.requests if not url.startswith((server.url, "blob:", "data:"))
    ] == []


@pytest.fixture
def matrix(tmp_path):
    modules()[0].assign(Arm=["treated", "control"] * 60).to_csv(tmp_path / "mine.csv")
    return tmp_path / "mine.csv"


@pytest.fixture
def study(tmp_path):
    """The files of a matrix and of its sample sheet."""
    frame = modules(seed=5)[0]
    frame.to_csv(tmp_path / "study.csv")
    sheet = pd.DataFrame({"Arm": ["treated", "control"] * 60, "Age": range(120)}, frame.index)
    sheet.to_csv(tmp_path / "sheet.csv")
    return tmp_path / "study.csv", tmp_path / "sheet.csv"
