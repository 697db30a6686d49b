"""What every kind of result offers, so that storage, export and the page need not ask which."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar, Generic, Self, TypeVar

from bngc_dash.samples.answer import Answer
from bngc_dash.samples.question import Question
from bngc_dash.support.bundle import Arrays

Facts = dict[str, Any]
A = TypeVar("A")  # always Analysis, which is itself a result and so cannot be imported here


class Result(ABC, Generic[A]):
    kind: ClassVar[str]  # saved results name it, so it never changes
    has_network: ClassVar[bool] = False  # if so, it has `findings`

    @property
    @abstractmethod
    def analyses(self) -> tuple[A, ...]:
        """Those that it is made of. An analysis is made of itself."""

    @property
    @abstractmethod
    def title(self) -> str: ...

    @property
    @abstractmethod
    def headline(self) -> str:
        """The finding, in a sentence."""

    @property
    @abstractmethod
    def warnings(self) -> list[str]: ...

    @property
    def first(self) -> A:
        """The analysis whose clusters it starts from, and whose samples a question is put to."""
        return self.analyses[0]

    @property
    def answer(self) -> Answer | None:
        """The answer to the question that was put to its network, if there is one."""
        return None

    def with_question(self, question: Question) -> Self:
        """Give the same result with another question, if it takes one."""
        return self

    @property
    def is_single(self) -> bool:
        """Whether it is made of itself alone."""
        return self.analyses[0] is self

    def alone(self) -> A:
        """Where only the analysis of one data set will do."""
        return self.analyses[0]

    def at(self, lam: float | None) -> Self:
        """At this λ, if it has a slider."""
        return self

    @property
    def stops(self) -> range:
        """Those of its slider. With no slider, there is one."""
        return range(1)

    def lambda_at(self, step: int) -> float | None:
        """At this stop of its slider, if it has one."""
        return None

    def rescored(self, own_sets: bool, library: Sequence[str]) -> Self:
        """On its uploaded gene sets or not, and on these libraries, if it offers that choice."""
        return self

    def why_set_aside(self, protein: int) -> str:
        """Empty if it was not."""
        return ""

    @property
    def listed_as(self) -> str:
        """Its kind in the list of recent results."""
        return self.kind

    def pack(self) -> tuple[Facts, Arrays]:
        """What has to be saved beside its analyses."""
        return {}, {}
