"""List the tables and files of a comparison."""

from typing import Any

import pandas as pd

from bngc_dash.export import methods, words
from bngc_dash.export.kinds.base import Exports, Tables
from bngc_dash.export.kinds.preservation import (
    replication_tables,
)
from bngc_dash.export.methods.several import differences_paragraph, preservation_paragraph
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.results.several.differences import Differences
from bngc_dash.results.several.words import sets_title


class ComparisonExports(Exports[Comparison]):
    """Some of a comparison's tables are of its chosen pair of sets."""

    @property
    def pair(self) -> Differences:
        return self.result.differences()

    def stem(self) -> str:
        """Name two sets in the order in which they are compared."""
        result = self.result
        return sets_title(
            result.kind, self.pair.names if len(result.members) == 2 else result.names
        )

    def tables(self) -> Tables:
        result = self.result
        return {
            "cluster_counts": lambda: result.counts,
            "cluster_fates": lambda: self._of_pair(self.pair.fates),
            "changed_edges": lambda: self._of_pair(self.pair.edges),
            "preservation": lambda: self.pair.preservation.table,
            "clusters": lambda: result.stacked(lambda member: member.clusters),
            "standing_out": lambda: result.standing_out,
            "best_enrichment": lambda: result.best,
            "enriched": lambda: result.enriched,
            "against_paper": lambda: result.against_paper,
            "pairs": lambda: result.pairs,
        } | (replication_tables(self.pair.preservation) if self.pair.first.answer else {})

    def facts(self) -> dict[str, Any]:
        return {"lambda": self.result.lam, "from": self.pair.names[0], "to": self.pair.names[1]}

    def context(self) -> list[str]:
        return words.comparison_context(self.result)

    def methods(self) -> list[str]:
        return [
            *super().methods(),
            differences_paragraph(self.pair),
            preservation_paragraph(self.pair.preservation),
        ]

    def commands(self) -> list[str | None]:
        return [methods.command(m, f"results-{i}") for i, m in enumerate(self.result.members, 1)]

    def _of_pair(self, table: pd.DataFrame) -> pd.DataFrame:
        return table.assign(**dict(zip(("from", "to"), self.pair.names, strict=True)))
