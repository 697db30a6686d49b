"""Decide whether a study borrows from the atlas, and which of its clusters are its own."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np
from propcache.api import cached_property

from bngc_dash.gene_sets.identity import Identities
from bngc_dash.method import borrowing
from bngc_dash.method.borrowing import Borrowing
from bngc_dash.method.chance.tightness import RandomSets, SetPrior, beats_any_choice
from bngc_dash.method.partitions import count_major
from bngc_dash.method.tuning import FEWEST_MATCHED, atlas_share
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.reference import atlas as reference
from bngc_dash.reference.genes import gene_table
from bngc_dash.reference.names import site_of
from bngc_dash.reference.organisms import OTHER
from bngc_dash.results.settings import Settings
from bngc_dash.support.sizes import FEW_SAMPLES
from bngc_dash.support.threads import one_blas_thread

OWN, BORROWED = "own", "borrowed"
SAVED_TABLES = ("is_own", "seen_in")  # of `Origins`
# Of the study's correlations on the atlas's. Shuffled names give under 0.01, real ones over 0.06.
LEAST_SLOPE = 0.03

_TRANSCRIPT = re.compile(r"ENS[A-Z]*T\d{6}|[NX][MR]_\d")
_MOST_GENES = 14_000  # more than mass spectrometry measures in one study


def may_borrow(dataset: Dataset, settings: Settings) -> bool:
    """Tell from the sizes and settings alone whether the atlas might be used."""
    if settings.atlas is False or settings.preset == "published":
        return False
    return bool(settings.atlas or atlas_share(dataset.n, len(dataset.proteins)))


def borrowing_for(dataset: Dataset, settings: Settings) -> tuple[Borrowing, np.ndarray | None]:
    """Decide how much to borrow. Also returns the atlas's profiles of the proteins, if any is."""
    if reason := _reason_before_looking(dataset, settings):
        return Borrowing(reason=reason), None
    atlas, forced = reference.load_atlas(), bool(settings.atlas)
    blocks = _blocks(dataset, atlas)
    matched = int(np.any([block.any(axis=1) for block in blocks], axis=0).sum())
    share = atlas_share(dataset.n, matched, forced)
    if not share:
        reason = f"only {matched:,} of these {len(dataset.proteins):,} proteins match its genes"
        return Borrowing(reason=reason), None
    profiles, slope = borrowing.matching_profiles(dataset.rank_profiles, blocks, share)
    if slope < LEAST_SLOPE and not forced:
        return Borrowing(reason="the correlations in these data do not follow it"), None
    return Borrowing(share, atlas.version, atlas.studies), profiles


def _reason_before_looking(dataset: Dataset, settings: Settings) -> str:
    if settings.preset == "published":
        return "the published method has none"
    if settings.atlas is not None:
        return _why_not_for(dataset.identities) if settings.atlas else "it was switched off"
    if dataset.n >= FEW_SAMPLES:
        return f"a study of {FEW_SAMPLES} or more samples can stand alone"
    return why_no_proteome(dataset)


def why_no_proteome(dataset: Dataset) -> str:
    """Say how these data differ from what the atlas describes; "" if they do not."""
    names = dataset.proteins
    if reason := _why_not_for(dataset.identities):
        return reason
    if len(names) <= FEWEST_MATCHED or dataset.identities.is_panel:
        return "it describes whole proteomes, and these are no more proteins than a panel has"
    genes = [rows[0] for rows in dataset.identities.rows if rows]
    if len(genes) < len(names) / 2:
        return "most of these names could not be matched to genes"
    distinct, some = set(genes), names[:: 1 + len(names) // 500]
    if len(distinct) < 0.6 * len(genes) or np.mean([bool(site_of(name)) for name in some]) > 0.5:
        return "it describes whole proteins, and these look like sites or peptides"
    coding = np.mean([bool(gene_table().accession(gene)) for gene in distinct])
    named_as_rna = np.mean([bool(_TRANSCRIPT.match(name)) for name in some]) > 0.5
    if named_as_rna or coding < 0.95 or len(distinct) > _MOST_GENES:
        return "it describes proteins, and these look like RNA"
    return ""


def _why_not_for(identities: Identities) -> str:
    if identities.organism.uses_human_sets and identities.organism != OTHER:
        return ""
    return f"it is of human tissues, and these proteins are from {identities.organism_name}"


def _blocks(dataset: Dataset, atlas: reference.Atlas) -> list[np.ndarray]:
    symbols = gene_table().symbols
    genes = [symbols[rows[0]] if rows else "" for rows in dataset.identities.rows]
    return [block.profiles(genes) for block in atlas.blocks]


@dataclass(frozen=True, eq=False)
class Origins:
    """Where the evidence for each major cluster lies, in tables of λ × clusters."""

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
        blocks = _blocks(self.dataset, reference.load_atlas())
        prior = SetPrior(borrowing.joined_profiles(blocks, np.ones(len(blocks))))
        random_sets = RandomSets(profiles)

        def judge(labels: np.ndarray, count: int) -> np.ndarray:
            is_beyond_choice = beats_any_choice(profiles, labels, count, n, prior)
            return is_beyond_choice & random_sets.beaten_by(labels, count)

        return self._table(judge)

    @cached_property
    def seen_in(self) -> np.ndarray | None:
        """Count the reference studies where each cluster holds. Only a proteome has these."""
        if "seen_in" in self.saved or (not self.share and why_no_proteome(self.dataset)):
            return self.saved.get("seen_in")
        atlas, studies = reference.load_atlas(), defaultdict(list)
        for block, profiles in zip(atlas.blocks, _blocks(self.dataset, atlas), strict=True):
            studies[block.study].append(self._table(RandomSets(profiles).beaten_by))
        return np.array(sum(np.max(tables, axis=0) for tables in studies.values()), np.int8)

    @one_blas_thread()
    def _table(self, judge: Callable[[np.ndarray, int], np.ndarray]) -> np.ndarray:
        counts = [count_major(labels) for labels in self.path]
        table = np.zeros((len(counts), max(counts)), np.int8)
        for step in np.flatnonzero(counts):
            table[step, : counts[step]] = judge(self.path[step], counts[step])
        return table
