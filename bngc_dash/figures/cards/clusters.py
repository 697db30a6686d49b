"""Make the cards of a cluster and of a theme."""

from typing import Any

import numpy as np

from bngc_dash.figures import closeups
from bngc_dash.figures.cards.along_lambda import along_lambda
from bngc_dash.figures.cards.effects import module_response
from bngc_dash.figures.cards.pieces import (
    badge,
    chips,
    cluster_link,
    copy_genes,
    firmness,
    head,
    section,
)
from bngc_dash.figures.markup import Markup, button, note, plot, save_buttons, tag
from bngc_dash.figures.view import View
from bngc_dash.method.stability import STABLE_SCORE
from bngc_dash.results.analysis_words import why_no_values
from bngc_dash.results.cluster_words import cautions
from bngc_dash.results.partition import Partition
from bngc_dash.support.wording import count, written_p

_MOST_SETS, _HUBS, _MOST_CLUSTERS = 3, 4, 60


def cluster_card(view: View, cluster: int, check: Markup | None) -> list[Any]:
    partition = view.partition
    members = partition.members(cluster)
    facts = tag("span.facts", count(len(members), "protein"))
    top = head(badge(partition, cluster), facts, copy_genes(partition.identities, members))
    if cluster > partition.n_major:
        return [
            top,
            note("Clusters under four proteins are not scored."),
            chips(partition.identities, members),
        ]
    unchecked = tag("p.verdict", "Stability has not been checked. ", check)
    answered, listed = module_response(view, "cluster", cluster), _members(partition, cluster)
    heatmap = [] if answered else _heatmap(view, cluster)  # the Answer tab has it, by group
    return [
        top,
        tag("h2.name", partition.caption(cluster)),
        *standing(partition, cluster),
        *answered,
        *(along_lambda(view.result, cluster) if view.result.is_single else []),
        unchecked if check else None,
        *_evidence(partition, cluster),
        section("Hubs"),
        chips(partition.identities, members[:_HUBS]),
        *(listed + heatmap if len(members) <= closeups.MOST_ROWS else heatmap + listed),
    ]


def theme_card(view: View, theme: int) -> list[Any]:
    partition = view.partition
    clusters = (np.flatnonzero(partition.themes == theme) + 1).tolist()
    sizes, members = np.bincount(partition.labels), partition.theme_members(theme)
    facts = f"Theme of {count(len(clusters), 'cluster')}, {count(len(members), 'protein')}"
    rows = [
        tag(
            "li",
            cluster_link(partition, k),
            tag("small", " · ".join(filter(None, [cautions(partition, k), f"{sizes[k]:,}"]))),
        )
        for k in clusters[:_MOST_CLUSTERS]
    ]
    more = len(clusters) - len(rows)
    return [
        head(tag("span.facts", facts), copy_genes(partition.identities, members)),
        tag("h2.name", partition.theme_caption(theme)),
        *module_response(view, "theme", theme),
        note(
            "A theme gathers clusters that rise and fall together over the samples, and the "
            "other proteins that follow them."
        ),
        section("Hubs, which follow it best"),
        chips(partition.identities, members[:_HUBS]),
        section("Clusters, and their sizes"),
        tag("ul.listing", *rows),
        note(f"And {more} smaller ones.") if more else None,
    ]


def standing(partition: Partition, cluster: int) -> list[Markup]:
    """Say whether the cluster is the study's own, and how firm it is, as far as that is known."""
    members = partition.members(cluster)
    return [
        *_origin(partition, cluster),
        *_score_stability(partition, cluster),
        *firmness(partition, members),
    ]


def _origin(partition: Partition, cluster: int) -> list[Markup]:
    """Say whether this study alone shows the cluster, and how many reference studies do."""
    seen = ""
    if partition.seen_in is not None:
        seen = f"It holds in {count(partition.seen_in[cluster - 1], 'reference proteome')}."
    if partition.is_borrowed(cluster):
        text = ": these samples alone do not show it, so its name is not this study's discovery. "
        return [tag("p.verdict.bad", tag("b", "Borrowed"), text, seen)]
    if partition.borrows:
        text = ": these samples alone show it, beyond chance. "
        return [tag("p.verdict.good", tag("b", "This study's own"), text, seen)]
    return [note(seen)] if seen else []


def _score_stability(partition: Partition, cluster: int) -> list[Markup]:
    if partition.score_stability is None:
        return []
    score = partition.score_stability[cluster - 1]
    word, kind = (
        ("Its score comes back", "good")
        if score >= STABLE_SCORE
        else ("Unstable: its score does not come back", "bad")
    )
    text = f". Score stability {score:.2f}; a finding about the cluster wants {STABLE_SCORE}."
    return [tag(f"p.verdict.{kind}", tag("b", word), text)]


def _evidence(partition: Partition, cluster: int) -> list[Any]:
    sets = partition.sets(cluster)[:_MOST_SETS]
    reason = note(partition.set_scores.reason(cluster))
    if not sets:
        return [reason]
    lines = [
        tag(
            "li",
            button(hit.title, "link", f"Colour by {hit.title}", go={"colour": f"set-{hit.index}"}),
            tag(
                "small",
                f"{hit.hits} of its {hit.size} measured members are here · "
                f"q = {written_p(hit.q_value)} · {hit.library}",
            ),
        )
        for hit in sets
    ]
    return [section("Evidence"), reason, tag("ul.evidence", *lines)]


def _heatmap(view: View, cluster: int) -> list[Any]:
    partition, values = view.partition, view.result.values
    figure = closeups.member_figure(view.result, cluster)
    cells = plot(figure, closeups.member_height(partition, cluster))
    some = len(partition.members(cluster)) > closeups.MOST_ROWS
    who = f"Top {closeups.MOST_ROWS} members" if some else "Members"
    saves = save_buttons("the members' heatmap", "members")
    if values is not None:
        return [section(f"{who} over the samples", *saves), cells]
    why = note(f"{why_no_values(view.result)}, so this shows how the members correlate.")
    return [section(f"{who}, against each other", *saves), cells, why]


def _members(partition: Partition, cluster: int) -> list[Any]:
    members, name = partition.members(cluster), partition.name(cluster)
    others = np.isin(members, partition.outside_naming_set(cluster))
    if not others.any():
        return [section("Members"), chips(partition.identities, members)]
    return [
        section(f"Members in {name}"),
        chips(partition.identities, members[~others]),
        section("Other members, which go with them here"),
        chips(partition.identities, members[others]),
    ]
