"""Read a matrix from a file: choose the sheet, recognise the format and assemble the result."""

import contextlib
import os
import re
from dataclasses import replace

import numpy as np

from bngc_dash.containers import limits
from bngc_dash.containers.grid import Grid
from bngc_dash.containers.h5ad import Layer
from bngc_dash.containers.sources import TableSource, open_sources
from bngc_dash.reading import words
from bngc_dash.reading.assembly import assemble
from bngc_dash.reading.declarations import shows
from bngc_dash.reading.formats import PROGRAMS, READERS, REPORTS
from bngc_dash.reading.frames import raw_from_layer
from bngc_dash.reading.model import Axis, Matrix, RawMatrix
from bngc_dash.reading.record import Columns, Record
from bngc_dash.reading.tables.long.long_tables import read_long
from bngc_dash.reading.tables.orientation import orient
from bngc_dash.reading.tables.plain import read_plain
from bngc_dash.reading.tables.programs import read_protein_table
from bngc_dash.reading.tables.table import Table
from bngc_dash.support.errors import InputError
from bngc_dash.support.progress import Progress, portion, silent
from bngc_dash.support.wording import Decision, listing, quote

# The RPPA core's workbooks hold the same table at several stages. This is the finished one.
_RPPA_SHEET = re.compile(r"(?:^|: )(?:L4\W*log\W?_?2\W*|NormLog2)$", re.IGNORECASE)
_PROTEIN_SHEET = re.compile(
    rf"(?:^|: |/)(?:{'|'.join(p.sheet for p in PROGRAMS if p.sheet)})$", re.IGNORECASE
)
_GAP_CODES = (-666.0, -999.0, -9999.0, -99999.0)


def read_matrix(
    path: str | os.PathLike[str],
    *,
    proteins: Axis | None = None,
    sheet: str | None = None,
    columns: Columns = None,
    progress: Progress = silent,
) -> Matrix:
    """Read a table of protein measurements. Its content alone decides the format.

    Returns a Matrix, whose `values` is samples × proteins and whose `notes` say what was decided.
    Raises InputError, with the cause and the next step, if the file cannot be used.

    path: a text table, workbook, archive, Parquet or .h5ad file.
    proteins: "rows" or "columns", for where the file has the proteins. None works it out.
    sheet: the name of a workbook's sheet or of a zip archive's member. None works it out.
    columns: a pattern for the columns of measurements, such as "iBAQ *". It may be a list, in
        which "also:NAME" puts one row or column in and "not:NAME" leaves one out.
    progress: a function that is told the share done, and what is going on.

    >>> with open("study.csv", "w") as file:
    ...     for line in ("Gene,ctrl_1,ctrl_2,drug_1", "TP53,1.5,2.5,4", "EGFR,3,1.5,2"):
    ...         print(line, file=file)
    >>> read_matrix("study.csv").values.loc["drug_1"].to_dict()
    {'TP53': 4.0, 'EGFR': 2.0}
    """
    record = Record(proteins, columns)
    with open_sources(path, limits.MAX_FILE_BYTES, progress) as sources:
        sheets = tuple(source.name for source in sources if source.name)
        source, grid, decisions = _choose(sources, sheet, portion(progress, 0, 0.85))
    progress(0.85, "Finding the samples and proteins")
    try:
        raw = _interpret(grid, record)
        record.decisions[:0] = decisions
        del grid, sources  # the text of a large file weighs as much as its numbers
        _blank_gap_codes(raw, record)
        matrix = assemble(raw, record)
    except InputError as error:
        raise _in_sheet(error, source, sheets) from None
    progress(1, "Read the file")
    return replace(matrix, sheets=sheets, sheet=source or None)


def _choose(
    sources: list[TableSource], wanted: str | None, progress: Progress
) -> tuple[str, Grid | Layer, list[Decision]]:
    """Load the sheet that the user named, or else the likeliest, with a note of the choice."""
    sheets = tuple(source.name for source in sources if source.name)
    if wanted is not None:
        if not (chosen := [source for source in sources if source.name == wanted]):
            choices = f"Choose from {listing(sheets, 30)}." if sheets else "It has no sheets."
            raise InputError(f"The file has no sheet called {quote(wanted)}. {choices}")
        return _largest(chosen[:1], "as you chose", sheets, progress)
    if finished := [source for source in sources if _RPPA_SHEET.search(source.name)]:
        reason = "the RPPA core's fully normalised log2 values"
        return _largest(finished[:1], reason, sheets, progress)
    if found := _named_for_proteins(sources, progress):
        others = _others(found[0], sheets)
        return *found, [words.sheet_used(found[0], "the table of proteins", others)]
    visible = [source for source in sources if not source.hidden] or sources
    return _largest(visible, "the first of the largest tables of numbers", sheets, progress)


def _largest(
    candidates: list[TableSource], reason: str, sheets: tuple[str, ...], progress: Progress
) -> tuple[str, Grid | Layer, list[Decision]]:
    """Load the first candidate that has about the most numbers, and give `reason` in the note."""
    best: tuple[str, Grid | Layer] | None = None
    sizes: dict[str, int] = {}
    errors: dict[str, InputError] = {}
    for k, source in enumerate(candidates):
        try:
            share = portion(progress, k / len(candidates), (k + 1) / len(candidates))
            grid = source.layer() if source.layer else source.load(share)
        except InputError as error:
            errors[source.name] = _in_sheet(error, source.name, sheets)
            continue
        numbers = grid.values if isinstance(grid, Layer) else grid.numbers
        sizes[source.name] = int((~np.isnan(numbers)).sum())
        if best is None or sizes[source.name] > 1.25 * sizes[best[0]]:
            best = source.name, grid
    if best is None or (errors and not sizes[best[0]]):
        raise next(iter(errors.values()))
    name, grid = best
    if len(sheets) < 2:
        return name, grid, []
    has_rival = sum(size >= sizes[name] / 2 for size in sizes.values()) > 1
    return name, grid, [words.sheet_used(name, reason, _others(name, sheets), errors, has_rival)]


def _named_for_proteins(sources: list[TableSource], progress: Progress) -> tuple[str, Grid] | None:
    """Find the sheet that a program names for proteins, as that of peptides is larger."""
    named = [source for source in sources if _PROTEIN_SHEET.search(source.name)]
    if len(named) == 1 and len(sources) > 1:
        with contextlib.suppress(InputError):
            grid = named[0].load(progress)
            tables = Table(grid, Record(), np.arange(grid.height)).headed()
            if any(shows(p.signs, table.headings) for table in tables for p in PROGRAMS):
                return named[0].name, grid
    return None


@np.errstate(over="ignore", invalid="ignore")  # a damaged cell can hold 1e308
def _interpret(grid: Grid | Layer, record: Record) -> RawMatrix:
    if isinstance(grid, Layer):
        return orient(raw_from_layer(grid, record), record)
    sheet = Table(grid, record, np.flatnonzero(grid.filled().any(axis=1)))
    if not len(sheet.rows):
        raise InputError("The table is empty. Check that it was saved in full, and try again.")
    raw = (
        next(filter(None, (read(sheet) for read in READERS)), None)
        or read_long(sheet, REPORTS)
        or read_protein_table(sheet, PROGRAMS)
    )
    raw = orient(raw, record) if raw else read_plain(grid, record)
    record.decisions += grid.decisions
    return raw


def _blank_gap_codes(raw: RawMatrix, record: Record) -> None:
    """Turn a code such as -999 into gaps, if no real value comes anywhere near it."""
    low = raw.values[(raw.values < -100) & np.isfinite(raw.values)]
    if len(low) and low[0] in _GAP_CODES and (low == low[0]).all():
        raw.values[raw.values == low[0]] = np.nan
        record.note(words.gap_code(low[0], len(low)))


def _in_sheet(error: InputError, name: str, sheets: tuple[str, ...]) -> InputError:
    if len(sheets) < 2:
        return error
    return InputError(f"In {quote(name)}: {error} Or choose another: {_others(name, sheets)}.")


def _others(name: str, sheets: tuple[str, ...]) -> str:
    return listing((other for other in sheets if other != name), 15)
