"""Hold a finished analysis, which has the clusters at every λ and shows those at one."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

import numpy as np
import pandas as pd
from propcache.api import cached_property

from bngc_dash.gene_sets.catalog import Catalog, build_catalog
from bngc_dash.gene_sets.catalog import GeneSets as GeneSets
from bngc_dash.method.clusters.clustering import Embedding
from bngc_dash.method.fit import Fit
from bngc_dash.method.partitions import lineages
from bngc_dash.method.stability import protein_stability
from bngc_dash.preparing.annotations.headings import is_batch
from bngc_dash.preparing.artefacts import Remedy
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.preparing.roster import Matched
from bngc_dash.results import doubts
from bngc_dash.results.earlier_words import earlier_notes
from bngc_dash.results.findings.choice import Findings
from bngc_dash.results.findings.tested import TestedSets
from bngc_dash.results.headline_words import network_headline, question_headline
from bngc_dash.results.origins import Origins
from bngc_dash.results.partition import Partition
from bngc_dash.results.protein_words import unmatched_warning
from bngc_dash.results.result import FORMAT_VERSION, Result
from bngc_dash.results.scored import Scored
from bngc_dash.results.settings import Settings
from bngc_dash.results.trust_words import Caveats
from bngc_dash.samples.answer import Answer, Questions, effects_table
from bngc_dash.samples.effects import Effects
from bngc_dash.samples.question import Question
from bngc_dash.samples.traits import Traits
from bngc_dash.support.sizes import MIN_SAMPLES
from bngc_dash.support.version import installed_version

_SAME_AT_ANY_LAMBDA = ("lineages", "catalog", "questions", "traits", "tested_sets", "origins")


@dataclass(frozen=True, eq=False, repr=False)
class Analysis(Result["Analysis"]):
    """An analysis is a data set with its network, its clusters at every λ, and its question."""

    kind = "analysis"
    has_network = True

    dataset: Dataset
    settings: Settings
    fit: Fit
    embedding: Embedding
    lambdas: tuple[float, ...]
    default_lambda: float
    path: np.ndarray  # λ × proteins: cluster numbers
    draws: np.ndarray | None = None  # λ × draws × proteins, from the mixture
    resampled: np.ndarray | None = None  # λ × refits × proteins, from the stability check
    gene_sets: GeneSets | None = None  # None for the built-in libraries alone
    version: str = field(default_factory=installed_version)
    first_format: int = FORMAT_VERSION  # in which these clusters were first saved
    question: Question = Question()
    saved_origins: Mapping[str, np.ndarray] = field(default_factory=dict)  # see `Origins`
    term: str | None = None  # the comparison on show, if one was chosen: see `shown_term`
    colour: str | None = None  # of the network, if one was chosen

    @property
    def clusters(self) -> pd.DataFrame:
        """Return a row for each protein: its cluster, any stability, gene, membership and theme."""
        return self.partition.clusters

    @property
    def themes(self) -> pd.DataFrame:
        """Return a row for each broad module of clusters: theme, size, name, hub and clusters."""
        return self.partition.theme_table

    @property
    def edges(self) -> pd.DataFrame:
        """Return the pairs with a probability over 0.5, and in a proteome the strongest ties."""
        return self.partition.edges

    @property
    def enrichment(self) -> pd.DataFrame:
        """Return a row for each cluster and set: the hits, the paper's probability, p and q."""
        return self.partition.enrichment

    @property
    def sample_scores(self) -> pd.DataFrame:
        """Return each sample's cluster and theme scores. A built-in cohort has no rows."""
        return self.scored.score_table

    @property
    def associations(self) -> pd.DataFrame:
        """Return the tests of each cluster's score against each trait, the strongest first."""
        return self.scored.associations

    @property
    def effects(self) -> pd.DataFrame:
        """Return the question's effect on each protein, cluster and theme, if one was asked."""
        return self.answer.table if self.answer else effects_table()

    @property
    def summary(self) -> dict[str, Any]:
        """Return the counts, the kind of structure found, the settings and the warnings."""
        settings = asdict(self.settings)
        del settings["lam"]
        return settings | {
            "dataset": self.dataset.name,
            "n_samples": self.dataset.n,
            "n_proteins": len(self.dataset.proteins),
            "n_clusters": int(self.path[self.step].max()),
            "n_major_clusters": self.partition.n_major,
            "library": list(self.catalog.libraries),
            "label": list(self.settings.label),
            "lambda": self.lam,
            "dimension": self.embedding.dimension,
            "structure": self.fit.structure,
            "chain_agreement": round(self.fit.network.chain_agreement, 4),
            "warnings": self.warnings,
            "notes": [*self.notes, self.catalog.sentence],
            "version": self.version,
            "question": asdict(self.answer.design.question) if self.answer else None,
            "atlas_share": self.fit.borrowing.share,
        }

    @property
    def notes(self) -> list[str]:
        """Say how the data were read and prepared, and what has changed since it was saved."""
        earlier = earlier_notes(self.first_format, self.fit.tuning, self.partition, self.dataset)
        of_question = self.answer.proteins.notes if self.answer else ()
        of_atlas = filter(None, [self.caveats.atlas_note])
        return [*earlier, *self.dataset.notes, *of_atlas, *of_question]

    def __repr__(self) -> str:
        return f"<Analysis: {len(self.dataset.proteins)} proteins, λ = {self.lam:g}>"

    @property
    def analyses(self) -> tuple["Analysis"]:
        return (self,)

    @property
    def title(self) -> str:
        return self.dataset.title

    @property
    def headline(self) -> str:
        if self.findings:
            return question_headline(self.findings, self.shown_term)
        return network_headline(self.partition, self.has_structure)

    @property
    def has_structure(self) -> bool:
        """Return whether the clusters are more than chance would give.

        A question can be asked of the atlas's clusters, however unrelated a few samples look.
        """
        is_atlas_asked = self.fit.borrowing.share == 1 and bool(self.question.test)
        return self.fit.structure != "none" or is_atlas_asked

    @property
    def lacks_network(self) -> bool:
        """Return whether the study is too small for a network of its own, and borrowed none."""
        return self.dataset.n < MIN_SAMPLES and not self.fit.borrowing.share

    @property
    def lam(self) -> float:
        """Return the λ that is shown: the chosen one, or else the default."""
        return self.settings.lam or self.default_lambda

    @property
    def step(self) -> int:
        """Return the stop of the slider that is shown, as an index into `lambdas`."""
        return self.lambdas.index(self.lam)

    def at(self, lam: float | None) -> Self:
        """Return the same analysis at the nearest λ that it holds."""
        if lam is None or lam == self.lam:
            return self
        nearest = min(self.lambdas, key=lambda held: abs(held - lam))
        moved = replace(self, settings=replace(self.settings, lam=nearest))
        return self._share_with(moved, *_SAME_AT_ANY_LAMBDA, "home")

    def with_question(self, question: Question) -> Self:
        if question == self.question:
            return self
        asked = replace(self, question=question, term=None, colour=None)
        return self._share_with(asked, *_SAME_AT_ANY_LAMBDA, "home", "partition")

    def showing(
        self, term: str | None = None, colour: str | None = None, label: Sequence[str] | None = None
    ) -> Self:
        """Return the analysis with another comparison, colouring or list of labels on show."""
        settings = self.settings if label is None else replace(self.settings, label=tuple(label))
        term, colour = term or self.term, colour or self.colour
        if (term, colour, settings) == (self.term, self.colour, self.settings):
            return self
        shown = replace(self, term=term, colour=colour, settings=settings)
        return self._share_with(
            shown, *_SAME_AT_ANY_LAMBDA, "home", "partition", "scored", "findings"
        )

    @property
    def shown_term(self) -> str:
        """Return the chosen term, or else the whole question's."""
        terms = self.answer.design.terms if self.answer else [""]
        return self.term if self.term in terms else terms[0]

    @cached_property
    def my_proteins(self) -> Matched:
        """Return the proteins that the user has asked to label."""
        return self.dataset.roster.matched(self.settings.label)

    def _share_with(self, other: Self, *names: str) -> Self:
        """Share these cached properties with a copy for which they are the same."""
        other.__dict__.update({name: getattr(self, name) for name in names})
        return other

    @cached_property
    def home(self) -> Self:
        """Return the analysis at its default λ, which fixes the themes and the layout."""
        if self.lam == self.default_lambda:
            return self
        home = replace(self, settings=replace(self.settings, lam=None))
        return self._share_with(home, *_SAME_AT_ANY_LAMBDA)

    @property
    def values(self) -> pd.DataFrame | None:
        return self.dataset.values

    @property
    def stops(self) -> range:
        return range(len(self.lambdas))

    def lambda_at(self, step: int) -> float:
        return self.lambdas[step]

    def scored_on(self, gene_sets: GeneSets | None, library: Sequence[str] = ()) -> Self:
        """Return the analysis scored on these sets and libraries; with neither, on the default."""
        if gene_sets is self.gene_sets and tuple(library) == self.settings.library:
            return self
        settings = replace(self.settings, library=tuple(library))
        return replace(self, gene_sets=gene_sets, settings=settings)

    def rescored(self, own_sets: bool, library: Sequence[str]) -> Self:
        return self.scored_on(self.gene_sets if own_sets else None, library)

    @property
    def listed_as(self) -> str:
        return self.kind if "tcga" in self.dataset.origin else "upload"

    @cached_property
    def lineages(self) -> list[list[int]]:
        """Return at each λ an identity for each major cluster, by which it keeps its colour."""
        return lineages(self.path, self.lambdas.index(self.default_lambda))

    @cached_property
    def catalog(self) -> Catalog:
        return build_catalog(self.dataset.identities, self.settings.library, self.gene_sets)

    def stability_at(self, step: int) -> np.ndarray | None:
        if self.resampled is None:
            return None
        return protein_stability(self.path[step], self.resampled[step]).round(4)

    def correlations_among(self, proteins: np.ndarray) -> np.ndarray:
        """Return the proteins' correlations as the edges have them: of ranks, if the fit was."""
        dataset = self.dataset
        profiles = (dataset.rank_profiles if self.fit.on_ranks else dataset.profiles)[proteins]
        return profiles @ profiles.T

    @cached_property
    def partition(self) -> Partition:
        step = self.step
        return Partition(
            self.dataset.proteins,
            self.path[step],
            self.lineages[step],
            self.fit.network,
            self.dataset.profiles,
            self.dataset.effective_n,
            self.catalog,
            self.stability_at(step),
            None if self.draws is None else protein_stability(self.path[step], self.draws[step]),
            home=None if self.home is self else self.home.partition,
            listed_ties=self.fit.tuning.listed_ties if self.has_structure else 0,
            refits=None if self.resampled is None else self.resampled[step],
            origins=self.origins,
            step=step,
        )

    @cached_property
    def origins(self) -> Origins:
        share = self.fit.borrowing.share
        return Origins(self.dataset, self.path, share, self.has_structure, self.saved_origins)

    @property
    def set_aside(self) -> np.ndarray:
        """Return which proteins are too weakly tied to belong to any cluster, at this λ."""
        return self.set_aside_at(self.step)

    def set_aside_at(self, step: int) -> np.ndarray:
        labels = self.path[step]
        return np.bincount(labels)[labels] == 1 if self.inner_share else ~self.fit.graph.kept

    @property
    def inner_share(self) -> float:
        """Return the share of a protein's strength that must lie in its cluster, or else 0."""
        return self.fit.tuning.inner_share if self.draws is None else 0

    @cached_property
    def scored(self) -> Scored:
        asked = self.questions.answered(self.question)
        return Scored(self.dataset, self.partition, self.traits, asked)

    @cached_property
    def traits(self) -> Traits:
        return Traits(self.dataset)

    @cached_property
    def questions(self) -> Questions:
        return Questions(self.dataset)

    @property
    def answer(self) -> Answer | None:
        return self.scored.answer

    @cached_property
    def tested_sets(self) -> TestedSets:
        return TestedSets(self.dataset, self.catalog)

    @cached_property
    def findings(self) -> Findings | None:
        """Return what responds to the question, if one was asked."""
        if self.answer is None:
            return None

        def at_default_lambda() -> Effects | None:
            home = self if self.lam == self.default_lambda else self.home
            answer = home.with_question(self.question).answer
            return answer.effects("cluster") if answer and self.has_structure else None

        pathways = self.tested_sets.answered(self.answer.proteins, at_default_lambda)
        return Findings(self.answer, self.partition, pathways, self.has_structure)

    @property
    def remedies(self) -> dict[str, Remedy]:
        """Return each warning's remedy. Clusters are judged at the default λ."""
        found = self.dataset.remedies
        followed = self.home.scored.followed if self.has_structure else None
        if followed is None or followed.remedy is None or self._was_asked_about(followed.remedy):
            return found
        others = {text: remedy for text, remedy in found.items() if remedy != followed.remedy}
        return others | {followed.text: followed.remedy}

    def _was_asked_about(self, remedy: Remedy) -> bool:
        """Say whether adjusting as suggested would remove the very effect that is tested."""
        (name,) = remedy.changes["adjust"]
        if self.answer is None or is_batch(name):
            return False
        design = self.answer.design
        return name == design.name or design.is_constant_within(self.dataset.columns[name])

    @property
    def eigenvalues(self) -> pd.DataFrame:
        values = self.embedding.eigenvalues
        return pd.DataFrame({"index": np.arange(1, len(values) + 1), "eigenvalue": values})

    @property
    def caveats(self) -> Caveats:
        verdicts = self.has_structure, bool(self.answer)
        return Caveats(self.dataset, self.settings, self.fit, self.partition, *verdicts)

    @property
    def warnings(self) -> list[str]:
        """Return every warning about the data and the result, the gravest first."""
        of_question = self.answer.proteins.warnings if self.answer else []
        of_names = self.catalog.warning, unmatched_warning(self.my_proteins)
        return [*of_question, *self._doubts, *filter(None, of_names)]

    @property
    def network_warnings(self) -> list[str]:
        """Return the warnings that say nothing of the tests of proteins and pathways."""
        return doubts.about_the_network(self._doubts, self.dataset)

    @property
    def _doubts(self) -> list[str]:
        return doubts.ranked(self.caveats, list(self.remedies))
