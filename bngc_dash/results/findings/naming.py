"""Rate how plainly each gene set's name would say what responds.

These ratings choose among sets that respond through the same proteins, and change no p-value.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from propcache.api import cached_property

from bngc_dash.gene_sets.catalog import Catalog
from bngc_dash.gene_sets.kinship import family_name
from bngc_dash.reference.credits import CELL_TYPES, CHROMOSOMES, LIBRARIES

# Broad programmes and processes are what a biologist would write. The others are more often a
# place, a step of a pathway, or a pathway in one setting.
_KINDS = {"hallmark": 1.1, "go-bp": 1, "reactome": 0.9, "go-cc": 0.85, "complexportal": 0.8}
_KINDS |= {CELL_TYPES: 0.8, "wikipathways": 0.75, CHROMOSOMES: 0.7}
_OWN = 1.2  # the user chose these
_WORD = re.compile(r"(?<![a-z\d])[a-z][a-z\d]{2,7}")
_STEM = 6  # words that start with as many of the same letters are one: glycolysis, glycolytic
_RESPONSE, _BROAD = re.compile("(?:Cellular r|R)esponse to"), 300
_FAIR_SIZE, _FAIR_SHARE = 20, 0.5  # of a set's genes, measured
_ONE_FAMILY = 0.8  # of a pathway's response
_SYMBOL = re.compile(r"\b[A-Z]+\d")


@dataclass(frozen=True, eq=False)
class Names:
    """Names rate a catalog's sets as candidates for the name of a finding."""

    catalog: Catalog

    @cached_property
    def plainness(self) -> np.ndarray:
        """Rate each name by itself. A disease gets 0, as the study is seldom about it."""
        sets, names = self.catalog.sets, self.catalog.names
        kinds = {LIBRARIES[key].title: weight for key, weight in _KINDS.items()}
        rating = sets["library"].map(kinds).fillna(1).to_numpy(float)
        rating = rating * np.interp([*map(len, names)], [12, 30, 50, 80], [1.15, 1, 0.8, 0.4])
        # What is too vague or broad to name a cluster is so here too, but for a response.
        is_response = np.array([bool(_RESPONSE.match(name)) for name in names], bool)
        is_response &= sets["listed"].to_numpy() < _BROAD
        is_unfit = np.isinf(self.catalog.demands.hits) & ~is_response
        rating *= np.where(is_unfit, 0.55, 1) * ~sets["of_disease"].to_numpy(bool)
        return np.where(sets["built_in"], rating, _OWN)

    @cached_property
    def breadth(self) -> np.ndarray:
        """Rate each set, up to 1. It says less if it is tiny, or most of it was not measured."""
        matched, listed = self.catalog.sets[["matched", "listed"]].to_numpy(float).T
        return np.sqrt(np.minimum(matched / _FAIR_SIZE, 1)) * np.minimum(
            matched / listed / _FAIR_SHARE, 1
        )

    def of_gene_family(self, index: int, proteins: np.ndarray, response: np.ndarray) -> str:
        """Name the gene family that is nearly all of a pathway's response, or else return "".

        A pathway lists the tubulins if it uses them, and their response says nothing of the rest.
        `proteins` are the set's tested members, as places in the catalog.
        """
        catalog, families = self.catalog, self.catalog.families[proteins]
        shares = np.bincount(families, response) / (response.sum() or 1)
        kin = proteins[families == shares.argmax()]
        is_minor = 2 * len(set(catalog.gene_units[kin])) < catalog.sets["listed"].iloc[index]
        if not (self.is_pathway[index] and shares.max() >= _ONE_FAMILY and is_minor):
            return ""
        return family_name(catalog.identities, kin.tolist())

    @cached_property
    def is_pathway(self) -> np.ndarray:
        return self._is_of("reactome", "wikipathways")

    @cached_property
    def is_complex(self) -> np.ndarray:
        return self._is_of("complexportal", "go-cc")

    def _is_of(self, *libraries: str) -> np.ndarray:
        titles = [LIBRARIES[key].title for key in libraries]
        return self.catalog.sets["library"].isin(titles).to_numpy()

    @cached_property
    def _times(self) -> Counter[str]:
        return Counter(_words("\n".join(self.catalog.names)))

    def typicality(self, options: list[int], family: Sequence[int]) -> np.ndarray:
        """Rate names, up to 1, by how often their words recur in the names of the whole family.

        So “heat” beats “attenuation”. A word counts most if several libraries use it, as one of
        them may repeat its own phrase many times. A word that they are all full of counts for
        less, and a gene's symbol, or a word that they hardly ever use, is taken for jargon.
        """
        names, sources = self.catalog.names, self.catalog.sources
        words = {k: set(_words(names[k])) for k in {*options, *family}}
        uses = Counter((word[:_STEM], sources[k]) for k in family for word in words[k])
        times = defaultdict[str, float](float)
        for (stem, _), in_one_library in uses.items():
            times[stem] += np.sqrt(in_one_library)
        weight = {w: np.log1p(len(names) / self._times[w]) for k in options for w in words[k]}
        shared = np.array(
            [
                sum(weight[word] * np.log(times[word[:_STEM]]) for word in words[k])
                / (sum(weight[word] for word in words[k]) or 1)
                for k in options
            ]
        )
        rarest = [min((self._times[word] for word in words[k]), default=1) for k in options]
        # Pathways are named by their authors, and the rest from a controlled vocabulary.
        worst = np.where(self.is_pathway[options], 0.2, 0.6)
        jargon = worst ** np.interp(rarest, [1, 8], [1, 0])
        jargon *= np.where([bool(_SYMBOL.search(names[k])) for k in options], 0.45, 1)
        return (shared + 1) / (shared.max() + 1) * jargon


def _words(text: str) -> list[str]:
    """Return the starts of the words, less any gene symbol such as HSF1, which is not plain."""
    return _WORD.findall(_SYMBOL.sub("", text).lower())
