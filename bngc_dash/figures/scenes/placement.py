"""Decide where the proteins of a whole network, or the clusters of a map, are drawn."""

from dataclasses import dataclass

import numpy as np

from bngc_dash.figures.scenes.arrangement import Springs, arrange, group_means, outline
from bngc_dash.figures.scenes.headroom import with_headroom
from bngc_dash.figures.scenes.labels import NAME_SIZE, text_extent, wrapped
from bngc_dash.figures.theme import is_mapped
from bngc_dash.results.partition import Partition
from bngc_dash.results.partners import among_strongest

ASPECT = 1.75
STRETCH = 1.25  # names are wide, so proteins stand further apart sideways
_ROOM, _SPRINGS_EACH = 13, 4
_RIM = 4  # between a theme's clusters and its outline
_MAP_AREA = 150_000  # of all its clusters together
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


@dataclass(frozen=True)
class Placement:
    positions: np.ndarray  # proteins × (x, y)
    outlines: dict[int, np.ndarray]  # the corners around each major cluster or, on a map, theme
    discs: np.ndarray | None = None  # on a map: major clusters × (x, y, radius)
    on_map: np.ndarray | None = None  # and which proteins are in them


def place(partition: Partition, near: Placement | None = None) -> Placement:
    """Place the network, moving little from `near`, which is its placement at another λ."""
    return (_place_clusters if is_mapped(partition) else _place_proteins)(partition, near)


def theme_title(partition: Partition, theme: int) -> str:
    return wrapped(partition.theme_caption(theme), 19)


def springs_of(partition: Partition) -> Springs:
    links = partition.links
    strength = links["strength"].to_numpy()
    used = np.count_nonzero(strength > 0)  # they come strongest first
    ends = [links[end].to_numpy(np.int64)[:used] for end in ("i", "j")]
    return Springs(np.column_stack(ends), strength[:used].copy())


def protein_radii(degree: np.ndarray) -> np.ndarray:
    """Return each protein's radius, which grows with its degree."""
    low, high = np.quantile(degree, [0.1, 0.99])
    return 3.6 + 4.6 * np.clip((degree - low) / max(high - low, 1e-9), 0, 1) ** 1.3


def _place_proteins(partition: Partition, near: Placement | None) -> Placement:
    groups, springs = partition.labels.astype(int) - 1, springs_of(partition)
    strong = among_strongest(springs.pairs, _SPRINGS_EACH)
    major = np.arange(groups.max() + 1) < partition.n_major
    xy = np.array([STRETCH, 1]) * arrange(
        np.where(major[groups], _ROOM, 0.85 * _ROOM),
        groups,
        Springs(springs.pairs[strong], springs.weights[strong]),
        margins=np.where(major, 8, 2),
        aspect=ASPECT / STRETCH,
        density=0.66,
        start=None if near is None else near.positions / [STRETCH, 1],
    )
    members = {k: partition.members(k) for k in range(1, partition.n_major + 1)}
    outlines = {k: outline(xy[own], np.full(len(own), _ROOM + 3)) for k, own in members.items()}
    return Placement(xy.round(1), outlines)


def _place_clusters(partition: Partition, near: Placement | None) -> Placement:
    count = partition.n_major
    cluster = np.where(partition.labels <= count, partition.labels.astype(int) - 1, -1)
    on_map = cluster >= 0
    if not count:
        return Placement(_in_rows(len(cluster), 0), {}, np.zeros((0, 3)), on_map)
    sizes = np.bincount(cluster[on_map])
    radii = np.sqrt(sizes * _MAP_AREA / max(sizes.sum(), 3000) / np.pi)
    numbers, themes = np.unique(partition.themes, return_inverse=True)
    linked = springs_of(partition).between(cluster)
    linked = linked._replace(weights=linked.weights / np.sqrt(sizes[linked.pairs].prod(axis=1)))
    start = None if near is None else _earlier_places(near, cluster, themes)
    xy = arrange(radii + 1, themes, linked, np.full(len(numbers), 9.0), ASPECT, 0.7, start)
    middles = np.array([_middle(xy[themes == t], radii[themes == t]) for t in range(len(numbers))])
    xy -= middles[themes]
    reaches = np.zeros(len(numbers))
    np.maximum.at(reaches, themes, np.hypot(*xy.T) + radii + _RIM)
    titles = np.array([text_extent(theme_title(partition, n), NAME_SIZE, True) for n in numbers])
    if start is not None:
        middles = group_means(start, themes)
    xy += with_headroom(middles, reaches, titles, refit=start is None)[themes]
    outlines = {
        number: outline(xy[themes == theme], radii[themes == theme] + _RIM)
        for theme, number in enumerate(numbers.tolist())
    }
    positions = np.zeros((len(cluster), 2))
    positions[~on_map] = _in_rows(int((~on_map).sum()), (xy[:, 1] + radii).max() + 40)
    for k in range(count):
        positions[partition.members(k + 1)] = xy[k] + radii[k] * _sunflower(sizes[k])
    return Placement(positions.round(1), outlines, np.column_stack([xy, radii]), on_map)


def _middle(xy: np.ndarray, radii: np.ndarray) -> np.ndarray:
    return ((xy + radii[:, None]).max(axis=0) + (xy - radii[:, None]).min(axis=0)) / 2


def _earlier_places(near: Placement, cluster: np.ndarray, themes: np.ndarray) -> np.ndarray | None:
    """Return where each cluster's proteins were, or failing that, the rest of its theme."""
    assert near.on_map is not None
    both = near.on_map & (cluster >= 0)
    if not both.any():
        return None
    places = np.zeros((len(themes), 2))
    known = np.unique(cluster[both])
    by_theme = np.zeros((themes.max() + 1, 2))
    means = group_means(near.positions[both], themes[cluster[both]])
    by_theme[: len(means)] = means
    places[:] = by_theme[themes]
    places[known] = group_means(near.positions[both], cluster[both])[known]
    return places


def _sunflower(count: int) -> np.ndarray:
    """Return evenly spread points in the unit circle, from the middle outward."""
    rank = np.arange(count)
    turn = rank * _GOLDEN_ANGLE
    return np.sqrt(rank / count)[:, None] * np.column_stack([np.cos(turn), np.sin(turn)])


def _in_rows(count: int, top: float) -> np.ndarray:
    """Return places in rows for the proteins that are off the map. Only network files use them."""
    row, column = np.divmod(np.arange(count), 160)
    return np.column_stack([5.0 * column - 400, 5.0 * row + top])
