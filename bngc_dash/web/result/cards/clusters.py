"""Make the cards of a cluster and of a theme."""

from typing import Any

import numpy as np
from dash import html

from bngc_dash.figures import closeups
from bngc_dash.figures.view import View
from bngc_dash.method.stability import STABLE_SCORE
from bngc_dash.results.partition import Partition
from bngc_dash.support.wording import count
from bngc_dash.web.components import widgets
from bngc_dash.web.result.cards.effects import response
from bngc_dash.web.result.cards.pieces import badge, chips, closeup, firmness, head, section

_MOST_SETS, _HUBS, _MOST_CLUSTERS = 3, 4, 60


def cluster_card(view: View, cluster: int, check: Any) -> list[Any]:
    partition = view.partition
    members = partition.members(cluster)
    facts = html.Span(count(len(members), "protein"), className="facts")
    top = head(badge(partition, cluster), facts, _copy_genes(partition, members))
    if cluster > partition.n_major:
        return [
            top,
            widgets.note("Clusters under four proteins are not scored."),
            chips(partition, members),
        ]
    unchecked = html.P(["Stability has not been checked. ", check], className="verdict")
    answered, listed = response(view, "cluster", cluster), _members(partition, cluster)
    plot = [] if answered else _heatmap(view, cluster)  # the Answer tab has it, by group
    return [
        top,
        html.H2(partition.caption(cluster), className="name"),
        *_origin(partition, cluster),
        *answered,
        *_score_stability(partition, cluster),
        *firmness(partition, members),
        unchecked if check else None,
        *_evidence(partition, cluster),
        section("Hubs"),
        chips(partition, members[:_HUBS]),
        *(listed + plot if len(members) <= closeups.MOST_ROWS else plot + listed),
    ]


def theme_card(view: View, theme: int) -> list[Any]:
    partition = view.partition
    clusters = (np.flatnonzero(partition.themes == theme) + 1).tolist()
    sizes, members = np.bincount(partition.labels), partition.theme_members(theme)
    facts = f"Theme of {count(len(clusters), 'cluster')}, {count(len(members), 'protein')}"
    rows = [
        html.Li(
            [
                widgets.button(f"{k} · {partition.caption(k)}", "link", select={"cluster": k}),
                html.Small(f"{'borrowed · ' if partition.is_borrowed(k) else ''}{sizes[k]:,}"),
            ]
        )
        for k in clusters[:_MOST_CLUSTERS]
    ]
    more = len(clusters) - len(rows)
    return [
        head(html.Span(facts, className="facts"), _copy_genes(partition, members)),
        html.H2(partition.theme_caption(theme), className="name"),
        *response(view, "theme", theme),
        widgets.note(
            "A theme gathers clusters that rise and fall together over the samples, and the "
            "other proteins that follow them."
        ),
        section("Hubs, which follow it best"),
        chips(partition, members[:_HUBS]),
        section("Clusters, and their sizes"),
        html.Ul(rows, className="listing"),
        widgets.note(f"And {more} smaller ones.") if more else None,
    ]


def _origin(partition: Partition, cluster: int) -> list[html.P]:
    """Say whether this study alone shows the cluster, and how many reference studies do."""
    seen = ""
    if partition.seen_in is not None:
        seen = f"It holds in {count(partition.seen_in[cluster - 1], 'reference proteome')}."
    if partition.is_borrowed(cluster):
        text = ": these samples alone do not show it, so its name is not this study's discovery. "
        return [html.P([html.B("Borrowed"), text, seen], className="verdict bad")]
    if partition.borrows:
        text = ": these samples alone show it, beyond chance. "
        return [html.P([html.B("This study's own"), text, seen], className="verdict good")]
    return [widgets.note(seen)] if seen else []


def _score_stability(partition: Partition, cluster: int) -> list[html.P]:
    if partition.score_stability is None:
        return []
    score = partition.score_stability[cluster - 1]
    word, kind = ("comes back", "good") if score >= STABLE_SCORE else ("is unsteady", "bad")
    text = f": score stability {score:.2f}; a finding about the cluster wants {STABLE_SCORE}."
    return [html.P([html.B(f"Its score {word}"), text], className=f"verdict {kind}")]


def _copy_genes(partition: Partition, members: np.ndarray) -> Any:
    genes = dict.fromkeys(
        gene
        for i in members.tolist()
        for gene in partition.identities.genes[i] or [partition.proteins[i]]
    )
    return widgets.button("Copy genes", "quiet", copy="\n".join(genes))


def _evidence(partition: Partition, cluster: int) -> list[Any]:
    sets = partition.sets(cluster)[:_MOST_SETS]
    reason = widgets.note(partition.set_scores.reason(cluster))
    if not sets:
        return [reason]
    lines = [
        html.Li(
            [
                widgets.button(
                    hit.title, "link", f"Colour by {hit.title}", go={"colour": f"set-{hit.index}"}
                ),
                html.Small(
                    f"{hit.hits} of its {hit.size} measured members are here · "
                    f"q = {hit.q_value:.1g} · {hit.library}"
                ),
            ]
        )
        for hit in sets
    ]
    return [section("Evidence"), reason, html.Ul(lines, className="evidence")]


def _heatmap(view: View, cluster: int) -> list[Any]:
    partition, values = view.partition, view.result.values
    figure = closeups.member_figure(view.result, cluster)
    plot = closeup(figure, closeups.member_height(partition, cluster))
    some = len(partition.members(cluster)) > closeups.MOST_ROWS
    who = f"Top {closeups.MOST_ROWS} members" if some else "Members"
    saves = widgets.save_buttons("the members' heatmap", "members")
    if values is not None:
        return [section(f"{who} over the samples", *saves), plot]
    why = widgets.note(f"{view.result.why_no_values}, so this shows how the members correlate.")
    return [section(f"{who}, against each other", *saves), plot, why]


def _members(partition: Partition, cluster: int) -> list[Any]:
    members, name = partition.members(cluster), partition.name(cluster)
    others = np.isin(members, partition.outside_naming_set(cluster))
    if not others.any():
        return [section("Members"), chips(partition, members)]
    return [
        section(f"Members in {name}"),
        chips(partition, members[~others]),
        section("Other members, which go with them here"),
        chips(partition, members[others]),
    ]
