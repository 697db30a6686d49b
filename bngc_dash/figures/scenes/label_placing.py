"""Decide where each label goes, and from what zoom it has room.

As on a street map, the most important come first, and none moves or vanishes as one zooms in.
Text keeps its size in pixels, so in the scene's units a label shrinks toward its spot as the zoom
grows. Each obstacle therefore gives one zoom from which the label is clear of it.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
from numba import njit

from bngc_dash.figures.scenes.labels import PADDING, text_extent
from bngc_dash.figures.scenes.model import Box, Label, Node, zoom_to_fit
from bngc_dash.figures.scenes.spots import Spot

_NEVER = 1e3
_MOST_TRIES = 4
_FROM_DISCS, _FROM_LABELS = 1.0, (5.0, 1.0)  # pixels; from a label sideways, and up or down
_LEADER_STEP = 5.0  # a leader is checked as a row of points, this many pixels apart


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
    urgent: bool = False  # it is shown however many others are


def place_labels(
    wishes: Sequence[Wish],
    nodes: Sequence[Node],
    box: Box,
    focus: Box,
    canvas: tuple[int, int],
    pixels_each: float = 0,
) -> list[Label]:
    """Place labels inside `box`, clear of the nodes and of each other's text and leaders.

    `wishes` come in order of importance. Each takes its first spot that is clear when `focus`
    fills the canvas, or else the one that clears soonest. At any zoom there is at most one label
    for `pixels_each` square pixels.
    """
    if not wishes:
        return []
    usual = 0.99 * zoom_to_fit(focus, canvas)
    discs = np.array([(node.x, node.y, node.radius) for node in nodes], float).reshape(-1, 3)
    share = pixels_each / ((box[2] - box[0]) * (box[3] - box[1]))
    place = partial(_place, discs=discs, bounds=np.array([box, focus], float), usual=usual)
    wishes = _fittest_order(wishes, lambda some: place(some, share)[1] > usual)
    chosen, zooms = place(wishes, share)
    return [
        Label._make((*wish[:7], x, y, side, round(zoom + 0.0005, 3), leader))
        for wish, spot, zoom in zip(wishes, chosen.tolist(), zooms.tolist(), strict=True)
        for x, y, side, leader in [wish.spots[spot]]
        if zoom < _NEVER
    ]


def _fittest_order(
    wishes: Sequence[Wish], crowded_out: Callable[[list[Wish]], np.ndarray]
) -> Sequence[Wish]:
    """Let an urgent label that has no room choose first, if no more important one loses by it."""
    urgent = np.array([wish.urgent for wish in wishes])
    if not urgent.any():
        return wishes
    order, tries = np.arange(np.flatnonzero(urgent)[-1] + 1), []
    for _ in range(_MOST_TRIES):
        hidden = crowded_out([wishes[at] for at in order]) & urgent[order]
        tries.append((hidden[np.argsort(order)].tolist(), order))
        if not hidden.any():
            break
        order = order[np.argsort(~hidden, kind="stable")]
    best = min(tries, key=lambda tried: tried[0])[1]
    return [*(wishes[at] for at in best), *wishes[len(best) :]]


def _place(
    wishes: Sequence[Wish], share: float, discs: np.ndarray, bounds: np.ndarray, usual: float
) -> tuple[np.ndarray, np.ndarray]:
    rows = (
        number
        for wish in wishes
        for x, y, side, leader in wish.spots
        for number in (x, y, *side, *(leader or (x, y)))
    )
    extents = np.array([text_extent(wish.text, wish.size, wish.bold) for wish in wishes])
    extents += [[2 * PADDING if wish.fill else 0] for wish in wishes]
    return _choose(
        np.fromiter(rows, float).reshape(-1, 6),
        np.cumsum([len(wish.spots) for wish in wishes]),
        extents / 2,
        np.array([-1 if wish.title else wish.owner for wish in wishes]),
        np.array([wish.least_zoom for wish in wishes], float),
        np.array([0 if wish.urgent else share for wish in wishes], float),
        discs,
        bounds,
        usual,
    )


@njit(cache=True, nogil=True)
def _choose(
    spots: np.ndarray,
    ends: np.ndarray,
    halves: np.ndarray,
    owners: np.ndarray,
    least: np.ndarray,
    shares: np.ndarray,
    discs: np.ndarray,
    bounds: np.ndarray,
    enough: float,
) -> tuple[np.ndarray, np.ndarray]:
    """Return each label's spot, and the zoom from which it shows."""
    count = len(ends)
    chosen, zooms = np.zeros(count, np.int64), np.full(count, _NEVER)
    taken = np.zeros((count, 6))
    for a in range(count):
        first, half = ends[a - 1] if a else 0, halves[a]
        for option in range(first, ends[a]):
            spot = spots[option]
            x, y, is_led = spot[0], spot[1], _is_led(spot)
            box = bounds[1 if is_led else 0]  # a leader is of use only if its label is in view
            zoom = max(
                least[a],
                half[0] * (1 - spot[2]) / max(x - box[0], 1e-6),
                half[0] * (1 + spot[2]) / max(box[2] - x, 1e-6),
                half[1] * (1 - spot[3]) / max(y - box[1], 1e-6),
                half[1] * (1 + spot[3]) / max(box[3] - y, 1e-6),
            )
            better = max(0.95 * zooms[a], enough)
            for b in range(len(discs)):
                if zoom < better and (is_led or b != owners[a]):
                    zoom = max(zoom, _clears(spot, half, discs[b, 0], discs[b, 1], discs[b, 2]))
            for b in range(a):
                if zoom < better and zooms[b] < _NEVER:
                    parting = _parts(spot, half, taken[b], halves[b], enough)
                    zoom = max(zoom, parting if parting > zooms[b] else 0)
            zoom = _uncrowded(zoom, zooms, shares[a], enough)
            if zoom < better:
                chosen[a], zooms[a], taken[a] = option - first, zoom, spot
            if zooms[a] <= max(enough, least[a]):
                break
    return chosen, zooms


@njit(cache=True, nogil=True)
def _uncrowded(zoom: float, zooms: np.ndarray, share: float, usual: float) -> float:
    """Raise a zoom until every label that shows at it has its share of the picture."""
    while zoom < _NEVER:
        shown = 0
        for other in zooms:
            shown += other <= max(zoom, usual)
        spacious = np.sqrt(share * shown)
        if zoom >= spacious:
            break
        zoom = spacious
    return zoom


@njit(cache=True, nogil=True)
def _is_led(spot: np.ndarray) -> bool:
    return spot[0] != spot[4] or spot[1] != spot[5]


@njit(cache=True, nogil=True)
def _clears(spot: np.ndarray, half: np.ndarray, x: float, y: float, radius: float) -> float:
    """Return the least zoom at which a label does not cover a disc."""
    across, down = abs(x - spot[0]), abs(y - spot[1])
    # The pixels by which the label reaches toward the disc.
    wide = half[0] * (1 + spot[2] * np.sign(x - spot[0])) + _FROM_DISCS
    high = half[1] * (1 + spot[3] * np.sign(y - spot[1])) + _FROM_DISCS
    outside = across**2 + down**2 - radius**2
    if outside <= 0:
        return _NEVER
    if (across - radius) * high >= down * wide:  # a side touches first
        return wide / max(across - radius, 1e-6)
    if (down - radius) * wide >= across * high:
        return high / max(down - radius, 1e-6)
    along = across * wide + down * high  # or else a corner does
    return (along + np.sqrt(max(along**2 - (wide**2 + high**2) * outside, 0))) / outside


@njit(cache=True, nogil=True)
def _parts(
    spot: np.ndarray, half: np.ndarray, other: np.ndarray, its_half: np.ndarray, usual: float
) -> float:
    """Return the least zoom at which two labels' texts and leader lines do not overlap."""
    zoom = _NEVER
    for axis in range(2):
        apart = other[axis] - spot[axis]
        way = np.sign(apart)
        reach = half[axis] * (1 + spot[2 + axis] * way)
        reach += its_half[axis] * (1 - other[2 + axis] * way)
        zoom = min(zoom, (reach + _FROM_LABELS[axis]) / max(abs(apart), 1e-6))
    if _is_led(spot) and _is_led(other) and _straddles(spot, other) and _straddles(other, spot):
        return _NEVER
    step = _LEADER_STEP / usual
    return max(
        zoom, _clears_leader(spot, half, other, step), _clears_leader(other, its_half, spot, step)
    )


@njit(cache=True, nogil=True)
def _clears_leader(spot: np.ndarray, half: np.ndarray, other: np.ndarray, step: float) -> float:
    zoom, dx, dy = 0.0, other[4] - other[0], other[5] - other[1]
    points = int(np.ceil(np.hypot(dx, dy) / step))
    for point in range(1, points + 1):
        x, y = other[0] + dx * point / points, other[1] + dy * point / points
        zoom = max(zoom, _clears(spot, half, x, y, step / 2))
    return zoom


@njit(cache=True, nogil=True)
def _straddles(spot: np.ndarray, other: np.ndarray) -> bool:
    """Say whether the ends of one leader line lie on opposite sides of another."""
    dx, dy = spot[4] - spot[0], spot[5] - spot[1]
    start = dx * (other[1] - spot[1]) - dy * (other[0] - spot[0])
    return start * (dx * (other[5] - spot[1]) - dy * (other[4] - spot[0])) < 0
