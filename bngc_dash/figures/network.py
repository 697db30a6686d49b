"""Draw the network as one figure, for callers that have no screen's view to follow."""

from bngc_dash.figures.scenes.choice import scene_of
from bngc_dash.figures.scenes.drawing import scene_figure
from bngc_dash.figures.scenes.model import DEFAULT_EDGES, Look
from bngc_dash.figures.scenes.placement import Placement
from bngc_dash.figures.theme import Figure
from bngc_dash.results.partition import Partition


def network_figure(
    partition: Partition, placement: Placement, per_protein: int = DEFAULT_EDGES, named: bool = True
) -> Figure:
    scene = scene_of(partition, lambda: placement, Look(edges_per_protein=per_protein))
    return scene_figure(scene, named=named)
