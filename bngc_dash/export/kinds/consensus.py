"""List the tables, figures, files and words of a consensus."""

from typing import Any

from bngc_dash.export.kinds.base import Plot, Tables
from bngc_dash.export.kinds.clustering import ClusteringExports
from bngc_dash.export.kinds.repeating import commands_after_runs, repeats_from_source, source_word
from bngc_dash.figures import several
from bngc_dash.method.several import consensus as bcc
from bngc_dash.method.several.pooling import TOGETHER
from bngc_dash.results import narrative
from bngc_dash.results.several.consensus import Consensus

_CITATION = "Lock EF, Dunson DB. Bayesian consensus clustering. Bioinformatics 29:2610 (2013)."


class ConsensusExports(ClusteringExports[Consensus]):
    def tables(self) -> Tables:
        result = self.result
        return super().tables() | {
            "adherence": lambda: result.adherence,
            "local_clusters": lambda: result.local_clusters,
            "left_out": lambda: result.left_out,
        }

    def plots(self) -> dict[str, Plot]:
        result = self.result
        return super().plots() | {
            "adherence": Plot(
                "Adherence",
                lambda: several.adherence_figure(result),
                620,
                340,
                caption="The share of proteins that each set puts in their global cluster.",
            ),
            "local_clusters": Plot(
                "Each set's own clusters",
                lambda: several.local_figure(result),
                caption="Where each set follows the global clusters, and where it goes its own "
                "way.",
            ),
        }

    def facts(self) -> dict[str, Any]:
        overall = self.result.overall
        return {"k": self.result.k, "n_clusters": int(overall.max()), "n_proteins": len(overall)}

    def context(self) -> list[str]:
        return [narrative.sharing_sentence(self.result), self.result.partition.catalog.sentence]

    def methods(self) -> list[str]:
        return [*super().methods(), _paragraph(self.result)]

    def commands(self) -> list[str | None]:
        """Return the commands that repeat it. Sets with choices of their own are run first."""
        result, members = self.result, self.result.members
        flags = ["--clusters", str(result.k)] if result.k_given else []
        if not all(repeats_from_source(m) and m.settings.seed == result.seed for m in members):
            saved = {f"set-{number}": member for number, member in enumerate(members, 1)}
            return commands_after_runs(
                saved, ["consensus", *(f"{f}/analysis.bngc" for f in saved), *flags]
            )
        files = [source_word(m) for m in members if "tcga" not in m.dataset.origin]
        codes = [source_word(m) for m in members if "tcga" in m.dataset.origin]
        sets = [*files, "--tcga", *codes] if codes else files
        return commands_after_runs({}, ["consensus", *sets, "--seed", str(result.seed), *flags])

    def citations(self) -> list[str]:
        return [*super().citations(), _CITATION]


def _paragraph(consensus: Consensus) -> str:
    sets, proteins = consensus.shared.shape
    rule = "the most clusters of four or more in any set, at least 2 and at most half the proteins"
    again = nearest = ""
    if any(member.fit.tuning.steps > 0 for member in consensus.members):
        again = (
            " For this, each set was embedded again with every protein that "
            "has an edge, whether or not it had been set aside."
        )
    if consensus.k > bcc.CANDIDATES:
        nearest = " A protein chose among the components nearest to it."
    return (
        f"The embeddings of the {proteins:,} proteins shared by all {sets} data sets were "
        "clustered together by Bayesian consensus clustering (Lock and Dunson 2013) with "
        f"spherical Gaussian components, K = {consensus.k} "
        f"({'chosen by hand' if consensus.k_given else rule}) and random seed "
        f"{consensus.seed}.{again} {bcc.chain_count(proteins)} Gibbs chains each started from a "
        f"clustering of a random projection and ran {bcc.SWEEPS} sweeps after {bcc.BURN_IN} of "
        f"burn-in, thinned to one draw in {bcc.THINNING}, with each set's likelihood tempered to "
        f"at most {bcc.TEMPERED} dimensions.{nearest} The draws were pooled into at most K "
        f"clusters by average linkage of proteins that shared a cluster in over {TOGETHER:.0%} of "
        "them, and polished by moving single proteins by the same criterion. From those clusters, "
        f"{bcc.SETTLING_CHAINS} further chains at up to {bcc.FULL_WEIGHT} dimensions gave each "
        "set's most frequent labels, and its adherence as a posterior mean with a 95% credible "
        f"interval{', common to the two sets' if sets == 2 else ''}."
    )
