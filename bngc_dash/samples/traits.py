"""Test each cluster's score against each sample column in turn, with the question's own models."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from bngc_dash.preparing.annotations.headings import is_subject
from bngc_dash.preparing.annotations.subjects import could_divide
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.preparing.nesting import combinations, means_within
from bngc_dash.samples.design import Design, design_of
from bngc_dash.samples.effects import Effects
from bngc_dash.samples.guess import guess_question, question_about
from bngc_dash.samples.question import SURVIVAL, Question
from bngc_dash.support.errors import InputError

COLUMNS = {
    "cluster": int,
    "annotation": "str",
    "test": "str",
    "direction": "str",
    "samples": int,
    "statistic": float,
    "p_value": float,
    "q_value": float,
    "effect": float,
    "hazard_ratio": float,
    "hazard_low": float,
    "hazard_high": float,
}
_MODELS = {"linear": "Linear model", "blocked": "Paired model", "mixed": "Mixed model"}


def trait_designs(dataset: Dataset, asked: Design | None) -> dict[str, Design]:
    """Return a design for each column that can be tested. The question's column keeps its own."""
    if dataset.values is None:
        return {}
    base = asked.question if asked else Question()
    subject = base.subject or _likely_subject(dataset)
    questions = [
        question_about(column)
        for name, column in dataset.columns.items()
        if name not in (subject, *dataset.preparation.survival[:1]) and column.testable.any()
    ]
    designs = {}
    for question in [*questions, *([Question(SURVIVAL)] if dataset.outcome else [])]:
        chosen = replace(question, subject=subject, statistics=base.statistics)
        with suppress(InputError):  # such as a column that was adjusted for
            if design := design_of(chosen, dataset):
                designs[trait_of(design)] = design
    if asked and (asked.outcome or asked.name in dataset.columns):
        designs[trait_of(asked)] = asked
    return designs


def trait_of(design: Design) -> str:
    return design.outcome.name if design.outcome else design.name


def trait_tests(effects: Effects, scores: np.ndarray) -> pd.DataFrame:
    """Describe the tests of one column. `scores` is clusters × the design's samples."""
    design = effects.design
    tests = effects.ranked(design.terms[0]).sort_index()
    scores = design.average(scores)[effects.tables[design.terms[0]].index.get_indexer(tests.index)]
    about = {"annotation": trait_of(design), "samples": len(design.averaged.rows)}
    found = _hazards(tests) if design.outcome else _differences(effects, tests, scores)
    shared = tests[["statistic", "p_value", "q_value"]].replace([np.inf, -np.inf], np.nan)
    return shared.assign(**about, **found).reset_index(names="cluster")


def associations(tests: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Join the columns' tables, best first."""
    table = pd.concat(list(tests) or [pd.DataFrame()]).reindex(columns=list(COLUMNS))
    return table.astype(COLUMNS).sort_values("p_value", kind="stable", ignore_index=True)


def _likely_subject(dataset: Dataset) -> str | None:
    """Return the guess's subject. With nothing to test there is no guess, and a heading decides."""
    if (guess := guess_question(dataset)).test:
        return guess.subject
    named = (c.name for c in dataset.columns.values() if is_subject(c.name) and could_divide(c))
    return next(named, None)


def _hazards(tests: pd.DataFrame) -> dict[str, object]:
    bounded = np.isfinite(tests["estimate"])
    estimate, low, high = (tests[name].where(bounded) for name in ("estimate", "low", "high"))
    return {
        "test": np.where(bounded, "Cox", "Cox, likelihood ratio"),
        "direction": np.where(tests["sign"] > 0, "higher risk when high", "lower risk when high"),
        "effect": estimate,
        "hazard_ratio": np.exp(estimate),
        "hazard_low": np.exp(low),
        "hazard_high": np.exp(high.clip(upper=700)),
    }


def _differences(effects: Effects, tests: pd.DataFrame, scores: np.ndarray) -> dict[str, object]:
    """Give each effect's direction, and its size as a correlation, which all columns share."""
    design = effects.design.averaged
    size = _correlations(scores.T, design)
    if not design.levels:
        direction = np.where(tests["sign"] > 0, "rises with it", "falls with it")
    else:
        each = [effects.tables[term]["estimate"][tests.index] for term in design.effect_terms]
        levels = [design.question.baseline, *(level for level, _ in design.comparisons)]
        highest = np.nan_to_num([np.zeros(len(tests)), *each]).argmax(axis=0)
        direction = np.array([f"highest in {level}" for level in levels], dtype=object)[highest]
    effect = size * (tests["sign"] if len(design.levels) <= 2 else 1)
    return {"test": _MODELS[design.model], "direction": direction, "effect": effect}


def _correlations(scores: np.ndarray, design: Design) -> np.ndarray:
    """Return the root of the share of each score's variance that the tested column explains."""
    centred = scores - scores.mean(axis=0)
    if design.levels:
        groups = combinations(design.tested_values)
        explained = np.bincount(groups) @ means_within(centred, groups) ** 2
    else:
        line = design.numbers - design.numbers.mean()
        explained = (line @ centred) ** 2 / (line @ line)
    return np.sqrt(explained / (centred**2).sum(axis=0))
