"""Say on a card how its theme, cluster or protein responds to the question."""

from typing import Any

from dash import html

from bngc_dash.figures.answer.common import Subject
from bngc_dash.figures.answer.samples import group_figure
from bngc_dash.figures.view import View
from bngc_dash.results.answering import verdict
from bngc_dash.samples.answer import RESPONDS
from bngc_dash.web.components import widgets
from bngc_dash.web.result.cards.pieces import closeup, section


def response(view: View, level: str, name: Any) -> list[Any]:
    """Return the verdict and the plot by group. With no question there is nothing."""
    answer, term = view.result.answer, view.shown_term
    if answer is None:
        return []
    said = widgets.note("It was measured in too few samples of some group to be tested.")
    if name in (ranked := answer.ranked(level, term)).index:
        test = ranked.loc[name]
        look = "verdict good" if test["q_value"] < RESPONDS else "verdict"
        said = html.P(verdict(answer.design, level, test, term), className=look)
    saves = widgets.save_buttons("the plot of the samples", "by_group")
    plot = closeup(group_figure(answer, view.partition, Subject(level, name)), 230)
    return [said, section("In the samples", *saves), plot]
