"""Say how an analysis was made and how firm it is, for the page and the report."""

from collections.abc import Mapping
from typing import Any

from bngc_dash.method.stability import STABLE, STABLE_SCORE
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.aside_words import aside_sentence
from bngc_dash.results.headline_words import protein_sentence
from bngc_dash.results.partition import Partition
from bngc_dash.results.result import Result
from bngc_dash.results.settings import Settings
from bngc_dash.support.sizes import MIN_SAMPLES
from bngc_dash.support.wording import count

_SWITCHED = {"True": "on", "False": "off"}
NO_MATCH = (
    "None of the protein names matches a member of these gene sets. "
    "Use gene symbols, UniProt accessions or antibody names, or upload sets that use your names."
)


def size_of(dataset: Dataset) -> str:
    return f"{dataset.n:,} samples × {len(dataset.proteins):,} proteins"


def changed_settings(values: Mapping[str, Any]) -> list[str]:
    """Word the form's settings that are not at their default, which tell two runs apart."""
    return [
        f"{option.label.lower()}: {(option.choices or _SWITCHED).get(str(value), value)}"
        for name, option in Settings.declared().items()
        if option.label and (value := values.get(name, option.default)) != option.default
    ]


def structure_sentence(analysis: Analysis) -> str:
    """Say what kind of structure the study's own samples show, and how it was clustered."""
    if analysis.dataset.n < MIN_SAMPLES and analysis.has_structure:
        return "There are too few samples to tell how the proteins are related."
    if analysis.fit.structure == "separate":
        blocks = "The proteins form separate blocks"
        if analysis.fit.tuning.weights != "published":
            return f"{blocks}, so they are grouped by their edges, of either sign."
        ranks = "on their ranks" if analysis.fit.on_ranks else "as published"
        return f"{blocks}, so the paper's method is used {ranks}."
    if not analysis.has_structure:
        return "The correlations are no stronger than in shuffled data."
    found = "The groups overlap, "
    if analysis.fit.tuning.steps:
        return found + "so proteins are grouped by how directly they rise together."
    return found + "so the paper's method has little to go on. The automatic preset suits them."


def trust_line(result: Result) -> str:
    """Say how firm an analysis's clusters are, after any count of the proteins that respond."""
    if not isinstance(result, Analysis):
        return ""
    answer = result.answer
    first = protein_sentence(answer, result.shown_term) if answer else aside_sentence(result)
    firmness = stability_sentence(result), certainty_sentence(result.partition)
    return " ".join(filter(None, [own_sets_sentence(result), first, *firmness]))


def own_sets_sentence(analysis: Analysis) -> str:
    """Say that uploaded gene sets have taken the libraries' place, or else give an empty text."""
    if analysis.gene_sets is None or analysis.catalog.libraries:
        return ""
    return "Names now come from your gene sets alone; Libraries adds the others back."


def why_no_values(result: Result) -> str:
    """Say why a result with a network has no samples' values to plot."""
    if result.is_single:
        return "A built-in cohort ships without its samples"
    return "The sets of a consensus have different samples"


def certainty_sentence(partition: Partition) -> str:
    """Say of how many clusters the mixture is sure; "" if it was not sampled."""
    if partition.certainty is None:
        return ""
    certain = partition.count_firm(partition.certainty)
    return f"The mixture is sure of {certain:,} of {count(partition.n_major, 'cluster')}."


def stability_sentence(analysis: Analysis) -> str:
    if analysis.dataset.n < MIN_SAMPLES:
        return "There are too few samples to check stability."
    if analysis.resampled is None:
        return "Stability has not been checked."
    partition = analysis.partition
    stable = partition.count_firm(partition.stability)
    source = (
        "data drawn from the cohort's correlation matrix, as its samples are not shipped"
        if analysis.dataset.values is None
        else "bootstrap samples"
    )
    clusters = count(partition.n_major, "cluster")
    return (
        f"Over {analysis.resampled.shape[1]} refits on {source}"
        f"{', without the atlas' if partition.borrows else ''}, "
        f"{partition.n_stable_scores:,} of {clusters} "
        f"keep their score ({STABLE_SCORE} or more): go by that for a finding about a cluster. "
        f"{stable:,} of {clusters} are stable in their members ({STABLE} or more): go by that for "
        "a claim about one protein."
    )
