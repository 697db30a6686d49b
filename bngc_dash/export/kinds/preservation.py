"""List the tables, figures, files and words of a test of preservation."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from bngc_dash.export.kinds.base import Exports, Plot, Tables
from bngc_dash.export.kinds.repeating import commands_after_runs, repeats_from_source, source_word
from bngc_dash.figures import differences
from bngc_dash.figures.answer.common import COLUMN_WIDTH
from bngc_dash.figures.answer.replication import replication_figure
from bngc_dash.method.several.preservation import FEWEST_MEMBERS, MOST_MEMBERS, RANDOM_SETS
from bngc_dash.results.partition import SIGNIFICANT
from bngc_dash.results.settings import Settings
from bngc_dash.results.several.preservation import Preservation
from bngc_dash.samples.question import Question


class PreservationExports(Exports[Preservation]):
    def tables(self) -> Tables:
        result = self.result
        return {
            "preservation": lambda: result.table,
            "cluster_summary": lambda: result.reference.partition.overview,
            "clusters": lambda: result.reference.clusters,
            "matched_proteins": lambda: result.matches,
        } | replication_tables(result)

    def plots(self) -> dict[str, Plot]:
        return replication_plots(self.result) | preservation_plots(lambda: self.result)

    def facts(self) -> dict[str, Any]:
        result = self.result
        return {
            "reference": result.names[0],
            "test": result.names[1],
            "lambda": result.reference.lam,
            "n_shared_proteins": result.shared.shape[1],
            "n_tested": int(result.table["z"].notna().sum()),
            "n_preserved": int(result.table["preserved"].sum()),
            "n_shared_samples": result.shared_samples,
            "question": result.reference.summary["question"],
        }

    def context(self) -> list[str]:
        result = self.result
        return [*([result.holding] if result.replication else []), result.matching_sentence]

    def notes(self) -> list[str]:
        result = self.result
        own = (*result.test.notes, *(result.replication.notes if result.replication else ()))
        return [*super().notes(), *(f"{result.names[1]}: {note}" for note in own)]

    def methods(self) -> list[str]:
        return [*super().methods(), preservation_paragraph(self.result)]

    def commands(self) -> list[str | None]:
        """Return the commands that repeat it. A study with choices of its own is run first."""
        reference = self.result.reference
        test = replace(
            reference,
            dataset=self.result.test,
            settings=Settings(),
            gene_sets=None,
            question=Question(),
        )
        studies = {"reference": reference.at(reference.default_lambda), "test": test}
        saved = {name: study for name, study in studies.items() if not repeats_from_source(study)}
        words = [
            f"{name}/analysis.bngc" if name in saved else source_word(study)
            for name, study in studies.items()
        ]
        flags = ["--seed", str(reference.settings.seed), "--lambda", f"{reference.lam:g}"]
        return commands_after_runs(saved, ["preserve", *words, *flags])


def replication_tables(tested: Preservation) -> Tables:
    found = tested.replication
    return {"replication": lambda: found.table} if found else {}


def replication_plots(tested: Preservation) -> dict[str, Plot]:
    if not tested.replication:
        return {}
    caption = (
        f"A point for each cluster and comparison. One replicates if it has q < {SIGNIFICANT} "
        "and the same direction in both studies. The dotted line is equal effects."
    )
    build = partial(replication_figure, tested)
    return {"replication": Plot("The effect in both studies", build, COLUMN_WIDTH, 440, caption)}


def preservation_plots(tested: Callable[[], Preservation]) -> dict[str, Plot]:
    return {
        "tightness": Plot(
            "Each cluster in both studies",
            lambda: differences.tightness_figure(tested()),
            760,
            620,
            caption="How tightly each cluster's members are correlated in either study. A tick "
            "marks one that holds, and a cross one that does not.",
        ),
        "preservation": Plot(
            "Evidence that clusters hold",
            lambda: differences.preservation_figure(tested()),
            640,
            caption="A point for each cluster. A large one passes with less correlation than a "
            "small one.",
        ),
    }


def preservation_paragraph(result: Preservation) -> str:
    reference, test = result.names
    return (
        f"The clusters of {reference} were tested in {test} ({result.test.n:,} samples), on the "
        f"{result.shared.shape[1]:,} proteins matched by name or gene. For each cluster with "
        f"{FEWEST_MEMBERS} or more matched members (at most {MOST_MEMBERS}, drawn at random), the "
        f"correlations of their normal scores in {test} were multiplied by their signs in "
        f"{reference} and averaged. That mean was compared with {RANDOM_SETS:,} random sets of as "
        "many matched proteins, to give a z-score and a one-sided p-value: the larger of the share "
        "of sets as tight and the tail of a Pearson type III curve fitted to them. Clusters with a "
        f"Benjamini-Hochberg q-value under {SIGNIFICANT} were called preserved."
    ) + bool(result.replication) * (
        f" Each such cluster was scored in {test} as the sum of its members' z-scores, weighted by "
        f"their correlations with its score in {reference}, and tested by the same model. An "
        f"effect was called replicated if it had q < {SIGNIFICANT} and the same sign in both."
    )
