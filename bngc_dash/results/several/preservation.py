"""Find which clusters of one study hold in another."""

from dataclasses import asdict, dataclass, fields, replace
from typing import Self

import numpy as np
import pandas as pd
from propcache.api import cached_property

from bngc_dash.method.several.preservation import Tightness, cluster_tightness
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.group import Group
from bngc_dash.results.partition import SIGNIFICANT
from bngc_dash.results.pipeline import without_atlas
from bngc_dash.results.result import Facts
from bngc_dash.results.several import words
from bngc_dash.results.several.overlap import count_shared_samples
from bngc_dash.results.several.pairing import distinct_names, is_valid_pairing
from bngc_dash.results.several.replication import Replication, replicate
from bngc_dash.support.bundle import Arrays, require
from bngc_dash.support.errors import InputError
from bngc_dash.support.threads import one_blas_thread

# All that is kept of the test data: enough to describe them, and none of their values.
_TEST_FACTS = ("name", "title", "proteins", "n", "origin", "notes", "warnings")


@dataclass(frozen=True, eq=False, repr=False)
class Preservation(Group):
    """A preservation tests whether a reference study's clusters are still tight in another."""

    kind = "preservation"

    reference: Analysis
    test: Dataset
    shared: np.ndarray  # 2 × shared proteins: where each study has each one
    tightness: Tightness
    shared_samples: int = 0  # those of the test data that the reference has too
    replication: Replication | None = None  # if both studies could answer the reference's question
    unanswered: str = ""  # why the second could not
    given_names: tuple[str, ...] = ()  # a comparison's, which numbers namesakes in its own order

    @property
    def analyses(self) -> tuple[Analysis, ...]:
        return (self.reference,)

    @cached_property
    def names(self) -> list[str]:
        return list(self.given_names) or distinct_names([self.reference.dataset, self.test])

    @property
    def title(self) -> str:
        return "Preservation of {} in {}".format(*self.names)

    @property
    def headline(self) -> str:
        return self.replication.sentence(self.names) if self.replication else self.holding_sentence

    @property
    def holding_sentence(self) -> str:
        """Return the sentence on how many clusters hold."""
        return words.holding_sentence(self.table, self.names)

    @property
    def warnings(self) -> list[str]:
        own = words.by_set(self.names, [self.reference.warnings, self.test.warnings])
        return [*self.doubts, *self.question_doubts, *own]

    @property
    def question_doubts(self) -> list[str]:
        """Return the warnings about the second study's answer to the question."""
        own = self.replication.warnings if self.replication else ()
        return [*filter(None, [self.unanswered]), *(f"{self.names[1]}: {text}" for text in own)]

    @property
    def doubts(self) -> list[str]:
        """Return the warnings about the test itself, and not about either study."""
        gaps = np.abs(self.tightness.in_reference - self.tightness.in_test)
        if np.isfinite(gaps).any() and np.nanmax(gaps) < 1e-4:
            return [words.SAME_DATA]
        if not self.shared_samples:
            return []
        return [words.shared_samples(self.shared_samples, self.test.n, self.names)]

    @cached_property
    def table(self) -> pd.DataFrame:
        """Return the verdict on each major cluster. It is empty where there was no test."""
        partition, k = self.reference.partition, len(self.tightness.z)
        labels, q_values = partition.labels, self.tightness.q_value
        return pd.DataFrame(
            {
                "cluster": np.arange(1, k + 1),
                "size": np.bincount(labels)[1 : k + 1],
                "shared": np.bincount(labels[self.shared[0]], minlength=k + 1)[1 : k + 1],
                "z": self.tightness.z.round(2),
                "q_value": q_values,
                "preserved": pd.arrays.BooleanArray(q_values < SIGNIFICANT, np.isnan(q_values)),
                "name": pd.array([partition.caption(cluster + 1) for cluster in range(k)], "str"),
                "from": self.names[0],
                "to": self.names[1],
            }
        )

    @property
    def replication_table(self) -> pd.DataFrame:
        """Return each cluster's effect in both studies, with its name and theirs."""
        assert self.replication
        names = self.table[["cluster", "name", "from", "to"]]
        return self.replication.table.merge(names, on="cluster", how="left")

    @property
    def matches(self) -> pd.DataFrame:
        partition, (here, there) = self.reference.partition, self.shared
        return pd.DataFrame(
            {
                "protein": partition.names(here),
                "in_test": [self.test.proteins[index] for index in there],
                "cluster": partition.labels[here].astype(int),
            }
        )

    @property
    def matching_sentence(self) -> str:
        return words.matching_sentence(self.shared.shape[1], len(self.reference.dataset.proteins))

    def __repr__(self) -> str:
        return f"<{self.title}>"

    def pack(self) -> tuple[Facts, Arrays]:
        facts: Facts = {"test": {name: getattr(self.test, name) for name in _TEST_FACTS}}
        facts |= {"shared_samples": self.shared_samples, "unanswered": self.unanswered}
        facts["replication"] = self.replication and self.replication.pack()
        return facts, {"shared": self.shared, **asdict(self.tightness)}

    @classmethod
    def unpack(cls, analyses: tuple[Analysis, ...], facts: Facts, arrays: Arrays) -> Self:
        (reference,), shared = analyses, arrays["shared"]
        measures = [arrays[field.name].astype(float) for field in fields(Tightness)]
        require(all(measure.shape == (reference.partition.n_major,) for measure in measures))
        test = _described(facts["test"])
        require(is_valid_pairing(shared, [reference.dataset, test]))
        replication = Replication.unpack(saved) if (saved := facts.get("replication")) else None
        in_both, unanswered = int(facts.get("shared_samples", 0)), str(facts.get("unanswered", ""))
        return cls(reference, test, shared, Tightness(*measures), in_both, replication, unanswered)


def run_preservation(reference: Analysis, test: Dataset, shared: np.ndarray) -> Preservation:
    """Test the reference's clusters on the rank correlations of `test`, with no fit of it."""
    reference = without_atlas(reference)  # the atlas's clusters would hold anywhere
    profiles = reference.dataset.rank_profiles[shared[0]], test.rank_profiles[shared[1]]
    partition, seed = reference.partition, reference.settings.seed
    with one_blas_thread():
        found = cluster_tightness(*profiles, partition.labels[shared[0]], partition.n_major, seed)
    described = _described({name: getattr(test, name) for name in _TEST_FACTS})
    in_both = count_shared_samples(reference.dataset, test, shared)
    tested = Preservation(reference, described, shared, found, in_both)
    try:
        return replace(tested, replication=replicate(reference, test, shared))
    except InputError as error:
        return replace(tested, unanswered=str(error))


def _described(facts: Facts) -> Dataset:
    proteins, notes, warnings = (
        tuple(map(str, facts[name])) for name in ("proteins", "notes", "warnings")
    )
    name, title = str(facts["name"]), str(facts["title"])
    return Dataset(name, title, proteins, int(facts["n"]), dict(facts["origin"]), notes, warnings)
