"""Declare what a picture of the network holds. The page and the exported figure both draw it.

Lengths are in the scene's own units, with y growing downward. Only text keeps its size in pixels
as the picture is zoomed.
"""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

Box = tuple[float, float, float, float]  # left, top, right, bottom
DEFAULT_EDGES = 2
# The least canvases that labels are placed for, in pixels: a laptop's, and one beside a card.
WIDE, TALL = (700, 375), (580, 520)


class Selection(NamedTuple):
    """A selection is what the user has clicked. A protein with a partner stands for an edge."""

    cluster: int | None = None
    protein: int | None = None
    partner: int | None = None
    theme: int | None = None


class Responses(NamedTuple):
    """Responses say how each protein, cluster or theme changes with the question's term."""

    steps: np.ndarray  # from −2 for a large fall, through 0 for no response, to 2
    words: tuple[str, ...]  # the legend's, for each of the five steps
    clearest: np.ndarray  # the places of those that respond, the strongest evidence first


class Lead(NamedTuple):
    """A lead is a finding that is labelled first, with the member that its label points to."""

    name: str
    sign: int  # 1 if it rises, −1 if it falls, and 0 if it is mixed
    protein: int | None  # None if the network has none of them


class Tint(NamedTuple):
    """A tint gives each protein a value to be coloured by, in place of its cluster."""

    kind: Literal["scale", "set", "effect"]
    title: str
    scores: np.ndarray  # from 0 to 1, or an effect's steps
    responses: dict[str, Responses] | None = None  # of "protein", "cluster" and "theme"
    leads: tuple[Lead, ...] = ()
    carried: dict[int, str] | None = None  # for responding clusters, the finding that each carries


class Look(NamedTuple):
    selection: Selection = Selection()
    edges_per_protein: int = DEFAULT_EDGES
    tint: Tint | None = None
    fading: Tint | None = None  # proteins that score low on this are faint
    canvas: tuple[int, int] = WIDE
    marked: tuple[int, ...] = ()  # the user's own list of proteins
    lit: tuple[int, ...] = ()  # the members of the finding that is open; all else is dimmed
    marked_outside: tuple[str, ...] = ()  # the names of those marked that the network lacks
    only_responding: bool = False  # themes and clusters that do not respond go unnamed


class Node(NamedTuple):
    kind: Literal["protein", "cluster"]
    number: int  # a protein's index, or a cluster's number
    cluster: int
    x: float
    y: float
    radius: float
    colour: str
    opacity: float
    chosen: bool
    hint: str
    rim: float = 0  # the width of the ring that a borrowed cluster is drawn as, within its radius


class Edge(NamedTuple):
    source: int  # among the scene's nodes
    target: int
    width: float
    colour: str
    opacity: float
    dashed: bool = False
    hint: str = ""  # an edge with none cannot be clicked


class Outline(NamedTuple):
    kind: Literal["cluster", "theme"]
    number: int
    corners: np.ndarray
    colour: str
    opacity: float
    chosen: bool
    hint: str


class Label(NamedTuple):
    owner: int  # among the scene's nodes or, for a title, its outlines
    title: bool
    text: str  # in lines
    size: float  # in pixels
    bold: bool
    colour: str
    fill: str | None
    x: float  # a point on the owner, or the start of a leader to it
    y: float
    side: tuple[int, int]  # where the text lies from that point: each of -1, 0 or 1
    zoom: float  # from this many pixels to a unit upward, it has room
    leader: tuple[float, float] | None = None  # where a line from (x, y) ends, if the owner is far


class Key(NamedTuple):
    """A key is one entry of the legend."""

    mark: Literal["line", "dashes", "dot", "ring", "none"]
    colour: str
    text: str


@dataclass(frozen=True)
class Scene:
    name: str  # scenes of one name show the same things, so one can glide into the next
    title: str
    caption: str
    nodes: list[Node]
    edges: list[Edge]
    outlines: list[Outline]
    box: Box
    focus: Box  # the part to open on
    keys: list[Key]
    labels: list[Label]


def box_around(points: np.ndarray, margin: float | np.ndarray) -> Box:
    low, high = points.min(axis=0) - margin, points.max(axis=0) + margin
    return float(low[0]), float(low[1]), float(high[0]), float(high[1])


def zoom_to_fit(box: Box, canvas: tuple[int, int]) -> float:
    return min(canvas[0] / (box[2] - box[0]), canvas[1] / (box[3] - box[1]))


def filling(box: Box, canvas: tuple[int, int]) -> Box:
    """Widen or heighten a box to the canvas's shape, so that labels can use what is left over."""
    middle = np.array([[box[0] + box[2], box[1] + box[3]]]) / 2
    return box_around(middle, np.array(canvas) / 2 / zoom_to_fit(box, canvas))


def focus_on(
    points: np.ndarray, box: Box, least: float = 0.45, room: tuple[int, int] = (130, 70)
) -> Box:
    """Return a part of `box` around the points, no smaller than the share `least` of each side."""
    low, high = np.array(box[:2]), np.array(box[2:])
    size = np.clip(np.ptp(points, axis=0) + np.array(room), least * (high - low), high - low)
    middle = (points.min(axis=0) + points.max(axis=0)) / 2
    middle = np.clip(middle, low + size / 2, high - size / 2)
    return box_around(middle[None], size / 2)


def with_moved_nodes(scene: Scene, positions: np.ndarray) -> Scene:
    """Move the nodes and their names. Positions that are for another scene change nothing."""
    if positions.shape != (len(scene.nodes), 2):
        return scene
    places = zip(scene.nodes, positions.tolist(), strict=True)
    nodes = [node._replace(x=x, y=y) for node, (x, y) in places]

    def along(label: Label) -> Label:
        was, now = scene.nodes[label.owner], nodes[label.owner]
        dx, dy = now.x - was.x, now.y - was.y
        leader = label.leader and (label.leader[0] + dx, label.leader[1] + dy)
        return label._replace(x=label.x + dx, y=label.y + dy, leader=leader)

    labels = [label if label.title else along(label) for label in scene.labels]
    return replace(scene, nodes=nodes, labels=labels)
