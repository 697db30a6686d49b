"""Fit a network to the proteins' profiles, and make the graph to cluster. This is the slow step."""

from dataclasses import dataclass, field, replace

import numpy as np

from bngc_dash.method.borrowing import Borrowing, blend, mixed_graph
from bngc_dash.method.chance.structure import has_partner, has_separate_blocks
from bngc_dash.method.correlation import correlations_of, whiten
from bngc_dash.method.network import Network
from bngc_dash.method.regressions.complete import fit_network
from bngc_dash.method.regressions.screened import (
    Candidates,
    Regressions,
    fit_screened,
    stream_numbers,
)
from bngc_dash.method.regressions.screening import screen
from bngc_dash.method.tuning import ATLAS_SAMPLES, Tuning, auto_tuning, published_tuning
from bngc_dash.method.weights import Graph, blocks_graph, overlapping_graph, published_graph
from bngc_dash.support.progress import Progress, portion

# How far correlations are pulled to zero in the fit that weighs overlapping groups, so that
# near-equal neighbours share weight and do not compete for it.
DAMPING = 0.5


@dataclass(frozen=True)
class Fit:
    """A fit is the outcome of the slow step: the graph to cluster, and the data's structure."""

    structure: str  # "separate", "overlapping" or "none"
    graph: Graph
    on_ranks: bool  # fitted to normal scores, not to the values themselves
    borrowing: Borrowing = field(default_factory=Borrowing)

    @property
    def network(self) -> Network:
        return self.graph.network

    @property
    def tuning(self) -> Tuning:
        return self.graph.tuning


def fit_auto(
    rank_profiles: np.ndarray, n: int, dependent: bool, sweeps: int, seed: int, progress: Progress
) -> Fit:
    """Fit the network, judge its structure, and weigh its edges to suit that.

    `dependent` says whether the correlations exceed chance.
    """
    p = len(rank_profiles)
    screened = _Screened.of(rank_profiles, n, auto_tuning(p, False), portion(progress, 0, 0.15))
    network = screened.edges(sweeps, seed, portion(progress, 0.15, 0.55))
    structure = _structure(network, rank_profiles, n, dependent)
    tuning = auto_tuning(p, structure == "separate")
    if structure == "separate":
        graph = blocks_graph(network, screened.partnered(), tuning)
    else:
        damped = screened.ties(sweeps, seed, portion(progress, 0.55, 1))
        graph = overlapping_graph(network, damped, screened.partnered(), tuning)
    return Fit(structure, graph, on_ranks=True)


def without_network(p: int, dependent: bool) -> Fit:
    """Return an empty fit, for a study with too few samples for any regression."""
    network = Network(p, np.zeros((0, 2), np.int32), *np.zeros((4, 0), np.float32))
    # Nor are they a judge of which members belong in the atlas's clusters.
    tuning = replace(auto_tuning(p, False), least_membership=0.0)
    graph = Graph(network, np.zeros(p, bool), tuning)
    return Fit("overlapping" if dependent else "none", graph, on_ranks=True)


def with_atlas(
    fit: Fit,
    rank_profiles: np.ndarray,
    n: int,
    atlas: np.ndarray,
    sweeps: int,
    seed: int,
    progress: Progress,
) -> Fit:
    """Mix the study's graph with that of its profiles blended with the `atlas`'s."""
    share, tuning = fit.borrowing.share, fit.tuning
    if tuning.weights != "overlapping":
        tuning = auto_tuning(len(atlas), False)
    profiles = blend(rank_profiles, atlas, share)
    samples = round(n / (1 - share)) if share < 1 else ATLAS_SAMPLES
    as_given = replace(tuning, levelling=0.0)  # both sides of the blend are whitened already
    graph = refit_graph(profiles, samples, as_given, sweeps=sweeps, seed=seed, progress=progress)
    blended = replace(graph, tuning=tuning)
    return replace(fit, graph=mixed_graph(fit.network, blended, rank_profiles, share))


def fit_published(
    profiles: np.ndarray,
    correlation: np.ndarray | None,
    n: int,
    dependent: bool,
    sweeps: int,
    seed: int,
    progress: Progress,
) -> Fit:
    """Fit as the paper does: to the whole `correlation` matrix or, with none, by screening."""
    tuning = published_tuning(len(profiles))
    if correlation is None:
        graph = refit_graph(profiles, n, tuning, sweeps=sweeps, seed=seed, progress=progress)
    else:
        network = fit_network(correlation, n, sweeps=sweeps, seed=seed, progress=progress)
        graph = published_graph(network, tuning)
    return Fit(_structure(graph.network, profiles, n, dependent), graph, on_ranks=False)


def tie_sweeps(sweeps: int) -> int:
    """Return the number of sweeps for the damped fit, which needs fewer as it mixes quickly."""
    return max(sweeps // 2, min(sweeps, 20))


def _structure(network: Network, profiles: np.ndarray, n: int, dependent: bool) -> str:
    if not dependent:
        return "none"
    return "separate" if has_separate_blocks(network, profiles, n) else "overlapping"


def refit_graph(
    profiles: np.ndarray, n: int, tuning: Tuning, *, sweeps: int, seed: int, progress: Progress
) -> Graph:
    """Fit the graph of other profiles, under a tuning that is already chosen.

    It is only for clustering: the fit that reports the edges is skipped where it gives no weights.
    """
    if not tuning.candidates:
        correlation = correlations_of(profiles)
        network = fit_network(correlation, n, sweeps=sweeps, seed=seed, progress=progress)
        return published_graph(network, tuning)
    screened = _Screened.of(profiles, n, tuning, portion(progress, 0, 0.25))
    if tuning.weights == "overlapping":
        damped = screened.ties(sweeps, seed, portion(progress, 0.25, 1))
        return overlapping_graph(damped, damped, screened.partnered(), tuning)
    network = screened.edges(sweeps, seed, portion(progress, 0.25, 1))
    if tuning.weights == "blocks":
        return blocks_graph(network, screened.partnered(), tuning)
    return published_graph(network, tuning)


@dataclass(frozen=True)
class _Screened:
    """Screened profiles have each protein's candidates chosen, which both fits then use."""

    profiles: np.ndarray
    n: int
    whitened: np.ndarray
    candidates: Candidates
    streams: np.ndarray

    @classmethod
    def of(cls, profiles: np.ndarray, n: int, tuning: Tuning, progress: Progress) -> "_Screened":
        whitened = whiten(profiles, tuning.levelling) if tuning.levelling else profiles
        nearest = screen(whitened, tuning.candidates, progress)
        return cls(profiles, n, whitened, Candidates.of(nearest), stream_numbers(profiles, nearest))

    def edges(self, sweeps: int, seed: int, progress: Progress) -> Network:
        """Fit the edges that are reported. The prior counts every protein, so noise gets none."""
        regressions = Regressions(self.profiles, len(self.profiles), self.streams)
        return fit_screened(self.candidates, self.n, regressions, sweeps, seed, progress)

    def ties(self, sweeps: int, seed: int, progress: Progress) -> Network:
        """Fit the ties that are clustered. Its prior admits more, as false ties do little harm."""
        regressions = Regressions(
            self.whitened, self.candidates.nearest.shape[1], self.streams, DAMPING
        )
        sweeps = tie_sweeps(sweeps)
        return fit_screened(self.candidates, self.n, regressions, sweeps, seed, progress)

    def partnered(self) -> np.ndarray:
        return has_partner(self.profiles, self.candidates.nearest, self.n)
