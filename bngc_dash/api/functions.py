"""Run an analysis from Python, or reopen a saved one."""

import inspect
import os
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from bngc_dash.api.analysis import Analysis, public
from bngc_dash.api.running import make_folder, opened, progress_bar
from bngc_dash.api.several import Several
from bngc_dash.export import package
from bngc_dash.export.folder import write_results
from bngc_dash.figures.view import View
from bngc_dash.reading import Matrix
from bngc_dash.results.recipe import Recipe
from bngc_dash.results.settings import RUN_OPTIONS
from bngc_dash.storage import archive
from bngc_dash.support.errors import InputError

F = TypeVar("F", bound=Callable[..., Any])


def _with_settings_listed(function: F) -> F:
    """Add the declared settings to a function's signature and docstring, for help() to list."""
    signature = inspect.signature(function)
    own = [p for p in signature.parameters.values() if p.kind is not p.VAR_KEYWORD]
    declared = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=option.default)
        for name, option in RUN_OPTIONS.items()
    ]
    vars(function)["__signature__"] = signature.replace(parameters=own + declared)
    lines = []
    for name, option in RUN_OPTIONS.items():
        choices = f" One of {', '.join(map(repr, option.choices))}." if option.choices else ""
        lines.append(f"{name}: {option.described}{choices}")
    prose, mark, example = (inspect.getdoc(function) or "").partition("\n\nExample")
    function.__doc__ = "\n".join([prose, *lines]) + mark + example
    return function


@_with_settings_listed
def analyze(
    frame: Any = None,
    *,
    tcga: str | None = None,
    out: str | os.PathLike[str] | None = None,
    progress: bool = False,
    explorer: bool = False,
    **options: Any,
) -> Analysis:
    """Cluster proteins by Bayesian nonparametric graph clustering, as the page does.

    Returns an Analysis, which has the clusters, their tables and their figures.
    Raises InputError if the data or a setting cannot be used. Each doubt about the data or the
    result is a UserWarning, and is also in the summary.

    frame: a samples × proteins DataFrame or AnnData, what `read_matrix` returned, or a file's
        path. An Analysis, or the path of a saved one, is run again with the settings given.
    tcga: a built-in cohort, such as "LUAD", in place of `frame`.
    out: a folder to write the report, the tables and the network files to.
    progress: show a progress bar.
    explorer: also write explorer.html there, an interactive page that holds the samples' values.

    Example, in which each of twelve made-up proteins follows one of two hidden factors:

    >>> import numpy as np, pandas as pd
    >>> random = np.random.default_rng(0)
    >>> values = random.normal(size=(100, 2)).repeat(6, axis=1) + random.normal(size=(100, 12)) / 2
    >>> analysis = analyze(pd.DataFrame(values).add_prefix("protein "), seed=1)
    >>> analysis.cluster_summary["size"].tolist()
    [6, 6]
    """
    if unknown := sorted(options.keys() - RUN_OPTIONS.keys()):
        raise TypeError(f"analyze() got an unexpected keyword argument {unknown[0]!r}")
    if (frame is None) == (tcga is None):
        raise InputError("Give either the data, or a built-in cohort as tcga=.")
    if explorer and out is None:
        raise InputError("explorer=True writes a file, so it needs a folder as out=.")
    run = Recipe.of(options).checked_run(opened(frame), tcga)
    if out is not None:
        make_folder(Path(out), "out=")
    with progress_bar(shown=progress) as report:
        analysis = public(run.finish(report))
    doubts = list(analysis.warnings)
    if out is not None:
        inputs = [frame, *options.values()]
        doubts += write_results(package.files(View(analysis), explorer), Path(out), inputs)
    already_told = frame.notes if isinstance(frame, Matrix) else []
    for text in doubts:
        if text not in already_told:
            warnings.warn(text, stacklevel=2)
    return analysis


def load_analysis(path: str | os.PathLike[str]) -> Any:
    """Reopen a saved result, with no refit.

    Returns an Analysis if the file is of one data set. For a comparison, a consensus or a test of
    preservation, returns an object that has its `tables`, `figures`, `summary` and `analyses`.
    Raises InputError if the file cannot be read.

    path: an analysis.bngc, as `Analysis.save`, the command or the page wrote it.

    >>> analyze(tcga="LUAD").save("lung.bngc")
    >>> load_analysis("lung.bngc").summary["dataset"]
    'LUAD'
    """
    result = archive.open_result(path)
    return public(result.alone()) if result.is_single else Several(result)
