"""Find what differs between two analyses: each cluster's fate, and the edges that change most."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from propcache.api import cached_property
from scipy.special import ndtr
from scipy.stats import false_discovery_control

from bngc_dash.method.several.preservation import FEWEST_MEMBERS
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.cluster_words import numbered
from bngc_dash.results.several import words
from bngc_dash.results.several.pairs import partial_correlations
from bngc_dash.results.several.preservation import Preservation, run_preservation
from bngc_dash.results.several.words import KEPT, LOST, SPLIT, UNMEASURED

EDGES_EACH = 3
# Above this correlation, two proteins are more likely one measurement than a finding.
_NEAR_COPY = 0.95
_BLOCK = 4096


@dataclass(frozen=True, eq=False)
class Differences:
    """Differences say what becomes of the first analysis's clusters and edges in the second."""

    first: Analysis
    second: Analysis
    names: tuple[str, str]
    shared: np.ndarray  # 2 × shared proteins: where each set has each one

    @cached_property
    def labels(self) -> np.ndarray:
        """Return a row for each side, with each shared protein's major cluster there, or 0."""
        sides = zip((self.first.partition, self.second.partition), self.shared, strict=True)
        return np.array([f.labels[own] * (f.labels[own] <= f.n_major) for f, own in sides], int)

    @cached_property
    def preservation(self) -> Preservation:
        tested = run_preservation(self.first, self.second.dataset, self.shared)
        return replace(tested, given_names=self.names)

    @cached_property
    def fates(self) -> pd.DataFrame:
        """Return what becomes of each major cluster of the first set in the second."""
        before, after = self.first.partition, self.second.partition
        rows = []
        for cluster in range(1, before.n_major + 1):
            destinations = self.labels[1, self.labels[0] == cluster]
            fate, pieces = fate_of(destinations)
            went = "; ".join(f"{numbered(after, to)} ({size} proteins)" for to, size in pieces)
            size, name = len(before.members(cluster)), before.caption(cluster)
            rows.append((cluster, name, size, len(destinations), fate, went))
        return pd.DataFrame(rows, columns=["cluster", "name", "size", "shared", "fate", "went_to"])

    @property
    def sentence(self) -> str:
        return words.fates(self.fates["fate"], self.names)

    @property
    def caution(self) -> str:
        broken = self.preservation.table[self.fates["fate"].isin([SPLIT, LOST])]
        return words.breaking_by_chance(broken["preserved"], self.names[1])

    @cached_property
    def edges(self) -> pd.DataFrame:
        """Return each protein's strongest edges in either set, the most surely changed first.

        They were picked from all pairs by the same data, so q-values are corrected for all pairs.
        Similar genes and near-copies come last: they tell how each study shared out its peptides.
        """
        sides = list(zip((self.first, self.second), self.shared, strict=True))
        networks = [side.fit.network.among(own) for side, own in sides]
        a, b = np.unique(np.vstack([n.pairs[n.strongest(EDGES_EACH)] for n in networks]), axis=0).T
        r = np.array([_products(side.dataset.rank_profiles, own[a], own[b]) for side, own in sides])
        error = np.sqrt(sum(1 / max(side.dataset.effective_n - 3, 1) for side, _ in sides))
        z = np.diff(np.arctanh(r.clip(-0.999, 0.999)), axis=0)[0] / error
        p = self.shared.shape[1]
        q = false_discovery_control(2 * ndtr(-np.abs(z))) * p * (p - 1) / 2 / max(len(z), 1)
        partial = [partial_correlations(side.partition, own[a], own[b]) for side, own in sides]
        before = self.first.partition
        alike = before.identities.one_family(self.shared[0, a], self.shared[0, b])
        alike |= (r > _NEAR_COPY).any(axis=0)
        table = pd.DataFrame(
            {
                "protein_a": before.names(self.shared[0, a]),
                "protein_b": before.names(self.shared[0, b]),
                "correlation_from": r[0].round(4),
                "correlation_to": r[1].round(4),
                "partial_correlation_from": partial[0].round(4),
                "partial_correlation_to": partial[1].round(4),
                "z": z.round(2),
                "q_value": q.clip(max=1),
                "alike": alike,
            }
        )
        return table.iloc[np.lexsort((-np.abs(z), alike))].reset_index(drop=True)

    def labelled_edges(self, most: int) -> pd.DataFrame:
        """Return the first few changed edges, under the names that a screen shows."""
        label, edges = self.first.partition.identities.label_of, self.edges.head(most)
        return edges.assign(**{end: edges[end].map(label) for end in ("protein_a", "protein_b")})


def fate_of(destinations: np.ndarray) -> tuple[str, list[tuple[int, int]]]:
    """Return a cluster's fate and pieces, from its members' clusters elsewhere (0 for none)."""
    total = len(destinations)
    if total < FEWEST_MEMBERS:
        return UNMEASURED, []
    clusters, sizes = np.unique(destinations[destinations > 0], return_counts=True)
    least = np.clip(total / 5, 2, 4)
    pieces = [(int(clusters[i]), int(sizes[i])) for i in np.argsort(-sizes, kind="stable")]
    pieces = [(cluster, size) for cluster, size in pieces if size >= least]
    if 2 * sum(size for _, size in pieces) <= total:
        return LOST, pieces
    return KEPT if len(pieces) == 1 or 3 * pieces[0][1] >= 2 * total else SPLIT, pieces


def _products(profiles: np.ndarray, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    found = np.empty(len(first))
    for start in range(0, len(first), _BLOCK):
        rows = slice(start, start + _BLOCK)
        found[rows] = np.einsum("ij,ij->i", profiles[first[rows]], profiles[second[rows]])
    return found
