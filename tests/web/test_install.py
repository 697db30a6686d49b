"""The package as users get it: installed away from the checkout."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.web.harness import ROOT, Server


def uv(*arguments):
    subprocess.run([sys.executable, "-m", "uv", "--quiet", *map(str, arguments)], check=True)


def lend_kernels(venv):
    """Compiling them all again would take a minute. One is left, for the first start to compile."""
    (package,) = venv.glob("**/site-packages/bngc_dash")
    for kernel in (ROOT / "bngc_dash").glob("**/__pycache__/*.nb[ic]"):
        copy = package / kernel.relative_to(ROOT / "bngc_dash")
        if copy.parent.parent.exists() and not kernel.name.startswith("dp_means."):
            copy.parent.mkdir(exist_ok=True)
            shutil.copy(kernel, copy)
    return package


def test_an_installed_wheel_serves_the_styled_page_and_runs_a_cohort(visit, tmp_path):
    uv("build", "--wheel", "--out-dir", tmp_path, ROOT)
    uv("venv", "--python", sys.executable, tmp_path / "venv")
    uv("pip", "install", "--python", tmp_path / "venv", *tmp_path.glob("*.whl"))
    package = lend_kernels(tmp_path / "venv")
    command = [tmp_path / "venv" / ("Scripts" if os.name == "nt" else "bin") / "bngc-dash"]
    with Server(tmp_path / "home", command=command, popen={"cwd": tmp_path}) as server:
        user = visit(server.url)
        header = "getComputedStyle(document.querySelector('header')).display"
        assert user.page.evaluate(header) == "flex"
        user.pick("READ")
        user.expects("#heatmap", "RTK")
        assert b"READ" in user.download("Report, to read offline").path().read_bytes()
    assert list(package.glob("**/dp_means.*.nbc"))


@pytest.mark.slow
def test_an_install_from_git_has_the_code_the_styles_and_the_cohorts(tmp_path):
    if not ((ROOT / ".git").exists() and shutil.which("git")):
        pytest.skip("needs a git checkout")
    options = "--python", sys.executable, "--no-deps", "--target", tmp_path
    uv("pip", "install", *options, f"git+{ROOT.as_uri()}")
    package = tmp_path / "bngc_dash"
    for name in ("web/app.py", "export/report/page.html", "assets/style.css", "data/pathways.json"):
        assert (package / name).is_file()
    assert len(list(package.glob("data/tcga/*.npz"))) == 30
