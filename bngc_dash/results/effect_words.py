"""Word how one finding, module or protein responds, for its card and its row."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from bngc_dash.results.findings.choice import Findings
from bngc_dash.results.findings.finding import DOWN, MIXED, SIGNS, UP, Finding
from bngc_dash.samples.answer import RESPONDS, Answer
from bngc_dash.samples.design import ANY, INTERACTION, Design
from bngc_dash.samples.question_words import direction, per_step
from bngc_dash.support.wording import count, shorten, written, written_p

ARROWS = {UP: "↑", DOWN: "↓", MIXED: "↕"}
NO_FINDING = "No pathway, cluster or protein stands out."
_NO_FOLD_CHANGE = "one side lacks it, so there is no fold change"
_NAMED = 3


def written_change(estimate: float) -> str:
    return written(estimate, "+") if np.isfinite(estimate) else "on/off"


def with_arrow(finding: Finding) -> str:
    return f"{ARROWS[finding.direction]} {finding.name}"


def balance(finding: Finding) -> str:
    return f"{finding.up:,} up and {finding.down:,} down of {len(finding.members):,}"


def finding_detail(findings: Findings, finding: Finding, with_term: bool) -> str:
    """Say in a line which comparison a finding is of, how its members go, and which lead."""
    labels = findings.answer.proteins.dataset.roster.label_of
    leading = ", ".join(labels[protein] for protein in finding.leading[:_NAMED])
    parts = [shorten(finding.term, 30)] if with_term else []
    if finding.kind == "protein":
        return " · ".join(
            [*parts, f"{count(len(finding.members), 'protein')} that nothing else explains"]
        )
    return " · ".join([*parts, f"{finding.up:,}↑ {finding.down:,}↓", leading])


def finding_verdict(design: Design, finding: Finding) -> str:
    """Say which way a finding or any tested set goes, how far, and how surely."""
    if not finding.q_value < RESPONDS:
        way = f"no clear effect ({shorten(finding.term, 60)})"
    elif finding.direction == MIXED:
        way = f"mixed, with members going both ways ({shorten(finding.term, 60)})"
    elif finding.term in design.effect_terms:
        way = direction(design, finding.term, SIGNS[finding.direction])
    else:
        way = f"the effect differs by {design.question.by}"
    size = _NO_FOLD_CHANGE
    if np.isfinite(finding.estimate):
        what = "log hazard ratio" if design.outcome else "change"
        size = f"a {'mean ' * (len(finding.members) > 1)}{what} of {written(finding.estimate, '+')}"
    return f"{way[0].upper()}{way[1:]}: {size}, q = {written_p(finding.q_value)}."


def gaps_sentence(answer: Answer, values: np.ndarray) -> str:
    """Say in how many samples of each group a protein was measured, if any sample lacks it."""
    measured = ~np.isnan(values)
    if measured.all():
        return ""
    each = [
        f"{measured[members].sum():,} of {members.sum():,} in {shorten(group, 20)}"
        for group, members in answer.design.groups.items()
    ]
    whole = f"in {measured.sum():,} of {count(len(measured), 'sample')}"
    return f"Measured: {', '.join(each)}." if 0 < len(each) <= 8 else f"Measured {whole}."


def verdict(design: Design, level: str, test: Mapping[str, Any], term: str) -> str:
    """Word one row of `Answer.ranked`, which was ranked by this term."""
    evidence = f"q = {written_p(test['q_value'])}" + (" over all groups" if term == ANY else "")
    if test["term"] == INTERACTION:
        way = f"the effect differs by {design.question.by}"
    else:
        way = direction(design, test["term"], test["sign"])
    size = effect_size(design, level, test)
    if test["q_value"] < RESPONDS:
        return f"{way[0].upper()}{way[1:]}: {size}, {evidence}."
    return f"No clear effect ({shorten(test['term'], 60)}): {size}, {evidence}."


def effect_size(design: Design, level: str, test: Mapping[str, Any]) -> str:
    """Return an estimate with its 95% interval, or for a module its members' mean change."""
    estimate, low, high = (test[name] for name in ("estimate", "low", "high"))
    if np.isnan(estimate):
        return _NO_FOLD_CHANGE
    if np.isinf(estimate):
        return "it orders the events perfectly, so there is no finite hazard ratio"
    if design.outcome:
        ratio, low, high = map(written, np.exp(np.clip([estimate, low, high], -99, 99)))
        each = "each unit" if level == "protein" else "each SD"
        return f"hazard ratio {ratio} for {each} ({low} to {high})"
    unit = per_step(design)
    if level != "protein":
        return f"its members change by {written(test['mean_change'], '+')}{unit} on average"
    return f"{written(estimate, '+')}{unit} ({written(low)} to {written(high)})"
