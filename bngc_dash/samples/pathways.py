"""Test every gene set against a question.

Whether a set responds is judged from its score over the samples, never by shuffling genes: the
proteins of a ribosome move together by chance. In a strong experiment half of all sets pass that
test, so they are ranked by how far their proteins stand out among all others.
"""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from propcache.api import cached_property

from bngc_dash.gene_sets.catalog import FEWEST_GENES, Catalog
from bngc_dash.method.models.sets import Sets
from bngc_dash.samples.answer import RESPONDS, ProteinAnswer
from bngc_dash.samples.effects import LINEAR_MODELS, Effects, fit_question, tabulated, tests_of
from bngc_dash.support.threads import one_blas_thread


@dataclass(frozen=True, eq=False)
class PathwayAnswer:
    """This is the gene sets' part of an answer, which is the same at every λ.

    A protein is known by its place among the tested ones, and a set by its place among `tested`.
    """

    proteins: ProteinAnswer
    catalog: Catalog  # over all the proteins of the file
    _excess: dict[str, np.ndarray] = field(default_factory=dict, repr=False)

    @cached_property
    def catalog_places(self) -> np.ndarray:
        """Return each tested protein's place among the catalog's."""
        return pd.Index(self.catalog.identities.proteins).get_indexer(self.proteins.values.columns)

    @cached_property
    def _all_sets(self) -> Sets:
        places = self.catalog_places
        return Sets(self.catalog.by_protein[places].T.tocsr(), self.catalog.gene_units[places])

    @cached_property
    def tested(self) -> np.ndarray:
        """Return the catalog's indices of the sets that have enough tested genes."""
        fewest = np.where(self.catalog.sets["built_in"], FEWEST_GENES, 1)
        return np.flatnonzero(self._all_sets.sizes >= fewest)

    @cached_property
    def sets(self) -> Sets:
        return self._all_sets.only(self.tested)

    @cached_property
    def effects(self) -> Effects:
        """Test each set's mean standardised value. The estimates are in those units."""
        design, standard = self.proteins.design, self._standardised()
        scores = self.sets.means(standard)
        if self.proteins.levelling.why_not != "panel":  # what unchanged proteins share is noise
            whole = self.proteins.effects.tables[design.terms[0]]
            scores -= self.sets.overall(standard, whole["q_value"].to_numpy() >= RESPONDS)
        with one_blas_thread():
            fitted = fit_question(design, scores)
            if design.model in LINEAR_MODELS:
                fitted = fitted.moderated(np.log(self.sets.sizes))
        return tabulated(design, tests_of(design, fitted), scores, self.tested)

    def excess(self, term: str) -> np.ndarray:
        """Return how far each protein's effect stands out among all, with its direction."""
        if term not in self._excess:
            self._excess[term] = self.sets.excess(self._strengths(term))
        return self._excess[term]

    def mean_changes(self, term: str) -> np.ndarray:
        """Average each set's effects over those of its genes that have one."""
        effects = self.proteins.effects.tables[term]["estimate"].to_numpy()
        known = np.isfinite(effects)
        total, share = self.sets.means(np.column_stack([np.where(known, effects, 0), known])).T
        return np.divide(total, share, out=np.full(len(total), np.nan), where=share > 0)

    def _standardised(self) -> np.ndarray:
        """Return proteins × samples, each at unit variance. A gap counts as an average value.

        The variance is taken over all the samples. One within the groups would favour the proteins
        whose noise happens to follow the groups, and so raise false alarms.
        """
        values = self.proteins.values.to_numpy().T.copy()
        measured, is_absent = ~np.isnan(values), np.zeros(len(values), bool)
        for term in self.proteins.design.effect_terms:
            table = self.proteins.effects.tables[term]
            absent = (table["estimate"].isna() & (table["q_value"] < RESPONDS)).to_numpy()
            values[absent] = measured[absent]  # its gaps are its effect
            is_absent |= absent
        measured[is_absent] = True
        counts = measured.sum(axis=1, keepdims=True).clip(1)
        values[~measured] = 0
        values -= values.sum(axis=1, keepdims=True) / counts
        values *= measured
        return values / np.sqrt((values**2).sum(axis=1, keepdims=True) / counts).clip(1e-9)

    def _strengths(self, term: str) -> np.ndarray:
        """Weigh each effect halfway between its size, which is noisy, and its t, which is flat."""
        table, fitted = self.proteins.effects.tables[term], self.proteins.fitted
        estimate, p_value = table["estimate"].to_numpy(), table["p_value"].to_numpy()
        error = fitted.terms[term].error * np.sqrt(fitted.variance)
        with np.errstate(all="ignore"):  # the size of a hazard ratio says little
            strengths = estimate / (error if self.proteins.design.outcome else np.sqrt(error))
        sized = np.isfinite(strengths)
        # One with no size, such as an absent protein, is as strong as those that it ranks among.
        rank = np.searchsorted(np.sort(p_value[sized]), p_value[~sized])
        ranked = np.append(np.sort(np.abs(strengths[sized]))[::-1], 0)
        sizes = ranked[rank]
        if self.proteins.design.levels and sized.any():  # or more, if it fell from a great height
            means = self.proteins.values.mean().to_numpy()
            drops = (means - np.nanquantile(means, 0.1)) * (table["q_value"].to_numpy() < RESPONDS)
            sizes = np.fmax(sizes, drops[~sized] / 2 / np.sqrt(np.median(error[sized])))
        strengths[~sized] = sizes.clip(0, ranked[0]) * np.sign(
            table["statistic"].to_numpy()[~sized]
        )
        return np.nan_to_num(strengths)
