"""Read the groups, replicates and injections that samples' names spell, as in ctrl_1 and drug_1."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from bngc_dash.reading.labels import without_file_parts

GROUP, REPLICATE, SUBJECT, INJECTION = "group", "replicate", "subject", "injection"

_MOST_GROUPS = 24
_SEPARATOR = re.compile(r"([\W_]+)")
_COUNTER = re.compile(
    r"(?:(?:bio|tech)?r(?:ep(?:licate)?)?|br|inj|run|n|s)?[\W_]?\d+|[a-h]|[iv]{1,4}", re.IGNORECASE
)
_REFERENCE = re.compile(r"(?<![a-z])(?:pool|qc|ref|blank|empty|std|standard|bridge|lib)", re.I)
_ENDS_IN_COUNTER = re.compile(
    r"(.*?[^\W_])[\W_]*((?:(?:bio|tech)?rep(?:licate)?[\W_]?|(?<=[\W_])(?:b?r|inj|run))?(?<!\d)\d+)",
    re.IGNORECASE,
)
_ENDS_IN_INJECTION = re.compile(
    r"(.*?[^\W_])((?<=\d)[a-f]|(?:[\W_]+|(?<=\d)(?=[a-z]))"
    r"(?:(?:inj\w*?|run|tech\w*?|rep|tr|[irt])[\W_]?)?0?\d|[\W_]+[a-f])",
    re.IGNORECASE,
)
# A subject's code ends in a number. A time's does too, but starts with its unit.
_NUMBERED = re.compile(r"(?!(?:t|tp|time|d|day|h|w|wk|week)\W?\d)(.*?)(\d+)", re.IGNORECASE)
_SIGN = re.compile(r"[+-]/[+-]|\+|(?<=\w)-(?=[_ .]|$)|(?<![^_ ])-(?=\w)")
# Letters that no name has stand in for signs, so that “Dox+” and “Dox-” are whole words.
_TO_LETTERS, _TO_SIGNS = str.maketrans("+-/", "ǂǀǁ"), str.maketrans("ǂǀǁ", "+-/")

Parts = dict[str, list[str]]


def parts_of_names(samples: Sequence[str]) -> Parts:
    """Return each sample's group, replicate or subject, and injection, if the names spell them."""
    names = [without_file_parts(sample) for sample in samples]
    if any("+" in name or "-/-" in name for name in names):
        names = [_SIGN.sub(lambda sign: sign[0].translate(_TO_LETTERS), name) for name in names]
    names = _with_first_numbers(names)
    parts = _parts(names) or _parts_beside_references(names)
    return {part: [cell.translate(_TO_SIGNS) for cell in cells] for part, cells in parts.items()}


def two_parts(samples: Sequence[str]) -> Parts:
    """Read each name as a group, and a replicate or subject.

    The second part is a subject only if it is more than a counter, and recurs in several groups.
    """
    for names in reversed(_ever_shorter([without_file_parts(sample) for sample in samples])):
        if splits := [split for split in _splits(names) if _is_design(*split)]:
            # A counter is seldom the group, and there are seldom more groups than subjects.
            groups, others = min(splits, key=lambda two: (_counts(two[0]), not _counts(two[1])))
            recurs = len(set(others)) < len(others) and not _counts(others)
            return {GROUP: groups, SUBJECT if recurs else REPLICATE: others}
    return {}


def _with_first_numbers(names: list[str]) -> list[str]:
    """Number the first of several like headings, as only the later ones are: WT, WT (2) or WT.1."""
    taken = set(names)
    return [
        name + (" (1)" if f"{name} (2)" in taken else ".0" if f"{name}.1" in taken else "")
        for name in names
    ]


def _parts(names: list[str]) -> Parts:
    with_injections = map(_three_parts, reversed(_ever_shorter(names)))
    return next(filter(None, with_injections), None) or two_parts(names)


def _parts_beside_references(names: list[str]) -> Parts:
    """Read the names without any pooled or blank run, which then has no group."""
    own = [name for name in names if not _REFERENCE.search(name)]
    parts = _parts(own) if len(names) / 2 < len(own) < len(names) else {}
    by_name = {part: dict(zip(own, cells, strict=True)) for part, cells in parts.items()}
    return {part: [cells.get(name, "") for name in names] for part, cells in by_name.items()}


def _three_parts(names: list[str]) -> Parts:
    """Read names such as ctrl_1_2, which still spell a design without their closing counter."""
    found = [m for name in names if (m := _ENDS_IN_INJECTION.fullmatch(name))]
    stems = list(dict.fromkeys(match[1] for match in found))
    parts = two_parts(stems) if len(stems) < len(found) == len(names) else {}
    # In ctrl_m1 and drug_m1, the m belongs with the number.
    cut = [_SEPARATOR.split(group) for group in parts.get(GROUP, ())]
    if REPLICATE in parts and all(len(words) > 2 and words[-1] == cut[0][-1] for words in cut):
        numbers = [cut[0][-1] + number for number in parts[REPLICATE]]
        parts = {GROUP: ["".join(words[:-2]) for words in cut], REPLICATE: numbers}
    if not parts or not _numbers_subjects(parts.get(REPLICATE) or parts[SUBJECT]):
        return {}
    places = [stems.index(match[1]) for match in found]
    injections = [re.sub(r"^[\W_]+", "", match[2]) for match in found]
    return {part: [own[k] for k in places] for part, own in parts.items()} | {INJECTION: injections}


def _numbers_subjects(parts: list[str]) -> bool:
    """Tell 1, 2, 3 or A, B, C or P07, P31 from times and doses, which all groups have and skip."""
    letters = "".join(sorted({part.lower() for part in parts}))
    if len(letters) > 2 and "abcdefgh".startswith(letters):
        return True
    found = [match for part in parts if (match := _NUMBERED.fullmatch(part))]
    numbers = {int(match[2]) for match in found}
    if len(found) < len(parts) or 0 in numbers:
        return False
    coded = all(match[1] for match in found) and len(numbers) > 2
    return coded or len(numbers) == len(parts) or max(numbers) <= len(numbers) + 1


def _ever_shorter(names: list[str]) -> list[list[str]]:
    """Drop, one at a time, the words at either end of the names that say nothing of the design."""
    steps = [[_SEPARATOR.split(name) for name in names]]
    for end, rest in ((0, slice(2, None)), (-1, slice(-2))):
        while all(len(p) > 2 for p in steps[-1]) and _are_idle([p[end] for p in steps[-1]]):
            shorter = [p[rest] for p in steps[-1]]
            if len(set(map(tuple, shorter))) < len(names):
                break
            steps.append(shorter)
    return [["".join(p) for p in pieces] for pieces in steps]


def _are_idle(words: list[str]) -> bool:
    """Say whether these are all one word, or dates, or a code for each run, such as its well."""
    dates = all(re.fullmatch(r"\d{6}|\d{8}", word) for word in words)
    runs = all(re.fullmatch(r"\D?\d+", word) for word in words) and len(set(words)) == len(words)
    return len(set(words)) == 1 or (len(words) > 1 and (dates or runs))


def _splits(names: list[str]) -> Iterator[tuple[list[str], list[str]]]:
    """Cut all names before a closing number, their last word or their second, either way round."""
    cuts = (_ENDS_IN_COUNTER, r"(.+)[\W_]+([^\W_]+)", r"([^\W_]+)[\W_]+(.+)")
    for cut in (*cuts, r"(.*\d)([TN])"):  # as in P07T, for a tumour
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
