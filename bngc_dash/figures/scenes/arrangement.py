"""Lay out items on two levels: groups near those they are linked to, and items within each.

Every group gets a disc of its own, so neither items nor the outlines around groups can overlap.
"""

from typing import NamedTuple

import numpy as np

from bngc_dash.figures.scenes.forces import settle, swap_places

_FULL = 0.78  # the share of the box that the groups' discs cover
_WORK = 30_000  # pairs of discs, over all the tries of one layout
_MOST_TRIES = 16
_MOST_SWAPPED = 120
_MOST_CUT = 3  # from an outline's corners, as they are rounded
_AROUND = np.linspace(0, 2 * np.pi, 48, endpoint=False)
_DIRECTIONS = np.column_stack([np.cos(_AROUND), np.sin(_AROUND)])
_BEFORE, _AFTER = (np.roll(np.arange(len(_AROUND)), turn) for turn in (1, -1))


class Springs(NamedTuple):
    pairs: np.ndarray  # springs × the two items
    weights: np.ndarray

    def between(self, groups: np.ndarray) -> "Springs":
        """Return the springs between groups, summed over their items. Skip negative groups."""
        first, second = groups[self.pairs.T].astype(np.int64, copy=False)
        low, high = np.minimum(first, second), np.maximum(first, second)
        kept = (low >= 0) & (low != high)
        span = int(groups.max(initial=0)) + 1
        keys, which = np.unique(low[kept] * span + high[kept], return_inverse=True)
        totals = np.bincount(which, self.weights[kept], len(keys)).astype(float)
        return Springs(np.column_stack(np.divmod(keys, span)), totals)

    def among(self, items: np.ndarray, count: int) -> "Springs":
        """Return the springs that join two of `items`, which are renumbered in that order."""
        place = np.full(count, -1)
        place[items] = np.arange(len(items))
        return self.between(place)


def arrange(
    radii: np.ndarray,
    groups: np.ndarray,
    springs: Springs,
    margins: np.ndarray,
    aspect: float,
    density: float,
    start: np.ndarray | None = None,
) -> np.ndarray:
    """Return each item's centre. Groups count from 0, and each keeps a margin clear around it.

    With `start`, the items stay as near to those places as their groups allow.
    """
    sizes = np.bincount(groups)
    inner = disc_radius(np.bincount(groups, radii**2), sizes, density)
    outer = inner + margins
    half = np.sqrt(np.pi * (outer**2).sum() / _FULL / 4 * np.array([aspect, 1 / aspect]))
    linked = springs.between(groups)
    linked = linked._replace(weights=linked.weights**1.5)
    if start is None:
        centres = best_of_tries(outer, linked, half, swaps=len(outer) <= _MOST_SWAPPED)
        homes = _toward_partners(groups, springs, centres) * inner[groups, None]
    else:
        means = group_means(start, groups)
        middle, extent = (start.max(axis=0) + start.min(axis=0)) / 2, np.ptp(start, axis=0)
        wanted = (means - middle) / np.maximum(extent, 1e-9) * 2 * (half - margins.max())
        centres = settle(
            wanted, outer, linked.pairs[:0], linked.weights[:0], wanted, 0.25, half, False
        )
        homes = start - means[groups]
    xy = centres[groups]
    for group in np.flatnonzero(sizes > 1):
        items = np.flatnonzero(groups == group)
        own, circle = springs.among(items, len(groups)), np.full(2, inner[group])
        if start is None:
            inside = best_of_tries(radii[items], own, circle, homes[items], tries=3)
        else:
            near = homes[items] * min(
                (inner[group] - radii[items].min()) / (np.hypot(*homes[items].T).max() + 1e-9), 1
            )
            inside = settle(near, radii[items], *own, near, 0.6, circle, False)
        xy[items] += inside
        # A crowded group spills over its disc, and must then be given that room.
        outer[group] = (np.hypot(*inside.T) + radii[items]).max() + margins[group]
    first, second = np.triu_indices(len(sizes), 1)
    apart = np.hypot(*(centres[first] - centres[second]).T)
    spread = ((outer[first] + outer[second]) / apart).max(initial=1)
    return xy + (spread - 1) * centres[groups]


def disc_radius(squares: np.ndarray, sizes: np.ndarray, density: float) -> np.ndarray:
    """Return the radius of a disc that holds `sizes` others, of summed squared radii `squares`."""
    few = np.interp(sizes, [1, 2, 3, 5, 10], [1, 0.5, 0.64, 0.68, 0.7])  # the best that can be done
    return np.sqrt(squares / np.where(sizes < 4, few, np.minimum(few, density)))


def best_of_tries(
    radii: np.ndarray,
    springs: Springs,
    half: np.ndarray,
    homes: np.ndarray | None = None,
    tries: int = _MOST_TRIES,
    swaps: bool = False,
) -> np.ndarray:
    """Lay the discs out from several seeded starts, and keep the one with the shortest springs."""
    rng = np.random.default_rng(0)
    homes, homing = (np.zeros((len(radii), 2)), 0.0) if homes is None else (homes, 0.05)
    found = [
        settle(
            rng.uniform(-0.7, 0.7, homes.shape) * half, radii, *springs, homes, homing, half, True
        )
        for _ in range(np.clip(_WORK // len(radii) ** 2, 1, tries))
    ]
    first, second = springs.pairs.T
    if swaps:
        pull = np.zeros((len(radii),) * 2)
        pull[first, second] = pull[second, first] = springs.weights
        swapped = (swap_places(xy, radii, pull) for xy in found)
        found = [settle(xy, radii, *springs, xy, 0.1, half, False) for xy in swapped]
    return min(found, key=lambda xy: np.hypot(*(xy[first] - xy[second]).T) @ springs.weights)


def group_means(xy: np.ndarray, groups: np.ndarray) -> np.ndarray:
    sums = np.column_stack([np.bincount(groups, column) for column in xy.T])
    return sums / np.maximum(np.bincount(groups), 1)[:, None]


def outline(xy: np.ndarray, radii: np.ndarray) -> np.ndarray:
    """Return the corners of a smooth convex curve around some discs."""
    centre = xy.mean(axis=0)
    hull = reach = ((xy - centre) @ _DIRECTIONS.T + radii[:, None]).max(axis=0)
    for _ in range(5):  # a blend of the hull turned a little each way, which is convex too
        reach = (reach[_BEFORE] + reach + reach[_AFTER]) / 3
    reach = reach + max((hull - reach).max() - _MOST_CUT, 0)
    slope = (reach[_AFTER] - reach[_BEFORE]) / (2 * np.sin(_AROUND[1]))
    return centre + reach[:, None] * _DIRECTIONS + slope[:, None] * _DIRECTIONS[:, ::-1] * [-1, 1]


def _toward_partners(groups: np.ndarray, springs: Springs, centres: np.ndarray) -> np.ndarray:
    """Return for each item a short vector to the side of its group where its partners lie."""
    ends = np.vstack([springs.pairs, springs.pairs[:, ::-1]])
    weights = np.tile(springs.weights, 2)
    steps = centres[groups[ends[:, 1]]] - centres[groups[ends[:, 0]]]
    pulls = steps * (weights / (np.hypot(*steps.T) + 1e-9))[:, None]
    total = np.column_stack([np.bincount(ends[:, 0], pull, len(groups)) for pull in pulls.T])
    return 2 * total / (np.bincount(ends[:, 0], weights, len(groups)) + 1e-9)[:, None]
