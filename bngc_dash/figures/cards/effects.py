"""Say on a card how its theme, cluster or protein responds to the question."""

from typing import Any

from bngc_dash.figures.answer.by_group import group_figure
from bngc_dash.figures.answer.plotted import Plotted, plotted_module, plotted_protein
from bngc_dash.figures.cards.pieces import section
from bngc_dash.figures.markup import Markup, button, note, plot, save_buttons, tag
from bngc_dash.figures.view import View
from bngc_dash.results.effect_words import balance, gaps_sentence, verdict, with_arrow
from bngc_dash.samples.answer import RESPONDS, Answer

PLOT_HEIGHT = 230


def module_response(view: View, level: str, number: int) -> list[Any]:
    """Return the verdict and the plot by group. With no question there is nothing."""
    if (answer := view.result.answer) is None:
        return []
    plotted = plotted_module(view.result, level, number)
    said = _verdict(answer, plotted, view.shown_term) or note("Its score could not be tested.")
    carried = _carried(view, number) if level == "cluster" else None
    return [said, carried, *in_the_samples(answer, plotted)]


def protein_response(view: View, protein: str) -> list[Any]:
    if (answer := view.result.answer) is None:
        return []
    plotted, term = plotted_protein(view.result, protein), view.shown_term
    said = _verdict(answer, plotted, term)
    said = said or note(f"It was not tested, as {answer.proteins.why_untested(protein, term)}.")
    gaps = gaps_sentence(answer, plotted.values.to_numpy())
    return [said, note(gaps) if gaps else None, *in_the_samples(answer, plotted)]


def in_the_samples(answer: Answer, plotted: Plotted) -> list[Markup]:
    saves = save_buttons("the plot of the samples", "by_group")
    return [section("In the samples", *saves), plot(group_figure(answer, plotted), PLOT_HEIGHT)]


def verdict_line(text: str, q_value: float) -> Markup:
    return tag("p.verdict.good" if q_value < RESPONDS else "p.verdict", text)


def _verdict(answer: Answer, plotted: Plotted, term: str) -> Markup | None:
    if plotted.name not in (ranked := answer.ranked(plotted.level, term)).index:
        return None
    test = ranked.loc[plotted.name]
    return verdict_line(verdict(answer.design, plotted.level, test, term), test["q_value"])


def _carried(view: View, cluster: int) -> Markup | None:
    """Name the finding that a responding cluster carries, or say that it is one."""
    if (finding := view.result.findings.carried_by(cluster, view.shown_term)) is None:
        return None
    if finding.kind == "cluster":
        return note(f"It is a finding that no pathway explains, with {balance(finding)}.")
    link = button(with_arrow(finding), "link", select={"finding": finding.key})
    return tag("p", "It carries the finding ", link, ".")
