"""Test whether the clusters that respond in one study respond in the same way in another."""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
import pandas as pd

from bngc_dash.method.several.preservation import FEWEST_MEMBERS
from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.several import words
from bngc_dash.samples.answer import RESPONDS, Answer
from bngc_dash.samples.design import Design, design_of
from bngc_dash.samples.design_words import design_notes, design_warnings
from bngc_dash.samples.effects import Effects, effects_of
from bngc_dash.samples.question import Question
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import listing, quote

COLUMNS = {
    "cluster": "int",
    "term": "str",
    **dict.fromkeys(("estimate", "q_value", "test_estimate", "test_q_value"), "float"),
    "replicated": "boolean",
}


@dataclass(frozen=True, eq=False)
class Replication:
    """A replication has each cluster's effect in both studies, and whether the two agree."""

    table: pd.DataFrame  # with the term of the whole question first
    notes: tuple[str, ...]  # on the second study's samples
    warnings: tuple[str, ...]

    def sentence(self, names: list[str]) -> str:
        """Say how many of the first study's responses the second study shows too."""
        return words.replication(self.table, names)

    def pack(self) -> dict[str, Any]:
        cells = self.table.astype(object).where(self.table.notna(), None)
        return {"table": cells.to_dict("list"), "notes": self.notes, "warnings": self.warnings}

    @classmethod
    def unpack(cls, facts: dict[str, Any]) -> Self:
        table = pd.DataFrame(facts["table"])[list(COLUMNS)].astype(COLUMNS)
        return cls(table, tuple(map(str, facts["notes"])), tuple(map(str, facts["warnings"])))


def second_design(question: Question, first: Dataset, second: Dataset) -> Design | None:
    """Put the first study's question to the second. Raises InputError if that cannot answer it."""
    if (own := design_of(question, first)) is None:
        return None
    groups = f" The groups of {first.name} are {listing(own.levels, 15)}." * bool(own.levels)
    try:
        design = design_of(own.question, second)
    except InputError as error:
        raise InputError(
            f"{second.name} cannot answer the same question. {error}{groups}"
        ) from None
    assert design
    if design.column and own.column:
        column = _spelled_like(design.column, own.column)
        baseline = design.question.baseline and column.level_called(design.question.baseline)
        design = replace(
            design, column=column, question=replace(design.question, baseline=baseline)
        )
    if design.by and own.by:
        design = replace(design, by=_spelled_like(design.by, own.by))
    if not set(design.effect_terms) & set(own.effect_terms):
        raise InputError(
            f"The two studies share no comparison of {quote(own.name)}.{groups} Those of "
            f"{second.name} are {listing(design.levels, 15) or 'numbers'}."
        )
    return design


def _spelled_like(column: Column, model: Column) -> Column:
    """Give a column and its groups the letter case that they have in the first study."""
    spelling = {level.casefold(): level for level in model.levels}
    names = {level: spelling.get(level.casefold(), level) for level in column.levels}
    distinct = names and len(set(names.values())) == len(names)
    return replace(column.renamed(names) if distinct else column, name=model.name)


def replicate(reference: Analysis, test: Dataset, shared: np.ndarray) -> Replication | None:
    """Score the reference's clusters in `test`, and ask the same question of those scores."""
    answer = reference.answer
    if answer is None or not reference.partition.n_major:
        return None
    design = second_design(answer.design.question, reference.dataset, test)
    assert design
    scores = carried_scores(reference, test, shared)
    theirs = effects_of(design, scores.to_numpy()[design.rows].T, scores.columns)
    terms = [term for term in answer.design.terms if term in design.terms]
    table = pd.concat([_compared(answer, theirs, term) for term in terms], ignore_index=True)
    table = table.replace([np.inf, -np.inf], np.nan).astype(COLUMNS)
    return Replication(
        table, tuple(design_notes(design, test)), tuple(design_warnings(design, test))
    )


def carried_scores(reference: Analysis, test: Dataset, shared: np.ndarray) -> pd.DataFrame:
    """Return samples × clusters: each member's z-score in `test`, weighted as in the reference."""
    partition, (here, there) = reference.partition, shared
    scores = {}
    for cluster in range(1, partition.n_major + 1):
        if (members := partition.labels[here] == cluster).sum() >= FEWEST_MEMBERS:
            weights = partition.profiles[here[members]] @ partition.scores[cluster - 1]
            scores[cluster] = weights.astype(float) @ test.profiles[there[members]]
    table = pd.DataFrame(scores, range(test.n), dtype=float)
    return table / table.std()


def _compared(answer: Answer, theirs: Effects, term: str) -> pd.DataFrame:
    """Set one term side by side. Of several groups, the clearest difference must keep its sign."""
    own = answer.effects("cluster").tables[term]
    other, clearest = theirs.tables[term].reindex(own.index), answer.ranked("cluster", term)
    estimates = pd.DataFrame({name: table["estimate"] for name, table in theirs.tables.items()})
    again = estimates.stack().reindex(zip(clearest.index, clearest["term"], strict=True))
    same_way = np.sign(clearest["estimate"]) == np.sign(again.to_numpy())
    both = (own["q_value"] < RESPONDS) & (other["q_value"] < RESPONDS)
    replicated = (both & same_way.reindex(own.index, fill_value=False)).astype("boolean")
    return pd.DataFrame(
        {
            "cluster": own.index,
            "term": term,
            "estimate": own["estimate"],
            "q_value": own["q_value"],
            "test_estimate": other["estimate"],
            "test_q_value": other["q_value"],
            "replicated": replicated.mask(other["q_value"].isna()),
        }
    )
