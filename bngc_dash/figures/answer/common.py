"""Declare what the figures of an answer share: their colours, and the titles of their axes."""

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.results.partition import Partition
from bngc_dash.samples.answer import Answer
from bngc_dash.samples.design import Design
from bngc_dash.samples.wording import group_name

# In one journal column of 89 mm, this width sets the smallest text, of 11 pixels, in 6 points.
COLUMN_WIDTH = 460
HIGHER, LOWER, MINE = theme.NEGATIVE, theme.ACCENT, "#ffc933"


def members_of(partition: Partition, level: str, number: int) -> list[str]:
    """Return the names of a cluster's or a theme's proteins, the most central first."""
    return partition.names(
        (partition.theme_members if level == "theme" else partition.members)(number)
    )


def is_series(design: Design) -> bool:
    """Say whether the samples fall in three or more steps, as in a time course or a dose series."""
    if design.column and not design.levels:
        return 2 < len(np.unique(design.column.values)) <= len(design.rows) / 2
    numbered = all(any(map(str.isdigit, level)) for level in design.levels[1:])
    return len(design.levels) > 2 and (numbered or bool(design.question.order))


def protein_unit(answer: Answer) -> str:
    """Name the proteins' scale, which is known only if the logarithms were taken here."""
    return "log2" if answer.proteins.dataset.origin.get("logged") else "the file's scale"


def effect_title(answer: Answer, level: str, term: str) -> str:
    """Title an axis of effects."""
    design = answer.design
    unit = protein_unit(answer) if level == "protein" or not design.outcome else "SD"
    if design.outcome:
        what = "Log hazard ratio" + f" for each {'unit' if level == 'protein' else unit}"
        return what + ("" if term == design.name else f", {theme.text(theme.shorten(term, 30))}")
    if term not in design.effect_terms:
        term = "Interaction" if term != "any" and len(design.effect_terms) == 2 else ""
        baseline = group_name(design, design.question.baseline) if design.levels else design.name
        term = term or f"Clearest change from {baseline}"
    elif not design.levels:
        term = f"For each {'tenfold rise in' if design.log_scale else 'unit of'} {term}"
    return f"{theme.text(theme.shorten(term, 44))} ({unit})"
