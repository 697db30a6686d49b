"""Notice two sample columns that look like survival, when the user has not said that they are."""

import re
from contextlib import suppress
from itertools import product

from bngc_dash.preparing.annotations.headings import heading_words
from bngc_dash.preparing.annotations.outcomes import read_outcome
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.support.errors import InputError

_END_POINT = r"\b(?:os|pfs|pfi|dfs|dfi|dss|rfs|efs)\b|surv"
_TIME = re.compile(rf"{_END_POINT}|death|follow|futime")
_STATUS = re.compile(rf"{_END_POINT}|death|dead|vital|censor|\bevent\b|^status$|fustat")
_BARE_TIME = re.compile(r"time|days|months|years")  # only beside a status does this mean follow-up
_MOST_TRIED = 12


def likely_survival(dataset: Dataset, column: str | None = None) -> tuple[str, str] | None:
    """Return the likeliest columns of time and status. If `column` is given, it is one of them."""
    if dataset.outcome or dataset.annotations is None:
        return None
    words = {name: heading_words(name) for name in dataset.columns}
    times = [
        name
        for name, own in dataset.columns.items()
        if not own.levels and (_TIME.search(words[name]) or _BARE_TIME.fullmatch(words[name]))
    ]
    statuses = [
        name
        for name, own in dataset.columns.items()
        if len(own.levels) == 2 and _STATUS.search(words[name])
    ]
    pairs = [pair for pair in product(times, statuses) if column is None or column in pair]
    # OS_MONTHS goes with OS_STATUS, and not with DFS_STATUS.
    pairs.sort(key=lambda pair: words[pair[0]].split()[:1] != words[pair[1]].split()[:1])
    for time, status in pairs[:_MOST_TRIED]:
        with suppress(InputError):
            read_outcome(dataset.annotations, time, status)
            return time, status
    return None
