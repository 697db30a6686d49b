"""List the tables and files of an analysis."""

from typing import Any

from bngc_dash.export import methods, words
from bngc_dash.export.kinds.base import Tables
from bngc_dash.export.kinds.clustering import ClusteringExports
from bngc_dash.export.protein_table import protein_table
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.findings.tables import finding_table, pathway_table


class AnalysisExports(ClusteringExports[Analysis]):
    def tables(self) -> Tables:
        analysis = self.result
        tables = super().tables() | {"eigenvalues": lambda: analysis.eigenvalues}
        tables["themes"] = lambda: analysis.themes
        if analysis.dataset.values is not None:
            tables["sample_scores"] = lambda: analysis.sample_scores
            tables["associations"] = lambda: analysis.associations
        proteins: Tables = {"proteins": lambda: protein_table(analysis)}
        if findings := analysis.findings:
            answer = findings.answer
            first = proteins | {
                "findings": lambda: finding_table(findings),
                "pathway_effects": lambda: pathway_table(findings),
                "effects": lambda: answer.table,
            }
            tables = first | tables
            if answer.design.levels:
                tables["absent_proteins"] = lambda: answer.proteins.absent
        return tables | proteins

    def stem(self) -> str:
        return self.result.dataset.name

    def summary(self) -> dict[str, Any]:
        return self.result.summary

    def conclusion(self) -> str:
        return words.analysis_conclusion(self.result)

    def notes(self) -> list[str]:
        return self.result.notes

    def methods(self) -> list[str]:
        return [methods.methods_paragraph(self.result)]

    def commands(self) -> list[str | None]:
        return [methods.command(self.result)]
