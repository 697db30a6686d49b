"""List the figures that each kind of result has, for the page, the report and Python alike."""

from collections.abc import Callable

from bngc_dash.figures import study
from bngc_dash.figures.gallery import words
from bngc_dash.figures.gallery.analysis import analysis_plots
from bngc_dash.figures.gallery.plot import Plot
from bngc_dash.figures.gallery.several import comparison_plots, consensus_plots, preservation_plots
from bngc_dash.figures.view import View
from bngc_dash.study.lesson import Lesson


def _lesson_plots(view: View[Lesson]) -> dict[str, Plot]:
    lesson = view.result
    true, estimated = study.lesson_networks(lesson)
    return {
        "true_network": Plot("The truth", lambda: true, caption=words.TRUE_KEY),
        "estimated_network": Plot(
            "What the method found", lambda: estimated, caption=words.FOUND_KEY
        ),
        "eigenvalues": Plot(
            "Eigenvalues", lambda: study.lesson_eigenvalues(lesson), 640, 380, caption=words.GAP_KEY
        ),
    }


GALLERIES: dict[str, Callable[[View], dict[str, Plot]]] = {
    "analysis": analysis_plots,
    "comparison": comparison_plots,
    "consensus": consensus_plots,
    "preservation": preservation_plots,
    "lesson": _lesson_plots,
}


def gallery(view: View) -> dict[str, Plot]:
    return GALLERIES[view.result.kind](view)
