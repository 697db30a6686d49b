"""Gather all of a run's choices, and plan what it can reuse from an earlier one."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

from bngc_dash.gene_sets.set_files import read_gene_sets
from bngc_dash.method.fit import Fit
from bngc_dash.preparing.choices import Files, Preparation, Reading
from bngc_dash.preparing.dataset import Dataset, cohort_dataset, matrix_dataset
from bngc_dash.preparing.revision import revised
from bngc_dash.reading import Matrix, matrix_from_frame, read_matrix
from bngc_dash.results.analysis import Analysis, GeneSets
from bngc_dash.results.doubts import LOST_QUESTION
from bngc_dash.results.pipeline import (
    Fitter,
    check_feasible,
    fit_dataset,
    run_analysis,
    settings_without_atlas,
)
from bngc_dash.results.result import Result
from bngc_dash.results.settings import Settings
from bngc_dash.samples.design import design_of
from bngc_dash.samples.question import Question
from bngc_dash.support.errors import InputError
from bngc_dash.support.options import NamedFile, Options
from bngc_dash.support.progress import Progress, silent


@dataclass(frozen=True)
class Run:
    """A run is an analysis that is ready to be made, with what it can reuse of an earlier one.

    The page, the command and Python all plan their work with this class.
    """

    dataset: Dataset
    settings: Settings
    gene_sets: GeneSets | None = None
    earlier: Analysis | None = None  # only if it was fitted to the same values
    question: Question = Question()

    @classmethod
    def planned(
        cls,
        dataset: Dataset,
        changes: Mapping[str, Any],
        earlier: Analysis | None = None,
        gene_sets: GeneSets | None = None,
    ) -> Self:
        """Plan a run with `changes` to the settings and question of `earlier`, or to the defaults.

        Raises InputError if they do not suit the data.
        """
        asked = {name: changes[name] for name in Question.declared() if name in changes}
        changes = {name: value for name, value in changes.items() if name not in asked}
        dataset, question = _with_question(dataset, asked, earlier)
        start = earlier.settings if earlier else Settings()
        if changes.get("preset", start.preset) != start.preset:
            changes = {"lam": None, **changes}  # each preset has its own scale for λ
        settings = replace(start, **changes)
        check_feasible(dataset, settings)
        if earlier is None:
            return cls(dataset, settings, gene_sets, None, question)
        reusable = earlier if dataset.fits_like(earlier.dataset) else None
        return cls(dataset, settings, gene_sets or earlier.gene_sets, reusable, question)

    def without_atlas(self) -> Self:
        """Return the run without the atlas, for a study that is to be set beside others."""
        return replace(self, settings=settings_without_atlas(self.dataset, self.settings))

    @property
    def keeps_fit(self) -> bool:
        """Return whether the earlier analysis's network serves, so that nothing is refitted."""
        return self.earlier is not None and self.earlier.settings.for_fit == self.settings.for_fit

    @property
    def keeps_clusters(self) -> bool:
        """Return whether the earlier analysis already holds these clusters, at the wanted λ."""
        earlier, settings = self.earlier, self.settings
        if earlier is None or earlier.settings.for_clusters != settings.for_clusters:
            return False
        return (settings.lam or earlier.default_lambda) in earlier.lambdas

    def finish(self, progress: Progress = silent, fitter: Fitter | None = None) -> Analysis:
        """Do the slow part. `fitter` is called only if the earlier fit will not serve."""
        earlier, dataset, settings = self.earlier, self.dataset, self.settings
        if earlier and self.keeps_clusters:
            made = replace(earlier, dataset=dataset, settings=settings, gene_sets=self.gene_sets)
            return made.with_question(self.question)

        def fit(*arguments: Any) -> Fit:
            if earlier and self.keeps_fit:
                return earlier.fit
            return (fitter or fit_dataset)(*arguments)

        return run_analysis(
            dataset, settings, gene_sets=self.gene_sets, fitter=fit, progress=progress
        ).with_question(self.question)


def _with_question(
    dataset: Dataset, changes: Mapping[str, Any], earlier: Analysis | None
) -> tuple[Dataset, Question]:
    """Check the question. One that was only inherited is dropped, with a warning, if it fails."""
    question = (earlier.question if earlier else Question()).revised(changes)
    try:
        design = design_of(question, dataset) if question.changed() else None
    except InputError as error:
        if changes:
            raise
        text = f"{LOST_QUESTION} {error}"
        told = replace(dataset, notes=(*dataset.notes, text), warnings=(text, *dataset.warnings))
        return told, Question()
    return dataset, design.question if design else question


@dataclass(frozen=True)
class Recipe:
    """A recipe is all the choices given to Python or the command, before any data are read."""

    settings: Settings
    reading: Reading
    preparation: Preparation
    files: Files
    question: Question
    named: frozenset[str]  # the choices that were given, even if at their defaults

    @classmethod
    def of(cls, values: Mapping[str, Any]) -> Self:
        """Make a recipe from settings by name. Those that are not given take their defaults."""
        return cls(
            Settings.picked(values),
            Reading.picked(values),
            Preparation.picked(values),
            Files.picked(values),
            Question.picked(values),
            frozenset(values),
        )

    def checked_run(self, data: Any = None, tcga: str | None = None) -> Run:
        """Plan the run of a cohort, or else of a path, a read matrix, a frame or an analysis."""
        gene_sets = load_gene_sets(self.files.gene_sets)
        earlier = data.alone() if isinstance(data, Result) else None
        if earlier:
            dataset = self._revised(earlier.dataset)
        elif tcga is None:
            dataset = self.dataset(data)
        else:
            if self.preparation.changed() or self.reading.changed() or self.files.for_dataset():
                raise InputError(
                    "A built-in cohort is already prepared. Leave out the options for files."
                )
            dataset = cohort_dataset(str(tcga))
        changes = self._named(self.settings) | self._named(self.question)
        return Run.planned(dataset, changes, earlier, gene_sets)

    def dataset(self, data: Any) -> Dataset:
        """Read and prepare a path, a read matrix, a frame or an AnnData."""
        name = None
        if isinstance(data, str | os.PathLike):
            matrix, name = read_matrix(data, **self.reading.changed()), Path(data).name
        else:
            self._require_no_reading()
            matrix = data if isinstance(data, Matrix) else matrix_from_frame(data)
        return matrix_dataset(matrix, self.preparation, name, self.reading, self.files)

    def _revised(self, dataset: Dataset) -> Dataset:
        self._require_no_reading()
        changes = self._named(self.preparation)
        if not changes and not self.files.for_dataset():
            return dataset
        return revised(dataset, changes, self.files.samples, self.files.annotation)

    def _named(self, group: Options) -> dict[str, Any]:
        return {name: getattr(group, name) for name in group.declared() if name in self.named}

    def _require_no_reading(self) -> None:
        if given := self.reading.changed():
            raise InputError(f"These data are already read. Leave out {' and '.join(given)}.")


def load_gene_sets(file: object) -> GeneSets | None:
    if file is None:
        return None
    if not isinstance(file, NamedFile):
        raise InputError("Give the gene sets as the path of a GMT file or a table.")
    return GeneSets(file.name, read_gene_sets(file.path))
