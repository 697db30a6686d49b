"""Lay out the Compare screen, before and after there is something to compare."""

from collections.abc import Sequence
from typing import Any

from dash import dcc, html

from bngc_dash.figures.gallery import gallery
from bngc_dash.figures.view import View
from bngc_dash.reference.cohorts import PAPER_COHORTS
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.results.several.preservation import Preservation
from bngc_dash.results.several.words import STANDS_OUT, settings_sentence
from bngc_dash.storage.results import member_ids
from bngc_dash.web.compare.pair import preservation_cards, replication_cards
from bngc_dash.web.compare.picker import picker_for
from bngc_dash.web.compare.tabs import comparison_tabs, has_samples
from bngc_dash.web.components import parts, widgets
from bngc_dash.web.components.ids import Id
from bngc_dash.web.components.question_menu import question_menu
from bngc_dash.web.jobs.several import ComparisonRequest, ConsensusRequest
from bngc_dash.web.jobs.sources import CohortSource
from bngc_dash.web.loading.address import Address
from bngc_dash.web.loading.loaded import load

_BY_CHANCE = "A cluster can hold and still be split or lost, as clusters also break up by chance. "


def empty_screen() -> html.Div:
    paper = [
        html.H2("Examples"),
        html.P("As in the paper: each cancer's clusters, and which pathways they hold."),
        widgets.button(
            "Compare the eleven cancers", "primary", request=_of(ComparisonRequest, PAPER_COHORTS)
        ),
        html.P("What differs between breast and ovarian cancer, and which clusters hold in both."),
        widgets.button("Compare BRCA with OV", request=_of(ComparisonRequest, ["BRCA", "OV"])),
        html.P("One clustering that the two lung cancers share, and how closely they follow it."),
        widgets.button(
            "Consensus of LUAD and LUSC", request=_of(ConsensusRequest, ["LUAD", "LUSC"])
        ),
    ]
    own = [html.H2("Your own choice"), picker_for([], [])]
    return html.Div(
        [
            html.H1("Compare data sets"),
            html.P(
                "See what cancers or conditions share, what sets one apart, and whether your "
                "clusters hold in another study.",
                className="lead",
            ),
            html.Div(
                [html.Div(paper, className="card"), html.Div(own, className="card")],
                className="two",
            ),
        ],
        className="welcome",
    )


def comparison_screen(view: View[Comparison], address: Address) -> list[Any]:
    comparison = view.result
    members, ids = comparison.members, member_ids(address["id"])
    counts = []
    for lam in comparison.lambdas:
        found = [len(member.lineages[member.lambdas.index(lam)]) for member in members]
        counts.append("–".join(map(str, sorted({min(found), max(found)}))) + " clusters")
    chance = _BY_CHANCE * (len(members) == 2)
    finding = [
        html.P(id=Id.COMPARISON_HEADLINE, className="lead"),
        widgets.note(f"{chance}{STANDS_OUT} {settings_sentence(comparison)}"),
    ]
    height, plots = max(520, 22 * len(members) + 60), gallery(view)
    cards = [
        widgets.card(
            plots[name].title,
            widgets.note(plots[name].caption + more),
            widgets.graph(None, height, id=graph),
            figure=name,
        )
        for name, graph, more in (
            ("pathways", Id.BEST, " Click a cell to open that network."),
            (second_plot(comparison), Id.COUNTS, ""),
        )
    ]
    asking = question_menu(comparison.first) if has_samples(comparison) else None
    slider = parts.slider(comparison, counts, load(address["id"], Comparison).at(None).lam)
    return [
        dcc.Store(Id.STEP, data=comparison.lambdas.index(comparison.lam)),
        dcc.Store(Id.MEMBERS, data=ids),
        parts.heading(
            view,
            address["id"],
            "",
            asking,
            widgets.menu("Change the sets", picker_for(members, ids)),
        ),
        html.Div(id=Id.COMPARISON_WARNINGS),
        html.Div([html.Div(finding), slider], className="finding"),
        html.Div(cards[::-1] if len(members) == 2 else cards, className="wide-narrow"),
        parts.tab_row(comparison_tabs(comparison)),
    ]


def preservation_screen(view: View[Preservation], address: Address) -> list[Any]:
    """Lay out a test of preservation that the command saved."""
    cards = preservation_cards(view, view.result, view.result.warnings)
    if view.result.replication:
        cards[1:1] = replication_cards(view, view.result)[1:]  # its warnings are among those above
    return [parts.heading(view, address["id"], f"λ = {view.result.reference.lam:g}"), *cards]


def second_plot(comparison: Comparison) -> str:
    """Name the plot that follows the slider beside the pathways."""
    return "flow" if len(comparison.members) == 2 else "cluster_counts"


def _of(kind: type[ComparisonRequest | ConsensusRequest], codes: Sequence[str]) -> dict[str, Any]:
    return kind(tuple(map(CohortSource, codes))).to_json()
