"""Which clusters of one study hold in another."""

from dataclasses import asdict, dataclass, fields
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from bngc_dash.method.several.preservation import FEWEST_MEMBERS, Tightness, cluster_tightness
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.findings import SIGNIFICANT
from bngc_dash.results.result import Facts, Group
from bngc_dash.results.several.pairing import distinct_names, fits
from bngc_dash.support.bundle import Arrays, require
from bngc_dash.support.threads import one_blas_thread
from bngc_dash.support.wording import count

# All that is kept of the test data: enough to describe them, and none of their values.
_TEST_FACTS = ("name", "title", "proteins", "n", "origin", "notes", "warnings")


@dataclass(frozen=True, eq=False, repr=False)
class Preservation(Group):
    kind = "preservation"

    reference: Analysis
    test: Dataset
    shared: np.ndarray  # 2 × shared proteins: where each study has each one
    tightness: Tightness

    @property
    def analyses(self) -> tuple[Analysis, ...]:
        return (self.reference,)

    @cached_property
    def names(self) -> list[str]:
        return distinct_names([self.reference.dataset, self.test])

    @property
    def title(self) -> str:
        return "Preservation of {} in {}".format(*self.names)

    @property
    def headline(self) -> str:
        first, second = self.names
        tested, held = self.table["z"].notna().sum(), self.table["preserved"].sum()
        if not tested:
            return f"No cluster of {first} could be tested in {second}."
        verb = "holds" if held == 1 else "hold"
        sentence = f"{held:,} of {count(tested, 'cluster')} of {first} {verb} in {second}"
        if untested := len(self.table) - tested:
            sentence += f"; {untested:,} more had too few members there to test"
        return sentence + "."

    @property
    def warnings(self) -> list[str]:
        sides = zip(self.names, (self.reference.warnings, self.test.warnings), strict=True)
        own = [f"{name}: {warning}" for name, warnings in sides for warning in warnings]
        return [*self.doubts, *own]

    @property
    def doubts(self) -> list[str]:
        """About the test itself."""
        gaps = np.abs(self.tightness.in_reference - self.tightness.in_test)
        if np.isfinite(gaps).any() and np.nanmax(gaps) < 1e-4:
            return ["The two studies hold the same data, so this is no independent test."]
        return []

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row for each cluster of four or more; z and q_value are empty where it is untested."""
        labels, k = self.reference.findings.labels, len(self.tightness.z)
        return pd.DataFrame(
            {
                "cluster": np.arange(1, k + 1),
                "size": np.bincount(labels)[1 : k + 1],
                "shared": np.bincount(labels[self.shared[0]], minlength=k + 1)[1 : k + 1],
                "z": self.tightness.z.round(2),
                "q_value": self.tightness.q_value,
                "preserved": self.tightness.q_value < SIGNIFICANT,
            }
        )

    @property
    def matches(self) -> pd.DataFrame:
        findings, (here, there) = self.reference.findings, self.shared
        return pd.DataFrame(
            {
                "protein": findings.names(here),
                "in_test": [self.test.proteins[index] for index in there],
                "cluster": findings.labels[here].astype(int),
            }
        )

    @property
    def matching_sentence(self) -> str:
        total = len(self.reference.dataset.proteins)
        return (
            f"{self.shared.shape[1]:,} of {total:,} proteins were found again, by name or gene. "
            f"A cluster holds if its members there, {FEWEST_MEMBERS} or more, are more tightly "
            f"correlated than random sets of their size (q < {SIGNIFICANT})."
        )

    def __repr__(self) -> str:
        return f"<{self.title}>"

    def pack(self) -> tuple[Facts, Arrays]:
        facts = {"test": {name: getattr(self.test, name) for name in _TEST_FACTS}}
        return facts, {"shared": self.shared, **asdict(self.tightness)}

    @classmethod
    def unpack(cls, analyses: tuple[Analysis, ...], facts: Facts, arrays: Arrays) -> Self:
        (reference,), shared = analyses, arrays["shared"]
        measures = [arrays[field.name].astype(float) for field in fields(Tightness)]
        require(all(measure.shape == (reference.findings.n_major,) for measure in measures))
        test = _described(facts["test"])
        require(fits(shared, [reference.dataset, test]))
        return cls(reference, test, shared, Tightness(*measures))


def run_preservation(reference: Analysis, test: Dataset, shared: np.ndarray) -> Preservation:
    """The test data are not clustered: only their rank correlations are read."""
    profiles = reference.dataset.rank_profiles[shared[0]], test.rank_profiles[shared[1]]
    findings, seed = reference.findings, reference.settings.seed
    with one_blas_thread():
        found = cluster_tightness(*profiles, findings.labels[shared[0]], findings.n_major, seed)
    described = _described({name: getattr(test, name) for name in _TEST_FACTS})
    return Preservation(reference, described, shared, found)


def _described(facts: Facts) -> Dataset:
    proteins, notes, warnings = (
        tuple(map(str, facts[name])) for name in ("proteins", "notes", "warnings")
    )
    name, title = str(facts["name"]), str(facts["title"])
    return Dataset(name, title, proteins, int(facts["n"]), dict(facts["origin"]), notes, warnings)
