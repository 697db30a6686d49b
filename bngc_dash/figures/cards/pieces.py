"""Make the pieces that the cards share."""

from collections.abc import Sequence

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.figures.markup import Markup, button, more, tag
from bngc_dash.gene_sets.identity import Identities
from bngc_dash.method.stability import STABLE
from bngc_dash.results.cluster_words import numbered
from bngc_dash.results.partition import Partition
from bngc_dash.results.partners import labels_among

_MOST_REVEALED = 2_000


def head(*parts: Markup | None) -> Markup:
    return tag(
        "div.card-head", *parts, button("✕", "quiet close", "Close the selection", select={})
    )


def badge(partition: Partition, cluster: int) -> Markup:
    colour = theme.colour(partition, cluster) if cluster <= partition.n_major else theme.MUTED
    style = f"background: {colour}"
    return button(f"Cluster {cluster}", "badge", style=style, select={"cluster": cluster})


def section(title: str, *tools: Markup) -> Markup:
    return tag("div.section", tag("h3", title), *tools)


def protein_link(partition: Partition, protein: int) -> Markup:
    return button(partition.identities.labels[protein], "link", select={"protein": protein + 1})


def cluster_link(partition: Partition, cluster: int) -> Markup:
    return button(numbered(partition, cluster), "link", select={"cluster": cluster})


def chips(known: Identities, proteins: Sequence[int] | np.ndarray, first: int = 40) -> Markup:
    """Make a button for each protein, and show the first few at once."""
    listed = list(map(int, proteins[:_MOST_REVEALED]))
    buttons = [
        button(label, "chip", select={"protein": protein + 1})
        for label, protein in zip(labels_among(known, listed), listed, strict=True)
    ]
    parts, rest = buttons[:first], buttons[first:]
    if rest:
        parts.append(more(f"and {len(proteins) - first:,} more", *rest))
    if len(listed) < len(proteins):
        limit = f"The first {len(listed):,} open here. Copy genes takes them all."
        parts.append(tag("small", limit))
    return tag("div.chips", *parts)


def copy_genes(known: Identities, proteins: Sequence[int] | np.ndarray) -> Markup:
    genes = dict.fromkeys(gene for i in proteins for gene in known.genes[i] or [known.proteins[i]])
    return button("Copy genes", "quiet", copy="\n".join(genes))


def firmness(partition: Partition, proteins: Sequence[int] | np.ndarray) -> list[Markup]:
    """Say how well these proteins keep to their cluster, as far as that is known."""
    lines = []
    if partition.stability is not None:
        score = partition.stability[proteins].mean()
        words = (
            ("Its members stay together", "Its members are not fixed")
            if len(proteins) > 1
            else ("It keeps its companions", "Its companions change")
        )
        lines.append(_verdict(score, *words, "stability", "the samples are drawn again"))
    if partition.certainty is not None:
        score = partition.certainty[proteins].mean()
        lines.append(_verdict(score, "Certain", "Uncertain", "certainty", "the mixture is sampled"))
    return lines


def _verdict(score: float, good: str, bad: str, measure: str, when: str) -> Markup:
    word, kind = (good, "good") if score >= STABLE else (bad, "bad")
    rest = f": {measure} {score:.2f} when {when}; {STABLE} or more is wanted."
    return tag(f"p.verdict.{kind}", tag("b", word), rest)
