"""Declare what the figures of an answer share: colours, titles of axes, and their subject."""

from typing import Any, NamedTuple

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.figures.scenes.model import Selection
from bngc_dash.results.partition import Partition
from bngc_dash.samples.answer import Answer
from bngc_dash.samples.wording import group_name

# In one journal column of 89 mm, this width sets the smallest text, of 11 pixels, in 6 points.
COLUMN_WIDTH = 460
HIGHER, LOWER, MINE = theme.NEGATIVE, theme.ACCENT, "#ffc933"


class Subject(NamedTuple):
    """A subject is the theme, cluster or protein that a figure is about."""

    level: str
    name: Any  # a number, or a protein's name


def shown_module(
    answer: Answer, partition: Partition, selection: Selection, term: str | None
) -> Subject | None:
    """Return the selected theme or cluster, or else the cluster that responds most clearly."""
    if selection.theme is not None:
        return Subject("theme", selection.theme)
    if selection.cluster is not None and selection.cluster <= partition.n_major:
        return Subject("cluster", selection.cluster)
    ranked = answer.ranked("cluster", term)
    return Subject("cluster", int(ranked.index[0])) if len(ranked) else None


def members_of(partition: Partition, module: Subject) -> np.ndarray:
    return (partition.theme_members if module.level == "theme" else partition.members)(module.name)


def proteins_of(partition: Partition, subject: Subject) -> list[str]:
    """Return the names of the subject's members, the leading ones first."""
    return list(partition.names(members_of(partition, subject)))


def short_title(subject: Subject) -> str:
    return f"{subject.level} {subject.name}"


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
        term = f"For each unit of {term}"
    return f"{theme.text(theme.shorten(term, 44))} ({unit})"
