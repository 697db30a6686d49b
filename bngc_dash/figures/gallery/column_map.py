"""Draw the network, coloured by the answer, for one column of a journal."""

from dataclasses import replace

import numpy as np

from bngc_dash.figures.scenes.choice import scene_of
from bngc_dash.figures.scenes.drawing import Frame, label_box, scene_figure
from bngc_dash.figures.scenes.model import Look, box_around, zoom_to_fit
from bngc_dash.figures.theme import COLUMN_WIDTH, Figure
from bngc_dash.figures.view import View

_CANVAS = (COLUMN_WIDTH, COLUMN_WIDTH)  # which leaves a band for names above the map and below it


def column_map(view: View) -> Figure:
    """Draw the overview. Of clusters and themes, only those that respond are named."""
    look = Look(tint=view.effect, canvas=_CANVAS, marked=view.marked, only_responding=True)
    scene = scene_of(view.partition, lambda: replace(view, positions=None).placement, look)
    zoom = zoom_to_fit(scene.box, _CANVAS)
    drawn = [
        *(label_box(label, zoom) for label in scene.labels if label.zoom <= zoom),
        *(rim.corners for rim in scene.outlines),
        [(node.x, node.y) for node in scene.nodes] or np.zeros((1, 2)),
    ]
    _, top, _, bottom = box_around(np.vstack(drawn), 6 / zoom)
    return scene_figure(scene, Frame((scene.box[0], top, scene.box[2], bottom), zoom))
