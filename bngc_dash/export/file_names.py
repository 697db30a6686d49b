"""Name a download after its result, and after what is on show where that changes the file."""

from bngc_dash.figures.view import View
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.results.several.words import sets_title
from bngc_dash.study.lesson import Lesson
from bngc_dash.support.wording import shorten

_FOLLOW_THE_VIEW = ("report.html", "everything.zip")


def download_name(view: View, file: str) -> str:
    stem = figure_stem(view) if file in _FOLLOW_THE_VIEW else _result_stem(view)
    return f"{stem}.zip" if file == "everything.zip" else f"{stem}-{file}"


def figure_stem(view: View) -> str:
    """Name the result, any comparison that was chosen among several, and what is selected."""
    answer = view.result.answer
    is_chosen = answer and view.result.is_single and view.shown_term != answer.design.terms[0]
    parts = [*([view.shown_term] if is_chosen else []), *_selected(view)]
    return "-".join([_result_stem(view), *(shorten(part, 30) for part in parts)])


def _result_stem(view: View) -> str:
    match result := view.result:
        case Analysis():
            stem = result.dataset.name
        case Comparison(members=(_, _)):  # in the order in which the two are compared
            stem = sets_title(result.kind, result.differences.names)
        case Lesson():
            stem = "simulation"
        case _:
            stem = result.title
    return stem[:80]


def _selected(view: View) -> list[str]:
    cluster, protein, partner, theme = view.selection
    if view.shown_finding:
        return [view.shown_finding.name]
    if view.outsider is not None:
        return [view.result.first.dataset.roster.label_of[view.outsider]]
    if protein is not None:
        return [view.partition.identities.labels[i] for i in (protein, partner) if i is not None]
    return [f"{level} {k}" for level, k in (("cluster", cluster), ("theme", theme)) if k][:1]
