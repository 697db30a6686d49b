"""Make the parts of a scene whose nodes are proteins: a whole network, or one cluster."""

import numpy as np
import pandas as pd

from bngc_dash.figures import theme
from bngc_dash.figures.scenes import paint
from bngc_dash.figures.scenes.label_placing import Wish
from bngc_dash.figures.scenes.labels import NAME_SIZE, TITLE_SIZE, wrapped
from bngc_dash.figures.scenes.model import Edge, Key, Look, Node, Outline
from bngc_dash.figures.scenes.spots import away_from, beside, on_rim
from bngc_dash.results.partition import Partition
from bngc_dash.results.partners import (
    among_strongest,
    is_direct,
    link_between,
    partner_rows,
    short_labels,
)
from bngc_dash.support.wording import shorten

DIMMED = 0.25
_KNOWN, _NEW = "#000000", "#7b8ba0"
_PLAINLY_NEGATIVE = -0.2
_MOST_LED = 30


def cluster_title(partition: Partition, look: Look, cluster: int) -> str:
    if cluster > partition.n_major:
        return str(cluster)
    return f"{cluster} · {paint.cluster_caption(partition, look, cluster)}"


def selected_links(partition: Partition, look: Look) -> pd.DataFrame:
    """Return the selected protein's links as its card lists them, and the selected edge."""
    protein, partner = look.selection.protein, look.selection.partner
    if protein is None:
        return partition.links[:0]
    rows = partner_rows(partition, protein)[0]
    if partner is not None:
        rows = np.union1d(rows, link_between(partition, protein, partner).index)
    return partition.links.take(rows)


def lit_proteins(partition: Partition, look: Look, selected: pd.DataFrame) -> np.ndarray:
    """Say which proteins the selection leaves undimmed."""
    cluster, protein, partner, _ = look.selection
    lit = np.full(len(partition.labels), cluster is None)
    if look.lit:
        return np.isin(np.arange(len(lit)), look.lit)
    if protein is None:
        return lit | (partition.labels == cluster)
    lit[selected["i"].to_numpy()] = lit[selected["j"].to_numpy()] = True
    lit[[protein, protein if partner is None else partner]] = True
    return lit


def protein_nodes(
    partition: Partition, look: Look, shown: np.ndarray, discs: np.ndarray, lit: np.ndarray
) -> list[Node]:
    """Make a node for each protein that is `shown`. `discs` has the x, y and radius of each."""
    clusters = partition.labels[shown].tolist()
    colours = [theme.colour(partition, cluster) for cluster in clusters]
    shades = np.where(lit[shown], 1, DIMMED)
    if look.tint:
        colours = paint.tinted(look.tint, look.tint.scores[shown])
    elif look.fading:
        shades = np.minimum(shades, paint.opacity(look.fading.scores[shown]))
    chosen = {look.selection.protein, look.selection.partner, *look.marked}
    names = partition.identities.labels
    where = {k: f"cluster {cluster_title(partition, look, k)}" for k in set(clusters)}
    return [
        Node("protein", i, k, x, y, r, colour, shade, i in chosen, f"{names[i]}\n{where[k]}")
        for i, k, (x, y, r), colour, shade in zip(
            shown.tolist(), clusters, discs.round(1).tolist(), colours, shades.tolist(), strict=True
        )
    ]


def strongest_links(links: pd.DataFrame, each: int) -> pd.DataFrame:
    """Return each protein's strongest few links, and its plainest negative one."""
    pairs = np.column_stack([links["i"].to_numpy(), links["j"].to_numpy()])
    is_used = links["strength"].to_numpy() > 0
    is_negative = links["partial_correlation"].to_numpy() < _PLAINLY_NEGATIVE
    used = np.flatnonzero(is_used)
    opposed = np.flatnonzero(~is_used & is_negative & is_direct(links))
    used = used[among_strongest(pairs[used], each)]
    return links.take(np.append(used, opposed[among_strongest(pairs[opposed], (each + 1) // 2)]))


def protein_edges(
    partition: Partition, look: Look, nodes: list[Node], links: pd.DataFrame, selected: pd.DataFrame
) -> list[Edge]:
    """Make the edges of `links`, and in front of them those of the `selected` ones."""
    top = max(links["strength"].quantile(0.95), 1e-9) if len(links) else 1
    links = pd.concat([links.drop(selected.index, errors="ignore")[::-1], selected])
    size = np.where(links["strength"] > 0, links["strength"] / top, -links["partial_correlation"])
    at = {node.number: place for place, node in enumerate(nodes)}
    cluster, protein, partner, _ = look.selection
    names, edges, picked = partition.identities.labels, [], set(selected.index)
    for link, weight in zip(links.itertuples(), np.clip(np.abs(size), 0, 1).tolist(), strict=True):
        first, second = nodes[at[link.i]], nodes[at[link.j]]
        negative = link.partial_correlation < 0
        within = first.cluster == second.cluster <= partition.n_major
        colour = first.colour if within and not look.tint else _NEW
        width, shade = 0.8 + 2.8 * weight, 0.5 + 0.3 * weight if within else 0.2 + 0.5 * weight
        if known := partition.known[link.Index]:
            colour = _KNOWN
        if protein is not None:
            shade = 0.85 if link.Index in picked else 0.3 * shade
            if partner is not None and link.Index in picked:
                pair = partner in (link.i, link.j)
                colour, width, shade = (theme.INK, width + 2, 1) if pair else (colour, width, 0.35)
        elif cluster is not None:
            shade = max(shade, 0.4) if cluster in (first.cluster, second.cluster) else 0.3 * shade
        hint = (
            f"{names[link.i]} and {names[link.j]}\npartial correlation "
            f"{link.partial_correlation:+.2f}, probability {link.probability:.2f}"
        ) + ("\nalready known" if known else "")
        colour = theme.NEGATIVE if negative else colour
        look_of_it = round(width, 1), colour, round(shade * 20) / 20, negative
        edges.append(Edge(at[link.i], at[link.j], *look_of_it, hint))
    return edges


def cluster_outline(partition: Partition, look: Look, cluster: int, corners: np.ndarray) -> Outline:
    colour = paint.outline_colour(look, "cluster", cluster, theme.colour(partition, cluster))
    shade = 0.02 if look.tint else 0.11  # a tint's grey proteins would vanish in a grey outline
    size = len(partition.members(cluster))
    hint = f"Cluster {cluster_title(partition, look, cluster)}\n{size:,} proteins"
    return Outline(
        "cluster", cluster, corners, colour, shade, cluster == look.selection.cluster, hint
    )


def title_wish(owner: int, around: Outline, text: str, width: int = 22) -> Wish:
    """Ask for a title on the outline's rim."""
    text, spots = wrapped(text, width), on_rim(around.corners, 4)
    return Wish(owner, True, text, TITLE_SIZE, True, "#ffffff", around.colour, spots, urgent=True)


def name_wishes(
    partition: Partition, look: Look, nodes: list[Node], lit: np.ndarray, size: float = NAME_SIZE
) -> tuple[list[Wish], list[Wish]]:
    """Ask for the names that the user wants, and for the rest: what responds, then the hubs."""
    hubs = {partition.hub(k) for k in {node.cluster for node in nodes} if k <= partition.n_major}
    in_set = look.tint.scores > 0 if look.tint and look.tint.kind == "set" else np.zeros_like(lit)
    responses = look.tint.responses if look.tint else None
    clearest = responses["protein"].clearest.tolist() if responses else []
    evidence = {protein: -rank for rank, protein in enumerate(clearest)}
    selected = (look.selection.protein, look.selection.partner)

    def importance(place: int) -> tuple[object, ...]:
        node = nodes[place]
        i = node.number
        wanted = i in selected, node.chosen, bool(lit[i]), bool(in_set[i])
        return *wanted, evidence.get(i, -np.inf), i in hubs, node.radius

    names = short_labels(partition, [node.number for node in nodes])
    asked: list[Wish] = []
    rest: list[Wish] = []
    for place in sorted(range(len(nodes)), key=importance, reverse=True):
        node = nodes[place]
        text = paint.arrow(look, "protein", node.number) + wrapped(names[place], 28)
        ink = theme.INK if lit[node.number] else theme.FAINT_INK
        bold = node.chosen or bool(in_set[node.number])
        urgent = node.chosen or bool(lit[node.number] and look.selection.protein is not None)
        spots = beside(node)
        if urgent and len(asked) < _MOST_LED:
            spots += away_from(node.x, node.y, node.radius)
        wish = Wish(place, False, text, size, bold, ink, None, spots, urgent=urgent)
        (asked if urgent else rest).append(wish)
    return asked, rest


def marked_keys(look: Look, nodes: list[Node]) -> list[Key]:
    """Explain the ring around the user's own proteins, or around the clusters that hold them."""
    is_drawn = any(node.kind == "cluster" or node.number in look.marked for node in nodes)
    return [Key("ring", theme.INK, "my proteins")] if look.marked and is_drawn else []


def outsider_keys(look: Look) -> list[Key]:
    """Name the user's proteins and the leading findings that the network has no place for."""
    leads = [lead for lead in paint.leads(look) if lead.protein is None]
    names = [*look.marked_outside, *(paint.ARROWS[sign] + name for name, sign, _ in leads[:2])]
    text = ", ".join(shorten(name, 20) for name in names[:3])
    text += f" and {len(names) - 3} more" if names[3:] else ""
    return [Key("none", theme.MUTED, f"not in the network: {text}")] if names else []


def edge_keys(edges: list[Edge]) -> list[Key]:
    keys = [Key("line", _NEW, "rise together; thicker is stronger")]
    if any(edge.colour == _KNOWN for edge in edges):
        keys.append(Key("line", _KNOWN, "already known"))
    if any(edge.dashed for edge in edges):
        keys.append(Key("dashes", theme.NEGATIVE, "one rises, the other falls"))
    return keys
