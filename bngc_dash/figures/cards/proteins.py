"""Make the cards of a protein and of an edge."""

from typing import Any

import pandas as pd

from bngc_dash.figures import closeups
from bngc_dash.figures.cards.effects import protein_response
from bngc_dash.figures.cards.pieces import badge, firmness, head, protein_link, section
from bngc_dash.figures.markup import Markup, button, note, plot, save_buttons, tag
from bngc_dash.figures.view import View, labelling
from bngc_dash.gene_sets.identity import Identities
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.analysis_words import why_no_values
from bngc_dash.results.aside_words import why_set_aside
from bngc_dash.results.cluster_words import with_cautions
from bngc_dash.results.partition import Partition
from bngc_dash.results.partners import (
    NEGLIGIBLE,
    is_direct,
    link_between,
    listed_links,
    partner_rows,
)
from bngc_dash.results.protein_words import why_outside
from bngc_dash.support.wording import written

_MOST_SETS, _MOST_FOLDED = 4, 50
_DIRECT = (
    "Strength is the weight that the clustering gives a pair, whether or not it is direct. "
    "Direct: still linked once the other proteins are accounted for, with a probability over 0.5 "
    f"and a partial correlation of ±{NEGLIGIBLE} or more."
)


def protein_card(view: View, protein: int) -> list[Any]:
    partition, result = view.partition, view.result
    cluster, name = int(partition.labels[protein]), partition.proteins[protein]
    sets = [partition.catalog.titles[k] for k in partition.catalog.sets_of(protein)[:_MOST_SETS]]
    place: list[Any]
    if cluster <= partition.n_major:
        follows = f"It follows the cluster at r = {written(partition.membership[protein])}."
        caption = with_cautions(partition.caption(cluster), partition, cluster)
        place = [badge(partition, cluster), " ", tag("b", caption)]
        place += [tag("br"), tag("small", follows)]
    elif isinstance(result, Analysis) and result.set_aside[protein]:
        place = [f"It is set aside, as {why_set_aside(result, protein)}."]
    else:
        place = [badge(partition, cluster), tag("small", " In no cluster of four or more.")]
    has_ties = len(partition.network.pairs) > 0  # a study of a few samples may have no network
    partners = []
    if has_ties:
        partners = [section("Partners, strongest first"), *_partners(partition, protein)]
    return [
        *_heading(view, partition.identities, protein),
        *([tag("p", *place)] if has_ties else []),
        *(firmness(partition, [protein]) if cluster <= partition.n_major else []),
        *protein_response(view, name),
        *partners,
        *([section("Gene sets"), note("; ".join(sets))] if sets else []),
    ]


def outsider_card(view: View[Analysis], protein: str) -> list[Any]:
    """Make the card of a protein that the file has and the network has not."""
    dataset = view.result.dataset
    return [
        *_heading(view, dataset.roster.identities, dataset.roster.place_of[protein]),
        tag("p", f"It is not in the network, as {why_outside(dataset, protein)}."),
        *protein_response(view, protein),
    ]


def _heading(view: View, known: Identities, protein: int) -> list[Any]:
    label, name = known.labels[protein], known.proteins[protein]
    about = [known.descriptions[protein], f"In the data: {name}" if name != label else ""]
    tools = _label_button(view, name), _uniprot(known.link(protein))
    return [
        head(tag("h2.name", tag("strong", label)), *tools),
        note(" · ".join(filter(None, about))) if any(about) else None,
    ]


def _label_button(view: View, protein: str) -> Markup | None:
    """Offer to add the protein to My proteins, or to take away the entries that stand for it."""
    if not isinstance(view.result, Analysis):
        return None
    mine, roster = view.result.my_proteins, view.result.dataset.roster
    if protein in mine.names:
        others = [word for word in mine.words if protein not in roster.matched([word]).names]
        return button("Unlabel", "quiet", "Take out of My proteins", go=labelling(others))
    words = [*mine.words, roster.label_of[protein]]
    return button("Label", "quiet", "Add to My proteins", go=labelling(words))


def edge_card(view: View, first: int, second: int) -> list[Any]:
    partition, values = view.partition, view.result.values
    ends = protein_link(partition, first), " and ", protein_link(partition, second)
    link = link_between(partition, first, second)
    facts, verdict = {}, "The network has no edge between these two."
    for row in link.itertuples():
        facts["Correlation"] = written(row.correlation, "+")
        facts["Partial correlation"] = written(row.partial_correlation, "+")
        facts["Probability of an edge"] = written(row.probability)
        facts["Strength"] = written(row.strength)
        if is_direct(link)[0]:
            verdict = "A direct link: it remains once the other proteins are accounted for."
        elif row.Index in listed_links(partition).index:
            verdict = "They go together, but the data do not show that the link is direct."
        else:
            verdict = "A weak tie, which helps to place the two but is no edge of edges.csv."
    facts["Already known"] = partition.identities.evidence(first, second) or "no record"
    rows = [
        tag("tr", tag("th", name, scope="row"), tag("td", fact)) for name, fact in facts.items()
    ]
    if values is None:
        scatter = [note(f"{why_no_values(view.result)}, so there is no scatter plot.")]
    else:
        scatter = [
            section("A dot for each sample", *save_buttons("the scatter plot", "pair")),
            plot(closeups.pair_figure(view.result, first, second), 260),
        ]
    return [
        head(tag("h2.name", *ends)),
        tag("p", verdict),
        *scatter,
        tag("table", tag("tbody", *rows)),
    ]


def _uniprot(address: str) -> Markup | None:
    link = tag("a", "UniProt ↗", href=address, target="_blank", rel="noopener noreferrer")
    return link if address else None


def _partners(partition: Partition, protein: int) -> list[Any]:
    first, rest = map(partition.links.take, partner_rows(partition, protein))
    if first.empty and rest.empty:
        return [note("None: its ties are too weak to count as edges.")]
    parts: list[Any] = [_partner_table(partition, protein, first)] if len(first) else []
    if len(rest):
        table = _partner_table(partition, protein, rest.head(_MOST_FOLDED))
        beyond = note("The Edges tab has the rest.") if len(rest) > _MOST_FOLDED else None
        summary = tag("summary", f"and {len(rest):,} more")
        parts.append(tag("details", summary, table, beyond))
    return [*parts, tag("small", _DIRECT)]


def _partner_table(partition: Partition, protein: int, links: pd.DataFrame) -> Markup:
    labels, rows = partition.identities.labels, []
    for link, direct in zip(links.itertuples(), is_direct(links).tolist(), strict=True):
        partner = link.i + link.j - protein
        edge = {"protein": protein + 1, "partner": partner + 1}
        about = f"The edge to {labels[partner]}"
        text, look = ("direct ›", "quiet") if direct else ("unproven ›", "quiet weak")
        cells: list[Any] = [
            protein_link(partition, partner),
            written(link.correlation, "+"),
            written(link.partial_correlation, "+"),
            written(link.probability),
            written(link.strength),
            button(text, look, about, select=edge),
        ]
        rows.append(tag("tr", *(tag("td", cell) for cell in cells)))
    names = "Protein", "r", "Partial r", "Prob.", "Strength", "Edge"
    headings = tag("tr", *(tag("th", name, scope="col") for name in names))
    return tag("table.partners", tag("thead", headings), tag("tbody", *rows))
