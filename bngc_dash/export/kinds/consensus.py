"""List the tables and files of a consensus."""

from typing import Any

from bngc_dash.export.kinds.base import Tables
from bngc_dash.export.kinds.clustering import ClusteringExports
from bngc_dash.export.methods.repeat_several import consensus_commands
from bngc_dash.export.methods.several import CONSENSUS_CITATION, consensus_paragraph
from bngc_dash.results.several.consensus import Consensus


class ConsensusExports(ClusteringExports[Consensus]):
    def tables(self) -> Tables:
        result = self.result
        return super().tables() | {
            "adherence": lambda: result.adherence,
            "local_clusters": lambda: result.local_clusters,
            "left_out": lambda: result.left_out,
        }

    def facts(self) -> dict[str, Any]:
        overall = self.result.overall
        return {"k": self.result.k, "n_clusters": int(overall.max()), "n_proteins": len(overall)}

    def context(self) -> list[str]:
        return [self.result.sharing, self.result.partition.catalog.sentence]

    def methods(self) -> list[str]:
        return [*super().methods(), consensus_paragraph(self.result)]

    def commands(self) -> list[str | None]:
        return consensus_commands(self.result)

    def citations(self) -> list[str]:
        return [*super().citations(), CONSENSUS_CITATION]
