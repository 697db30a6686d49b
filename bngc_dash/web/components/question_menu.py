"""Make the menu that says the question of an analysis or a comparison."""

from dash import html

from bngc_dash.results.analysis import Analysis
from bngc_dash.samples.question_words import question_sentence
from bngc_dash.web.components import widgets
from bngc_dash.web.components.ids import Id

WAITING = widgets.note("Reading the samples' columns…")


def question_menu(analysis: Analysis) -> html.Details | None:
    """Make the closed menu, whose form comes once it is opened. A cohort can be asked nothing."""
    if analysis.dataset.values is None:
        return None
    summary = html.Summary(menu_title(analysis), id=Id.ASK_OPEN)
    body = html.Div(WAITING, Id.ASK_FORM, className="menu-body")
    return html.Details([summary, body], className="menu question-menu")


def menu_title(analysis: Analysis) -> html.Span:
    """Say the question that was asked, or else invite one."""
    said = question_sentence(analysis.answer.design) if analysis.answer else "Ask a question"
    return html.Span(widgets.clipped(said, 300))
