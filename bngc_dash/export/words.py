"""Write what a report and the command say under a result's headline."""

from bngc_dash.results import analysis_words
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.answering import protein_sentence
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.results.several.words import STANDS_OUT, paper_sentence, settings_sentence
from bngc_dash.samples.wording import question_sentence


def analysis_conclusion(analysis: Analysis) -> str:
    stability = [] if analysis.resampled is None else [analysis_words.stability_sentence(analysis)]
    return "\n".join([analysis.headline, *asked(analysis), *stability, analysis.catalog.sentence])


def asked(analysis: Analysis) -> list[str]:
    if (answer := analysis.answer) is None:
        return []
    counted = protein_sentence(answer, analysis.shown_term)
    return [f"The question was {question_sentence(answer.design)}.", counted]


def comparison_context(result: Comparison) -> list[str]:
    pair = result.differences()
    paper = [paper_sentence(result.against_paper)] if len(result.against_paper) else []
    told = filter(None, [STANDS_OUT, settings_sentence(result)])
    tested = pair.preservation
    doubts = [doubt for doubt in tested.doubts if doubt not in result.warnings]
    return [
        f"λ = {result.lam:g}.",
        *dict.fromkeys(s for s in (tested.headline, tested.holding) if s not in result.headline),
        pair.sentence,
        *doubts,
        *paper,
        *told,
    ]
