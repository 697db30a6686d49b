"""Make the controls beside the tabs, which choose the comparison on show and My proteins."""

from dataclasses import replace
from typing import Any

from dash import Dash, Input, Output, State, dcc, html, no_update, set_props

from bngc_dash.figures.view import labelling
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.protein_words import label_menu_title, matches_sentence
from bngc_dash.results.search import search_roster
from bngc_dash.samples.design import ANY, INTERACTION, Design
from bngc_dash.web.components import page, widgets
from bngc_dash.web.components.ids import Id
from bngc_dash.web.components.parts import script
from bngc_dash.web.loading.address import Address, merged, view_of
from bngc_dash.web.result.asking import ask

_JOINT = {ANY: "Any difference", INTERACTION: "Interaction: does the effect differ?"}
_PASTE = "Genes or accessions, such as TP53, MDM2, P38936"


def register(app: Dash) -> None:
    view = State(Id.SHOWN, "data"), State(Id.ASKED, "data"), State(Id.DISPLAY, "data")

    @app.callback(
        Output(Id.TAB_TOOLS, "children"),
        Input(Id.ASKED, "data"),
        Input(Id.DISPLAY, "data"),
        view[0],
    )
    def offer(*address: Address) -> Any:
        result = view_of(merged(address)).result
        return [*_comparison(result), _labels(result)] if isinstance(result, Analysis) else None

    @app.callback(
        Output(Id.TERM, "options"), Input(Id.TERM, "search_value"), *view, prevent_initial_call=True
    )
    def find_comparison(typed: str | None, *address: Address) -> Any:
        analysis = view_of(merged(address)).result
        if analysis.answer is None:
            return no_update
        return widgets.listed(_titles(analysis.answer.design), typed, analysis.shown_term)

    @app.callback(Input(Id.TERM, "value"), *view, prevent_initial_call=True)
    def compare(term: str, *address: Address) -> None:
        analysis = view_of(merged(address)).result
        if analysis.answer is None or term == analysis.shown_term:
            return
        design = analysis.answer.design
        if term in design.terms:
            page.go(term=term, finding=None)
        elif baseline := baselines(design).get(term):
            question = replace(design.question, baseline=baseline)
            if not ask(address[0]["id"], analysis, question, term=term, finding=None):
                set_props(Id.TERM, {"value": analysis.shown_term})  # until the job is done

    @app.callback(
        Output(Id.LABEL_PICK, "options"),
        Input(Id.LABEL_PICK, "search_value"),
        view[0],
        prevent_initial_call=True,
    )
    def find_protein(typed: str | None, shown: Address) -> Any:
        found = search_roster(view_of(shown).result.dataset.roster, typed or "")
        return [
            {"value": label, "label": widgets.clipped(label), "search": typed} for label in found
        ]

    app.clientside_callback(
        script("pickLabel"),
        Output(Id.LABEL_TEXT, "value"),
        Output(Id.LABEL_PICK, "value"),
        Input(Id.LABEL_PICK, "value"),
        State(Id.LABEL_TEXT, "value"),
        prevent_initial_call=True,
    )

    @app.callback(
        Input(Id.LABEL, "n_clicks"),
        State(Id.LABEL_TEXT, "value"),
        view[0],
        prevent_initial_call=True,
    )
    def label(clicks: int | None, text: str | None, shown: Address) -> None:
        if clicks:
            analysis = view_of(shown).result
            words = analysis.showing(label=[text or ""]).my_proteins.words
            page.go(**labelling(analysis.showing(label=words).settings.label))


def baselines(design: Design) -> dict[str, str]:
    """Name each comparison of a group with an earlier one, and give the baseline that has it."""
    found = {}
    for place, baseline in enumerate(design.levels):
        other = replace(design, question=replace(design.question, baseline=baseline))
        for term, (level, _) in zip(other.effect_terms, other.comparisons, strict=True):
            if level in design.levels[place:]:
                found[term] = baseline
    return found


def _titles(design: Design) -> dict[str, str]:
    return {term: _JOINT.get(term, term) for term in (*design.terms, *baselines(design))}


def _comparison(analysis: Analysis) -> list[Any]:
    if analysis.answer is None or len(analysis.answer.design.terms) == 1:
        return []
    picker = widgets.choice(Id.TERM, _titles(analysis.answer.design), analysis.shown_term)
    return [html.Label("Show", htmlFor=Id.TERM), picker]


def _labels(analysis: Analysis) -> html.Details:
    mine = analysis.my_proteins
    text = dcc.Textarea(", ".join(mine.words), id=Id.LABEL_TEXT, placeholder=_PASTE, rows=3)
    hint = {"no_options_found": "Type a gene or a synonym."}
    pick = widgets.choice(
        Id.LABEL_PICK, {}, None, placeholder="Search", searchable=True, labels=hint
    )
    buttons = [
        widgets.button("Clear", go=labelling(())) if mine.words else None,
        html.Button("Label these", id=Id.LABEL, className="primary"),
    ]
    body = [
        widgets.field("Paste a list", text, matches_sentence(mine)),
        widgets.field("Or pick them one by one", pick),
        html.Div(buttons, className="footer"),
    ]
    return widgets.menu(label_menu_title(mine), html.Div(body, className="stack"))
