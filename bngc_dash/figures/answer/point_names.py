"""Name points of a scatter plot, each as near as there is room, with a line to its point."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.figures.scenes.labels import text_extent

SIZE = 11
_STEP = 4  # pixels between the places that are tried
_CLEAR = 5  # pixels kept free around a named point
_NEAR = 45  # pixels: a name that may be left out goes no farther from its point
_COST_OF_A_DOT = 3  # covering one is as bad as being this many pixels farther away


class Name(NamedTuple):
    text: str
    x: float
    y: float
    wanted: bool  # asked for by the user, so it is bold, and is drawn however far it has to go


def name_points(
    names: Sequence[Name], dots: np.ndarray, ranges: np.ndarray, pixels: tuple[int, int]
) -> list[dict[str, Any]]:
    """Place the names in turn, so that none touches another or hides a named point.

    `dots` has each point's x and y, and `ranges` each axis's ends. The plot is at least `pixels`
    large. Names are placed in the data's units, so a larger plot only moves them apart.
    """
    origin, scale = ranges[:, 0], np.array(pixels) / np.ptp(ranges, axis=1)
    edges = [np.arange(0, side + 1, _STEP) for side in pixels]
    places = np.stack(np.meshgrid(*edges, indexing="ij"), axis=-1).reshape(-1, 2)
    counts = np.histogramdd((dots - origin) * scale, edges)[0].clip(max=1)
    summed = np.pad(counts.cumsum(axis=0).cumsum(axis=1), (1, 0))
    points = (np.array([(name.x, name.y) for name in names]).reshape(-1, 2) - origin) * scale
    # Each row is a box: its middle, and half its width and height.
    taken = [np.r_[at, _CLEAR, _CLEAR] for at, n in zip(points, names, strict=True) if n.wanted]
    annotations = []
    for name, point in zip(names, points, strict=True):
        half = np.array(text_extent(name.text, SIZE, name.wanted)) / 2 + 2
        own = np.r_[point, _CLEAR, _CLEAR]
        if not name.wanted and not all(_apart(point[None], 0, box)[0] for box in taken):
            continue
        away = np.hypot(*(np.abs(places - point) - half).clip(0).T)
        fits = ((places >= half) & (places <= pixels - half)).all(axis=1)
        free = np.flatnonzero(fits & (name.wanted | (away < _NEAR)))
        for box in (own, *taken):
            free = free[_apart(places[free], half, box)]
        if not len(free):
            continue
        cost = away[free] + _COST_OF_A_DOT * _dots_under(summed, places[free], half)
        best = places[free[(cost + 0.1 * np.hypot(*(places[free] - point).T)).argmin()]]
        taken += [own, np.r_[best, half]]
        annotations.append(_annotation(name, *(best / scale + origin).tolist()))
    return annotations


def _apart(middles: np.ndarray, half: Any, box: np.ndarray) -> np.ndarray:
    return (np.abs(middles - box[:2]) >= half + box[2:]).any(axis=1)


def _dots_under(summed: np.ndarray, middles: np.ndarray, half: np.ndarray) -> np.ndarray:
    corners = (np.round((middles + side * half) / _STEP).astype(int) for side in (-1, 1))
    (x0, y0), (x1, y1) = (corner.clip(0, np.array(summed.shape) - 1).T for corner in corners)
    return summed[x1, y1] - summed[x0, y1] - summed[x1, y0] + summed[x0, y0]


def _annotation(name: Name, x: float, y: float) -> dict[str, Any]:
    return {
        "text": theme.text(name.text),
        "font": {"size": SIZE, "weight": "bold" if name.wanted else "normal"},
        **{"x": name.x, "y": name.y, "ax": x, "ay": y, "axref": "x", "ayref": "y"},
        **{"xanchor": "center", "yanchor": "middle", "borderpad": 0, "borderwidth": 0},
        **{"arrowhead": 0, "arrowwidth": 0.7, "arrowcolor": theme.MUTED, "standoff": 3},
        "bgcolor": "rgba(255, 255, 255, 0.8)",
    }
