"""Word the reasons to doubt a network: noise, instability, a short run, and what was borrowed."""

import math
from dataclasses import dataclass

from bngc_dash.method.fit import Fit
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.results.origins import BORROWED
from bngc_dash.results.partition import Partition
from bngc_dash.results.settings import Settings
from bngc_dash.support.sizes import FEW_SAMPLES
from bngc_dash.support.wording import count

# Below this agreement between the two chains, the sampler has not run long enough.
CONVERGED = 0.9

NOISE_WARNING = (
    "These proteins are no more related than they would be in shuffled data. "
    "The clusters are most likely chance: do not interpret them."
)
NOISE_BESIDE_ANSWER = (
    "The network shows no more than shuffled data would, so do not interpret its clusters. "
    "The tests of proteins and pathways do not rest on it."
)


@dataclass(frozen=True, eq=False)
class Caveats:
    """Caveats are sentences on how far a network can be trusted. Each is "" unless it applies."""

    dataset: Dataset
    settings: Settings
    fit: Fit
    partition: Partition
    has_structure: bool
    has_question: bool

    @property
    def noise(self) -> str:
        """Warn that the network shows no more than chance. No other warning then applies."""
        if self.has_structure:
            return ""
        return NOISE_BESIDE_ANSWER if self.has_question else NOISE_WARNING

    @property
    def unstable(self) -> str:
        """Warn that the scores of most clusters do not come back in the refits."""
        stable, total = self.partition.n_stable_scores, self.partition.n_major
        if self.noise or self.partition.refits is None or 2 * stable >= total:
            return ""
        some = f"Only {stable:,}" if stable else "None"
        return (
            f"{some} of the {count(total, 'cluster')} {'recur' if stable > 1 else 'recurs'} when "
            "the samples are drawn again. Treat the faint ones as tentative."
        )

    @property
    def agreement(self) -> str:
        """Write the chains' agreement, rounded down so that a near miss does not look enough."""
        return f"{math.floor(100 * self.fit.network.chain_agreement) / 100:.2f}"

    @property
    def unsettled(self) -> str:
        """Warn that the sampler needs a longer run."""
        if self.noise or self.fit.network.chain_agreement >= CONVERGED:
            return ""
        return (
            "The sampler has not settled: its two runs agree on the edges at only "
            f"{self.agreement}, where {CONVERGED} is wanted. Run it for more than "
            f"{self.settings.sweeps:,} sweeps."
        )

    @property
    def atlas_note(self) -> str:
        """Say what was borrowed, or why nothing was where a reader might expect it."""
        borrowing, dataset = self.fit.borrowing, self.dataset
        if borrowing.share:
            return (
                f"An atlas of {len(borrowing.studies)} reference studies gave "
                f"{borrowing.share:.0%} of the correlations that placed the proteins. Edges' "
                "probabilities and correlations, memberships and tests use these samples alone."
            )
        is_expected = self.settings.atlas or dataset.n < FEW_SAMPLES
        if not (borrowing.reason and is_expected) or dataset.values is None:
            return ""
        return f"The atlas of reference proteomes was not used, as {borrowing.reason}."

    @property
    def atlas_warning(self) -> str:
        """Warn that the clusters of a small study lean on the atlas."""
        share, n = self.fit.borrowing.share, self.dataset.n
        if self.noise or not share or n >= FEW_SAMPLES:
            return ""
        if share == 1:
            return (
                f"There are only {n} samples, so the network and its clusters are those of an "
                "atlas of reference proteomes. The scores, memberships and tests come from these "
                "samples."
            )
        return (
            f"There are only {n} samples, so strength was borrowed from an atlas of reference "
            f"proteomes. These samples alone show {self._n_own:,} of the "
            f"{count(self.partition.n_major, 'cluster')}; the others are marked as borrowed, and "
            "their names are not this study's discoveries."
        )

    @property
    def atlas_line(self) -> str:
        """Say the same as that warning in one line, which stands under the network."""
        if not self.atlas_warning:
            return ""
        lead = f"With {self.dataset.n} samples, the clusters"
        if self.fit.borrowing.share == 1:
            return f"{lead} are an atlas's. The scores and tests are your own."
        return (
            f"{lead} lean on an atlas of other studies: these samples alone show "
            f"{self._n_own:,} of the {self.partition.n_major:,}."
        )

    @property
    def _n_own(self) -> int:
        return self.partition.n_major - self.partition.support.count(BORROWED)
