"""List the figures of an analysis's answer, for the term and selection that its view names."""

from collections.abc import Sequence
from functools import partial

from bngc_dash.figures.answer import by_group, facets, members, ranking
from bngc_dash.figures.answer.axis_words import protein_unit
from bngc_dash.figures.answer.by_group import is_series
from bngc_dash.figures.answer.plotted import (
    Plotted,
    plotted_finding,
    plotted_module,
    plotted_protein,
)
from bngc_dash.figures.answer.volcano import volcano_figure
from bngc_dash.figures.gallery import words
from bngc_dash.figures.gallery.column_map import column_map
from bngc_dash.figures.gallery.plot import Plot
from bngc_dash.figures.theme import COLUMN_WIDTH, Figure
from bngc_dash.figures.view import View
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.effect_words import ARROWS
from bngc_dash.results.findings.finding import Finding
from bngc_dash.samples.answer import Answer
from bngc_dash.support.wording import shorten, written_p

_MOST_PROFILES = 12


def answer_plots(view: View[Analysis]) -> dict[str, Plot]:
    """Return figures sized for one column of a journal. With no question there are none."""
    analysis, answer, term = view.result, view.result.answer, view.shown_term
    if answer is None or analysis.findings is None:
        return {}
    design, found, mine = answer.design, analysis.findings.of(term), analysis.my_proteins.names
    protein, chosen = _chosen_protein(view), _chosen_module(view)
    module = chosen or _leading(analysis, answer, found)
    plots = _rankings(view, answer, module)
    lit = chosen if mine or protein or not found else module
    build = partial(volcano_figure, analysis, term, lit, protein)
    said = words.volcano(bool(answer.ranked("protein", term)["estimate"].isna().any()))
    plots["volcano"] = Plot("Proteins", build, COLUMN_WIDTH, 410, said)
    if mine and design.column:
        build, height = partial(_proteins, analysis, mine), facets.facets_height(design, len(mine))
        plots["my_proteins"] = Plot("My proteins", build, COLUMN_WIDTH, height, words.FACETS)
    if found and is_series(design):
        build = partial(_profiles, analysis, found := found[:_MOST_PROFILES])
        height = facets.facets_height(design, len(found), most_columns=2)
        plots["profiles"] = Plot(
            "The findings' profiles", build, COLUMN_WIDTH, height, words.PROFILES
        )
    if shown := plotted_protein(analysis, protein) if protein else module:
        build = partial(by_group.group_figure, answer, shown)
        height = 360
        if design.column and shown.is_short_list:
            build = partial(_proteins, analysis, shown.members)
            height = facets.facets_height(design, len(shown.members))
        plots["by_group"] = Plot(shown.title, build, COLUMN_WIDTH, height, words.by_group(design))
    if module:
        build = partial(members.heatmap_figure, answer, module)
        title, height = f"Proteins of {module.short}", members.heatmap_height(len(module.members))
        plots["members_by_group"] = Plot(title, build, COLUMN_WIDTH, height, words.HEATMAP)
    if view.partition.n_major:
        plots["effect_map"] = Plot(
            "The effect on the map", partial(column_map, view), caption=words.MAP
        )
    return plots


def _chosen_protein(view: View) -> str | None:
    protein = view.selection.protein
    return view.outsider if protein is None else view.partition.proteins[protein]


def _chosen_module(view: View[Analysis]) -> Plotted | None:
    cluster, _, _, theme = view.selection
    if finding := view.shown_finding:
        return plotted_finding(view.result, finding)
    if theme is not None:
        return plotted_module(view.result, "theme", theme)
    if cluster is not None and cluster <= view.partition.n_major:
        return plotted_module(view.result, "cluster", cluster)
    return None


def _leading(analysis: Analysis, answer: Answer, found: list[Finding]) -> Plotted | None:
    """Return the first finding, or else the cluster or the protein that comes nearest to one."""
    if found:
        return plotted_finding(analysis, found[0])
    if len(clusters := answer.ranked("cluster", analysis.shown_term)):
        return plotted_module(analysis, "cluster", int(clusters.index[0]))
    proteins = answer.ranked("protein", analysis.shown_term)
    return plotted_protein(analysis, proteins.index[0]) if len(proteins) else None


def _rankings(view: View, answer: Answer, chosen: Plotted | None) -> dict[str, Plot]:
    partition, term, plots = view.partition, view.shown_term, {}
    for level in partition.module_levels if partition.n_major else ():
        build = partial(ranking.ranking_figure, answer, partition, level, term, chosen)
        height = ranking.ranking_height(answer.scores[level].shape[1])
        title, said = words.ranking(answer.design, level, len(answer.responding(level, term)))
        plots[f"responding_{level}s"] = Plot(title, build, COLUMN_WIDTH, height, said)
    return plots


def _proteins(analysis: Analysis, proteins: Sequence[str]) -> Figure:
    answer = analysis.answer
    assert answer
    q_values = answer.ranked("protein", analysis.shown_term)["q_value"]
    each = [
        facets.Facet(
            plotted.title,
            f"q = {written_p(q_values[name])}" if name in q_values else "not tested",
            plotted.values,
        )
        for name in proteins[: facets.MOST_FACETS]
        for plotted in [plotted_protein(analysis, name)]
    ]
    return facets.facets_figure(answer.design, each, protein_unit(answer))


def _profiles(analysis: Analysis, found: list[Finding]) -> Figure:
    findings = analysis.findings
    assert findings
    each = [
        facets.Facet(
            one.name, f"{ARROWS[one.direction]} {shorten(one.term, 20)}", findings.scores(one)
        )
        for one in found
    ]
    unit = f"Members' mean, centred ({protein_unit(findings.answer)})"
    return facets.facets_figure(findings.answer.design, each, unit, most_columns=2)
