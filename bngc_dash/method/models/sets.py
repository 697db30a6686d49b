"""Score gene sets in each sample, and measure how far a set stands out among all genes."""

from dataclasses import dataclass

import numpy as np
from propcache.api import cached_property
from scipy import sparse

# The genes of a set are taken to correlate this much, as in limma's camera, so that a large set
# does not lead just for its size.
_CORRELATION = 0.01


@dataclass(frozen=True, eq=False)
class Sets:
    """Sets list their proteins, and weigh the sites or isoforms of one gene together as one."""

    members: sparse.csr_array  # sets × proteins, with no empty set
    genes: np.ndarray  # a number for each protein, which the forms of one gene share

    @cached_property
    def votes(self) -> sparse.csr_array:
        """Return the weight of each protein in each set. Those of one gene add up to 1."""
        proteins, starts = self.members.indices, self.members.indptr
        weights = np.ones(len(proteins))
        shared = np.flatnonzero(self._forms[proteins] > 1)
        pairs = (np.searchsorted(starts, shared, "right") << 32) + self.genes[proteins[shared]]
        _, pair, times = np.unique(pairs, return_inverse=True, return_counts=True)
        weights[shared] = 1 / times[pair]
        return sparse.csr_array((weights, proteins, starts), self.members.shape)

    @cached_property
    def sizes(self) -> np.ndarray:
        """Count each set's genes."""
        return self.votes.sum(axis=1).round().astype(int)

    @cached_property
    def _forms(self) -> np.ndarray:
        return np.bincount(self.genes)[self.genes]

    def only(self, kept: np.ndarray) -> "Sets":
        return Sets(self.members[kept], self.genes)

    def proteins(self, index: int) -> np.ndarray:
        return self.members.indices[self.members.indptr[index] : self.members.indptr[index + 1]]

    def means(self, values: np.ndarray) -> np.ndarray:
        """Average over each set's genes. `values` has a row for each protein, and no gaps."""
        return ((self.votes @ values).T / self.sizes).T

    def overall(self, values: np.ndarray, among: np.ndarray) -> np.ndarray:
        """Average over the genes of the proteins that `among` marks. With none, it is 0."""
        weights = among / self._forms
        return weights @ values / (weights.sum() or 1)

    def excess(self, effects: np.ndarray) -> np.ndarray:
        """Return the proteins' effects in standard deviations of all genes', from their median."""
        of_genes = self._by_gene(effects)[np.unique(self.genes)]
        return (effects - np.median(of_genes)) / (of_genes.std() or 1)

    def _by_gene(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self.genes, values / self._forms)

    def enrichment(self, excess: np.ndarray) -> np.ndarray:
        """Return camera's score: each set's mean excess, in standard errors of such a mean."""
        return self.votes @ excess / self.errors

    def enrichment_without_best(self, excess: np.ndarray) -> np.ndarray:
        """Return the score without each set's highest gene, so that no one gene makes it."""
        shares = self._by_gene(excess)[self.genes][self.votes.indices]
        best = np.maximum.reduceat(shares, self.votes.indptr[:-1]) if len(shares) else shares
        return (self.votes @ excess - best) / self.errors

    @cached_property
    def errors(self) -> np.ndarray:
        """Return the standard deviation of the sum of each set's excesses, by chance."""
        return np.sqrt(self.sizes * (1 + (self.sizes - 1) * _CORRELATION))
