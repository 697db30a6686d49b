"""Choose the picture for a selection: the whole network, the map, or one cluster up close."""

from collections.abc import Callable

from bngc_dash.figures.scenes.cluster_map import map_scene
from bngc_dash.figures.scenes.model import Look, Scene
from bngc_dash.figures.scenes.neighbourhood import neighbourhood_scene
from bngc_dash.figures.scenes.placement import Placement
from bngc_dash.figures.scenes.whole_network import whole_network_scene
from bngc_dash.figures.theme import is_mapped
from bngc_dash.results.partition import Partition


def scene_of(partition: Partition, placed: Callable[[], Placement], look: Look) -> Scene:
    """Describe the picture. `placed` lays out the overview, which a close-up does not need."""
    if not is_mapped(partition):
        return whole_network_scene(partition, placed(), look)
    if look.selection.cluster is None:
        return map_scene(partition, placed(), look)
    return neighbourhood_scene(partition, look)
