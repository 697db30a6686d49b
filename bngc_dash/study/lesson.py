"""Set one simulated data set beside its truth, and its errors beside the paper's bounds."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd
from propcache.api import cached_property

from bngc_dash.method.clusters.embedding import laplacian
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.group import Group
from bngc_dash.results.result import Facts
from bngc_dash.study.simulation import Simulated, check_simulation, simulate_blocks
from bngc_dash.support.bundle import Arrays

MOST = 500  # samples or proteins


def lesson_data(n: int, p: int, k: int, seed: int) -> Simulated:
    """Simulate a study. Another `n` gives more or fewer samples of the same true network."""
    check_simulation(n, p, k, MOST)
    whole = simulate_blocks(MOST, p, k, np.random.default_rng([seed, p, k]))
    assert whole.dataset.values is not None
    return replace(whole, dataset=replace(whole.dataset, n=n, values=whole.dataset.values[:n]))


@dataclass(frozen=True, eq=False)
class Lesson(Group):
    """A lesson is the analysis of simulated data, whose true blocks and network are known."""

    kind = "lesson"

    analysis: Analysis
    k: int
    truth_depends_on_n: bool = False  # a saved lesson may have n in the seed of its true network

    @property
    def analyses(self) -> tuple[Analysis]:
        return (self.analysis,)

    @property
    def title(self) -> str:
        return self.analysis.title

    @property
    def headline(self) -> str:
        return self.analysis.headline

    @property
    def warnings(self) -> list[str]:
        unnamed = self.analysis.catalog.warning  # simulated proteins are no genes
        return [text for text in self.analysis.warnings if text != unnamed]

    def pack(self) -> tuple[Facts, Arrays]:
        return {"k": self.k, "truth_depends_on_n": self.truth_depends_on_n}, {}

    @classmethod
    def unpack(cls, analyses: tuple[Analysis, ...], facts: Facts, arrays: Arrays) -> Self:
        return cls(analyses[0], facts["k"], facts.get("truth_depends_on_n", True))

    @cached_property
    def truth(self) -> Simulated:
        dataset = self.analysis.dataset
        size, seed = (dataset.n, len(dataset.proteins), self.k), self.analysis.settings.seed
        if self.truth_depends_on_n:
            check_simulation(*size, MOST)
            return simulate_blocks(*size, np.random.default_rng([seed, *size]))
        return lesson_data(*size, seed)

    @cached_property
    def weights(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the true and estimated weights, less lone proteins, which theory excludes."""
        true = np.abs(self.truth.partial_correlation)
        linked = np.ix_(true.any(axis=1), true.any(axis=1))
        network = self.analysis.fit.network
        return true[linked], network.matrix(np.abs(network.partial_correlation)).toarray()[linked]

    @cached_property
    def eigenpairs(self) -> list[tuple[np.ndarray, np.ndarray]]:
        return [np.linalg.eigh(laplacian(weights)) for weights in self.weights]

    @property
    def blocks(self) -> int:
        """Count the true blocks of two or more, which is how many true eigenvalues are zero."""
        return int((np.bincount(self.truth.labels) > 1).sum())

    @cached_property
    def bounds(self) -> pd.DataFrame:
        """Tabulate the errors of the estimated Laplacian beside the bounds that theory gives."""
        true, estimated = self.weights
        (true_values, true_vectors), (values, vectors) = self.eigenpairs
        p, k = len(true), self.blocks
        error = float(np.linalg.norm(laplacian(estimated) - laplacian(true), 2))
        sine = float(np.linalg.norm(true_vectors[:, k:].T @ vectors[:, :k], 2))
        gap = true_values[k]

        degree = np.concatenate([true.sum(axis=1), estimated.sum(axis=1)])
        kappa = max(0.5, np.log(degree.max()) / np.log(p))
        theorem = np.log(p) ** 0.75 * p ** (kappa - 0.25) * np.linalg.norm(estimated - true)
        needed = np.sqrt(p / np.log(p))
        rows = [
            ("Largest shift of an eigenvalue", np.abs(values - true_values).max(), error,
             "Weyl: ‖L − 𝓛‖", "Always holds"),
            ("Turn of the eigenvectors, ‖sin Θ‖", sine, error / gap, "The paper: ‖L − 𝓛‖ / δ",
             _condition(gap > 2 * error, f"a gap δ over {2 * error:.2f}; it is {gap:.2f}")),
            ("Turn of the eigenvectors, ‖sin Θ‖", sine, 2 * error / gap,
             "Davis–Kahan with the true gap: 2‖L − 𝓛‖ / δ", "Always holds"),
            ("Error of the Laplacian, ‖L − 𝓛‖", error, theorem, "The paper's Theorem 5.1",
             _condition(degree.min() >= needed and kappa < 1,
                        f"degrees of {needed:.1f} or more; the least is {degree.min():.2f}")),
        ]  # fmt: skip
        return pd.DataFrame(rows, columns=["error", "observed", "bound", "source", "condition"])


def _condition(met: bool, need: str) -> str:
    return f"{'Met' if met else 'Not met'}: needs {need}"
