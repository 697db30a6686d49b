"""Put a column's groups in the order that a biologist expects: the control, then time or dose."""

import re
from collections.abc import Iterable

from bngc_dash.preparing.annotations.quantities import unit_size

# The surest words come first.
_CONTROLS = [
    re.compile(rf"\b(?:{words})\b")
    for words in (
        r"(?:si|sh|sg)?(?:controls?|ctrls?|ctl|ctr|cntr?l|con)|wt|wild ?type|dmso|vehicle|veh|mock"
        r"|sham|placebo|untreated|unstim\w*|uninfected|sedentary|sed|baseline",
        r"normal|healthy|hc|nat|adjacent|benign|na[iï]ve|parental|scr\w*mbled?|(?:si|sh|sg)?scr"
        r"|pbs|saline|igg|ev|empty vector|normoxia|chow|pre|before|ref|reference|^donor$",
        r"non|not|no|none|neg|negative|absent|false|never|nt|ut|young|^n$|^-$",
    )
]
_GRADES = {
    word: float(rank)
    for rank, words in enumerate(
        ["low lo mild early", "medium med mid middle moderate intermediate", "high hi severe late"]
    )
    for word in words.split()
}
_ROMAN = dict(zip(["i", "ii", "iii", "iv"], range(1, 5), strict=True))
_PIECE = re.compile(r"((?:(?<!\w)-)?\d+(?:\.\d+)?) ?([^\W\d_]*)|([^\W\d_]+)")


def in_order(levels: Iterable[str]) -> list[str]:
    """Sort group names: a control first, plex 2 before plex 10, and 30 min before 2 h."""
    return sorted(levels, key=lambda level: (_control_rank(level), _pieces(level), level))


def is_control(level: str) -> bool:
    """Say whether a group's name is one that people give to a control."""
    return _control_rank(level) < len(_CONTROLS)


def _control_rank(level: str) -> int:
    words = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=\w)[\W_]+", " ", level).lower().strip()
    return next((k for k, rule in enumerate(_CONTROLS) if rule.search(words)), len(_CONTROLS))


def _pieces(level: str) -> list[tuple[float, str]]:
    """Return what a name is sorted by: numbers and grades by their size, and then other words."""
    pieces = []
    for number, unit, word in _PIECE.findall(level.lower()):
        if number:
            pieces.append((float(number) * unit_size(unit), unit))
        else:
            pieces.append(((_GRADES | _ROMAN).get(word, float("inf")), word))
    return pieces
