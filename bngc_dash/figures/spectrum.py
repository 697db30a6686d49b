"""Draw the Laplacian's eigenvalues and leading eigenvectors."""

from typing import Any

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.figures.matrices import in_cluster_order, which_proteins
from bngc_dash.figures.theme import Figure
from bngc_dash.results.analysis import Analysis

_NO_GRAPH = "No protein has an edge, so there is no graph to take eigenvalues of."


def eigenvalue_figure(analysis: Analysis) -> Figure:
    """Draw the smallest eigenvalues, and mark those that are used and the largest gap."""
    embedding = analysis.embedding
    if not len(embedding.eigenvalues):
        return theme.message(_NO_GRAPH)
    used, gap = embedding.dimension, embedding.gap
    values = embedding.eigenvalues[: max(30, int(1.4 * max(used, gap)))].round(5).tolist()
    index = list(range(1, len(values) + 1))
    dots = {"type": "scatter", "mode": "markers", "hovertemplate": "%{x}: %{y:.3f}<extra></extra>"}
    some = f" (the first {len(values)} are drawn)" if len(values) < used else ""
    traces = [
        dots | {"x": index[:used], "y": values[:used], "name": f"Used: dimension {used}{some}"}
        | {"marker": {"color": theme.ACCENT, "size": 6}},
        dots | {"x": index[used:], "y": values[used:], "name": "Not used"}
        | {"marker": {"color": theme.MUTED, "size": 5, "symbol": "circle-open"}},
    ]  # fmt: skip
    cut = {"type": "line", "x0": used + 0.5, "x1": used + 0.5, "y0": 0, "y1": 1, "yref": "paper"}
    cut["line"] = {"color": theme.ACCENT, "dash": "dot", "width": 1}
    clear, last = analysis.fit.structure == "separate", len(values)
    return theme.figure(
        traces,
        xaxis=theme.axis("Rank", showgrid=False, range=[-0.02 * last, 1.03 * last]),
        yaxis=theme.axis("Eigenvalue"),
        shapes=[cut] if used < last else [],
        annotations=[_gap_note(values, gap, clear)] if gap < last else [],
        showlegend=True,
    )


def _gap_note(values: list[float], gap: int, clear: bool) -> dict[str, Any]:
    """Return the note that points at the eigengap, on a side where the rising values leave room."""
    early, low = gap < len(values) / 2, values[gap] < values[-1] / 2
    colour = theme.PALETTE[1]
    space = "<br>" if 0.2 < gap / len(values) < 0.8 else " "  # from the middle, a line is too long
    return {
        "x": gap + 0.5,
        "y": (values[gap - 1] + values[gap]) / 2,
        "text": f"Gap after {gap}" if clear else f"No clear gap{space}(largest after {gap})",
        "ax": 30 if early else -30,
        "ay": (8 if low else 26) if early else -8,
        "xanchor": "left" if early else "right",
        "bgcolor": "white",
        "font": {"color": colour},
        **{"arrowcolor": colour, "arrowhead": 2, "arrowwidth": 1.5, "standoff": 4},
    }


def eigenvector_figure(analysis: Analysis) -> Figure:
    """Draw one strip for each eigenvector, with the proteins in cluster order."""
    partition, vectors = analysis.partition, analysis.embedding.eigenvectors[:, :6]
    if not vectors.size:
        return theme.message(_NO_GRAPH)
    kept = np.flatnonzero(analysis.fit.graph.kept)
    order = np.argsort(partition.labels[kept], kind="stable")
    if theme.is_mapped(partition):
        order = order[np.isin(kept[order], in_cluster_order(partition))]
    labels = partition.labels[kept[order]].tolist()
    names = [partition.identities.labels[i] for i in kept[order]]
    hover = [f"{theme.text(name)}<br>cluster {k}" for name, k in zip(names, labels, strict=True)]
    count = vectors.shape[1]
    traces = [
        {
            "type": "bar",
            "y": [float(f"{entry:.3g}") for entry in vectors[order, row].tolist()],
            "yaxis": f"y{row + 1}",
            "marker": {"color": [theme.colour(partition, k) for k in labels], "line": {"width": 0}},
            "hovertext": hover,
            "hoverinfo": "text+y",
        }
        for row in range(count)
    ]
    strips = {
        f"yaxis{row + 1 if row else ''}": theme.axis(
            f"Vector {row + 1}",
            domain=[1 - (row + 0.9) / count, 1 - row / count],
            showticklabels=False,
            showgrid=False,
        )
        for row in range(count)
    }
    ticks = theme.cluster_ticks(np.array(labels), partition.n_major)
    x = theme.axis(which_proteins(partition), anchor=f"y{count}", showgrid=False, **ticks)
    return theme.figure(traces, xaxis=x, showlegend=False, bargap=0, **strips)
