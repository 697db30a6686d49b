"""Sum up a design as a biologist would write it, such as “2 groups × 3 mice × 3 injections”."""

import re

import numpy as np

from bngc_dash.preparing.annotations.headings import heading_words
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.preparing.nesting import combinations, count_of, firsts_of, is_nested
from bngc_dash.samples.design import Design
from bngc_dash.samples.variables import variables_of
from bngc_dash.support.wording import count

_FILLERS = frozenset(
    {"id", "ids", "no", "nr", "number", "code", "name", "in", "barcode", "pid", "group"}
)
_PLURALS = {"mouse": "mice", "fish": "fish", "sheep": "sheep", "person": "people"}


def outline(design: Design, dataset: Dataset) -> str:
    """Give the counts that multiply to the number of samples, or ranges where they differ."""
    subjects, n = design.subjects, len(design.rows)
    noun = _subject_noun(design)
    if not design.levels:
        whose = f" of {count_of(subjects):,} {noun}" * bool(design.subject)
        if outcome := design.averaged.outcome:
            return f"{count(n, 'sample')}{whose}, with {count(int(outcome.event.sum()), 'event')}"
        return f"{count(n, 'sample')}{whose}, at {count_of(design.tested_values):,} values"
    parts = design.parts.argmax(axis=1)
    factors = [(design.tested_values, _plural(design.name, "groups") if design.by else "groups")]
    factors += [(parts, _plural(design.by.name, "parts"))] if design.by else []
    # What a subject lies within comes before it, and what changes within it comes after.
    before = [factor for factor in factors if is_nested(subjects, factor[0])]
    after = [factor for factor in factors if not is_nested(subjects, factor[0])]
    layers = [*before, (subjects, noun), *after]
    if count_of(subjects, design.tested_values, parts) < n:
        layers.append((np.arange(n), _repeat_noun(design, dataset)))
    outer, words = np.zeros(n, int), []
    for codes, name in layers:
        inner = combinations(outer, codes)
        sizes = np.bincount(outer[firsts_of(inner)])
        words.append(f"{sizes.min():,}{f'–{sizes.max():,}' * bool(np.ptp(sizes))} {name}")
        outer = inner
    return " × ".join(words)


def group_counts(design: Design) -> dict[str, list[int]]:
    """Count each group's subjects, if some have several samples, and its samples."""
    groups = design.groups.values()
    counts = {_subject_noun(design): [count_of(design.subjects[members]) for members in groups]}
    return counts | {"samples": [int(members.sum()) for members in groups]}


def _subject_noun(design: Design) -> str:
    return _plural(design.subject.name, "subjects") if design.subject else "samples"


def _repeat_noun(design: Design, dataset: Dataset) -> str:
    """Call the repeats injections if a column that tells them apart does."""
    units = combinations(design.subjects, design.tested_values)
    for name, column in variables_of(dataset).items():
        if "inj" in name.lower() and not is_nested(units, column.values[design.rows]):
            return "injections"
    return "repeats"


def _plural(heading: str, otherwise: str) -> str:
    """Make a plural of a heading's last noun: Mouse_ID gives “mice”."""
    words = [word for word in heading_words(heading).split() if word not in _FILLERS]
    if not words or not re.fullmatch(r"(?=.*[aeiou])[a-z]{3,14}", noun := words[-1]):
        return otherwise
    if noun.endswith("s"):
        return noun
    ending = "es" if noun.endswith(("x", "ch", "sh")) else "s"
    return _PLURALS.get(noun) or re.sub(r"(?<=[^aeiou])y$", "ie", noun) + ending
