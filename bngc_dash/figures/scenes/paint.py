"""Choose the colours that show a value, and the legend that explains them."""

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.figures.scenes.model import Key, Lead, Look, Tint
from bngc_dash.method.stability import STABLE
from bngc_dash.results.partition import Partition

BY_CLUSTER, BY_EFFECT = "cluster", "effect"
_EFFECT = ("#3f7fd0", "#a9c8ef", "#d4d9e0", "#f5b5ae", "#e0574c")
# By the sign of a change: none or mixed, a rise and a fall. White text is legible on each.
ARROWS, DIRECTIONS = ("", "↑ ", "↓ "), (theme.INK, "#b3261e", "#17509f")
_STEPS = (0.3, 0.45, STABLE, 0.8)
_SCALE = ("#b8400f", "#f0a05a", "#d9d3b8", "#6fa8dc", "#143f8c")
_IN_SET = ("#dde2e8", "#f6c9c4", "#ea8c88", "#c7254e", "#8f1236")
_MANY = 8  # proteins, of which a single one does not mark a cluster
_SHARES = (1e-9, 0.1, 0.25, 0.5)


def measures(partition: Partition) -> dict[str, Tint]:
    """Return a tint for each known measure of how firmly proteins belong to their clusters."""
    known = {"stability": partition.stability, "certainty": partition.certainty}
    return {name: Tint("scale", name, found) for name, found in known.items() if found is not None}


def fading_of(partition: Partition) -> Tint | None:
    return next(iter(measures(partition).values()), None)


def set_named(partition: Partition, colour: str) -> int | None:
    """Return the index of the gene set that a colouring such as "set-12" names, or None."""
    index = colour.removeprefix("set-")
    valid = index != colour and index.isdecimal() and len(index) < 10
    return int(index) if valid and int(index) < len(partition.catalog.titles) else None


def tint_named(partition: Partition, colour: str) -> Tint | None:
    """Return the tint of this name, or None to colour by cluster, as for an unknown name."""
    index = set_named(partition, colour)
    if index is None:
        return measures(partition).get(colour)
    members = np.zeros(len(partition.labels))
    members[partition.catalog.members(index)] = 1
    return Tint("set", partition.catalog.titles[index], members)


def tinted(tint: Tint, scores: np.ndarray) -> list[str]:
    """Return a colour for each of `scores`, which are proteins' or their means over clusters."""
    if tint.kind == "effect":
        return [_EFFECT[step + 2] for step in scores.tolist()]
    steps, colours = (_STEPS, _SCALE) if tint.kind == "scale" else (_SHARES, _IN_SET)
    return [colours[step] for step in np.digitize(scores, steps).tolist()]


def outline_colour(look: Look, level: str, number: int, own: str) -> str:
    """Return the colour of a theme's or cluster's outline and title: its own, or its response's."""
    if look.tint is None:
        return own
    responses = look.tint.responses
    step = responses[level].steps[number - 1] if responses and number else 0
    return DIRECTIONS[np.sign(step)] if step else theme.MUTED


def arrow(look: Look, level: str, place: int) -> str:
    """Return the mark that goes before a name, so that colour is not the only sign of an effect."""
    if look.tint is None or look.tint.responses is None or place < 0:  # as for no theme
        return ""
    return ARROWS[np.sign(look.tint.responses[level].steps[place])]


def leads(look: Look) -> list[Lead]:
    """Return the findings to label. While one of them is open, the others are left out."""
    return list(look.tint.leads) if look.tint and not look.lit else []


def holders(partition: Partition, proteins: np.ndarray) -> dict[int, int]:
    """Count these proteins in each major cluster that has a fair part of them, the most first."""
    held = np.bincount(partition.labels[proteins], minlength=1)[: partition.n_major + 1]
    enough = 1 if len(proteins) < _MANY else 2
    return {k: int(held[k]) for k in np.argsort(-held, kind="stable").tolist() if held[k] >= enough}


def cluster_name(partition: Partition, look: Look, cluster: int) -> str:
    """Return a cluster's own name, or else that of the finding that it carries, or else ""."""
    carried = look.tint.carried if look.tint else None
    return partition.name(cluster) or (carried or {}).get(cluster, "")


def cluster_caption(partition: Partition, look: Look, cluster: int) -> str:
    return cluster_name(partition, look, cluster) or partition.caption(cluster)


def cluster_colours(partition: Partition, look: Look) -> list[str]:
    """Return each major cluster's colour: its disc's on a map, and its outline's in a network."""
    tint, numbers = look.tint, range(1, partition.n_major + 1)
    if not theme.is_mapped(partition):
        return [outline_colour(look, "cluster", k, theme.colour(partition, k)) for k in numbers]
    if tint and tint.responses:
        return tinted(tint, tint.responses["cluster"].steps)
    if tint:
        return tinted(tint, cluster_means(partition, tint.scores))
    return [theme.blend(theme.colour(partition, k), 0.62) for k in numbers]  # pale, to carry names


def cluster_means(partition: Partition, scores: np.ndarray) -> np.ndarray:
    major = slice(1, partition.n_major + 1)
    return np.bincount(partition.labels, scores)[major] / np.bincount(partition.labels)[major]


def opacity(scores: np.ndarray) -> np.ndarray:
    """Return an opacity for each score, so that what is doubtful fades but stays readable."""
    return np.interp(scores, [0.3, 0.8], [0.3, 1]).round(2)


def colour_keys(look: Look, of_clusters: bool) -> list[Key]:
    tint = look.tint
    if tint is None:
        faint = theme.blend(theme.ACCENT, 0.3)
        return [Key("dot", faint, f"faint: low {look.fading.title}")] if look.fading else []
    if tint.responses:
        words = tint.responses["cluster" if of_clusters else "protein"].words
        return [Key("dot", _EFFECT[step], words[step]) for step in (3, 4, 1, 0, 2)]
    if tint.kind == "scale":
        texts = [f"{tint.title} under {_STEPS[0]}", *(f"{step}+" for step in _STEPS)]
        return [Key("dot", colour, text) for colour, text in zip(_SCALE, texts, strict=True)]
    if not of_clusters:
        return [Key("dot", _IN_SET[-1], f"in {tint.title}"), Key("dot", _IN_SET[0], "not in it")]
    texts = [f"none in {tint.title}", "some", *(f"{share:.0%}+" for share in _SHARES[1:])]
    return [Key("dot", colour, text) for colour, text in zip(_IN_SET, texts, strict=True)]
