"""Follow-up times and events, from two sample columns."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd

from bngc_dash.preparing.annotations.columns import (
    group_label,
    heading_words,
    is_known,
    read_column,
)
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
# Under such a heading, yes means that there was no event.
_OPPOSITE = re.compile(r"(?:is |still )?(?:alive|living|survived|survivor|censored|cnsr)")
_YES_OR_NO = frozenset({"1", "0", "yes", "no", "y", "n", "true", "false", "t", "f"})


@dataclass(frozen=True, eq=False)
class Outcome:
    name: str
    time_column: str
    known: np.ndarray  # the samples with both a time and a status
    time: np.ndarray  # of those samples
    event: np.ndarray
    sentence: str  # what was taken as the event


def read_outcome(annotations: pd.DataFrame, time_column: str, event_column: str) -> Outcome:
    if time_column == event_column:
        raise InputError("Survival needs two different columns: the time, and then the event.")
    time = read_column(time_column, annotations[time_column].tolist(), "numbers").values
    if (time < 0).any():
        raise InputError(f"{quote(time_column)} holds negative times, such as {np.nanmin(time):g}.")
    status = [group_label(cell) if is_known(cell) else "" for cell in annotations[event_column]]
    words = sorted(set(status) - {""})
    # In R's coding, 1 is censored and 2 is the event.
    meaning = {"1": False, "2": True} if words == ["1", "2"] else {w: _is_event(w) for w in words}
    if unclear := [word for word in words if meaning[word] is None]:
        raise InputError(
            f"It is not clear whether {listing(unclear)} in {quote(event_column)} means that the "
            "event happened. Give the time first and then the event, as 1 and 0 or as words such "
            "as Dead and Alive."
        )
    if _OPPOSITE.fullmatch(heading_words(event_column)):
        meaning |= {word: not meaning[word] for word in words if word.lower() in _YES_OR_NO}
    known = ~np.isnan(time) & np.array([bool(cell) for cell in status])
    event = np.array([bool(meaning.get(cell)) for cell in status])[known]
    if event.sum() < _LEAST_EVENTS:
        raise InputError(
            f"Survival needs at least {_LEAST_EVENTS} events, and {quote(event_column)} has "
            f"{event.sum()} among the samples with a time in {quote(time_column)}."
        )
    events, censored = ([word for word in words if meaning[word] is kind] for kind in (True, False))
    sentence = f"For survival, {listing(events)} in {quote(event_column)} was taken as the event"
    sentence += f" and {listing(censored)} as censored" if censored else ""
    sentence += (
        f", at the time in {quote(time_column)}: {count(int(event.sum()), 'event')} in "
        f"{count(int(known.sum()), 'sample')}."
    )
    name = f"Survival ({time_column}, {event_column})"
    return Outcome(name, time_column, known, time[known], event, sentence)


def _is_event(word: str) -> bool | None:
    text = re.sub(r"[^a-z\d.]+", " ", word.lower())
    if re.fullmatch(r"[\d. ]+", text):
        return {"0": False, "1": True}.get(word)
    if re.match(r"dead|deceased|died", text):  # even "dead, tumour free"
        return True
    return False if _CENSORED.search(text) else True if _EVENT.search(text) else None
