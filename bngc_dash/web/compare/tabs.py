"""Make the tabs under a comparison."""

from typing import Any

import pandas as pd
from dash import html

from bngc_dash.export.kinds import exports
from bngc_dash.figures.view import View
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.results.several.pairs import has_too_many_pairs
from bngc_dash.results.several.words import STANDS_OUT, paper_sentence
from bngc_dash.samples.question import question_text
from bngc_dash.storage.results import member_ids
from bngc_dash.web.compare.pair import pair_tab_body
from bngc_dash.web.components import widgets


def tabs_of(comparison: Comparison) -> dict[str, str]:
    """Return the tabs' names and labels. Two sets open on what differs between them."""
    pair = {"differences": "What differs", "holds": "Does it hold?"}
    if has_samples(comparison):
        replicates = {"replicates": "Does the effect replicate?"}
        asked = any(member.answer for member in comparison.members)
        pair = replicates | pair if asked else pair | replicates
    pathways = {"enriched": "Enriched pathways"}
    first = pair | pathways
    if len(comparison.members) > 2:
        first = pathways | pair | {"flow": "Flow between two sets"}
    return first | {"pairs": "Protein pairs", "sets": "The sets"}


def has_samples(comparison: Comparison) -> bool:
    """Say whether two of the sets come with their samples, as a question needs."""
    return sum(member.dataset.values is not None for member in comparison.members) > 1


def comparison_tab_body(view: View[Comparison], tab: str | None, result_id: str) -> Any:
    comparison, tabs = view.result, tabs_of(view.result)
    tab = tab if tab in tabs else next(iter(tabs))
    if tab == "enriched":
        return _enriched(comparison)
    if tab == "pairs":
        return _pairs(comparison)
    if tab == "sets":
        asks = [question_text(m.question) if m.question.test else None for m in comparison.members]
        links = [
            widgets.button(
                f"Open {name}", open={"id": member, "lambda": comparison.lam, "ask": ask}
            )
            for name, member, ask in zip(comparison.names, member_ids(result_id), asks, strict=True)
        ]
        sets = html.Div(links, className="chips"), widgets.grid(comparison.counts)
        return [widgets.card("The sets", *sets), methods_card(view)]
    return pair_tab_body(tab)


def methods_card(view: View) -> html.Section:
    shown = exports(view)
    commands = "\n".join(filter(None, shown.commands()))
    repeat = [html.H3("From the command line"), html.Pre(commands)] if commands else []
    return widgets.card("Methods, for a manuscript", *map(html.P, shown.methods()), *repeat)


def _enriched(comparison: Comparison) -> Any:
    rule = widgets.note(
        "The paper calls a pathway enriched if one cluster probably holds over half of it. That "
        "ignores the cluster's size, so it is another list than the pathways that stand out. "
        "Those with one measured member are left out."
    )
    standing = widgets.note(STANDS_OUT), widgets.grid(comparison.standing_out)
    by_rule = widgets.grid(comparison.enriched)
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


def _pairs(comparison: Comparison) -> Any:
    pairs = comparison.pairs
    label: dict[str, str] = {}
    for member in reversed(comparison.members):
        label |= member.partition.identities.label_of

    def grid(rows: pd.DataFrame) -> Any:
        ends = {end: rows[end].map(label) for end in ("protein_a", "protein_b")}
        return widgets.grid(rows.assign(**ends))

    often = pairs[pairs["together_in"] > 1]
    always = int((often["together_in"] == often["measured_in"]).sum())
    once = pairs[pairs["together_in"] == 1]
    linked_only = any(has_too_many_pairs(member.partition) for member in comparison.members)
    return [
        widgets.card(
            "Pairs that stay together",
            widgets.note(
                f"{always:,} pairs share a cluster in every set that measures both. "
                "Those together most often come first."
                + (
                    " Where clusters are large, only linked pairs are listed."
                    if linked_only
                    else ""
                )
            ),
            grid(often),
        ),
        widgets.card(
            "Pairs together in only one set",
            widgets.note(
                f"{len(once):,} pairs, the most strongly joined first. Many such pairs are chance."
            ),
            grid(once),
        ),
    ]
