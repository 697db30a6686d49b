"""Colour the network by the answer: what rises, what falls, and what does neither."""

from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from bngc_dash.figures import theme
from bngc_dash.figures.answer.common import protein_unit
from bngc_dash.figures.scenes.model import Responses, Tint
from bngc_dash.results.partition import Partition
from bngc_dash.samples.answer import RESPONDS, Answer
from bngc_dash.samples.design import INTERACTION, Design
from bngc_dash.samples.wording import group_name

_tints: WeakKeyDictionary[Answer, dict[str, Tint]] = WeakKeyDictionary()  # by term


def effect_tint(answer: Answer, partition: Partition, term: str) -> Tint:
    """Grade the response of each protein, cluster and theme to one term."""
    known = _tints.setdefault(answer, {})  # every selection asks again
    if term not in known:
        known[term] = _graded(answer, partition, term)
    return known[term]


def _graded(answer: Answer, partition: Partition, term: str) -> Tint:
    names = {
        "protein": pd.Index(partition.proteins),
        **{level: scores.columns for level, scores in answer.scores.items()},
    }
    graded = {level: _responses(answer, level, names[level], term) for level in names}
    return Tint("effect", term, graded["protein"].steps, graded)


def _responses(answer: Answer, level: str, names: pd.Index, term: str) -> Responses:
    tests = answer.responding(level, term)
    is_score = level != "protein" and not answer.design.outcome
    found = tests["mean_change" if is_score else "estimate"]
    sizes = found.abs()[np.isfinite(found)]
    # At least the stronger half get the deeper colour, from a round number upwards.
    strong = _rounded_down(sizes.median()) if sizes.any() else 1.0
    # A protein that one group lacks has no estimate, and its statistic gives the direction.
    signs = np.sign(tests["estimate"].fillna(tests["statistic"]))
    steps = signs * np.where(found.abs() < strong, 1, 2)
    lower, higher = _directions(answer.design, term)
    is_log2 = protein_unit(answer) == "log2" and not answer.design.outcome
    size = f"by {strong:g}+{' (log2)' if is_log2 else ''}"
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
