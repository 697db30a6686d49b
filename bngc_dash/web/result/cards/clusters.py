"""Make the cards of a cluster and of a theme."""

from typing import Any

import numpy as np
from dash import html

from bngc_dash.figures import closeups
from bngc_dash.figures.view import View
from bngc_dash.method.stability import STABLE_SCORE
from bngc_dash.results.findings import Findings
from bngc_dash.support.wording import count
from bngc_dash.web import widgets
from bngc_dash.web.result.cards.effects import response
from bngc_dash.web.result.cards.pieces import badge, chips, closeup, firmness, head, section

_MOST_SETS, _HUBS, _MOST_CLUSTERS = 3, 4, 60


def cluster_card(view: View, cluster: int, check: Any) -> list[Any]:
    findings = view.findings
    members = findings.members(cluster)
    facts = html.Span(count(len(members), "protein"), className="facts")
    top = head(badge(findings, cluster), facts, _copy_genes(findings, members))
    if cluster > findings.n_major:
        return [
            top,
            widgets.note("Clusters under four proteins are not scored."),
            chips(findings, members),
        ]
    unchecked = html.P(["Stability has not been checked. ", check], className="verdict")
    answered, listed = response(view, "cluster", cluster), _members(findings, cluster)
    plot = [] if answered else _heatmap(view, cluster)  # the Answer tab has it, by group
    return [
        top,
        html.H2(findings.caption(cluster), className="name"),
        *_origin(findings, cluster),
        *answered,
        *_score_stability(findings, cluster),
        *firmness(findings, members),
        unchecked if check else None,
        *_evidence(findings, cluster),
        section("Hubs"),
        chips(findings, members[:_HUBS]),
        *(listed + plot if len(members) <= closeups.MOST_ROWS else plot + listed),
    ]


def theme_card(view: View, theme: int) -> list[Any]:
    findings = view.findings
    clusters = (np.flatnonzero(findings.themes == theme) + 1).tolist()
    sizes, members = np.bincount(findings.labels), findings.theme_members(theme)
    facts = f"Theme of {count(len(clusters), 'cluster')}, {count(len(members), 'protein')}"
    rows = [
        html.Li(
            [
                widgets.button(f"{k} · {findings.caption(k)}", "link", select={"cluster": k}),
                html.Small(f"{'borrowed · ' if findings.is_borrowed(k) else ''}{sizes[k]:,}"),
            ]
        )
        for k in clusters[:_MOST_CLUSTERS]
    ]
    more = len(clusters) - len(rows)
    return [
        head(html.Span(facts, className="facts"), _copy_genes(findings, members)),
        html.H2(findings.theme_caption(theme), className="name"),
        *response(view, "theme", theme),
        widgets.note(
            "A theme gathers clusters that rise and fall together over the samples, and the "
            "other proteins that follow them."
        ),
        section("Hubs, which follow it best"),
        chips(findings, members[:_HUBS]),
        section("Clusters, and their sizes"),
        html.Ul(rows, className="listing"),
        widgets.note(f"And {more} smaller ones.") if more else None,
    ]


def _origin(findings: Findings, cluster: int) -> list[html.P]:
    """Say whether this study alone shows the cluster, and how many reference studies do."""
    seen = ""
    if findings.seen_in is not None:
        seen = f"It holds in {count(findings.seen_in[cluster - 1], 'reference proteome')}."
    if findings.is_borrowed(cluster):
        text = ": these samples alone do not show it, so its name is not this study's discovery. "
        return [html.P([html.B("Borrowed"), text, seen], className="verdict bad")]
    if findings.borrows:
        text = ": these samples alone show it, beyond chance. "
        return [html.P([html.B("This study's own"), text, seen], className="verdict good")]
    return [widgets.note(seen)] if seen else []


def _score_stability(findings: Findings, cluster: int) -> list[html.P]:
    if findings.score_stability is None:
        return []
    score = findings.score_stability[cluster - 1]
    word, kind = ("comes back", "good") if score >= STABLE_SCORE else ("is unsteady", "bad")
    text = f": score stability {score:.2f}; a finding about the cluster wants {STABLE_SCORE}."
    return [html.P([html.B(f"Its score {word}"), text], className=f"verdict {kind}")]


def _copy_genes(findings: Findings, members: np.ndarray) -> Any:
    genes = dict.fromkeys(
        gene
        for i in members.tolist()
        for gene in findings.identities.genes[i] or [findings.proteins[i]]
    )
    return widgets.button("Copy genes", "quiet", copy="\n".join(genes))


def _evidence(findings: Findings, cluster: int) -> list[Any]:
    sets = findings.sets(cluster)[:_MOST_SETS]
    reason = widgets.note(findings.set_scores.reason(cluster))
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
    findings, values = view.findings, view.result.values
    figure = closeups.member_figure(view.result, cluster)
    plot = closeup(figure, closeups.member_height(findings, cluster))
    some = len(findings.members(cluster)) > closeups.MOST_ROWS
    who = f"Top {closeups.MOST_ROWS} members" if some else "Members"
    saves = widgets.save_buttons("the members' heatmap", "members")
    if values is not None:
        return [section(f"{who} over the samples", *saves), plot]
    why = widgets.note(f"{view.result.why_no_values}, so this shows how the members correlate.")
    return [section(f"{who}, against each other", *saves), plot, why]


def _members(findings: Findings, cluster: int) -> list[Any]:
    members, name = findings.members(cluster), findings.name(cluster)
    others = np.isin(members, findings.outside_naming_set(cluster))
    if not others.any():
        return [section("Members"), chips(findings, members)]
    return [
        section(f"Members in {name}"),
        chips(findings, members[~others]),
        section("Other members, which go with them here"),
        chips(findings, members[others]),
    ]
