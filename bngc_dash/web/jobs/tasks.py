"""Turn the JSON that the page sends, or that a job keeps, into a request and its result."""

from dataclasses import asdict, fields

from bngc_dash.results.analysis import Analysis
from bngc_dash.storage.answers import keep_answer, needs_job
from bngc_dash.storage.results import save_result
from bngc_dash.support.errors import InputError
from bngc_dash.support.progress import Progress, silent
from bngc_dash.web.jobs.questions import QuestionRequest
from bngc_dash.web.jobs.requests import (
    AnalysisRequest,
    JobLabel,
    LessonRequest,
    ReadingRequest,
    Request,
)
from bngc_dash.web.jobs.several import ComparisonRequest, ConsensusRequest
from bngc_dash.web.jobs.sources import Json

_REQUESTS: tuple[type[Request], ...] = (
    AnalysisRequest,
    ComparisonRequest,
    ConsensusRequest,
    LessonRequest,
    QuestionRequest,
    ReadingRequest,
)


def parse(message: Json) -> Request:
    try:
        return {request.kind: request for request in _REQUESTS}[message["kind"]].parse(message)
    except (KeyError, TypeError, AttributeError):
        raise InputError("This request cannot be read. Start it afresh.") from None


def record(request: Request, label: JobLabel) -> Json:
    """Return what a job keeps. That includes its label, so that following it loads no data."""
    return request.to_json() | asdict(label)


def recorded_label(message: Json) -> JobLabel:
    return JobLabel(**{f.name: message[f.name] for f in fields(JobLabel) if f.name in message})


def carry_out(message: Json, result_id: str, progress: Progress = silent) -> None:
    """Do the work, and save what comes of it."""
    if (result := parse(message).run(progress)) is not None:
        if isinstance(result, Analysis) and needs_job(result_id, result):
            keep_answer(result_id, result, lambda _, step: progress(1, step))
        progress(1, "Saving")
        save_result(result, result_id)
