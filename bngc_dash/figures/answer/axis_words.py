"""Word the units and the titles of an answer's axes."""

from bngc_dash.figures import theme
from bngc_dash.samples.answer import Answer
from bngc_dash.samples.design import ANY
from bngc_dash.samples.wording import group_name


def protein_unit(answer: Answer) -> str:
    """Name the proteins' scale, which is known only if the logarithms were taken here."""
    return "log2" if answer.proteins.dataset.origin.get("logged") else "the file's scale"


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
    return f"{theme.label(term, 44)} ({unit})"
