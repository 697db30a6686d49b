"""Say the answer to a question in words, with the names that the clusters and themes go by."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from bngc_dash.results.partition import Partition
from bngc_dash.samples.answer import RESPONDS, Answer
from bngc_dash.samples.design import ANY, INTERACTION, Design
from bngc_dash.samples.wording import direction, per_step
from bngc_dash.support.wording import count, joined, shorten, written, written_p


def answer_headline(answer: Answer, partition: Partition, has_structure: bool, term: str) -> str:
    """Say how many modules respond, which most and which way, or that none does."""
    design, total = answer.design, len(answer.ranked("protein", term))
    proteins = len(answer.responding("protein", term))
    if not has_structure or not partition.n_major:
        some = f"{proteins:,} of {total:,} proteins" if proteins else "No protein"
        return f"{some} {_verb(design, max(proteins, 1))}; there are no real clusters to test."
    found = {
        level: rows
        for level in partition.module_levels
        if len(rows := answer.responding(level, term))
    }
    if not found:
        rest = f"though {count(proteins, 'protein')} {'does' if proteins == 1 else 'do'}"
        return f"No cluster {_verb(design, 1)}, {rest if proteins else 'and no protein'}."
    counts = [
        f"{len(rows):,} of {count(answer.scores[level].shape[1], level)}"
        for level, rows in found.items()
    ]
    level, rows = list(found.items())[-1]
    number, best = int(rows.index[0]), rows.iloc[0]
    verb = _verb(design, sum(map(len, found.values())))
    way = direction(design, best["term"], best["estimate"])
    name = caption(partition, level, number)
    if level == "cluster" and partition.is_borrowed(number):
        name += " (borrowed)"
    return f"{joined(counts)} {verb}{'; most clearly' if len(rows) > 1 else ':'} {name}, {way}."


def protein_sentence(answer: Answer, term: str | None = None) -> str:
    """Count the proteins that respond, to one term or the whole question, and the absent ones."""
    found, total = len(answer.responding("protein", term)), len(answer.ranked("protein", term))
    sentence = f"{found:,} of {count(total, 'protein')} {_verb(answer.design, found)}"
    if term == INTERACTION:
        sentence += f" differently by {answer.design.question.by}"
    elif term and term != answer.design.terms[0]:
        sentence += f" ({shorten(term, 60)})"
    sentence += f" at q < {RESPONDS}"
    if term in answer.design.effect_terms and term != answer.design.terms[0]:
        lacking = answer.responding("protein", term)["estimate"].isna().sum()
        sentence += f", {lacking:,} of them by being absent from one side" if lacking else ""
    elif absent := answer.proteins.absent["protein"].nunique():
        sentence += f", and {absent:,} {'is' if absent == 1 else 'are'} absent from a group"
    if answer.design.by:
        differing = len(answer.responding("cluster", INTERACTION))
        sentence += f". The effect differs by {answer.design.by.name} in "
        sentence += count(differing, "cluster") if differing else "no cluster"
    return f"{sentence}."


def caption(partition: Partition, level: str, name: Any) -> str:
    """Return what the page calls a theme, a cluster or a protein."""
    if level == "theme":
        return partition.theme_caption(name)
    if level == "cluster":
        return partition.caption(name)
    return partition.identities.label_of.get(name, name)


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
        return "one side lacks it, so there is no fold change"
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


def _verb(design: Design, subjects: int) -> str:
    one, many = ("responds to", "respond to") if design.levels else ("goes with", "go with")
    return f"{one if subjects == 1 else many} {shorten(design.name)}"
