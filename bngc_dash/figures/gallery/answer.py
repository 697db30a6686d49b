"""List the figures of an analysis's answer, for the term and selection that its view names."""

from functools import partial

from bngc_dash.figures.answer import panels, ranking, samples
from bngc_dash.figures.answer.column_map import column_map
from bngc_dash.figures.answer.common import (
    COLUMN_WIDTH,
    Subject,
    members_of,
    protein_unit,
    shown_module,
)
from bngc_dash.figures.answer.volcano import volcano_figure
from bngc_dash.figures.gallery.plot import Plot
from bngc_dash.figures.scenes.model import Selection
from bngc_dash.figures.theme import Figure
from bngc_dash.figures.view import View
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.answering import caption
from bngc_dash.support.wording import written_p

_RANKING = (
    "The {level}s with the strongest evidence, each with {size}. A hollow point has q ≥ 0.05."
)
_CHANGE, _HAZARD = "its members' mean change and their middle half", "its effect and 95% interval"
_VOLCANO = (
    "Each protein's effect against its p-value; those above the dotted line have q < 0.05. "
    "Proteins that a group lacks are in the strips marked on/off. Of grey points that would hide "
    "each other, one is drawn."
)
_GROUPS = "A dot for each sample, as measured, and a bar at each mean."
_PANELS = f"{_GROUPS} × marks a group with no value. At most {panels.MOST_PANELS} are drawn."
_SUBJECTS = " Faint lines join a subject's samples."
_CURVES = (
    "The samples above and below the median. Ticks mark censored samples. The test is a Cox "
    "model of the values themselves, not of these halves."
)
_HEATMAP = "The best connected members, each scaled over the samples. Grey was not measured."
_MAP = (
    "The network, coloured where q < 0.05 by the direction and size of the effect. Each leading "
    "finding points to the cluster that holds most of it."
)


def answer_plots(view: View[Analysis]) -> dict[str, Plot]:
    """Return figures sized for one column of a journal. With no question there are none."""
    answer, partition, term = view.result.answer, view.partition, view.shown_term
    if answer is None:
        return {}
    module, plots = shown_module(answer, partition, view.selection, term), {}
    for level in partition.module_levels if module else ():
        build = partial(ranking.ranking_figure, answer, partition, level, term, module)
        height = ranking.ranking_height(answer.scores[level].shape[1])
        said = _RANKING.format(level=level, size=_HAZARD if answer.design.outcome else _CHANGE)
        title = f"{level.title()}s that respond"
        if answer.responding(level, term).empty:
            title = f"No {level} responds: the nearest"
        plots[f"responding_{level}s"] = Plot(title, build, COLUMN_WIDTH, height, said)
    protein, mine = selected_protein(view), view.result.my_proteins.names
    lit = None if mine and view.selection == Selection() else module
    build = partial(volcano_figure, view.result, term, lit, protein.name if protein else None)
    plots["volcano"] = Plot("Proteins", build, COLUMN_WIDTH, 410, _VOLCANO)
    if answer.design.column and (tested := [p for p in mine if p in answer.proteins.values]):
        build, height = partial(_my_proteins, view, tested), panels.panels_height(len(tested))
        plots["my_proteins"] = Plot("My proteins", build, COLUMN_WIDTH, height, _PANELS)
    if shown := protein or module:
        build = partial(samples.group_figure, answer, partition, shown)
        said = _CURVES if answer.design.outcome else _GROUPS
        said += _SUBJECTS if answer.design.subject else ""
        plots["by_group"] = Plot(_title(view, shown), build, COLUMN_WIDTH, 360, said)
    if module:
        build = partial(samples.heatmap_figure, answer, partition, module)
        height = samples.heatmap_height(len(members_of(partition, module)))
        title = f"Proteins of {module.level} {module.name}"
        plots["members_by_group"] = Plot(title, build, COLUMN_WIDTH, height, _HEATMAP)
        plots["effect_map"] = Plot("The effect on the map", partial(column_map, view), caption=_MAP)
    return plots


def selected_protein(view: View) -> Subject | None:
    protein = view.selection.protein
    return None if protein is None else Subject("protein", view.partition.proteins[protein])


def _my_proteins(view: View[Analysis], proteins: list[str]) -> Figure:
    answer = view.result.answer
    assert answer
    labels = view.result.dataset.roster.label_of
    q_values = answer.ranked("protein", view.shown_term)["q_value"]
    each = [
        panels.Panel(
            labels[name],
            f"q = {written_p(q_values[name])}" if name in q_values else "not tested",
            answer.proteins.values[name],
        )
        for name in proteins
    ]
    return panels.panels_figure(answer.design, each, protein_unit(answer))


def _title(view: View, shown: Subject) -> str:
    name = caption(view.partition, *shown)
    return name if shown.level == "protein" else f"{shown.level.title()} {shown.name}: {name}"
