"""Hand the answer to a slow question from the worker that found it to the server that shows it."""

import contextlib
import pickle
from pathlib import Path
from typing import IO, Any

from bngc_dash.results.analysis import Analysis
from bngc_dash.samples.effort import is_slow
from bngc_dash.samples.question import question_text
from bngc_dash.storage.stops import kept_path
from bngc_dash.support.files import atomic_write
from bngc_dash.support.progress import Progress


class _Writer(pickle.Pickler):
    """A writer pickles an answer without the data and the gene sets, which its reader has."""

    def __init__(self, stream: IO[bytes], analysis: Analysis) -> None:
        super().__init__(stream)
        self._places = {id(part): place for place, part in enumerate(_shared(analysis))}

    def persistent_id(self, part: object) -> int | None:
        return self._places.get(id(part))


class _Reader(pickle.Unpickler):
    def __init__(self, stream: IO[bytes], analysis: Analysis) -> None:
        super().__init__(stream)
        self._shared = _shared(analysis)

    def persistent_load(self, place: int) -> Any:
        return self._shared[place]


def needs_job(result_id: str, analysis: Analysis) -> bool:
    """Say whether the analysis's question is slow, and has not been answered yet."""
    return is_slow(analysis.question, analysis.dataset) and not _path(result_id, analysis).exists()


def keep_answer(result_id: str, analysis: Analysis, progress: Progress) -> None:
    """Work out the part of the answer that is the same at every λ, and cache it."""
    assert analysis.answer
    progress(0, "Testing the proteins")
    _ = analysis.answer.proteins.effects
    progress(0.5, "Testing the gene sets")
    findings = analysis.findings
    assert findings
    _ = findings.pathways.answer.effects
    progress(0.9, "Choosing the findings")
    findings.of()
    path = _path(result_id, analysis)
    with contextlib.suppress(OSError):  # a full disk only makes the page slower
        path.parent.mkdir(exist_ok=True)
        with atomic_write(path, durable=False) as stream:
            _Writer(stream, analysis).dump(findings.pathways)


def restore_answer(result_id: str, analysis: Analysis) -> None:
    """Give the analysis its kept answer, if there is one. Only this program writes the folder."""
    path = _path(result_id, analysis)
    if not path.exists():
        return
    if analysis.tested_sets.has_answered(analysis.questions.answered(analysis.question)):
        return
    with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError):
        with path.open("rb") as stream:
            pathways = _Reader(stream, analysis).load()
        analysis.questions.keep(analysis.question, pathways.answer.proteins)
        analysis.tested_sets.keep(pathways)


def _shared(analysis: Analysis) -> tuple[object, ...]:
    names = analysis.tested_sets.names
    return analysis.dataset, names, names.catalog


def _path(result_id: str, analysis: Analysis) -> Path:
    sets = analysis.settings.library, analysis.gene_sets is None
    return kept_path(result_id, ["answer", question_text(analysis.question), *sets])
