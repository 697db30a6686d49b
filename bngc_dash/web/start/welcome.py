"""Lay out the screen that a first visit shows."""

from typing import Any

from dash import Dash, Input, State, dcc, html

from bngc_dash.reference import breast_study
from bngc_dash.reference.cohorts import COHORT_NAMES, COHORTS
from bngc_dash.web.components import widgets
from bngc_dash.web.components.ids import Id
from bngc_dash.web.components.parts import script
from bngc_dash.web.jobs.requests import AnalysisRequest
from bngc_dash.web.jobs.sources import BreastSource, ExampleSource


def cohort_picker(component_id: Id) -> dcc.Dropdown:
    return widgets.choice(component_id, COHORT_NAMES, None, placeholder="Pick a TCGA cancer")


def screen(problem: str = "") -> html.Div:
    cohort = [
        html.H2("Start from a cancer"),
        html.P(f"{len(COHORTS)} TCGA cohorts of about 200 proteins are built in."),
        cohort_picker(Id.FIRST_COHORT),
        *_proteome_example(),
    ]
    upload = [
        html.H2("Or drop in your own matrix"),
        html.P("CSV, Excel, GCT, MaxQuant, DIA-NN and more, or a saved analysis.bngc."),
        widgets.button("Choose a file", "primary", upload="matrix"),
    ]
    simulated = AnalysisRequest(ExampleSource()).to_json()
    example = [
        "No data at hand? ",
        widgets.button("Try a simulated example", "link", request=simulated),
        " or ",
        html.A("download it as a model of the format", href="example.csv"),
        ". Your data stay on this server.",
    ]
    lead = (
        "See which proteins depend directly on each other, how they cluster, "
        "which pathways the clusters hold, and which respond to your experiment."
    )
    parts: list[Any] = [
        widgets.warnings([problem] if problem else []),
        html.H1("Find groups of proteins that work together"),
        html.P(lead, className="lead"),
        html.Div(
            [html.Div(cohort, className="card"), html.Div(upload, className="card drop")],
            className="two",
        ),
        widgets.note(example),
    ]
    return html.Div(parts, className="welcome")


def _proteome_example() -> list[Any]:
    request = AnalysisRequest(BreastSource()).to_json()
    paper, licence = (
        html.A(text, href=url, target="_blank", rel="noopener noreferrer")
        for text, url in [
            ("Krug et al. 2020", breast_study.PAPER_URL),
            ("CC\N{NO-BREAK SPACE}BY\N{NO-BREAK SPACE}4.0", breast_study.LICENCE_URL),
        ]
    )
    size = f"{breast_study.TUMOURS} tumours × {breast_study.PROTEINS:,} proteins, from CPTAC ("
    return [
        widgets.button("Or try a whole breast cancer proteome", request=request),
        widgets.note([size, paper, ", ", licence, ")."]),
    ]


def register(app: Dash) -> None:
    for picker in (Id.COHORT, Id.FIRST_COHORT):
        app.clientside_callback(script("pickCohort"), Input(picker, "value"), State(picker, "id"))
