"""Move discs that springs pull together and that may not overlap. Every layout uses this."""

import numpy as np
from numba import njit

_STEPS = 100
_REACH = 1.7  # discs repel softly up to this many times their touching distance
_CORNER = 0.45  # of the shorter half side: the box's corners are rounded


@njit(cache=True, nogil=True, error_model="numpy")
def settle(
    start: np.ndarray,
    radii: np.ndarray,
    pairs: np.ndarray,
    weights: np.ndarray,
    homes: np.ndarray,
    homing: float,
    half: np.ndarray,
    loose: bool,
) -> np.ndarray:
    """Return the discs' centres, in a box of `half` width and height, or a circle if those match.

    Each is also drawn to its home, with the force `homing`. `loose` discs start small, so that
    they can pass each other. Those that do not fit spill out of the box and still do not overlap.
    """
    xy, count = start.copy(), len(start)
    load = np.full(count, 1e-9)
    for edge in range(len(pairs)):
        load[pairs[edge, 0]] += weights[edge]
        load[pairs[edge, 1]] += weights[edge]
    corner = half[0] if half[0] == half[1] else _CORNER * min(half[0], half[1])
    for step in range(4 * _STEPS):  # past the first _STEPS, only while discs still overlap
        done, deepest = step / _STEPS, 0.0
        heat = max(1 - done / 0.8, 0.0)
        grown = min(0.3 + 1.4 * done, 1.0) if loose else 1.0
        for edge in range(len(pairs)):
            a, b = pairs[edge, 0], pairs[edge, 1]
            dx, dy = xy[b, 0] - xy[a, 0], xy[b, 1] - xy[a, 1]
            slack = max(1 - (radii[a] + radii[b]) / (np.sqrt(dx * dx + dy * dy) + 1e-9), 0.0)
            pull = (0.4 if loose else 0.1) * heat * slack * weights[edge]
            xy[a, 0] += dx * pull / load[a]
            xy[a, 1] += dy * pull / load[a]
            xy[b, 0] -= dx * pull / load[b]
            xy[b, 1] -= dy * pull / load[b]
        for a in range(count):
            xy[a, 0] += homing * heat * (homes[a, 0] - xy[a, 0])
            xy[a, 1] += homing * heat * (homes[a, 1] - xy[a, 1])
            for b in range(a):
                dx, dy = xy[b, 0] - xy[a, 0], xy[b, 1] - xy[a, 1]
                touch = radii[a] + radii[b]
                if dx * dx + dy * dy > (_REACH * touch) ** 2:
                    continue
                if dx == 0 and dy == 0:
                    dx, dy = 0.01 * np.cos(a + b), 0.01 * np.sin(a + b)
                apart = np.sqrt(dx * dx + dy * dy)
                push = max(grown * touch - apart, 0.0)
                deepest = max(deepest, push / touch)
                push += 0.12 * (heat + 0.15) * (done < 0.9) * (_REACH * touch - apart)
                share = radii[b] ** 2 / (radii[a] ** 2 + radii[b] ** 2)  # the smaller gives way
                xy[a, 0] -= dx / apart * push * share
                xy[a, 1] -= dy / apart * push * share
                xy[b, 0] += dx / apart * push * (1 - share)
                xy[b, 1] += dy / apart * push * (1 - share)
        for a in range(count if done < 0.93 else 0):
            bend = max(corner, radii[a])
            dx = max(abs(xy[a, 0]) - max(half[0] - bend, 0.0), 0.0)
            dy = max(abs(xy[a, 1]) - max(half[1] - bend, 0.0), 0.0)
            out = np.sqrt(dx * dx + dy * dy)
            if out > bend - radii[a] + 1e-9:
                back = 1 - (bend - radii[a]) / out
                xy[a, 0] -= np.sign(xy[a, 0]) * dx * back
                xy[a, 1] -= np.sign(xy[a, 1]) * dy * back
        if step >= _STEPS and deepest < 0.02:
            break
    spread = 1.0
    for a in range(count):
        for b in range(a):
            apart = np.hypot(xy[b, 0] - xy[a, 0], xy[b, 1] - xy[a, 1])
            spread = max(spread, (radii[a] + radii[b]) / (apart + 1e-9))
    return xy * spread


@njit(cache=True, nogil=True)
def swap_places(start: np.ndarray, radii: np.ndarray, pull: np.ndarray) -> np.ndarray:
    """Swap discs of about one size while that shortens the springs, the square matrix `pull`.

    Forces cannot do this, as packed discs are in each other's way.
    """
    count = len(start)
    apart = np.zeros((count, count))
    for a in range(count):
        for b in range(count):
            apart[a, b] = np.hypot(start[a, 0] - start[b, 0], start[a, 1] - start[b, 1])
    seat = np.arange(count)
    for _ in range(5):
        for a in range(count):
            for b in range(a):
                if max(radii[a], radii[b]) > 1.5 * min(radii[a], radii[b]):
                    continue
                gain = 0.0
                for c in range(count):
                    if c != a and c != b:
                        nearer = apart[seat[a], seat[c]] - apart[seat[b], seat[c]]
                        gain += (pull[a, c] - pull[b, c]) * nearer
                if gain > 0:
                    seat[a], seat[b] = seat[b], seat[a]
    xy = start.copy()
    for a in range(count):
        xy[a, 0], xy[a, 1] = start[seat[a], 0], start[seat[a], 1]
    return xy
