"""Say a question's findings in its first sentence."""

from bngc_dash.results.findings.choice import Findings
from bngc_dash.results.findings.finding import DOWN, MIXED, SIGNS, UP, Finding
from bngc_dash.samples.answer import Answer
from bngc_dash.samples.design import Design
from bngc_dash.samples.question_words import direction
from bngc_dash.support.wording import count, shorten

# The shares of its direction's first finding, and of the strongest of all, that a second one needs
# in order to be named. A direction with less than the latter comes last, or if mixed not at all.
_OF_FIRST, _OF_STRONGEST = 0.6, 0.5
_MOST_LETTERS = 75  # of the names in one direction


def findings_sentence(findings: Findings, term: str | None = None) -> str:
    """Name the leading findings in each direction, or say that there is none.

    Of several comparisons, it tells the one with the largest response.
    """
    if not (found := findings.of_leading_term(term)):
        return _no_finding(findings.answer, term)
    design, term = findings.answer.design, found[0].term
    least = _OF_STRONGEST * max(finding.strength for finding in found)
    ways = [own for way in (UP, DOWN, MIXED) if (own := [f for f in found if f.direction == way])]
    clauses: list[str] = []
    for own in sorted(ways, key=lambda own: own[0].strength < least):
        if (way := own[0].direction) != MIXED or own[0].strength >= least:
            clauses.append(f"{_way(design, term, way, in_full=not clauses)}: {_names(own, least)}")
    sentence = "; ".join(clauses)
    return f"{sentence[0].upper()}{sentence[1:]}."


def untested_sentence(answer: Answer, term: str | None = None) -> str:
    """Say that no protein could be tested, and why; or "" if some could."""
    if len(answer.ranked("protein", term)):
        return ""
    proteins = answer.proteins
    why = proteins.why_untested(proteins.values.count().idxmax(), term)
    return f"{shorten(answer.design.name)} could not be tested, as {why}."


def _names(found: list[Finding], least: float) -> str:
    first, *rest = found
    rest = [finding for finding in rest if finding.kind == "pathway" or len(finding.members) == 1]
    if not rest or rest[0].strength < max(_OF_FIRST * first.strength, least):
        return first.name
    both = f"{first.name}{',' * (',' in first.name + rest[0].name)} and {rest[0].name}"
    return both if len(both) <= _MOST_LETTERS else first.name


def _way(design: Design, term: str, way: str, in_full: bool) -> str:
    if way == MIXED:
        return f"mixed, with members going both ways ({shorten(term, 60)})" if in_full else "mixed"
    if term not in design.effect_terms:
        assert design.by
        first, second = map(shorten, design.by.levels[:2])
        change = "a more positive" if way == UP else "a more negative"
        return (
            f"{change} effect" + f" of {shorten(design.name)} in {second} than in {first}" * in_full
        )
    words = direction(design, term, SIGNS[way])
    return words if in_full or design.outcome else words.split()[0]


def _no_finding(answer: Answer, term: str | None) -> str:
    design, asked = answer.design, shorten(answer.design.name)
    if term and term != design.terms[0]:
        asked += f" ({shorten(term, 60)})"
    sentence = f"Nothing clearly {'responds to' if design.levels else 'goes with'} {asked}"
    called = {level: len(answer.responding(level, term)) for level in ("protein", "cluster")}
    if not (some := [count(number, level) for level, number in called.items() if number]):
        return f"{sentence}: no pathway, cluster or protein stands out."
    verb = "has" if sum(called.values()) == 1 else "have"
    return f"{sentence}: {' and '.join(some)} {verb} q < 0.05, but too weakly to be a finding."
