"""List the tables and files of a test of preservation."""

from typing import Any

import pandas as pd

from bngc_dash.export.kinds.base import Exports, Tables
from bngc_dash.export.methods.repeat_several import preservation_commands
from bngc_dash.export.methods.several import preservation_paragraph
from bngc_dash.results.several.preservation import Preservation


class PreservationExports(Exports[Preservation]):
    def tables(self) -> Tables:
        result = self.result
        return {
            "preservation": lambda: result.table,
            "cluster_summary": lambda: result.reference.partition.overview,
            "clusters": lambda: result.reference.clusters,
            "matched_proteins": lambda: result.matches,
        } | replication_tables(result)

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
        return preservation_commands(self.result)


def replication_tables(tested: Preservation) -> Tables:
    return {"replication": lambda: replication_table(tested)} if tested.replication else {}


def replication_table(tested: Preservation) -> pd.DataFrame:
    """Return each cluster's effect in both studies, with its name and theirs."""
    assert tested.replication
    names = tested.table[["cluster", "name", "from", "to"]]
    return tested.replication.table.merge(names, on="cluster", how="left")
