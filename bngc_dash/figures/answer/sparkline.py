"""Draw a finding over a time course or a dose series, as a line the size of a word."""

from urllib.parse import quote

import numpy as np
import pandas as pd

from bngc_dash.figures import theme
from bngc_dash.figures.answer.by_group import is_series
from bngc_dash.figures.samples.colours import group_colour
from bngc_dash.figures.theme import HIGHER, LOWER
from bngc_dash.results.findings.choice import Findings
from bngc_dash.results.findings.finding import DOWN, UP, Finding
from bngc_dash.samples.design import Design

_WIDTH, _HEIGHT, _RIM = 72, 30, 3


def series_span(design: Design) -> str:
    """Name the ends of a series, as in “0 → 24”. Other questions give an empty text."""
    if design.column is None or not is_series(design):
        return ""
    ends = design.levels or [f"{value:.5g}" for value in np.unique(design.column.values)]
    return f"{theme.shorten(ends[0], 7)} → {theme.shorten(ends[-1], 7)}"


def series_means(findings: Findings, finding: Finding) -> pd.DataFrame:
    """Return the finding's mean score in each group, in order, with a column for each split."""
    design = findings.answer.design
    assert design.column
    cells = [design.column.values, design.parts.argmax(axis=1)]
    return findings.scores(finding).groupby(cells).mean().unstack()


def sparkline(findings: Findings, finding: Finding) -> str:
    """Return the profile as the address of an SVG image. Its groups are evenly spaced."""
    means = series_means(findings, finding)
    low, high = means.min(axis=None), means.max(axis=None)
    heights = _HEIGHT - _RIM - (means - low) / (high - low or 1) * (_HEIGHT - 2 * _RIM)
    heights.index = pd.Index(np.linspace(_RIM, _WIDTH - _RIM, len(means)))
    own = {UP: HIGHER, DOWN: LOWER}.get(finding.direction, theme.MUTED)
    marks = []
    for part, line in heights.items():
        colour, points = own if means.shape[1] == 1 else group_colour(part), line.dropna().items()
        places = [(f"{x:.1f}", f"{y:.1f}") for x, y in points]
        joined = " ".join(map(",".join, places))
        marks.append(f'<polyline points="{joined}" fill="none" stroke="{colour}"/>')
        marks += [f'<circle cx="{x}" cy="{y}" r="1.8" fill="{colour}"/>' for x, y in places]
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{_HEIGHT}">'
    return "data:image/svg+xml," + quote(f"{opening}{''.join(marks)}</svg>")
