"""Choose the picture for a selection: the whole network, the map, or one cluster up close."""

from bngc_dash.figures.scenes.cluster_map import map_scene
from bngc_dash.figures.scenes.model import Look, Scene
from bngc_dash.figures.scenes.neighbourhood import neighbourhood_scene
from bngc_dash.figures.scenes.placement import Placement
from bngc_dash.figures.scenes.whole_network import whole_network_scene
from bngc_dash.results.partition import Partition


def scene_of(partition: Partition, placement: Placement, look: Look) -> Scene:
    if placement.discs is None:
        return whole_network_scene(partition, placement, look)
    if look.selection.cluster is None:
        return map_scene(partition, placement, look)
    return neighbourhood_scene(partition, look)
