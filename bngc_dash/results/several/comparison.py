"""Set several analyses side by side, all at one λ."""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any, Self

import numpy as np
import pandas as pd
from propcache.api import cached_property

from bngc_dash.method.partitions import count_major
from bngc_dash.reference.cohorts import PAPER_COHORTS
from bngc_dash.reference.credits import GENE_LIBRARIES
from bngc_dash.reference.paper import PAPER_ENRICHED
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.group import Group
from bngc_dash.results.partition import ENRICHED, SIGNIFICANT
from bngc_dash.results.pipeline import without_atlas
from bngc_dash.results.result import Facts
from bngc_dash.results.settings import LAMBDAS
from bngc_dash.results.several import words
from bngc_dash.results.several.differences import Differences
from bngc_dash.results.several.pairing import align, distinct_names, in_all
from bngc_dash.results.several.pairs import pair_table
from bngc_dash.samples.design import design_of
from bngc_dash.samples.question import Question
from bngc_dash.support.bundle import Arrays, require
from bngc_dash.support.errors import InputError

MOST_SETS = 30
MOST_PATHWAYS = 16


def _naming_sets(member: Analysis) -> list[str]:
    scores = member.partition.set_scores
    places = scores.naming_sets[np.array(scores.best_named(), int) - 1]
    return member.catalog.sets["pathway"].iloc[places].tolist()


def _first_question(members: Sequence[Analysis]) -> Question:
    return next((member.question for member in members if member.question.test), Question())


def _all_asked(members: Sequence[Analysis], question: Question) -> tuple[Analysis, ...]:
    """Put one question to all the sets. One that cannot answer it is left with none."""

    def asked(member: Analysis) -> Analysis:
        with contextlib.suppress(InputError):
            if design_of(question, member.dataset):
                return member.with_question(question)
        return member.with_question(Question())

    return tuple(map(asked, members))


@dataclass(frozen=True, eq=False)
class Comparison(Group):
    """A comparison shows several analyses, each with its own clusters, at one λ."""

    kind = "comparison"

    members: tuple[Analysis, ...]
    failures: tuple[str, ...] = ()  # a sentence for each set that could not be fitted
    chosen_lambda: float | None = None
    pair: tuple[int, int] = (0, 1)  # whose clusters are followed, and into which set
    lambdas = LAMBDAS

    @classmethod
    def of(cls, members: Sequence[Analysis], failures: tuple[str, ...] = ()) -> Self:
        """Compare these on one question, on the same gene sets, and at any λ that they share."""
        members = [without_atlas(member) for member in members]
        sets = next((member.gene_sets for member in members if member.gene_sets), None)
        chosen = {member.catalog.libraries for member in members}
        if sets is not None or len(chosen) > 1:
            members = [m.scored_on(sets, () if sets else GENE_LIBRARIES) for m in members]
        moved = {member.lam for member in members if member.lam != member.default_lambda}
        asked = _all_asked(members, _first_question(members))
        return cls(asked, failures, moved.pop() if len(moved) == 1 else None)

    @property
    def default_lambda(self) -> float:
        return max(member.default_lambda for member in self.members)

    @property
    def lam(self) -> float:
        return self.members[0].lam

    def at(self, lam: float | None) -> Self:
        wanted = lam or self.chosen_lambda or self.default_lambda
        chosen = min(self.lambdas, key=lambda held: abs(held - wanted))
        members = tuple(member.at(chosen) for member in self.members)
        return self._with(members=members, chosen_lambda=chosen)

    def between(self, first: int | None, second: int | None) -> Self:
        """Follow the clusters of one set into another. None leaves that side as it is."""
        sets = len(self.members)
        first = self.pair[0] if first is None else first % sets
        second = self.pair[1] if second is None else second % sets
        if first == second:  # a set is never compared with itself
            second = next(side for side in self.pair if side != first)
        return self._with(pair=(first, second))

    def with_question(self, question: Question) -> Self:
        return self._with(members=_all_asked(self.members, question))

    @property
    def first(self) -> Analysis:
        """Return the set that a question is put to: the chosen one, unless it cannot answer."""
        sets = self.members[self.pair[0]], *self.members
        return min(
            sets, key=lambda member: (not member.question.test, member.dataset.values is None)
        )

    def _with(self, **changes: Any) -> Self:
        changed = replace(self, **changes)
        changed.__dict__["alignment"] = self.alignment  # slow, and the same in every view
        return changed

    @property
    def stops(self) -> range:
        return range(len(self.lambdas))

    def lambda_at(self, step: int) -> float:
        return self.lambdas[step]

    @property
    def analyses(self) -> tuple[Analysis, ...]:
        return self.members

    @property
    def title(self) -> str:
        return words.sets_title(self.kind, self.names)

    @property
    def headline(self) -> str:
        """Return the finding: what holds from one set in another, or the counts of more sets."""
        counts = self.counts.set_index("dataset")["clusters"]
        if len(counts) == 2:
            tested = self.differences.preservation
            opening = " ".join(dict.fromkeys([tested.headline, tested.holding_sentence]))
        else:
            opening = words.cluster_counts(counts)
        found = self.standing_out["pathway"]
        return opening + words.standing_out(found, self.pathway_titles, len(counts))

    @cached_property
    def pathway_titles(self) -> dict[str, str]:
        """Return the title that the page gives each of the leading pathways."""
        titles = {}
        for member in self.members:
            names = member.catalog.sets["pathway"]
            for place in np.flatnonzero(names.isin(self.leading_pathways)):
                titles[names.iloc[place]] = member.catalog.titles[place]
        return titles

    def pack(self) -> tuple[Facts, Arrays]:
        return {"failures": self.failures, "lambda": self.chosen_lambda, "pair": self.pair}, {}

    @classmethod
    def unpack(cls, analyses: tuple[Analysis, ...], facts: Facts, arrays: Arrays) -> Self:
        require(2 <= len(analyses) <= MOST_SETS)
        lam, (first, second) = facts.get("lambda"), map(int, facts.get("pair", cls.pair))
        require(first != second and 0 <= min(first, second) <= max(first, second) < len(analyses))
        failures = tuple(map(str, facts["failures"]))
        analyses = _all_asked(analyses, _first_question([analyses[first], *analyses]))
        return cls(analyses, failures, lam and float(lam), (first, second))

    @cached_property
    def names(self) -> list[str]:
        return distinct_names(member.dataset for member in self.members)

    @cached_property
    def alignment(self) -> np.ndarray:
        """Return where each set has each protein, as `align` does."""
        return align([member.dataset for member in self.members])

    @cached_property
    def differences(self) -> Differences:
        """Return what differs from the first of the chosen pair of sets to the second."""
        first, second = self.pair
        names, shared = (self.names[first], self.names[second]), self.alignment[[first, second]]
        return Differences(self.members[first], self.members[second], names, in_all(shared))

    @property
    def warnings(self) -> list[str]:
        # Of more sets, the pair's doubts are shown where the pair is.
        doubts = self.differences.preservation.doubts if len(self.members) == 2 else []
        return [
            *self.failures,
            *doubts,
            *words.by_set(self.names, [m.warnings for m in self.members]),
        ]

    @cached_property
    def counts(self) -> pd.DataFrame:
        """Return each set's size, its structure and its number of major clusters."""
        return pd.DataFrame(
            {
                "dataset": self.names,
                "samples": [member.dataset.n for member in self.members],
                "proteins": [len(member.dataset.proteins) for member in self.members],
                "structure": [member.fit.structure for member in self.members],
                "clusters": [count_major(member.path[member.step]) for member in self.members],
            }
        )

    def stacked(self, table: Callable[[Analysis], pd.DataFrame]) -> pd.DataFrame:
        """Return the same table of every set, one under another."""
        named = dict(zip(self.names, map(table, self.members), strict=True))
        return pd.concat(named, names=["dataset"]).reset_index("dataset").reset_index(drop=True)

    @cached_property
    def _enrichment(self) -> pd.DataFrame:
        return self.stacked(lambda member: member.enrichment)

    def _first_by(self, columns: list[str]) -> pd.DataFrame:
        """Keep for each set and pathway the one cluster that these columns rank best."""
        ranked = self._enrichment.sort_values(columns, ascending=[c == "p_value" for c in columns])
        return ranked.drop_duplicates(["dataset", "pathway"]).sort_index(ignore_index=True)

    @cached_property
    def strongest(self) -> pd.DataFrame:
        """Return for each set and pathway the cluster with the most evidence."""
        return self._first_by(["p_value", "probability"])

    @cached_property
    def standing_out(self) -> pd.DataFrame:
        """Return each data set's significant pathways, the smallest p-value first."""
        found = self.strongest[self.strongest["q_value"] < SIGNIFICANT]
        return found.sort_values("p_value", kind="stable", ignore_index=True)

    @cached_property
    def leading_pathways(self) -> list[str]:
        """Choose the pathways to show, which is all of them if they are few.

        Otherwise the data sets take turns to give the name of their next best cluster, as the
        smallest p-values in a library are mostly overlapping sets.
        """
        pathways = self.strongest.sort_values("p_value", kind="stable")["pathway"].unique()
        if len(pathways) <= MOST_PATHWAYS:
            return sorted(pathways)
        turns = zip_longest(*map(_naming_sets, self.members))
        named = [name for turn in turns for name in turn if name is not None]
        return list(dict.fromkeys(named or pathways))[:MOST_PATHWAYS]

    @cached_property
    def best(self) -> pd.DataFrame:
        """Return for each set and pathway the cluster with the highest enrichment probability."""
        return self._first_by(["probability", "p_value"])

    @property
    def enriched(self) -> pd.DataFrame:
        """Return the pathways of two or more measured members that the paper's rule accepts."""
        return self.best[(self.best["probability"] > ENRICHED) & (self.best["hits"] > 1)]

    @cached_property
    def against_paper(self) -> pd.DataFrame:
        """Return every cohort and pathway that the paper's Table 2 or this run calls enriched."""
        named = zip(self.names, self.members, strict=True)
        codes = {
            name for name, m in named if m.dataset.origin.get("tcga") == name and not m.gene_sets
        }
        codes &= set(PAPER_COHORTS)
        ours = {(a, b) for a, b in self.enriched[["dataset", "pathway"]].to_numpy() if a in codes}
        theirs = {pair for pair in PAPER_ENRICHED if pair[0] in codes}
        verdicts = {
            "both": ours & theirs,
            "only here": ours - theirs,
            "only the paper": theirs - ours,
        }
        rows = [(*pair, verdict) for verdict, pairs in verdicts.items() for pair in pairs]
        return pd.DataFrame(sorted(rows), columns=["dataset", "pathway", "enriched_in"])

    @cached_property
    def pairs(self) -> pd.DataFrame:
        return pair_table([member.partition for member in self.members], self.names, self.alignment)
