"""Decide whether a study borrows from the atlas, and how much."""

import re

import numpy as np

from bngc_dash.gene_sets.identity import Identities
from bngc_dash.method import borrowing
from bngc_dash.method.borrowing import Borrowing
from bngc_dash.method.tuning import FEWEST_MATCHED, atlas_share
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.reference import atlas as reference
from bngc_dash.reference.genes import gene_table
from bngc_dash.reference.names import site_of
from bngc_dash.reference.organisms import OTHER
from bngc_dash.results.settings import Settings
from bngc_dash.support.sizes import FEW_SAMPLES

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
    blocks = atlas_profiles(dataset, atlas)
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
    return why_unlike_atlas(dataset)


def why_unlike_atlas(dataset: Dataset) -> str:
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


def atlas_profiles(dataset: Dataset, atlas: reference.Atlas) -> list[np.ndarray]:
    """Return the profiles of the study's proteins in each of the atlas's blocks."""
    symbols = gene_table().symbols
    genes = [symbols[rows[0]] if rows else "" for rows in dataset.identities.rows]
    return [block.profiles(genes) for block in atlas.blocks]
