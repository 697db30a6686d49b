"""Make the Answer tab: the modules that respond, the volcano, and the samples behind them."""

from typing import Any

import numpy as np
import pandas as pd
from dash import Dash, Input, Output, State, html, no_update

from bngc_dash.export.methods.question import model_words
from bngc_dash.figures.gallery.answer import answer_plots
from bngc_dash.figures.view import View
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.answering import caption, protein_sentence
from bngc_dash.samples.answer import Answer
from bngc_dash.web.components import widgets
from bngc_dash.web.components.ids import Id
from bngc_dash.web.components.parts import script
from bngc_dash.web.loading.loaded import Address, view_of

_JOINT_HEADINGS = {
    "term": "clearest change",
    "p_value": "overall p value",
    "q_value": "overall q value",
}
_CLICKED = ("responding_themes", "responding_clusters", "volcano")
_PLOTS = (*_CLICKED, "by_group", "members_by_group")


def answer_tab(view: View[Analysis], _result_id: str) -> list[Any]:
    """Lay out the cards. Callbacks fill them in, as they follow the term and the selection."""
    answer, plots = view.result.answer, answer_plots(view)
    assert answer
    told = f"Each protein and score was {model_words(answer.design)}."
    notes = widgets.note(" ".join([told, *answer.proteins.notes]))
    saves = widgets.save_buttons("the map of effects", "effect_map")
    narrow = widgets.note(["The coloured map, for one column of a journal:", *saves])
    count = html.Span(protein_sentence(answer, view.shown_term), id=Id.EFFECT_COUNT)
    cards = [
        html.Section(
            [
                html.Div(
                    [
                        html.H2(id=f"{name}-title"),
                        *widgets.save_buttons(name.replace("_", " "), name),
                    ],
                    className="card-head",
                ),
                widgets.graph(height=400, id=name),
                widgets.note(plots[name].caption if name in plots else ""),
            ],
            className="card",
            hidden=name not in plots,
        )
        for name in _PLOTS
    ]
    return [
        widgets.card(count, notes, narrow if "effect_map" in plots else None),
        html.Div(cards, className="answer"),
        html.Div(id=Id.EFFECT_TABLES, className="stack"),
    ]


def register(app: Dash) -> None:
    display, screen = (
        Input(Id.DISPLAY, "data"),
        (State(Id.SHOWN, "data"), State(Id.PANEL_AT, "data")),
    )

    @app.callback(
        *(Output(name, "figure") for name in _PLOTS),
        *(Output(f"{name}-title", "children") for name in _PLOTS),
        display,
        Input(Id.SELECTION, "data"),
        *screen,
    )
    def draw(*parts: Address) -> Any:
        plots = answer_plots(view_of({key: value for part in parts for key, value in part.items()}))
        figures = [plots[name].build() if name in plots else no_update for name in _PLOTS]
        return *figures, *(plots[name].title if name in plots else "" for name in _PLOTS)

    @app.callback(
        Output(Id.EFFECT_COUNT, "children"),
        Output(Id.EFFECT_TABLES, "children"),
        display,
        *screen,
    )
    def tabulate(chosen: Address, shown: Address, settled: Address) -> Any:
        view = view_of(shown | settled | chosen)
        if (answer := view.result.answer) is None:
            return no_update
        return protein_sentence(answer, view.shown_term), _tables(view, answer)

    for name in _CLICKED:
        clicked = Input(name, "clickData"), State(name, "id")
        app.clientside_callback(script("clickEffect"), *clicked, prevent_initial_call=True)


def _tables(view: View, answer: Answer) -> list[Any]:
    levels = (*view.partition.module_levels, "protein")
    cards = [
        widgets.card(f"All {level}s, the clearest first", widgets.grid(rows))
        for level in levels
        if len(rows := _rows(view, answer, level))
    ]
    if len(absent := answer.proteins.absent):
        why = "These have no fold change, as one side was never measured. They may be the finding."
        named = absent.assign(
            protein=[caption(view.partition, "protein", p) for p in absent["protein"]]
        )
        cards.append(widgets.card("Absent from a group", widgets.note(why), widgets.grid(named)))
    return cards


def _rows(view: View, answer: Answer, level: str) -> pd.DataFrame:
    partition, ranked = view.partition, answer.ranked(level, view.shown_term)
    names = [caption(partition, level, name) for name in ranked.index]
    if level == "protein":
        cluster = pd.Series(partition.labels, partition.proteins).reindex(ranked.index)
        first = {
            "protein": names,
            "cluster": cluster.where(cluster <= partition.n_major).astype("Int64"),
        }
    else:
        first = {level: ranked.index, "name": names}
    shown = ranked[["term", "estimate", "low", "high", "p_value", "q_value", "samples"]]
    if (ranked["term"] != view.shown_term).any():  # its p and q are not those of the effect shown
        shown = shown.rename(columns=_JOINT_HEADINGS)
    rows = pd.concat([pd.DataFrame(first, ranked.index), shown], axis=1)
    return rows.replace([np.inf, -np.inf], np.nan).reset_index(drop=True)
