"""Carry out each of the bngc-dash commands."""

import json
import sys
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from bngc_dash.api.running import is_saved_analysis, make_folder, opened, progress_bar
from bngc_dash.export import package
from bngc_dash.export.folder import LEDGER, write_results
from bngc_dash.export.methods.repeat import remedy_flags
from bngc_dash.export.report import simulation_report
from bngc_dash.export.shell import command_line
from bngc_dash.export.spreadsheets import to_csv
from bngc_dash.export.words import conclusion
from bngc_dash.figures.view import View
from bngc_dash.reading import read_matrix
from bngc_dash.reference.cohorts import COHORTS
from bngc_dash.results.recipe import Recipe, Run
from bngc_dash.results.result import Result
from bngc_dash.results.settings import RUN_OPTIONS, Settings
from bngc_dash.results.several.comparison import MOST_SETS
from bngc_dash.results.several.consensus import check_consensus, run_consensus
from bngc_dash.results.several.pairing import shared_proteins
from bngc_dash.results.several.preservation import run_preservation
from bngc_dash.results.several.replication import second_design
from bngc_dash.samples.design_words import left_out_sentence
from bngc_dash.samples.guess import guess_question
from bngc_dash.samples.question import Question
from bngc_dash.study.simulation import check_simulation
from bngc_dash.support.errors import InputError, naming_file
from bngc_dash.support.options import whole_number
from bngc_dash.support.progress import portion
from bngc_dash.support.wording import Decision

_COLUMNS = "--columns decides this: give a block's pattern, also:NAME or not:NAME."
# What settles a doubt about how a file was read, by the doubt's topic.
_DECIDED_BY = {
    "orientation": "--proteins rows or --proteins columns decides this.",
    "sheet": "--sheet NAME decides this.",
    "blocks": _COLUMNS,
    "annotations": _COLUMNS,
    "log": "--log or --no-log decides this.",
    "zeros": "--zeros-missing or --no-zeros-missing decides this.",
}


def inspect(options: Namespace) -> None:
    """Print how a file is read, as JSON."""
    if is_saved_analysis(options.file):
        saved = opened(options.file).alone()
        n, p = saved.dataset.n, len(saved.dataset.proteins)
        notes = [f"Read as an analysis saved by bngc-dash {saved.version}.", *saved.dataset.notes]
    else:
        matrix = read_matrix(options.file, **_recipe(options).reading.changed())
        (n, p), notes = matrix.values.shape, matrix.notes
        _warn(f"{text} {flag}" for text, flag in _deciding_flags(matrix.decisions).items())
    print(json.dumps({"n_samples": n, "n_proteins": p, "notes": notes}, indent=2))


def run(options: Namespace) -> None:
    """Analyse a matrix, a cohort or a saved analysis, and write the results."""
    data, recipe = opened(options.file), _recipe(options)
    of_several = isinstance(data, Result) and not data.is_single
    if of_several and options.explorer:
        raise InputError("--explorer shows one analysis, and this file holds several.")
    if of_several and not recipe.named & RUN_OPTIONS.keys():
        make_folder(options.out)
        _deliver(View(data.at(None)), options)
        return
    checked = recipe.checked_run(data, options.tcga)
    make_folder(options.out)
    with progress_bar() as progress:
        analysis = checked.finish(progress)
    advice = _deciding_flags(analysis.dataset.decisions)
    advice |= {text: f"Run with: {flags}" for text, flags in remedy_flags(analysis).items()}
    if analysis.answer:
        dataset = analysis.dataset
        _warn(filter(None, [left_out_sentence(analysis.answer.design, dataset, dataset.n)]))
    _deliver(View(analysis), options, advice)
    if analysis.answer is None and (guess := guess_question(analysis.dataset)).test:
        print(f"To see what responds to the design, add: {command_line(guess.flags())}")


def consensus(options: Namespace) -> None:
    """Cluster several data sets together, and write the results."""
    if not 2 <= len(options.files) + len(options.tcga) <= MOST_SETS:
        raise InputError(f"A consensus needs 2 to {MOST_SETS} files or --tcga cohorts.")
    recipe = _recipe(options)
    runs = [_run_of_file(recipe, path) for path in options.files]
    runs += [recipe.checked_run(tcga=code) for code in options.tcga]
    runs = [run.without_atlas() for run in runs]
    check_consensus([run.dataset for run in runs], options.clusters)
    make_folder(options.out)
    share = 1 / (len(runs) + 1)
    with progress_bar() as progress:
        members = [
            run.finish(portion(progress, i * share, (i + 1) * share)) for i, run in enumerate(runs)
        ]
        result = run_consensus(
            members, k=options.clusters, progress=portion(progress, 1 - share, 1)
        )
    _deliver(View(result), options)


def preserve(options: Namespace) -> None:
    """Test one study's clusters in another, and write the results."""
    first, second = options.sheets or (None, None)
    reference = _run_of_study(_recipe(options, samples=first), options.reference).without_atlas()
    unasked = dict.fromkeys(Question.declared())
    test = _run_of_study(_recipe(options, samples=second, **unasked), options.second)
    if options.test:
        second_design(reference.question, reference.dataset, test.dataset)
    shared = shared_proteins([reference.dataset, test.dataset], "a test of preservation")
    make_folder(options.out)
    with progress_bar() as progress:
        analysis = reference.finish(progress)
    _deliver(View(run_preservation(analysis, test.dataset, shared)), options)


def simulate(options: Namespace) -> None:
    """Repeat the paper's simulation, and write its table."""
    from bngc_dash.study.table import run_study  # scikit-learn is slow to import

    cells = [
        (n, p, k)
        for n in options.n
        for p in options.p
        for k in options.k or sorted({max(p // block, 2) for block in (20, 10, 5)})
    ]
    for cell in cells:
        check_simulation(*cell)
    replicates = whole_number("number of replicates", options.replicates, 1, 10_000)
    seed, out = Settings(options.seed or 0).seed, options.out or Path("simulation")
    make_folder(out)
    with progress_bar() as progress:
        table = run_study(cells, replicates, seed, progress)
    print(table.to_string(index=False, float_format="{:.3f}".format, na_rep=""))
    means = table.groupby("method", sort=False)["nmi"].mean()
    headline = "Mean NMI: " + ", ".join(f"{name} {nmi:.3f}" for name, nmi in means.items()) + "."
    flags = {name: getattr(options, name) for name in ("n", "p", "k") if getattr(options, name)}
    sizes = " ".join(f"--{name} {' '.join(map(str, values))}" for name, values in flags.items())
    command = f"bngc-dash simulate {sizes} --replicates {replicates} --seed {seed}"
    page = simulation_report(table, headline, replicates, seed, command)
    files = {"table1.csv": lambda: to_csv(table), "table1.html": lambda: page}
    _conclude(headline, write_results(files, out), out)


def _recipe(options: Namespace, **changes: Any) -> Recipe:
    given = vars(options) | changes
    return Recipe.of({name: value for name, value in given.items() if value is not None})


def _run_of_file(recipe: Recipe, path: Path) -> Run:
    """Plan the run of one file among several, naming the file in any refusal."""
    with naming_file(path.name):
        return recipe.checked_run(opened(path))


def _run_of_study(recipe: Recipe, word: str) -> Run:
    if Path(word).is_file():
        return _run_of_file(recipe, Path(word))
    if word.upper() not in COHORTS:
        raise InputError(f"“{word}” is neither a file nor a TCGA code ({', '.join(COHORTS)}).")
    return recipe.checked_run(tcga=word.upper())


def _deciding_flags(decisions: Iterable[Decision]) -> dict[str, str]:
    """Return a sentence that names the deciding flag, for each warning that has one."""
    return {d.text: _DECIDED_BY[d.topic] for d in decisions if d.warning and d.topic in _DECIDED_BY}


def _deliver(view: View, options: Namespace, advice: dict[str, str] | None = None) -> None:
    """Write a result's files, and print its finding and its warnings, each with its `advice`."""
    made = package.files(view, vars(options).get("explorer", False))
    out, advice = options.out, advice or {}
    warnings = [f"{text} {advice.get(text, '')}".rstrip() for text in view.result.warnings]
    # Files left by an earlier run are named, not deleted: some may be the user's own.
    others = sorted(path.name for path in out.glob("*.*") if path.name not in (*made, LEDGER))
    if others and (out / "summary.json").exists():
        warnings.append(f"These files in {out} are not from this run: {', '.join(others)}.")
    warnings += write_results(made, out, vars(options).values())
    _conclude(conclusion(view.result), warnings, out)


def _conclude(finding: str, warnings: list[str], out: Path) -> None:
    _warn(warnings)
    print(f"{finding}\nThe results are in {out}")


def _warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print(f"Warning: {warning}", file=sys.stderr)
