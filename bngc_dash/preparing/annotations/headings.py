"""Tell from a column's heading whether it holds a condition, a batch, a subject or a label."""

import re
from collections.abc import Iterable
from functools import lru_cache

from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import listing, quote

_NUMBER = r" ?(?:ids?|no|nr|number|code|name)"
_NUMBERED = rf"(?:{_NUMBER})?"
_SUBJECTS = (
    "subject|patient|participant|individual|person|volunteer|donor|mouse|rat|animal|pair|pid"
)
_BATCH = re.compile(
    r"\b(?:\w*batch|\w*plex(?<!complex)|plate|mixture|slide|chip|lot|instrument|operator|set ?id"
    r"|(?:tmt|itraq) ?(?:set|experiment|run)|(?:run|acquisition|prep\w*) (?:day|date))(?:e?s|id)?\b"
    r"|^(?:tmt|set|run)(?: (?:id|no|nr|number))?$"
)
# “Age of patient” only describes one.
_DESCRIBES = r"(?!.*(?<!\bid)(?<!\bcode)(?<!\bname) (?:of|per)\b)"
_SUBJECT = re.compile(
    rf"{_DESCRIBES}(?:.* )?(?:(?:{_SUBJECTS}){_NUMBERED}"
    rf"|(?:case|u?subj|pat|pt){_NUMBER}|patient barcode)"
)
_UNIT = re.compile(
    rf"(?:family|litter|cage|site|cent(?:er|re)|experiment|block|(?:bio\w* ?)?replicate){_NUMBERED}"
    r"|[a-z]?id|.* id|.*barcode|index|idx|no|nr|number|mrn|sample ?index"
    rf"|(?:row|serial|accession){_NUMBERED}"
    rf"|(?:s|sample|specimen|study|proj|record|lab|biobank|tube|kit){_NUMBER}"
)
_SPECIMEN = re.compile(rf"(?:bio\w* ?rep\w*|source name|culture){_NUMBERED}")
# The surest headings come first.
_CONDITIONS = [
    re.compile(rf"\b(?:{words})\b")
    for words in (
        r"condition|treatment(?! naive)|genotype|arm|tumou?r normal|stimul\w*|perturbation",
        r"time ?point|time|hours?|dose|drug|diet|disease|diagnosis|phenotype|group|class\w*",
        r"subtype|type|status|visit|day|week|tissue|er",
    )
]
UNLIKELY_CONDITION = len(_CONDITIONS)
_AMOUNT = re.compile(r"\b(?:dos(?:e|age)|conc\w*|time|timepoint|hours?|min|minutes|[nuµ] ?m)\b")
_SEX = re.compile(r"(?:.* )?(?:sex|gender)")
_CHANNEL = re.compile(r"\b(?:channel|tag|label)\b|^colou?r$")
_HANDLING = re.compile(r"\b(?:well|fraction|rep|replicates?|injection|qc|excluded?)\b")
# What pandas and readr call a column of row numbers that had no heading.
_UNNAMED = re.compile(r"Unnamed: \d+|\.\.\.\d+")
_SDRF = re.compile(r"(?:characteristics|comment|factor value) ?\[(.*)\]", re.IGNORECASE)


def is_batch(name: str) -> bool:
    """Say whether a heading names a plate, plex or batch."""
    return bool(_BATCH.search(heading_words(name)))


def is_subject(name: str) -> bool:
    """Say whether a heading names the patient or animal that a sample came from."""
    return bool(_SUBJECT.fullmatch(heading_words(name)))


def is_specimen(name: str) -> bool:
    """Say whether a heading names what was sampled, so that its repeats are no new samples."""
    return is_subject(name) or bool(_SPECIMEN.fullmatch(heading_words(name)))


def is_sex(name: str) -> bool:
    return bool(_SEX.fullmatch(heading_words(name)))


def is_dose_or_time(name: str) -> bool:
    return bool(_AMOUNT.search(heading_words(name)))


def is_channel(name: str) -> bool:
    return bool(_CHANNEL.search(heading_words(name)))


def is_technical(name: str) -> bool:
    """Say whether a heading is about how samples were handled, and not about their biology."""
    handling = bool(_HANDLING.search(heading_words(name)))
    return handling or is_batch(name) or is_label(name) or is_channel(name)


def condition_rank(name: str) -> tuple[int, bool]:
    """Rank how surely a heading names what was studied, and say whether it has further words."""
    if name.lower().startswith("factor value"):  # SDRF's own mark of it
        return -1, False
    words = heading_words(name)
    ranks = (rank for rank, rule in enumerate(_CONDITIONS) if rule.search(words))
    rank = next(ranks, UNLIKELY_CONDITION)
    return rank, not any(rule.fullmatch(words) for rule in _CONDITIONS)


def is_label(name: str) -> bool:
    """Say whether whole numbers under this heading only tell things apart, and measure nothing."""
    return is_subject(name) or bool(_UNIT.fullmatch(heading_words(name)) or _UNNAMED.match(name))


def is_sdrf(name: str) -> bool:
    """Say whether a heading has SDRF's form, such as characteristics[age]."""
    return bool(_SDRF.fullmatch(name))


@lru_cache(maxsize=4096)
def heading_words(name: str) -> str:
    """Return a heading's plain words: PlateID, plate_id2 and comment[plate id] are “plate id”."""
    name = sdrf[1] if (sdrf := _SDRF.fullmatch(name)) else re.sub(r"#$", " no", name)
    return re.sub(r"(?<=[a-z])(?=[A-Z])|[\W\d_]+", " ", name).lower().strip()


def find_column(wanted: str, names: Iterable[str]) -> str:
    """Find the column of this name, in any letter case. SDRF's need not have their brackets."""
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
