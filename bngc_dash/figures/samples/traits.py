"""Draw clusters against traits: a heatmap of effects, and the samples behind one of its cells."""

import math
from typing import Any

import numpy as np
import pandas as pd

from bngc_dash.figures import theme
from bngc_dash.figures.samples.colours import group_colour
from bngc_dash.figures.samples.scores import cluster_label
from bngc_dash.figures.samples.survival import survival_figure
from bngc_dash.figures.theme import Figure
from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.results.cluster_words import with_cautions
from bngc_dash.results.scored import Scored
from bngc_dash.results.trait_words import hazard_words, trait_verdict
from bngc_dash.samples.design import Design
from bngc_dash.support.wording import written_p

UNTESTED = "There is nothing to test the clusters against. Add a sample sheet."

MOST_CLUSTERS, _MOST_TRAITS, _MOST_TICKS = 20, 12, 10
_STARS = (0.05, 0.01, 0.001)


def trait_figure(scored: Scored, cluster: int | None = None, trait: str | None = None) -> Figure:
    """Draw the strongest clusters and traits, and the chosen ones, whose cell is framed."""
    tests = scored.associations
    if tests.empty:
        return theme.message(UNTESTED)
    traits = _shown_traits(scored, trait)
    tests = tests[tests["annotation"].isin(traits)]
    clusters = _shown_clusters(tests, cluster)
    rows = tests[tests["cluster"].isin(clusters)].to_dict("records")
    found = {(row["cluster"], row["annotation"]): row for row in rows}
    grid = [[found.get((c, t)) for t in traits] for c in clusters]

    def each(describe: Any, blank: Any = "") -> list[list[Any]]:
        return [[describe(test) if test else blank for test in row] for row in grid]

    cells = {
        "type": "heatmap",
        "z": each(_effect, None),
        "text": each(_cell_text),
        "texttemplate": "%{text}",
        "textfont": {"size": 11},
        "customdata": each(lambda test: [test["cluster"], test["annotation"]], None),
        "hovertext": each(
            lambda t: f"{theme.label(t['annotation'], 60)}<br>{theme.text(trait_verdict(t))}"
        ),
        "hovertemplate": "%{hovertext}<extra></extra>",
        "hoverongaps": False,
        "colorbar": theme.colour_bar("Effect size"),
    }
    frames = []
    if cluster in clusters and trait in traits:
        x, y = traits.index(trait), clusters.index(cluster)
        frames = [theme.frame((x - 0.5, x + 0.5), (y - 0.5, y + 0.5), theme.INK, 2.5)]
    outcome = scored.dataset.outcome
    names = ["Survival" if outcome and t == outcome.name else theme.shorten(t, 24) for t in traits]
    ticks = [cluster_label(scored.partition, c) for c in clusters]
    # Plotly would hide the last slanted names, which reach past the right edge.
    slanted: Figure = {"tickangle": -45, "ticklabeloverflow": "allow"} if len(traits) > 4 else {}
    return theme.figure(
        [cells | theme.diverging(1) | {"xgap": 1, "ygap": 1}],
        xaxis=theme.named_axis(names, side="top", **slanted),
        yaxis=theme.named_axis(ticks, autorange="reversed") | {"ticktext": ticks},
        shapes=frames,
    )


def cell_figure(scored: Scored, cluster: int, trait: str) -> Figure:
    """Draw a box plot, a scatter plot or Kaplan-Meier curves, as the trait asks."""
    called = with_cautions(f"cluster {cluster}", scored.partition, cluster)
    design, score = scored.designs[trait], scored.tested_scores(trait)[cluster]
    if (column := design.column) is None:
        test = scored.test_of(cluster, trait)
        said = f"{hazard_words(test)}, p = {written_p(test['p_value'])}" if test else ""
        return survival_figure(score, design, called, said)
    y = theme.axis(f"Score of {called}")
    if column.type == "numbers":
        points = _points(score) | {"type": "scatter", "mode": "markers"}
        points |= {"x": design.numbers.tolist(), "marker": {"color": theme.ACCENT}}
        return theme.figure([points], xaxis=number_axis(design), yaxis=y)
    return _box_figure(score, column, y)


def number_axis(design: Design) -> dict[str, Any]:
    """Return the axis for `design.numbers`. On a log scale, the ticks are the doses themselves."""
    axis = theme.axis(theme.label(design.name, 50))
    if design.log_scale:
        doses, firsts = np.unique(design.tested_values, return_index=True)
        step = math.ceil(len(doses) / _MOST_TICKS)
        ticks = [f"{dose:,.6g}" for dose in doses[::step]]
        axis |= {"tickvals": design.numbers[firsts[::step]].tolist(), "ticktext": ticks}
    return axis


def _effect(test: dict[str, Any]) -> float:
    """Return a cell's colour. A hazard with no bound gets the end of the scale."""
    if np.isnan(test["effect"]):
        return 1 if test["direction"].startswith("higher") else -1
    return round(test["effect"], 3)


def _shown_traits(scored: Scored, chosen: str | None) -> list[str]:
    ranked, outcome = scored.traits, scored.dataset.outcome
    wanted = [name for name in (outcome and outcome.name, chosen) if name in ranked]
    kept = list(dict.fromkeys([*wanted, *ranked]))[:_MOST_TRAITS]
    return [name for name in ranked if name in kept]


def _shown_clusters(tests: pd.DataFrame, chosen: int | None) -> list[int]:
    """Pick each trait's best cluster, then each one's second best, and so on."""
    turn = tests.groupby("annotation").cumcount()
    ranked = tests["cluster"].iloc[np.argsort(turn, kind="stable")].unique().tolist()
    shown = ranked[:MOST_CLUSTERS]
    return sorted({*shown, chosen} if chosen and chosen in ranked else shown)


def _cell_text(test: dict[str, Any]) -> str:
    size = f"HR {test['hazard_ratio']:.1f}" if test["test"] == "Cox" else f"{test['effect']:.2f}"
    size = {1: "HR ∞", -1: "HR 0"}[int(_effect(test))] if np.isnan(test["effect"]) else size
    return size + "*" * sum(test["q_value"] < level for level in _STARS)


def _points(score: pd.Series) -> dict[str, Any]:
    return {
        "y": score.round(3).tolist(),
        "text": [theme.text(name) for name in score.index],
        "hovertemplate": "%{text}<br>score %{y}<extra></extra>",
    }


def _box_figure(score: pd.Series, column: Column, y: dict[str, Any]) -> Figure:
    boxes, names = [], []
    look = {"type": "box", "boxpoints": "all", "pointpos": 0, "jitter": 0.6, "hoveron": "points"}
    for code, level in enumerate(column.levels):
        group, shade = score[column.values == code], group_colour(code)
        names.append(f"{theme.shorten(level, 20)} ({len(group)})")
        colours = {"marker": {"color": shade, "size": 5}, "fillcolor": theme.faded(shade, 0.15)}
        boxes.append(look | _points(group) | colours | {"x0": code, "line": {"width": 1.2}})
    x = theme.named_axis(names, theme.label(column.name, 50))
    return theme.figure(boxes, xaxis=x, yaxis=y, showlegend=False)
