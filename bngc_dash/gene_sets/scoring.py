"""Score one partition against a catalog of gene sets, and name its groups."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from propcache.api import cached_property
from scipy import sparse

from bngc_dash.gene_sets import kinship, naming, naming_words
from bngc_dash.gene_sets.catalog import Catalog, SetBlock
from bngc_dash.method.enrichment import Overlaps, enrichment_probability, significance
from bngc_dash.reference.credits import LIBRARIES, PATHWAYS

SIGNIFICANT = 0.05
# Past this many pairs of cluster and set, the table keeps only the rows with some evidence.
MOST_ROWS = 100_000
LISTED_BELOW = 0.01
# A set is a near-duplicate if a better one holds this share of its proteins in the cluster.
_FOLD_SHARE = 0.6
# A theme holds many things, so a smaller share may name it, at first with "etc.".
_LEAST_OF_THEME, _MUCH_OF_THEME = 0.03, 0.15


@dataclass(frozen=True)
class SetHit:
    """A hit has the scores of one set in one group, and the near-duplicates folded under it."""

    index: int  # in the catalog
    title: str
    library: str
    hits: int
    size: int
    probability: float
    p_value: float
    q_value: float
    folded: tuple["SetHit", ...] = ()


@dataclass(frozen=True, eq=False)
class Pairs:
    """Each pair is a group and a set, both counted from 0, with their scores."""

    group: np.ndarray
    set: np.ndarray
    hits: np.ndarray
    p_value: np.ndarray
    q_value: np.ndarray

    def __getitem__(self, chosen: np.ndarray | slice) -> "Pairs":
        return Pairs(*(column[chosen] for column in vars(self).values()))


@dataclass(frozen=True, eq=False)
class Scores:
    """Scores hold the test of every gene set in the clusters or themes numbered 1 to `count`."""

    catalog: Catalog
    labels: np.ndarray  # each protein's group
    count: int

    @property
    def tests(self) -> int:
        return self.count * len(self.catalog.sets)

    @cached_property
    def pairs(self) -> Pairs:
        """Return every pair with a hit."""
        overlaps = [self._overlaps(block) for block in self.catalog.blocks]
        parts, start = [], 0
        for found, (p_value, q_value) in zip(overlaps, significance(overlaps), strict=True):
            group = np.repeat(np.arange(self.count, dtype=np.int32), np.diff(found.hits.indptr))
            parts.append((group, found.hits.indices + start, found.hits.data, p_value, q_value))
            start += len(found.set_sizes)
        if len(parts) == 1:
            return Pairs(*parts[0])
        return Pairs(*(np.concatenate(column) for column in zip(*parts, strict=True)))

    @cached_property
    def ranked(self) -> Pairs:
        """Return the significant pairs by group: first the set that names it, then by merit."""
        found = self.pairs[np.flatnonzero(self.pairs.q_value < SIGNIFICANT)]
        order = np.lexsort((found.set, -self._merit(found), ~self._describes(found), found.group))
        return found[order]

    @cached_property
    def naming_sets(self) -> np.ndarray:
        """Return for each group, the set that names it, or -1."""
        found = np.full(self.count, -1)
        best = self.ranked[self._starts[:-1][np.diff(self._starts) > 0]]
        best = best[self._describes(best)]
        found[best.group] = best.set
        found[[group - 1 for group in self._one_protein]] = -1
        return found

    @cached_property
    def names(self) -> list[str]:
        """Return each group's name: that of a set, of one protein or of a family, or else ""."""
        kin = {group: found.name for group, found in self._kinships.items()}
        return [
            self.catalog.names[index] if index >= 0 else kin.get(group, "")
            for group, index in enumerate(self.naming_sets.tolist(), 1)
        ]

    def reason(self, group: int) -> str:
        """Say in a sentence what share of a group its name rests on, or why it has none."""
        found = self.significant_in(group)[:1]
        if self.naming_sets[group - 1] < 0 and group in self._kinships:
            return self._kinships[group].reason
        if not len(found.set):
            return naming_words.NO_SET
        if self.naming_sets[group - 1] < 0:
            return naming_words.NO_LARGE_SET
        hits, size = int(found.hits[0]), int(self._group_sizes(found)[0])
        noun = "genes" if size < np.count_nonzero(self.labels == group) else "members"
        return naming_words.named_by_set(hits, size, noun)

    def best_supported(self) -> list[int]:
        """List the groups that have a significant set, the one with the least p-value first."""
        found = np.flatnonzero(np.diff(self._starts) > 0)
        order = np.argsort(self.ranked.p_value[self._starts[found]], kind="stable")
        return (found[order] + 1).tolist()

    def best_named(self) -> list[int]:
        """List the groups that are named after a set, the best supported first."""
        return [group for group in self.best_supported() if self.naming_sets[group - 1] >= 0]

    def distinct_names(self) -> list[str]:
        """Name groups that are themes, in which a set that covers more counts for more.

        Where two would share a name, the one with less evidence takes its next best.
        """
        names, taken = [""] * self.count, set[str]()
        is_chromosomal = naming.is_chromosomal(self.catalog.sets)
        for group in self.best_supported():
            found = self.significant_in(group)
            shares = found.hits / self._group_sizes(found)
            usable = found.hits >= self.catalog.demands.hits[found.set]
            usable &= shares >= np.where(is_chromosomal[found.set], _MUCH_OF_THEME, _LEAST_OF_THEME)
            usable &= [self.catalog.names[index] not in taken for index in found.set]
            if usable.any():
                best = np.argmax(self._merit(found) * found.hits**0.25 * usable)
                taken.add(name := self.catalog.names[found.set[best]])
                names[group - 1] = name if shares[best] >= _MUCH_OF_THEME else f"{name} etc."
        return names

    def significant_in(self, group: int) -> Pairs:
        """Return one group's significant pairs, in the order of `ranked`."""
        if not 1 <= group <= self.count:
            return self.ranked[:0]
        return self.ranked[self._starts[group - 1] : self._starts[group]]

    def leading(self, group: int, most: int) -> list[int]:
        """Return the first few significant sets of a group that are not near-duplicates."""
        if not 1 <= group <= self.count:
            return []
        found = self.significant_in(group).set
        return [int(found[family[0]]) for family in self._families(group, found, most)]

    def sets(self, group: int) -> list[SetHit]:
        """List a group's significant sets with their near-duplicates, any naming set first."""
        found = self.significant_in(group)
        sizes = self.catalog.sizes[found.set]
        columns = (
            found.set.tolist(),
            [self.catalog.titles[index] for index in found.set],
            [self.catalog.sources[index] for index in found.set],
            found.hits.tolist(),
            sizes.tolist(),
            enrichment_probability(found.hits, sizes).tolist(),
            found.p_value.tolist(),
            found.q_value.tolist(),
        )
        hits = [SetHit(*row) for row in zip(*columns, strict=True)]
        return [
            replace(hits[family[0]], folded=tuple(hits[k] for k in family[1:]))
            for family in self._families(group, found.set, len(hits))
        ]

    def grid(self, groups: Sequence[int] | np.ndarray, sets: Sequence[int] | np.ndarray) -> Pairs:
        """Return each of these groups, counted from 1, against each of these sets, hit or not."""
        row_of, column_of = np.full(self.count, -1), np.full(len(self.catalog.sets), -1)
        rows, columns = np.asarray(groups, int) - 1, np.asarray(sets, int)
        row_of[rows], column_of[columns] = np.arange(len(rows)), np.arange(len(columns))
        found = self.pairs[np.flatnonzero((column_of >= 0)[self.pairs.set])]
        found = found[row_of[found.group] >= 0]
        at, size = (
            row_of[found.group] * len(columns) + column_of[found.set],
            rows.size * len(columns),
        )
        hits, p_value, q_value = np.zeros(size, int), np.ones(size), np.ones(size)
        hits[at], p_value[at], q_value[at] = found.hits, found.p_value, found.q_value
        return Pairs(
            np.repeat(rows, len(columns)), np.tile(columns, len(rows)), hits, p_value, q_value
        )

    def frame(self, pairs: Pairs) -> pd.DataFrame:
        """Tabulate these pairs as rows of the enrichment table."""
        sets = self.catalog.sets
        sizes = self.catalog.sizes[pairs.set]
        return pd.DataFrame(
            {
                "cluster": pairs.group.astype(int) + 1,
                "pathway": sets["pathway"].astype("str").array.take(pairs.set),
                "hits": pairs.hits.astype(int),
                "pathway_size": sizes,
                "probability": enrichment_probability(pairs.hits, sizes),
                "p_value": pairs.p_value,
                "q_value": pairs.q_value,
                "library": sets["library"].astype("str").array.take(pairs.set),
            }
        )

    @cached_property
    def table(self) -> pd.DataFrame:
        """Tabulate every test or, if there are too many, the notable ones and the 12 pathways'."""
        groups, sets = np.arange(1, self.count + 1), self.catalog.sets
        if self.tests <= MOST_ROWS:
            return self.frame(self.grid(groups, np.arange(len(sets))))
        whole, pairs = (sets["library"] == LIBRARIES[PATHWAYS].title).to_numpy(), self.pairs
        listed = (pairs.q_value < SIGNIFICANT) | ((pairs.p_value < LISTED_BELOW) & (pairs.hits > 1))
        parts = self.grid(groups, np.flatnonzero(whole)), pairs[listed & ~whole[pairs.set]]
        table = pd.concat(map(self.frame, parts))
        return table.sort_values(["cluster", "p_value"], kind="stable", ignore_index=True)

    @cached_property
    def _starts(self) -> np.ndarray:
        return np.searchsorted(self.ranked.group, np.arange(self.count + 1))

    @cached_property
    def _one_protein(self) -> dict[int, kinship.Kinship]:
        return kinship.of_one_protein(self.catalog, self.labels, self.count)

    @cached_property
    def _kinships(self) -> dict[int, kinship.Kinship]:
        """Return the names for groups that no set names. Families come with the libraries."""
        if not self.catalog.sets["built_in"].any():
            return self._one_protein
        return kinship.of_one_family(self.catalog, self.labels, self.count) | self._one_protein

    @cached_property
    def _in_one_family(self) -> np.ndarray:
        """Return for each group, whether half of its members have symbols of one stem."""
        found = kinship.dominant(self.catalog.families, self.labels, self.count, kinship.ONE_FAMILY)
        return np.isin(np.arange(1, self.count + 1), [group for group, _, _ in found])

    @cached_property
    def _units_held(self) -> np.ndarray:
        """Count each group's genes for each block, with each unmapped protein as one more."""
        rows = []
        for block in self.catalog.blocks:
            units = np.where(block.units >= 0, block.units, -1 - self.catalog.gene_units)
            pairs = np.unique(self.labels.astype(np.int64) * 2**32 + (units + 2**31))
            rows.append(np.bincount(pairs >> 32, minlength=self.count + 1)[1 : self.count + 1])
        return np.array(rows)

    def _group_sizes(self, found: Pairs) -> np.ndarray:
        """Return the size of each pair's group, in the units that its set's hits are counted in."""
        ends = np.cumsum([len(block.sets) for block in self.catalog.blocks])
        return self._units_held[np.searchsorted(ends, found.set, side="right"), found.group]

    def _describes(self, found: Pairs) -> np.ndarray:
        """Return which sets hold enough of their group to name it."""
        demands = naming.Demands(*(each[found.set] for each in self.catalog.demands))
        needed = np.maximum(demands.share * self._group_sizes(found), demands.hits)
        alike = self._in_one_family[found.group]
        needed[alike] = np.maximum(needed, demands.hits_in_one_family)[alike]
        return (found.hits >= needed) & (found.q_value < demands.q_value)

    def _merit(self, found: Pairs) -> np.ndarray:
        """Rate each set as its group's name, by its evidence, its suitability and its overlap."""
        sizes = self.catalog.sizes[found.set]
        alike = naming.likeness(found.hits, sizes, self._group_sizes(found))
        return evidence(found.p_value) * self.catalog.suitability[found.set] * alike

    def _overlaps(self, block: SetBlock) -> Overlaps:
        inside = (self.labels >= 1) & (self.labels <= self.count) & (block.units >= 0)
        measured = block.members.shape[0]
        at = (self.labels[inside] - 1).astype(np.int32), block.units[inside].astype(np.int32)
        holds = sparse.csr_array((np.ones(inside.sum(), bool), at), (self.count, measured))
        hits = holds.astype(np.int32) @ block.members
        return Overlaps(hits, np.diff(holds.indptr), block.sizes, measured)

    def _families(self, group: int, sets: np.ndarray, most: int) -> list[np.ndarray]:
        """Return places in `sets` by family: its leader, then the sets folded under it."""
        if len(sets) < 2:
            return [np.arange(1)] * len(sets)
        held = self.catalog.holds(np.flatnonzero(self.labels == group), sets)
        needed, left = _FOLD_SHARE * held.sum(axis=0), np.ones(len(sets), bool)
        families: list[np.ndarray] = []
        while left.any() and len(families) < most:
            alike = left & (held[held[:, left.argmax()]].sum(axis=0) >= needed)
            families.append(np.flatnonzero(alike))
            left &= ~alike
        return families


def evidence(p_values: np.ndarray) -> np.ndarray:
    """Return −log10 of p-values, kept finite."""
    return -np.log10(np.maximum(p_values, 1e-300))
