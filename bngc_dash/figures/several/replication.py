"""Draw each cluster's effect in one study against its effect in another."""

from bngc_dash.figures import theme
from bngc_dash.figures.theme import Figure
from bngc_dash.results.cluster_words import numbered
from bngc_dash.results.several.preservation import Preservation
from bngc_dash.samples.answer import RESPONDS
from bngc_dash.samples.design import INTERACTION


def replication_figure(tested: Preservation) -> Figure:
    """Draw a point for each cluster and comparison, about the line of equal effects."""
    assert tested.replication
    rows = tested.replication.table.dropna(subset=["estimate", "test_estimate"])
    rows = rows[rows["term"] != INTERACTION]
    if rows.empty:
        return theme.message("No cluster could be tested in both studies.")
    responds, again = rows["q_value"] < RESPONDS, rows["replicated"].fillna(False).astype(bool)
    looks = {
        "No response": (~responds, {"color": "#c3cad3", "size": 6}),
        "Not replicated": (responds & ~again, {"color": theme.NEGATIVE, "symbol": "x", "size": 8}),
        "Replicated": (again, {"color": theme.ACCENT, "size": 8}),
    }
    partition, traces = tested.reference.partition, []
    for name, (chosen, marker) in looks.items():
        own = rows[chosen]
        hints = zip(own["cluster"], own["term"], strict=True)
        traces.append(
            {"type": "scatter", "mode": "markers", "name": f"{name} ({len(own):,})"}
            | {"x": own["estimate"].round(4).tolist(), "y": own["test_estimate"].round(4).tolist()}
            | {"hovertext": [theme.label(f"{numbered(partition, k)}: {t}", 90) for k, t in hints]}
            | {"hoverinfo": "text+x+y", "marker": marker}
        )
    reach = 1.1 * rows[["estimate", "test_estimate"]].abs().max(axis=None)
    both = {"range": [-reach, reach], "zeroline": True, "zerolinecolor": theme.FAINT_INK}
    equal = {"type": "line", "x0": -reach, "y0": -reach, "x1": reach, "y1": reach, "layer": "below"}
    across, up = (theme.axis(f"Effect in {theme.label(name, 40)}", **both) for name in tested.names)
    line = {"line": {"color": theme.MUTED, "width": 1, "dash": "dot"}}
    figure = theme.figure(traces, xaxis=across, yaxis=up, shapes=[equal | line], showlegend=True)
    figure["layout"]["legend"]["font"] = {"size": 11}
    return figure
