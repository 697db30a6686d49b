"""Make the tabs about two of the sets: what differs, whether clusters hold, and where they go."""

from typing import Any

import numpy as np
import pandas as pd
from dash import dcc, html

from bngc_dash.figures.view import View
from bngc_dash.results.partition import SIGNIFICANT
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.results.several.differences import Differences
from bngc_dash.results.several.preservation import Preservation
from bngc_dash.results.several.words import FATE_RULE
from bngc_dash.web.components import sample_form, widgets
from bngc_dash.web.components.grid import grid
from bngc_dash.web.components.ids import Id
from bngc_dash.web.components.parts import Tab, plot_card


def pair_tab(name: str, label: str) -> dict[str, Tab]:
    """Make a tab that is only a place for `pair_cards`, which follow the choice of two sets."""
    marked: dict[str, Any] = {"data-tab": name}
    return {name: Tab(label, lambda *_: html.Div(id=Id.FLOW_PLOT, className="stack", **marked))}


def pair_cards(view: View[Comparison], tab: str) -> list[Any]:
    """Make the choice of two sets, and under it what this tab says of them."""
    pair = view.result.differences
    doubts = [text for text in pair.preservation.doubts if text not in view.result.warnings]
    if tab == "holds":
        cards = preservation_cards(view, pair.preservation, pair.preservation.doubts)
    elif tab == "replicates":
        cards = [*replication_cards(view, pair.preservation), _sheets(pair)]
    elif tab == "flow":
        lead = html.P(pair.sentence, className="lead")
        cards = [widgets.warnings(doubts), lead, plot_card(view, "flow", 620)]
    else:
        cards = [widgets.warnings(doubts), *_differences(view, pair)]
    return [_sides(view.result, tab), *cards]


def _sides(comparison: Comparison, tab: str) -> html.Div:
    names = dict(enumerate(comparison.names, 1))
    first, second = (side + 1 for side in comparison.pair)
    labels = ("The clusters of", "Tested in") if tab in ("holds", "replicates") else ("From", "To")
    parts = [
        widgets.field(labels[0], widgets.choice(Id.FLOW_FROM, names, first)),
        widgets.field(labels[1], widgets.choice(Id.FLOW_TO, names, second)),
        widgets.button("⇄ Swap", "", "Swap the two sets", go={"from": second, "to": first}),
        dcc.Store(Id.FLOW_SHOWN, data=[first, second]),
    ]
    return html.Div(parts, className="row", key=f"{first} {second}")


def preservation_cards(view: View, tested: Preservation, warnings: list[str]) -> list[Any]:
    rows = tested.table[["cluster", "name", "size", "shared", "z", "q_value"]]
    rows = rows.assign(preserved=_yes_or_no(tested.table["preserved"]))
    plots = [plot_card(view, name, 600) for name in ("tightness", "preservation")]
    return [
        widgets.warnings(warnings),
        html.Div(
            [
                html.P(tested.holding_sentence, className="lead"),
                widgets.note(tested.matching_sentence),
            ]
        ),
        html.Div(plots, className="wide-narrow"),
        widgets.card("Every cluster", grid(rows)),
    ]


def replication_cards(view: View, tested: Preservation) -> list[Any]:
    """Show each cluster's effect in both studies, or say what that still needs."""
    first, second = tested.names
    if tested.replication is None:
        wanted = "Ask a question, at the top of the page, that both sets' samples can answer."
        if view.result.first.answer and not tested.reference.answer:
            wanted = f"{first} cannot answer this question. Give it a sample sheet, or ask another."
        return [widgets.warnings(tested.question_doubts) or widgets.note(wanted)]
    rows = tested.replication_table.sort_values("q_value", kind="stable")
    verdicts = _yes_or_no(rows["replicated"])
    headings = {
        f"{prefix}{column}": f"{heading} in {name}"
        for prefix, name in (("", first), ("test_", second))
        for column, heading in (("estimate", "effect"), ("q_value", "q-value"))
    }
    rows = rows.assign(replicated=verdicts)[["cluster", "name", "replicated", "term", *headings]]
    rows = rows.rename(columns=headings).drop(columns=["term"] * (rows["term"].nunique() == 1))
    table = widgets.card("Every cluster", grid(rows, 520))
    return [
        widgets.warnings([*tested.doubts, *tested.question_doubts]),
        html.P(tested.headline, className="lead"),
        html.Div([table, plot_card(view, "replication", 460)], className="wide-narrow"),
    ]


def _yes_or_no(verdicts: pd.Series) -> pd.Series:
    return verdicts.map({True: "yes", False: "no"}).fillna("not tested").astype("str")


def _sheets(pair: Differences) -> html.Div:
    sheets = [
        side.dataset.origin.get("files", {}).get("samples") for side in (pair.first, pair.second)
    ]
    said = [
        f"{name}: {sheet or 'no sheet'}." for name, sheet in zip(pair.names, sheets, strict=True)
    ]
    return html.Div(
        [sample_form.sheet_button(False), widgets.note(" ".join(said))], className="chips"
    )


def _differences(view: View[Comparison], pair: Differences) -> list[Any]:
    first, second = pair.names
    headings = {
        f"{measure}_{side}": f"{heading} in {name}"
        for measure, heading in (("correlation", "correlation"), ("partial_correlation", "partial"))
        for side, name in (("from", first), ("to", second))
    }
    edges = pair.labelled_edges(len(pair.edges)).rename(columns=headings)
    edges = edges.assign(alike=np.where(edges["alike"], "yes", "")).drop(columns="z")
    changed = (pair.edges["q_value"] < SIGNIFICANT).sum()
    told = widgets.note(
        f"{changed:,} of {len(pair.edges):,} change their correlation by more than chance explains "
        f"(q < {SIGNIFICANT}). A difference of platform or of purity can cause that too. "
        "Pairs that are alike, as similar genes or near-copies, come last."
    )
    fates = widgets.note(f"{FATE_RULE} {pair.caution}"), grid(pair.fates, 520)
    cards = [
        widgets.card("Clusters kept, split and lost", *fates),
        plot_card(view, "changed_edges", 540),
    ]
    return [
        html.P(pair.sentence, className="lead"),
        html.Div(cards, className="wide-narrow"),
        widgets.card("The strongest edges of either set", told, grid(edges)),
    ]
