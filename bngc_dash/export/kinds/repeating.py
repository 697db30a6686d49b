"""Name each data set in a command that repeats a result of several."""

from dataclasses import replace

from bngc_dash.export import methods
from bngc_dash.export.shell import command_line
from bngc_dash.results.analysis import Analysis


def repeats_from_source(analysis: Analysis) -> bool:
    """Return whether naming its file or cohort, and its seed, would give this analysis again."""
    dataset, settings = analysis.dataset, replace(analysis.settings, seed=0, lam=None)
    if settings.changed() or analysis.gene_sets or analysis.lam != analysis.default_lambda:
        return False
    origin = dataset.origin
    chosen = origin.get("reading") or origin.get("files") or dataset.preparation.changed()
    chosen = chosen or analysis.question.changed()
    return "tcga" in origin or bool(origin.get("file") and not chosen)


def source_word(analysis: Analysis) -> str:
    origin = analysis.dataset.origin
    name = origin.get("tcga") or origin["file"]
    return f"./{name}" if name.startswith("-") else name


def commands_after_runs(saved: dict[str, Analysis], words: list[str]) -> list[str | None]:
    """Return a `run` into each of these folders, and then a command that reads what they saved."""
    runs = [methods.command(analysis, folder) for folder, analysis in saved.items()]
    return [] if None in runs else [*runs, command_line(["bngc-dash", *words, "--out", "results"])]
