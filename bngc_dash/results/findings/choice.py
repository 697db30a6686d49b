"""List a question's findings: its pathways, and the clusters and proteins that those leave over."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import chain

import numpy as np
import pandas as pd
from propcache.api import cached_property

from bngc_dash.results.cluster_words import with_cautions
from bngc_dash.results.findings.finding import (
    MIXED,
    MOST_FINDINGS,
    SIGNS,
    Finding,
    Response,
)
from bngc_dash.results.findings.pathways import FAR, Explanation, PathwayFindings
from bngc_dash.results.findings.tested import TermPathways
from bngc_dash.results.partition import Partition
from bngc_dash.samples.answer import RESPONDS, Answer

_MOST_PROTEINS = 5
_STRONG, _STRONG_Q = 3.5, 0.01  # the excess of a protein that is a finding by itself
_PROTEIN_WORTH = 0.7  # its excess, as a pathway's enrichment
_STRONG_CLUSTER = 1.5  # its members' mean excess, if a pathway responds too
_CARRIES = 0.3  # the share of a cluster's response that lies in a finding which it carries


@dataclass(frozen=True, eq=False)
class Findings:
    """Findings are the short list of what responds to each term, with the clusters of one λ."""

    answer: Answer
    partition: Partition
    pathways: TermPathways
    has_structure: bool
    _found: dict[str, list[Explanation]] = field(default_factory=dict, repr=False)

    @property
    def terms(self) -> list[str]:
        """Return the terms to which something clearly responds, the largest response first."""
        return self.pathways.clear_terms

    def of(self, term: str | None = None) -> list[Finding]:
        """Return a term's findings, best first; for the whole question, each comparison's once."""
        found = [explanation.finding for explanation in self._explanations(term)]
        found.sort(key=lambda f: (f.rank, self.terms.index(f.term), -f.strength))
        distinct: dict[tuple[str, str], Finding] = {}
        for finding in found:  # the comparisons' strong proteins are much the same ones
            name = "" if finding.kind == "protein" else finding.name
            distinct.setdefault((name, finding.direction), finding)
        return list(distinct.values())

    def of_leading_term(self, term: str | None = None) -> list[Finding]:
        """Return a term's findings; for the whole question, those of its largest response."""
        found = self.of(term)
        return self.of(found[0].term) if found else []

    def get(self, key: str) -> Finding | None:
        """Return the finding with this key, or else the tested set, or else None."""
        kind, _, number = key.rpartition(".")
        design, tested = self.answer.design, self.pathways.answer.tested
        term = {str(k): term for k, term in enumerate(design.terms)}.get(number)
        if term not in design.signed_terms:
            return None
        if found := [finding for finding in self.of(term) if finding.key == key]:
            return found[0]
        places = np.flatnonzero(np.char.add("s", tested.astype(str)) == kind)
        return self._placed(self.pathways[term].of_set(places[0])) if len(places) else None

    def pathway(self, name: str, library: str, term: str | None = None) -> Finding | None:
        """Describe a set by its name and library, for a term or else for its clearest."""
        answer = self.pathways.answer
        sets = answer.catalog.sets
        ranked = answer.effects.ranked(term or self.answer.design.terms[0])
        indices = ranked.index.intersection(
            sets.index[(sets["pathway"] == name) & (sets["library"] == library)]
        )
        if indices.empty:
            return None
        clearest = self.answer.design.terms.index(ranked.at[indices[0], "term"])
        return self.get(f"s{indices[0]}.{clearest}")

    def scores(self, finding: Finding) -> pd.Series:
        """Return the members' mean in each tested sample, each about its own mean, in log2."""
        values = self.answer.proteins.values[list(finding.members)]
        return (values - values.mean()).mean(axis=1)

    def carried_by(self, cluster: int, term: str | None = None) -> Finding | None:
        """Return the finding in which most of a responding cluster's response lies."""
        ranked = self.answer.ranked("cluster", term)
        if cluster not in ranked.index or not ranked.at[cluster, "q_value"] < RESPONDS:
            return None
        own, members = ranked.at[cluster, "term"], np.flatnonzero(self._labels == cluster)
        shares = [(self._share(members, found), found.finding) for found in self._explanations(own)]
        share, finding = max(shares, key=lambda pair: pair[0], default=(0, None))
        return finding if share >= _CARRIES else None

    def folded_sets(self, term: str) -> dict[int, Finding]:
        """Return the finding that each set is folded under, by its place among the tested sets."""
        return {k: found.finding for found in self._explanations(term) for k in found.sets.tolist()}

    def _explanations(self, term: str | None) -> Iterator[Explanation]:
        design = self.answer.design
        wanted = [term] if term in design.signed_terms else design.effect_terms
        for one in (one for one in self.terms if one in wanted):
            if one not in self._found:
                self._found[one] = self._chosen(self.pathways[one])
            yield from self._found[one]

    def _chosen(self, pathways: PathwayFindings) -> list[Explanation]:
        found = list(pathways.explanations)
        found += self._clusters(pathways.response, found)
        found += [*chain(*(self._proteins(pathways.response, way, found) for way in SIGNS))]
        found.sort(key=lambda explanation: -explanation.finding.strength)
        ranks, kept = Counter[str](), []
        for finding, *rest in found:
            ranks[finding.direction] += 1
            if (rank := ranks[finding.direction]) <= MOST_FINDINGS:
                kept.append(Explanation(self._placed(replace(finding, rank=rank)), *rest))
        return kept

    def _clusters(self, response: Response, pathways: list[Explanation]) -> list[Explanation]:
        """Return the responding clusters that no pathway explains."""
        if not self.has_structure:
            return []
        tests, found = self.answer.responding("cluster", response.term), []
        counts = np.bincount(self._labels).clip(1)
        sizes = np.bincount(self._labels, np.abs(response.excess)) / counts
        least = _STRONG_CLUSTER if pathways else 0
        tests = tests[sizes[tests.index.to_numpy(int)] > least]
        for cluster, sign, change, q_value in tests[
            ["sign", "mean_change", "q_value"]
        ].itertuples():
            members = np.flatnonzero(self._labels == cluster)
            if sum(self._share(members, pathway) for pathway in pathways) >= _CARRIES:
                continue
            name = with_cautions(self.partition.caption(cluster), self.partition, cluster)
            measures = response.direction_of(members, sign), change, q_value, sizes[cluster]
            finding = response.finding(f"c{cluster}", name, "cluster", members, *measures)
            found.append(Explanation(finding, self._labels == cluster, members[:0]))
        return found

    def _proteins(
        self, response: Response, direction: str, others: list[Explanation]
    ) -> Iterator[Explanation]:
        """Yield as one finding the few strong proteins that nothing half as strong explains."""
        along, q_values = response.along(direction), response.q_values
        is_strong = (along > _STRONG) & (q_values < RESPONDS)
        if not others:
            is_strong |= (along > 0) & (q_values < _STRONG_Q)
        is_strong &= np.sign(response.measure("statistic")) == SIGNS[direction]
        for found in others:
            # A mixed finding does not say which members go which way, so a few are named beside it.
            are_many = (along[found.proteins] > FAR).sum() > _MOST_PROTEINS
            if found.finding.direction in (direction, MIXED if are_many else None):
                is_strong &= ~found.proteins | (along > 2 * found.finding.strength)
        is_strong &= along >= 0.6 * along.max(where=is_strong, initial=0)
        members = np.flatnonzero(is_strong)
        members = members[np.argsort(-along[members], kind="stable")][:_MOST_PROTEINS]
        if not len(members):
            return
        roster = self.answer.proteins.dataset.roster
        labels = (
            roster.identities.short_label(roster.place_of[p]) for p in response.names[members]
        )
        change = pd.Series(response.measure("estimate")[members]).mean()
        measures = direction, change, q_values[members].max(), _PROTEIN_WORTH * along[members[0]]
        name = ", ".join(dict.fromkeys(labels))
        finding = response.finding(direction, name, "protein", members, *measures)
        yield Explanation(finding, np.isin(np.arange(len(along)), members), members[:0])

    def _share(self, members: np.ndarray, found: Explanation) -> float:
        """Return the share of these proteins' response that goes a finding's way, within it."""
        finding = found.finding
        excess = self.pathways[finding.term].response.excess[members]
        agrees = excess * SIGNS.get(finding.direction, np.sign(excess)) > 0
        return (excess**2 @ (found.proteins[members] & agrees)) / (excess @ excess or 1)

    def _placed(self, finding: Finding) -> Finding:
        """Add the clusters that hold a finding's leading proteins."""
        places = self.answer.proteins.values.columns.get_indexer(list(finding.leading))
        held = Counter(cluster for cluster in self._labels[places].tolist() if cluster)
        return replace(finding, clusters=tuple(cluster for cluster, _ in held.most_common()))

    @cached_property
    def _labels(self) -> np.ndarray:
        """Return each tested protein's cluster of four or more, or else 0."""
        proteins, labels = self.answer.proteins, self.partition.labels
        found = np.zeros(proteins.values.shape[1], int)
        found[proteins.network_places] = np.where(labels <= self.partition.n_major, labels, 0)
        return found
