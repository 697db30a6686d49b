"""Draw a comparison's findings for one column of a journal: a row each, with its mean change."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.figures.answer.axis_words import protein_unit, term_title
from bngc_dash.figures.scenes.labels import text_extent
from bngc_dash.figures.theme import COLUMN_WIDTH, HIGHER, LOWER, Figure
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.effect_words import NO_FINDING
from bngc_dash.results.findings.finding import DOWN, MIXED, UP, Finding
from bngc_dash.samples.question_words import per_step
from bngc_dash.support.wording import written_p

EACH_WAY = 6
_COLOURS = {UP: HIGHER, DOWN: LOWER, MIXED: theme.MUTED}
_NAME_SIZE, _SMALL, _LINE, _GAP = 12, 11, 14, 8
_MARGIN = {"l": 236, "r": 100, "t": 20, "b": 54, "autoexpand": False}
_ROOM = 0.94 * (_MARGIN["l"] - 8)  # for a line of text, whose width is only estimated
_ON_ROW = {"showarrow": False, "xref": "paper", "borderpad": 0, "font": {"size": _SMALL}}


def findings_figure(analysis: Analysis, term: str) -> Figure:
    """Draw the first findings of each direction, with their leading proteins under their names.

    The rows are laid out in pixels, so the figure sets its own size.
    """
    assert analysis.findings and analysis.answer
    found = analysis.findings.of(term)
    shown = [one for way in _COLOURS for one in [f for f in found if f.direction == way][:EACH_WAY]]
    if not shown:
        return theme.message(NO_FINDING)
    texts = [_lines(analysis, finding, term) for finding in shown]
    heights = np.array([_LINE * len(lines) + _GAP for lines in texts])
    middles = (np.cumsum(heights) - heights / 2).tolist()
    changes = np.array([finding.estimate for finding in shown], float)
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": np.nan_to_num(changes).round(4).tolist(),
        "y": middles,
        "width": _LINE,
        "marker": {"color": [_COLOURS[finding.direction] for finding in shown]},
        "customdata": [f"finding={finding.key}" for finding in shown],
        "hovertext": [theme.text(finding.name) for finding in shown],
        "hoverinfo": "text+x",
    }
    ends = np.array([np.nanmin([*changes, 0]), np.nanmax([*changes, 0])])
    ends = ends + np.array([-0.05, 0.05]) * (np.ptp(ends) or 1)
    top = {"y": 0, "yanchor": "bottom"}
    words = [_right("q", 6, top), _right("↑ / ↓", 56, top)]
    for finding, lines, y in zip(shown, texts, middles, strict=True):
        name = {"text": "<br>".join(lines), "x": 0, "xanchor": "right", "xshift": -6}
        words.append(_ON_ROW | name | {"y": y, "align": "right", "font": {"size": _NAME_SIZE}})
        words.append(_right(written_p(finding.q_value), 6, {"y": y}))
        words.append(_right(f"{finding.up}/{finding.down}", 56, {"y": y}))
        if np.isnan(finding.estimate):
            way = "↑" if finding.direction == UP else "↓" * (finding.direction == DOWN)
            words.append(_ON_ROW | {"text": f"{way} on/off", "x": 0.5, "y": y, "bgcolor": "white"})
    look = {"range": ends.tolist(), "zeroline": True, "zerolinecolor": theme.INK, "nticks": 4}
    return theme.figure(
        [bars],
        xaxis=theme.axis(_axis_title(analysis, term), tickangle=0, fixedrange=True, **look),
        yaxis={"visible": False, "range": [int(heights.sum()), 0], "fixedrange": True},
        annotations=words,
        margin=_MARGIN,
        width=COLUMN_WIDTH,
        height=int(heights.sum()) + _MARGIN["t"] + _MARGIN["b"],
    )


def _right(text: str, shift: int, place: dict[str, Any]) -> dict[str, Any]:
    return _ON_ROW | {"text": text, "x": 1, "xanchor": "left", "xshift": shift} | place


def _lines(analysis: Analysis, finding: Finding, term: str) -> list[str]:
    """Set a finding's name, and in grey its leading proteins and, among several, its comparison."""
    labels = analysis.dataset.roster.label_of
    name = finding.name + (" (mixed)" if finding.direction == MIXED else "")
    leading = [labels[protein] for protein in finding.leading if labels[protein] not in name]
    under = _wrapped(leading, ", ", _SMALL)[:1]
    under += _wrapped(finding.term.split(), " ", _SMALL)[:1] if finding.term != term else []
    grey = f'<span style="font-size:{_SMALL}px;color:{theme.MUTED}">{{}}</span>'
    return [*_wrapped(name.split(), " ", _NAME_SIZE), *map(grey.format, under)]


def _wrapped(words: Sequence[str], between: str, size: int) -> list[str]:
    lines: list[str] = []
    for word in (theme.shorten(word, 24) for word in words):
        if lines and text_extent(longer := lines[-1] + between + word, size, False)[0] <= _ROOM:
            lines[-1] = longer
        else:
            lines.append(word)
    return list(map(theme.text, lines))


def _axis_title(analysis: Analysis, term: str) -> str:
    assert analysis.answer
    design = analysis.answer.design
    what = f"Mean change{per_step(design)} ({protein_unit(analysis.answer)})"
    which = term_title(design, term) if term in design.signed_terms else f"by {design.name}"
    return f"{'Mean log hazard ratio' if design.outcome else what}<br>{theme.label(which, 36)}"
