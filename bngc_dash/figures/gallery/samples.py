"""List the figures of an analysis's samples, with the bars, cluster and trait of its view."""

from dataclasses import replace
from typing import Any

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.figures.gallery import words
from bngc_dash.figures.gallery.plot import Plot
from bngc_dash.figures.samples import scores, traits
from bngc_dash.figures.samples.correlations import correlation_figure
from bngc_dash.figures.samples.overview import overview_figure
from bngc_dash.figures.theme import COLUMN_WIDTH, Figure
from bngc_dash.figures.view import View
from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.results.analysis import Analysis
from bngc_dash.samples.overview import overview_of


def quality_plots(analysis: Analysis) -> dict[str, Plot]:
    """Return the figures that show whether the samples are sound, and fall into their groups."""
    if (values := analysis.dataset.values) is None:
        return {}

    def overview() -> Figure:
        column = _grouping(analysis)
        shown = replace(overview_of(analysis.dataset), columns={"by": column} if column else {})
        return overview_figure(shown, "by")

    def correlations() -> Figure:
        return correlation_figure(values, _grouping(analysis))

    return {
        "samples": Plot("Components, intensities and gaps", overview, 900, 340, words.OVERVIEW),
        "sample_correlations": Plot(
            "Correlations between samples", correlations, COLUMN_WIDTH, 380, words.CORRELATIONS
        ),
    }


def _grouping(analysis: Analysis) -> Column | None:
    """Return the column that the question tests, or else the one that the clusters follow best."""
    dataset, design = analysis.dataset, analysis.answer.design if analysis.answer else None
    if design is None or design.column is None:
        return next((dataset.columns[name] for name in analysis.scored.most_followed_groups), None)
    values = np.full(dataset.n, np.nan)
    values[design.rows] = design.column.values
    return replace(design.column, values=values)


def sample_plots(view: View[Analysis]) -> dict[str, Plot]:
    """List the figures of the clusters' scores, and of their tests against traits."""
    dataset, scored = view.result.dataset, view.result.scored
    if dataset.values is None:
        return {}

    def heatmap() -> Figure:
        test = shown_test(view) or {}
        return traits.trait_figure(scored, test.get("cluster"), test.get("annotation"))

    def cell(trait: str | None) -> Figure:
        if (test := scored.test_of(view.selection.cluster, trait)) is None:
            return theme.message(traits.UNTESTED)
        return traits.cell_figure(scored, test["cluster"], test["annotation"])

    def score_figure() -> Figure:
        return scores.score_figure(scored, shown_bars(view))

    height = min(280 + 16 * view.partition.n_major, 700)
    caption = words.scores(scored.proteins is not None and scored.proteins.levelling.applied)
    plots = {"sample_scores": Plot("Cluster scores", score_figure, 1400, height, caption)}
    outcome = dataset.outcome
    testable = outcome or scored.answer or any(c.testable.any() for c in dataset.columns.values())
    if view.partition.n_major and dataset.columns and testable:
        height = max(380, 170 + 22 * min(view.partition.n_major, traits.MOST_CLUSTERS))
        plots["traits"] = Plot("Clusters against traits", heatmap, 1000, height, words.EFFECTS)
        plots["trait"] = Plot(
            "A cluster and a trait", lambda: cell(view.trait), COLUMN_WIDTH, 360, words.CELL
        )
        if outcome:
            plots["survival"] = Plot(
                "Survival", lambda: cell(outcome.name), COLUMN_WIDTH, 360, words.SURVIVAL
            )
    return plots


def shown_bars(view: View[Analysis]) -> list[str]:
    """Name the columns above the scores: those chosen, or else those the scores follow best."""
    names = view.result.scored.most_followed_groups if view.bars is None else view.bars
    return [name for name in names if name in view.result.dataset.columns][: scores.MOST_BARS]


def shown_test(view: View[Analysis]) -> dict[str, Any] | None:
    return view.result.scored.test_of(view.selection.cluster, view.trait)
