"""What is measured but is no part of the study: decoys, contaminants, doubtful rows, controls."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from bngc_dash.containers.grid import Grid
from bngc_dash.reading.choices import Choices
from bngc_dash.reading.vocabulary import heading, squeezed
from bngc_dash.support.wording import Decision, count, listing

_FLAG = re.compile(
    r"reverse|(?:eg |pg )?(?:is )?decoy|(?:potential |is )?contaminant|only identified by site"
)
_FLAGGED_ID = re.compile(
    r"(?:>|sp\||tr\|)?(?:REV_(?!HV|SIV|ERB)|rev_|CON_|#?(?i:decoy|contam(?:inant)?|reversed?)[_#:]"
    r"|Cont_|cRAP[-_\d]|XXX_|##|zz\|"
    # In other spellings these start the names of genes too, so an accession must follow.
    r"|(?i:rev|cont?|crap|decoy|random|zz)[-_|:]+(?:sp\||tr\||[A-Z]\d[A-Z\d]{3}\d))"
)
# A bare "Control" is as often a healthy donor.
_CONTROL = re.compile(
    r"(?:negative|plate|sample|quality|inter ?plate) control|calibrator|buffer|blank|qc|ipc|nc|sc"
)
_SUMMARIES = frozenset(
    {"mean", "average", "avg", "median", "sum", "total", "totals", "grand total", "stdev", "stddev"}
)
FLAGGED = "marked as reverse (decoy), contaminant or only identified by site"


def is_flagged(group: str) -> bool:
    """Whether a protein group's ID marks it as a decoy or a contaminant."""
    return bool(_FLAGGED_ID.match(group))


def is_summary(name: str) -> bool:
    return name.lower().rstrip(":") in _SUMMARIES


def marked_rows(
    grid: Grid, headings: list[str], rows: np.ndarray, marks: Mapping[str, str]
) -> np.ndarray:
    """Rows with a flag set. `marks` has, by a program's headings, a pattern for such cells."""
    rules = {j: r"\+|true|yes|1" for j, title in enumerate(headings) if _FLAG.fullmatch(title)}
    rules |= {j: marks[title] for j, title in enumerate(headings) if title in marks}
    found = np.zeros(len(rows), dtype=bool)
    for rule, cells in zip(rules.values(), grid.columns(list(rules), rows), strict=True):
        bad = {cell for cell in set(cells) if re.fullmatch(rule, cell.removesuffix(".0"), re.I)}
        found |= np.fromiter((cell in bad for cell in cells), bool, len(cells))
    return found


def doubtful_rows(
    grid: Grid, names: list[str], rows: np.ndarray, limits: Mapping[str, float]
) -> tuple[np.ndarray, str]:
    """Rows past a program's q-values, and the rules that they break, in words."""
    found, broken = np.zeros(len(rows), dtype=bool), []
    limits = {squeezed(title): limit for title, limit in limits.items()}
    for j, name in enumerate(names):
        limit = limits.get(squeezed(name))
        if limit and (past := grid.numbers[rows, j] > limit * 1.0001).any():
            found |= past
            broken.append(f"{name} over {limit:g}")
    return found, f"with {' or '.join(broken)}"


def remove(
    ids: Sequence[str],
    reasons: Mapping[str, np.ndarray],
    choices: Choices,
    decisions: list[Decision],
    noun: str = "row",
) -> np.ndarray:
    """Which to keep. What goes is counted under its first reason."""
    kept = np.ones(len(ids), dtype=bool)
    for reason, unwanted in reasons.items():
        if (gone := choices.set_aside(ids, unwanted & kept)).any():
            text = f"Removed {count(int(gone.sum()), noun)} {reason}"
            names = listing((ids[k] for k in np.flatnonzero(gone).tolist() if ids[k]), 3)
            method = f"{noun.capitalize()}s {reason} were removed ({gone.sum():,})."
            text += f": {names}." if names else "."
            decisions.append(Decision("format", text, method=method))
        kept &= ~gone
    return kept


def control_samples(annotations: Sequence[tuple[str, list[str]]], n: int) -> np.ndarray:
    """The samples that a column of types, in which the others are "Sample", calls controls."""
    for title, cells in annotations:
        if heading(title) in ("sample type", "sampletype"):
            types = [heading(cell) for cell in cells]
            if "sample" in types:
                return np.array([bool(_CONTROL.fullmatch(kind)) for kind in types])
    return np.zeros(n, dtype=bool)
