"""This folder shows what is known about the selected theme, cluster, protein or edge."""

from typing import Any

from bngc_dash.figures.view import View
from bngc_dash.web.result.cards.clusters import cluster_card, theme_card
from bngc_dash.web.result.cards.proteins import edge_card, protein_card


def card(view: View, check: Any) -> list[Any] | None:
    """Make the selection's card. `check` is the button that checks stability, if still needed."""
    cluster, protein, partner, theme = view.selection
    if protein is not None:
        return protein_card(view, protein) if partner is None else edge_card(view, protein, partner)
    if cluster is not None:
        return cluster_card(view, cluster, check)
    return None if theme is None else theme_card(view, theme)
