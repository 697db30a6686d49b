"""Rate how plainly each gene set's name would say what responds.

These ratings choose among sets that respond through the same proteins, and change no p-value.
"""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from propcache.api import cached_property

from bngc_dash.gene_sets.catalog import Catalog
from bngc_dash.gene_sets.naming import is_vague
from bngc_dash.reference.credits import CELL_TYPES, CHROMOSOMES, LIBRARIES

# Broad programmes and processes are what a biologist would write. The others are more often a
# place, a step of a pathway, or a pathway in one setting.
_KINDS = {"hallmark": 1.1, "go-bp": 1, "reactome": 0.9, "go-cc": 0.85, "complexportal": 0.8}
_KINDS |= {CELL_TYPES: 0.8, "wikipathways": 0.75, CHROMOSOMES: 0.7}
_OWN = 1.2  # the user chose these
_LARGE_COMPLEX = 12
_STEM = re.compile(r"(?<![a-z\d])[a-z][a-z\d]{2,4}")
_SYMBOL = re.compile(r"\b[A-Z]+\d")


@dataclass(frozen=True, eq=False)
class Names:
    """The names of a catalog's sets, as candidates for the name of a finding."""

    catalog: Catalog

    @cached_property
    def plainness(self) -> np.ndarray:
        """Rate each name by itself. A disease gets 0, as the study is seldom about it."""
        sets, names = self.catalog.sets, self.catalog.names
        kinds = {LIBRARIES[key].title: weight for key, weight in _KINDS.items()}
        rating = sets["library"].map(kinds).fillna(1).to_numpy(float)
        rating = rating * np.interp([*map(len, names)], [30, 50, 80], [1, 0.8, 0.4])
        rating *= np.where([*map(is_vague, names)], 0.6, 1) * ~sets["of_disease"].to_numpy(bool)
        rating *= np.where([bool(_SYMBOL.search(name)) for name in names], 0.8, 1)
        return np.where(sets["built_in"], rating * (1 - self._machinery), _OWN)

    @property
    def _machinery(self) -> np.ndarray:
        """Return the largest share of each pathway that is one large complex.

        Pathways list the machines that they use, so dozens of them are mostly the proteasome.
        """
        catalog, library = self.catalog, self.catalog.sets["library"]
        is_complex = (library == LIBRARIES["complexportal"].title).to_numpy()
        machines = catalog.by_protein[:, is_complex & (catalog.sizes >= _LARGE_COMPLEX)]
        if not machines.shape[1]:
            return np.zeros(len(library))
        shared = (machines.T.astype(np.int32) @ catalog.by_protein).toarray().max(axis=0)
        lists_them = library.isin([LIBRARIES[key].title for key in ("reactome", "wikipathways")])
        counts = catalog.by_protein.sum(axis=0).clip(1)
        return np.where(lists_them & (shared >= _LARGE_COMPLEX), shared / counts, 0).clip(0, 0.9)

    @cached_property
    def _times(self) -> Counter[str]:
        return Counter(_STEM.findall("\n".join(self.catalog.names).lower()))

    def typicality(self, options: Sequence[int], family: Sequence[int]) -> np.ndarray:
        """Rate names, up to 1, by how often their words recur in the names of the whole family.

        So “heat” beats “attenuation”. A word that all the libraries are full of counts for less.
        """
        names = self.catalog.names
        stems = {k: set(_STEM.findall(names[k].lower())) for k in {*options, *family}}
        times = Counter(stem for k in family for stem in stems[k])
        weight = {stem: np.log1p(len(names) / self._times[stem]) for stem in times}
        shared = np.array(
            [
                sum(weight[stem] * np.log(times[stem]) for stem in stems[k])
                / (sum(weight[stem] for stem in stems[k]) or 1)
                for k in options
            ]
        )
        return (shared + 0.5) / (shared.max() + 0.5)
