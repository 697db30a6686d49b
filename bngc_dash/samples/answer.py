"""Answer a question with its effect on every protein, cluster and theme."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from propcache.api import cached_property

from bngc_dash.preparing.dataset import Dataset
from bngc_dash.samples.absence import absent_table, is_switched, with_absences
from bngc_dash.samples.answer_words import levelling_sentence, too_sparse, untested_reason
from bngc_dash.samples.design import Design, design_of
from bngc_dash.samples.design_words import design_notes, design_warnings
from bngc_dash.samples.effects import (
    LINEAR_MODELS,
    MEASURES,
    Effects,
    Fitted,
    effects_of,
    fit_question,
    tabulated,
    tests_of,
)
from bngc_dash.samples.levelling import Levelling, levelling_of
from bngc_dash.samples.question import Question
from bngc_dash.support.errors import InputError
from bngc_dash.support.threads import one_blas_thread

RESPONDS = 0.05  # the q-value below which something is said to respond
_REMEMBERED = 3
LEVELS = ("theme", "cluster", "protein")
COLUMNS = {
    **dict.fromkeys(("level", "name", "term"), "str"),
    **dict.fromkeys(MEASURES, "float"),
    "samples": "int",
    "mean_change": "float",
}


@dataclass(frozen=True, eq=False)
class ProteinAnswer:
    """This is the proteins' part of an answer, which is the same at every λ."""

    design: Design
    dataset: Dataset

    @cached_property
    def _unlevelled(self) -> pd.DataFrame:
        """Return samples × the proteins that are in the network, or measured enough in a group."""
        assert self.dataset.measured is not None
        measured = self.dataset.measured.iloc[self.design.rows]
        gaps, allowed = np.isnan(measured.to_numpy()), self.dataset.preparation.max_missing
        wanted = pd.Index(self.dataset.proteins).get_indexer(measured.columns) >= 0
        for members in self.design.groups.values() or [slice(None)]:
            wanted |= gaps[members].mean(axis=0) <= min(allowed + 1e-9, 1 - 1e-9)
        if not self.design.question.is_plain:
            wanted |= is_switched(self.design, gaps)
        return measured.loc[:, wanted]

    @cached_property
    def network_places(self) -> np.ndarray:
        """Return the place among the tested proteins of each protein of the network."""
        return self._unlevelled.columns.get_indexer(pd.Index(self.dataset.proteins))

    @cached_property
    def levelling(self) -> Levelling:
        with one_blas_thread():
            return levelling_of(self.design, self._unlevelled.to_numpy().T)

    @cached_property
    def values(self) -> pd.DataFrame:
        """Return what is tested, as samples × proteins: logged, levelled, and with their gaps."""
        levelled = self.levelling.levelled(self._unlevelled.to_numpy().T)
        return pd.DataFrame(levelled.T, *self._unlevelled.axes, copy=False)

    @cached_property
    def fitted(self) -> Fitted:
        values = np.ascontiguousarray(self.values.to_numpy().T)
        with one_blas_thread():
            fitted = fit_question(self.design, values)
            if self.design.model not in LINEAR_MODELS:
                return fitted
            intensity = self.values.mean().fillna(0).to_numpy()
            return fitted.moderated(None if self.design.question.is_plain else intensity)

    @cached_property
    def effects(self) -> Effects:
        design, values = self.design, self.values.to_numpy().T
        least_change = (design.question.min_change or 0) * (np.log(2) if design.outcome else 1)
        tests = tests_of(design, self.fitted, least_change)
        if not design.question.is_plain:
            tests = with_absences(design, values, tests)
        return tabulated(design, tests, values, self.values.columns)

    @cached_property
    def notes(self) -> list[str]:
        return [*design_notes(self.design, self.dataset), *filter(None, [self.levelling_note])]

    @property
    def levelling_note(self) -> str:
        return levelling_sentence(self.design, self.levelling)

    @cached_property
    def warnings(self) -> list[str]:
        return design_warnings(self.design, self.dataset)

    @cached_property
    def absent(self) -> pd.DataFrame:
        return absent_table(self.design, self.values, self.dataset.preparation.max_missing)

    def why_untested(self, protein: str, term: str | None = None) -> str:
        """Say why a protein has no p-value, in words that follow “as”, or "" if it has one."""
        if protein not in self.values:
            return too_sparse(self.design, self.dataset.preparation.max_missing)
        if not np.isnan(self.effects.tables[term or self.design.terms[0]].at[protein, "p_value"]):
            return ""
        return untested_reason(self.design, self.values[protein].to_numpy())


class Questions:
    """Remember the proteins' answers to the last few questions about one dataset."""

    def __init__(self, dataset: Dataset) -> None:
        self._dataset = dataset
        self._answers: dict[Question, ProteinAnswer | None] = {}

    def answered(self, question: Question) -> ProteinAnswer | None:
        """Answer the question, or give None if nothing is asked or these samples cannot answer."""
        answers = self._answers
        if question not in answers:
            try:
                design = design_of(question, self._dataset)
            except InputError:  # whoever asked has been told why
                design = None
            latest = dict(list(answers.items())[-_REMEMBERED:])
            answers = latest | {question: ProteinAnswer(design, self._dataset) if design else None}
            self._answers = answers
        return answers[question]

    def keep(self, question: Question, answer: ProteinAnswer) -> None:
        """Take over an answer that another process has found."""
        self._answers = dict(list(self._answers.items())[-_REMEMBERED:]) | {question: answer}


@dataclass(frozen=True, eq=False)
class Answer:
    """An answer adds to the proteins' effects those of the clusters and themes at one λ."""

    proteins: ProteinAnswer
    # For "cluster" and "theme": samples × their numbers, each with unit variance.
    scores: dict[str, pd.DataFrame]
    members: dict[str, np.ndarray]  # and the number of each protein's; 0 or a higher one is none
    _found: dict[str, Effects] = field(default_factory=dict, repr=False)

    @property
    def design(self) -> Design:
        return self.proteins.design

    def values(self, level: str) -> pd.DataFrame:
        """Return what was tested at this level, for the samples that were used."""
        if level == "protein":
            return self.proteins.values
        return self.scores[level].iloc[self.design.rows]

    def effects(self, level: str) -> Effects:
        if level == "protein":
            return self.proteins.effects
        if level not in self._found:
            scores = self.values(level)
            found = effects_of(self.design, scores.to_numpy().T, scores.columns)
            for term, table in found.tables.items():
                table["mean_change"] = self._mean_changes(level, term).reindex(table.index)
            self._found[level] = found
        return self._found[level]

    def _mean_changes(self, level: str, term: str) -> pd.Series:
        """Average the members' effects. A score's own is in units that the effect itself widens."""
        effects = self.proteins.effects.tables[term]["estimate"].to_numpy()
        members = np.where(np.isfinite(effects), effects, np.nan)[self.proteins.network_places]
        return pd.Series(members).groupby(self.members[level]).mean()

    def ranked(self, level: str, term: str | None = None) -> pd.DataFrame:
        """Return one term's tests, the strongest first. By default it is the whole question's."""
        return self.effects(level).ranked(term or self.design.terms[0])

    def responding(self, level: str, term: str | None = None) -> pd.DataFrame:
        ranked = self.ranked(level, term)
        return ranked[ranked["q_value"].to_numpy() < RESPONDS]

    @cached_property
    def table(self) -> pd.DataFrame:
        """Return all effects: themes, clusters and then proteins, each term's strongest first."""
        parts = [
            table.sort_values("p_value", kind="stable")
            .reset_index(names="name")
            .assign(level=level, term=term)
            for level in LEVELS
            for term, table in self.effects(level).tables.items()
        ]
        whole = pd.concat([part.astype({"name": "str"}) for part in parts], ignore_index=True)
        return effects_table(whole.replace([np.inf, -np.inf], np.nan))


def effects_table(rows: pd.DataFrame | None = None) -> pd.DataFrame:
    """Give a table the columns of effects.csv, in their order. With no rows, it is empty."""
    return pd.DataFrame(rows).reindex(columns=list(COLUMNS)).astype(COLUMNS)
