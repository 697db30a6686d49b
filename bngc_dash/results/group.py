"""Declare what the results that are made of several analyses have in common."""

from abc import abstractmethod
from typing import Self

from bngc_dash.results.analysis import Analysis
from bngc_dash.results.result import Facts, Result
from bngc_dash.support.bundle import Arrays
from bngc_dash.support.errors import InputError


class Group(Result[Analysis]):
    """A group is a result of several analyses. It is saved as those, and what `pack` adds."""

    def alone(self) -> Analysis:
        raise InputError(
            f"This is a saved {self.kind}, and one data set is needed here. "
            "Drop it on the page to reopen it."
        )

    @classmethod
    @abstractmethod
    def unpack(cls, analyses: tuple[Analysis, ...], facts: Facts, arrays: Arrays) -> Self:
        """Rebuild the result from its analyses and from what `pack` gave."""
