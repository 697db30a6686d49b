"""Find samples among names that R, a spreadsheet or an instrument has written differently."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import lru_cache

from bngc_dash.reading.labels import EXTENSIONS, without_file_parts

_QUANTITY = re.compile(r"^(?:lfq.?intensity|intensity|ibaq)\.")
_BARCODE = re.compile(r"(((tcga\.\w\w\.\w{4})\.\d\d)[a-z]?)")


def find_samples(samples: Sequence[str], cells: Sequence[str]) -> dict[int, list[int]]:
    """Return each found sample's places among the cells. A closer match comes before a looser one.

    A place is given to several samples if nothing tells them apart.
    """
    found: dict[int, list[int]] = {}
    for key in _KEYS:
        taken = {place for places in found.values() for place in places}
        free = defaultdict(list)
        for place, cell in enumerate(cells):
            if place not in taken and (name := key(cell)):
                free[name].append(place)
        for k, sample in enumerate(samples):
            names = loose_names(sample) if key is loose_name else [key(sample)]
            if k not in found and (name := next(filter(free.__contains__, names), "")):
                found[k] = free[name]
    return found


def is_barcode(sample: str) -> bool:
    """Say whether a name is a TCGA barcode. One patient's samples may share a sheet's row."""
    return bool(_BARCODE.match(_dotted(sample)))


@lru_cache(maxsize=100_000)
def loose_name(name: str) -> str:
    """Reduce a name to what survives R, a spreadsheet, and a change of folder or extension."""
    name = without_file_parts(re.sub(r"^(\d+)\.0+$", r"\1", name))
    name = _QUANTITY.sub("", EXTENSIONS.sub("", _dotted(name)))
    return re.sub(r"^0+(?=\d+$)", "", name)


def loose_names(sample: str) -> list[str]:
    """List what a sheet may call this sample, longest first."""
    name = loose_name(sample)
    barcode = _BARCODE.match(name)
    return [name, *barcode.groups()] if barcode else [name]


def _dotted(name: str) -> str:
    """Spell a name as R's make.names does, with no X before a digit. CD4+ is still not CD4."""
    name = re.sub(r"[\W_]", ".", name.casefold())
    return re.sub(r"^x(?=[\d.])", "", name)


_KEYS: tuple[Callable[[str], str], ...] = (str, str.casefold, _dotted, loose_name)
