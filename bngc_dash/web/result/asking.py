"""Put another question to the result on the screen. Every control that asks one comes here."""

from typing import Any

from bngc_dash.results.analysis import Analysis
from bngc_dash.results.result import Result
from bngc_dash.samples.design import design_of
from bngc_dash.samples.question import Question, question_text
from bngc_dash.storage.answers import needs_job
from bngc_dash.web.components import page
from bngc_dash.web.jobs.callbacks import submit
from bngc_dash.web.jobs.questions import QuestionRequest


def ask(result_id: str, result: Result, question: Question, **changes: Any) -> bool:
    """Move the page to the answer, with these further `changes` to its URL.

    Returns whether it moves at once: for a slow question it stays until a job has answered.
    Raises InputError if the question is refused, and the screen then stays as it is.
    """
    design = design_of(question, result.first.dataset)
    question = design.question if design else question
    changes["ask"] = question_text(question)
    if isinstance(result, Analysis) and needs_job(
        result_id, asked := result.with_question(question)
    ):
        submit(QuestionRequest.of(result_id, asked, changes))
        return False
    page.note_question(result_id, design)
    page.go(**changes)
    return True
