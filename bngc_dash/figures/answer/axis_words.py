"""Word the units and the titles of an answer's axes."""

from bngc_dash.figures import theme
from bngc_dash.samples.answer import Answer
from bngc_dash.samples.design import ANY, Design
from bngc_dash.samples.question_words import group_name
from bngc_dash.support.wording import shorten


def protein_unit(answer: Answer) -> str:
    """Name the proteins' scale, whose base is known only if the logarithms were taken here."""
    dataset = answer.proteins.dataset
    if dataset.origin.get("logged"):
        return "log2"
    return "the file's scale" if dataset.preparation.log is False else "log scale"


def needs_column_name(design: Design) -> bool:
    """Say whether the groups mean nothing without their column's name, as bare numbers do."""
    return not design.levels or any(group_name(design, x) != shorten(x, 20) for x in design.levels)


def term_title(design: Design, term: str) -> str:
    return f"{design.name}: {term}" if design.levels and needs_column_name(design) else term


def effect_title(answer: Answer, level: str, term: str) -> str:
    """Title an axis of effects."""
    design = answer.design
    unit = protein_unit(answer) if level == "protein" or not design.outcome else "SD"
    if design.outcome:
        what = "Log hazard ratio" + f" for each {'unit' if level == 'protein' else unit}"
        return what + ("" if term == design.name else f", {theme.label(term, 30)}")
    if term not in design.effect_terms:
        term = "Interaction" if term != ANY and len(design.effect_terms) == 2 else ""
        baseline = group_name(design, design.question.baseline) if design.levels else design.name
        term = term or f"Clearest change from {baseline}"
    elif not design.levels:
        term = f"For each {'tenfold rise in' if design.log_scale else 'unit of'} {term}"
    else:
        term = term_title(design, term)
    return f"{theme.label(term, 44)} ({unit})"
