"""The place in a result, as the URL holds it. There, proteins count from 1."""

from collections.abc import Mapping
from typing import Any

from dash import html

from bngc_dash.figures.scenes.model import Selection
from bngc_dash.figures.theme import is_mapped
from bngc_dash.results.findings import Findings
from bngc_dash.web import widgets


def selection_in(address: Mapping[str, Any], findings: Findings) -> Selection:
    """Read the selection from the URL.

    `around` is a protein whose cluster is meant: unlike a number, it holds as λ moves.
    """

    def up_to(name: str, most: int) -> int | None:
        text = str(address.get(name))
        return int(text) if text.isdecimal() and len(text) < 10 and 0 < int(text) <= most else None

    protein, partner, around = (
        up_to(name, len(findings.labels)) for name in ("protein", "partner", "around")
    )
    if protein:
        other = partner - 1 if partner and partner != protein else None
        return Selection(int(findings.labels[protein - 1]), protein - 1, other)
    cluster = (
        int(findings.labels[around - 1]) if around else up_to("cluster", findings.labels.max())
    )
    if cluster or not is_mapped(findings):
        return Selection(cluster)
    theme = up_to("theme", len(findings.labels))
    return Selection(theme=theme if theme and theme in findings.themes else None)


def above(selection: Selection, findings: Findings) -> dict[str, int]:
    """Return the place that Escape leads to. On a panel it skips the protein's cluster."""
    cluster, protein, partner, _ = selection
    if protein is not None and partner is not None:
        return {"protein": protein + 1}
    if protein is not None and cluster and is_mapped(findings) and cluster <= findings.n_major:
        return {"cluster": cluster}
    return {}


def protein_button(findings: Findings, protein: int, look: str = "chip") -> html.Button:
    return widgets.button(
        findings.identities.labels[protein], look, select={"protein": protein + 1}
    )
