"""Hold a result exactly as a screen shows it, so that a download can draw the same."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Generic, TypeVar
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd
from propcache.api import cached_property

from bngc_dash.figures.answer.tint import effect_tint
from bngc_dash.figures.pathways import pathway_figure
from bngc_dash.figures.scenes import paint
from bngc_dash.figures.scenes.choice import scene_of
from bngc_dash.figures.scenes.drawing import Frame, scene_figure
from bngc_dash.figures.scenes.model import (
    DEFAULT_EDGES,
    WIDE,
    Look,
    Scene,
    Selection,
    Tint,
    with_moved_nodes,
)
from bngc_dash.figures.scenes.neighbourhood import neighbouring_clusters
from bngc_dash.figures.scenes.placement import Placement, place
from bngc_dash.figures.theme import Figure, is_mapped
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.findings.finding import Finding
from bngc_dash.results.partition import Partition
from bngc_dash.results.result import Result

R = TypeVar("R", bound=Result, covariant=True)

_placed: WeakKeyDictionary[Partition, Placement] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class View(Generic[R]):
    """A view is a result with the user's choices of what to show, which concern its network."""

    result: R
    edges_per_protein: int = DEFAULT_EDGES
    positions: np.ndarray | None = None  # where the user has left the scene's nodes
    selection: Selection = field(default_factory=Selection)
    colour: str | None = None  # None for the default
    frame: Frame | None = None  # the part of the scene that the user has in view
    trait: str | None = None  # the sample column that the selected cluster is shown against
    bars: tuple[str, ...] | None = None  # the sample columns above the scores, if chosen
    canvas: tuple[int, int] = WIDE  # the least room, in pixels, that its labels are placed for
    term: str | None = None  # the question's term to show, if chosen
    outsider: str | None = None  # the protein that is open, if the network does not have it
    finding: str | None = None  # the key of the finding or the gene set that is open

    def __post_init__(self) -> None:
        # So that the result's own sentences, and its saved file, follow the view.
        object.__setattr__(self, "result", self.result.showing(self.term, self.colour))

    @property
    def partition(self: "View[Any]") -> Partition:
        return self.result.partition

    @property
    def default_colour(self) -> str:
        return paint.BY_EFFECT if self.result.answer else paint.BY_CLUSTER

    @property
    def shown_colour(self) -> str:
        colour = self.result.colour if isinstance(self.result, Analysis) else self.colour
        unanswered = colour == paint.BY_EFFECT and not self.result.answer
        return self.default_colour if colour is None or unanswered else colour

    @property
    def shown_term(self) -> str:
        return self.result.shown_term

    @property
    def marked(self) -> tuple[int, ...]:
        """Return the network's proteins that the user has asked to label."""
        return self.result.my_proteins.in_network if isinstance(self.result, Analysis) else ()

    @property
    def marked_outside(self) -> tuple[str, ...]:
        if not isinstance(self.result, Analysis):
            return ()
        roster, size = self.result.dataset.roster, len(self.partition.proteins)
        mine = self.result.my_proteins.names
        return tuple(roster.label_of[name] for name in mine if roster.place_of[name] >= size)

    @property
    def has_card(self) -> bool:
        return self.selection != Selection() or bool(self.outsider or self.shown_finding)

    @cached_property
    def shown_finding(self) -> Finding | None:
        findings = self.result.findings
        return findings.get(self.finding) if findings and self.finding else None

    @property
    def lit(self) -> tuple[int, ...]:
        """Return the network's proteins that carry the open finding."""
        if self.shown_finding is None:
            return ()
        places = pd.Index(self.partition.proteins).get_indexer(list(self.shown_finding.members))
        return tuple(places[places >= 0].tolist())

    @cached_property
    def placement(self) -> Placement:
        """Return where the network is drawn, with any proteins where the user has dragged them."""
        placement = _placement(self.partition)
        if self.positions is None or self.positions.shape != placement.positions.shape:
            return placement
        return replace(placement, positions=self.positions)

    @property
    def effect(self) -> Tint | None:
        """Return how everything responds to the term on show, if there is a question."""
        findings = self.result.findings
        return effect_tint(findings, self.shown_term) if findings else None

    @cached_property
    def look(self) -> Look:
        partition, colour = self.partition, self.shown_colour
        tint = self.effect if colour == paint.BY_EFFECT else paint.tint_named(partition, colour)
        fading = paint.fading_of(partition)
        chosen = self.marked, self.lit, self.marked_outside
        return Look(self.selection, self.edges_per_protein, tint, fading, self.canvas, *chosen)

    @cached_property
    def scene(self) -> Scene:
        scene = scene_of(self.partition, lambda: _placement(self.partition), self.look)
        return scene if self.positions is None else with_moved_nodes(scene, self.positions)

    def network_figure(self) -> Figure:
        return scene_figure(self.scene, self.frame)

    def pathway_figure(self) -> Figure:
        """Draw the gene sets of the clusters in the scene, or in its selected theme."""
        partition, (cluster, _, _, theme) = self.partition, self.selection
        in_view = None
        if theme is not None:
            in_view = (np.flatnonzero(partition.themes == theme) + 1).tolist()
        elif cluster is not None and is_mapped(partition):
            in_view = [cluster, *neighbouring_clusters(partition, cluster)]
        return pathway_figure(partition, self.look, in_view or None, self.effect)


def labelling(words: Sequence[str]) -> dict[str, Any]:
    """Return the change of a page's URL that labels these. Commas part them, and match nothing."""
    return {"label": ",".join(word.replace(",", "") for word in words)}


def _placement(partition: Partition) -> Placement:
    """Place the network, starting from the default λ's placement so that little moves."""
    if partition not in _placed:
        home = partition.home
        if home is not None and np.array_equal(home.labels, partition.labels):
            return _placement(home)
        _placed[partition] = place(partition, None if home is None else _placement(home))
    return _placed[partition]
