"""What a result shows, in plain sentences for the page and the report."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from bngc_dash.method.stability import STABLE
from bngc_dash.reference.paper import PAPER_DATA_DIFFER
from bngc_dash.results.answering import answer_headline
from bngc_dash.results.doubts import firm_clusters
from bngc_dash.results.findings import Findings
from bngc_dash.results.settings import Settings
from bngc_dash.support.wording import count, joined

if TYPE_CHECKING:
    from bngc_dash.results.analysis import Analysis
    from bngc_dash.results.several.comparison import Comparison
    from bngc_dash.results.several.consensus import Consensus


NO_MATCH = (
    "None of the protein names matches a member of these gene sets. "
    "Use gene symbols, UniProt accessions or antibody names, or upload sets that use your names."
)


def analysis_headline(analysis: Analysis) -> str:
    """Give the answer to the question, or else what the clusters are."""
    if answer := analysis.answer:
        return answer_headline(answer, analysis.findings, analysis.fit.structure != "none")
    if analysis.fit.structure == "none":
        total = len(analysis.dataset.proteins)
        return f"No real structure was found among these {total:,} proteins."
    return clusters_headline(analysis.findings)


def changed_settings(values: Mapping[str, Any]) -> list[str]:
    """Those of the form that are not at their default: what tells two runs on one file apart."""
    return [
        f"{option.label.lower()}: {(option.choices or {}).get(str(value), value)}"
        for name, option in Settings.declared().items()
        if option.label and (value := values.get(name, option.default)) != option.default
    ]


def settings_sentence(several: Comparison | Consensus) -> str:
    """Empty if all the sets were analysed with the defaults."""
    changes = [", ".join(changed_settings(vars(member.settings))) for member in several.members]
    if len(set(changes)) == 1:
        return changes[0] and f"All sets were analysed with {changes[0]}."
    told = [f"{name} ({own})" for name, own in zip(several.names, changes, strict=True) if own]
    return f"These keep the settings that they were saved with: {'; '.join(told)}."


def sets_title(kind: str, names: list[str]) -> str:
    sets = " and ".join(names) if len(names) == 2 else count(len(names), "data set")
    return f"{kind.title()} of {sets}"


def structure_sentence(analysis: Analysis) -> str:
    if analysis.fit.structure == "separate":
        blocks = "The proteins form separate blocks"
        if analysis.fit.tuning.weights != "published":
            return f"{blocks}, so they are grouped by their direct edges, of either sign."
        ranks = "on their ranks" if analysis.fit.on_ranks else "as published"
        return f"{blocks}, so the paper's method is used {ranks}."
    if analysis.fit.structure == "none":
        return "The correlations are no stronger than in shuffled data."
    found = "The groups overlap, "
    if analysis.fit.tuning.steps:
        return found + "so proteins are grouped by how directly they rise together."
    return found + "so the paper's method has little to go on. The automatic preset suits them."


def aside_sentence(analysis: Analysis) -> str:
    """Empty if no protein is set aside."""
    aside = int(analysis.set_aside.sum())
    return f"Set aside: {count(aside, 'protein')}, as {analysis.aside_rule}." if aside else ""


def certainty_sentence(findings: Findings) -> str:
    """Empty unless the mixture was sampled."""
    if findings.certainty is None:
        return ""
    certain = firm_clusters(findings, findings.certainty)
    return f"The mixture is sure of {certain:,} of {count(findings.n_major, 'cluster')}."


def stability_sentence(analysis: Analysis) -> str:
    if analysis.resampled is None:
        return "Stability has not been checked."
    findings = analysis.findings
    stable = firm_clusters(findings, findings.stability)
    source = (
        "data drawn from the cohort's correlation matrix, as its samples are not shipped"
        if analysis.dataset.values is None
        else "bootstrap samples"
    )
    return (
        f"{stable} of {count(findings.n_major, 'cluster')} are stable (score {STABLE} or more) "
        f"over {analysis.resampled.shape[1]} refits on {source}."
    )


def sharing_sentence(consensus: Consensus) -> str:
    dropped = consensus.left_out["dataset"].value_counts(sort=False)
    parts = ", ".join(f"{number:,} of {name}" for name, number in dropped.items())
    rule = "as set" if consensus.k_given else "by the paper's rule"
    sentence = f"Up to {consensus.k} clusters ({rule}) of the proteins that all sets share. "
    sentence += f"Left out: {parts}." if parts else "None was left out."
    return f"{sentence} {settings_sentence(consensus)}".strip()


def paper_sentence(comparison: Comparison) -> str:
    verdicts = comparison.against_paper["enriched_in"].tolist()
    both, missed = verdicts.count("both"), verdicts.count("only the paper")
    return (
        f"Of the paper's {both + missed} enriched pairs of cancer and pathway, {both} are found "
        f"here too, along with {verdicts.count('only here')} that it lacks. {PAPER_DATA_DIFFER}"
    )


def clusters_headline(findings: Findings) -> str:
    total = len(findings.proteins)
    if not findings.n_major:
        return f"No cluster of four or more forms among these {total:,} proteins."
    sentence = (
        f"{findings.clustered:,} of {total:,} proteins fall into "
        f"{count(findings.n_major, 'cluster')} of four or more"
    )
    best: dict[str, int] = {}
    for cluster in findings.set_scores.best_named():
        best.setdefault(findings.name(cluster), cluster)
    named = [
        f"{name} (unstable)" if _is_unstable(findings, cluster) else name
        for name, cluster in list(best.items())[:3]
    ]
    if not named:
        return sentence + ("; no pathway stands out." if findings.set_scores.tests else ".")
    return f"{sentence}; {joined(named)} {'stands' if len(named) == 1 else 'stand'} out."


def _is_unstable(findings: Findings, cluster: int) -> bool:
    stability = findings.stability
    return stability is not None and stability[findings.labels == cluster].mean() < STABLE
