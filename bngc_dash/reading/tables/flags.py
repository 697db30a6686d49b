"""Find what is measured but is no part of the study: decoys, contaminants, failures, controls."""

import re
import warnings
from collections.abc import Mapping, Sequence

import numpy as np

from bngc_dash.reading import words
from bngc_dash.reading.record import Record
from bngc_dash.reading.tables.table import Table
from bngc_dash.reading.vocabulary import heading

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
CONTROLS = "used as controls"
FAILED = "that failed quality control"
FLAGGED = "marked as reverse (decoy), contaminant or only identified by site"


def flagged(groups: Sequence[str]) -> np.ndarray:
    """Return which protein groups' IDs mark them as decoys or contaminants."""
    return np.array([bool(_FLAGGED_ID.match(group)) for group in groups], dtype=bool)


def is_summary(name: str) -> bool:
    """Return whether a name is that of a total or a mean."""
    return name.lower().rstrip(":") in _SUMMARIES


def summary_samples(names: Sequence[str], values: np.ndarray) -> np.ndarray:
    """Return which samples are named as totals or means, and hold those of all the others."""
    found = np.array([*map(is_summary, names)], dtype=bool)
    others = values[~found, :200] if found.any() else values
    for i in np.flatnonzero(found):
        with warnings.catch_warnings(action="ignore"):
            made = [summary(others, axis=0) for summary in (np.nansum, np.nanmean, np.nanmedian)]
            found[i] = (np.isclose(made, values[i, :200], rtol=0.01).mean(axis=1) > 0.8).any()
    return found


def marked_rows(table: Table, marks: Mapping[str, str]) -> np.ndarray:
    """Return which rows have a flag set. `marks` gives a pattern for such cells, by heading."""
    usual = {title: r"\+|true|yes|1" for title in table.headings if _FLAG.fullmatch(title)}
    return table.rows_matching({**usual, **marks})


def doubtful_rows(table: Table, limits: Mapping[str, float]) -> tuple[np.ndarray, str]:
    """Return which rows are past a program's q-values, and the rules they break, in words."""
    found, broken = np.zeros(len(table.rows), dtype=bool), []
    for j, limit in sorted(
        (j, limits[title]) for title in limits for j in table.columns_titled(title)
    ):
        if (past := table.grid.numbers[table.rows, j] > limit * 1.0001).any():
            found |= past
            broken.append(f"{table.names[j]} over {limit:g}")
    return found, f"with {' or '.join(broken)}"


def control_samples(annotations: Sequence[tuple[str, list[str]]], n: int) -> np.ndarray:
    """Return which samples are controls, by a column of types that calls the rest "Sample"."""
    for title, cells in annotations:
        if heading(title) in ("sample type", "sampletype"):
            types = [heading(cell) for cell in cells]
            if "sample" in types:
                return np.array([bool(_CONTROL.fullmatch(kind)) for kind in types])
    return np.zeros(n, dtype=bool)


def failed_samples(annotations: Sequence[tuple[str, list[str]]], n: int) -> np.ndarray:
    """Return which samples SomaScan's RowCheck flags, as their normalisation was out of range."""
    for title, cells in annotations:
        if heading(title) in ("row check", "rowcheck"):
            return np.array([cell.upper() in ("FLAG", "FAIL") for cell in cells], dtype=bool)
    return np.zeros(n, dtype=bool)


def warn_of_samples(names: Sequence[str], record: Record) -> None:
    """Warn of samples that the maker's quality control doubts, but does not say to remove."""
    if names := [name for name in names if name not in record.left_out]:
        record.note(words.quality_warnings(names))
