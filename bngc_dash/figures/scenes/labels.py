"""Break a label's text into lines, and measure it without a browser."""

import re
import textwrap
from functools import lru_cache, partial

NAME_SIZE, TITLE_SIZE, CALLOUT_SIZE = 11, 12, 13
LINE_HEIGHT = 1.1
PADDING = 2  # pixels of a label's fill around its text
_TIES = re.compile(r"(?<=[↑↓·]) | (?=·)")  # an arrow or a number never has a line to itself

# The widths of Helvetica's letters in ems, plain and bold, which Arial and Liberation Sans share.
# Any other letter may come from another font, and is given a whole em.
_WIDTHS = {
    "ijl'": (0.23, 0.28),
    " ,./\\I|": (0.28, 0.28),
    "!:;[]ft": (0.28, 0.34),
    "()-·": (0.34, 0.34),
    "r*": (0.39, 0.39),
    "Jcksvxyz": (0.5, 0.56),
    "0123456789ae_#$": (0.56, 0.56),
    "Lbdghnopqu?": (0.56, 0.62),
    "FTZ+<=>~": (0.62, 0.62),
    "EPSVXY": (0.67, 0.67),
    "ABK&": (0.67, 0.73),
    "CDHNRU": (0.73, 0.73),
    "GOQw": (0.78, 0.78),
    "Mm%": (0.89, 0.89),
}
_EMS = {letter: ems for letters, ems in _WIDTHS.items() for letter in letters}


@lru_cache(8192)
def text_extent(text: str, size: float, bold: bool) -> tuple[float, float]:
    """Return a text's width and height in pixels, erring on the large side."""
    lines = text.split("\n")
    ems = max(sum(_EMS.get(letter, (1, 1))[bold] for letter in line) for line in lines)
    return ems * size, len(lines) * size * LINE_HEIGHT


@lru_cache(8192)
def wrapped(text: str, width: int) -> str:
    """Break a text into lines of about equal length, with no word cut."""
    if len(text) <= width:
        return text
    text = _TIES.sub("\xa0", text)
    wrap = partial(textwrap.wrap, text, break_long_words=False, break_on_hyphens=False)
    lines = wrap(width)
    for narrower in range(len(text) // max(len(lines), 1), width if len(lines) > 1 else 0):
        even = wrap(narrower)
        if len(even) == len(lines):
            lines = even
            break
    return "\n".join(lines).replace("\xa0", " ")
