"""Describe a view at one stop of the λ slider as plain data, which assets/drawing/ shows."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from bngc_dash.figures.cards import card
from bngc_dash.figures.cards.way_up import way_up
from bngc_dash.figures.markup import Markup, tag
from bngc_dash.figures.pathways import with_one_line_names
from bngc_dash.figures.scenes.model import Edge, Label, Node, Outline
from bngc_dash.figures.view import View
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.analysis_words import trust_line
from bngc_dash.results.persistence import persistence
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.support.wording import count


class Offers(NamedTuple):
    """Offers are the buttons that answer a doubt by running the analysis again on a server."""

    check: Markup | None = None  # of stability, if that is still to be done
    remedies: Mapping[str, Markup] = {}  # by the warning that each answers


def stop_data(view: View, offers: Offers | None = None) -> dict[str, Any]:
    """Return all that follows the slider. `words` holds markup, by the ID of its element."""
    result, cluster, offers = view.result, view.selection.cluster, offers or Offers()
    borrowed, note, holds = "", "", None
    if isinstance(result, Analysis):
        # Borrowing is usual in a small study, so its warning gives way to a quiet note.
        borrowed, note = result.caveats.atlas_warning, result.caveats.atlas_line
        if cluster and cluster <= view.partition.n_major:
            holds = persistence(result, cluster)[:2]
    doubts = [text for text in result.warnings if text != borrowed]
    return {
        "step": view.partition.step,
        "scene": scene_data(view),
        "heatmap": with_one_line_names(view.pathway_figure()),
        "card": card(view, offers.check),
        "holds": holds,
        "words": {
            "headline": [result.headline],
            "trust-line": [trust_line(result)],
            "borrowed": [note, offers.remedies.get(borrowed)],
            "doubts": [_doubts(doubts, offers.remedies)],
            "way-up": [way_up(view) if view.has_card else None],
            "legend": [
                tag(f"span.{key.mark}", key.text, style=f"--key: {key.colour}")
                for key in view.scene.keys
            ],
        },
    }


def scene_data(view: View) -> dict[str, Any]:
    """Return the scene, with what it takes to move on from it."""
    scene, partition, cluster = view.scene, view.partition, view.selection.cluster
    outlines = [rim._replace(corners=rim.corners.round(1).tolist()) for rim in scene.outlines]
    return {
        "name": scene.name,
        "box": scene.box,
        "focus": scene.focus,
        "nodes": _columns(Node, scene.nodes),
        "edges": _columns(Edge, scene.edges),
        "labels": _columns(Label, scene.labels),
        "outlines": _columns(Outline, outlines),
        # Each protein's cluster, which tells the discs that merge or split from stop to stop.
        "membership": partition.labels.tolist() if scene.name == "map" else None,
        "cluster": cluster,
        "scored": cluster is not None and cluster <= partition.n_major,
        "hub": cluster and partition.hub(cluster) + 1,
        # A click beside everything lets go of a protein, but does not leave an open cluster.
        "blank": {"cluster": cluster} if scene.name.startswith("cluster") else {},
    }


def ladder(result: Analysis | Comparison, counts: Sequence[str]) -> dict[str, Any]:
    """Return what the slider needs. `counts` words the number of clusters at each stop."""
    lambdas = result.lambdas
    step, usual = lambdas.index(result.lam), lambdas.index(result.default_lambda)
    return {"lambdas": lambdas, "counts": counts, "step": step, "usual": usual}


def cluster_counts(analysis: Analysis) -> list[str]:
    """Word the number of clusters at each stop, leaving out the proteins that are set aside."""
    counts = []
    for step, (labels, lineage) in enumerate(zip(analysis.path, analysis.lineages, strict=True)):
        placed = labels[~analysis.set_aside_at(step)]
        major = count(len(lineage), "cluster")
        small = np.count_nonzero(np.bincount(placed)[len(lineage) + 1 :])
        counts.append(f"{major} + {small:,} small" if small else major)
    return counts


def _columns(kind: Any, parts: Sequence[tuple[Any, ...]]) -> dict[str, list[Any]]:
    """Return a list for each field of the named tuples, which is far shorter than their rows."""
    return {name: [part[place] for part in parts] for place, name in enumerate(kind._fields)}


def _doubts(texts: list[str], remedies: Mapping[str, Markup]) -> Markup | None:
    """Show the gravest doubt as large as the finding, and fold the others to save room."""
    if not texts:
        return None
    rest = [tag("li", text, " ", remedies.get(text)) for text in texts[1:]]
    folded = tag(
        "details.menu", tag("summary", f"{len(rest)} more"), tag("div.menu-body", tag("ul", *rest))
    )
    parts = tag("p.lead", texts[0]), remedies.get(texts[0]), folded if rest else None
    return tag("div.warnings.doubts", *parts, role="status")
