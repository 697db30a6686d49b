"""Find one clustering that several data sets share, and how closely each of them follows it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd
from propcache.api import cached_property

from bngc_dash.gene_sets.catalog import build_catalog
from bngc_dash.method.clusters.clustering import embed
from bngc_dash.method.network import mean_network
from bngc_dash.method.partitions import count_major
from bngc_dash.method.several.consensus import find_consensus
from bngc_dash.method.several.starts import ward_start
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.group import Group
from bngc_dash.results.headline_words import clusters_headline
from bngc_dash.results.partition import Partition
from bngc_dash.results.pipeline import without_atlas
from bngc_dash.results.result import Facts
from bngc_dash.results.several import words
from bngc_dash.results.several.pairing import (
    distinct_names,
    is_valid_pairing,
    shared_proteins,
)
from bngc_dash.support.bundle import Arrays, require
from bngc_dash.support.options import whole_number
from bngc_dash.support.progress import Progress, silent
from bngc_dash.support.threads import one_blas_thread

_CLOSE_ADHERENCE = 0.8
_SAVED_ARRAYS = ("shared", "overall", "local", "adherence_summary")


@dataclass(frozen=True, eq=False)
class Consensus(Group):
    """A consensus is one clustering of the proteins that several data sets share."""

    kind = "consensus"
    has_network = True
    values = None  # as its sets have different samples

    members: tuple[Analysis, ...]
    k: int
    k_given: bool
    shared: np.ndarray  # sets × shared proteins: where each set has each one
    overall: np.ndarray  # a cluster number for each shared protein
    local: np.ndarray  # sets × shared proteins
    adherence_summary: np.ndarray  # sets × (mean, 2.5%, 97.5%)
    failures: tuple[str, ...] = ()

    @property
    def analyses(self) -> tuple[Analysis, ...]:
        return self.members

    @property
    def title(self) -> str:
        return words.sets_title(self.kind, self.names)

    @property
    def headline(self) -> str:
        return clusters_headline(self.partition)

    @property
    def sharing_sentence(self) -> str:
        return words.sharing_sentence(self, self.left_out, self.k, self.k_given)

    @property
    def seed(self) -> int:
        return _seed(self.members)

    def pack(self) -> tuple[Facts, Arrays]:
        facts = {"failures": self.failures, "k": self.k, "k_given": self.k_given}
        return facts, {name: getattr(self, name) for name in _SAVED_ARRAYS}

    @classmethod
    def unpack(cls, analyses: tuple[Analysis, ...], facts: Facts, arrays: Arrays) -> Self:
        shared, overall, local, adherence = (arrays[name] for name in _SAVED_ARRAYS)
        require(is_valid_pairing(shared, [member.dataset for member in analyses]))
        require(local.shape == shared.shape and overall.shape == local.shape[1:])
        require(adherence.shape == (len(analyses), 3) and overall.min() >= 1)
        k, failures = int(facts["k"]), tuple(map(str, facts["failures"]))
        return cls(analyses, k, bool(facts["k_given"]), shared, overall, local, adherence, failures)

    @cached_property
    def names(self) -> list[str]:
        return distinct_names(member.dataset for member in self.members)

    @cached_property
    def partition(self) -> Partition:
        """Return the shared clusters, on the sets' mean network, under the first set's names."""
        first = self.members[0]
        proteins = tuple(first.partition.names(self.shared[0]))
        sets = list(zip(self.members, self.shared, strict=True))
        network = mean_network([member.fit.network.among(own) for member, own in sets])
        # Side by side, the sets' profiles give the mean of their correlations.
        profiles = np.hstack([member.dataset.profiles[own] for member, own in sets])
        profiles /= np.sqrt(len(sets))
        scorer = next((member for member in self.members if member.gene_sets), first)
        identities = first.dataset.identities.of(proteins, first.dataset.genes)
        catalog = build_catalog(identities, scorer.settings.library, scorer.gene_sets)
        lineage = range(count_major(self.overall))
        n = sum(member.dataset.effective_n for member in self.members)
        return Partition(proteins, self.overall, lineage, network, profiles, n, catalog)

    def correlations_among(self, proteins: np.ndarray) -> np.ndarray:
        """Return the mean over the sets of the proteins' correlations."""
        sets = zip(self.members, self.shared, strict=True)
        return np.mean([member.correlations_among(own[proteins]) for member, own in sets], axis=0)

    @property
    def adherence(self) -> pd.DataFrame:
        table = pd.DataFrame(self.adherence_summary.round(4), columns=["adherence", "low", "high"])
        table.insert(0, "dataset", self.names)
        return table

    @property
    def local_clusters(self) -> pd.DataFrame:
        own = pd.DataFrame(self.local.T, columns=[f"in {name}" for name in self.names])
        return self.partition.clusters.join(own)

    @property
    def left_out(self) -> pd.DataFrame:
        rows = [
            (name, protein)
            for name, member, own in zip(self.names, self.members, self.shared, strict=True)
            for protein in np.delete(member.dataset.proteins, own).tolist()
        ]
        return pd.DataFrame(rows, columns=["dataset", "protein"])

    @property
    def warnings(self) -> list[str]:
        warnings = [*self.failures, *words.by_set(self.names, [m.warnings for m in self.members])]
        if np.median(self.adherence_summary[:, 0]) < _CLOSE_ADHERENCE:
            warnings.append(words.DISAGREEMENT)
        return warnings


def check_consensus(datasets: Sequence[Dataset], k: int | None) -> np.ndarray:
    """Refuse what cannot work. Returns where each set has each shared protein, sorted by key."""
    shared = shared_proteins(datasets, "a consensus")
    if k is not None:
        whole_number("number of clusters", k, 2, shared.shape[1] // 2)
    return shared


def run_consensus(
    members: Sequence[Analysis], *, k: int | None = None, progress: Progress = silent
) -> Consensus:
    """Find the clusters that the analyses share.

    With no `k`, there are at most as many as any of them has major clusters.
    """
    shared = check_consensus([member.dataset for member in members], k)
    members = [without_atlas(member) for member in members]
    most_major = max(member.partition.n_major for member in members)
    clusters = k or int(np.clip(most_major, 2, shared.shape[1] // 2))
    seed, sets = _seed(members), list(zip(members, shared, strict=True))
    start = ward_start([member.fit.network.among(own) for member, own in sets], clusters)
    with one_blas_thread():
        progress(0, "Placing the proteins of each set")
        embeddings = [_points(member)[own] for member, own in sets]
        found = find_consensus(embeddings, clusters, start, seed=seed, progress=progress)
    labels = found.overall, found.local
    return Consensus(tuple(members), clusters, k is not None, shared, *labels, found.adherence)


def _seed(members: Sequence[Analysis]) -> int:
    """Return the least of the sets' seeds, so that their order changes nothing."""
    return min(member.settings.seed for member in members)


def _points(member: Analysis) -> np.ndarray:
    """Embed every protein with an edge: one set aside here may be well placed elsewhere."""
    graph = member.fit.graph
    if graph.tuning.steps:
        graph = replace(graph, kept=graph.degree > 0)
    settings = member.settings
    found = embed(graph, settings.laplacian, settings.dimension, settings.seed).points
    points = np.zeros((len(graph.kept), max(found.shape[1], 1)))
    points[graph.kept, : found.shape[1]] = found
    return points
