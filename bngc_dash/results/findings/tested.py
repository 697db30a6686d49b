"""Keep a question's tests of gene sets for every λ, and decide whether anything responds at all."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from propcache.api import cached_property

from bngc_dash.gene_sets.catalog import Catalog, build_catalog
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.results.findings.finding import Response
from bngc_dash.results.findings.naming import Names
from bngc_dash.results.findings.pathways import PathwayFindings
from bngc_dash.samples.answer import RESPONDS, ProteinAnswer
from bngc_dash.samples.effects import Effects
from bngc_dash.samples.pathways import PathwayAnswer

# Proteins, sets and clusters each have their own chance of a false alarm, so there is no finding
# unless something is clearer than usual. With few samples the tests lean on their prior, and one
# wild value can pass them.
_CLEAR, _CLEAR_IN_FEW, _FEW_FREEDOM = 0.01, 0.004, 8
_REMEMBERED = 2


class TermPathways(dict[str, PathwayFindings]):
    """This maps each term of a question to its pathways, which are found on first use."""

    def __init__(self, answer: PathwayAnswer, names: Names, clusters: Effects | None) -> None:
        self.answer, self._names, self._clusters = answer, names, clusters

    def __missing__(self, term: str) -> PathwayFindings:
        self[term] = PathwayFindings(Response(self.answer, term), self._names)
        return self[term]

    @cached_property
    def clear_terms(self) -> list[str]:
        """Return the terms to which something clearly responds, the largest response first."""
        proteins = self.answer.proteins
        design, tested = proteins.design, [proteins.effects, self.answer.effects, self._clusters]
        best = {
            term: np.nanmin([1, *(each.tables[term]["q_value"].min() for each in tested if each)])
            for term in design.signed_terms
        }
        units = design.averaged
        freedom = len(units.rows) - len(units.comparisons) - units.nuisance.shape[1] - 1
        freedom -= 0 if units.blocks is None else units.blocks.max()
        clear = _CLEAR if freedom >= _FEW_FREEDOM else _CLEAR_IN_FEW
        if min(best.values()) * len(best) >= clear:
            return []
        called = {t: (proteins.effects.tables[t]["q_value"] < RESPONDS).sum() for t in best}
        return sorted(
            (term for term in best if best[term] < clear),
            key=lambda term: (term not in design.effect_terms, -called[term], best[term]),
        )


@dataclass(eq=False)
class TestedSets:
    """The tested sets are an analysis's gene sets, with their answers to its last questions."""

    dataset: Dataset
    of_network: Catalog
    _answers: dict[ProteinAnswer, TermPathways] = field(default_factory=dict, repr=False)

    @cached_property
    def names(self) -> Names:
        """Lay the sets over all the file's proteins, as more are tested than the network has."""
        catalog, identities = self.of_network, self.dataset.roster.identities
        if identities is not catalog.identities:
            catalog = build_catalog(identities, catalog.libraries, catalog.gene_sets)
        return Names(catalog)

    def answered(
        self, proteins: ProteinAnswer, clusters: Callable[[], Effects | None]
    ) -> TermPathways:
        """Test the sets. `clusters` gives the effects at the default λ, which stand for every λ."""
        answers = self._answers
        if proteins not in answers:
            found = TermPathways(
                PathwayAnswer(proteins, self.names.catalog), self.names, clusters()
            )
            self._answers = answers = dict(list(answers.items())[-_REMEMBERED:]) | {proteins: found}
        return answers[proteins]

    def keep(self, found: TermPathways) -> None:
        """Take over the tests that another process has made."""
        latest = dict(list(self._answers.items())[-_REMEMBERED:])
        self._answers = latest | {found.answer.proteins: found}

    def has_answered(self, proteins: ProteinAnswer | None) -> bool:
        return proteins in self._answers
