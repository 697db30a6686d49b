"""Write the sentences and captions that only the report has."""

from bngc_dash.figures.answer.axis_words import protein_unit
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.headline_words import clusters_headline
from bngc_dash.results.partition import Partition
from bngc_dash.samples.answer import RESPONDS, Answer
from bngc_dash.samples.design import INTERACTION, Design

NETWORK_HAS_DOUBTS = (
    "The network has cautions of its own, given with it below. The tests of proteins and "
    "pathways do not rest on it."
)
FINDINGS = (
    "Sets that respond through the same proteins are one finding; pathway_effects.csv has each. "
    "Up and down count the members with p < 0.05."
)


def network_sentence(analysis: Analysis) -> str:
    size = f"{analysis.dataset.n:,} samples, λ = {analysis.lam:g}."
    is_told = analysis.answer is None or not analysis.has_structure
    return size if is_told else f"{clusters_headline(analysis.partition)} {size}"


def clusters_caption(partition: Partition) -> str:
    sentences = {
        "A borrowed one is the atlas's: these samples alone do not show it.": partition.borrows,
        "An unstable one does not come back in refits.": partition.refits is not None,
        "cluster_summary.csv has them all.": True,
    }
    return " ".join(sentence for sentence, applies in sentences.items() if applies)


def term_title(design: Design, term: str) -> str:
    if term == INTERACTION:
        return f"How the effect differs by {design.question.by}"
    return f"{design.name}: {term}" if design.levels else f"The effect of {term}"


def comparisons_caption(design: Design, most: int) -> str:
    caption = f"Proteins with q < {RESPONDS}, corrected within each comparison."
    if len(design.terms) - 1 <= most:
        return caption
    return f"{caption} The {most} that respond most have figures below, and all have tables."


def effect_heading(answer: Answer) -> str:
    if answer.design.outcome:
        return "Log hazard ratio (95% interval)"
    each = "" if answer.design.levels else " for each unit"
    return f"Change{each}, {protein_unit(answer)} (95% interval)"


def leading_title(responding: int) -> str:
    return "Leading proteins" if responding else "No protein responds: the nearest"


def leading_caption(each_way: int, responding: int) -> str:
    which = f"Up to {each_way} each way with q < {RESPONDS}, the clearest first. "
    return (which if responding else "") + "proteins.csv has them all."


def simulation_sentence(replicates: int) -> str:
    return f"Means over {replicates} data sets, with standard errors. Only the baselines know K."


def how_to_repeat(version: str, seed: int, has_command: bool) -> str:
    made = f"bngc-dash {version}, seed {seed}. "
    made += "On another kind of processor, rounding can change the clusters."
    if has_command:
        return f"{made} To repeat the run, use this in the folder that holds any files it names:"
    return (
        f"{made} No command repeats it: its data were built in, handed over in Python, or "
        "prepared with options that the command lacks."
    )
