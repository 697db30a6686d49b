"""Make the tabs under the network."""

from typing import Any

import numpy as np
import pandas as pd
from dash import html

from bngc_dash.figures.theme import is_mapped
from bngc_dash.figures.view import View
from bngc_dash.results import analysis_words
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.aside_words import aside_sentence
from bngc_dash.results.partition import Partition
from bngc_dash.results.partners import NEGLIGIBLE, is_direct, listed_links
from bngc_dash.results.several.consensus import Consensus
from bngc_dash.results.trust_words import CONVERGED
from bngc_dash.support.wording import count
from bngc_dash.web.components import widgets
from bngc_dash.web.components.grid import grid
from bngc_dash.web.components.ids import Id
from bngc_dash.web.components.parts import Tab, methods_card, plot_card
from bngc_dash.web.result.answer import answer_tab
from bngc_dash.web.result.offers import change_button, check_button
from bngc_dash.web.result.samples import samples_tab
from bngc_dash.web.result.set_tabs import discoveries_tab_body, pathways_tab_body


def analysis_tabs(analysis: Analysis) -> dict[str, Tab]:
    samples = {} if analysis.dataset.values is None else {"samples": Tab("Samples", samples_tab)}
    last = {
        "trust": Tab("How far to trust it", _trust),
        "methods": Tab("Input and methods", _methods),
    }
    answer = {"answer": Tab("Answer", answer_tab)} if analysis.answer else {}
    return answer | ({} if analysis.lacks_network else _shared_tabs()) | samples | last


def consensus_tabs(_consensus: Consensus) -> dict[str, Tab]:
    own = Tab("Each set's own clusters", _own_clusters)
    return _shared_tabs() | {"own": own, "methods": Tab("Methods", lambda v, _: methods_card(v))}


def _shared_tabs() -> dict[str, Tab]:
    return {
        "clusters": Tab("Clusters", _clusters),
        "pathways": Tab("Pathways", pathways_tab_body),
        "discoveries": Tab("Discoveries", discoveries_tab_body),
        "edges": Tab("Edges", _edges),
        "matrix": Tab("Matrix", _matrix),
    }


def _clusters(view: View, _result_id: str) -> Any:
    partition = view.partition
    rows, reading = partition.overview, "Click a heading to sort, and a row to select."
    if not partition.borrows:
        rows = rows.drop(columns="support", errors="ignore")
    if partition.seen_in is None:
        rows = rows.drop(columns="seen_in", errors="ignore")
    leading = "cluster", "size", "score_stability", "stability", "name", "hub", "support", "seen_in"
    first = [name for name in leading if name in rows]
    rows = rows[[*first, *rows.columns.drop(first)]]
    if is_mapped(partition):
        rows = rows[: partition.n_major]
        reading += " Clusters under four proteins are in the download."
    else:
        rows = rows.drop(columns="theme")
    labels = np.array(partition.identities.labels, object)
    members = ["; ".join(labels[partition.members(cluster)]) for cluster in rows["cluster"]]
    rows = rows.assign(hub=rows["hub"].map(partition.identities.label_of), members=members)
    table = grid(rows.set_axis(rows["cluster"]), id=Id.CLUSTER_TABLE)
    clusters = widgets.card("Clusters", widgets.note(reading), table)
    return [_themes(partition), clusters] if partition.has_themes else clusters


def _themes(partition: Partition) -> Any:
    label, rows = partition.identities.label_of, []
    for theme, size, hub in partition.theme_table[["theme", "size", "hub"]].to_numpy().tolist():
        title = f"{theme} · {partition.theme_caption(theme)}"
        button = widgets.button(title, "link", select={"theme": theme})
        rows.append(html.Li([button, html.Small(f"{size:,} proteins, hub {label[hub]}")]))
    reading = (
        "Broad modules of clusters that rise and fall together. Their names and scores are the "
        "same at any λ. Their sizes are not, as a cluster goes whole into one theme."
    )
    return widgets.card("Themes", widgets.note(reading), html.Ul(rows, className="listing columns"))


def _edges(view: View, _result_id: str) -> Any:
    partition = view.partition
    links = listed_links(partition)
    direct = is_direct(links)
    reading = (
        f"The {count(len(links), 'edge')} of edges.csv, strongest first. {direct.sum():,} are "
        "direct: more likely than not to depend on each other once all other proteins are "
        f"accounted for, with a partial correlation of ±{NEGLIGIBLE} or more. "
        "Click a row to see its edge."
    )
    names = np.array(partition.identities.labels, object)
    rows = pd.DataFrame({"source": names[links["i"]], "target": names[links["j"]]}, dtype="str")
    for name in ("correlation", "partial_correlation", "probability", "strength"):
        rows[name] = links[name].to_numpy()
    rows = rows.assign(direct=direct, known=partition.known[links.index])
    rows.index = pd.Index([f"{i + 1}-{j + 1}" for i, j in links[["i", "j"]].to_numpy().tolist()])
    table = grid(rows, id=Id.EDGE_TABLE)
    return widgets.card("Edges", widgets.note(reading), table)


def _matrix(view: View, _result_id: str) -> Any:
    cards = [plot_card(view, name) for name in ("themes", "adjacency", "eigenvectors")]
    return html.Div(cards, className="two")


def _trust(view: View[Analysis], result_id: str) -> Any:
    analysis = view.result
    mixture = change_button("Use the mixture", result_id, method="mixture")
    checks = [
        [
            html.Strong("Structure. "),
            analysis_words.structure_sentence(analysis),
            " ",
            aside_sentence(analysis),
        ],
        [
            html.Strong("Sampler. "),
            f"Two independent runs agree on the edges at {analysis.caveats.agreement}; "
            f"{CONVERGED} or more is wanted.",
        ],
        [
            html.Strong("Stability. "),
            analysis_words.stability_sentence(analysis),
            " ",
            check_button(analysis, result_id),
        ],
    ]
    if analysis.caveats.atlas_note:
        borrows = analysis.partition.borrows
        label = "Use this study alone" if borrows else "Use the atlas anyway"
        switch = change_button(label, result_id, atlas=not borrows)
        checks.append([html.Strong("Atlas. "), analysis.caveats.atlas_note, " ", switch])
    if analysis.draws is None:
        checks.append(
            [
                html.Strong("Posterior. "),
                "DP-means gives one answer; the full mixture says how sure it is. ",
                mixture,
            ]
        )
    plots = [plot_card(view, name) for name in ("stability", "co_clustering", "cluster_count")]
    return [widgets.card("Checks", widgets.bullets(checks)), html.Div(plots, className="two")]


def _methods(view: View[Analysis], _result_id: str) -> Any:
    notes = widgets.card("How the input was read", widgets.bullets(view.result.notes))
    return html.Div([notes, methods_card(view)], className="two")


def _own_clusters(view: View[Consensus], _result_id: str) -> Any:
    consensus = view.result
    left_out, rows = consensus.left_out, 110 + 34 * len(consensus.members)
    own = consensus.local_clusters.assign(protein=view.partition.identities.labels)
    return [
        plot_card(view, "local_clusters", height=560 if is_mapped(view.partition) else rows),
        widgets.card("Clusters in each set", grid(own)),
        widgets.card("Left out, as not every set has them", grid(left_out))
        if len(left_out)
        else None,
    ]
