"""Write the commands that repeat a result of several data sets."""

from dataclasses import replace

from bngc_dash.export.methods.repeat import as_path, command
from bngc_dash.export.shell import command_line
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.settings import Settings
from bngc_dash.results.several.consensus import Consensus
from bngc_dash.results.several.preservation import Preservation
from bngc_dash.samples.question import Question


def consensus_commands(result: Consensus) -> list[str]:
    """Return the commands that repeat it. Sets with choices of their own are run first."""
    members = result.members
    flags = ["--clusters", str(result.k)] if result.k_given else []
    if not all(_repeats_from_source(m) and m.settings.seed == result.seed for m in members):
        saved = {f"set-{number}": member for number, member in enumerate(members, 1)}
        return _commands_after_runs(
            saved, ["consensus", *(f"{f}/analysis.bngc" for f in saved), *flags]
        )
    files = [_source_word(m) for m in members if "tcga" not in m.dataset.origin]
    codes = [_source_word(m) for m in members if "tcga" in m.dataset.origin]
    sets = [*files, "--tcga", *codes] if codes else files
    return _commands_after_runs({}, ["consensus", *sets, "--seed", str(result.seed), *flags])


def preservation_commands(result: Preservation) -> list[str]:
    """Return the commands that repeat it. A study with choices of its own is run first."""
    reference = result.reference
    test = replace(
        reference,
        dataset=result.test,
        settings=Settings(),
        gene_sets=None,
        question=Question(),
    )
    studies = {"reference": reference.at(reference.default_lambda), "test": test}
    saved = {name: study for name, study in studies.items() if not _repeats_from_source(study)}
    words = [
        f"{name}/analysis.bngc" if name in saved else _source_word(study)
        for name, study in studies.items()
    ]
    flags = ["--seed", str(reference.settings.seed), "--lambda", f"{reference.lam:g}"]
    return _commands_after_runs(saved, ["preserve", *words, *flags])


def _repeats_from_source(analysis: Analysis) -> bool:
    """Return whether naming its file or cohort, and its seed, would give this analysis again."""
    dataset, settings = analysis.dataset, replace(analysis.settings, seed=0, lam=None)
    if settings.changed() or analysis.gene_sets or analysis.lam != analysis.default_lambda:
        return False
    origin = dataset.origin
    chosen = origin.get("reading") or origin.get("files") or dataset.preparation.changed()
    chosen = chosen or analysis.question.changed()
    return "tcga" in origin or bool(origin.get("file") and not chosen)


def _source_word(analysis: Analysis) -> str:
    origin = analysis.dataset.origin
    return as_path(origin.get("tcga") or origin["file"])


def _commands_after_runs(saved: dict[str, Analysis], words: list[str]) -> list[str]:
    """Return a `run` into each of these folders, and then a command that reads what they saved."""
    runs = [command(analysis, folder) or "" for folder, analysis in saved.items()]
    return [*runs, command_line(["bngc-dash", *words, "--out", "results"])] if all(runs) else []
