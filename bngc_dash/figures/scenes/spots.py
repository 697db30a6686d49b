"""List the spots where a label may go, in the order in which they are preferred."""

from typing import NamedTuple

import numpy as np

from bngc_dash.figures.scenes.model import Node

_SIDES = ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1))
_ON_RIM = [(x * 0.72, y * 0.72, (x, y)) if x and y else (x, y, (x, y)) for x, y in _SIDES]
_TURNS = np.linspace(0, 2 * np.pi, 24, endpoint=False)
_OUTWARD = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])
_STEPS_OUT = np.array([6, 22, 45, 75, 115, 170, 240, 330, 450])  # in the scene's units
_TOP_FIRST = (36, 34, 38, 32, 40, 12, 10, 14, 8, 16, 0, 24)  # of 48 corners


class Spot(NamedTuple):
    x: float
    y: float
    side: tuple[int, int]
    leader: tuple[float, float] | None = None


def beside(node: Node) -> list[Spot]:
    """Return the spots that touch a node."""
    x, y, radius = node.x, node.y, node.radius
    return [Spot(x + across * radius, y + down * radius, side) for across, down, side in _ON_RIM]


def on_rim(corners: np.ndarray, inset: float = 0) -> list[Spot]:
    """Return spots on an outline, or a little within it: the top first, then the bottom."""
    spots = []
    for corner in _TOP_FIRST:
        outward = _OUTWARD[corner // 2]
        x, y = (corners[corner] - inset * outward).round(1).tolist()
        across, down = np.round(0.8 * outward).astype(int).tolist()
        spots.append(Spot(x, y, (across, down)))
    return spots


def on_or_off_rim(corners: np.ndarray, inset: float = 0) -> list[Spot]:
    """Return the spots on an outline, and then those with a leader to it."""
    return on_rim(corners, inset) + _led(corners[::2], corners[::2] - 2 * _OUTWARD)


def away_from(x: float, y: float, radius: float, corners: np.ndarray | None = None) -> list[Spot]:
    """Return spots with a leader to a disc, the nearest first. They lie outside any `corners`."""
    centre = np.array([x, y])
    rim = centre + radius * _OUTWARD if corners is None else corners[::2]
    toward = (rim - centre) / np.hypot(*(rim - centre).T)[:, None]
    return _led(rim, centre + toward * max(radius - 5, 0))


def _led(rim: np.ndarray, ends: np.ndarray) -> list[Spot]:
    """Return spots at growing distances from an outline, each with a leader line back to it."""
    points = (rim + _STEPS_OUT[:, None, None] * _OUTWARD).reshape(-1, 2)
    sides = np.tile(np.round(0.9 * _OUTWARD).astype(int), (len(_STEPS_OUT), 1))
    ends = np.tile(ends, (len(_STEPS_OUT), 1))
    apart = np.hypot(*(points - ends).T)
    order = np.argsort(apart, kind="stable")
    columns = (part[order].tolist() for part in (points.round(1), sides, ends.round(1)))
    return [Spot(x, y, tuple(side), tuple(end)) for (x, y), side, end in zip(*columns, strict=True)]
