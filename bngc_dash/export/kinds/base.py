"""Declare what a result is handed over as. Each table and file is made only when asked for."""

import io
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Generic

import pandas as pd

from bngc_dash.export import methods
from bngc_dash.figures.view import R, View
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.several.pairing import distinct_names
from bngc_dash.storage.archive import write_analysis

Tables = dict[str, Callable[[], pd.DataFrame]]
Files = dict[str, Callable[[], bytes]]


class Exports(ABC, Generic[R]):
    """Each kind of result subclasses this. The defaults suit one made of several analyses."""

    def __init__(self, view: View[R]) -> None:
        self.view, self.result = view, view.result

    @abstractmethod
    def tables(self) -> Tables:
        """Return the tables. Each becomes a CSV file, a sheet and a part of the report."""

    def files(self) -> Files:
        """Return the files other than the tables, the summary and the report."""
        return {"analysis.bngc": self._archive}

    def stem(self) -> str:
        """Return the text that the names of the result's downloads start with."""
        return self.result.title

    def summary(self) -> dict[str, Any]:
        analyses = self.result.analyses
        shared = {"seed": analyses[0].settings.seed, "warnings": self.result.warnings}
        return shared | self.facts() | {"datasets": [analysis.summary for analysis in analyses]}

    def facts(self) -> dict[str, Any]:
        """Return the entries that this kind of result adds to the summary."""
        return {}

    def context(self) -> list[str]:
        """Return the sentences that go under the headline."""
        return []

    def conclusion(self) -> str:
        """Return the finding, as the command prints it."""
        return " ".join([self.result.headline, *self.context()])

    def notes(self) -> list[str]:
        return [
            f"{name}: {note}"
            for name, one in self._named()
            for note in (*one.notes, one.catalog.sentence)
        ]

    def methods(self) -> list[str]:
        return [f"{name}: {methods.methods_paragraph(one)}" for name, one in self._named()]

    def commands(self) -> list[str | None]:
        """Return the commands that repeat the result, with None for one that cannot be given."""
        return []

    def citations(self) -> list[str]:
        return methods.citations(self.result.analyses)

    def _archive(self) -> bytes:
        stream = io.BytesIO()
        write_analysis(self.result, stream)
        return stream.getvalue()

    def _named(self) -> list[tuple[str, Analysis]]:
        analyses = self.result.analyses
        return list(zip(distinct_names(one.dataset for one in analyses), analyses, strict=True))
