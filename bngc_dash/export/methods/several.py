"""Write the methods text of a comparison, a consensus and a test of preservation."""

from bngc_dash.method.several import consensus as bcc
from bngc_dash.method.several.pooling import TOGETHER
from bngc_dash.method.several.preservation import FEWEST_MEMBERS, MOST_MEMBERS, RANDOM_SETS
from bngc_dash.results.partition import SIGNIFICANT
from bngc_dash.results.several.consensus import Consensus
from bngc_dash.results.several.differences import EDGES_EACH, Differences
from bngc_dash.results.several.preservation import Preservation

CONSENSUS_CITATION = (
    "Lock EF, Dunson DB. Bayesian consensus clustering. Bioinformatics 29:2610 (2013)."
)


def differences_paragraph(pair: Differences) -> str:
    first, second = pair.names
    return (
        f"A cluster of {first} was followed into {second} through its shared proteins. A piece "
        "was a group of its members in one cluster there: a fifth of them, but no fewer than "
        "two and no more than four were required. It was called lost if pieces held half its "
        "members or fewer, kept if there was one piece or the largest held two thirds, and "
        f"split otherwise. Each protein's {EDGES_EACH} strongest edges in either set were "
        "tested for a change in the correlation of normal scores by Fisher's z, with "
        "Benjamini-Hochberg correction for all pairs of shared proteins."
    )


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


def consensus_paragraph(consensus: Consensus) -> str:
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
