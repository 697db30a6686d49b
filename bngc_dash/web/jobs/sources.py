"""Declare where a request's data come from, and plan their analysis."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, ClassVar

from propcache.api import cached_property

from bngc_dash.preparing.breast_example import breast_dataset
from bngc_dash.preparing.choices import Files, Preparation, Reading
from bngc_dash.preparing.dataset import (
    EXAMPLE_FILE,
    Dataset,
    cohort_dataset,
    example_dataset,
    matrix_dataset,
)
from bngc_dash.preparing.revision import revised
from bngc_dash.reference import breast_study
from bngc_dash.results.analysis import Analysis, GeneSets
from bngc_dash.results.analysis_words import size_of
from bngc_dash.results.recipe import Run
from bngc_dash.results.settings import Settings
from bngc_dash.samples.question import question_in
from bngc_dash.storage import fits
from bngc_dash.storage.uploads import find_upload
from bngc_dash.support.errors import InputError
from bngc_dash.support.options import Options
from bngc_dash.support.sizes import PANEL_PROTEINS
from bngc_dash.support.wording import listing
from bngc_dash.web.loading.loaded import load

Json = dict[str, Any]


class Source(ABC):
    """A source names a data set in a few words of JSON, from which a worker can load it."""

    question: ClassVar[Json] = {}  # what an example is asked

    @abstractmethod
    def to_json(self) -> Json: ...

    @abstractmethod
    def dataset(self) -> Dataset: ...

    @abstractmethod
    def name(self) -> str:
        """Return a name for a title: a cohort's code, or a file's name."""

    def earlier(self) -> Analysis | None:
        """Return the saved analysis that these data come from, if they do."""
        return None

    def opens_quickly(self) -> bool:
        return True

    def described_changes(self) -> list[str]:
        """List in words how these data differ from the earlier analysis's, for a title."""
        return []

    def detail(self) -> str:
        """Name the choices about these data that are not the defaults."""
        return ""

    def continues(self, changes: Mapping[str, Any]) -> str | None:
        """Return the ID of a saved analysis whose clusters these changes would leave alone."""
        return None

    def effort(self) -> float:
        """Estimate its number of proteins without reading a large file."""
        return len(self.dataset().proteins)

    def plan(self, changes: Mapping[str, Any], gene_sets: GeneSets | None = None) -> Run:
        """Plan the analysis of these data. An earlier one passes on its other settings."""
        return Run.planned(self.dataset(), {**self.question, **changes}, self.earlier(), gene_sets)


@dataclass(frozen=True)
class CohortSource(Source):
    code: str

    def to_json(self) -> Json:
        return {"cohort": self.code}

    def dataset(self) -> Dataset:
        return cohort_dataset(self.code)

    def name(self) -> str:
        return self.code


@dataclass(frozen=True)
class ExampleSource(Source):
    question: ClassVar[Json] = {"test": "Group"}

    def to_json(self) -> Json:
        return {"example": True}

    def dataset(self) -> Dataset:
        return example_dataset()

    def name(self) -> str:
        return EXAMPLE_FILE


@dataclass(frozen=True)
class BreastSource(Source):
    def to_json(self) -> Json:
        return {"example": breast_study.KEY}

    def dataset(self) -> Dataset:
        return breast_dataset()

    def name(self) -> str:
        return breast_study.TITLE

    def opens_quickly(self) -> bool:
        return False

    def effort(self) -> float:
        return breast_study.PROTEINS


@dataclass(frozen=True)
class SavedSource(Source):
    """A saved source is the data of an analysis that is stored on this server."""

    id: str
    ask: str | None = field(default=None, kw_only=True)  # the URL's question, if it has one

    def to_json(self) -> Json:
        return {"analysis": self.id, "ask": self.ask}

    def earlier(self) -> Analysis:
        saved = load(self.id, Analysis)
        return saved.with_question(question_in(self.ask) or saved.question)

    def dataset(self) -> Dataset:
        return self.earlier().dataset

    def name(self) -> str:
        dataset = self.dataset()
        return dataset.origin.get("tcga") or dataset.title

    def detail(self) -> str:
        dataset = self.dataset()
        size, files = size_of(dataset), dataset.origin.get("files", {}).values()
        return " · ".join(filter(None, [size, *files, *_described_choices(dataset.preparation)]))

    def continues(self, changes: Mapping[str, Any]) -> str | None:
        # A check of stability moves no cluster.
        run = self.plan({**changes, "stability": self.earlier().settings.stability})
        return self.id if run.keeps_clusters else None


@dataclass(frozen=True)
class RevisedSource(SavedSource):
    """A revised source is an earlier analysis's data, with another sheet or other corrections."""

    changes: Mapping[str, Any] = field(default_factory=dict)  # to its `Preparation`
    sheet: str | None = None  # an upload's ID
    annotation: str | None = None  # likewise

    def to_json(self) -> Json:
        files = {"sheet": self.sheet, "annotation": self.annotation}
        return super().to_json() | {"changes": dict(self.changes)} | files

    def dataset(self) -> Dataset:
        return self._revised

    def described_changes(self) -> list[str]:
        files = {"with a sample sheet": self.sheet, "with an annotation": self.annotation}
        return [said for said, file in files.items() if file] or ["samples revised"]

    @cached_property
    def _revised(self) -> Dataset:
        files = (find_upload(file).file if file else None for file in (self.sheet, self.annotation))
        return revised(self.earlier().dataset, self.changes, *files)


@dataclass(frozen=True)
class UploadSource(Source):
    """An upload's source is its matrix, with the choices and files of its preview."""

    id: str
    reading: Reading = field(default_factory=Reading)
    preparation: Preparation = field(default_factory=Preparation)
    files: Mapping[str, str] = field(default_factory=dict)  # a field of Files → its upload's ID

    def to_json(self) -> Json:
        choices = {"reading": asdict(self.reading), "preparation": asdict(self.preparation)}
        return {"upload": self.id, "files": dict(self.files)} | choices

    def dataset(self) -> Dataset:
        upload = find_upload(self.id)
        files = Files(**{name: find_upload(file).file for name, file in self.files.items()})
        matrix = upload.matrix(self.reading)
        return matrix_dataset(matrix, self.preparation, upload.name, self.reading, files)

    def name(self) -> str:
        subset = self.preparation.subset_value
        return find_upload(self.id).name + (f" ({subset})" if subset else "")

    def detail(self) -> str:
        files = [find_upload(file).name for file in self.files.values()]
        return " · ".join(
            [*files, *_described_choices(self.reading), *_described_choices(self.preparation)]
        )

    def opens_quickly(self) -> bool:
        return find_upload(self.id).is_small

    def effort(self) -> float:
        proteins = find_upload(self.id).rough_proteins(self.reading)
        return min(proteins, self.preparation.max_proteins)


def _described_choices(group: Options) -> list[str]:
    said = []
    for name, value in group.changed().items():
        text = listing(value, 3) if isinstance(value, tuple) else str(value)
        text = {"True": "yes", "False": "no"}.get(text, text)
        said.append(f"{name.replace('_', ' ')}: {text}")
    return said


def parse_source(message: Json) -> Source:
    """Turn the JSON that `Source.to_json` wrote back into its source."""
    if "cohort" in message:
        return CohortSource(str(message["cohort"]))
    if "changes" in message:
        changes, files = dict(message["changes"]), map(message.get, ("sheet", "annotation"))
        return RevisedSource(message["analysis"], changes, *files, ask=message.get("ask"))
    if "analysis" in message:
        return SavedSource(message["analysis"], ask=message.get("ask"))
    if "upload" in message:
        return UploadSource(
            message["upload"],
            Reading(**message.get("reading", {})),
            Preparation(**message.get("preparation", {})),
            message.get("files", {}),
        )
    return BreastSource() if message.get("example") == breast_study.KEY else ExampleSource()


def is_quick(run: Run) -> bool:
    """Say whether the run would be over before a job's process could start."""
    plain = run.settings.method == "dp-means" and not run.settings.stability
    small = plain and len(run.dataset.proteins) <= PANEL_PROTEINS
    fitted = small and (run.keeps_fit or fits.is_cached(run.dataset, run.settings))
    return fitted or run.keeps_clusters


def effort_of(source: Source, changes: Mapping[str, Any]) -> float:
    """Estimate the work roughly, in proteins fitted with the default settings."""
    try:
        earlier, proteins = source.earlier(), source.effort()
        settings = Settings.picked(
            vars(earlier.settings if earlier else Settings()) | dict(changes)
        )
    except InputError:  # the job will say why
        return 0
    fits = settings.sweeps / Settings.sweeps + 30 * settings.stability
    return proteins * (fits + 5 * (settings.method == "mixture"))


def name_of(source: Source) -> str:
    try:
        return source.name()
    except InputError:  # the job will say why
        return "A set that is no longer stored"
