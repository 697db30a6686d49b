"""Say what is known about the selected finding, theme, cluster, protein or edge, as markup."""

from typing import Any

from bngc_dash.figures.cards.clusters import cluster_card, theme_card
from bngc_dash.figures.cards.findings import finding_card
from bngc_dash.figures.cards.proteins import edge_card, outsider_card, protein_card
from bngc_dash.figures.markup import Markup
from bngc_dash.figures.view import View


def card(view: View, check: Markup | None = None) -> list[Any] | None:
    """Make the selection's card. `check` is the button that checks stability, if still needed."""
    cluster, protein, partner, theme = view.selection
    if view.outsider is not None:
        return outsider_card(view, view.outsider)
    if finding := view.shown_finding:
        return finding_card(view, finding)
    if protein is not None:
        return protein_card(view, protein) if partner is None else edge_card(view, protein, partner)
    if cluster is not None:
        return cluster_card(view, cluster, check)
    return None if theme is None else theme_card(view, theme)
