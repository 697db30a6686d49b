"""List the tables, figures, files and words of a comparison."""

from typing import Any

import pandas as pd

from bngc_dash.export import methods
from bngc_dash.export.kinds.base import Exports, Plot, Tables
from bngc_dash.export.kinds.preservation import (
    preservation_paragraph,
    preservation_plots,
    replication_plots,
    replication_tables,
)
from bngc_dash.figures import differences, several
from bngc_dash.results import narrative
from bngc_dash.results.several.comparison import STANDS_OUT, Comparison
from bngc_dash.results.several.differences import EDGES_EACH, FATE_RULE, Differences


class ComparisonExports(Exports[Comparison]):
    """This exports a comparison. Some tables and figures are of its chosen pair of sets."""

    @property
    def pair(self) -> Differences:
        return self.result.differences()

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
        } | (replication_tables(self.pair.preservation) if self._is_asked else {})

    def plots(self) -> dict[str, Plot]:
        result = self.result
        height = max(300, 26 * len(result.members))
        return {
            "cluster_counts": Plot(
                "Clusters in each set",
                lambda: several.count_figure(result),
                560,
                height,
                caption="How many clusters of four or more each set has at this λ.",
            ),
            "pathways": Plot(
                "Pathways",
                lambda: several.best_pathway_figure(result),
                caption="A cell is the pathway's best cluster in that set, coloured by its "
                "evidence. A dot marks one that stands out. Of many pathways, those that name the "
                "best clusters are shown.",
            ),
            "flow": Plot(
                "Where the clusters go",
                lambda: differences.flow_figure(self.pair),
                800,
                640,
                caption=f"A band is as wide as its number of proteins. {FATE_RULE}",
            ),
            "changed_edges": Plot(
                "Edges that change most",
                lambda: differences.changed_edge_figure(self.pair),
                760,
                560,
                caption="Of each protein's strongest edges in either set, those whose correlation "
                "differs most surely, leaving similar genes and near-copies to the last.",
            ),
            **preservation_plots(lambda: self.pair.preservation),
            **(replication_plots(self.pair.preservation) if self._is_asked else {}),
        }

    @property
    def _is_asked(self) -> bool:
        return self.pair.first.answer is not None

    def facts(self) -> dict[str, Any]:
        return {"lambda": self.result.lam, "from": self.pair.names[0], "to": self.pair.names[1]}

    def context(self) -> list[str]:
        result = self.result
        paper = [narrative.paper_sentence(result)] if len(result.against_paper) else []
        told = filter(None, [STANDS_OUT, narrative.settings_sentence(result)])
        tested = self.pair.preservation
        doubts = [doubt for doubt in tested.doubts if doubt not in result.warnings]
        return [
            f"λ = {result.lam:g}.",
            *dict.fromkeys(
                s for s in (tested.headline, tested.holding) if s not in result.headline
            ),
            self.pair.sentence,
            *doubts,
            *paper,
            *told,
        ]

    def methods(self) -> list[str]:
        first, second = self.pair.names
        paragraph = (
            f"A cluster of {first} was followed into {second} through its shared proteins. A piece "
            "was a group of its members in one cluster there: a fifth of them, but no fewer than "
            "two and no more than four were required. It was called lost if pieces held half its "
            "members or fewer, kept if there was one piece or the largest held two thirds, and "
            f"split otherwise. Each protein's {EDGES_EACH} strongest edges in either set were "
            "tested for a change in the correlation of normal scores by Fisher's z, with "
            "Benjamini-Hochberg correction for all pairs of shared proteins."
        )
        return [*super().methods(), paragraph, preservation_paragraph(self.pair.preservation)]

    def commands(self) -> list[str | None]:
        return [methods.command(m, f"results-{i}") for i, m in enumerate(self.result.members, 1)]

    def _of_pair(self, table: pd.DataFrame) -> pd.DataFrame:
        return table.assign(**dict(zip(("from", "to"), self.pair.names, strict=True)))
