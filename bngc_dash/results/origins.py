"""Tell which clusters a study's own samples show, and in how many reference studies each holds."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np
from propcache.api import cached_property

from bngc_dash.method import borrowing
from bngc_dash.method.chance.tightness import RandomSets, SetPrior, beats_any_choice
from bngc_dash.method.partitions import count_major
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.reference import atlas as reference
from bngc_dash.results.atlas import atlas_profiles, why_unlike_atlas
from bngc_dash.support.threads import one_blas_thread

OWN, BORROWED = "own", "borrowed"
SAVED_TABLES = ("is_own", "seen_in")  # of `Origins`


@dataclass(frozen=True, eq=False)
class Origins:
    """Origins say where the evidence for each major cluster lies, in tables of λ × clusters."""

    dataset: Dataset
    path: np.ndarray
    share: float
    has_structure: bool
    # The tables of a saved analysis, by name. A later atlas must not change them.
    saved: Mapping[str, np.ndarray] = field(default_factory=dict)

    def support(self, step: int) -> list[str]:
        """Return "own" or "borrowed" for each major cluster. Those of noise have neither."""
        count = count_major(self.path[step])
        if self.is_own is None:
            return [OWN if self.has_structure else ""] * count
        return np.where(self.is_own[step, :count], OWN, BORROWED).tolist()

    @cached_property
    def is_own(self) -> np.ndarray | None:
        """Return whether the study alone shows each cluster, or None if nothing was borrowed."""
        if "is_own" in self.saved or not self.share:
            return self.saved.get("is_own")
        if self.share == 1 or not self.has_structure:
            return self._table(lambda labels, count: np.zeros(count))
        profiles, n = self.dataset.rank_profiles, self.dataset.effective_n
        blocks = atlas_profiles(self.dataset, reference.load_atlas())
        prior = SetPrior(borrowing.joined_profiles(blocks, np.ones(len(blocks))))
        random_sets = RandomSets(profiles)

        def judge(labels: np.ndarray, count: int) -> np.ndarray:
            is_beyond_choice = beats_any_choice(profiles, labels, count, n, prior)
            return is_beyond_choice & random_sets.beaten_by(labels, count)

        return self._table(judge)

    @cached_property
    def seen_in(self) -> np.ndarray | None:
        """Count the reference studies where each cluster holds. Only a proteome has these."""
        if "seen_in" in self.saved or (not self.share and why_unlike_atlas(self.dataset)):
            return self.saved.get("seen_in")
        atlas, studies = reference.load_atlas(), defaultdict(list)
        for block, profiles in zip(atlas.blocks, atlas_profiles(self.dataset, atlas), strict=True):
            studies[block.study].append(self._table(RandomSets(profiles).beaten_by))
        return np.array(sum(np.max(tables, axis=0) for tables in studies.values()), np.int8)

    @one_blas_thread()
    def _table(self, judge: Callable[[np.ndarray, int], np.ndarray]) -> np.ndarray:
        counts = [count_major(labels) for labels in self.path]
        table = np.zeros((len(counts), max(counts)), np.int8)
        for step in np.flatnonzero(counts):
            table[step, : counts[step]] = judge(self.path[step], counts[step])
        return table
