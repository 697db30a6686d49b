"""Hold one partition of the proteins, and the tables that screens and exports draw from it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from propcache.api import cached_property

from bngc_dash.gene_sets.catalog import Catalog
from bngc_dash.gene_sets.identity import Identities
from bngc_dash.gene_sets.scoring import SIGNIFICANT as SIGNIFICANT
from bngc_dash.gene_sets.scoring import Scores, SetHit
from bngc_dash.method import scores as scoring
from bngc_dash.method.network import Network
from bngc_dash.method.partitions import count_major, in_major
from bngc_dash.method.stability import STABLE, STABLE_SCORE, score_stability
from bngc_dash.method.themes import FEW_CLUSTERS, find_themes, inherit_themes
from bngc_dash.results.origins import BORROWED, OWN, Origins

ENRICHED = 0.5
_LINKS_EACH = 5
_SETS_IN_OVERVIEW = 5


@dataclass(frozen=True, eq=False)
class Partition:
    """A partition is the clusters of one network at one λ, with their scores, names and themes."""

    proteins: tuple[str, ...]
    labels: np.ndarray  # 1 is the largest cluster
    lineage: Sequence[int]  # for each major cluster, the identity that gives it its colour
    network: Network
    profiles: np.ndarray  # see method/correlation.py
    n: int  # the number of samples behind them
    catalog: Catalog
    stability: np.ndarray | None = None
    certainty: np.ndarray | None = None  # the same score, over the mixture's draws
    # The partition at the default λ, whose themes hold still while the clusters move.
    home: "Partition | None" = None
    # How many of the strongest ties are listed as edges, whatever their probability.
    listed_ties: int = 0
    refits: np.ndarray | None = None  # refits × proteins: the labels behind `stability`
    origins: Origins | None = None  # of one study's clusters, and the `step` of λ that these are
    step: int = 0

    @cached_property
    def n_major(self) -> int:
        return count_major(self.labels)

    @cached_property
    def degree(self) -> np.ndarray:
        """Return the total strength of each protein's edges."""
        return self.network.totals(self.network.strength)

    @cached_property
    def inner_degree(self) -> np.ndarray:
        """Return the total strength of each protein's edges within its own cluster."""
        network = self.network
        return network.totals(network.strength * np.equal(*self.labels[network.pairs.T]))

    def members(self, cluster: int) -> np.ndarray:
        """Return a cluster's proteins, those best connected within it first."""
        order, ends = self._by_cluster
        return order[ends[cluster - 1] : ends[cluster]] if 0 < cluster < len(ends) else order[:0]

    @cached_property
    def _by_cluster(self) -> tuple[np.ndarray, np.ndarray]:
        return np.lexsort((-self.inner_degree, self.labels)), np.cumsum(np.bincount(self.labels))

    def hub(self, cluster: int) -> int:
        return int(self.members(cluster)[0])

    @cached_property
    def scores(self) -> np.ndarray:
        """Return each major cluster's score at unit length, over the samples if there are any."""
        return scoring.cluster_scores(self.profiles, self.labels)

    @cached_property
    def membership(self) -> np.ndarray:
        return scoring.membership(self.profiles, self.labels, self.scores)

    @cached_property
    def score_stability(self) -> np.ndarray | None:
        """Return how well each major cluster's score comes back in the refits, if there are any."""
        if self.refits is None:
            return None
        return score_stability(self.profiles, self.labels, self.scores, self.refits).round(4)

    @property
    def n_stable_scores(self) -> int:
        """Count the major clusters whose scores come back in the refits."""
        scores = self.score_stability
        return 0 if scores is None else int((scores >= STABLE_SCORE).sum())

    def count_firm(self, measure: np.ndarray | None) -> int:
        """Count the major clusters whose members' mean stability or certainty is high enough."""
        major = slice(1, self.n_major + 1)
        means = np.bincount(self.labels, measure)[major] / np.bincount(self.labels)[major]
        return int((means >= STABLE).sum())

    @cached_property
    def support(self) -> list[str]:
        """Return "own" for each major cluster that this study alone shows, or else "borrowed"."""
        return self.origins.support(self.step) if self.origins else [OWN] * self.n_major

    def is_borrowed(self, cluster: int) -> bool:
        return cluster <= self.n_major and self.support[cluster - 1] == BORROWED

    @property
    def borrows(self) -> bool:
        """Return whether the atlas had a part in finding the clusters."""
        return bool(self.origins and self.origins.share)

    @property
    def seen_in(self) -> np.ndarray | None:
        """Count the reference studies in which each major cluster of a proteome holds."""
        seen = self.origins.seen_in if self.origins else None
        return None if seen is None else seen[self.step, : self.n_major]

    @property
    def new_clusters(self) -> list[int]:
        """Return the clusters that are this study's own, and that hold in no reference study."""
        if self.seen_in is None:
            return []
        return [k + 1 for k in np.flatnonzero(self.seen_in == 0).tolist() if self.support[k] == OWN]

    @cached_property
    def protein_themes(self) -> np.ndarray:
        """Return each protein's theme, from 1 for the largest at the default λ, or 0 for none."""
        if self._themes_source is self:
            return find_themes(self.profiles, self.labels, self.n)
        return inherit_themes(self.profiles, self.labels, self._themes_source.protein_themes)

    @cached_property
    def themes(self) -> np.ndarray:
        """Return the theme of each major cluster, at entry [cluster - 1]; 0 if it follows none."""
        return self._cluster_themes[: self.n_major]

    @property
    def _cluster_themes(self) -> np.ndarray:
        return self.protein_themes[np.unique(self.labels, return_index=True)[1]]

    @property
    def _themes_source(self) -> "Partition":
        """Return the partition that defines the themes: that at the default λ, if it has any."""
        return self.home if self.home and self.home.n_major > FEW_CLUSTERS else self

    @property
    def home_themes(self) -> np.ndarray:
        """Return each protein's theme at the λ at which the themes are scored."""
        return self._themes_source.protein_themes

    @property
    def has_themes(self) -> bool:
        """Return whether themes gather the clusters. If those are few, each is its own theme."""
        return self._themes_source.n_major > FEW_CLUSTERS

    @property
    def module_levels(self) -> tuple[str, ...]:
        """Return the kinds of module that are worth showing apart, the broadest first."""
        return ("theme", "cluster") if self.has_themes else ("cluster",)

    @property
    def n_themes(self) -> int:
        return int(self._themes_source.protein_themes.max())

    @cached_property
    def theme_scores(self) -> np.ndarray:
        """Return a unit-length row for each theme, as `scores` has for each cluster."""
        if self._themes_source is not self:
            return self._themes_source.theme_scores
        return scoring.group_scores(self.profiles, self.protein_themes, self.n_themes)

    def theme_members(self, theme: int) -> np.ndarray:
        """Return the theme's proteins, those that follow its score best first."""
        members = np.flatnonzero(self.protein_themes == theme)
        return members[np.argsort(-self.profiles[members] @ self.theme_scores[theme - 1])]

    def theme_hub(self, theme: int) -> int:
        """Return the protein that follows the theme's score best, which is the same at any λ."""
        return int(self._themes_source.theme_members(theme)[0])

    def theme_caption(self, theme: int) -> str:
        """Return what the page calls a theme: its name, or else that of its hub."""
        if not theme:
            return "Clusters of no theme"
        if not self.has_themes:
            return self.caption(theme)
        hub = self.identities.short_label(self.theme_hub(theme))
        return self.theme_name(theme) or f"{hub} theme"

    @cached_property
    def theme_table(self) -> pd.DataFrame:
        """Return a row for each theme: its size, name and hub, and the major clusters in it."""
        numbers = range(1, self.n_themes + 1)
        inside = (np.flatnonzero(self.themes == number) + 1 for number in numbers)
        return pd.DataFrame(
            {
                "theme": np.array(numbers, int),
                "size": np.bincount(self.protein_themes, minlength=len(numbers) + 1)[1:],
                "name": pd.array([self.theme_name(number) for number in numbers], "str"),
                "hub": pd.array(self.names([self.theme_hub(number) for number in numbers]), "str"),
                "clusters": pd.array(["; ".join(map(str, own)) for own in inside], "str"),
            }
        )

    def names(self, indices: Sequence[int] | np.ndarray) -> list[str]:
        return [self.proteins[i] for i in indices]

    @cached_property
    def clusters(self) -> pd.DataFrame:
        table = pd.DataFrame({"protein": self.proteins, "cluster": self.labels.astype(int)})
        if self.stability is not None:
            table["stability"] = self.stability
        return table.assign(
            gene=pd.array(["; ".join(genes) for genes in self.identities.genes], "str"),
            membership=self.membership.round(4),
            theme=_blank_if_zero(self.protein_themes),
        )

    @cached_property
    def links(self) -> pd.DataFrame:
        """Return the `probable` pairs and each protein's few strongest ties, strongest first.

        The proteins are given as indices `i` and `j`.
        """
        if self.home is not None:  # the same at any λ
            return self.home.links
        network = self.network
        wanted = network.is_edge | network.strongest(_LINKS_EACH)
        chosen = network.select(wanted | (network.strength > self._least_listed))
        chosen = chosen.select(np.lexsort((-np.abs(chosen.partial_correlation), -chosen.strength)))
        measures = {
            name: getattr(chosen, name).astype(float).round(6).clip(-1, 1)
            for name in ("partial_correlation", "probability", "strength", "correlation")
        }
        i, j = chosen.pairs.T
        return pd.DataFrame({"i": i, "j": j, **measures, "probable": chosen.is_edge})

    @cached_property
    def _least_listed(self) -> float:
        if not self.listed_ties:
            return np.inf
        return float(np.sort(np.append(self.network.strength, 0))[-self.listed_ties - 1 :][0])

    @cached_property
    def is_listed(self) -> np.ndarray:
        """Return whether each link is one of the `edges`. The others only place proteins."""
        links = self.links
        is_strong_tie = (links.index < self.listed_ties) & (links["strength"] > 0)
        return (links["probable"] | is_strong_tie).to_numpy()

    @cached_property
    def edges(self) -> pd.DataFrame:
        """Return the pairs more likely joined than not, and the `listed_ties`; strongest first."""
        table = self.links.assign(known=self.known)[self.is_listed].reset_index(drop=True)
        ends = {"source": self.names(table["i"]), "target": self.names(table["j"])}
        return pd.DataFrame(ends, dtype="str").join(table.drop(columns=["i", "j", "probable"]))

    @cached_property
    def known(self) -> np.ndarray:
        """Return whether STRING or a shared complex already has each of the links."""
        if self.home is not None:
            return self.home.known
        return self.identities.known(self.links["i"].to_numpy(), self.links["j"].to_numpy())

    @property
    def identities(self) -> Identities:
        return self.catalog.identities

    @cached_property
    def set_scores(self) -> Scores:
        return Scores(self.catalog, self.labels, self.n_major)

    @property
    def enrichment(self) -> pd.DataFrame:
        return self.set_scores.table

    def name(self, cluster: int) -> str:
        """Return a cluster's name, or "" if nothing describes enough of it."""
        return self.set_scores.names[cluster - 1] if 1 <= cluster <= self.set_scores.count else ""

    def caption(self, cluster: int) -> str:
        """Return what the page calls a cluster: its name, or else that of its hub."""
        return self.name(cluster) or f"{self.identities.short_label(self.hub(cluster))} cluster"

    def sets(self, cluster: int) -> list[SetHit]:
        return self.set_scores.sets(cluster)

    def outside_naming_set(self, cluster: int) -> np.ndarray:
        """Return a cluster's members that are not in the set that names it; none if no set does."""
        if not self.name(cluster) or self.set_scores.naming_sets[cluster - 1] < 0:
            return np.zeros(0, int)
        members = self.members(cluster)
        inside = self.catalog.members(self.set_scores.naming_sets[cluster - 1])
        return members[~np.isin(members, inside)]

    def theme_name(self, theme: int) -> str:
        """Return a theme's name, from its sets at the default λ; "" if none is significant."""
        return self._themes_source._theme_names[theme - 1]

    @cached_property
    def _theme_names(self) -> list[str]:
        return Scores(self.catalog, self.protein_themes, self.protein_themes.max()).distinct_names()

    @cached_property
    def overview(self) -> pd.DataFrame:
        """Return the table that sums up the clusters, with a row for each."""
        numbers = range(1, self.labels.max() + 1)
        sizes = np.bincount(self.labels)[1:]
        table = pd.DataFrame({"cluster": numbers, "size": sizes})
        if self.stability is not None:
            table["stability"] = np.bincount(self.labels, self.stability)[1:] / sizes
        leading = (self.set_scores.leading(number, _SETS_IN_OVERVIEW) for number in numbers)
        table["pathways"] = ["; ".join(self.catalog.titles[s] for s in sets) for sets in leading]
        table["members"] = ["; ".join(self.names(self.members(number))) for number in numbers]
        table["name"] = [self.name(number) for number in numbers]
        table["hub"] = self.names([self.hub(number) for number in numbers])
        table["theme"] = _blank_if_zero(self._cluster_themes)
        if self.origins:  # these are blank for the small clusters
            table["support"] = pd.Series([text or None for text in self.support], dtype="str")
            table["seen_in"] = pd.Series(self.seen_in, dtype="Int64")
        if self.score_stability is not None:
            table["score_stability"] = pd.Series(self.score_stability)
        return table

    @cached_property
    def matching(self) -> pd.DataFrame:
        """Tabulate which measured proteins each gene set has, for the sets worth listing."""
        return self.catalog.matching(self.set_scores.ranked.set)

    @property
    def clustered(self) -> int:
        """Count the proteins that are in a major cluster."""
        return int(in_major(self.labels).sum())


def _blank_if_zero(numbers: np.ndarray) -> pd.api.extensions.ExtensionArray:
    return pd.arrays.IntegerArray(numbers.astype(np.int64), numbers == 0)
