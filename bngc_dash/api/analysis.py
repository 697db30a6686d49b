"""Give Python users an analysis with its tables, figures and saved file at hand."""

import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields
from html import escape
from pathlib import Path
from typing import Any, Generic, TypeVar

import pandas as pd

from bngc_dash.export.folder import write_folder
from bngc_dash.export.kinds import exports
from bngc_dash.export.kinds.base import Exports, Plot
from bngc_dash.export.methods import methods_paragraph
from bngc_dash.export.view import View
from bngc_dash.results import analysis

T = TypeVar("T")

_SHOWN_CLUSTERS = 8


class OnDemand(Mapping[str, T], Generic[T]):
    """This mapping makes each value when it is looked up."""

    def __init__(self, makers: Mapping[str, Callable[[], T]]) -> None:
        self._makers = makers

    def __getitem__(self, name: str) -> T:
        if name not in self._makers:
            raise KeyError(f"{name!r} is not among {', '.join(self)}")
        return self._makers[name]()

    def __contains__(self, name: object) -> bool:
        return name in self._makers

    def __iter__(self) -> Iterator[str]:
        return iter(self._makers)

    def __len__(self) -> int:
        return len(self._makers)

    def __repr__(self) -> str:
        return f"<{', '.join(self)}>"


def figures_of(shown: Exports) -> Mapping[str, Any]:
    from plotly.graph_objects import Figure

    def maker(plot: Plot) -> Callable[[], Figure]:
        return lambda: Figure(plot.sized())

    return OnDemand({name: maker(plot) for name, plot in shown.plots().items()})


class Analysis(analysis.Analysis):
    """What `analyze` and `load_analysis` give.

    Public: `clusters`, `cluster_summary`, `edges`, `enrichment`, `sample_scores`, `associations`,
    `effects`,    `tables`, `figures`, `summary`, `methods` and `save`.
    """

    @property
    def cluster_summary(self) -> pd.DataFrame:
        """A row for each cluster: its size, name, hub, significant pathways and members."""
        return self.findings.overview

    @property
    def tables(self) -> Mapping[str, pd.DataFrame]:
        """Every exported table, under its file's name without .csv."""
        return OnDemand(exports(View(self)).tables())

    @property
    def figures(self) -> Mapping[str, Any]:
        """Plotly figures by name, such as figures["network"]."""
        return figures_of(exports(View(self)))

    @property
    def methods(self) -> str:
        """A paragraph for a manuscript, on what was done."""
        return methods_paragraph(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write an analysis.bngc, which `load_analysis` and the page reopen."""
        path = Path(path)
        write_folder({path.name: exports(View(self)).files()["analysis.bngc"]}, path.parent)

    def _repr_html_(self) -> str:
        major = self.findings.n_major
        table = self.cluster_summary.head(min(major, _SHOWN_CLUSTERS))
        shown = table.drop(columns=["pathways", "members"])
        facts = f"{self.dataset.n:,} samples × {len(self.dataset.proteins):,} proteins"
        parts = [
            f"<p><b>{escape(self.title)}</b>: {facts}, λ = {self.lam:g}</p>",
            f"<p>{escape(self.headline)}</p>",
            *(f"<p><b>Warning:</b> {escape(text)}</p>" for text in self.warnings),
            shown.to_html(index=False, border=0, float_format="{:.2f}".format) if major else "",
            f"<p>{major - len(table):,} more are in <code>cluster_summary</code>.</p>"
            if major > len(table)
            else "",
        ]
        return f"<div>{''.join(parts)}</div>"


def public(made: analysis.Analysis) -> Analysis:
    return Analysis(**{field.name: getattr(made, field.name) for field in fields(made)})
