"""Answer a question with its effect on every protein, cluster and theme."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from propcache.api import cached_property

from bngc_dash.preparing.dataset import Dataset
from bngc_dash.samples.design import Design, design_of
from bngc_dash.samples.effects import MEASURES, Effects, effects_of
from bngc_dash.samples.question import Question
from bngc_dash.samples.wording import design_notes, design_warnings
from bngc_dash.support.errors import InputError

RESPONDS = 0.05  # the q-value below which something is said to respond
_REMEMBERED = 3
LEVELS = ("theme", "cluster", "protein")
COLUMNS = {
    **dict.fromkeys(("level", "name", "term"), "str"),
    **dict.fromkeys(MEASURES, "float"),
    "samples": "int",
}


@dataclass(frozen=True, eq=False)
class ProteinAnswer:
    """This tests the proteins, which is the part of an answer that is the same at every λ."""

    design: Design
    dataset: Dataset

    @cached_property
    def values(self) -> pd.DataFrame:
        """Return samples × the proteins that are in the network, or measured enough in a group."""
        assert self.dataset.measured is not None
        measured = self.dataset.measured.iloc[self.design.rows]
        gaps, allowed = np.isnan(measured.to_numpy()), self.dataset.preparation.max_missing
        wanted = pd.Index(self.dataset.proteins).get_indexer(measured.columns) >= 0
        for members in self.design.groups.values() or [slice(None)]:
            wanted |= gaps[members].mean(axis=0) <= min(allowed + 1e-9, 1 - 1e-9)
        return measured.loc[:, wanted]

    @cached_property
    def effects(self) -> Effects:
        values = np.ascontiguousarray(self.values.to_numpy().T)
        return effects_of(self.design, values, self.values.columns, moderate=True)

    @cached_property
    def notes(self) -> list[str]:
        return design_notes(self.design, self.dataset)

    @cached_property
    def warnings(self) -> list[str]:
        return design_warnings(self.design, self.dataset)

    @cached_property
    def absent(self) -> pd.DataFrame:
        """List the proteins that one group has and another lacks, the best measured first."""
        groups, measured = self.design.groups, self.values.notna().to_numpy()
        names = np.array(list(groups) or [""], dtype=object)
        members = np.array(list(groups.values()) or [np.ones(len(measured), bool)])
        counts, sizes = members.astype(float) @ measured, members.sum(axis=1)
        shares = counts / sizes[:, None]
        best, present = shares.argmax(axis=0), shares.max(axis=0)
        passes = (present > 0) & (1 - present <= self.dataset.preparation.max_missing + 1e-9)
        protein, lacking = np.nonzero((counts == 0).T & passes[:, None])
        order = np.lexsort((-sizes[lacking], -present[protein]))
        protein, lacking = protein[order], lacking[order]
        return pd.DataFrame(
            {
                "protein": pd.array(self.values.columns[protein], "str"),
                "absent_from": pd.array(names[lacking], "str"),
                "absent_samples": sizes[lacking],
                "present_in": pd.array(names[best[protein]], "str"),
                "measured": counts[best[protein], protein].astype(int),
                "present_samples": sizes[best[protein]],
            }
        )


class Questions:
    """This remembers the proteins' answers to the last few questions about one dataset."""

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


@dataclass(frozen=True, eq=False)
class Answer:
    """An answer adds to the proteins' effects those of the clusters and themes at one λ."""

    proteins: ProteinAnswer
    # For "cluster" and "theme": samples × their numbers, each with unit variance.
    scores: dict[str, pd.DataFrame]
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
            self._found[level] = effects_of(self.design, scores.to_numpy().T, scores.columns)
        return self._found[level]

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
