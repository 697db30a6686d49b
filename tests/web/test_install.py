"""The package as users get it: installed away from the checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.web.harness import Server

ROOT = Path(__file__).resolve().parents[2]


def uv(*arguments):
    subprocess.run([sys.executable, "-m", "uv", "--quiet", *map(str, arguments)], check=True)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_serves_the_styled_page_and_runs_a_cohort(visit, tmp_path, source):
    if source == "wheel":
        uv("build", "--wheel", "--out-dir", tmp_path, ROOT)
        (package,) = tmp_path.glob("*.whl")
    elif (ROOT / ".git").exists() and shutil.which("git"):
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("needs a git checkout")
    uv("venv", "--python", sys.executable, tmp_path / "venv")
    uv("pip", "install", "--python", tmp_path / "venv", package)
    command = [tmp_path / "venv" / ("Scripts" if os.name == "nt" else "bin") / "bngc-dash"]
    with Server(tmp_path / "home", command=command, popen={"cwd": tmp_path}) as server:
        user = visit(server.url)
        assert (
            user.page.evaluate("getComputedStyle(document.querySelector('header')).display")
            == "flex"
        )
        user.pick("READ")
        user.expects("#heatmap", "RTK")
        assert b"READ" in user.download("Report, to read offline").path().read_bytes()


def test_app_py_serves_the_page(visit, home):
    with Server(home, command=[sys.executable, ROOT / "app.py"]) as server:
        user = visit(server.url)
        user.pick("READ")
        user.expects("#headline", "clusters of four or more")
