"""Say how a question's values were levelled, and why something could not be tested."""

import numpy as np

from bngc_dash.samples.design import Design
from bngc_dash.samples.levelling import Levelling
from bngc_dash.samples.question_words import per_step
from bngc_dash.support.wording import listing, quote, written


def levelling_sentence(design: Design, levelling: Levelling) -> str:
    """Say how large a shift was taken out, or why none was. Plain statistics need no word."""
    kept = f"most proteins move in {listing(levelling.without_majority, 3)}"
    if not levelling.applied:
        why = {"panel": "a panel has too few proteins", "no majority": kept}.get(levelling.why_not)
        return (
            f"The samples were not levelled, as {why}: with no unchanged majority to measure "
            "against, a difference in loading would look like an effect."
        ) * bool(why)
    sentence = "Effects are measured against the unchanged majority of proteins: "
    if not levelling.shifts:
        most = np.abs(levelling.offsets).max()
        return f"{sentence}the samples were levelled by up to {most:.2f} log2."
    term = max(levelling.shifts, key=lambda term: abs(levelling.shifts[term]))
    unit = f"log2{per_step(design)}"
    sentence += f"a shift of {written(levelling.shifts[term], '+')} {unit} was taken out"
    if len(design.effect_terms) > 1:
        sentence += f" of {quote(term)}" + ", and none larger" * (len(levelling.shifts) > 1)
    return f"{sentence}." + f" As {kept}, that shift was kept." * bool(levelling.without_majority)


def too_sparse(design: Design, max_missing: float) -> str:
    """Say why a protein was not among those tested, in words that follow “as”."""
    where = "every group" if design.levels else "the samples"
    return f"it is missing in over {max_missing * 100:.3g}% of {where}"


def untested_reason(design: Design, values: np.ndarray) -> str:
    """Say why these values give no p-value, in words that follow “as”."""
    measured = ~np.isnan(values)
    if lacking := [name for name, members in design.groups.items() if not measured[members].any()]:
        return f"{listing(lacking, 3)} has no value of it"
    if design.outcome:
        if not (design.parts[measured & design.outcome.event].sum(axis=0) > 0).all():
            return "a group has no event among the samples that have a value"
    elif design.subject and _is_constant(
        values, design.subjects[:, None] == np.unique(design.subjects)
    ):
        return f"the values are the same within each {quote(design.subject.name)}"
    if _is_constant(values, np.array(list(design.groups.values()) or [measured]).T):
        return "the values do not vary" + " within the groups" * bool(design.groups)
    return "too few samples have a value, or the model fits them exactly"


def _is_constant(values: np.ndarray, groups: np.ndarray) -> bool:
    """Say whether some column of `groups` marks repeated values, and none marks different ones."""
    own = [found for members in groups.T if len(found := values[members & ~np.isnan(values)]) > 1]
    return bool(own) and max(map(np.ptp, own)) < 1e-9
