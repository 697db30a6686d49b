"""Write the sentences that an analysis or a consensus leads with."""

from bngc_dash.method.stability import STABLE_SCORE
from bngc_dash.results.answering import answer_headline
from bngc_dash.results.atlas import BORROWED
from bngc_dash.results.findings import Findings
from bngc_dash.samples.answer import Answer
from bngc_dash.support.sizes import MIN_SAMPLES
from bngc_dash.support.wording import count, joined


def analysis_headline(findings: Findings, answer: Answer | None, has_structure: bool) -> str:
    """Return the answer to the question, or else what the clusters are."""
    is_lent = findings.origins is not None and findings.origins.share == 1
    lead = "The network is the atlas's, not this study's. " if is_lent else ""
    if answer:
        return lead + answer_headline(answer, findings, has_structure)
    if not has_structure:
        return f"No real structure was found among these {len(findings.proteins):,} proteins."
    return lead + clusters_headline(findings)


def clusters_headline(findings: Findings) -> str:
    """Count the clusters, and name up to three. The name of a borrowed one is no finding."""
    total = len(findings.proteins)
    if not findings.n_major and findings.n < MIN_SAMPLES and not len(findings.network.pairs):
        return f"There are too few samples to cluster these {total:,} proteins."
    if not findings.n_major:
        return f"No cluster of four or more forms among these {total:,} proteins."
    sentence = (
        f"{findings.clustered:,} of {total:,} proteins fall into "
        f"{count(findings.n_major, 'cluster')} of four or more"
    )
    best: dict[str, int] = {}
    for cluster in findings.set_scores.best_named():
        if not findings.is_borrowed(cluster):
            best.setdefault(findings.name(cluster), cluster)
    named = [
        f"{name} (unstable)" if _is_unstable(findings, cluster) else name
        for name, cluster in list(best.items())[:3]
    ]
    if not named:
        tested = findings.set_scores.tests and not findings.borrows
        return sentence + ("; no pathway stands out." if tested else ".")
    among = "of this study's own, " if findings.borrows else ""
    return f"{sentence}; {among}{joined(named)} {'stands' if len(named) == 1 else 'stand'} out."


def borrowing_warning(findings: Findings, n: int, share: float) -> str:
    """Say how far the clusters of n samples lean on the atlas."""
    if share == 1:
        return (
            f"There are only {n} samples, so the network and its clusters are those of an atlas of "
            "reference proteomes. The scores, memberships and tests come from these samples."
        )
    own = findings.n_major - findings.support.count(BORROWED)
    return (
        f"There are only {n} samples, so strength was borrowed from an atlas of reference "
        f"proteomes. These samples alone show {own:,} of the {count(findings.n_major, 'cluster')}; "
        "the others are marked as borrowed, and their names are not this study's discoveries."
    )


def _is_unstable(findings: Findings, cluster: int) -> bool:
    scores = findings.score_stability
    return scores is not None and scores[cluster - 1] < STABLE_SCORE
