"""Lead from one place in a result to another. In the URL, proteins count from 1."""

from dash import html

from bngc_dash.figures.scenes.model import Selection
from bngc_dash.figures.theme import is_mapped
from bngc_dash.results.partition import Partition
from bngc_dash.web.components import widgets


def above(selection: Selection, partition: Partition) -> dict[str, int]:
    """Return the place that Escape leads to. On a panel it skips the protein's cluster."""
    cluster, protein, partner, _ = selection
    if protein is not None and partner is not None:
        return {"protein": protein + 1}
    if protein is not None and cluster and is_mapped(partition) and cluster <= partition.n_major:
        return {"cluster": cluster}
    return {}


def protein_button(partition: Partition, protein: int, look: str = "chip") -> html.Button:
    return widgets.button(
        partition.identities.labels[protein], look, select={"protein": protein + 1}
    )
