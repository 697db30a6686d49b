"""Make what the method is given, from an upload or a built-in cohort, and note its origin."""

from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from propcache.api import cached_property

from bngc_dash.gene_sets.identity import Identities, identify
from bngc_dash.method.chance.dependence import depends_without_normalising, shows_dependence
from bngc_dash.method.chance.false_dependence import is_normalised
from bngc_dash.method.correlation import correlate, normal_scores, root_profiles, standardise
from bngc_dash.method.robust import median_polish
from bngc_dash.preparing import sample_words
from bngc_dash.preparing.annotating import annotated
from bngc_dash.preparing.annotations.columns import Column, read_columns
from bngc_dash.preparing.annotations.outcomes import Outcome, read_outcome
from bngc_dash.preparing.annotations.sheets import join_sheet, read_sheet
from bngc_dash.preparing.artefacts import Artefact, Remedy
from bngc_dash.preparing.choices import Files, Preparation, Reading
from bngc_dash.preparing.corrections import corrected
from bngc_dash.preparing.naming import spelled_as_in
from bngc_dash.preparing.nesting import some_proteins, without_loading
from bngc_dash.preparing.preparation import Prepared, prepare
from bngc_dash.preparing.roster import Roster
from bngc_dash.reading import Matrix, matrix_from_frame
from bngc_dash.reading.model import GeneNotes
from bngc_dash.reference.cohorts import COHORTS, load_cohort
from bngc_dash.reference.example import example_frame
from bngc_dash.reference.organisms import ORGANISMS
from bngc_dash.support import sizes
from bngc_dash.support.errors import InputError
from bngc_dash.support.options import NamedFile
from bngc_dash.support.threads import one_blas_thread
from bngc_dash.support.wording import Decision

EXAMPLE_FILE = "simulated-example.csv"
LITERAL = "sheet_is_literal"  # a key of the origin
_SUFFIXES = (".gz", ".zip", ".csv", ".tsv", ".txt", ".gct", ".xlsx", ".xls")


@dataclass(frozen=True, eq=False)
class Dataset:
    """A dataset is ready to fit. It has an upload's prepared values, or a cohort's correlations."""

    name: str  # short: a cohort's code or a file's stem
    title: str
    proteins: tuple[str, ...]
    n: int
    # Enough to repeat the run: {"tcga": code}, or the file's name, how it was read, and the
    # `steps` that changed its values.
    origin: dict[str, Any]
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    genes: dict[str, tuple[str, ...]] = field(default_factory=dict)
    # An upload has samples; a cohort has only its correlations.
    values: pd.DataFrame | None = None
    annotations: pd.DataFrame | None = None
    given_correlations: tuple[np.ndarray, np.ndarray] | None = None
    decisions: tuple[Decision, ...] = ()  # the notes with their topics, for a preview; not saved
    lost_degrees: int = 0  # the degrees of freedom that adjustment or centring took
    gaps: np.ndarray | None = None  # which of the values were filled in
    remedies: dict[str, Remedy] = field(default_factory=dict)  # for some of the warnings
    scaled: Matrix | None = None  # logged, but with all its gaps and faults: what `revised` needs
    descriptions: dict[str, str] = field(default_factory=dict)  # of proteins, from the file
    accessions: dict[str, str] = field(default_factory=dict)  # UniProt's, from the file
    gene_notes: GeneNotes = field(default_factory=GeneNotes)
    given_coverage: pd.DataFrame | None = None  # of a light copy, which cannot work it out

    @cached_property
    def identities(self) -> Identities:
        """Return which gene each protein is, by all that the file says of it."""
        chosen = ORGANISMS.get(self.preparation.organism or "")
        said = self.genes, self.descriptions, self.accessions
        return identify(self.proteins, *said, chosen, self.gene_notes)

    @cached_property
    def roster(self) -> Roster:
        """Return every protein of the file, with those that were left out of the network."""
        return Roster(self.identities, self.scaled)

    @cached_property
    def samples(self) -> np.ndarray | None:
        return None if self.values is None else np.ascontiguousarray(self.values, dtype=float)

    @property
    def effective_n(self) -> int:
        """Return the number of samples that the method counts on."""
        return self.n - self.lost_degrees

    @cached_property
    def preparation(self) -> Preparation:
        return Preparation.picked(self.origin.get("preparation", {}))

    @cached_property
    def columns(self) -> dict[str, Column]:
        """Return the annotations, as groups or numbers."""
        if self.annotations is None:
            return {}
        return read_columns(self.annotations, self.preparation.types, self._is_literal)

    @cached_property
    def outcome(self) -> Outcome | None:
        """Return the samples' survival, if its two columns were chosen and can be read."""
        if self.annotations is None or not self.preparation.survival:
            return None
        time, status = self.preparation.survival
        try:
            return read_outcome(self.annotations, time, status, self.preparation.event)
        except InputError:  # a saved analysis may name columns that cannot be read as survival
            return None

    @cached_property
    def measured(self) -> pd.DataFrame | None:
        """Return the logged values of every protein in the file, unfilled and unadjusted."""
        if self.scaled is None:
            return self.values
        with one_blas_thread():
            return corrected(self.scaled, self.preparation, self._is_literal)[0].values

    @property
    def _is_literal(self) -> bool:
        """Say whether the sheet is read word for word, as saved analyses of formats 1 to 3 ask."""
        return bool(self.origin.get(LITERAL))

    @cached_property
    def coverage(self) -> pd.DataFrame:
        """Return each sample's share of `gaps`, and its `signal` as a log2 ratio to the others'."""
        if self.given_coverage is not None:
            return self.given_coverage
        assert self.measured is not None
        values = self.measured.to_numpy()
        seen = values[:, ~np.isnan(values).all(axis=0)]
        facts = {"gaps": np.isnan(seen).mean(axis=1), "signal": median_polish(some_proteins(seen))}
        return pd.DataFrame(facts, self.measured.index)

    @cached_property
    def some_values(self) -> np.ndarray:
        """Return samples × some proteins, centred, to judge which samples are alike."""
        assert self.values is not None
        return without_loading(some_proteins(self.values.to_numpy()))

    def light(self) -> "Dataset":
        """Return a small copy with a few of the proteins, enough to guess and check a question."""
        assert self.values is not None
        values = pd.DataFrame(some_proteins(self.values.to_numpy()), self.values.index, copy=True)
        return replace(self, values=values, scaled=None, gaps=None, given_coverage=self.coverage)

    def fits_like(self, other: "Dataset") -> bool:
        """Return whether both datasets would give the same network, so that one fit can serve."""
        if self is other:
            return True
        if self.samples is None or other.samples is None:
            return self.origin == other.origin
        alike = (self.proteins, self.lost_degrees) == (other.proteins, other.lost_degrees)
        # The atlas lends by gene.
        alike &= (self.genes, self.preparation.organism) == (
            other.genes,
            other.preparation.organism,
        )
        return alike and np.array_equal(self.samples, other.samples)

    @cached_property
    def profiles(self) -> np.ndarray:
        return self._profiles(on_ranks=False)

    @cached_property
    def rank_profiles(self) -> np.ndarray:
        return self._profiles(on_ranks=True)

    @cached_property
    def correlations(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the correlations of values and of normal scores. A proteome's are too large."""
        if self.given_correlations is not None:
            return self.given_correlations
        assert self.samples is not None
        with one_blas_thread():
            return correlate(self.samples), correlate(normal_scores(self.samples))

    def exceeds_chance(self, seed: int) -> bool:
        """Return whether proteins are more related than chance, gaps and scaling make them."""
        n, samples = self.effective_n, self.samples
        gaps = None if self.gaps is None else self.gaps.T
        found = shows_dependence(self.rank_profiles, n, samples is not None, seed, gaps)
        if not found or samples is None:
            return found
        normalised = is_normalised(
            samples if self.scaled is None else self.scaled.values.to_numpy()
        )
        return not normalised or depends_without_normalising(samples, n, seed, gaps)

    def _profiles(self, on_ranks: bool) -> np.ndarray:
        if self.samples is not None:
            return standardise(normal_scores(self.samples) if on_ranks else self.samples)
        with one_blas_thread():
            return root_profiles(self.correlations[on_ranks])


def cohort_dataset(code: str) -> Dataset:
    """Return the dataset of a built-in TCGA cohort."""
    cohort = load_cohort(code)
    few = (sample_words.small_cohort(cohort.n),) if cohort.n < sizes.FEW_SAMPLES else ()
    return Dataset(
        name=cohort.code,
        title=f"{COHORTS[cohort.code]} ({cohort.code})",
        proteins=cohort.proteins,
        n=cohort.n,
        origin={"tcga": cohort.code},
        notes=(sample_words.about_cohort(cohort.code, cohort.n),),
        warnings=few,
        given_correlations=(cohort.correlation, cohort.rank_correlation),
    )


def matrix_dataset(
    matrix: Matrix,
    preparation: Preparation,
    file_name: str | None,
    reading: Reading = Reading(),
    files: Files = Files(),
) -> Dataset:
    """Join any sheet and prepare a matrix, the same way for the page, the command and Python."""
    own = list(matrix.annotations)
    if files.annotation is not None:
        matrix = annotated(matrix, files.annotation)
    if files.samples is not None:
        matrix = join_sheet(matrix, read_sheet(files.samples))
    preparation = spelled_as_in(matrix, preparation)
    prepared = prepare(matrix, preparation)
    subset = f" ({preparation.subset_value})" if preparation.subset_column else ""
    origin = {
        "file": file_name,
        "reading": reading.changed(),
        "preparation": asdict(preparation),
        "logged": prepared.logged,
        "files": {
            name: file.name if isinstance(file, NamedFile) else None
            for name, file in files.for_dataset().items()
        },
        "sheet_columns": [name for name in matrix.annotations if name not in own],
    }
    name, title = file_stem(file_name or "data") + subset, (file_name or "Your data") + subset
    return prepared_dataset(prepared, matrix.decisions + prepared.decisions, name, title, origin)


def prepared_dataset(
    prepared: Prepared,
    decisions: tuple[Decision, ...],
    name: str,
    title: str,
    origin: dict[str, Any],
) -> Dataset:
    """Make a dataset of a prepared matrix, with the decisions as its notes and warnings."""
    # The page folds all but the first warnings, and those about the samples weigh most.
    weightiest = sorted(
        decisions, key=lambda d: (not isinstance(d, Artefact), d.topic != "samples")
    )
    proteins, genes = tuple(prepared.values.columns), prepared.scaled.genes
    return Dataset(
        name=name,
        title=title,
        proteins=proteins,
        n=len(prepared.values),
        origin=origin | {"steps": [decision.method for decision in decisions if decision.method]},
        notes=tuple(decision.text for decision in decisions),
        warnings=tuple(decision.text for decision in weightiest if decision.warning),
        genes={protein: genes[protein] for protein in proteins if protein in genes},
        values=prepared.values,
        annotations=prepared.annotations,
        decisions=decisions,
        lost_degrees=prepared.lost_degrees,
        gaps=prepared.gaps,
        remedies={d.text: d.remedy for d in decisions if isinstance(d, Artefact) and d.remedy},
        scaled=prepared.scaled,
        descriptions=prepared.scaled.descriptions,
        accessions=prepared.scaled.accessions,
        gene_notes=prepared.scaled.gene_notes,
    )


def example_dataset() -> Dataset:
    """Return the simulated example, prepared with the default choices."""
    return matrix_dataset(matrix_from_frame(example_frame()), Preparation(), EXAMPLE_FILE)


def file_stem(file_name: str) -> str:
    """Return a file's name without the endings of archives and tables."""
    for suffix in _SUFFIXES:
        if file_name.lower().endswith(suffix) and len(file_name) > len(suffix):
            file_name = file_name[: -len(suffix)]
    return file_name
