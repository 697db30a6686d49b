"""Find where the table is in a grid: its header, its rows, and what lies around it."""

import re
from dataclasses import dataclass, field
from itertools import dropwhile

import numpy as np

from bngc_dash.containers.grid import Grid
from bngc_dash.reading import vocabulary as words
from bngc_dash.reading.tables.orientation import name_evidence
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import Decision, count, quote

_HEADER_SEARCH_ROWS = 60
_COMMENT = re.compile(r"#(?!\d|N/A)|//|```")  # "#12" is a sample's name


@dataclass
class Layout:
    """A layout says which rows of a grid are the table's header, annotations and body."""

    names: list[str]  # one for each column of the grid; all blank where there is no header
    rows: np.ndarray  # the body, with any annotation rows in it
    above: list[int] = field(default_factory=list)  # annotation rows over the header
    header: int | None = None
    merged: list[int] = field(default_factory=list)  # those of `above` whose cells span columns
    decisions: list[Decision] = field(default_factory=list)


def find_layout(grid: Grid) -> Layout:
    """Find the header and the body of a table, or raise InputError if the grid has none."""
    is_number = ~np.isnan(grid.numbers)
    numeric = is_number.sum(axis=0) > grid.is_text.sum(axis=0) - 1
    numeric &= is_number.any(axis=0)
    if not numeric.any():
        raise InputError(
            "No table of numbers was found. The file needs one row or column for each sample and "
            "for each protein, with one measurement in each cell. If it lists gene sets, add it "
            "as gene sets instead."
        )
    numbers, texts = is_number[:, numeric].sum(axis=1), grid.is_text[:, numeric].sum(axis=1)
    is_data = numbers > texts
    # Measured against the data rows, since a header is never emptier than those.
    typical = np.median(numbers[is_data]) if is_data.any() else 1
    wide = np.flatnonzero(numbers + texts >= max(min(2, typical), typical / 2))
    header = _find_header(grid, wide[:_HEADER_SEARCH_ROWS], is_data, numeric)

    layout = Layout([""] * grid.width, np.array([], dtype=int), header=header)
    used = grid.is_text.any(axis=1) | is_number.any(axis=1)
    if header is None:
        start = int(is_data.argmax())
        text = "No header row was found, so the columns were numbered. Add one to name them."
        layout.decisions.append(Decision("names", text, warning=True))
    else:
        start = header + 1
        above = {int(row) for row in wide[wide < header] if not _is_comment(grid, row)}
        for row in range(header - 1, -1, -1):
            if _heads_groups(grid, row, header, numeric):
                layout.merged.append(row)
            elif row not in above:
                break
        layout.above = sorted(above.union(layout.merged))
    if titles := int(used[:start].sum()) - len(layout.above) - (header is not None):
        layout.decisions.append(
            Decision("format", f"Skipped {count(titles, 'line')} above the table.")
        )
    layout.rows = _body(grid, layout, start, used, numbers, texts)
    if not len(layout.rows):
        raise InputError("The table has a header but no rows of numbers. Export it again.")
    if header is not None:
        layout.names = header_names(grid, header, layout.rows)
    return layout


def header_rows(grid: Grid) -> list[int]:
    """Return the rows that could head a program's table: the first few that are text."""
    top = slice(_HEADER_SEARCH_ROWS * 5)
    texts, numbers = grid.is_text[top].sum(axis=1), (~np.isnan(grid.numbers[top])).sum(axis=1)
    rows = np.flatnonzero(texts >= 2)[:10]
    return [int(row) for k, row in enumerate(rows) if numbers[row] < 1 or k < 2]


def header_names(grid: Grid, header: int, rows: np.ndarray) -> list[str]:
    """Return the columns' names, shifted right if R wrote none over its row names."""
    names = grid.row(header)
    if not names[0]:
        return names
    # NumPy starts its header with "# ", which among spaces looks like one more name.
    if names[0] == "#" and (grid.lengths[rows] == grid.lengths[header] - 1).all():
        return [*names[1:], ""]
    named = max(j for j, name in enumerate(names) if name) + 1
    if named < grid.width:
        beyond = grid.is_text[rows, named] | ~np.isnan(grid.numbers[rows, named])
        one_longer = (grid.lengths[rows] == grid.lengths[header] + 1).mean() > 0.5
        trailing = one_longer and not any(grid.column(named, rows[:200]))
        # A spreadsheet pads the short header, so there only the numbers under no name tell.
        padded = beyond.mean() > 0.5 and not grid.is_text[rows, named].any()
        corner = words.heading(names[0])
        heads_names = words.PROTEIN_HEADING.fullmatch(corner) or corner in ("id", "sample")
        if heads_names and one_longer and not trailing:
            heads_names = not _text_under_a_measurement(grid, names, rows)
        if not heads_names and ((one_longer and not trailing) or padded):
            return ["", *names[:-1]]
    names[0] = names[0].removeprefix("#").strip()
    return names


def _text_under_a_measurement(grid: Grid, names: list[str], rows: np.ndarray) -> bool:
    """Return whether the last column of text is headed like a sample or protein."""
    texts = np.flatnonzero(grid.is_text[rows[:200]].mean(axis=0) > 0.5)
    if not len(texts) or not 0 < texts[-1] < grid.width - 1:
        return False
    name, following = names[texts[-1]], names[texts[-1] + 1]
    if is_title(name) or words.describes_samples(name) or words.describes_proteins(name):
        return False
    row_numbers = not grid.is_text[rows, 0].any()
    alike = words.stem(name) == words.stem(following)
    return row_numbers or alike or words.is_protein_name(name) or words.is_sample_name(name)


def _find_header(
    grid: Grid, wide: np.ndarray, is_data: np.ndarray, numeric: np.ndarray
) -> int | None:
    """Return the fullest row of distinct names over the numbers, or None if there is none."""
    first_data = next((int(row) for row in wide if is_data[row]), None)
    # Under merged headings, the names may be only replicate numbers, and so repeat.
    if first_data is not None and _numbers_replicates(grid, first_data, numeric):
        return first_data
    filled = grid.filled()
    in_use = filled[is_data].any(axis=0)

    def merit(row: int) -> tuple[float, ...]:
        cells = np.array(grid.row(row), dtype=object)
        names = [name for name in cells[numeric] if name]
        blanks = int((cells[in_use] == "").sum())
        distinct = min(0.8, len(set(names)) / numeric.sum())
        # A title with commas in it can be as wide as the table, but it stands apart.
        apart = row + 1 < grid.height and not filled[row + 1].any()
        return (
            distinct,
            not is_data[row],
            not _is_comment(grid, row),
            blanks <= 1,
            name_evidence(names) != 0,
            not apart,
            -row,
        )

    return max(_possible_headers(grid, wide, is_data, numeric, first_data), key=merit, default=None)


def _possible_headers(
    grid: Grid, wide: np.ndarray, is_data: np.ndarray, numeric: np.ndarray, first_data: int | None
) -> list[int]:
    """Return the `wide` rows that stand high enough, and hold the right cells, to be the header."""
    data_before = np.cumsum(is_data)
    candidates = [
        int(row)
        for row in wide
        if not is_data[row] and data_before[row] <= min(8, data_before[-1] / 3)
    ]
    # Past a measurement, only a header with annotations over it can still come.
    measured = [row for row in wide if is_data[row] and _has_fractions(grid, row, numeric)]
    if measured and any(row < measured[0] for row in candidates):
        candidates = [row for row in candidates if row < measured[0] or _follows_labels(grid, wide)]
    if first_data is not None and _numbers_are_names(grid, first_data, is_data, numeric):
        candidates.append(first_data)
    return [
        row
        for row in candidates
        if row + 1 not in candidates or not _heads_groups(grid, row, row + 1, numeric)
    ]


def _heads_groups(grid: Grid, row: int, header: int, numeric: np.ndarray) -> bool:
    """Return whether a row holds merged headings, each saved in the first column of its group."""
    if row < 0 or _is_comment(grid, row):
        return False
    cells, names = grid.row(row), grid.row(header)
    columns = [j for j in np.flatnonzero(numeric) if names[j]]
    columns = list(dropwhile(lambda j: words.describes_proteins(names[j]), columns))
    starts = [k for k, j in enumerate(columns) if cells[j]]
    if len({cells[columns[k]] for k in starts}) < 2 or starts[0]:
        return False
    # A row of annotations with gaps has neighbours in it, and so has a title cut at its commas.
    return bool((np.diff(starts) > 1).all())


def _follows_labels(grid: Grid, wide: np.ndarray) -> bool:
    """Return whether the top rows are indented, as the RPPA core's antibody annotations are."""
    return grid.width > 2 and not any(grid.row(wide[0], [0, 1]))


def _has_fractions(grid: Grid, row: int, numeric: np.ndarray) -> bool:
    values = grid.numbers[row, numeric]
    return bool((values[np.isfinite(values)] % 1).any())


def _numbers_replicates(grid: Grid, row: int, numeric: np.ndarray) -> bool:
    """Return whether a row counts 1, 2, 3 … afresh under each merged heading."""
    values = grid.numbers[row, numeric]
    values = values[np.isfinite(values)]
    counts = (
        len(values) > 3
        and values[0] == 1
        and ((values[1:] == 1) | (values[1:] == values[:-1] + 1)).all()
    )
    return bool(counts and values.max() > 1) and _heads_groups(grid, row - 1, row, numeric)


def _numbers_are_names(grid: Grid, row: int, is_data: np.ndarray, numeric: np.ndarray) -> bool:
    """Return whether the first row of numbers is a header, of sample numbers or Entrez IDs, say."""
    values = grid.numbers[row, numeric]
    values = values[np.isfinite(values)]
    if len(set(values)) < 0.8 * numeric.sum() - 1:
        return False
    below = np.flatnonzero(is_data)[1:20]
    first = int(grid.filled()[below].any(axis=0).argmax())
    corner = words.heading(grid.cell(row, first))
    if not corner and grid.is_text[below, first].all():
        return True
    if is_title(corner):
        return True
    if _has_fractions(grid, row, numeric):
        return False
    counts_up = len(values) > 1 and (values[1:] == values[:-1] + 1).all()
    return bool(counts_up) or all(_has_fractions(grid, other, numeric) for other in below)


def is_title(text: str) -> bool:
    """Return whether this is what a column of names is headed, like "Gene" or "Sample ID"."""
    title = words.heading(text)
    known = words.PROTEIN_HEADING.match(title) or words.SAMPLE_HEADING.match(title)
    return title in ("id", "name") or (bool(known) and not any(map(str.isdigit, title)))


def _is_comment(grid: Grid, row: int) -> bool:
    return bool(_COMMENT.match(grid.cell(row, 0)))


def _body(
    grid: Grid, layout: Layout, start: int, used: np.ndarray, numbers: np.ndarray, texts: np.ndarray
) -> np.ndarray:
    """Return the rows from `start` on, without comments, footnotes or a second table."""
    keep = used.copy()
    keep[:start] = False
    header = None if layout.header is None else grid.row(layout.header)
    measured = np.flatnonzero(keep & (numbers > texts))
    if not len(measured):
        return measured
    skipped = 0
    for row in np.flatnonzero(keep & (numbers <= np.maximum(texts, 1))).tolist():
        cells = grid.row(row)
        filled = [cell for cell in cells if cell]
        after_break = row > measured[0] and not used[row - 1]
        if cells == header or _is_remark(grid, row, filled, measured, after_break):
            keep[row] = False
            skipped += 1
        elif after_break and texts[row] >= 2 and row < measured[-1] and _is_distinct(filled):
            keep[row:] = False
            text = (
                f"Another table seems to start in row {row + 1:,}, at {quote(filled[0])}. "
                "Only the rows above it were read."
            )
            layout.decisions.append(Decision("format", text, warning=True))
            break
    if skipped:
        text = f"Skipped {count(skipped, 'line')} of comments, footnotes or repeated headers."
        layout.decisions.append(Decision("format", text))
    return np.flatnonzero(keep)


def _is_remark(
    grid: Grid, row: int, filled: list[str], measured: np.ndarray, after_break: bool
) -> bool:
    """Return whether a row is a comment, a footnote or a title. `filled` are its cells."""
    cut_off = row == grid.height - 1 and not grid.ends_cleanly
    alone = len(filled) == 1 and grid.lengths[row] == 1 and not cut_off
    prose = len(filled) <= 3 and (filled[0].count(" ") >= 2 or filled[0].endswith(":"))
    footnote = row > measured[-1] and len(filled) <= 3 and (after_break or prose)
    # Under a header of several rows, pandas gives the row names a title line of their own.
    title = row < measured[0] and len(filled) == 1 and is_title(filled[0])
    return bool(_is_comment(grid, row) or footnote or (alone and prose) or title)


def _is_distinct(cells: list[str]) -> bool:
    return len(set(cells)) == len(cells)
