"""Make the cards of a protein and of an edge."""

from typing import Any
from urllib.parse import quote

import pandas as pd

from bngc_dash.figures import closeups
from bngc_dash.figures.cards.effects import response
from bngc_dash.figures.cards.pieces import badge, firmness, head, protein_button, section
from bngc_dash.figures.markup import Markup, button, note, plot, save_buttons, tag
from bngc_dash.figures.view import View
from bngc_dash.results.partition import Partition
from bngc_dash.results.partners import (
    NEGLIGIBLE,
    is_direct,
    link_between,
    listed_links,
    partner_rows,
)
from bngc_dash.support.wording import written

_MOST_SETS, _MOST_FOLDED = 4, 50
_DIRECT = (
    "Direct: still linked once the other proteins are accounted for, with a probability over 0.5 "
    f"and a partial correlation of ±{NEGLIGIBLE} or more."
)


def protein_card(view: View, protein: int) -> list[Any]:
    partition = view.partition
    known, cluster = partition.identities, int(partition.labels[protein])
    label, name = known.labels[protein], partition.proteins[protein]
    about = [known.descriptions[protein], f"In the data: {name}" if name != label else ""]
    sets = [partition.catalog.titles[k] for k in partition.catalog.sets_of(protein)[:_MOST_SETS]]
    place: list[Any]
    if cluster <= partition.n_major:
        follows = f"It follows the cluster at r = {written(partition.membership[protein])}."
        place = [badge(partition, cluster), " ", tag("b", partition.caption(cluster))]
        place += [tag("br"), tag("small", follows)]
    elif why := view.result.why_set_aside(protein):
        place = [f"It is among the proteins set aside, as {why}."]
    else:
        place = [badge(partition, cluster), tag("small", " In no cluster of four or more.")]
    return [
        head(tag("h2.name", tag("strong", label)), _uniprot(partition, protein)),
        note(" · ".join(filter(None, about))) if any(about) else None,
        tag("p", *place),
        *(firmness(partition, [protein]) if cluster <= partition.n_major else []),
        *response(view, "protein", name),
        section("Partners, strongest first"),
        *_partners(partition, protein),
        *([section("Gene sets"), note("; ".join(sets))] if sets else []),
    ]


def edge_card(view: View, first: int, second: int) -> list[Any]:
    partition, values = view.partition, view.result.values
    ends: list[Any] = [
        protein_button(partition, first, "link"),
        " and ",
        protein_button(partition, second, "link"),
    ]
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
        scatter = [note(f"{view.result.why_no_values}, so there is no scatter plot.")]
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


def _uniprot(partition: Partition, protein: int) -> Markup | None:
    accession = partition.identities.accessions[protein]
    if not accession:
        return None
    address = f"https://www.uniprot.org/uniprotkb/{quote(accession, safe='')}/entry"
    return tag("a", "UniProt ↗", href=address, target="_blank", rel="noopener noreferrer")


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
            protein_button(partition, partner, "link"),
            written(link.correlation, "+"),
            written(link.partial_correlation, "+"),
            written(link.probability),
            button(text, look, about, select=edge),
        ]
        rows.append(tag("tr", *(tag("td", cell) for cell in cells)))
    names = "Protein", "r", "Partial r", "Prob.", "Edge"
    headings = tag("tr", *(tag("th", name, scope="col") for name in names))
    return tag("table.partners", tag("thead", headings), tag("tbody", *rows))
