"""Decide what a sample column holds: groups, numbers, or nothing that could be tested."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from bngc_dash.containers.cells import is_missing, number_text
from bngc_dash.preparing.annotations.headings import (
    heading_words,
    is_batch,
    is_dose_or_time,
    is_label,
    is_sdrf,
)
from bngc_dash.preparing.annotations.levels import in_order, is_dose_zero
from bngc_dash.preparing.annotations.quantities import gap_codes, is_dose_or_duration, read_numbers
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import count, listing, quote

# With more distinct numbers than this, a column is a quantity and not a set of groups.
_MOST_NUMBERED_GROUPS = 10
_NEARLY_ALL = 0.8
_SMALLEST_GROUP = 3
_NA = "NA"
_NOT_KNOWN = re.compile(
    r"\[?(?:data )?(?:not (?:available|applicable|reported|performed|evaluated|known)|unknown)\]?",
    re.IGNORECASE,
)
_WITHHELD_IN_SDRF = frozenset({"anonymized", "anonymised", "pooled"})
# Words that mean a gap among measurements, but name a group among samples.
_GROUP_WORDS = frozenset({"none", "nil", "null", "-", "blank", "empty", "nd", "not detected"})


@dataclass(frozen=True, eq=False)
class Column:
    """A column is one thing that is known of the samples, such as their treatment or age."""

    name: str
    type: str  # "groups" or "numbers"
    values: np.ndarray  # a number, or a group's place in `levels`; NaN where it is not known
    levels: tuple[str, ...] = ()  # the baseline first
    note: str = ""  # what the user should know about how it was read

    @property
    def known(self) -> np.ndarray:
        return ~np.isnan(self.values)

    @property
    def varies(self) -> bool:
        return len(np.unique(self.values[self.known])) > 1

    @property
    def sizes(self) -> np.ndarray:
        """Count the samples in each group."""
        return np.bincount(self.values[self.known].astype(int), minlength=len(self.levels))

    @property
    def testable(self) -> np.ndarray:
        """Mark the samples that a test can use: none if the column is constant, or all IDs."""
        known = self.known
        usable = known.copy()
        if self.type == "groups":
            usable[known] = self.sizes[self.values[known].astype(int)] >= _SMALLEST_GROUP
        varies = len(np.unique(self.values[usable])) > 1
        return usable & (varies and usable.sum() >= max(known.sum() / 2, 2 * _SMALLEST_GROUP))

    @property
    def labels(self) -> list[str]:
        if self.type == "numbers":
            return [number_text(value) for value in self.values]
        return ["" if np.isnan(code) else self.levels[int(code)] for code in self.values]

    def as_groups(self) -> "Column":
        """Make each distinct number a group."""
        return self if self.type == "groups" else groups_of(self.name, self.labels)

    def with_levels(self, levels: Sequence[str]) -> "Column":
        """Keep these groups, in this order. The samples of any other become unknown."""
        place = {level: code for code, level in enumerate(levels)}
        codes = np.array([place.get(label, np.nan) for label in self.labels], float)
        return replace(self, values=codes, levels=tuple(levels))

    def renamed(self, names: Mapping[str, str]) -> "Column":
        """Give every group a new name. Those that get the same name become one."""
        levels = tuple(dict.fromkeys(names[level] for level in self.levels))
        codes = [levels.index(names[label]) if label else np.nan for label in self.labels]
        return replace(self, values=np.array(codes, float), levels=levels)

    def level_called(self, wanted: str) -> str:
        """Find a group by its name, in any letter case that leaves no doubt."""
        wanted = group_label(wanted.strip())
        alike = [level for level in self.levels if level.casefold() == wanted.casefold()]
        if wanted in alike or len(alike) == 1:
            return wanted if wanted in alike else alike[0]
        raise InputError(
            f"{quote(self.name)} has no group called {quote(wanted)} to compare. "
            f"Choose from {listing(self.levels, 15)}."
        )

    def among(self, rows: np.ndarray) -> "Column":
        """Keep these samples, and the groups that they are in."""
        kept = replace(self, values=self.values[rows])
        if self.type == "numbers":
            return kept
        return kept.with_levels([self.levels[code] for code in np.flatnonzero(kept.sizes)])


def read_columns(
    annotations: pd.DataFrame, types: Mapping[str, str], literally: bool = False
) -> dict[str, Column]:
    """Read every annotation, as the type that the user chose for it or that its cells suggest.

    Read `literally`, “NA” is always a gap, and so is a control's name among doses.
    """
    with_na = [name for name, cells in annotations.items() if (cells == _NA).any()]
    columns = {}
    for name, own in annotations.items():
        cells, chosen = own.tolist(), types.get(str(name))
        if not literally and with_na == [name] and chosen != "numbers" and _na_is_a_group(cells):
            note = f"In {quote(str(name))}, “NA” was taken as a group. Leave a gap's cell empty."
            columns[str(name)] = replace(groups_of(str(name), cells), note=note)
        else:
            columns[str(name)] = read_column(str(name), cells, chosen, literally)
    return columns


def _na_is_a_group(cells: list[str]) -> bool:
    """Say whether “NA”, as for nicotinic acid, is one of several named groups of about one size."""
    sizes = Counter(cells)
    others = [cell for cell in sizes if cell != _NA]
    named = all(is_known(cell) and re.match(r"[+-]?[^\W\d]", cell) for cell in others)
    fewest, most = min(sizes.values()), max(sizes.values())
    return bool(others) and named and fewest > 1 and most - fewest <= max(1, most / 4)


def read_column(
    name: str, cells: list[str], chosen: str | None = None, literally: bool = False
) -> Column:
    """Read a column as numbers if nearly all of its cells are, and else as groups."""
    withheld = _WITHHELD_IN_SDRF if is_sdrf(name) and "pool" not in name.lower() else frozenset()
    known = {cell for cell in set(cells) if is_known(cell) and cell.lower() not in withheld}
    parsed = read_numbers(known, is_age="age" in heading_words(name).split())
    numbers, note = np.array([parsed.get(cell, np.nan) for cell in cells], dtype=float), ""
    if not is_label(name) and (codes := gap_codes(numbers)):
        coded = np.isin(numbers, codes)
        numbers[coded], known = np.nan, {cell for cell in known if parsed[cell] not in codes}
        note = (
            f"In {quote(name)}, {' and '.join(map(number_text, codes))} was taken to mean “not "
            f"known”, in {count(int(coded.sum()), 'sample')}."
        )
    if chosen == "numbers" and np.isnan(numbers).all():
        raise InputError(f"{quote(name)} cannot be taken as numbers: it holds {listing(cells)}.")
    filled = sum(cell in known for cell in cells)
    if chosen == "numbers" or (chosen is None and _is_quantity(name, numbers, filled, len(known))):
        words = sorted(cell for cell in known if np.isnan(parsed[cell]))
        is_series = chosen or is_dose_or_time(name) or any(map(is_dose_or_duration, known))
        if is_series and not literally and (zeros := list(filter(is_dose_zero, words))):
            numbers[np.isin(cells, zeros)] = 0
            words = [word for word in words if word not in zeros]
            note += f" In {quote(name)}, {listing(zeros)} was taken as 0."
        if words:
            note += f" In {quote(name)}, text among numbers was taken as a gap: {listing(words)}."
        return Column(name, "numbers", numbers, note=note.strip())
    labels = {cell: group_label(cell) for cell in known}
    return replace(groups_of(name, [labels.get(cell, "") for cell in cells]), note=note)


def retypings(columns: Mapping[str, Column]) -> list[str]:
    """List each column's other type, as in Dose=numbers, where its values allow that."""
    found = []
    for name, column in columns.items():
        if column.type == "numbers":
            found.append(f"{name}=groups")
        elif np.isfinite(list(read_numbers(column.levels).values())).sum() > 1:
            found.append(f"{name}=numbers")
    return found


def is_known(cell: str) -> bool:
    return cell.lower() in _GROUP_WORDS or not (is_missing(cell) or _NOT_KNOWN.fullmatch(cell))


def group_label(cell: str) -> str:
    """Return a cell's group: 2.0, as pandas writes a column with gaps, is the group 2."""
    return re.sub(r"^(-?\d+)\.0+$", r"\1", cell)


def groups_of(name: str, labels: list[str]) -> Column:
    """Make a column of groups, in which only an empty label is a gap."""
    levels = in_order(set(labels) - {""})
    place = {level: code for code, level in enumerate(levels)}
    codes = np.array([place.get(label, np.nan) for label in labels], float)
    return Column(name, "groups", codes, tuple(levels))


def _is_quantity(name: str, numbers: np.ndarray, filled: int, kinds: int) -> bool:
    """Tell numbers that measure something from those that name plexes, patients or few groups.

    `filled` counts the cells that hold something, and `kinds` the different ones among them.
    """
    found = numbers[~np.isnan(numbers)]
    distinct = len(np.unique(found))
    # A word such as “unk” may be frequent, but is one value among many different numbers.
    varied = distinct > max(_MOST_NUMBERED_GROUPS, _NEARLY_ALL * kinds)
    mostly_numbers = varied or len(found) >= _NEARLY_ALL * filled
    if not mostly_numbers or distinct <= min(_MOST_NUMBERED_GROUPS, len(found) / 2):
        return False
    batches = is_batch(name) and distinct <= len(found) / 2
    return not batches and not (is_label(name) and not (found % 1).any())
