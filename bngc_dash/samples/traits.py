"""Test each cluster's score against each sample column in turn, with the question's own models."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from bngc_dash.preparing.annotations.headings import is_subject
from bngc_dash.preparing.annotations.subjects import could_divide
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.preparing.nesting import combinations, means_within
from bngc_dash.samples.design import Design, design_of
from bngc_dash.samples.effects import fit_question, q_values, tests_of
from bngc_dash.samples.guess import guess_question, question_about
from bngc_dash.samples.question import SURVIVAL, Question
from bngc_dash.support.errors import InputError
from bngc_dash.support.threads import one_blas_thread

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

Measures = list[dict[str, np.ndarray]]  # of each of a design's effects


class Traits:
    """Traits hold a design for each column of one dataset, which is the same at every λ."""

    def __init__(self, dataset: Dataset) -> None:
        self._dataset = dataset
        self._made: dict[Question, dict[str, Design]] = {}

    def designs(self, asked: Design | None) -> dict[str, Design]:
        """Return a design for each column that can be tested. The question's keeps its own."""
        question, dataset = asked.question if asked else Question(), self._dataset
        shared = Question(subject=question.subject, statistics=question.statistics)
        if (designs := self._made.get(shared)) is None:
            designs = {trait_of(design): design for design in _each_column(dataset, shared)}
            self._made = {shared: designs}
        if asked and (asked.outcome or asked.name in dataset.columns):
            return designs | {trait_of(asked): asked}
        return designs


def trait_of(design: Design) -> str:
    return design.outcome.name if design.outcome else design.name


@one_blas_thread()
def trait_tests(design: Design, scores: np.ndarray) -> pd.DataFrame:
    """Test clusters × the design's samples as a question would, with a row for each cluster."""
    tests = tests_of(design, fit_question(design, scores))
    whole = tests[design.terms[0]]
    found = {
        "cluster": np.arange(len(scores)) + 1,
        "annotation": trait_of(design),
        "samples": len(design.averaged.rows),
        "statistic": np.where(np.isinf(whole["statistic"]), np.nan, whole["statistic"]),
        "p_value": whole["p_value"],
        "q_value": q_values(whole["p_value"]),
    }
    each = [tests[term] for term in design.effect_terms]
    described = _hazards(each) if design.outcome else _differences(design, each, scores)
    return pd.DataFrame(found | described)


def associations(tests: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Join the columns' tables, best first."""
    table = pd.concat(list(tests) or [pd.DataFrame()]).reindex(columns=list(COLUMNS))
    table = table.dropna(subset="p_value").astype(COLUMNS)
    return table.sort_values("p_value", kind="stable", ignore_index=True)


def _each_column(dataset: Dataset, shared: Question) -> Iterator[Design]:
    skipped = dataset.preparation.survival[:1]  # the time is tested as survival
    columns = [c for c in dataset.columns.values() if c.name not in skipped and c.testable.any()]
    questions = [*map(question_about, columns), *([Question(SURVIVAL)] if dataset.outcome else [])]
    subject = shared.subject or (_likely_subject(dataset) if questions else None)
    for question in questions:
        chosen = replace(question, subject=subject, statistics=shared.statistics)
        with suppress(InputError):  # such as the subject itself, or what was adjusted for
            yield from filter(None, [design_of(chosen, dataset)])


def _likely_subject(dataset: Dataset) -> str | None:
    """Return the guess's subject. With nothing to test there is no guess, and a heading decides."""
    if (guess := guess_question(dataset)).test:
        return guess.subject
    named = (c.name for c in dataset.columns.values() if is_subject(c.name) and could_divide(c))
    return next(named, None)


def _clearest(effects: Measures, measure: str) -> np.ndarray:
    """Return a measure of each cluster's clearest effect. Only a split or groups have several."""
    best = np.nan_to_num([np.abs(effect["statistic"]) for effect in effects]).argmax(axis=0)
    return np.array([effect[measure] for effect in effects])[best, np.arange(len(best))]


def _hazards(effects: Measures) -> dict[str, object]:
    slope = _clearest(effects, "estimate")
    estimate, low, high = (
        np.where(np.isinf(slope), np.nan, _clearest(effects, measure))
        for measure in ("estimate", "low", "high")
    )
    return {
        "test": np.where(np.isinf(slope), "Cox, likelihood ratio", "Cox"),
        "direction": np.where(slope > 0, "higher risk when high", "lower risk when high"),
        "effect": estimate,
        "hazard_ratio": np.exp(estimate),
        "hazard_low": np.exp(low),
        "hazard_high": np.exp(high.clip(max=700)),
    }


def _differences(design: Design, effects: Measures, scores: np.ndarray) -> dict[str, object]:
    """Give each effect's direction, and its size as a correlation, which all columns share."""
    sign = np.sign(_clearest(effects, "estimate"))
    direction = np.where(sign > 0, "rises with it", "falls with it")
    if design.levels:
        levels = [design.question.baseline, *(level for level, _ in design.comparisons)]
        heights = np.nan_to_num([np.zeros(len(sign)), *(effect["estimate"] for effect in effects)])
        direction = np.array([f"highest in {level}" for level in levels])[heights.argmax(axis=0)]
    size = _correlations(design.average(scores).T, design.averaged)
    effect = size * sign if len(design.levels) <= 2 else size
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
    return np.sqrt(explained / (centred**2).sum(axis=0).clip(1e-300))
