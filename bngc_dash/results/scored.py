"""Score the clusters at one λ in each sample, and test what the scores go with."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from propcache.api import cached_property

from bngc_dash.method.scores import scores_without_offsets
from bngc_dash.preparing.adjustment import explained
from bngc_dash.preparing.artefacts import Artefact
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.results.partition import Partition
from bngc_dash.samples.answer import Answer, ProteinAnswer
from bngc_dash.samples.design import Design
from bngc_dash.samples.following import followed_column
from bngc_dash.samples.traits import Traits, associations, trait_tests
from bngc_dash.support.threads import one_blas_thread


@dataclass(frozen=True, eq=False)
class Scored:
    """A scored partition has its clusters' scores in each sample, and the tests of those.

    A built-in cohort has no samples, so its tables are empty.
    """

    dataset: Dataset
    partition: Partition
    columns: Traits
    proteins: ProteinAnswer | None = None  # if a question was asked

    @cached_property
    def scores(self) -> pd.DataFrame:
        """Return the scores as samples × major clusters, each with unit variance."""
        return self._by_sample(self.partition.scores)

    @cached_property
    def theme_scores(self) -> pd.DataFrame:
        """Return the scores as samples × themes, each with unit variance."""
        return self._by_sample(self.partition.theme_scores)

    def _by_sample(self, unit_rows: np.ndarray) -> pd.DataFrame:
        if self.dataset.values is None:
            return pd.DataFrame(index=pd.Index([], name="sample", dtype="str"))
        samples = self.dataset.values.index.rename("sample")
        scores = unit_rows.T.astype(float) * np.sqrt(len(samples) - 1)
        return pd.DataFrame(scores, samples, range(1, scores.shape[1] + 1))

    @property
    def score_table(self) -> pd.DataFrame:
        both = self.scores.add_prefix("cluster_"), self.theme_scores.add_prefix("theme_")
        return pd.concat(both, axis=1).reset_index()

    @cached_property
    def answer(self) -> Answer | None:
        if self.proteins is None:
            return None
        partition, clusters = self.partition, self.partition.labels
        scores = {
            "cluster": self._levelled(self.proteins, partition.scores, clusters),
            "theme": self._levelled(self.proteins, partition.theme_scores, partition.home_themes),
        }
        return Answer(self.proteins, scores, {"cluster": clusters, "theme": partition.home_themes})

    def _levelled(
        self, asked: ProteinAnswer, scores: np.ndarray, groups: np.ndarray
    ) -> pd.DataFrame:
        """Score the same proteins, with the same weights, on the values that the question tests."""
        dataset = self.dataset
        if asked.levelling.applied and dataset.samples is not None:
            offsets = np.zeros((dataset.n, 1))
            offsets[asked.design.rows, 0] = asked.levelling.offsets
            measured = True if dataset.gaps is None else ~dataset.gaps  # a filled value has none
            scores = scores_without_offsets(dataset.samples, offsets * measured, groups, scores)
        return self._by_sample(scores)

    @cached_property
    def designs(self) -> dict[str, Design]:
        """Return the design with which each column, and survival, is tested."""
        return self.columns.designs(self.proteins.design if self.proteins else None)

    def tested_scores(self, trait: str) -> pd.DataFrame:
        """Return the scores of a trait's samples. Those of the question's are levelled."""
        design = self.designs[trait]
        if self.answer and design is self.answer.design:
            return self.answer.values("cluster")
        return self.scores.iloc[design.rows]

    @cached_property
    def associations(self) -> pd.DataFrame:
        designs = self.designs if self.partition.n_major else {}
        return associations(
            trait_tests(design, self.tested_scores(trait).to_numpy().T)
            for trait, design in designs.items()
        )

    @cached_property
    def traits(self) -> list[str]:
        """Return the columns that were tested, with the strongest association first."""
        return self.associations["annotation"].unique().tolist()

    @cached_property
    def most_followed_groups(self) -> tuple[str, ...]:
        """Return the two columns of groups that the scores follow best."""
        scores, columns = self.scores.to_numpy(), self.dataset.columns.values()
        groups = [c for c in columns if scores.size and c.type == "groups" and c.testable.any()]
        with one_blas_thread():
            shares = {c.name: explained(scores, c).mean() for c in groups}
        return tuple(sorted(shares, key=shares.__getitem__, reverse=True)[:2])

    def test_of(self, cluster: int | None, trait: str | None) -> dict[str, Any] | None:
        """Return the strongest association of this cluster and trait. Either may be left open."""
        tests = self.associations
        for name, wanted in (("annotation", trait), ("cluster", cluster)):
            if (rows := tests[name] == wanted).any():
                tests = tests[rows]
        return next(iter(tests.head(1).to_dict("records")), None)

    @cached_property
    def followed(self) -> Artefact | None:
        """Return the warning about a column that most of the clusters follow."""
        if not self.dataset.columns:
            return None
        profiles, labels = self.partition.profiles, self.partition.labels
        with one_blas_thread():
            columns = self.dataset.columns.values()
            return followed_column(self.scores.to_numpy(), profiles, labels, columns)
