"""Write the command that repeats a run."""

from dataclasses import replace

from bngc_dash.export.shell import command_line
from bngc_dash.preparing.choices import Preparation, Reading
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.settings import RUN_OPTIONS


def command(analysis: Analysis, out: str = "results") -> str | None:
    """Return the command that repeats an analysis, or None if no file holds its data."""
    origin, settings = analysis.dataset.origin, replace(analysis.settings, seed=0, lam=None)
    files = dict(origin.get("files", {}))
    if analysis.gene_sets:
        files["gene_sets"] = analysis.gene_sets.file_name
    if "tcga" in origin:
        arguments = ["--tcga", origin["tcga"]]
    elif origin.get("file") and all(files.values()):
        arguments = [as_path(origin["file"]), *Reading(**origin["reading"]).flags()]
        arguments += Preparation(**origin["preparation"]).flags() + analysis.question.flags()
    else:
        return None
    # The seed and λ are named even at their defaults.
    named = {"seed": analysis.settings.seed, "lam": analysis.lam} | files
    arguments += settings.flags() + [w for n, v in named.items() for w in RUN_OPTIONS[n].flags(v)]
    return command_line(["bngc-dash", "run", *arguments, "--out", out])


def remedy_flags(analysis: Analysis) -> dict[str, str]:
    """Return for each warning the flags of its remedy, which the page offers as a button."""
    chosen = analysis.dataset.preparation
    return {
        text: command_line(Preparation(**remedy.added_to(chosen)).flags())
        for text, remedy in analysis.remedies.items()
    }


def as_path(name: str) -> str:
    """Keep a file's name from being read as a flag."""
    return f"./{name}" if name.startswith("-") else name
