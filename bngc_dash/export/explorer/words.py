"""Word what explorer.html says about the study and about itself."""

from bngc_dash.export.methods import methods_of
from bngc_dash.figures.view import View
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.analysis_words import size_of
from bngc_dash.samples.question_words import question_sentence


def facts(analysis: Analysis) -> str:
    size = size_of(analysis.dataset)
    return f"{size} · {question_sentence(analysis.answer.design)}" if analysis.answer else size


def what_it_holds(analysis: Analysis) -> str:
    if analysis.values is None:
        return "This file holds no sample's values."
    return "This file holds the samples' names and values, so share it as you would the data."


def about(view: View[Analysis]) -> dict[str, list[str]]:
    """Return the paragraphs that are folded away under the board, by their heading."""
    written = methods_of(view.result)
    return {
        "How the data were read": view.result.notes,
        f"Methods, at λ = {view.result.lam:g}": written.paragraphs,
        "Citations": written.citations,
    }
