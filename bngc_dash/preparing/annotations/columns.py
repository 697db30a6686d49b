"""What a sample column holds: groups, numbers, or nothing that could be tested."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from bngc_dash.containers.cells import is_missing, number_text, parse
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import listing, quote

# With more distinct numbers than this, a column is a quantity and not a set of groups.
_MOST_NUMBERED_GROUPS = 10
_NEARLY_ALL = 0.8
_SMALLEST_GROUP = 3
_BOUND_OR_YEARS = re.compile(r"^[<>≤≥~]=? ?|\+$|(?<=\d) ?(?:y|yrs?|years?)$", re.IGNORECASE)
_NOT_KNOWN = re.compile(
    r"\[?(?:data )?(?:not (?:available|applicable|reported|performed|evaluated|known)|unknown)\]?",
    re.IGNORECASE,
)
# Words that mean a gap among measurements, but name a group among samples.
_GROUP_WORDS = frozenset({"none", "nil", "null", "-", "blank", "empty", "nd", "not detected"})
_BATCH = re.compile(
    r"\b(?:\w*batch|\w*plex(?<!complex)|plate|mixture|slide|chip|lot|instrument|operator|set ?id"
    r"|(?:tmt|itraq) ?(?:set|experiment|run)|(?:run|acquisition|prep\w*) (?:day|date))(?:e?s|id)?\b"
    r"|^(?:tmt|set|run)(?: (?:id|no|nr|number))?$"
)
# Whole numbers under these headings are labels.
_UNIT = re.compile(
    r"(?:subject|patient|participant|individual|donor|mouse|rat|animal|pair|family|litter|cage"
    r"|site|cent(?:er|re)|experiment|block|(?:bio)?replicate)(?: ?(?:id|no|nr|number))?"
)


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    type: str  # "groups" or "numbers"
    values: np.ndarray  # a number, or a group's place in `levels`; NaN where it is not known
    levels: tuple[str, ...] = ()

    @property
    def known(self) -> np.ndarray:
        return ~np.isnan(self.values)

    @property
    def testable(self) -> np.ndarray:
        """The samples that a test can use: none if the column is constant, or an identifier."""
        known = self.known
        usable = known.copy()
        if self.type == "groups":
            codes = self.values[known].astype(int)
            usable[known] = np.bincount(codes)[codes] >= _SMALLEST_GROUP
        varies = len(np.unique(self.values[usable])) > 1
        return usable & (varies and usable.sum() >= max(known.sum() / 2, 2 * _SMALLEST_GROUP))

    @property
    def labels(self) -> list[str]:
        if self.type == "numbers":
            return [number_text(value) for value in self.values]
        return ["" if np.isnan(code) else self.levels[int(code)] for code in self.values]


def read_columns(annotations: pd.DataFrame, types: Mapping[str, str]) -> dict[str, Column]:
    return {
        str(name): read_column(str(name), cells.tolist(), types.get(str(name)))
        for name, cells in annotations.items()
    }


def read_column(name: str, cells: list[str], chosen: str | None = None) -> Column:
    """A column that is nearly all numbers is numbers, and a bound such as >89 counts as 89."""
    parsed = {cell: _number(cell) for cell in set(cells) if is_known(cell)}
    numbers = np.array([parsed.get(cell, np.nan) for cell in cells], dtype=float)
    found = numbers[~np.isnan(numbers)]
    distinct = len(np.unique(found))
    numeric = len(found) >= _NEARLY_ALL * sum(cell in parsed for cell in cells)
    if chosen == "numbers" and not distinct:
        raise InputError(f"{quote(name)} cannot be taken as numbers: it holds {listing(cells)}.")
    batches = is_batch(name) and distinct <= len(found) / 2
    units = _UNIT.fullmatch(heading_words(name)) and not (found % 1).any()
    many = distinct > min(_MOST_NUMBERED_GROUPS, len(found) / 2)
    if chosen == "numbers" or (chosen is None and numeric and many and not (batches or units)):
        return Column(name, "numbers", numbers)
    labels = {cell: group_label(cell) for cell in parsed}
    levels = sorted(set(labels.values()), key=_natural)
    place = {level: code for code, level in enumerate(levels)}
    codes = np.array([place[labels[cell]] if cell in labels else np.nan for cell in cells], float)
    return Column(name, "groups", codes, tuple(levels))


def retypings(columns: Mapping[str, Column]) -> list[str]:
    """Each column's other type, as in Dose=numbers, where its values allow that."""
    found = []
    for name, column in columns.items():
        if column.type == "numbers":
            found.append(f"{name}=groups")
        elif sum(not np.isnan(_number(level)) for level in column.levels) > 1:
            found.append(f"{name}=numbers")
    return found


def is_known(cell: str) -> bool:
    return cell.lower() in _GROUP_WORDS or not (is_missing(cell) or _NOT_KNOWN.fullmatch(cell))


def group_label(cell: str) -> str:
    """2.0, as pandas writes a column with gaps, is the group 2."""
    return re.sub(r"^(-?\d+)\.0+$", r"\1", cell)


def is_batch(name: str) -> bool:
    """Whether a heading names a plate, plex or batch."""
    return bool(_BATCH.search(heading_words(name)))


def heading_words(name: str) -> str:
    """PlateID and plate_id2 are both “plate id”."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])|[\W\d_]+", " ", name).lower().strip()


def find_column(wanted: str, names: Iterable[str]) -> str:
    """The column of this name, in any letter case. SDRF's need not have their brackets."""
    names = list(names)
    if wanted in names:
        return wanted
    alike = [
        name
        for name in names
        if wanted.casefold() in (name.casefold(), re.sub(r".*\[(.*)\]", r"\1", name).casefold())
    ]
    if len(alike) == 1:
        return alike[0]
    known = listing(alike or names, 15)
    advice = f"Choose from {known}." if known else "This table has none: add a sample sheet."
    raise InputError(f"There is no sample annotation called {quote(wanted)}. {advice}")


def _number(cell: str) -> float:
    number = parse(_BOUND_OR_YEARS.sub("", cell))
    return number if number is not None and np.isfinite(number) else np.nan


def _natural(label: str) -> list[tuple[float, str]]:
    """Plex 2 comes before plex 10."""
    parts = re.split(r"([0-9]+(?:\.[0-9]+)?)", label)
    return [(float(part) if k % 2 else -1.0, part) for k, part in enumerate(parts)]
