"""Decide what one cell means: a number however it was written, a gap, or text."""

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import Literal

from bngc_dash.containers import words
from bngc_dash.support.wording import Decision

DecimalMark = Literal[".", ","]

MISSING_WORDS = frozenset(
    {
        "", "-", "--", "---", ".", "..", "...", "?", "*", "/", "\\n", "na", "n/a", "n.a.", "n.a",
        "<na>", "[na]", "nan", "null", "(null)", "none", "nil", "missing", "blank", "(blank)",
        "empty", "nd", "n.d.", "n.d", "n/d", "nq", "n.q.", "nm", "k.a.", "bdl", "blq", "bql", "lod",
        "loq", "lloq", "oor", "oor <", "oor >", "filtered", "undetermined", "undetected",
        "not detected", "not available", "not applicable", "not measured", "not found", "no data",
        "unknown", "[not available]", "[not applicable]", "[unknown]", "below lod", "below loq",
        "inf", "-inf", "+inf", "infinity", "-infinity",
        "∞", "-∞", "#n/a", "#na", "#n/a n/a", "#nv", "#n/d", "#n/b", "#div/0!", "#value!", "#num!",
        "#ref!", "#name?", "#null!", "#n/a!", "#wert!", "#zahl!", "#valeur!", "#nombre!", "1.#ind",
        "-1.#ind", "1.#qnan", "-1.#qnan", "1.#inf", "-1.#inf", "na_real_", "n. def.",
    }
)  # fmt: skip

_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—―−﹣", "-") | {"’": "'", "ʼ": "'"})
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_BEYOND_DETECTION = re.compile(r"[<>≤≥]=? ?(?:[-+]?[\d.,]+(?:e[-+]?\d+)?|l?lo[dq]|uloq|dl|min)")
_POWER_OF_TEN = re.compile(r" ?[×x*·] ?10(?:\^|\*\*|(?=[-+⁻⁺⁰¹²³⁴-⁹]))")
_FOOTNOTE_MARK = re.compile(r"(?:^|[\d.,])[⁰¹²³⁴-⁹₀-₉]")
_NUMBER = re.compile(r"([-+]?) ?([\d.,][\d.,' ]*)(e[-+]?\d+)?( ?%)?")
_WORD = re.compile(r"[A-Za-z]")
POINT_OR_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")  # as in 1,234 and 1.234
_GROUPED = {
    ".": re.compile(r"(?:[1-9]\d{0,2}(?:(?:[,' ]\d{3})+|(?:,\d\d)+,\d{3})|\d*)(?:\.\d*)?"),
    ",": re.compile(r"(?:[1-9]\d{0,2}(?:[.' ]\d{3})+|\d*)(?:,\d*)?"),
}


def clean(text: str) -> str:
    """Return a cell's text without padding, invisible characters or Excel's ="…" wrapper."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    text = " ".join(text.split())
    if text.startswith('="') and text.endswith('"'):
        return text[2:-1]
    if len(text) > 2 and text[0] + text[-1] in ("''", "“”", "‘’"):
        return text[1:-1]
    return text


def is_missing(text: str) -> bool:
    """Return whether a cell is empty, or is a word for a gap such as NA."""
    return text.lower().translate(_DASHES) in MISSING_WORDS


def parse(text: str, decimal: DecimalMark = ".") -> float | None:
    """Return the number in a cell, NaN for a gap, or None for text.

    `decimal` only settles forms like 1,234 that can be read both ways.
    """
    if _WORD.match(text):  # most text ends here, which keeps annotation columns cheap
        return math.nan if text.strip().lower() in MISSING_WORDS else None
    if ";" in text:  # a list of IDs, which can be very long
        return None
    text = _POWER_OF_TEN.sub("e", clean(text).removeprefix("'"))
    if _FOOTNOTE_MARK.search(text):  # normalising would make 1.5² into 1.52
        return None
    text = unicodedata.normalize("NFKC", text).translate(_DASHES).lower()
    if text in MISSING_WORDS or _BEYOND_DETECTION.fullmatch(text):
        return math.nan
    if text.startswith("(") and text.endswith(")"):  # Excel's accounting style
        text = "-" + text[1:-1]
    elif text.endswith("-"):
        text = "-" + text[:-1]
    if not (match := _NUMBER.fullmatch(text)):
        return None
    sign, digits, exponent, percent = match.groups("")
    digits = digits.rstrip()
    for mark in (decimal, "," if decimal == "." else "."):
        if _GROUPED[mark].fullmatch(digits) and digits != mark:
            plain = re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".")
            return float(sign + plain + exponent) / (100 if percent else 1)
    return None


def find_decimal_mark(
    cells: Iterable[str], separator: str = ""
) -> tuple[DecimalMark, list[Decision]]:
    """Decide between decimal points and decimal commas from a sample of cells."""
    votes = {".": 0, ",": 0}
    unclear: dict[str, list[str]] = {".": [], ",": []}
    whole = 0
    grouped = False
    for cell in cells:
        text = cell.strip().translate(_DASHES)
        if POINT_OR_THOUSANDS.fullmatch(text):
            unclear[text[-4]].append(text)
        elif text.lstrip("-").isdigit():
            whole += text != "0"
        elif match := _NUMBER.fullmatch(unicodedata.normalize("NFKC", text).lower()):
            fits = [mark for mark in votes if _GROUPED[mark].fullmatch(match[2].rstrip())]
            if len(fits) == 1 and match[2] not in ".,":
                votes[fits[0]] += 1
                grouped |= fits == ["."] and "," in text
    if votes[","] > votes["."]:
        return ",", [words.DECIMAL_COMMAS]
    if unclear[","] and not grouped:
        # Once some points are surely decimal, as in 0.512, those in 2.499 are too.
        points = votes["."] + len(unclear["."]) if votes["."] > votes[","] else votes["."]
        return _settle_commas(unclear[","], points, whole, separator)
    if unclear["."] and not votes["."] and separator == ";" and whole > 0.02 * len(unclear["."]):
        return _guess(".", unclear["."][0])
    return ".", []


def _settle_commas(
    commas: list[str], points: int, whole: int, separator: str
) -> tuple[DecimalMark, list[Decision]]:
    """Decide what the comma means in cells like 1,234.

    `points` and `whole` count the other cells that have a decimal point, and that have no mark.
    """
    # Grouped counts come with some values under 1,000; three fixed decimals never do.
    some_small = whole >= 0.02 * len(commas)
    # Decimal commas are rare between commas. Logs saved so, such as "21,903", stay under 50.
    if separator == "," and sum(abs(int(c[:-4])) >= 50 for c in commas) > 0.1 * len(commas):
        return (".", [words.THOUSANDS_COMMAS]) if some_small else _guess(".", commas[0])
    decimal = len(commas) > points and (separator == ";" or not some_small)
    return _guess("," if decimal else ".", commas[0])


def _guess(decimal: DecimalMark, example: str) -> tuple[DecimalMark, list[Decision]]:
    return decimal, [words.guessed_number(example, parse(example, decimal))]


def number_text(value: float) -> str:
    """Return a number as a spreadsheet would show it, for use as a name or an annotation."""
    return "" if math.isnan(value) else f"{value:.15g}"
