"""Write report.html: the answer, the samples, each comparison, the network, trust and methods."""

import pandas as pd

from bngc_dash.export.kinds import exports
from bngc_dash.export.methods import METHOD_CITATIONS
from bngc_dash.export.report import words
from bngc_dash.export.report.analysis import analysis_sections
from bngc_dash.export.report.page import render
from bngc_dash.export.report.parts import Bullets, Command, Part, Section, Table, Text, opening
from bngc_dash.export.report.tables import appendix
from bngc_dash.figures.gallery import gallery
from bngc_dash.figures.gallery.plot import Plot
from bngc_dash.figures.study import study_figures
from bngc_dash.figures.view import View
from bngc_dash.results.analysis import Analysis
from bngc_dash.support.version import installed_version


def report(view: View) -> bytes:
    result, content = view.result, exports(view)
    if isinstance(result, Analysis):
        sections = analysis_sections(view)
    else:
        sections = [
            Section("The result", opening(result.headline, content.context(), result.warnings, [])),
            Section("Figures", list(gallery(view).values())),
        ]
    # A warning about the data has been given above, or a better one in its place.
    notes = [note for note in content.notes() if note not in result.first.dataset.warnings]
    commands = list(filter(None, content.commands()))
    methods = [
        *map(Text, content.methods()),
        *_repeating(result.first.version, result.first.settings.seed, commands),
        Bullets("How the input was read", notes),
        Bullets("Citations", content.citations()),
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
        Section("The result", [*found, *plots, Table("Scores", table)]),
        Section("Methods", [*methods, Bullets("Citations", list(METHOD_CITATIONS))]),
    ]
    return render("The paper's simulation study", sections)


def _repeating(version: str, seed: int, commands: list[str]) -> list[Part]:
    how = Text(words.how_to_repeat(version, seed, bool(commands)))
    return [how, Command(commands)] if commands else [how]
