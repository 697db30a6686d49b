"""Lay out the screen of an analysis or a consensus: the finding, the network and the plots.

What follows the slider is left empty here, and filled by assets/drawing/board.js.
"""

from typing import Any

from dash import dcc, html

from bngc_dash.figures.several.sets import adherence_figure
from bngc_dash.figures.spectrum import eigenvalue_figure
from bngc_dash.figures.stops import cluster_counts
from bngc_dash.figures.theme import is_mapped
from bngc_dash.figures.view import View
from bngc_dash.gene_sets.mapping_words import mapping_fact
from bngc_dash.results import analysis_words
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.settings import Settings
from bngc_dash.results.several.consensus import Consensus
from bngc_dash.storage.results import member_ids
from bngc_dash.web.compare.picker import picker_for
from bngc_dash.web.components import controls, parts, widgets
from bngc_dash.web.components.ids import Id
from bngc_dash.web.components.parts import Tab
from bngc_dash.web.components.question_menu import question_menu
from bngc_dash.web.components.set_choice import set_tools
from bngc_dash.web.loading.address import Address
from bngc_dash.web.loading.loaded import load
from bngc_dash.web.result.canvas import network_card
from bngc_dash.web.result.live import first_stores
from bngc_dash.web.result.offers import check_button
from bngc_dash.web.result.tabs import analysis_tabs, consensus_tabs


def analysis_screen(view: View[Analysis], address: Address) -> list[Any]:
    analysis, result_id = view.result, address["id"]
    facts = analysis_words.size_of(analysis.dataset)
    changed = analysis_words.changed_settings(vars(analysis.settings))
    actions = (
        question_menu(analysis),
        check_button(analysis, result_id),
        widgets.menu("Settings", _settings(analysis, result_id)),
    )
    slider = parts.slider(analysis, cluster_counts(analysis), load(result_id, Analysis).lam)
    context = "" if is_mapped(view.partition) else analysis_words.structure_sentence(analysis)
    top = [
        parts.heading(
            view,
            result_id,
            " · ".join([facts, mapping_fact(analysis.catalog.identities), *changed]),
            *actions,
        ),
        html.Div(id=Id.DOUBTS),
        html.Div([_finding(context), slider], className="finding"),
    ]
    plot = _filling(widgets.graph(eigenvalue_figure(analysis), id=Id.EIGENVALUES))
    side = widgets.card("Eigenvalues", plot, figure="eigenvalues")
    board = _board(view, set_tools(analysis, load(result_id, Analysis)), side)
    style = "fold bare" if analysis.lacks_network else "fold"
    return _screen(view, address, [*top, board], analysis_tabs(analysis), style)


def consensus_screen(view: View[Consensus], address: Address) -> list[Any]:
    consensus, result_id = view.result, address["id"]
    picker = picker_for(
        consensus.members, member_ids(result_id), consensus.k if consensus.k_given else None
    )
    facts = f"{len(consensus.overall):,} shared proteins"
    top = [
        parts.heading(view, result_id, facts, widgets.menu("Change the sets or K", picker)),
        html.Div(id=Id.DOUBTS),
        _finding(consensus.sharing_sentence),
    ]
    plot = _filling(widgets.graph(adherence_figure(consensus)))
    shared = [widgets.note("Two sets share one value.")] if len(consensus.members) == 2 else []
    side = widgets.card("Adherence", plot, figure="adherence", tools=shared)
    return _screen(view, address, [*top, _board(view, [], side)], consensus_tabs(consensus))


def _screen(
    view: View, address: Address, fold: list[Any], tabs: dict[str, Tab], style: str = "fold"
) -> list[Any]:
    return [*first_stores(view, address), html.Div(fold, className=style), parts.tab_row(tabs)]


def _board(view: View, tools: list[Any], side: Any) -> html.Div:
    plot = html.Div(html.Div(id=Id.HEATMAP), className="filling")
    heatmap = widgets.card(
        "Pathways", plot, figure="pathways", tools=tools, className="card heatmap"
    )
    details = html.Section(id=Id.DETAILS, className="card details", hidden=True, tabIndex=0)
    centre = html.Div([network_card(view), details], className="centre")
    return html.Div([centre, heatmap, side], className="board")


def _finding(context: str) -> html.Div:
    lines = [
        html.P(id=Id.HEADLINE, className="lead", tabIndex=-1),
        widgets.note([context, " ", html.Span(id=Id.TRUST_LINE)]),
    ]
    return html.Div(lines)


def _filling(plot: dcc.Graph) -> html.Div:
    return html.Div(html.Div(plot), className="filling")


def _settings(analysis: Analysis, result_id: str) -> html.Div:
    automatic = {"dimension": analysis.embedding.dimension}
    fields = []
    for option in sorted(controls.on_page(Settings), key=lambda option: not option.choices):
        value, hint = getattr(analysis.settings, option.name), "Automatic"
        if value is None and option.name in automatic:
            hint += f": {automatic[option.name]}"
        more = {"placeholder": hint} if option.default is None else {}
        control = controls.control(option, value, (), **more, **widgets.remembered(result_id))
        fields.append(widgets.field(option.label, control, option.help))
    apply = html.Button("Apply", id=Id.APPLY, className="primary")
    return html.Div([*fields, apply], className="stack")
