"""Declare the parts that a report is made of. The template lays out each kind."""

from typing import NamedTuple

import pandas as pd

from bngc_dash.figures.gallery.plot import Plot


class Text(NamedTuple):
    text: str
    look: str = ""  # "lead" for the finding, "warning", both, or "note"


class Bullets(NamedTuple):
    title: str
    items: list[str]


class ReportTable(NamedTuple):
    title: str
    rows: pd.DataFrame
    caption: str = ""
    folded: bool = False  # if so it is for looking things up, and is printed only when opened


class Command(NamedTuple):
    lines: list[str]


Part = Text | Bullets | ReportTable | Command | Plot


class Section(NamedTuple):
    title: str
    parts: list[Part]


def opening(headline: str, context: list[str], grave: list[str], lesser: list[str]) -> list[Part]:
    """Lead with the first grave warning, if there is one, in the same size as the finding."""
    return [
        *(Text(warning, "lead warning") for warning in grave[:1]),
        Text(headline, "lead"),
        *map(Text, context),
        *(Text(warning, "warning") for warning in (*grave[1:], *lesser)),
    ]
