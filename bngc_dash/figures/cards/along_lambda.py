"""Say on a cluster's card over which λ it holds together, and what it splits into and joins."""

from bngc_dash.figures.cards.pieces import cluster_link, section
from bngc_dash.figures.markup import Markup, button, tag
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.persistence import Persistence, persistence

_MOST_NAMED = 3


def along_lambda(analysis: Analysis, cluster: int) -> list[Markup]:
    found, lambdas = persistence(analysis, cluster), analysis.lambdas
    low, high = lambdas[found.first], lambdas[found.last]
    held = f"from λ = {low:g} to {high:g}" if low < high else f"only at λ = {low:g}"
    lines: list[Markup | str] = [f"It holds together {held}."]
    if found.first > 0:
        lines += _below(analysis, found)
    if found.last + 1 < len(lambdas):
        lines += _above(analysis, found)
    return [section("As λ moves"), tag("p.along", *lines)]


def _below(analysis: Analysis, found: Persistence) -> list[Markup | str]:
    """Name each part after its best connected protein, with a link that follows it there."""
    lam, partition = analysis.lambdas[found.first - 1], analysis.partition
    links = [
        button(
            f"{partition.identities.short_label(part[0])} and {len(part) - 1:,} more",
            "link",
            select={"lambda": lam, "around": int(part[0]) + 1},
        )
        for part in found.parts
    ]
    if not links:
        return [f" At {lam:g} it falls apart."]
    verb = "splits into" if links[1:] else "is regrouped, keeping"
    return [f" At {lam:g} it {verb} ", *_listed(links, "smaller"), "."]


def _above(analysis: Analysis, found: Persistence) -> list[Markup | str]:
    lam, partition = analysis.lambdas[found.last + 1], analysis.partition
    links = [cluster_link(partition, k) for k in found.joins]
    if not links:
        return [f" At {lam:g} it is regrouped with proteins of no one cluster."]
    return [f" At {lam:g} it joins ", *_listed(links, "more"), "."]


def _listed(links: list[Markup], rest: str) -> list[Markup | str]:
    parts: list[Markup | str] = []
    for link in links[:_MOST_NAMED]:
        parts += ["; ", link]
    left = len(links) - _MOST_NAMED
    return parts[1:] + ([f"; and {left:,} {rest}"] if left > 0 else [])
