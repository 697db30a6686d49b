"""Give Python users an analysis with its tables, figures and saved file at hand."""

import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import fields
from html import escape
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

from bngc_dash.export import package
from bngc_dash.export.methods import methods_paragraph
from bngc_dash.export.tables import tables_of
from bngc_dash.figures.gallery import gallery
from bngc_dash.figures.gallery.plot import Plot
from bngc_dash.figures.view import View
from bngc_dash.results import analysis
from bngc_dash.results.analysis_words import size_of

T = TypeVar("T")

_SHOWN_CLUSTERS = 8


class OnDemand(Mapping[str, T]):
    """A mapping that makes each value when it is looked up."""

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


def figures_of(view: View) -> Mapping[str, Any]:
    """Return a result's plots as Plotly figures, each made when it is looked up."""
    from plotly.graph_objects import Figure

    def maker(plot: Plot) -> Callable[[], Figure]:
        return lambda: Figure(plot.sized())

    return OnDemand({name: maker(plot) for name, plot in gallery(view).items()})


class Analysis(analysis.Analysis):
    """An analysis is one data set with its network, its clusters and the answer to its question.

    `analyze` and `load_analysis` return one. Its public attributes are:

    clusters, cluster_summary, themes, edges, enrichment, sample_scores, associations, effects:
        DataFrames, with the columns of the CSV files of those names.
    tables, figures: every exported table and figure, by name.
    summary: a dict of the counts, the settings and the warnings.
    methods: a paragraph for a manuscript.
    save: the method that writes it to a file.

    >>> from bngc_dash import analyze
    >>> analysis = analyze(tcga="LUAD")
    >>> analysis.clusters.columns[:2].tolist()
    ['protein', 'cluster']
    >>> analysis.tables["edges"].equals(analysis.edges)
    True
    >>> len(analysis.clusters) == analysis.summary["n_proteins"]
    True
    >>> analysis.effects.empty  # no question was asked
    True
    >>> analysis.figures["eigenvalues"].write_html("eigenvalues.html")
    """

    @property
    def cluster_summary(self) -> pd.DataFrame:
        """Return a row for each cluster: its size, name, hub, significant pathways and members."""
        return self.partition.overview

    @property
    def tables(self) -> Mapping[str, pd.DataFrame]:
        """Return every exported table, under its file's name without .csv."""
        return OnDemand(tables_of(self))

    @property
    def figures(self) -> Mapping[str, Any]:
        """Return the Plotly figures by name, such as "network". Each is made when looked up."""
        return figures_of(View(self))

    @property
    def methods(self) -> str:
        """Return a paragraph for a manuscript, which says what was done."""
        return methods_paragraph(self)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the analysis to one file, which `load_analysis` and the page reopen.

        Returns nothing. Raises OSError if the file cannot be written.

        path: where to write it, usually a name that ends in .bngc. A file there is replaced.

        >>> from bngc_dash import analyze, load_analysis
        >>> analysis = analyze(tcga="LUAD")
        >>> analysis.save("lung.bngc")
        >>> load_analysis("lung.bngc").clusters.equals(analysis.clusters)
        True
        """
        package.save(self, Path(path))

    def _repr_html_(self) -> str:
        major = self.partition.n_major
        table = self.cluster_summary.head(min(major, _SHOWN_CLUSTERS))
        shown = table.drop(columns=["pathways", "members"])
        parts = [
            f"<p><b>{escape(self.title)}</b>: {size_of(self.dataset)}, λ = {self.lam:g}</p>",
            f"<p>{escape(self.headline)}</p>",
            *(f"<p><b>Warning:</b> {escape(text)}</p>" for text in self.warnings),
            shown.to_html(index=False, border=0, float_format="{:.2f}".format) if major else "",
            f"<p>{major - len(table):,} more are in <code>cluster_summary</code>.</p>"
            if major > len(table)
            else "",
        ]
        return f"<div>{''.join(parts)}</div>"


def public(made: analysis.Analysis) -> Analysis:
    """Return the same analysis as the public class, which adds tables, figures and `save`."""
    return Analysis(**{field.name: getattr(made, field.name) for field in fields(made)})
