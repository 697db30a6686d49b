"""Put another question to the result on the screen. Every control that asks one comes here."""

from bngc_dash.results.result import Result
from bngc_dash.samples.design import design_of
from bngc_dash.samples.question import Question, question_text
from bngc_dash.web.components import page


def ask(result_id: str, result: Result, question: Question, **changes: str | None) -> None:
    """Move the page to the answer, with these further `changes` to its URL.

    Raises InputError if the question is refused, and the screen then stays as it is.
    """
    design = design_of(question, result.first.dataset)
    page.note_question(result_id, design)
    page.go(ask=question_text(design.question if design else question), **changes)
