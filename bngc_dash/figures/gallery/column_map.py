"""Draw the network, coloured by the answer, for one column of a journal."""

from dataclasses import replace
from itertools import compress

import numpy as np

from bngc_dash.figures.scenes.choice import scene_of
from bngc_dash.figures.scenes.drawing import Frame, label_box, scene_figure
from bngc_dash.figures.scenes.model import (
    Box,
    Look,
    Scene,
    box_around,
    with_moved_nodes,
    zoom_to_fit,
)
from bngc_dash.figures.theme import COLUMN_WIDTH, Figure
from bngc_dash.figures.view import View

_CANVAS = (COLUMN_WIDTH, COLUMN_WIDTH)  # which leaves a band for names above the map and below it
_BETWEEN = 14  # pixels from the map to the row of proteins that are in no cluster


def column_map(view: View) -> Figure:
    """Draw the overview. Of clusters and themes, only those that respond are named."""
    look = Look(tint=view.effect, canvas=_CANVAS, marked=view.marked, only_responding=True)
    look = look._replace(marked_outside=view.marked_outside)
    scene = scene_of(view.partition, lambda: replace(view, positions=None).placement, look)
    zoom = zoom_to_fit(scene.box, _CANVAS)
    strays = np.array(
        [node.kind == "protein" and scene.name == "map" for node in scene.nodes], bool
    )
    # The last row comes up to meet the map, over any of the band that no name has taken.
    if strays.any():
        places = np.array([(node.x, node.y) for node in scene.nodes])
        lowest = _extent(scene, zoom, strays)[3] + _BETWEEN / zoom
        places[strays, 1] -= max(places[strays, 1].min() - lowest, 0)
        scene = with_moved_nodes(scene, places)
    _, top, _, bottom = _extent(scene, zoom, np.zeros_like(strays))
    return scene_figure(scene, Frame((scene.box[0], top, scene.box[2], bottom), zoom))


def _extent(scene: Scene, zoom: float, skipped: np.ndarray) -> Box:
    """Return a box around all that is drawn at this zoom, but for some nodes and their names."""
    shown = [label for label in scene.labels if label.zoom <= zoom]
    drawn = [
        *(label_box(label, zoom) for label in shown if label.title or not skipped[label.owner]),
        *(rim.corners for rim in scene.outlines),
        [(node.x, node.y) for node in compress(scene.nodes, ~skipped)] or np.zeros((1, 2)),
    ]
    return box_around(np.vstack(drawn), 6 / zoom)
