"""Declare what the page can ask for. A request travels as JSON, so that any worker can do it."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, ClassVar, Self

from bngc_dash.preparing.choices import Reading
from bngc_dash.reference.cohorts import COHORTS
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.analysis_words import changed_settings
from bngc_dash.results.recipe import Run, load_gene_sets
from bngc_dash.results.result import Result
from bngc_dash.results.settings import Settings
from bngc_dash.samples.effort import is_slow
from bngc_dash.storage.fits import cached_fit
from bngc_dash.storage.uploads import find_upload
from bngc_dash.study.lesson import Lesson, lesson_data
from bngc_dash.study.simulation import Simulated
from bngc_dash.support.errors import InputError
from bngc_dash.support.progress import Progress
from bngc_dash.web.jobs.sources import Json, Source, effort_of, is_quick, name_of, parse_source


@dataclass(frozen=True)
class JobLabel:
    """A label says how a request shows in the progress bar and among the recent results."""

    title: str = "Job"
    listed_as: str | None = None  # None keeps it out of the recent results
    names: tuple[str, ...] = ()  # the sets that each get a progress bar
    further_steps: int = 0  # those after the sets, each as long as one of them
    detail: str = ""  # the choices behind it
    continues: str | None = None  # the ID of a result whose clusters it keeps, and so its view
    forgets: tuple[str, ...] = ()  # the URL's parameters that then no longer hold


@dataclass(frozen=True)
class Request(ABC):
    """A request is a piece of work that the page asks for. It is done at once, or as a job."""

    kind: ClassVar[str]

    @classmethod
    @abstractmethod
    def parse(cls, message: Json) -> Self: ...

    def content(self) -> Json:
        """Return the JSON that `parse` reads."""
        return asdict(self)

    @abstractmethod
    def label(self) -> JobLabel: ...

    @abstractmethod
    def run(self, progress: Progress) -> Result | None: ...

    def is_quick(self) -> bool:
        """Say whether it takes less time than starting a job. Refuse it if it cannot work."""
        return False

    def effort(self) -> float:
        """Estimate the work, in proteins fitted with default settings, for the queue."""
        return 10_000

    def destination(self) -> Json | None:
        """Return the changes to the URL once it is done, if it has no result to show."""
        return None

    def to_json(self) -> Json:
        return {"kind": self.kind} | self.content()


@dataclass(frozen=True)
class ReadingRequest(Request):
    """This is a request to read a large upload as a matrix, for its preview."""

    kind = "reading"

    upload: str
    reading: Reading = field(default_factory=Reading)

    @classmethod
    def parse(cls, message: Json) -> Self:
        return cls(message["upload"], Reading(**message["reading"]))

    def label(self) -> JobLabel:
        return JobLabel(f"Reading {find_upload(self.upload).name}")

    def run(self, progress: Progress) -> None:
        find_upload(self.upload).matrix(self.reading, progress)

    def effort(self) -> float:
        return find_upload(self.upload).path.stat().st_size / 30_000

    def destination(self) -> Json:
        columns = "\n".join(self.reading.columns or ()) or None
        return {"upload": self.upload} | asdict(self.reading) | {"columns": columns}


@dataclass(frozen=True)
class AnalysisRequest(Request):
    """This is a request to analyse one data set, or to change an earlier analysis."""

    kind = "analysis"

    source: Source
    settings: Mapping[str, Any] | None = None  # changes to the source's own, or to the defaults
    gene_sets: str | None = None  # an upload's ID

    @classmethod
    def parse(cls, message: Json) -> Self:
        source = parse_source(message["source"])
        return cls(source, message.get("settings"), message.get("gene_sets"))

    def content(self) -> Json:
        source = self.source.to_json()
        return {"source": source, "settings": self.settings, "gene_sets": self.gene_sets}

    def label(self) -> JobLabel:
        name = name_of(self.source)
        title, kind = (
            (f"{COHORTS[name]} ({name})", self.kind) if name in COHORTS else (name, "upload")
        )
        try:
            earlier, detail = self.source.earlier(), self.source.detail()
            continues = self.source.continues(self.settings or {})
        except InputError:  # the job will say why
            earlier, detail, continues = None, "", None
        forgets = ["sets", "colour"] if self.gene_sets else []
        if "test" in (self.settings or {}):
            forgets += ["ask", "term", "colour"]
        return JobLabel(
            title + self._change(earlier),
            kind,
            detail=detail,
            continues=continues,
            forgets=tuple(forgets),
        )

    def is_quick(self) -> bool:
        if not self.source.opens_quickly():
            return False
        run = self.source.plan(self.settings or {})
        return is_quick(run) and not is_slow(run.question, run.dataset)

    def effort(self) -> float:
        return effort_of(self.source, self.settings or {})

    def run(self, progress: Progress) -> Analysis:
        sets = load_gene_sets(find_upload(self.gene_sets).file) if self.gene_sets else None
        changes = {**(self.settings or {}), **({"library": ()} if sets else {})}
        return self.source.plan(changes, sets).finish(progress, cached_fit)

    def _change(self, earlier: Analysis | None) -> str:
        """Say what tells this run from others on the same data."""
        values = (vars(earlier.settings) if earlier else {}) | dict(self.settings or {})
        parts = [*self.source.described_changes(), *changed_settings(values)]
        parts += ["with stability"] if values.get("stability") else []
        parts += ["with gene sets"] if self.gene_sets else []
        return "".join(f", {part}" for part in parts)


@dataclass(frozen=True)
class LessonRequest(Request):
    """This is a request to simulate and analyse n samples of p proteins in k blocks."""

    kind = "lesson"

    n: int
    p: int
    k: int
    seed: int

    @classmethod
    def parse(cls, message: Json) -> Self:
        return cls(message["n"], message["p"], message["k"], message["seed"])

    def label(self) -> JobLabel:
        return JobLabel(f"Simulation: n = {self.n}, p = {self.p}, K = {self.k}", self.kind)

    def is_quick(self) -> bool:
        self._data()
        return False

    def effort(self) -> float:
        return self.p

    def run(self, progress: Progress) -> Lesson:
        run = Run(self._data().dataset, Settings(self.seed))
        return Lesson(run.finish(progress, cached_fit), self.k)

    def _data(self) -> Simulated:
        return lesson_data(self.n, self.p, self.k, Settings(self.seed).seed)
