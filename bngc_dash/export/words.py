"""Write what a report and the command say under a result's headline."""

from bngc_dash.results import narrative
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.answering import protein_sentence
from bngc_dash.results.several.comparison import STANDS_OUT, Comparison
from bngc_dash.samples.wording import question_sentence


def analysis_context(analysis: Analysis) -> list[str]:
    size = f"{analysis.dataset.n:,} samples, λ = {analysis.lam:g}."
    return [
        *_asked(analysis),
        f"{size} {narrative.structure_sentence(analysis)}",
        narrative.stability_sentence(analysis),
        analysis.catalog.sentence,
    ]


def analysis_conclusion(analysis: Analysis) -> str:
    stability = [] if analysis.resampled is None else [narrative.stability_sentence(analysis)]
    return " ".join([analysis.headline, *_asked(analysis), *stability, analysis.catalog.sentence])


def _asked(analysis: Analysis) -> list[str]:
    if (answer := analysis.answer) is None:
        return []
    return [f"The question was {question_sentence(answer.design)}.", protein_sentence(answer)]


def comparison_context(result: Comparison) -> list[str]:
    pair = result.differences()
    paper = [narrative.paper_sentence(result)] if len(result.against_paper) else []
    told = filter(None, [STANDS_OUT, narrative.settings_sentence(result)])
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
