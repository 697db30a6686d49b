"""Say a question, and the direction of an effect, in words."""

import re

from bngc_dash.samples.design import Design
from bngc_dash.support.wording import joined, shorten

_UNIT = re.compile("(?:second|minute|hour|day|week|month|year)s", re.IGNORECASE)


def question_sentence(design: Design) -> str:
    """Word the question, as in “Condition: Tumour against Normal, within each Patient”."""
    question, sentence = design.question, design.name
    if others := [level for level in design.levels if level != question.baseline]:
        named = joined(others) if len(others) <= 4 else f"{len(others)} groups"
        sentence += f": {named} against {question.baseline}"
    if design.subject:
        within = "within each" if design.model == "blocked" else "with repeats of each"
        sentence += f", {within} {design.subject.name}"
    if question.covariates:
        sentence += f", allowing for {joined(question.covariates)}"
    return sentence + (f", split by {question.by}" if question.by else "")


def group_name(design: Design, level: str | None) -> str:
    """Name a group, with its column if it is only a number, as in “hours = 24”."""
    name = shorten(str(level), 20)
    return f"{shorten(design.name, 20)} = {name}" if _is_number(name) else name


def _is_number(level: str) -> bool:
    return level.replace(".", "").isdigit()


def per_step(design: Design) -> str:
    """Return the words that follow a slope's size. A difference between groups needs none."""
    return "" if design.levels else " per tenfold" if design.log_scale else " a unit"


def direction(design: Design, term: str, estimate: float) -> str:
    """Word which way an effect goes, as in “higher in Tumour than in Normal”."""
    level, part = design.comparisons[design.effect_terms.index(term)]
    way = "higher" if estimate > 0 else "lower"
    if level and _is_number(level):
        is_unit = _UNIT.fullmatch(design.name)
        at = f"{level} {design.name.lower()}" if is_unit else group_name(design, level)
        words = f"{way} at {at} than at {design.question.baseline}"
    elif level:
        words = f"{way} in {shorten(level)} than in {shorten(str(design.question.baseline))}"
    elif design.outcome:
        words = f"with {way} risk when high"
    else:
        words = f"{'rising' if estimate > 0 else 'falling'} with {shorten(design.name)}"
    return words + (f" ({shorten(part)})" if part else "")
