"""Make the tabs under a comparison."""

from typing import Any

import pandas as pd
from dash import html

from bngc_dash.figures.view import View
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.results.several.pairs import has_too_many_pairs
from bngc_dash.results.several.words import STANDS_OUT, paper_sentence
from bngc_dash.samples.question import question_text
from bngc_dash.storage.results import member_ids
from bngc_dash.web.compare.pair import pair_tab
from bngc_dash.web.components import widgets
from bngc_dash.web.components.grid import grid
from bngc_dash.web.components.parts import Tab, methods_card


def comparison_tabs(comparison: Comparison) -> dict[str, Tab]:
    """List the tabs in their order. Two sets open on what differs between them."""
    pair = pair_tab("differences", "What differs") | pair_tab("holds", "Does it hold?")
    if has_samples(comparison):
        replicates = pair_tab("replicates", "Does the effect replicate?")
        asked = any(member.answer for member in comparison.members)
        pair = replicates | pair if asked else pair | replicates
    pathways = {"enriched": Tab("Enriched pathways", _enriched)}
    first = pair | pathways
    if len(comparison.members) > 2:
        first = pathways | pair | pair_tab("flow", "Flow between two sets")
    return first | {"pairs": Tab("Protein pairs", _pairs), "sets": Tab("The sets", _sets)}


def has_samples(comparison: Comparison) -> bool:
    """Say whether two of the sets come with their samples, as a question needs."""
    return sum(member.dataset.values is not None for member in comparison.members) > 1


def _sets(view: View[Comparison], result_id: str) -> Any:
    comparison = view.result
    asks = [question_text(m.question) if m.question.test else None for m in comparison.members]
    links = [
        widgets.button(f"Open {name}", open={"id": member, "lambda": comparison.lam, "ask": ask})
        for name, member, ask in zip(comparison.names, member_ids(result_id), asks, strict=True)
    ]
    sets = html.Div(links, className="chips"), grid(comparison.counts)
    return [widgets.card("The sets", *sets), methods_card(view)]


def _enriched(view: View[Comparison], _result_id: str) -> Any:
    comparison = view.result
    rule = widgets.note(
        "The paper calls a pathway enriched if one cluster probably holds over half of it. That "
        "ignores the cluster's size, so it is another list than the pathways that stand out. "
        "Those with one measured member are left out."
    )
    standing = widgets.note(STANDS_OUT), grid(comparison.standing_out)
    by_rule = grid(comparison.enriched)
    cards = [
        widgets.card("Pathways that stand out", *standing),
        widgets.card("Enriched by the paper's rule", rule, by_rule),
    ]
    if len(paper := comparison.against_paper):
        verdicts = {
            "both": "✓ In both",
            "only here": "+ Only here",
            "only the paper": "− Only in the paper",
        }
        lists = (
            paper.groupby(["dataset", "enriched_in"])["pathway"]
            .agg(", ".join)
            .unstack(fill_value="")
        )
        lists = lists.reindex(columns=list(verdicts), fill_value="").rename(columns=verdicts)
        table = widgets.table(lists.rename_axis("Cancer").reset_index())
        agreement = widgets.note(paper_sentence(comparison.against_paper))
        cards.insert(1, widgets.card("The paper's rule, beside its Table 2", agreement, table))
    return cards


def _pairs(view: View[Comparison], _result_id: str) -> Any:
    comparison, pairs = view.result, view.result.pairs
    label: dict[str, str] = {}
    for member in reversed(comparison.members):
        label |= member.partition.identities.label_of

    def labelled(rows: pd.DataFrame) -> Any:
        ends = {end: rows[end].map(label) for end in ("protein_a", "protein_b")}
        return grid(rows.assign(**ends))

    often = pairs[pairs["together_in"] > 1]
    always = int((often["together_in"] == often["measured_in"]).sum())
    once = pairs[pairs["together_in"] == 1]
    about_often = (
        f"{always:,} pairs share a cluster in every set that measures both. "
        "Those together most often come first."
    )
    if any(has_too_many_pairs(member.partition) for member in comparison.members):
        about_often += " Where clusters are large, only linked pairs are listed."
    about_once = f"{len(once):,} pairs, the most strongly joined first. Many such pairs are chance."
    return [
        widgets.card("Pairs that stay together", widgets.note(about_often), labelled(often)),
        widgets.card("Pairs together in only one set", widgets.note(about_once), labelled(once)),
    ]
