"""Declare what every kind of result offers, so that its users need not ask which kind it is."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar, Generic, Self, TypeVar

from bngc_dash.results.findings.choice import Findings
from bngc_dash.samples.answer import Answer
from bngc_dash.samples.question import Question
from bngc_dash.support.bundle import Arrays

FORMAT_VERSION = 4  # of saved analyses

Facts = dict[str, Any]
A = TypeVar("A")  # always Analysis, which is itself a result and so cannot be imported here


class Result(ABC, Generic[A]):
    """A result is whatever can be saved, shown and exported: one analysis, or a group of them."""

    kind: ClassVar[str]  # saved results name it, so it never changes
    has_network: ClassVar[bool] = False  # if so, it has `partition`

    @property
    @abstractmethod
    def analyses(self) -> tuple[A, ...]:
        """Return the analyses that the result is made of. An analysis is made of itself."""

    @property
    @abstractmethod
    def title(self) -> str: ...

    @property
    @abstractmethod
    def headline(self) -> str:
        """Return the finding, in a sentence."""

    @property
    @abstractmethod
    def warnings(self) -> list[str]: ...

    @property
    def first(self) -> A:
        """Return the analysis that it starts from, whose samples a question is put to."""
        return self.analyses[0]

    @property
    def answer(self) -> Answer | None:
        """Return the answer to the question that was put to its network, if there is one."""
        return None

    @property
    def findings(self) -> Findings | None:
        """Return what responds to that question."""
        return None

    @property
    def shown_term(self) -> str:
        """Return the comparison on show. With no question it is empty."""
        return ""

    def with_question(self, question: Question) -> Self:
        """Return the same result with another question, if it takes one."""
        return self

    def showing(
        self, term: str | None = None, colour: str | None = None, label: Sequence[str] | None = None
    ) -> Self:
        """Return the result with these choices of what to show, if it keeps them."""
        return self

    @property
    def is_single(self) -> bool:
        """Return whether this is one analysis, and not a result of several."""
        return self.analyses[0] is self

    def alone(self) -> A:
        """Return the result's one analysis, for a use that takes a single data set."""
        return self.analyses[0]

    def at(self, lam: float | None) -> Self:
        """Return the result at this λ, if it has a slider."""
        return self

    @property
    def stops(self) -> range:
        """Return the stops of the result's slider. With no slider, there is one."""
        return range(1)

    def lambda_at(self, step: int) -> float | None:
        """Return λ at this stop of the slider, if there is one."""
        return None

    def rescored(self, own_sets: bool, library: Sequence[str]) -> Self:
        """Score the result on its uploaded sets or not, and on these libraries, if it can be."""
        return self

    @property
    def listed_as(self) -> str:
        """Return the kind under which the list of recent results shows it."""
        return self.kind

    def pack(self) -> tuple[Facts, Arrays]:
        """Return the facts and arrays that have to be saved beside the result's analyses."""
        return {}, {}
