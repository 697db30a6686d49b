"""Say on a card how its theme, cluster or protein responds to the question."""

from typing import Any

from bngc_dash.figures.answer.common import Subject
from bngc_dash.figures.answer.samples import group_figure
from bngc_dash.figures.cards.pieces import section
from bngc_dash.figures.markup import note, plot, save_buttons, tag
from bngc_dash.figures.view import View
from bngc_dash.results.answering import verdict
from bngc_dash.samples.answer import RESPONDS


def response(view: View, level: str, name: Any) -> list[Any]:
    """Return the verdict and the plot by group. With no question there is nothing."""
    answer, term = view.result.answer, view.shown_term
    if answer is None:
        return []
    said = note("It was measured in too few samples of some group to be tested.")
    if name in (ranked := answer.ranked(level, term)).index:
        test = ranked.loc[name]
        look = "p.verdict.good" if test["q_value"] < RESPONDS else "p.verdict"
        said = tag(look, verdict(answer.design, level, test, term))
    saves = save_buttons("the plot of the samples", "by_group")
    figure = group_figure(answer, view.partition, Subject(level, name))
    return [said, section("In the samples", *saves), plot(figure, 230)]
