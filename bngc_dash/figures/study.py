"""Draw the simulation: the paper's Table 1, and one data set beside its truth."""

from dataclasses import replace

import numpy as np
import pandas as pd

from bngc_dash.figures import theme
from bngc_dash.figures.scenes.choice import scene_of
from bngc_dash.figures.scenes.drawing import scene_figure
from bngc_dash.figures.scenes.model import Look
from bngc_dash.figures.scenes.placement import place
from bngc_dash.figures.theme import Figure
from bngc_dash.method.network import Network
from bngc_dash.method.partitions import count_major
from bngc_dash.results.partition import Partition
from bngc_dash.study.lesson import Lesson

_SCORES = {"nmi": "NMI with the true blocks", "between_weight": "Edge weight between clusters"}


def study_figures(table: pd.DataFrame) -> dict[str, Figure]:
    """Draw a figure for each score, with each method's mean and standard error at each size."""
    cells = table[["n", "p", "K"]].drop_duplicates().to_numpy()
    x = theme.named_axis([f"{n}, {p}, {k}" for n, p, k in cells], "n, p, K")
    dots = {"type": "scatter", "mode": "markers"}
    figures = {}
    for score, title in _SCORES.items():
        traces = [
            dots
            | {"name": method, "x": (np.arange(len(rows)) + 0.12 * (i - 1.5)).tolist()}
            | {"y": rows[score].tolist(), "error_y": {"array": rows[f"{score}_se"].tolist()}}
            | {"marker": {"color": theme.PALETTE[i], "symbol": theme.SHAPES[i][1], "size": 8}}
            for i, (method, rows) in enumerate(table.groupby("method", sort=False))
        ]
        if score == "nmi":
            paper = table.loc[table["method"] == "BNGC", "paper_nmi"].tolist()
            cross = {"color": theme.INK, "symbol": "x-thin-open", "size": 9}
            traces.append(dots | {"name": "BNGC in the paper", "y": paper, "marker": cross})
        figures[title] = theme.figure(traces, xaxis=x, yaxis=theme.axis(title))
    return figures


def true_partition(lesson: Lesson) -> Partition:
    r, labels = lesson.truth.partial_correlation, lesson.truth.labels
    dataset = lesson.analysis.dataset
    network = Network.from_matrices(r, r != 0, dataset.correlations[0], np.abs(r))
    lineage = range(count_major(labels))
    catalog, n = lesson.analysis.catalog, dataset.n
    return Partition(dataset.proteins, labels, lineage, network, dataset.profiles, n, catalog)


def lesson_networks(lesson: Lesson) -> tuple[Figure, Figure]:
    """Draw the true and the estimated network alike. A cluster takes its main block's colour."""
    truth, found = true_partition(lesson), lesson.analysis.partition
    spare = iter(range(truth.n_major, truth.n_major + found.n_major))
    lineage: list[int] = []
    for cluster in range(1, found.n_major + 1):
        block = int(np.bincount(truth.labels[found.members(cluster)]).argmax()) - 1
        lineage.append(block if block < truth.n_major and block not in lineage else next(spare))
    placement = place(truth)
    true, estimated = (
        scene_figure(scene_of(partition, lambda: placement, Look()), named=False)
        for partition in (truth, replace(found, lineage=lineage))
    )
    # Grey, as a block's colour would be taken for that of a cluster.
    outline = {
        "fillcolor": "rgba(0,0,0,0)",
        "line": {"color": theme.MUTED, "width": 1, "dash": "dot"},
    }
    estimated["layout"]["shapes"] = [shape | outline for shape in true["layout"]["shapes"]]
    return true, estimated


def lesson_eigenvalues(lesson: Lesson) -> Figure:
    count = max(2 * lesson.blocks, 15)
    styles = {"True": (theme.INK, "circle-open"), "Estimated": (theme.ACCENT, "circle")}
    traces = [
        {"type": "scatter", "mode": "markers", "name": name, "x0": 1, "y": values[:count].tolist()}
        | {"marker": {"color": colour, "symbol": symbol, "size": 8}}
        for (name, (colour, symbol)), (values, _) in zip(
            styles.items(), lesson.eigenpairs, strict=True
        )
    ]
    return theme.figure(traces, xaxis=theme.axis("Rank"), yaxis=theme.axis("Eigenvalue"))
