"""Find the row that names a table's columns, and line its names up with them."""

from itertools import dropwhile

import numpy as np

from bngc_dash.containers.grid import Grid
from bngc_dash.reading import vocabulary
from bngc_dash.reading.tables.orientation import name_evidence
from bngc_dash.reading.tables.survey import RowSurvey

_ROWS_SEARCHED = 60
_MOST_DATA_ROWS_ABOVE = 8  # such as ages and doses, written over the samples' names
_DISTINCT_ENOUGH = 0.8  # of the names; a real header may repeat a few


def find_header(survey: RowSurvey) -> int | None:
    """Return the row whose cells are most like names of the columns, or None if none could be."""
    grid, top = survey.grid, survey.wide_rows[:_ROWS_SEARCHED]
    candidates = _text_rows_above_the_data(survey, top)
    if (first_data := next((row for row in top if survey.is_data[row]), None)) is not None:
        if _counts_replicates(survey, first_data):
            return first_data
        if _numbers_are_names(survey, first_data):
            candidates.append(first_data)
    filled = grid.filled()
    table_columns = filled[survey.is_data].any(axis=0)

    def merit(row: int) -> tuple[float, ...]:
        """List what speaks for a row, with the weightiest first."""
        cells = np.array(grid.row(row), dtype=object)
        names = [name for name in cells[survey.number_columns] if name]
        distinct = min(_DISTINCT_ENOUGH, len(set(names)) / len(survey.number_columns))
        is_plain_text = not survey.is_data[row], not survey.is_comment(row)
        is_full = (cells[table_columns] == "").sum() <= 1
        has_known_names = name_evidence(names) != 0
        # A title with commas in it can be as wide as the table, but an empty row follows it.
        touches_table = row + 1 == grid.height or filled[row + 1].any()
        return distinct, *is_plain_text, is_full, has_known_names, touches_table, -row

    groups = {r for r in candidates if r + 1 in candidates and names_groups(survey, r, r + 1)}
    return max(set(candidates) - groups, key=merit, default=None)


def _text_rows_above_the_data(survey: RowSurvey, top: list[int]) -> list[int]:
    data_above = np.cumsum(survey.is_data)
    most = min(_MOST_DATA_ROWS_ABOVE, data_above[-1] / 3)
    rows = [row for row in top if not survey.is_data[row] and data_above[row] <= most]
    measured = next((r for r in top if survey.is_data[r] and survey.has_fractions(r)), None)
    if measured is None:
        return rows
    # Fractions are measurements, and end the search. But the RPPA core writes facts about its
    # antibodies over the header, in rows that start with two empty cells.
    is_indented = survey.grid.width > 2 and not any(survey.grid.row(top[0], [0, 1]))
    return rows if is_indented else [row for row in rows if row < measured] or rows


def names_groups(survey: RowSurvey, row: int, header: int) -> bool:
    """Say whether a row has merged headings over the header: “WT”, gap, gap, “KO”, gap, gap."""
    if row < 0 or survey.is_comment(row):
        return False
    cells, names = survey.grid.row(row), survey.grid.row(header)
    named = [j for j in survey.number_columns if names[j]]
    over_samples = [
        cells[j] for j in dropwhile(lambda j: vocabulary.describes_proteins(names[j]), named)
    ]
    starts = [k for k, cell in enumerate(over_samples) if cell]
    if len(set(over_samples) - {""}) < 2 or starts[0] != 0:
        return False
    # Two filled cells side by side belong to a row of annotations, or a title cut at its commas.
    return bool((np.diff(starts) > 1).all())


def _counts_replicates(survey: RowSurvey, row: int) -> bool:
    """Say whether a row counts 1, 2, 3 … afresh under each merged heading."""
    values = survey.numbers_in(row)
    if len(values) < 4 or values[0] != 1 or values.max() == 1:
        return False
    restarts, goes_on = values[1:] == 1, np.diff(values) == 1
    return bool((restarts | goes_on).all()) and names_groups(survey, row - 1, row)


def _numbers_are_names(survey: RowSurvey, row: int) -> bool:
    """Say whether the first row of numbers is a header, of sample numbers or Entrez IDs, say."""
    grid, values = survey.grid, survey.numbers_in(row)
    if len(set(values)) < _DISTINCT_ENOUGH * len(survey.number_columns) - 1:
        return False
    below = np.flatnonzero(survey.is_data)[1:20]
    first_column = int(grid.filled()[below].any(axis=0).argmax())
    corner = vocabulary.heading(grid.cell(row, first_column))
    if vocabulary.heads_names(corner) or (not corner and grid.is_text[below, first_column].all()):
        return True
    counts_up = len(values) > 1 and bool((np.diff(values) == 1).all())
    return not survey.has_fractions(row) and (counts_up or all(map(survey.has_fractions, below)))


def program_header_rows(grid: Grid) -> list[int]:
    """Return the rows that could head a program's table: the first few that are text."""
    top = slice(_ROWS_SEARCHED * 5)
    texts, numbers = grid.is_text[top].sum(axis=1), (~np.isnan(grid.numbers[top])).sum(axis=1)
    rows = np.flatnonzero(texts >= 2)[:10]
    return [int(row) for k, row in enumerate(rows) if numbers[row] < 1 or k < 2]


def column_names(grid: Grid, header: int, rows: np.ndarray) -> list[str]:
    """Return a name for each column, given the header's row and the rows below it."""
    names = grid.row(header)
    # NumPy starts its header with "# ", which among spaces looks like one more name.
    if names[0] == "#" and (grid.lengths[rows] == grid.lengths[header] - 1).all():
        return [*names[1:], ""]
    if names[0] and _lacks_first_name(grid, header, rows):
        return ["", *names[:-1]]
    return [names[0].removeprefix("#").strip(), *names[1:]]


def _lacks_first_name(grid: Grid, header: int, rows: np.ndarray) -> bool:
    """Say whether the header starts one column early, as R writes none over its row names."""
    names = grid.row(header)
    unnamed = max(j for j, name in enumerate(names) if name) + 1  # the column past the last name
    if unnamed == grid.width:
        return False
    one_more_cell = (grid.lengths[rows] == grid.lengths[header] + 1).mean() > 0.5
    rows_are_longer = bool(one_more_cell) and any(grid.column(unnamed, rows[:200]))
    corner = vocabulary.heading(names[0])
    if vocabulary.PROTEIN_HEADING.fullmatch(corner) or corner in ("id", "sample"):
        return rows_are_longer and _has_text_under_a_measurement(grid, names, rows)
    # A spreadsheet pads the short header, so there only the numbers under no name tell.
    has_numbers = (~np.isnan(grid.numbers[rows, unnamed])).mean() > 0.5
    return rows_are_longer or bool(has_numbers and not grid.is_text[rows, unnamed].any())


def _has_text_under_a_measurement(grid: Grid, names: list[str], rows: np.ndarray) -> bool:
    """Say whether the last column of text is headed like a sample or protein."""
    texts = np.flatnonzero(grid.is_text[rows[:200]].mean(axis=0) > 0.5)
    if not len(texts) or not 0 < texts[-1] < grid.width - 1:
        return False
    name, following = names[texts[-1]], names[texts[-1] + 1]
    if (
        vocabulary.heads_names(name)
        or vocabulary.describes_samples(name)
        or vocabulary.describes_proteins(name)
    ):
        return False
    row_numbers = not grid.is_text[rows, 0].any()
    alike = vocabulary.stem(name) == vocabulary.stem(following)
    return (
        row_numbers or alike or vocabulary.is_protein_name(name) or vocabulary.is_sample_name(name)
    )
