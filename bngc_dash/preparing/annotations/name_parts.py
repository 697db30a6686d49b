"""Read the groups and replicates that samples' names spell, as in ctrl_1 and drug_1."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from bngc_dash.preparing.annotations.sample_names import without_file_parts

GROUP, REPLICATE, SUBJECT = "group", "replicate", "subject"

_MOST_GROUPS = 24
_SEPARATOR = re.compile(r"([\W_]+)")
_COUNTER = re.compile(r"(?:(?:bio|tech)?r(?:ep(?:licate)?)?|br|n|s)?[\W_]?\d+|[a-h]", re.IGNORECASE)
_ENDS_IN_COUNTER = re.compile(
    r"(.*?[^\W_])[\W_]*((?:(?:bio|tech)?rep(?:licate)?[\W_]?|(?<=[\W_])b?r)?(?<!\d)\d+)",
    re.IGNORECASE,
)


def parts_of_names(samples: Sequence[str]) -> dict[str, list[str]]:
    """Return each sample's group, and its replicate or subject, if the names spell them.

    The second part is a subject only if it is more than a counter, and recurs in several groups.
    """
    names = _without_shared_ends([without_file_parts(sample) for sample in samples])
    splits = [split for split in _splits(names) if _is_design(*split)]
    if not splits:
        return {}
    # A counter is seldom the group, and there are seldom more groups than subjects.
    groups, others = min(splits, key=lambda split: (_counts(split[0]), not _counts(split[1])))
    recurs = len(set(others)) < len(others) and not _counts(others)
    return {GROUP: groups, SUBJECT if recurs else REPLICATE: others}


def _without_shared_ends(names: list[str]) -> list[str]:
    """Drop the words that all names start or end with, such as a date or an instrument."""
    pieces = [_SEPARATOR.split(name) for name in names]
    while all(len(p) > 2 for p in pieces) and len({p[0] for p in pieces}) == 1:
        pieces = [p[2:] for p in pieces]
    while all(len(p) > 2 for p in pieces) and len({p[-1] for p in pieces}) == 1:
        pieces = [p[:-2] for p in pieces]
    return ["".join(p) for p in pieces]


def _splits(names: list[str]) -> Iterator[tuple[list[str], list[str]]]:
    """Cut all names before a closing number, their last word or their second, either way round."""
    cuts = (_ENDS_IN_COUNTER, r"(.+)[\W_]+([^\W_]+)", r"([^\W_]+)[\W_]+(.+)")
    for cut in cuts:
        if all(found := [re.fullmatch(cut, name) for name in names]):
            sides = [[match[k] for match in found if match] for k in (1, 2)]
            first, second = sorted(sides, key=lambda side: len(set(side)))
            yield first, second
            yield second, first


def _is_design(groups: list[str], others: list[str]) -> bool:
    sizes = Counter(groups).values()
    distinct = len(set(zip(groups, others, strict=True))) == len(groups)
    numbered = all(group.isdigit() for group in groups)
    return distinct and not numbered and 1 < len(sizes) <= _MOST_GROUPS and min(sizes) > 1


def _counts(parts: list[str]) -> bool:
    return all(_COUNTER.fullmatch(part) for part in parts)
