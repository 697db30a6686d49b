"""Read survival from the sample columns: how long each was followed, and with what outcome."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from bngc_dash.preparing.annotations.columns import group_label, is_known, read_column
from bngc_dash.preparing.annotations.headings import heading_words
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import count, listing, quote

_LEAST_EVENTS = 3
_CENSORED = re.compile(
    r"\b(?:0|no|non|not|n|f|false|alive|living|live|surviv\w*|censor\w*|\w*free|lost|ned|awd)\b"
)
_EVENT = re.compile(
    r"\b(?:1|yes|y|t|true|dead|deceased|died|death|expired|dod|event|relaps\w*|recur\w*"
    r"|progress\w*|fail\w*)\b"
)
_NOT = r"(?:un|non ?|not? )"
_LIFE = r"(?:alive|living|surviv(?:ed|ing|or)|(?:right ?)?censored|censorship|\w*cnsr)"
_DEATH = r"(?:dead|deceased|died|death|event|relapsed?|recurrence|progression)"
# What a heading calls a yes. Each takes in the negation of the other.
_NO_EVENT = re.compile(rf"\b(?:{_LIFE}|{_NOT}{_DEATH})\b|free$")
_AN_EVENT = re.compile(r"(?<!no )(?<!not )\b(?:dead|deceased|died|death|event)\b(?! ?free)")
_NOT_ALIVE = re.compile(rf"\b{_NOT}{_LIFE}\b")
# Under these, people use 1 in both senses.
_EITHER_WAY = re.compile(r"[cz]ens(?!ored|orship)|^survival$|free$")
_YES_OR_NO = frozenset({"1", "0", "yes", "no", "y", "n", "true", "false", "t", "f"})
# A heading may explain its codes, as in “status (0 = dead, 1 = alive)”, “alive=1” or “s_1alive”.
_WORDS = r"[a-z]+(?:[ -][a-z]+)*"
_LEGENDS = (
    re.compile(rf"(?<![a-z\d])(?P<code>[012]) ?[=:] ?(?P<words>{_WORDS})"),
    re.compile(rf"(?P<words>{_WORDS}) ?= ?(?P<code>[012])\b"),
    re.compile(r"(?<![a-z\d])(?P<code>[012])[ _-]?(?P<words>dead|alive)"),
)
_LAST_SEEN = re.compile(r"last (?:follow ?up|contact|known alive)")


@dataclass(frozen=True, eq=False)
class Outcome:
    """An outcome is the follow-up of the samples that have one."""

    name: str
    time_column: str
    event_column: str
    known: np.ndarray  # the samples with both a time and a status
    time: np.ndarray  # of those samples
    event: np.ndarray
    sentence: str  # what was taken as the event
    doubtful: bool  # whether the user should check that sentence

    def among(self, samples: np.ndarray) -> "Outcome":
        """Keep the marked samples, all of which must have a follow-up."""
        kept = samples[self.known]
        known = np.ones(kept.sum(), bool)
        return replace(self, known=known, time=self.time[kept], event=self.event[kept])


def read_outcome(
    annotations: pd.DataFrame, time_column: str, event_column: str, event_value: str | None = None
) -> Outcome:
    """Read the two columns. `event_value` is the status that means the event, if the user says."""
    if time_column == event_column:
        raise InputError("Survival needs two different columns: the time, and then the event.")
    status = [group_label(cell) if is_known(cell) else "" for cell in annotations[event_column]]
    meaning, doubtful = _meanings(sorted(set(status) - {""}), event_column, event_value)
    event, censored = (np.array([meaning.get(s) is kind for s in status]) for kind in (True, False))
    time, source = _times(annotations, time_column, censored)
    known = ~np.isnan(time) & (event | censored)
    if event[known].sum() < _LEAST_EVENTS:
        raise InputError(
            f"Survival needs at least {_LEAST_EVENTS} events, and {quote(event_column)} has "
            f"{event[known].sum()} among the samples with a time in {quote(time_column)}."
        )
    events, others = ([w for w in meaning if meaning[w] is kind] for kind in (True, False))
    sentence = f"For survival, {listing(events)} in {quote(event_column)} was taken as the event"
    sentence += f" and {listing(others)} as censored" if others else ""
    sentence += (
        f", at the time in {source}: {count(int(event[known].sum()), 'event')} in "
        f"{count(int(known.sum()), 'sample')}."
    )
    if untimed := int(((event | censored) & ~known).sum()):
        sentence += f" Left out for having no time: {count(untimed, 'sample')}."
    if doubtful:
        sentence += " Such a heading is used both ways, so check this, and name the event's value."
    name = f"Survival ({time_column}, {event_column})"
    columns = time_column, event_column
    return Outcome(name, *columns, known, time[known], event[known], sentence, doubtful)


def _times(annotations: pd.DataFrame, column: str, censored: np.ndarray) -> tuple[np.ndarray, str]:
    """Return the times, and where they came from. The GDC keeps the living's in a second column."""

    def numbers(name: str) -> np.ndarray:
        found = read_column(name, annotations[name].tolist(), "numbers").values
        if (found < 0).any():
            raise InputError(f"{quote(name)} holds negative times, such as {np.nanmin(found):g}.")
        return found

    time = numbers(column)
    lacking = censored & np.isnan(time)
    if lacking.sum() <= censored.sum() / 2:
        return time, quote(column)
    unit = set(heading_words(column).split()) & {"days", "weeks", "months", "years"}
    for name in annotations:
        words = heading_words(name)
        fills = name != column and any(map(is_known, annotations[name][lacking]))
        if fills and _LAST_SEEN.search(words) and unit and unit <= set(words.split()):
            source = f"{quote(column)} or, for the censored, in {quote(name)}"
            return np.where(lacking, numbers(name), time), source
    raise InputError(
        f"{lacking.sum()} of the {censored.sum()} censored samples have no time in "
        f"{quote(column)}, and leaving them out would bias the test. Give a column that also "
        "holds their time to the last follow-up."
    )


def _meanings(words: list[str], heading: str, chosen: str | None) -> tuple[dict[str, bool], bool]:
    """Say of each status whether it is the event, and whether the heading leaves that in doubt."""
    if chosen is not None:
        meaning = {word: word.casefold() == group_label(chosen).casefold() for word in words}
        if not any(meaning.values()):
            raise InputError(
                f"The event {quote(chosen)} is not among the values of {quote(heading)}: "
                f"{listing(words)}."
            )
        return meaning, False
    legend, title = _legend(heading)
    turned = bool(
        _NO_EVENT.search(title) and not _AN_EVENT.search(title) and not _NOT_ALIVE.search(title)
    )

    def means_event(text: str) -> bool:
        return _is_event(text) != (turned and text.lower() in _YES_OR_NO)

    meaning = {word: means_event(legend[word]) for word in words if word in legend}
    if len(words) == 2 and len(meaning) == 1:
        meaning = dict.fromkeys(words, not any(meaning.values())) | meaning
    either_way = bool(_EITHER_WAY.search(title))
    if meaning and len(meaning) == len(words):
        return meaning, either_way and _YES_OR_NO.issuperset(legend.values())
    if words == ["1", "2"]:  # R's coding
        return {"1": False, "2": True}, either_way or turned
    if unclear := [word for word in words if _is_event(word) is None]:
        raise InputError(
            f"It is not clear whether {listing(unclear)} in {quote(heading)} means that the "
            "event happened. Give the time first and then the event, and say which value is "
            "the event."
        )
    doubtful = either_way and not _YES_OR_NO.isdisjoint(map(str.lower, words))
    return {word: means_event(word) for word in words}, doubtful


def _legend(heading: str) -> tuple[dict[str, str], str]:
    """Return what a heading says that each code means, and the heading's other words."""
    text = heading.lower()
    for form in _LEGENDS:
        if found := [m for m in form.finditer(text) if _is_event(m["words"]) is not None]:
            legend = {match["code"]: match["words"] for match in found}
            return legend, heading_words(heading[: found[0].start()])
    return {}, heading_words(heading)


def _is_event(word: str) -> bool | None:
    text = re.sub(r"[^a-z\d.]+", " ", word.lower())
    if re.fullmatch(r"[\d. ]+", text):
        return {"0": False, "1": True}.get(word)
    if re.match(r"dead|deceased|died", text) or _NOT_ALIVE.match(text):  # even "dead, tumour free"
        return True
    return False if _CENSORED.search(text) else True if _EVENT.search(text) else None
