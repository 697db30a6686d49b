"""Answer a slow question about a saved analysis in a worker, so that it holds nobody up."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Self

from bngc_dash.results.analysis import Analysis
from bngc_dash.samples.design import Design, design_of
from bngc_dash.samples.effort import seconds_to_answer
from bngc_dash.samples.question import Question, question_in, question_text
from bngc_dash.samples.question_words import question_sentence
from bngc_dash.storage.answers import keep_answer
from bngc_dash.support.errors import InputError
from bngc_dash.support.progress import Progress
from bngc_dash.support.wording import shorten
from bngc_dash.web.jobs.requests import JobLabel, Request
from bngc_dash.web.jobs.sources import Json
from bngc_dash.web.loading.loaded import load

_EFFORT_OF_A_SECOND = 500  # about as many proteins are fitted in one


@dataclass(frozen=True)
class QuestionRequest(Request):
    """This is a request to answer a slow question about a saved analysis."""

    kind = "question"

    analysis: str  # its ID
    ask: str
    own_sets: bool
    library: Sequence[str]
    changes: Mapping[str, str | None]  # to the page's URL, once the answer is there

    @classmethod
    def of(cls, result_id: str, asked: Analysis, changes: Mapping[str, str | None]) -> Self:
        sets = asked.gene_sets is not None, list(asked.settings.library)
        return cls(result_id, question_text(asked.question), *sets, changes)

    @classmethod
    def parse(cls, message: Json) -> Self:
        sets = bool(message["own_sets"]), list(message["library"])
        return cls(message["analysis"], message["ask"], *sets, dict(message["changes"]))

    def label(self) -> JobLabel:
        return JobLabel(f"Answering {shorten(question_sentence(self.design()), 100)}")

    def effort(self) -> float:
        dataset = load(self.analysis, Analysis).dataset
        return _EFFORT_OF_A_SECOND * seconds_to_answer(self.design(), dataset)

    def run(self, progress: Progress) -> None:
        analysis = load(self.analysis, Analysis).rescored(self.own_sets, self.library)
        keep_answer(self.analysis, analysis.with_question(self._question()), progress)

    def destination(self) -> Json:
        return dict(self.changes)

    def _question(self) -> Question:
        return question_in(self.ask) or Question()

    def design(self) -> Design:
        if design := design_of(self._question(), load(self.analysis, Analysis).dataset):
            return design
        raise InputError("This request asks no question. Start it afresh.")
