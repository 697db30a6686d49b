import gzip
import re
import runpy
import shlex
import tomllib
from pathlib import Path

import pytest

from bngc_dash.cli import main
from bngc_dash.results.settings import RUN_OPTIONS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), ROOT / "data/README.md"]

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.fixture
def example_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(ROOT / "docs/walk/example_files.py"))["write"](tmp_path, proteins=150)


def test_the_python_examples_run_and_keep_the_genes(example_files):
    names = {}
    for block in blocks(ROOT / "docs/python.md", "python"):
        exec(block, names)
    for name in ("analysis", "adjusted", "finer"):
        assert (names[name].clusters["gene"] != "").mean() > 0.9
    assert names["finer"].summary["lambda"] == 1.2


def test_no_other_page_has_python_that_is_not_run():
    assert [page.name for page in PAGES if blocks(page, "python")] == ["python.md"]


def test_the_walks_command_runs(shared, tmp_path, monkeypatch, capsys):
    lines = "".join(blocks(ROOT / "docs/walkthrough.md", "sh")).splitlines()
    (words,) = [shlex.split(line) for line in lines if line.startswith("bngc-dash run")]
    monkeypatch.chdir(tmp_path)
    for name, kind in ((words[2], "orig"), (words[4], "orig_annot")):
        with gzip.open(shared / f"proteomes/small_tmt_ccrcc.{kind}.tsv.gz") as file:
            Path(name).write_bytes(b"".join(file.readlines()[:300]))
    assert main(words[1:]) == 0
    assert "Tumor against Normal, within each subject" in capsys.readouterr().out


def test_every_flag_of_run_is_in_the_manual():
    named = set(re.findall(r"--([\w-]+)", (ROOT / "docs/using.md").read_text("utf-8")))
    assert {option.flag for option in RUN_OPTIONS.values()} <= named


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_citation_file_has_the_version():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    assert f"\nversion: {version}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
