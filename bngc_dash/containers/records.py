"""Turn rows of text into numbers: in bulk where cells are plain, and else one by one."""

import csv
import io
import math
from array import array

import numpy as np
import pandas as pd

from bngc_dash.containers.cells import MISSING_WORDS, DecimalMark, parse
from bngc_dash.containers.delimited import JOINT
from bngc_dash.support.progress import Progress

_GAPS = {form: math.nan for word in MISSING_WORDS for form in (word, word.upper(), word.title())}
_GAPS["NaN"] = math.nan
_TEXT = -1.2345678987654321e307  # marks text while a batch is being converted
_REMEMBERED = 100_000
_BATCH_CELLS = 100_000
# pandas rounds short numbers exactly. Long ones go to `float`, and there are fewer to a megabyte.
_SHORT_CELL = 13
_FEW_COLUMNS = 8


def parse_records(
    records: list[str], lengths: list[int], decimal: DecimalMark, progress: Progress
) -> tuple[np.ndarray, np.ndarray]:
    """Return each cell's number, which is NaN if it has none, and whether it is text."""
    width = max(lengths)
    numbers = np.empty((len(records), width))
    is_text = np.zeros(numbers.shape, dtype=bool)
    known = dict(_GAPS)
    step = max(1, _BATCH_CELLS // width)
    start = stop = 0  # the widest run of columns that held no text in the last batch
    for first in range(0, len(records), step):
        progress(first / len(records), "Reading the numbers")
        rows = slice(first, first + step)
        batch = [
            record + JOINT * (width - length)
            for record, length in zip(records[rows], lengths[rows], strict=True)
        ]
        target = numbers[rows]
        # Cutting a few columns out of every row costs more than it saves.
        in_bulk = stop - start >= min(_FEW_COLUMNS, width - 1)
        block = _parse_block(batch, start, stop, width, decimal) if in_bulk else None
        if block is None:
            target[:] = _parse_cells(batch, decimal, known)
        else:
            target[:, start:stop] = block
            if start:
                heads = [JOINT.join(record.split(JOINT, start)[:start]) for record in batch]
                target[:, :start] = _parse_cells(heads, decimal, known)
            if stop < width:
                tails = [JOINT.join(record.rsplit(JOINT, width - stop)[1:]) for record in batch]
                target[:, stop:] = _parse_cells(tails, decimal, known)
        is_text[rows] = text = target == _TEXT
        target[text] = np.nan
        if block is None:
            start, stop = _longest_clear_run(text[len(text) // 2 :].sum(axis=0) > 0)
    return numbers, is_text


def _longest_clear_run(has_text: np.ndarray) -> tuple[int, int]:
    fences = np.flatnonzero([True, *has_text, True])
    k = int(np.diff(fences).argmax())
    return int(fences[k]), int(fences[k + 1]) - 1


def _plain(text: str, decimal: DecimalMark) -> str:
    """Spoil what would be misread: the name 1_2 as 12, or 1.234 among decimal commas."""
    text = text.replace("_", "!").replace("−", "-")
    return text.replace(".", "$").replace(",", ".") if decimal == "," else text


def _parse_block(
    records: list[str], start: int, stop: int, width: int, decimal: DecimalMark
) -> np.ndarray | None:
    """Parse these columns in bulk, or return None unless every cell is a number or a gap."""
    if stop <= start:
        return None
    cores = (record.split(JOINT, start)[-1].rsplit(JOINT, width - stop)[0] for record in records)
    text = _plain(JOINT.join(cores), decimal)
    cells = len(records) * (stop - start)
    if len(text) > _SHORT_CELL * cells or "\n" in text:
        return None
    try:
        # As one long column, since pandas has a fixed cost for each column.
        values = pd.read_csv(
            io.BytesIO((text.replace(JOINT, "\n") + "\n").encode()),
            sep=JOINT,
            names=["value"],
            dtype=float,
            na_values=list(_GAPS),
            keep_default_na=False,
            skip_blank_lines=False,
            quoting=csv.QUOTE_NONE,
            low_memory=False,
        )
        return values.to_numpy().reshape(len(records), stop - start)
    except ValueError:
        return None


def _parse_cells(records: list[str], decimal: DecimalMark, known: dict[str, float]) -> np.ndarray:
    """Convert in C, and step aside to `parse` only for new cells that `float` refuses."""
    joined = JOINT.join(records)
    plain = _plain(joined, decimal)
    cells = plain.split(JOINT)
    originals = cells if plain == joined else joined.split(JOINT)
    converted = map(float, map(known.get, cells, cells))
    values = array("d")
    while True:
        try:
            values.extend(converted)  # after an error, this carries on with the next cell
        except ValueError:
            k = len(values)
            value = parse(originals[k], decimal)
            values.append(_TEXT if value is None else value)
            if value is None and len(known) < _REMEMBERED:
                known[cells[k]] = _TEXT
        else:
            return np.frombuffer(values).reshape(len(records), -1)
