"""Make room for a title above each of some discs, so that it lies on no other disc or title."""

import numpy as np

# A map is made to fit a laptop's canvas, in pixels, with all its titles shown.
_CANVAS = np.array([750, 400])
_FULL = 0.6  # the share of it that discs and titles can cover
_GAP, _STEPS = 3.5, 120


def with_headroom(
    centres: np.ndarray, radii: np.ndarray, titles: np.ndarray, refit: bool
) -> np.ndarray:
    """Return centres near the old that leave room for `titles`, which are sizes in pixels.

    To `refit` is to spread the discs over the whole canvas first.
    """
    room = max(_FULL * _CANVAS.prod() - (titles + _GAP).prod(axis=1).sum(), 0.2 * _CANVAS.prod())
    unit = max(np.sqrt(np.pi * (radii**2).sum() / room), 2 * radii.max() / (_CANVAS[1] - 40))
    half, (widths, heights) = _CANVAS * unit / 2, titles.T * unit / 2
    sideways = np.maximum(radii, widths)
    low = np.column_stack([sideways, radii + 2 * heights]) - half
    high = half - np.column_stack([sideways, radii])
    xy = centres.copy()
    if refit:
        xy = low + (high - low) * (xy - xy.min(axis=0)) / np.maximum(np.ptp(xy, axis=0), 1e-9)

    # Discs and titles alike are all that lies within some reach of a level line.
    count = len(radii)
    owner = np.tile(np.arange(count), 2)
    lift = np.append(np.zeros(count), radii + heights)
    length = np.append(np.zeros(count), np.maximum(widths - heights / 2, 0))
    reach = np.append(radii, heights) + _GAP * unit
    a, b = np.triu_indices(2 * count, 1)
    a, b = a[owner[a] != owner[b]], b[owner[a] != owner[b]]
    first, second = owner[a], owner[b]
    lifts, lengths, reaches = lift[b] - lift[a], length[a] + length[b], reach[a] + reach[b]
    for step in range(_STEPS):
        if step < 0.8 * _STEPS:  # what does not fit may spill over
            xy = np.clip(xy, low, high)
        dx, dy = xy[second, 0] - xy[first, 0], xy[second, 1] - xy[first, 1] - lifts
        near = np.flatnonzero((np.abs(dy) < reaches) & (np.abs(dx) < lengths + reaches))
        dx, dy = dx[near], dy[near] + 1e-6
        beyond = np.sign(dx) * np.maximum(np.abs(dx) - lengths[near], 0)
        depth = np.maximum(reaches[near] - np.hypot(beyond, dy), 0)
        if depth.max(initial=0) < 0.5 * unit:
            break
        way = np.column_stack([beyond + 0.15 * dx, dy])  # a little sideways, to slip past
        push = way * (0.55 * depth / np.hypot(*way.T))[:, None]
        np.add.at(xy, second[near], push)
        np.subtract.at(xy, first[near], push)
    a, b = np.triu_indices(count, 1)
    return xy * ((radii[a] + radii[b]) / np.hypot(*(xy[a] - xy[b]).T)).max(initial=1)
