"""Make a matrix from a DataFrame or an AnnData."""

from typing import Any

import numpy as np
import pandas as pd
from pandas.api import types

from bngc_dash.containers import limits
from bngc_dash.containers.cells import parse
from bngc_dash.containers.h5ad import Layer
from bngc_dash.reading import labels, words
from bngc_dash.reading.assembly import assemble
from bngc_dash.reading.model import Matrix, RawMatrix
from bngc_dash.reading.record import Record
from bngc_dash.reading.tables.orientation import clearly_in_rows
from bngc_dash.reading.vocabulary import describes_samples, is_accession
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import quote


def matrix_from_frame(frame: Any) -> Matrix:
    """Take a DataFrame of samples × proteins, or an AnnData. Columns of text become annotations."""
    if not isinstance(frame, pd.DataFrame) and all(
        hasattr(frame, a) for a in ("obs", "var", "to_df")
    ):
        return _from_anndata(frame)
    if not isinstance(frame, pd.DataFrame):
        raise InputError(
            f"Expected a pandas DataFrame of samples × proteins, not a {type(frame).__name__}."
        )
    limits.check_shape(*frame.shape)
    names = _labels(frame.columns)
    values = np.full(frame.shape, np.nan, order="F")
    real_types = {t for t in set(frame.dtypes) if types.is_any_real_numeric_dtype(t)}
    is_real = np.array([t in real_types for t in frame.dtypes], dtype=bool)
    real = frame if is_real.all() else frame.iloc[:, is_real]
    values[:, is_real] = real.to_numpy(dtype=float, na_value=np.nan)
    annotations = []
    for j in np.flatnonzero(~is_real):
        column = frame.iloc[:, j]
        cells = _labels(column)
        numbers = _numbers(names[j], cells) if types.is_string_dtype(column.dtype) else None
        if numbers is None:
            annotations.append((names[j], cells))
        else:
            values[:, j], is_real[j] = numbers, True
    raw = RawMatrix(
        values if is_real.all() else values[:, is_real],
        _labels(frame.index),
        [name for name, kept in zip(names, is_real, strict=True) if kept],
        annotations,
        proteins_in="columns",
        screened=False,
    )
    record = Record()
    if annotations:
        record.note(words.annotations_named([title for title, _ in annotations], "column"))
    _check_orientation(raw, record)
    return assemble(raw, record)


def _from_anndata(data: Any) -> Matrix:
    limits.check_shape(*data.shape)
    if data.X is None:
        raise InputError("This AnnData has no X. Put the layer to analyse there.")
    obs, var = (
        (_labels(facts.index), [(str(title), _labels(cells)) for title, cells in facts.items()])
        for facts in (data.obs, data.var)
    )
    values, record = data.to_df().to_numpy(dtype=float, copy=True), Record()
    return assemble(raw_from_layer(Layer(values, obs, var), record), record)


def raw_from_layer(layer: Layer, record: Record) -> RawMatrix:
    """Make a raw matrix of an AnnData layer, with genes in place of accessions if it has them."""
    record.read_as("AnnData, with “obs” as sample annotations")
    values, (samples, annotations), (names, about) = layer
    genes = labels.gene_cells(about)
    if genes and sum(is_accession(name) or name.isdigit() for name in names) > len(names) / 2:
        about = [("", names), *about]
        names = labels.readable_names(names, genes)
    return RawMatrix(
        values, samples, names, annotations, details=about, genes=genes, proteins_in="columns"
    )


def _check_orientation(raw: RawMatrix, record: Record) -> None:
    """Warn if a frame's names suggest proteins in rows. A frame is never turned round."""
    turns = [(f"frame.set_index({title!r}).T", cells) for title, cells in raw.annotations]
    # The names are in the index, unless that only numbers the rows.
    turns.insert(len(turns) if all(map(str.isdigit, raw.samples)) else 0, ("frame.T", raw.samples))
    if turn := next((t for t, names in turns if clearly_in_rows(names, raw.proteins)), None):
        record.note(words.frame_on_its_side(raw.proteins, turn))
        raw.orientation_sure = False


def _labels(items: pd.Index | pd.Series) -> list[str]:
    def text(item: object) -> str:
        if isinstance(item, tuple):
            return " ".join(map(text, item))
        return "" if types.is_scalar(item) and pd.isna(item) else str(item)

    return list(map(text, items))


def _numbers(name: str, cells: list[str]) -> list[float | None] | None:
    """Return the column's numbers, if it is a protein whose values happen to be held as objects."""
    numbers = [parse(cell) for cell in cells]
    measured = [number for number in numbers if number is not None and not np.isnan(number)]
    if describes_samples(name) or len(measured) <= numbers.count(None):
        return None
    if None not in numbers:
        return numbers
    if all(number.is_integer() for number in measured):
        return None
    row = numbers.index(None)
    raise InputError(
        f"Column {quote(name)} holds {quote(cells[row])} in row {row + 1:,}, where a number "
        "should be. Correct it, or make it NaN if nothing was measured."
    )
