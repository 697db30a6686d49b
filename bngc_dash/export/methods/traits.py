"""Write the methods text on the clusters' scores, and on their tests against the traits."""

from bngc_dash.method import themes
from bngc_dash.results.analysis import Analysis
from bngc_dash.support.wording import listing, quote

_MOST_NAMED = 8


def scores(analysis: Analysis) -> str:
    partition = analysis.partition
    if not partition.n_major:
        return ""
    sentence = (
        f"Each of the {partition.n_major:,} clusters of four or more was given a score, the first "
        "principal component of its z-scored members, and a protein's membership is its "
        "correlation with that score."
    )
    if partition.has_themes:
        sentence += (
            f" At the default λ, Ward's tree of the clusters was cut into at most "
            f"{themes.MOST_THEMES} groups. Each cluster then moved to the group that its members "
            f"followed best, if at a mean correlation of {themes.CLUSTER_JOINS_FROM} or more, "
            f"other proteins joined at {themes.PROTEIN_JOINS_FROM} or more if that was beyond "
            f"chance, and groups correlated above {themes.MERGED_FROM} were merged. That left "
            f"{partition.n_themes} themes, each scored as a cluster is."
        )
    return sentence


def tests(analysis: Analysis) -> str:
    dataset, outcome = analysis.dataset, analysis.dataset.outcome
    if not analysis.partition.n_major or not (designs := analysis.scored.designs.values()):
        return ""
    names = [design.name for design in designs if design.column]
    tested = [f"against {listing(names, _MOST_NAMED)} by linear models"] * bool(names)
    if outcome:
        tested.append("against survival by a Cox model each, with Efron's rule for ties")
    sentences = [
        f"As an overview, scores were tested {'; '.join(tested)}, one column at a time, with "
        "Benjamini-Hochberg correction within each column."
    ]
    if subjects := [design.subject.name for design in designs if design.subject]:
        sentences.append(
            f"These tests allowed for the repeated samples of each {listing(subjects)}."
        )
    sentences += [f"{quote(n)} was taken as {t}." for n, t in dataset.preparation.types.items()]
    sentences += [outcome.sentence] if outcome else []
    return " ".join(sentences)
