"""Say on a card how its theme, cluster or protein responds to the question."""

from typing import Any

from bngc_dash.figures.answer.samples import group_figure
from bngc_dash.figures.answer.subjects import Subject, module_subject, protein_subject
from bngc_dash.figures.cards.pieces import section
from bngc_dash.figures.markup import Markup, button, note, plot, save_buttons, tag
from bngc_dash.figures.view import View
from bngc_dash.results.answer_words import verdict
from bngc_dash.results.effect_words import ARROWS, balance, gaps_sentence
from bngc_dash.samples.answer import RESPONDS, Answer

PLOT_HEIGHT = 230


def module_response(view: View, level: str, number: int) -> list[Any]:
    """Return the verdict and the plot by group. With no question there is nothing."""
    if (answer := view.result.answer) is None:
        return []
    subject = module_subject(view.result, level, number)
    said = _verdict(answer, subject, view.shown_term) or note("Its score could not be tested.")
    carried = _carried(view, number) if level == "cluster" else None
    return [said, carried, *in_the_samples(answer, subject)]


def protein_response(view: View, protein: str) -> list[Any]:
    if (answer := view.result.answer) is None:
        return []
    subject, term = protein_subject(view.result, protein), view.shown_term
    said = _verdict(answer, subject, term)
    said = said or note(f"It was not tested, as {answer.proteins.why_untested(protein, term)}.")
    gaps = gaps_sentence(answer, subject.values.to_numpy())
    return [said, note(gaps) if gaps else None, *in_the_samples(answer, subject)]


def in_the_samples(answer: Answer, subject: Subject) -> list[Markup]:
    saves = save_buttons("the plot of the samples", "by_group")
    return [section("In the samples", *saves), plot(group_figure(answer, subject), PLOT_HEIGHT)]


def verdict_line(text: str, q_value: float) -> Markup:
    return tag("p.verdict.good" if q_value < RESPONDS else "p.verdict", text)


def _verdict(answer: Answer, subject: Subject, term: str) -> Markup | None:
    if subject.name not in (ranked := answer.ranked(subject.level, term)).index:
        return None
    test = ranked.loc[subject.name]
    return verdict_line(verdict(answer.design, subject.level, test, term), test["q_value"])


def _carried(view: View, cluster: int) -> Markup | None:
    """Name the finding that a responding cluster carries, or say that it is one."""
    if (finding := view.result.findings.carried_by(cluster, view.shown_term)) is None:
        return None
    if finding.kind == "cluster":
        return note(f"It is a finding that no pathway explains, with {balance(finding)}.")
    link = button(
        f"{ARROWS[finding.direction]} {finding.name}", "link", select={"finding": finding.key}
    )
    return tag("p", "It carries the finding ", link, ".")
