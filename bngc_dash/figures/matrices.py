"""Draw heatmaps ordered by cluster, and the posterior of the number of clusters."""

from typing import Any

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.figures.theme import Figure
from bngc_dash.method.partitions import co_clustering, count_major
from bngc_dash.results.cluster_words import UNSCORED, numbered
from bngc_dash.results.partition import Partition

# More cells than a screen has pixels only slow the browser down.
_MOST_CELLS_A_SIDE = 300
_MOST_CLUSTERS, _FROM_EACH = 150, 10


def adjacency_figure(partition: Partition) -> Figure:
    """Draw the partial correlations, with the proteins in the order of their clusters."""
    if not partition.network.partial_correlation.any():
        return theme.message("These samples show no partial correlation.")
    shown = in_cluster_order(partition)
    network = partition.network.among(shown)
    r = network.matrix(network.partial_correlation).toarray()
    reach = max(float(np.quantile(np.abs(r), 0.995)), 0.05)
    scale = theme.diverging(reach)
    return _square(partition, shown, r, scale, f"Partial correlation, capped at ±{reach:.2f}")


def theme_figure(partition: Partition) -> Figure:
    """Draw the correlations between the largest clusters' scores, theme by theme."""
    shown = np.flatnonzero(partition.themes)[:_MOST_CLUSTERS]
    if not len(shown):
        return theme.message(UNSCORED)
    shown = shown[np.argsort(partition.themes[shown], kind="stable")]
    themes, scores = partition.themes[shown], partition.scores[shown]
    names = [numbered(partition, k) for k in (shown + 1).tolist()]
    colours = [theme.theme_colour(number) for number in range(1, themes.max() + 1)]
    which = "Clusters" if len(shown) == partition.n_major else f"{len(shown)} of the clusters"
    scale = theme.diverging(1) | {
        "colorbar": theme.colour_bar("Correlation of the clusters' scores")
    }
    figure = _blocks(scores @ scores.T, names, themes, colours, f"{which}, by theme", scale)
    across, down = figure["layout"]["xaxis"], figure["layout"]["yaxis"]
    across["showticklabels"] = False
    down["ticktext"] = [theme.text(partition.theme_caption(number)) for number in down["ticktext"]]
    figure["layout"]["margin"]["l"] = 16 + 5 * max(map(len, down["ticktext"]), default=0)
    return figure


def together_figure(partition: Partition, partitions: np.ndarray, title: str) -> Figure:
    """Draw how often each two proteins share a cluster in these `partitions`."""
    shown = in_cluster_order(partition)
    scale = {"zmin": 0, "zmax": 1, "colorscale": theme.SEQUENTIAL}
    return _square(partition, shown, co_clustering(partitions[:, shown]), scale, title)


def cluster_count_figure(draws: np.ndarray) -> Figure:
    kinds = {
        "Clusters of four or more": ([count_major(labels) for labels in draws], theme.ACCENT),
        "All clusters": (draws.max(axis=1).tolist(), theme.GREY),
    }
    bar = {"type": "histogram", "histnorm": "probability"}
    return theme.figure(
        [
            bar | {"x": counts, "name": name, "marker": {"color": colour}}
            | {"xbins": {"start": min(counts) - 0.5, "size": 1}}
            for name, (counts, colour) in kinds.items()
        ],
        xaxis=theme.axis("Number of clusters", showgrid=False, tickformat="d"),
        yaxis=theme.axis("Posterior probability"),
        barmode="overlay",
        bargap=0.1,
    )  # fmt: skip


def in_cluster_order(partition: Partition) -> np.ndarray:
    """Return the proteins by cluster. Of a proteome, take the best connected of the largest."""
    if not theme.is_mapped(partition):
        return np.lexsort((-partition.degree, partition.labels))
    clusters = range(1, min(int(partition.labels.max()), _MOST_CELLS_A_SIDE) + 1)
    hubs = np.concatenate([partition.members(k)[:_FROM_EACH] for k in clusters])
    return hubs[:_MOST_CELLS_A_SIDE]


def which_proteins(partition: Partition) -> str:
    """Return the axis title that says which proteins `in_cluster_order` chose."""
    if theme.is_mapped(partition):
        return f"Up to {_FROM_EACH} hubs of each of the largest clusters"
    return "Proteins, by cluster"


def _square(
    partition: Partition, shown: np.ndarray, z: np.ndarray, scale: dict[str, Any], title: str
) -> Figure:
    labels = partition.labels[shown]
    sizes = np.bincount(labels, minlength=partition.n_major + 1)[1 : partition.n_major + 1]
    colours = [theme.colour(partition, k + 1) for k in np.flatnonzero(sizes).tolist()]
    names = [partition.identities.labels[i] for i in shown]
    scale = scale | {"colorbar": theme.colour_bar(title)}
    return _blocks(z, names, labels, colours, which_proteins(partition), scale)


def _blocks(
    z: np.ndarray,
    names: list[str],
    groups: np.ndarray,
    colours: list[str],
    caption: str,
    scale: dict[str, Any],
) -> Figure:
    """Draw a square heatmap whose rows are sorted by group, and frame each coloured group."""
    sizes = np.bincount(groups)[1 : len(colours) + 1].tolist()
    frames = [
        theme.frame((end - size, end), (end - size, end), colour, 1.5)
        for colour, size, end in zip(colours, sizes, (np.cumsum(sizes) - 0.5).tolist(), strict=True)
        if size
    ]
    names = [theme.text(name) for name in names]
    cells = {
        "type": "heatmap",
        "x": names,
        "y": names,
        "z": z.astype(float).round(2).tolist(),
        "hovertemplate": "%{x}<br>%{y}<br>%{z}<extra></extra>",
    }
    ticks = theme.cluster_ticks(groups, len(colours))
    ticks |= {
        "type": "category",
        "showgrid": False,
        "constrain": "domain",
        "tickfont": {"size": 10},
    }
    return theme.figure(
        [cells | scale],
        xaxis=theme.axis(caption, constraintoward="right", **ticks),
        yaxis=theme.axis(autorange="reversed", scaleanchor="x", **ticks),
        shapes=frames,
        # Room for the labels from the start, or Plotly draws it all again to make some.
        margin={"l": 30, "r": 90, "t": 10, "b": 48},
    )
