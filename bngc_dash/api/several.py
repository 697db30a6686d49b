"""Give Python users a saved comparison, consensus or test of preservation."""

import os
from pathlib import Path
from typing import Any

import pandas as pd

from bngc_dash.api.analysis import OnDemand, figures_of, public
from bngc_dash.export.folder import write_folder
from bngc_dash.export.kinds import exports
from bngc_dash.figures.view import View
from bngc_dash.results.result import Result


class Several:
    """A result of several data sets. Each of its `tables` is an attribute too."""

    def __init__(self, result: Result) -> None:
        self._exports = exports(View(result.at(None)))
        self.analyses = [public(analysis) for analysis in self._exports.result.analyses]
        self.tables = OnDemand(self._exports.tables())
        self.figures = figures_of(self._exports.view)

    @property
    def summary(self) -> dict[str, Any]:
        """Return what summary.json holds."""
        return self._exports.summary()

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the result to this file, which `load_analysis` and the page reopen."""
        write_folder({Path(path).name: self._exports.files()["analysis.bngc"]}, Path(path).parent)

    def __getattr__(self, name: str) -> pd.DataFrame:
        if name not in vars(self).get("tables", ()):
            raise AttributeError(f"This result has no {name!r}. See its tables.")
        return self.tables[name]

    def __repr__(self) -> str:
        return f"<{self._exports.result.title}>"
