"""Give Python users a saved comparison, consensus or test of preservation."""

import os
from pathlib import Path
from typing import Any

import pandas as pd

from bngc_dash.api.analysis import OnDemand, figures_of, public
from bngc_dash.export import package
from bngc_dash.export.summary import summary_of
from bngc_dash.export.tables import tables_of
from bngc_dash.figures.view import View
from bngc_dash.results.result import Result


class Several:
    """A result of several data sets. Each of its `tables` is an attribute too."""

    def __init__(self, result: Result) -> None:
        self._result = result = result.at(None)
        self.analyses = [public(analysis) for analysis in result.analyses]
        self.tables = OnDemand(tables_of(result))
        self.figures = figures_of(View(result))

    @property
    def summary(self) -> dict[str, Any]:
        """Return what summary.json holds."""
        return summary_of(self._result)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the result to this file, which `load_analysis` and the page reopen."""
        package.save(self._result, Path(path))

    def __getattr__(self, name: str) -> pd.DataFrame:
        if name not in vars(self).get("tables", ()):
            raise AttributeError(f"This result has no {name!r}. See its tables.")
        return self.tables[name]

    def __repr__(self) -> str:
        return f"<{self._result.title}>"
