"""Write the sentences that an analysis or a consensus leads with."""

from bngc_dash.results.cluster_words import caption, with_cautions
from bngc_dash.results.findings.choice import Findings
from bngc_dash.results.findings.words import findings_sentence, untested_sentence
from bngc_dash.results.partition import Partition
from bngc_dash.samples.answer import RESPONDS, Answer
from bngc_dash.samples.design import INTERACTION, Design
from bngc_dash.samples.question_words import direction
from bngc_dash.support.sizes import MIN_SAMPLES
from bngc_dash.support.wording import count, joined, shorten


def question_headline(findings: Findings, term: str) -> str:
    """Name the findings. Plain statistics count the clusters that respond instead."""
    answer = findings.answer
    if untested := untested_sentence(answer, term):
        return untested
    if answer.design.question.is_plain:
        return _counting_headline(findings, term)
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


def protein_sentence(answer: Answer, term: str | None = None) -> str:
    """Count the proteins that respond, to one term or the whole question, and the absent ones."""
    responding = answer.responding("protein", term)
    found, total = len(responding), len(answer.ranked("protein", term))
    sentence = f"{found:,} of {count(total, 'protein')} {_verb(answer.design, found)}"
    if term == INTERACTION:
        sentence += f" differently by {answer.design.question.by}"
    elif term and term != answer.design.terms[0]:
        sentence += f" ({shorten(term, 60)})"
    if least := answer.design.question.min_change:
        sentence += f" by more than {least:g} (log2)"
    sentence += f" at q < {RESPONDS}"
    if lacking := responding["estimate"].isna().sum():
        sentence += f", {lacking:,} of them by being absent from a group"
    elif answer.design.question.is_plain and (
        absent := answer.proteins.absent["protein"].nunique()
    ):
        sentence += f", and {absent:,} {'is' if absent == 1 else 'are'} absent from a group"
    if answer.design.by:
        differing = len(answer.responding("cluster", INTERACTION))
        sentence += f". The effect differs by {answer.design.by.name} in "
        sentence += count(differing, "cluster") if differing else "no cluster"
    return f"{sentence}."


def _counting_headline(findings: Findings, term: str) -> str:
    """Say how many modules respond, which most and which way, or that none does."""
    answer, partition = findings.answer, findings.partition
    design, total = answer.design, len(answer.ranked("protein", term))
    proteins = len(answer.responding("protein", term))
    if not findings.has_structure or not partition.n_major:
        some = f"{proteins:,} of {total:,} proteins" if proteins else "No protein"
        return f"{some} {_verb(design, max(proteins, 1))}; there are no real clusters to test."
    found = {
        level: rows
        for level in partition.module_levels
        if len(rows := answer.responding(level, term))
    }
    if not found:
        rest = f"though {count(proteins, 'protein')} {'does' if proteins == 1 else 'do'}"
        return f"No cluster {_verb(design, 1)}, {rest if proteins else 'and no protein'}."
    counts = [
        f"{len(rows):,} of {count(answer.scores[level].shape[1], level)}"
        for level, rows in found.items()
    ]
    level, rows = list(found.items())[-1]
    number, best = int(rows.index[0]), rows.iloc[0]
    verb = _verb(design, sum(map(len, found.values())))
    way = direction(design, best["term"], best["estimate"])
    name = caption(partition, level, number)
    if level == "cluster" and partition.is_borrowed(number):
        name += " (borrowed)"
    return f"{joined(counts)} {verb}{'; most clearly' if len(rows) > 1 else ':'} {name}, {way}."


def _verb(design: Design, subjects: int) -> str:
    one, many = ("responds to", "respond to") if design.levels else ("goes with", "go with")
    return f"{one if subjects == 1 else many} {shorten(design.name)}"
