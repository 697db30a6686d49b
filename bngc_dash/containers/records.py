"""Turn cells of text into numbers: in bulk where they are plain, and else one by one."""

from collections.abc import Callable
from functools import lru_cache, partial

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bngc_dash.containers.cells import DecimalMark, parse
from bngc_dash.containers.delimited import JOINT
from bngc_dash.support.progress import Progress

_BATCH_CELLS = 200_000
_REMEMBERED = 100_000


def parse_records(
    records: list[str], lengths: list[int], decimal: DecimalMark, progress: Progress
) -> tuple[np.ndarray, np.ndarray]:
    """Return each cell's number, which is NaN if it has none, and whether it is text."""
    width = max(lengths)
    numbers = np.full((len(records), width), np.nan)
    is_text = np.zeros(numbers.shape, dtype=bool)
    parse_one = lru_cache(_REMEMBERED)(partial(parse, decimal=decimal))
    step = max(1, _BATCH_CELLS // width)
    for first in range(0, len(records), step):
        progress(first / len(records), "Reading the numbers")
        rows = slice(first, first + step)
        batch = pa.array([record.replace("−", "-") for record in records[rows]], pa.large_string())
        cells = pc.split_pattern(batch, JOINT).flatten()
        present = np.arange(width) < np.array(lengths[rows])[:, None]
        numbers[rows][present], is_text[rows][present] = _parse_cells(cells, decimal, parse_one)
    return numbers, is_text


def _parse_cells(
    cells: pa.Array, decimal: DecimalMark, parse_one: Callable[[str], float | None]
) -> tuple[np.ndarray, np.ndarray]:
    is_plain = pc.match_substring_regex(cells, rf"^-?\d+(?:[{decimal}]\d*)?(?:[eE][-+]?\d+)?$")
    plain, others = cells.filter(is_plain), cells.filter(pc.invert(is_plain)).dictionary_encode()
    plain = plain if decimal == "." else pc.replace_substring(plain, ",", ".")
    parsed = [parse_one(cell) for cell in others.dictionary.to_pylist()]
    where, codes = np.asarray(is_plain), np.asarray(others.indices)
    numbers, is_text = np.empty(len(cells)), np.zeros(len(cells), dtype=bool)
    numbers[where] = plain.cast(pa.float64())
    numbers[~where] = np.array(parsed, dtype=float)[codes]
    is_text[~where] = np.array([value is None for value in parsed], dtype=bool)[codes]
    return numbers, is_text
