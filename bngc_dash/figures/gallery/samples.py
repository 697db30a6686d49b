"""List the figures of an analysis's samples, with the bars, cluster and trait of its view."""

from dataclasses import replace
from typing import Any

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.figures.answer.common import COLUMN_WIDTH
from bngc_dash.figures.gallery.plot import Plot
from bngc_dash.figures.samples import scores, traits
from bngc_dash.figures.samples.correlations import MOST_SAMPLES, correlation_figure
from bngc_dash.figures.samples.overview import overview_figure
from bngc_dash.figures.theme import Figure
from bngc_dash.figures.view import View
from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.results.analysis import Analysis
from bngc_dash.samples.overview import overview_of

EFFECTS = (
    "The effect is Pearson's r for numbers, and the log hazard ratio for survival. For groups it "
    "is the root of the share of the score's variance between them, negative if the first of two "
    "is higher. * q < 0.05, ** q < 0.01, *** q < 0.001, corrected within each column."
)
SCORES = "A score is the first principal component of a cluster's proteins, like an eigengene."
_CELL = "One cluster's score against one trait: the strongest pair, unless another was chosen."
_CURVES = (
    "Kaplan-Meier curves of the samples above and below one cluster's median score. Ticks mark "
    "censored samples. The test is a Cox model of the score itself, not of these halves."
)
_OVERVIEW = (
    "Left: the first two principal components of the network's proteins, each scaled. Right: each "
    "sample's median and quartiles, and its share of missing values."
)
_CORRELATIONS = (
    "Pearson's correlation of each two samples, over the network's proteins as they were fitted. "
    f"Each frame is a group. At most {MOST_SAMPLES} samples are drawn, evenly spaced."
)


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
        "samples": Plot("Components, intensities and gaps", overview, 900, 340, _OVERVIEW),
        "sample_correlations": Plot(
            "Correlations between samples", correlations, COLUMN_WIDTH, 380, _CORRELATIONS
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
    plots = {"sample_scores": Plot("Cluster scores", score_figure, 1400, height, SCORES)}
    outcome = dataset.outcome
    testable = outcome or scored.answer or any(c.testable.any() for c in dataset.columns.values())
    if view.partition.n_major and dataset.columns and testable:
        height = max(380, 170 + 22 * min(view.partition.n_major, traits.MOST_CLUSTERS))
        plots["traits"] = Plot("Clusters against traits", heatmap, 1000, height, EFFECTS)
        plots["trait"] = Plot(
            "A cluster and a trait", lambda: cell(view.trait), COLUMN_WIDTH, 360, _CELL
        )
        if outcome:
            plots["survival"] = Plot(
                "Survival", lambda: cell(outcome.name), COLUMN_WIDTH, 360, _CURVES
            )
    return plots


def shown_bars(view: View[Analysis]) -> list[str]:
    """Name the columns above the scores: those chosen, or else those the scores follow best."""
    names = view.result.scored.most_followed_groups if view.bars is None else view.bars
    return [name for name in names if name in view.result.dataset.columns][: scores.MOST_BARS]


def shown_test(view: View[Analysis]) -> dict[str, Any] | None:
    return view.result.scored.test_of(view.selection.cluster, view.trait)
