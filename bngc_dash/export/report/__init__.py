"""Write report.html: the answer, the samples, each comparison, the network, trust and methods."""

import pandas as pd

from bngc_dash.export.methods import METHOD_CITATIONS, methods_of
from bngc_dash.export.report import words
from bngc_dash.export.report.analysis import analysis_sections
from bngc_dash.export.report.page import render
from bngc_dash.export.report.parts import (
    Bullets,
    Command,
    Part,
    ReportTable,
    Section,
    Text,
    opening,
)
from bngc_dash.export.report.tables import appendix
from bngc_dash.export.words import context, input_notes
from bngc_dash.figures.gallery import gallery
from bngc_dash.figures.gallery.plot import Plot
from bngc_dash.figures.study import study_figures
from bngc_dash.figures.view import View
from bngc_dash.results.analysis import Analysis
from bngc_dash.support.version import installed_version


def report(view: View) -> bytes:
    result, written = view.result, methods_of(view.result)
    if isinstance(result, Analysis):
        sections = analysis_sections(view)
    else:
        sections = [
            Section("The result", opening(result.headline, context(result), result.warnings, [])),
            Section("Figures", list(gallery(view).values())),
        ]
    # A warning about the data has been given above, or a better one in its place.
    notes = [note for note in input_notes(result) if note not in result.first.dataset.warnings]
    methods = [
        *map(Text, written.paragraphs),
        *_repeating(result.first.version, result.first.settings.seed, written.commands),
        Bullets("How the input was read", notes),
        Bullets("Citations", written.citations),
    ]
    sections += [Section("Methods", methods), Section("Tables", list(appendix(view)))]
    return render(result.title, sections)


def simulation_report(
    table: pd.DataFrame, headline: str, replicates: int, seed: int, command: str
) -> bytes:
    found = opening(headline, [words.simulation_sentence(replicates)], [], [])
    figures = study_figures(table)
    plots = [Plot(title, figure.copy) for title, figure in figures.items()]
    methods = _repeating(installed_version(), seed, [command])
    sections = [
        Section("The result", [*found, *plots, ReportTable("Scores", table)]),
        Section("Methods", [*methods, Bullets("Citations", list(METHOD_CITATIONS))]),
    ]
    return render("The paper's simulation study", sections)


def _repeating(version: str, seed: int, commands: list[str]) -> list[Part]:
    how = Text(words.how_to_repeat(version, seed, bool(commands)))
    return [how, Command(commands)] if commands else [how]
