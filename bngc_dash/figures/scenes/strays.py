"""Line up under a map the proteins that it must name, but that are in none of its clusters."""

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.figures.scenes import paint
from bngc_dash.figures.scenes.label_placing import Wish
from bngc_dash.figures.scenes.labels import TITLE_SIZE, text_extent
from bngc_dash.figures.scenes.model import Box, Key, Look, Node
from bngc_dash.figures.scenes.proteins import protein_nodes
from bngc_dash.figures.scenes.spots import Spot
from bngc_dash.results.partition import Partition
from bngc_dash.results.partners import short_labels
from bngc_dash.support.wording import shorten

_RADIUS, _BETWEEN, _ROW, _MOST_ROWS = 4.5, 34, 24, 3  # pixels, and then rows
_MOST_LIT = 5  # of an open finding's members, which come strongest first


class Strays:
    """Strays are the findings' and the user's proteins that are in no major cluster."""

    def __init__(self, partition: Partition, look: Look) -> None:
        self.partition, self.look = partition, look
        self.styles: dict[int, tuple[str, str, str | None]] = {}  # the text, its ink and its fill
        for name, sign, protein in paint.leads(look):
            if protein is not None and partition.labels[protein] > partition.n_major:
                before = self.styles[protein][0] + "; " if protein in self.styles else ""
                text = before + paint.ARROWS[sign] + shorten(name, 70)
                self.styles[protein] = text, "#ffffff", paint.DIRECTIONS[sign]
        named = look.marked + look.lit[:_MOST_LIT]
        named = tuple(i for i in dict.fromkeys(named) if partition.labels[i] > partition.n_major)
        for protein, name in zip(named, short_labels(partition, named), strict=True):
            text = paint.arrow(look, "protein", protein) + shorten(name, 24)
            self.styles.setdefault(protein, (text, theme.INK, None))
        self.places: dict[int, tuple[float, int]] = {}  # pixels from the left, and the row
        x, row = _BETWEEN / 2, 0
        for protein, (text, *_) in self.styles.items():
            width = text_extent(text, TITLE_SIZE, True)[0] + _BETWEEN
            if x + width > look.canvas[0]:
                x, row = _BETWEEN / 2, row + 1
            if row < _MOST_ROWS:
                self.places[protein], x = (x, row), x + width

    @property
    def height(self) -> int:
        """Return the pixels that the rows take."""
        return _ROW * len({row for _, row in self.places.values()})

    def under(self, box: Box, zoom: float, first: int) -> tuple[list[Node], list[Wish]]:
        """Return their nodes under a map's box, numbered on from `first`, and their names."""
        pixels = [(x, _ROW * (row + 0.5), _RADIUS) for x, row in self.places.values()]
        discs = np.reshape(pixels, (-1, 3)) / zoom + (box[0], box[3], 0)
        shown, lit = np.array([*self.places], int), np.ones(len(self.partition.labels), bool)
        nodes, wishes = protein_nodes(self.partition, self.look, shown, discs, lit), []
        for place, node in enumerate(nodes, first):
            text, ink, fill = self.styles[node.number]
            spots = [Spot(round(node.x + 1.8 * node.radius, 1), node.y, (1, 0))]
            wishes.append(Wish(place, False, text, TITLE_SIZE, True, ink, fill, spots, 0, True))
        return nodes, wishes

    def keys(self) -> list[Key]:
        left_out = len(self.styles) - len(self.places)
        text = "last row: in no cluster" + (f" ({left_out} more)" if left_out else "")
        return [Key("none", theme.MUTED, text)] if self.styles else []
