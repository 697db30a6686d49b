"""Read a matrix from a file: choose the sheet, recognise the format, finish the draft."""

import contextlib
import os
import re
from dataclasses import replace

import numpy as np

from bngc_dash.containers import limits
from bngc_dash.containers.grid import Grid
from bngc_dash.containers.sources import Source, open_sources
from bngc_dash.reading.assembly import assemble
from bngc_dash.reading.choices import Choices, Columns
from bngc_dash.reading.formats import MARKED, PROGRAMS, REPORTS
from bngc_dash.reading.frames import annotated_draft
from bngc_dash.reading.model import Axis, Draft, Matrix
from bngc_dash.reading.tables import orientation
from bngc_dash.reading.tables.layout import find_layout, header_rows
from bngc_dash.reading.tables.long_tables import read_long
from bngc_dash.reading.tables.plain import read_plain
from bngc_dash.reading.tables.programs import headings_of, read_protein_table
from bngc_dash.support.errors import InputError
from bngc_dash.support.progress import Progress, portion, silent
from bngc_dash.support.wording import Decision, count, listing, quote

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

    `proteins` says whether the proteins are in the file's "rows" or "columns", and `sheet` names
    a workbook's sheet or a zip archive's member. Both are worked out when left as None.
    `columns` picks the columns of measurements by a pattern, such as "iBAQ *". It may be a list,
    in which "also:NAME" puts one row or column in and "not:NAME" leaves one out.
    The result's `values` is samples × proteins, and its `notes` say what was decided.
    Raises InputError, with the cause and the next step, if the file cannot be used.
    """
    if proteins not in (None, "rows", "columns"):
        raise InputError(f"Proteins are in “rows” or “columns”, not {quote(str(proteins))}.")
    choices = Choices(columns)
    with open_sources(path, limits.MAX_FILE_BYTES, progress) as sources:
        sheets = tuple(source.name for source in sources if source.name)
        source, grid, decisions = _choose(sources, sheet, portion(progress, 0, 0.85))
    progress(0.85, "Finding the samples and proteins")
    try:
        draft = _interpret(grid, proteins, choices)
        draft.decisions[:0] = decisions
        del grid, sources  # the text of a large file weighs as much as its numbers
        _blank_gap_codes(draft)
        matrix = assemble(draft, choices)
    except InputError as error:
        raise _in_sheet(error, source, sheets) from None
    progress(1, "Read the file")
    return replace(matrix, sheets=sheets, sheet=source or None)


def _choose(
    sources: list[Source], wanted: str | None, progress: Progress
) -> tuple[str, Grid | Draft, list[Decision]]:
    sheets = tuple(source.name for source in sources if source.name)
    if wanted is not None:
        candidates = [source for source in sources if source.name == wanted][:1]
        reason = "as you chose"
        if not candidates:
            choices = f"Choose from {listing(sheets, 30)}." if sheets else "It has no sheets."
            raise InputError(f"The file has no sheet called {quote(wanted)}. {choices}")
    elif candidates := [source for source in sources if _RPPA_SHEET.search(source.name)][:1]:
        reason = "the RPPA core's fully normalised log2 values"
    elif found := _named_for_proteins(sources, progress):
        text = f"Used {quote(found[0])}, the table of proteins."
        text += f" The others: {_others(found[0], sheets)}."
        return *found, [Decision("sheet", text)]
    else:
        candidates = [source for source in sources if not source.hidden] or sources
        reason = "the first of the largest tables of numbers"

    best: tuple[str, Grid | Draft] | None = None
    sizes: dict[str, int] = {}
    errors: dict[str, InputError] = {}
    for k, source in enumerate(candidates):
        try:
            share = portion(progress, k / len(candidates), (k + 1) / len(candidates))
            grid = annotated_draft(*source.layer()) if source.layer else source.load(share)
        except InputError as error:
            errors[source.name] = _in_sheet(error, source.name, sheets)
            continue
        numbers = grid.values if isinstance(grid, Draft) else grid.numbers
        sizes[source.name] = int((~np.isnan(numbers)).sum())
        if best is None or sizes[source.name] > 1.25 * sizes[best[0]]:
            best = source.name, grid
    if best is None or (errors and not sizes[best[0]]):
        raise next(iter(errors.values()))
    name, grid = best
    if len(sheets) < 2:
        return name, grid, []
    text = f"Used {quote(name)}, {reason}. The others: {_others(name, sheets)}."
    if errors:
        text += f" Could not read {listing(errors)}."
    rivals = sum(size >= sizes[name] / 2 for size in sizes.values()) > 1
    return name, grid, [Decision("sheet", text, warning=rivals or bool(errors))]


def _named_for_proteins(sources: list[Source], progress: Progress) -> tuple[str, Grid] | None:
    """A program's table of proteins, beside which its table of peptides would be the larger."""
    named = [source for source in sources if _PROTEIN_SHEET.search(source.name)]
    if len(named) == 1 and len(sources) > 1:
        with contextlib.suppress(InputError):
            grid = named[0].load(progress)
            headers = (headings_of(grid.row(row)) for row in header_rows(grid))
            if any(program.shows_in(header) for header in headers for program in PROGRAMS):
                return named[0].name, grid
    return None


@np.errstate(over="ignore", invalid="ignore")  # a damaged cell can hold 1e308
def _interpret(grid: Grid | Draft, proteins: Axis | None, choices: Choices) -> Draft:
    if isinstance(grid, Draft):
        return _orient(grid, proteins)
    rows = np.flatnonzero(grid.filled().any(axis=1))
    if not len(rows):
        raise InputError("The table is empty. Check that it was saved in full, and try again.")
    starts = grid.column(0, rows[:30])
    draft = (
        next(filter(None, (read(grid, rows, starts, choices) for read in MARKED)), None)
        or read_long(grid, REPORTS, choices)
        or read_protein_table(grid, PROGRAMS, choices)
    )
    if draft is None:
        draft = read_plain(grid, find_layout(grid), proteins, choices)
    else:
        draft = _orient(draft, proteins)
    draft.decisions += grid.decisions
    return draft


def _orient(draft: Draft, proteins: Axis | None) -> Draft:
    """A format says which way round it is, though a GCT or Perseus matrix can be transposed."""
    if proteins:
        way = orientation.chosen(proteins)
    elif not draft.orientation_sure:
        way = orientation.unsure_of_long_table()
    else:
        way = orientation.by_format(draft.proteins, draft.samples, draft.proteins_in)
    if way.proteins_in != draft.proteins_in:
        draft = Draft(draft.values.T, draft.proteins, draft.samples, decisions=draft.decisions)
    draft.proteins_in, draft.orientation_sure = way.proteins_in, way.sure
    draft.decisions.append(way.decision)
    return draft


def _blank_gap_codes(draft: Draft) -> None:
    """A code such as -999 stands for a gap when no real value comes anywhere near it."""
    low = draft.values[(draft.values < -100) & np.isfinite(draft.values)]
    if len(low) and low[0] in _GAP_CODES and (low == low[0]).all():
        draft.values[draft.values == low[0]] = np.nan
        text = f"Took {low[0]:.0f} for a code for missing, in {count(len(low), 'cell')}."
        method = f"The code {low[0]:.0f} was treated as missing."
        draft.decisions.append(Decision("gaps", text, warning=True, method=method))


def _in_sheet(error: InputError, name: str, sheets: tuple[str, ...]) -> InputError:
    if len(sheets) < 2:
        return error
    return InputError(f"In {quote(name)}: {error} Or choose another: {_others(name, sheets)}.")


def _others(name: str, sheets: tuple[str, ...]) -> str:
    return listing((other for other in sheets if other != name), 15)
