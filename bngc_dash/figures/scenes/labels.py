"""Decide where each label goes, and from what zoom it has room.

As on a street map, the most important come first, and none moves or vanishes as one zooms in.
"""

import textwrap
from collections.abc import Sequence
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
from numba import njit

from bngc_dash.figures.scenes.model import Box, Label, Node

NAME_SIZE, TITLE_SIZE = 11, 12
LINE_HEIGHT = 1.1
PADDING = 2  # pixels of a title's fill around its text
SMALL_CANVAS = (720, 400)
_TIED = "\xa0·\xa0"  # a cluster's number never has a line to itself

BESIDE = ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1))
_ON_RIM = [(x * 0.72, y * 0.72, (x, y)) if x and y else (x, y, (x, y)) for x, y in BESIDE]


class Spot(NamedTuple):
    x: float
    y: float
    side: tuple[int, int]


class Wish(NamedTuple):
    """A wish is a label that is not yet placed, with the spots where it may go."""

    owner: int
    title: bool
    text: str
    size: float
    bold: bool
    colour: str
    fill: str | None
    spots: Sequence[Spot]
    least_zoom: float = 0
    may_cover: bool = False  # nodes, if it must, but never another label


def beside(node: Node) -> list[Spot]:
    """Return the spots around a node, in the order in which they are preferred."""
    x, y, radius = node.x, node.y, node.radius
    return [Spot(x + across * radius, y + down * radius, side) for across, down, side in _ON_RIM]


@lru_cache(8192)
def wrapped(text: str, width: int) -> str:
    """Break a text into lines of about equal length, with no word cut."""
    if len(text) <= width:
        return text
    text = text.replace(" · ", _TIED)
    wrap = partial(textwrap.wrap, text, break_long_words=False, break_on_hyphens=False)
    lines = wrap(width)
    for narrower in range(len(text) // max(len(lines), 1), width if len(lines) > 1 else 0):
        even = wrap(narrower)
        if len(even) == len(lines):
            lines = even
            break
    return "\n".join(lines).replace(_TIED, " · ")


@lru_cache(8192)
def text_extent(text: str, size: float, bold: bool) -> tuple[float, float]:
    """Estimate a text's width and height in pixels, as set in Helvetica."""
    lines = text.split("\n")
    ems = max(sum(_EMS.get(c, 0.56 if c < "\u2e80" else 1) for c in line) for line in lines)
    return ems * size * (1.08 if bold else 1), len(lines) * size * LINE_HEIGHT


_EMS = (
    dict.fromkeys("ABCDEFGHKNOPQRSTUVXYZw&", 0.71)
    | dict.fromkeys("MWm%@", 0.9)
    | dict.fromkeys("ijlftrI-.,:;/()·' ", 0.3)
)


def place_labels(wishes: Sequence[Wish], nodes: Sequence[Node], box: Box) -> list[Label]:
    """Place the labels inside `box` and off the nodes. `wishes` come in order of importance."""
    if not wishes:
        return []
    spots = np.fromiter(
        (n for wish in wishes for x, y, side in wish.spots for n in (x, y, *side)), float
    ).reshape(-1, 4)
    ends = np.cumsum([len(wish.spots) for wish in wishes])
    extents = np.array([text_extent(wish.text, wish.size, wish.bold) for wish in wishes])
    extents += [(2 * PADDING + 3,) * 2 if wish.fill else (6, 1) for wish in wishes]
    discs = np.array([(node.x, node.y, node.radius) for node in nodes], float).reshape(-1, 3)
    least = np.array([wish.least_zoom for wish in wishes], float)
    cover = np.array([wish.may_cover for wish in wishes])
    chosen, zooms = _choose(spots, ends, extents / 2, least, cover, discs, np.array(box))
    return [
        Label._make((*wish[:7], *wish.spots[spot], round(zoom + 0.0005, 3)))
        for wish, spot, zoom in zip(wishes, chosen.tolist(), zooms.tolist(), strict=True)
    ]


@njit(cache=True, nogil=True)
def _choose(
    spots: np.ndarray,
    ends: np.ndarray,
    halves: np.ndarray,
    least: np.ndarray,
    cover: np.ndarray,
    discs: np.ndarray,
    box: np.ndarray,
) -> tuple[np.ndarray, np.ndarray]:
    """Return each label's spot, and the zoom from which it shows.

    It takes the first spot that is clear on a small screen, or else the one that clears soonest.
    """
    count = len(ends)
    enough = min(SMALL_CANVAS[0] / (box[2] - box[0]), SMALL_CANVAS[1] / (box[3] - box[1]))
    chosen, zooms, taken = np.zeros(count, np.int64), np.full(count, 1e6), np.zeros((count, 4))
    for a in range(count):
        first, w, h = ends[a - 1] if a else 0, halves[a, 0], halves[a, 1]
        options = ends[a] - first
        for turn in range(options * (1 + cover[a])):  # a second round is blind to the nodes
            spot = first + turn % options
            x, y = spots[spot, 0], spots[spot, 1]
            dx, dy = spots[spot, 2] * w, spots[spot, 3] * h  # in pixels, to the text's middle
            zoom = max(
                least[a],
                (w - dx) / max(x - box[0], 1e-3),
                (w + dx) / max(box[2] - x, 1e-3),
                (h - dy) / max(y - box[1], 1e-3),
                (h + dy) / max(box[3] - y, 1e-3),
            )
            for b in range(len(discs) if turn < options else 0):
                r = discs[b, 2]
                if abs(x - discs[b, 0]) < r + 0.2 and abs(y - discs[b, 1]) < r + 0.2:
                    continue  # its own
                across = _overlap(x - discs[b, 0], dx, w, r)
                down = _overlap(y - discs[b, 1], dy, h, r)
                if min(across[1], down[1]) > max(across[0], down[0]):
                    zoom = max(zoom, min(across[1], down[1]))
            for b in range(a):
                across = _overlap(x - taken[b, 0], dx - taken[b, 2], w + halves[b, 0], 0.0)
                down = _overlap(y - taken[b, 1], dy - taken[b, 3], h + halves[b, 1], 0.0)
                if min(across[1], down[1]) > max(across[0], down[0], zooms[b]):
                    zoom = max(zoom, min(across[1], down[1]))
            if turn == 0 or zoom < 0.95 * zooms[a]:
                chosen[a], zooms[a] = spot - first, zoom
                taken[a, 0], taken[a, 1], taken[a, 2], taken[a, 3] = x, y, dx, dy
            if zooms[a] < enough:
                break
    return chosen, zooms


@njit(cache=True, nogil=True)
def _overlap(units: float, pixels: float, reach: float, radius: float) -> tuple[float, float]:
    """Return the range of zooms z at which |z · units + pixels| < reach + z · radius."""
    low, high = 0.0, 1e6
    for sign in (1.0, -1.0):
        slope, room = sign * units - radius, reach - sign * pixels
        if slope > 0:
            high = min(high, room / slope)
        elif room <= 0:
            low = max(low, room / slope if slope < 0 else 1e6)
    return low, high
