"""A table in no special format: tell names, annotations and measurements apart."""

import re
from collections import Counter
from itertools import compress

import numpy as np

from bngc_dash.containers.grid import Grid
from bngc_dash.reading import labels
from bngc_dash.reading import vocabulary as words
from bngc_dash.reading.choices import Choices
from bngc_dash.reading.labels import Named
from bngc_dash.reading.model import Axis, Draft
from bngc_dash.reading.tables import blocks, flags, orientation, peptides
from bngc_dash.reading.tables.annotations import EDGE, is_whole, numeric_annotations
from bngc_dash.reading.tables.layout import Layout, is_title
from bngc_dash.reading.tables.quantities import spread_headings, with_quantities
from bngc_dash.reading.tables.row_lengths import check_rows
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import Decision, count, listing

_MAX_ANNOTATIONS = 500
_IDS = re.compile(r"accession|uniprot|protein(?: id|$)")


def read_plain(grid: Grid, layout: Layout, proteins: Axis | None, choices: Choices) -> Draft:
    names, up = with_quantities(grid, layout.header or 0, layout.names)
    decisions = [Decision("format", f"Read as {grid.kind}."), *layout.decisions]
    decisions += check_rows(grid, names, layout.rows)
    headings = [words.heading(name) for name in names]
    if peptides.lists_peptides(grid, headings, layout.rows):
        raise peptides.refusal()
    rows, text_rows, numeric, side = _split_by_content(grid, layout)
    cells = dict(zip(side, grid.columns(side, rows), strict=True))
    titles = [names[j] for j in numeric]
    way = (
        orientation.chosen(proteins)
        if proteins
        else orientation.find_orientation(titles, [(names[j], cells[j]) for j in side], len(rows))
    )
    in_rows = way.proteins_in == "rows"
    decisions.append(way.decision)

    # Annotations that are numbers show by their names, or by being unlike the measurements.
    aside, guessed = numeric_annotations(
        titles,
        lambda k: grid.numbers[rows, numeric[k]],
        among_proteins=not in_rows,
        enclosed=numeric < _end_of_side_block(side, names, len(numeric)),
    )
    last_named = max((j for j, name in enumerate(names) if name), default=grid.width)
    aside |= numeric > last_named  # sums and the like, worked out beside the table
    some = grid.numbers[np.ix_(blocks.spread(rows), numeric)]
    samples = False if way.sure else None
    taken, column_names = blocks.choose(
        titles, some, aside, not in_rows or samples, choices, decisions
    )
    columns = numeric[taken]
    if not in_rows:
        marked = np.array(list(map(flags.is_flagged, column_names)), dtype=bool)
        wanted = flags.remove(column_names, {flags.FLAGGED: marked}, choices, decisions, "column")
        columns, column_names = columns[wanted], list(compress(column_names, wanted))
    extra = [int(j) for j in np.setdiff1d(numeric[aside], columns)][:_MAX_ANNOTATIONS]
    cells |= dict(zip(extra, grid.columns(extra, rows), strict=True))
    named = [(names[j], cells[j]) for j in sorted(cells)]
    row_names, genes, used = (labels.protein_names if in_rows else labels.sample_names)(named)
    row_names = row_names or [""] * len(rows)
    beside = [column for k, column in enumerate(named) if k != used]

    aside, guessed_rows = numeric_annotations(
        row_names,
        lambda k: grid.numbers[rows[k], columns],
        among_proteins=in_rows,
        headed_genes=in_rows and used is not None and words.heads_genes(named[used][0]),
    )
    if in_rows:
        marked = flags.marked_rows(grid, headings, rows, {})
        for k, (title, column) in enumerate(named):
            if k == used or _IDS.search(words.heading(title)):
                marked |= list(map(flags.is_flagged, column))
        wanted = flags.remove(row_names, {flags.FLAGGED: marked}, choices, decisions)
        kept = np.flatnonzero(wanted & ~choices.set_aside(row_names, aside)).tolist()
        row_names = [row_names[k] for k in kept]
    else:
        some = grid.numbers[np.ix_(rows, blocks.spread(columns))].T
        kept, row_names = blocks.choose(row_names, some, aside, samples, choices, decisions)
    aside[kept] = False
    name_column = sorted(cells)[used] if used is not None else None
    over = [
        _spread_groups(grid, row, columns)
        if row in layout.merged
        else (_row_title(grid, row, name_column, sorted(cells)), grid.row(row, columns))
        for row in sorted([*layout.above, *text_rows, *rows[aside]])[:_MAX_ANNOTATIONS]
        if not up or row + up != layout.header
    ]
    values = grid.block(rows[kept], columns)

    decisions += [*_report(beside, "column"), *_report(over, "row")]
    present = {*column_names, *row_names}
    if guessed := [name for name in guessed + guessed_rows if name not in present]:
        text = (
            f"Took {listing(guessed)} for annotation, being unlike the measurements around. "
            "Put back any that is a measurement."
        )
        decisions.append(Decision("annotations", text, warning=True))
    asked = choices.put_in | choices.left_out
    for set_aside, used_names, are_proteins in (
        (beside, column_names, not in_rows),
        (over, row_names, in_rows),
    ):
        texts = [(title, line) for title, line in set_aside if title not in choices.aside]
        decisions += _report_lookalikes(texts, used_names, are_proteins)
        unasked = [name for name in used_names if name not in asked]
        decisions += _report_odd_ones(unasked, are_proteins)
    beside = [(title, [column[k] for k in kept]) for title, column in beside]
    if in_rows:
        draft = Draft(values.T, column_names, row_names, over, details=beside)
        draft.genes = [genes[k] for k in kept] if genes else None
    else:
        draft = Draft(
            values, row_names, column_names, beside, labels.gene_cells(over), details=over
        )
    draft.descriptions = labels.descriptions(draft.details)
    draft.decisions, draft.proteins_in = decisions, way.proteins_in
    draft.orientation_sure, draft.screened = way.sure, True
    return draft


def _split_by_content(
    grid: Grid, layout: Layout
) -> tuple[np.ndarray, np.ndarray, np.ndarray, list[int]]:
    """Rows of numbers, rows of text, columns of numbers, and columns of text or of IDs."""
    is_number, is_text = ~np.isnan(grid.numbers)[layout.rows], grid.is_text[layout.rows]
    numeric = is_number.sum(axis=0) >= is_text.sum(axis=0)
    is_data = is_number[:, numeric].sum(axis=1) >= is_text[:, numeric].sum(axis=1)
    rows = layout.rows[is_data]
    numbers, texts = is_number[is_data].sum(axis=0), is_text[is_data].sum(axis=0)
    named = np.array([bool(name) for name in layout.names])
    columns = np.flatnonzero((numbers >= texts) & (named | (numbers > 0)))
    side = np.flatnonzero(texts > numbers).tolist()
    if len(columns) and len(rows) and _holds_ids(grid, layout, rows, columns, bool(side)):
        side, columns = sorted([*side, int(columns[0])]), columns[1:]
    if not len(rows) or not len(columns) or len(side) > _MAX_ANNOTATIONS:
        raise InputError(
            "The table is mostly text, not measurements. It needs one row or column for each "
            "sample and for each protein, with one number in each cell."
        )
    return rows, layout.rows[~is_data], columns, side


def _holds_ids(
    grid: Grid, layout: Layout, rows: np.ndarray, columns: np.ndarray, has_names: bool
) -> bool:
    """Whether the first column of numbers names or counts the rows."""
    first = columns[0]
    title = layout.names[first]
    values = grid.numbers[rows, first]
    leftmost = not grid.is_text[rows, :first].any()
    counts_up = len(values) > 3 and (values == np.arange(len(values)) + values[0]).all()
    if counts_up and values[0] in (0, 1):
        return not words.is_protein_name(title)
    if layout.header is None or not leftmost:
        return bool(counts_up) and leftmost
    if not title or is_title(title):
        return True
    if has_names or words.is_protein_name(title) or words.is_sample_name(title):
        return False
    # With nothing else to name the rows, distinct whole numbers under an odd heading do.
    others = [layout.names[j] for j in columns[1:]]
    odd = words.stem(title) not in map(words.stem, others)
    unlike = not is_whole(grid.numbers[rows[:50]][:, columns[1:]])
    known = len(others) > 3 and all(map(words.is_protein_name, others))
    return odd and is_whole(values) and len(set(values)) == len(values) and (unlike or known)


def _end_of_side_block(side: list[int], names: list[str], n_columns: int) -> int:
    """The last column of the descriptions that precede the measurements."""
    leading = [
        j
        for j in side
        if j < min(EDGE, n_columns / 2)
        and (words.describes_samples(names[j]) or words.describes_proteins(names[j]))
    ]
    return max(leading, default=0)


def _row_title(grid: Grid, row: int, name_column: int | None, side: list[int]) -> str:
    order = side[::-1] if name_column is None else [name_column, *side[::-1]]
    return next(filter(None, grid.row(row, order)), "")


def _spread_groups(grid: Grid, row: int, columns: np.ndarray) -> tuple[str, list[str]]:
    cells = grid.row(row)
    spread = spread_headings(cells)
    return next(filter(None, cells[: columns[0]]), "Group"), [spread[j] for j in columns]


def _report(annotations: Named, noun: str) -> list[Decision]:
    if not annotations:
        return []
    titles = listing(title or "(no heading)" for title, _ in annotations)
    text = f"Set aside {count(len(annotations), f'annotation {noun}')}: {titles}."
    return [Decision("annotations", text)]


def _report_odd_ones(names: list[str], among_proteins: bool) -> list[Decision]:
    if not (odd := words.odd_ones_out(names, among_proteins)):
        return []
    text = (
        f"Kept {listing(odd)} among the {'proteins' if among_proteins else 'samples'}, though "
        "named unlike the rest. Leave out any that is not a measurement."
    )
    return [Decision("annotations", text, warning=True)]


def _report_lookalikes(annotations: Named, kept: list[str], among_proteins: bool) -> list[Decision]:
    """Warn of a protein or sample that was set aside only because its cells are text."""
    stems = Counter(map(words.stem, kept))
    fits_in = words.is_protein_name if among_proteins else lambda title: False
    titles = [t for t, _ in annotations if t and (stems[words.stem(t)] > 2 or fits_in(t))]
    if not titles:
        return []
    text = (
        f"Set aside {listing(titles)} for holding mostly text, though named like the "
        f"{'proteins' if among_proteins else 'samples'}. If the text means not measured, write NA."
    )
    return [Decision("annotations", text, warning=True)]
