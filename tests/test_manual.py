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


def text(path):
    return (ROOT / path).read_text("utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.fixture
def example_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(ROOT / "docs/walk/example_files.py"))["write"](tmp_path, proteins=150)


def test_the_python_examples_run_and_give_tables_that_the_manual_lists(example_files):
    names = {}
    for block in blocks(ROOT / "docs/python.md", "python"):
        exec(block, names)
    for name in ("analysis", "adjusted", "finer"):
        assert (names[name].clusters["gene"] != "").mean() > 0.9
    assert names["finer"].summary["lambda"] == 1.2

    listed = dict(re.findall(r"^- \*\*`(\w+)`\*\*: (.*)", text("docs/exports.md"), re.M))
    assert names["analysis"].tables.keys() == listed.keys()
    for name, table in names["analysis"].tables.items():
        # A column of one group, term or cluster is listed once for them all.
        stems = {re.sub(r"_\d+$", "_1", column.split()[0]) for column in table}
        assert stems <= set(re.findall(r"`(\w+)", listed[name])), name


def test_no_other_page_has_python_that_is_not_run():
    assert [page.name for page in PAGES if blocks(page, "python")] == ["python.md"]


@pytest.mark.slow
def test_the_walks_command_runs(example_files, capsys):
    lines = "".join(blocks(ROOT / "docs/walkthrough.md", "sh")).splitlines()
    (words,) = [shlex.split(line) for line in lines if line.startswith("uv run bngc-dash run")]
    assert main(words[3:]) == 0
    assert "Luminal against Basal" in capsys.readouterr().out


def test_every_flag_of_run_is_in_the_manual():
    named = set(re.findall(r"--([\w-]+)", text("docs/using.md")))
    assert {option.flag for option in RUN_OPTIONS.values()} <= named


def test_the_files_that_the_manual_names_exist():
    folders = ROOT, ROOT / "bngc_dash", ROOT / "bngc_dash/reading/formats", ROOT / "benchmarks"
    pages = "".join(page.read_text("utf-8") for page in ROOT.glob("docs/*.md"))
    named = set(re.findall(r"`([\w./]+\.(?:py|js))[` ]", pages)) - {"words.py"}
    assert named and not {n for n in named if not any((f / n).exists() for f in folders)}


def test_the_readme_leads_to_every_page():
    linked = set(re.findall(r"\]\(docs/([\w-]+\.md)", text("README.md")))
    assert linked == {page.name for page in ROOT.glob("docs/*.md")}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_the_citation_file_has_the_version():
    version = tomllib.loads(text("pyproject.toml"))["project"]["version"]
    assert f"\nversion: {version}\n" in text("CITATION.cff")
