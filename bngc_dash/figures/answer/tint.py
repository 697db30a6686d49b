"""Colour the network by the answer: what rises, what falls, and what does neither."""

from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from bngc_dash.figures import theme
from bngc_dash.figures.answer.axis_words import protein_unit
from bngc_dash.figures.scenes.model import Lead, Responses, Tint
from bngc_dash.results.findings.choice import Findings
from bngc_dash.results.findings.finding import SIGNS, Finding
from bngc_dash.samples.answer import RESPONDS, Answer
from bngc_dash.samples.design import INTERACTION, Design
from bngc_dash.samples.question_words import group_name

_ENOUGH_LEADS = 5
_tints: WeakKeyDictionary[Answer, dict[str, Tint]] = WeakKeyDictionary()  # by term


def effect_tint(findings: Findings, term: str) -> Tint:
    """Grade the response of each protein, cluster and theme to one term, and name the findings."""
    known = _tints.setdefault(findings.answer, {})  # every selection asks again
    if term not in known:
        known[term] = _graded(findings, term)
    return known[term]


def _graded(findings: Findings, term: str) -> Tint:
    answer, partition = findings.answer, findings.partition
    names = {
        "protein": pd.Index(partition.proteins),
        **{level: scores.columns for level, scores in answer.scores.items()},
    }
    graded = {level: _responses(answer, level, names[level], term) for level in names}
    steps = graded["cluster"].steps
    leads = [lead for found in _leading(findings, term) for lead in _leads(findings, found, steps)]
    carried = {
        cluster: found.name
        for cluster in (graded["cluster"].clearest + 1).tolist()
        if not partition.name(cluster)
        and (found := findings.carried_by(cluster, term))
        and found.kind == "pathway"
    }
    return Tint("effect", term, graded["protein"].steps, graded, tuple(leads), carried)


def _leading(findings: Findings, term: str) -> list[Finding]:
    """Return the findings that the first sentence may name and, if those are few, more pathways.

    All are of the sentence's comparison, as a label does not say which is its own.
    """
    found = findings.of_leading_term(term)
    first = [one for one in found if one.rank <= 2]
    said = {one.name for one in first}
    more = [one for one in found if one.kind == "pathway" and one.name not in said]
    return first + more[: max(_ENOUGH_LEADS - len(first), 0)]


def _leads(findings: Findings, finding: Finding, steps: np.ndarray) -> list[Lead]:
    """Point to each of a few proteins, or to the cluster that holds most of a finding.

    A cluster whose own step goes the other way is passed over, as its colour would contradict.
    """
    roster, labels = findings.answer.proteins.dataset.roster, findings.partition.labels
    places, sign = (
        [roster.place_of[name] for name in finding.leading],
        SIGNS.get(finding.direction, 0),
    )
    if finding.kind == "protein":
        return [
            Lead(roster.identities.short_label(i), sign, i if i < len(labels) else None)
            for i in places[: 2 if finding.rank == 1 else 1]
        ]
    inside = [i for i in places if i < len(labels)]
    agreeing = [k for k in finding.clusters if steps[k - 1] * sign >= 0]
    held = [i for i in inside if labels[i] in agreeing[:1]]
    # A cluster does not stand for a finding by one stray member.
    loose = [i for i in inside if labels[i] > findings.partition.n_major and len(held) < 2]
    if not inside:
        return [Lead(finding.name, sign, None)]
    return [Lead(finding.name, sign, i) for i in (loose + held)[:1]]


def _responses(answer: Answer, level: str, names: pd.Index, term: str) -> Responses:
    tests = answer.responding(level, term)
    is_score = level != "protein" and not answer.design.outcome
    found = tests["mean_change" if is_score else "estimate"]
    sizes = found.abs()[np.isfinite(found)]
    # At least the stronger half get the deeper colour, from a round number upwards.
    strong = _rounded_down(sizes.median()) if sizes.any() else 1.0
    steps = tests["sign"] * np.where(found.abs() < strong, 1, 2)  # on or off is the strongest
    lower, higher = _directions(answer.design, term)
    is_log2 = protein_unit(answer) == "log2" and not answer.design.outcome
    size = f"by ≥ {strong:g}{' (log2)' if is_log2 else ''}"
    words = (size, f"↓ {lower}", f"q ≥ {RESPONDS}", f"↑ {higher}", size)
    places = names.get_indexer(found.index)
    return Responses(steps.reindex(names).fillna(0).to_numpy(int), words, places[places >= 0])


def _rounded_down(size: float) -> float:
    """Keep only a positive number's first digit."""
    digits, _, exponent = f"{size:e}".partition("e")
    return float(f"{digits[0]}e{exponent}")


def _directions(design: Design, term: str) -> tuple[str, str]:
    if term == INTERACTION and len(design.effect_terms) == 2 and design.by:
        words = f"effect in {theme.shorten(design.by.levels[1], 20)}"
    elif design.outcome:
        words = "risk"
    elif not design.levels:
        words = f"with {theme.shorten(design.name, 20)}"
    elif term in design.effect_terms:
        level, part = design.comparisons[design.effect_terms.index(term)]
        words = f"in {group_name(design, level)}" + (f", {theme.shorten(part, 14)}" if part else "")
    else:
        words = f"than {group_name(design, design.question.baseline)}"
    return f"lower {words}", f"higher {words}"
