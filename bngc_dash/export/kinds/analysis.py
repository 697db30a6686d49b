"""List the tables, figures, files and words of an analysis."""

from functools import partial
from typing import Any

from bngc_dash.export import captions, methods
from bngc_dash.export.kinds.answer_plots import answer_plots
from bngc_dash.export.kinds.base import Plot, Tables
from bngc_dash.export.kinds.clustering import ClusteringExports
from bngc_dash.export.kinds.sample_plots import sample_plots
from bngc_dash.figures import matrices, spectrum
from bngc_dash.figures.theme import is_mapped
from bngc_dash.results import narrative
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.answering import protein_sentence
from bngc_dash.samples.wording import question_sentence


class AnalysisExports(ClusteringExports[Analysis]):
    def tables(self) -> Tables:
        analysis = self.result
        tables = super().tables() | {"eigenvalues": lambda: analysis.eigenvalues}
        tables["themes"] = lambda: analysis.themes
        if analysis.dataset.values is not None:
            tables["sample_scores"] = lambda: analysis.sample_scores
            tables["associations"] = lambda: analysis.associations
        if answer := analysis.answer:
            tables = {"effects": lambda: answer.table} | tables
            if answer.design.levels:
                tables["absent_proteins"] = lambda: answer.proteins.absent
        return tables

    def plots(self) -> dict[str, Plot]:
        analysis = self.result
        eigenvalues = partial(spectrum.eigenvalue_figure, analysis)
        eigenvectors = partial(spectrum.eigenvector_figure, analysis)
        plots = super().plots() | {
            "eigenvalues": Plot("Eigenvalues", eigenvalues, 640, 380, captions.EIGENVALUES),
            "eigenvectors": Plot(
                "Leading eigenvectors", eigenvectors, caption=captions.EIGENVECTORS
            ),
        }
        together = {
            "stability": (analysis.resampled, "Share of refits together", captions.STABILITY),
            "co_clustering": (analysis.draws, "Posterior co-clustering", captions.CO_CLUSTERING),
        }
        for name, (partitions, title, caption) in together.items():
            if partitions is not None:
                build = partial(
                    matrices.together_figure, analysis.partition, partitions[analysis.step], title
                )
                plots[name] = Plot(title, build, 760, 680, caption)
        if analysis.draws is not None:
            build = partial(matrices.cluster_count_figure, analysis.draws[analysis.step])
            plots["cluster_count"] = Plot(
                "Posterior number of clusters", build, 640, 380, captions.CLUSTER_COUNT
            )
        return answer_plots(self.view) | plots | sample_plots(self.view)

    def report_plots(self) -> dict[str, Plot]:
        plots = self.plots()
        if is_mapped(self.result.partition):  # a bar for each protein makes the report slow to open
            del plots["eigenvectors"]
        return plots

    def stem(self) -> str:
        return self.result.dataset.name

    def summary(self) -> dict[str, Any]:
        return self.result.summary

    def context(self) -> list[str]:
        analysis = self.result
        size = f"{analysis.dataset.n:,} samples, λ = {analysis.lam:g}."
        return [
            *self._asked(),
            f"{size} {narrative.structure_sentence(analysis)}",
            narrative.stability_sentence(analysis),
            analysis.catalog.sentence,
        ]

    def trust(self) -> list[str]:
        analysis = self.result
        return [
            protein_sentence(analysis.answer)
            if analysis.answer
            else narrative.aside_sentence(analysis),
            narrative.stability_sentence(analysis),
            narrative.certainty_sentence(analysis.partition),
        ]

    def conclusion(self) -> str:
        analysis = self.result
        stability = [] if analysis.resampled is None else [narrative.stability_sentence(analysis)]
        return " ".join([analysis.headline, *self._asked(), *stability, analysis.catalog.sentence])

    def _asked(self) -> list[str]:
        if (answer := self.result.answer) is None:
            return []
        return [f"The question was {question_sentence(answer.design)}.", protein_sentence(answer)]

    def notes(self) -> list[str]:
        return self.result.notes

    def methods(self) -> list[str]:
        return [methods.methods_paragraph(self.result)]

    def commands(self) -> list[str | None]:
        return [methods.command(self.result)]
