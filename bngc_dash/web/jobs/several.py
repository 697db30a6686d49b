"""Declare the requests that are about several data sets."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, ClassVar, Self

from bngc_dash.results.analysis import Analysis
from bngc_dash.results.recipe import Run
from bngc_dash.results.several.comparison import MOST_SETS, Comparison
from bngc_dash.results.several.consensus import Consensus, check_consensus, run_consensus
from bngc_dash.results.several.words import sets_title
from bngc_dash.samples.question import question_in, question_text
from bngc_dash.storage.fits import cached_fit
from bngc_dash.support.errors import InputError, explain
from bngc_dash.support.progress import Progress, portion
from bngc_dash.web.jobs.requests import JobLabel, Request
from bngc_dash.web.jobs.sources import (
    CohortSource,
    Json,
    Source,
    effort_of,
    is_quick,
    name_of,
    parse_source,
)


def _plan_without_atlas(source: Source) -> Run:
    return source.plan({}).without_atlas()


@dataclass(frozen=True)
class SetsRequest(Request):
    """This is a request about several data sets. Each set and later step gets equal progress."""

    further_steps: ClassVar[int] = 0

    sources: tuple[Source, ...]
    clusters: int | None = None
    names: tuple[str, ...] = ()  # as they were when it was asked for: a set may since have gone

    @classmethod
    def parse(cls, message: Json) -> Self:
        sources = tuple(map(parse_source, message["sources"]))
        return cls(sources, message.get("clusters"), tuple(message.get("names", ())))

    def content(self) -> Json:
        return {"sources": [source.to_json() for source in self.sources], "clusters": self.clusters}

    def label(self) -> JobLabel:
        names = self.names or tuple(map(name_of, self.sources))
        return JobLabel(sets_title(self.kind, names), self.kind, names, self.further_steps)

    def is_quick(self) -> bool:
        if not 2 <= len(self.sources) <= MOST_SETS:
            raise InputError(f"Choose 2 to {MOST_SETS} data sets.")
        return False

    def effort(self) -> float:
        return sum(effort_of(source, {}) for source in self.sources) * (1 + 2 * self.further_steps)

    def check(self, plans: Sequence[Run]) -> None:
        """Refuse what cannot work, before any set is fitted."""

    def analyses(self, progress: Progress) -> tuple[list[Analysis], tuple[str, ...]]:
        """Return the analyses that could be made, and a sentence for each that could not."""
        plans, members, failures = {}, [], []

        def attempt(index: int, step: Callable[[], Any]) -> Any:
            try:
                return step()
            except Exception as error:  # one set must not sink the rest
                failures.append(f"{self.label().names[index]} was left out. {explain(error)}")

        for index, source in enumerate(self.sources):
            if planned := attempt(index, partial(_plan_without_atlas, source)):
                plans[index] = planned
        if len(plans) > 1:
            self.check(list(plans.values()))
        for index, planned in plans.items():
            finish = partial(planned.finish, self.progress_of_step(progress, index), cached_fit)
            if member := attempt(index, finish):
                members.append(member)
        if len(members) < 2:
            raise InputError(" ".join(["Fewer than two of the sets could be analysed.", *failures]))
        return members, tuple(failures)

    def progress_of_step(self, progress: Progress, step: int) -> Progress:
        steps = len(self.sources) + self.further_steps
        return portion(progress, step / steps, (step + 1) / steps)


@dataclass(frozen=True)
class ComparisonRequest(SetsRequest):
    """This is a request to analyse several data sets and show them side by side."""

    kind = "comparison"

    # Those of the comparison that this one follows on from.
    ask: str | None = None
    lam: float | None = None

    @classmethod
    def parse(cls, message: Json) -> Self:
        return replace(super().parse(message), ask=message.get("ask"), lam=message.get("lambda"))

    def content(self) -> Json:
        return super().content() | {"ask": self.ask, "lambda": self.lam}

    def following(self, shown: Comparison) -> Self:
        """Keep the question and the λ of the comparison on the screen."""
        question = shown.first.question
        lam = shown.lam if shown.lam != shown.default_lambda else None
        return replace(self, ask=question_text(question) if question.test else None, lam=lam)

    def is_quick(self) -> bool:
        super().is_quick()
        built_in = all(isinstance(source, CohortSource) for source in self.sources)
        return built_in and all(is_quick(source.plan({})) for source in self.sources)

    def run(self, progress: Progress) -> Comparison:
        comparison = Comparison.of(*self.analyses(progress))
        if question := question_in(self.ask):
            comparison = comparison.with_question(question)
        return replace(comparison, chosen_lambda=self.lam or comparison.chosen_lambda)


class ConsensusRequest(SetsRequest):
    kind = "consensus"
    further_steps = 1

    def check(self, plans: Sequence[Run]) -> None:
        check_consensus([planned.dataset for planned in plans], self.clusters)

    def run(self, progress: Progress) -> Consensus:
        members, failures = self.analyses(progress)
        last = self.progress_of_step(progress, len(self.sources))
        found = run_consensus(members, k=self.clusters, progress=last)
        return replace(found, failures=failures)
