"""Find the pathways that respond to a question. None of this depends on λ."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import NamedTuple

import numpy as np
import pandas as pd
from propcache.api import cached_property

from bngc_dash.results.findings.finding import (
    MIXED,
    MOST_FINDINGS,
    SIGNS,
    Finding,
    Response,
    disagree,
)
from bngc_dash.results.findings.folding import families, folded_under
from bngc_dash.results.findings.naming import Names
from bngc_dash.samples.answer import RESPONDS

_FEWEST_GENES, _MOST_GENES = 5, 500  # of a library's set: fewer are just proteins, and more vague
# The enrichment that a library's set needs: to lead its direction, to follow, and to be mixed.
_TO_LEAD, _TO_FOLLOW, _TO_BE_MIXED = 2.5, 3.0, 4.0
_MOVING_SHARE, FAR = 0.25, 2.0  # of a set whose members cancel out, and the excess of those


class Explanation(NamedTuple):
    """An explanation is a finding, with the proteins it covers and the sets folded under it."""

    finding: Finding
    proteins: np.ndarray
    sets: np.ndarray


@dataclass(frozen=True, eq=False)
class PathwayFindings:
    """These are the pathways that respond to one term. A set goes by its place among the tested."""

    response: Response
    names: Names

    @cached_property
    def tests(self) -> pd.DataFrame:
        return self.response.pathways.effects.tables[self.response.term]

    @cached_property
    def mean_changes(self) -> np.ndarray:
        return self.response.pathways.mean_changes(self.response.term)

    @cached_property
    def _signs(self) -> np.ndarray:
        return np.sign(self.tests["statistic"].to_numpy())

    @cached_property
    def explanations(self) -> list[Explanation]:
        """Return the families that rise, that fall, and whose members cancel out."""
        response, found = self.response, list[Explanation]()
        responds = self.tests["q_value"].to_numpy() < RESPONDS
        for direction, sign in SIGNS.items():
            found += self._among(responds & (self._signs == sign), response.along(direction))
        sets, either = response.pathways.sets, response.along(MIXED)
        for explanation in found:
            either[explanation.proteins] = np.minimum(either[explanation.proteins], 0)
        far = response.moves * (np.abs(response.excess) > FAR)
        up, down = (sets.votes @ (far == sign) for sign in (1, -1))
        cancel = disagree(up, down) & (up + down >= _MOVING_SHARE * sets.sizes)
        return [*found, *self._among(cancel, either, _TO_BE_MIXED)]

    def of_set(self, place: int) -> Finding:
        """Describe any tested set as a finding is described."""
        response, pathways = self.response, self.response.pathways
        members, index = pathways.sets.proteins(place), pathways.tested[place]
        direction, q_value = response.direction_of(members, self._signs[place]), self._q(place)
        name, estimate = pathways.catalog.names[index], self.mean_changes[place]
        return response.finding(f"s{index}", name, "pathway", members, direction, estimate, q_value)

    def _q(self, place: int) -> float:
        """Return a set's q-value or, if its members disagree, that of their going both ways."""
        members = self.response.pathways.sets.proteins(place)
        if self.response.direction_of(members, 0) != MIXED:
            return self.tests["q_value"].iloc[place]
        moves, q_values = self.response.moves[members], self.response.q_values[members]
        return max(q_values[moves == sign].min() for sign in (1, -1))

    def _among(
        self, wanted: np.ndarray, excess: np.ndarray, least: float = _TO_LEAD
    ) -> Iterator[Explanation]:
        pathways = self.response.pathways
        places = np.flatnonzero(wanted)
        sets, indices = pathways.sets.only(places), pathways.tested[places]
        built_in = pathways.catalog.sets["built_in"].to_numpy(bool)[indices]
        is_sized = (sets.sizes >= _FEWEST_GENES) & (sets.sizes <= _MOST_GENES)
        needed = np.where(built_in, np.where(is_sized, least, np.inf), 0)
        found = [
            family
            for rank, family in enumerate(
                islice(families(sets, indices, excess, needed, self.names), MOST_FINDINGS)
            )
            if not rank or family.enrichment >= _TO_FOLLOW or not built_in[family.named]
        ]
        order = np.argsort(-sets.enrichment(excess), kind="stable")
        under = folded_under(sets, excess, [family.explained for family in found])
        under[[family.named for family in found]] = range(len(found))
        for k, family in enumerate(found):
            own, members = order[under[order] == k], sets.proteins(family.named)
            finding, carried = self.of_set(places[family.named]), excess[members].clip(0) ** 2
            kin = self.names.of_gene_family(
                indices[family.named], pathways.catalog_places[members], carried
            )
            others = indices[own if kin else own[own != family.named]]
            finding = replace(
                finding,
                name=kin or finding.name,
                strength=float(family.strength),
                folded=tuple(dict.fromkeys(pathways.catalog.titles[i] for i in others)),
            )
            yield Explanation(finding, family.explained, places[own])
