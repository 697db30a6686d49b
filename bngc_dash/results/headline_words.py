"""Write the sentences that an analysis or a consensus leads with."""

from bngc_dash.results.answer_words import answer_headline
from bngc_dash.results.cluster_words import with_cautions
from bngc_dash.results.findings.choice import Findings
from bngc_dash.results.findings.words import findings_sentence, untested_sentence
from bngc_dash.results.partition import Partition
from bngc_dash.support.sizes import MIN_SAMPLES
from bngc_dash.support.wording import count, joined


def question_headline(findings: Findings, term: str) -> str:
    """Name the findings. Plain statistics count the clusters that respond instead."""
    answer = findings.answer
    if untested := untested_sentence(answer, term):
        return untested
    if answer.design.question.is_plain:
        return answer_headline(answer, findings.partition, findings.has_structure, term)
    return findings_sentence(findings, term)


def network_headline(partition: Partition, has_structure: bool) -> str:
    """Say what the clusters are, when no question is asked."""
    is_lent = partition.origins is not None and partition.origins.share == 1
    lead = "The network is the atlas's, not this study's. " if is_lent else ""
    if not has_structure:
        return f"No real structure was found among these {len(partition.proteins):,} proteins."
    return lead + clusters_headline(partition)


def clusters_headline(partition: Partition) -> str:
    """Count the clusters, and name up to three. The name of a borrowed one is no finding."""
    total = len(partition.proteins)
    if not partition.n_major and partition.n < MIN_SAMPLES and not len(partition.network.pairs):
        return f"There are too few samples to cluster these {total:,} proteins."
    if not partition.n_major:
        return f"No cluster of four or more forms among these {total:,} proteins."
    sentence = (
        f"{partition.clustered:,} of {total:,} proteins fall into "
        f"{count(partition.n_major, 'cluster')} of four or more"
    )
    best: dict[str, int] = {}
    for cluster in partition.set_scores.best_named():
        if not partition.is_borrowed(cluster):
            best.setdefault(partition.name(cluster), cluster)
    named = [with_cautions(name, partition, k) for name, k in list(best.items())[:3]]
    if not named:
        tested = partition.set_scores.tests and not partition.borrows
        return sentence + ("; no pathway stands out." if tested else ".")
    among = "of this study's own, " if partition.borrows else ""
    return f"{sentence}; {among}{joined(named)} {'stands' if len(named) == 1 else 'stand'} out."
