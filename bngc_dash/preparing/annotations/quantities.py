"""Read numbers as a sample sheet writes them: with units, as bounds, or as codes for a gap."""

import re
from collections import Counter
from collections.abc import Collection, Iterable

import numpy as np

from bngc_dash.containers.cells import POINT_OR_THOUSANDS, find_decimal_mark, parse

_BOUND = re.compile(r"^[<>≤≥~]=? ?|(?<=\d)\+$")
# After a space, a unit may be long, as in “mL/min/1.73m2” or “x10^9/L”. A range or date is none.
_WITH_UNIT = re.compile(
    r"([-+]?[\d.,]+)((?:[^\W\d_]|°)[^\s\d]*(?:\^?[23])?| (?!.* \d)(?=.*[^\W\d_]|°).+)"
)
_SDRF_AGE = re.compile(r"(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?", re.IGNORECASE)
_IN_YEARS = (1, 1 / 12, 7 / 365.25, 1 / 365.25)
_MASSES = {"pg": 1e-6, "ng": 1e-3, "ug µg μg": 1, "mg": 1e3}
# Spellings of a unit → its kind, and its size within that kind.
_SCALES = {
    word: (kind, size)
    for kind, units in {
        "time": {
            "s sec secs": 1 / 3600,
            "min mins minute minutes": 1 / 60,
            "h hr hrs hour hours hpi": 1,
            "d day days dpi": 24,
            "w wk wks week weeks": 168,
            "mo month months": 730.5,
            "y yr yrs year years": 8766,
        },
        "dose": {"pm": 1e-6, "nm": 1e-3, "um µm μm": 1, "mm": 1e3},
        "mass": _MASSES,
        **{
            per: {" ".join(unit + per for unit in units.split()): n for units, n in _MASSES.items()}
            for per in ("/ml", "/l", "/kg")
        },
    }.items()
    for words, size in units.items()
    for word in words.split()
}
_GAP_CODE = re.compile(r"(?:-(?:9+|8+|7+)|-?(?:9{3,}|9{2,}[78]|8{3,}|7{3,}))(?:\.9+)?|-1|99")
_FAR = 1  # beyond the other values, in their ranges
_MANY_VALUES = 10  # more than a scale of a few grades has
_NEARLY_ALL = 0.8


def read_numbers(cells: Iterable[str], is_age: bool = False) -> dict[str, float]:
    """Return each cell's number, or NaN. Times or doses in several units come in the commonest."""
    bare = {cell: _BOUND.sub("", cell) for cell in sorted(cells)}
    if is_age and any(re.search(r"\d[YMW]\d|\dY$", text) for text in bare.values()):
        return {cell: _years(text) for cell, text in bare.items()}
    amounts = {cell: amount(text) for cell, text in bare.items()}
    units = Counter(unit for _, unit in amounts.values() if unit)
    usual = max(units, key=units.__getitem__, default="")
    kind, size = _SCALES.get(usual, (usual, 1))
    scales = {unit: _SCALES.get(unit, (unit, 1)) for unit in units}
    alike = {unit: own / size for unit, (other, own) in scales.items() if other == kind}
    # Mixed endings of another kind, as in the channels 127N and 127C, are no units.
    agreed = sum(units[unit] for unit in alike) >= _NEARLY_ALL * units.total()
    factors = dict.fromkeys(units, np.nan) | (alike if agreed else {})
    return {cell: number * factors.get(unit, 1) for cell, (number, unit) in amounts.items()}


def amount(text: str) -> tuple[float, str]:
    """Split “27.9 kg/m2” into its number and its unit in lower case. Other text gives NaN."""
    number, unit = parse(text), ""
    if number is None and (found := _WITH_UNIT.fullmatch(text)):
        number, unit = parse(found[1]), found[2].strip().lower().removesuffix(".")
    return (number, unit) if number is not None and np.isfinite(number) else (np.nan, "")


def is_dose_or_duration(text: str) -> bool:
    """Say whether a cell is a number with a unit of dose or time, as in “10 nM” or “24h”."""
    return amount(text)[1] in _SCALES


def plain_amounts(cells: Collection[str]) -> dict[str, str]:
    """Respell cells such as “1.543 days” as “1543 days”, if a sheet surely has decimal commas."""
    amounts = {cell: found for cell in cells if (found := _WITH_UNIT.fullmatch(cell))}
    unclear = [found for found in amounts.values() if POINT_OR_THOUSANDS.fullmatch(found[1])]
    if not unclear:
        return {}
    mark, notes = find_decimal_mark(amounts[c][1] if c in amounts else c for c in cells)
    if mark == "." or any(note.warning for note in notes):
        return {}
    return {found[0]: found[1].replace(".", "").replace(",", ".") + found[2] for found in unclear}


def unit_size(unit: str) -> float:
    """Return the size of a unit of time or dose, so that 30 min can come before 2 h."""
    return _SCALES.get(unit.lower(), ("", 1))[1]


def gap_codes(numbers: np.ndarray) -> list[float]:
    """Find the values, such as −999, that stand for “not known” and lie far from all the others."""
    distinct = np.unique(numbers[~np.isnan(numbers)])
    suspect = np.array([bool(_GAP_CODE.fullmatch(f"{value:.15g}")) for value in distinct], bool)
    rest = distinct[~suspect]
    if len(rest) < 2:
        return []
    low, high = rest.min() - _FAR * np.ptp(rest), rest.max() + _FAR * np.ptp(rest)
    if rest.min() >= 0:  # where nothing else is negative, −1 need not lie as far out
        low = max(low, -6, min(0, rest.min() - rest.std()) if len(rest) > _MANY_VALUES else -6)
    return [float(value) for value in distinct[suspect] if not low <= value <= high]


def _years(text: str) -> float:
    """Read an age as SDRF writes it, such as 40Y5M. A range is no number."""
    if text and (found := _SDRF_AGE.fullmatch(text)):
        return sum(int(n or 0) * years for n, years in zip(found.groups(), _IN_YEARS, strict=True))
    number, unit = amount(text)
    return np.nan if unit else number
