"""Show a simulation's estimate beside its truth, the ideas behind it, and its controls."""

from functools import cache
from typing import Any

from dash import Dash, Input, State, html

from bngc_dash.figures.gallery import gallery
from bngc_dash.figures.view import View
from bngc_dash.method.partitions import count_major
from bngc_dash.results.pipeline import run_analysis
from bngc_dash.results.settings import Settings
from bngc_dash.study.lesson import MOST, Lesson, lesson_data
from bngc_dash.support.wording import count
from bngc_dash.web.components import widgets
from bngc_dash.web.components.ids import Id
from bngc_dash.web.jobs.callbacks import submit
from bngc_dash.web.jobs.requests import LessonRequest
from bngc_dash.web.learn.ideas import idea_cards

_CONTROLS = {
    Id.LESSON_N: f"Samples, n (10 to {MOST})",
    Id.LESSON_P: f"Proteins, p (10 to {MOST})",
    Id.LESSON_K: "True blocks, K (2 to p/2)",
    Id.LESSON_SEED: "Seed",
}


@cache
def example_screen() -> list[Any]:
    """Lay out a lesson that is small enough to fit while the page loads. It is not saved."""
    n, p, k = 100, 60, 6
    analysis = run_analysis(lesson_data(n, p, k, Settings.seed).dataset, Settings())
    return screen(Lesson(analysis, k), saved=False)


def screen(lesson: Lesson, saved: bool = True) -> list[Any]:
    dataset = lesson.analysis.dataset
    values = [dataset.n, len(dataset.proteins), lesson.k, lesson.analysis.settings.seed]
    fields = [
        widgets.field(label, widgets.number_input(component_id, value))
        for (component_id, label), value in zip(_CONTROLS.items(), values, strict=True)
    ]
    run = html.Button("Simulate", id=Id.SIMULATE, className="primary")
    purpose = widgets.note(
        "Made-up proteins in independent blocks, as in the paper. The method is not told how many. "
        "Try fewer samples, or larger blocks."
    )
    opening = html.Div([html.H1("See how the method works"), purpose])
    plots = [
        widgets.card(
            plot.title,
            widgets.graph(plot.build(), 290),
            widgets.note(plot.caption),
            figure=name * saved,
        )
        for name, plot in gallery(View(lesson)).items()
    ]
    return [
        html.Div([opening, *fields, run], className="row lesson"),
        html.P(_finding(lesson), className="lead"),
        widgets.warnings(lesson.warnings),
        html.Div(plots, className="three"),
        idea_cards(),
        _bounds(lesson),
    ]


def register(app: Dash) -> None:
    @app.callback(
        Input(Id.SIMULATE, "n_clicks"),
        *(State(control, "value") for control in _CONTROLS),
        prevent_initial_call=True,
    )
    def simulate(clicks: int | None, n: int, p: int, k: int, seed: int) -> None:
        if clicks:
            submit(LessonRequest(n, p, k, seed))


def _finding(lesson: Lesson) -> str:
    from bngc_dash.study.table import nmi  # scikit-learn is slow to import

    found, truth = lesson.analysis.partition, lesson.truth.labels
    return (
        f"Of the {lesson.k} true blocks, {count_major(truth)} have four or more proteins. The "
        f"method found {count(found.n_major, 'cluster')} of that size. Agreement (NMI) is "
        f"{nmi(truth, found.labels):.2f}, where 1 is perfect."
    )


def _bounds(lesson: Lesson) -> html.Section:
    bounds = lesson.bounds.assign(
        observed=lambda table: table["observed"].map("{:.2f}".format),
        bound=lambda table: table["bound"].map("{:.2f}".format),
    )
    meaning = widgets.note(
        "L and 𝓛 are the estimated and true Laplacians, and δ is the true gap. A sine is at most "
        "1, so a bound above 1 says nothing about it."
    )
    table = widgets.table(bounds.rename(columns=str.capitalize))
    return widgets.card("For statisticians: the errors and their bounds", meaning, table)
