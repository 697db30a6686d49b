"""Pair a figure with its title, size and caption."""

from collections.abc import Callable
from typing import NamedTuple

from bngc_dash.figures.theme import Figure


class Plot(NamedTuple):
    """A plot is a figure with its title, size and caption. It is built only when asked for."""

    title: str
    build: Callable[[], Figure]
    width: int = 900
    height: int = 480
    caption: str = ""

    def sized(self) -> Figure:
        """Build the figure with a width and a height, as a file has no page to take them from."""
        figure = self.build()
        size = {"width": self.width, "height": self.height}
        return figure | {"layout": size | figure["layout"]}
