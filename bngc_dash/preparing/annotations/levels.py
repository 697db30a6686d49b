"""Put a column's groups in the order that a biologist expects: the control, then time or dose."""

import re
from collections.abc import Iterable
from functools import lru_cache

from bngc_dash.preparing.annotations.quantities import unit_size

# The surest words come first.
_CONTROLS = [
    re.compile(rf"\b(?:{words})\b")
    for words in (
        r"(?:si|sh|sg)?(?:controls?|ctrls?|ctl|ctr|cntr?l|con)|wt|wild ?type|dmso|vehicle|veh|mock"
        r"|sham|placebo|untreated|unstim\w*|uninfected|sedentary|sed|baseline|igg|kontrolle",
        r"normal|healthy|hc|nat|adjacent|benign|na[iï]ve|parental|scr\w*mbled?|(?:si|sh|sg)?scr"
        r"|pbs|saline|ev|empty vector|normoxia|chow|pre|before|ref|reference|^donor$|isotype|beads"
        r"|(?:si|sh|sg)?(?:ntc|luc|lacz)|(?:si|sh|sg)n[ct]|[mr]?igg\d?|resting|undiff\w*"
        r"|(?:un|non)(?:induced|exposed|tagged|transfected|transduced|injured|irradiated|stressed)",
        r"non|not|no|none|neg|negative|absent|false|never|nt|ut|young|^n$|minus|without|w o"
        r"|nd|ncd|lfd|^[crs]d$|^e?gfp$|^nc$|^fed$|^sensitive$|^flox$|^fl fl$|water|h2o|etoh",
    )
]
_NOTHING_GIVEN = re.compile(
    r"pbs|saline|none|nt|ut|pre|before|water|h2o|etoh|buffer|medi(?:um|a)|(?:no|without) \w+"
)
_GENOTYPE = re.compile(r"[+-]/[+-]")
_MINUS = re.compile(r"(?<![^\s_(])-(?!\d)|-(?=[\s_)]|$)")  # a sign, and no hyphen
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
    """Sort group names: a control first, -LPS before +LPS, 2 before 10, and 30 min before 2 h."""
    return sorted(levels, key=lambda level: (_standing(level), _pieces(level), level))


def is_control(level: str) -> bool:
    """Say whether a group's name is one that people give to a control."""
    return _control_rank(level) < len(_CONTROLS)


def is_sure_control(level: str) -> bool:
    """Say whether a name can hardly be anything but a control's, unlike “no” or “reference”."""
    return _control_rank(level) == 0


def is_dose_zero(level: str) -> bool:
    """Say whether a word among doses or times stands for none, as DMSO does."""
    return is_sure_control(level) or bool(_NOTHING_GIVEN.fullmatch(level.lower()))


@lru_cache(maxsize=4096)
def _control_rank(level: str) -> int:
    """Rank how surely a name is a control's. It may be one word, as IgG, or two, as siCtrl."""
    words = re.sub(r"(?<=\w)[\W_]+", " ", level)
    spellings = words, re.sub(r"(?<=[a-z])(?=[A-Z])", " ", words)
    for rank, rule in enumerate(_CONTROLS):
        if any(rule.search(spelling.lower().strip()) for spelling in spellings):
            return rank
    bare = _GENOTYPE.sub("", level).replace(" - ", " ")
    return len(_CONTROLS) - ("+/+" in level or ("+" not in bare and bool(_MINUS.search(bare))))


def _standing(level: str) -> tuple[int, int, int]:
    """Put controls first, and then the groups to which least was added or from which least went."""
    lost_alleles = "".join(_GENOTYPE.findall(level)).count("-")
    return _control_rank(level), _GENOTYPE.sub("", level).count("+"), lost_alleles


def _pieces(level: str) -> list[tuple[float, str]]:
    """Return what a name is sorted by: numbers and grades by their size, and then other words."""
    pieces = []
    for number, unit, word in _PIECE.findall(level.lower()):
        if number:
            pieces.append((float(number) * unit_size(unit), unit))
        else:
            pieces.append(((_GRADES | _ROMAN).get(word, float("inf")), word))
    return pieces
