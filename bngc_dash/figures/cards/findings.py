"""Make the card of a finding, or of any gene set that was tested."""

from collections import Counter
from typing import Any

from bngc_dash.figures.answer.plotted import plotted_finding
from bngc_dash.figures.cards.effects import in_the_samples, verdict_line
from bngc_dash.figures.cards.pieces import chips, copy_genes, head, section
from bngc_dash.figures.markup import Markup, button, more, note, tag
from bngc_dash.figures.view import View
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.cluster_words import numbered, with_cautions
from bngc_dash.results.effect_words import finding_verdict
from bngc_dash.results.findings.finding import DOWN, Finding
from bngc_dash.results.partition import Partition
from bngc_dash.samples.answer import RESPONDS, Answer
from bngc_dash.support.wording import count

_FIRST_MEMBERS, _FIRST_SETS, _MOST_SETS, _MOST_CLUSTERS = 12, 5, 200, 6


def finding_card(view: View[Analysis], finding: Finding) -> list[Any]:
    analysis, answer, roster = view.result, view.result.answer, view.result.dataset.roster
    assert answer
    places = [roster.place_of[protein] for protein in finding.members]
    facts = f"{'Finding' if finding.rank else 'Gene set'} of {count(len(places), 'protein')}"
    members = [
        part
        for title, proteins in _by_direction(answer, finding).items()
        if proteins
        for part in (
            section(f"{len(proteins):,} {title}"),
            chips(roster.identities, [roster.place_of[p] for p in proteins], _FIRST_MEMBERS),
        )
    ]
    return [
        head(tag("span.facts", facts), copy_genes(roster.identities, places)),
        tag("h2.name", finding.name),
        verdict_line(finding_verdict(answer.design, finding), finding.q_value),
        *members,
        *in_the_samples(answer, plotted_finding(analysis, finding)),
        *_clusters(view.partition, finding, places),
        *_folded(finding),
    ]


def _by_direction(answer: Answer, finding: Finding) -> dict[str, list[str]]:
    """Sort the members as the finding counts them, with its own direction first."""
    tests = answer.effects("protein").tables[finding.term].loc[list(finding.members)]
    clear, rising = tests["p_value"] < RESPONDS, tests["statistic"] > 0
    sides = [
        (f"up, at p < {RESPONDS}", clear & rising),
        (f"down, at p < {RESPONDS}", clear & ~rising),
    ]
    sides = sides[::-1] if finding.direction == DOWN else sides
    return {title: tests.index[rows].tolist() for title, rows in [*sides, ("unclear", ~clear)]}


def _clusters(partition: Partition, finding: Finding, places: list[int]) -> list[Markup]:
    if not finding.clusters:
        return [note("No cluster of four or more holds its leading proteins.")]
    held = Counter(partition.labels[[i for i in places if i < len(partition.labels)]].tolist())
    rows = []
    for k in finding.clusters[:_MOST_CLUSTERS]:
        name = with_cautions(numbered(partition, k), partition, k)
        link = button(name, "link", select={"cluster": k})
        rows.append(tag("li", link, tag("small", f"{held[k]:,}")))
    return [section("Clusters that carry it, and its members in each"), tag("ul.listing", *rows)]


def _folded(finding: Finding) -> list[Markup]:
    if not finding.folded:
        return []
    lines = [tag("small", title) for title in finding.folded[:_MOST_SETS]]
    if (beyond := len(finding.folded) - _MOST_SETS) > 0:
        lines.append(tag("small", f"And {beyond:,} more, which the table of pathways has."))
    if lines[_FIRST_SETS:]:
        lines[_FIRST_SETS:] = [
            more(f"and {len(finding.folded) - _FIRST_SETS:,} more", *lines[_FIRST_SETS:])
        ]
    return [section("Sets folded under it"), tag("div.folded", *lines)]
