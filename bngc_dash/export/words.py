"""Write what a report and the command say under a result's headline."""

from bngc_dash.results import analysis_words
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.headline_words import protein_sentence
from bngc_dash.results.result import Result
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.results.several.consensus import Consensus
from bngc_dash.results.several.pairing import distinct_names
from bngc_dash.results.several.preservation import Preservation
from bngc_dash.results.several.words import STANDS_OUT, by_set, paper_sentence, settings_sentence
from bngc_dash.samples.question_words import question_sentence


def conclusion(result: Result) -> str:
    """Give the finding as the command prints it."""
    if not isinstance(result, Analysis):
        return " ".join([result.headline, *context(result)])
    stability = [] if result.resampled is None else [analysis_words.stability_sentence(result)]
    return "\n".join([result.headline, *asked(result), *stability, result.catalog.sentence])


def context(result: Result) -> list[str]:
    """Return the sentences that follow the headline of a result of several data sets."""
    match result:
        case Comparison():
            return _comparison_context(result)
        case Consensus():
            return [result.sharing_sentence, result.partition.catalog.sentence]
        case Preservation():
            return [
                *([result.holding_sentence] if result.replication else []),
                result.matching_sentence,
            ]
    return []


def input_notes(result: Result) -> list[str]:
    """Say how each of a result's data sets was read and prepared."""
    if isinstance(result, Analysis):
        return result.notes
    names = distinct_names(one.dataset for one in result.analyses)
    notes = by_set(names, [(*one.notes, one.catalog.sentence) for one in result.analyses])
    if isinstance(result, Preservation):
        of_question = result.replication.notes if result.replication else ()
        notes += by_set(result.names[1:], [(*result.test.notes, *of_question)])
    return notes


def asked(analysis: Analysis) -> list[str]:
    """Say what the question was, and how many proteins respond."""
    if (answer := analysis.answer) is None:
        return []
    counted = protein_sentence(answer, analysis.shown_term)
    return [f"The question was {question_sentence(answer.design)}.", counted]


def _comparison_context(result: Comparison) -> list[str]:
    pair = result.differences
    paper = [paper_sentence(result.against_paper)] if len(result.against_paper) else []
    told = filter(None, [STANDS_OUT, settings_sentence(result)])
    tested = pair.preservation
    doubts = [doubt for doubt in tested.doubts if doubt not in result.warnings]
    return [
        f"λ = {result.lam:g}.",
        *dict.fromkeys(
            s for s in (tested.headline, tested.holding_sentence) if s not in result.headline
        ),
        pair.sentence,
        *doubts,
        *paper,
        *told,
    ]
