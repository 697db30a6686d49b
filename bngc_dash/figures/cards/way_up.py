"""Make the button that goes up a level, as from a protein to its cluster. Proteins count from 1."""

from bngc_dash.figures.markup import Markup, button
from bngc_dash.figures.theme import is_mapped
from bngc_dash.figures.view import View


def way_up(view: View) -> Markup:
    """Make the button that leads where Escape does. On a panel it skips the protein's cluster."""
    partition, (cluster, protein, partner, _) = view.partition, view.selection
    if protein is not None and partner is not None:
        return button(f"← {partition.identities.labels[protein]}", select={"protein": protein + 1})
    if not is_mapped(partition):
        return button("← Whole network", select={})
    if protein is not None and cluster and cluster <= partition.n_major:
        return button(f"← Cluster {cluster}", select={"cluster": cluster})
    return button("← Map of all clusters", select={})
