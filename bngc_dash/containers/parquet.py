"""Read a Parquet file as a grid, with the names of its columns as the first row."""

from collections.abc import Sequence
from typing import IO, Any

import numpy as np
import pyarrow as pa

from bngc_dash.containers import limits
from bngc_dash.containers.cells import find_decimal_mark, number_text, parse
from bngc_dash.containers.grid import Grid
from bngc_dash.support.errors import InputError
from bngc_dash.support.progress import Progress

_UNREADABLE = "The Parquet file is cut off or damaged. Download or save it again."


def parquet_grid(stream: IO[bytes], progress: Progress) -> Grid:
    """Read a Parquet file's flat columns, or raise InputError if it is damaged."""
    try:
        return _grid(stream, progress)
    except (InputError, MemoryError):
        raise
    except (pa.ArrowException, OSError, ValueError, LookupError, TypeError, OverflowError):
        raise InputError(_UNREADABLE) from None


def _grid(stream: IO[bytes], progress: Progress) -> Grid:
    from pyarrow import parquet

    facts = parquet.read_metadata(stream)
    limits.check_shape(facts.num_rows + 1, facts.num_columns)
    size = sum(facts.row_group(k).total_byte_size for k in range(facts.num_row_groups))
    limits.check_bytes(size, limits.MAX_UNPACKED_BYTES, "Unpacked, the file")
    schema = facts.schema.to_arrow_schema()
    flat = [field.name for field in schema if not pa.types.is_nested(field.type)]
    # Text stays a dictionary, or one long cell repeated could fill memory.
    file = parquet.ParquetFile(stream, metadata=facts, read_dictionary=flat)
    table = file.read(flat, use_threads=False)
    table.validate(full=True)
    # pandas writes the row names last.
    index = [
        name for name in (schema.pandas_metadata or {}).get("index_columns", []) if name in flat
    ]
    order = sorted(range(table.num_columns), key=lambda j: table.field(j).name not in index)
    names = [table.field(j).name for j in order]
    names = ["" if name.startswith("__index_level_") else name for name in names]

    numbers = np.full((table.num_rows + 1, len(order)), np.nan, order="F")
    is_text = np.zeros(numbers.shape, dtype=bool)
    is_text[0] = [bool(name) for name in names]
    texts: dict[int, tuple[np.ndarray, list[str]]] = {}
    for j, column in enumerate(table.column(k) for k in order):
        progress(j / len(order), "Reading the numbers")
        if pa.types.is_integer(column.type) or pa.types.is_floating(column.type):
            numbers[1:, j] = column.cast(pa.float64(), safe=False).to_numpy()
            continue
        codes, cells = texts[j] = _coded(column)
        decimal = find_decimal_mark(cells[:200])[0]
        parsed = [parse(cell, decimal) for cell in cells]
        numbers[1:, j] = np.array(parsed, dtype=float)[codes]
        is_text[1:, j] = np.array([value is None for value in parsed])[codes]

    def written(rows: Sequence[int], columns: Sequence[int]) -> list[list[str]]:
        def cell(i: int, j: int) -> str:
            if not i:
                return names[j]
            return texts[j][1][texts[j][0][i - 1]] if j in texts else number_text(numbers[i, j])

        return [[cell(i, j) for i in rows] for j in columns]

    return Grid(numbers, is_text, np.full(len(numbers), len(order)), written, "a Parquet table")


def _coded(column: Any) -> tuple[np.ndarray, list[str]]:
    """Return each cell's place among the distinct cells, of which the last is the empty one."""
    if pa.types.is_null(column.type) or not len(column):
        return np.zeros(len(column), dtype=int), [""]
    coded = column.dictionary_encode().unify_dictionaries().combine_chunks()
    cells = ["" if cell is None else str(cell) for cell in coded.dictionary.to_pylist()]
    return coded.indices.cast(pa.int64()).fill_null(len(cells)).to_numpy(), [*cells, ""]
