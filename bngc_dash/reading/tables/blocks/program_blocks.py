"""Find the blocks of columns in a known program's table, by what the program declares."""

import re

import numpy as np

from bngc_dash.reading import vocabulary
from bngc_dash.reading.declarations import Program
from bngc_dash.reading.tables.blocks import block_headings, block_values, grouping
from bngc_dash.reading.tables.blocks.grouping import ColumnGroup
from bngc_dash.reading.tables.table import Table, matching
from bngc_dash.support.sequences import thinned

_VARIANT = re.compile(r"(.+?)(?:[ ._](?:MaxLFQ|Unique|Total|Razor))+")


def find_groups(table: Table, program: Program) -> list[ColumnGroup]:
    """Return the blocks of columns, best first, or none unless the program's own are there."""
    grid, names, some = table.grid, table.names, thinned(table.rows, 200)
    values = grid.numbers[some]
    numeric = np.flatnonzero(grid.is_text[some].mean(axis=0) <= 0.5).tolist()
    numeric = [j for j in numeric if names[j]]
    within = _sample_range(table, program)
    documented, taken = _documented(table, program, [j for j in numeric if j in within], values)
    if not documented and not program.own:
        return []
    described = np.array(vocabulary.annotation_mask(names, among_proteins=False))
    if program.own:
        described |= matching(program.own, table.headings) | ~np.isin(range(len(names)), within)
    if documented:  # a program's other columns are often empty, or hold lists of IDs
        described |= np.isnan(values).all(axis=0) | grid.is_text[some].any(axis=0)
    others = grouping.find_groups(names, values, [j for j in numeric if j not in taken], described)
    if not documented:
        return others if others and not described[others[0].columns[0]] else []
    first_choice = compile_quantity(program.quantities[0]).fullmatch(
        names[documented[0].columns[0]]
    )
    if program.channels:
        is_channel = compile_quantity(program.channels).fullmatch
        documented.sort(key=lambda group: not is_channel(names[group.columns[0]]))
    return _ranked(documented, others, values, bool(first_choice))


def _sample_range(table: Table, program: Program) -> range:
    """Return the columns among which the program puts its samples."""
    places = {title: j for j, title in reversed(list(enumerate(table.headings))) if title}
    return range(places.get(program.after, -1) + 1, places.get(program.before, len(table.names)))


def _documented(
    table: Table, program: Program, columns: list[int], values: np.ndarray
) -> tuple[list[ColumnGroup], set[int]]:
    """Return the blocks of the program's quantities, and every column that is headed as one."""
    groups: list[ColumnGroup] = []
    taken: set[int] = set()
    for pattern in map(compile_quantity, program.quantities):
        matches = ((j, pattern.fullmatch(table.names[j])) for j in columns if j not in taken)
        samples = _without_variants({j: match[1] for j, match in matches if match})
        taken |= set(samples)
        # FragPipe writes MaxLFQ columns full of zeros when that step is switched off.
        if samples and np.nan_to_num(table.grid.numbers[table.rows[:2000]][:, [*samples]]).any():
            groups += _with_additions_apart(samples, values)
    return groups, taken


def _ranked(
    documented: list[ColumnGroup],
    others: list[ColumnGroup],
    values: np.ndarray,
    has_first_choice: bool,
) -> list[ColumnGroup]:
    """Order the blocks. Bare names are the user's work, and outrank all but the first choice."""
    n = len(documented[0].columns)
    for group in others:
        size = len(group.columns)
        enough = group.measures and size > 2 and (group.marked or size > n / 4)
        group.measures = enough and not block_values.are_tallies(values[:, group.columns])
    renamed = [g for g in others if g.measures and not g.marked and len(g.columns) > n / 2]
    lead = [] if has_first_choice else renamed[:1]
    return [*lead, *documented, *(group for group in others if group not in lead)]


def compile_quantity(pattern: str) -> re.Pattern[str]:
    """Compile a declared pattern, in which a space also matches a dot or an underscore."""
    # Only between two words may the space be gone, or any heading that starts so would fit.
    pattern = re.sub(r"(?<=[A-Za-z]) (?=[A-Za-z])", "[\0._]?", pattern)
    return re.compile(pattern.replace(" ", "[ ._]").replace("\0", " "), re.I)


def _without_variants(samples: dict[int, str]) -> dict[int, str]:
    """Leave out further figures for a sample, such as "A Total" beside "A", or "A___1"."""
    given = set(samples.values())
    return {
        j: name
        for j, name in samples.items()
        if not ((variant := _VARIANT.fullmatch(name)) and variant[1] in given)
        and not re.search(r"(?:^|_)__\d$", name)
    }


def _with_additions_apart(samples: dict[int, str], values: np.ndarray) -> list[ColumnGroup]:
    """Group a quantity's columns apart from means and copies that are headed alike."""
    columns, names = np.array([*samples]), [*samples.values()]
    found = grouping.by_heading(samples, values).items()
    added = {j for (marks, _), part in found if block_headings.are_statistics(marks) for j in part}
    if len(added) >= len(samples) / 2 + 1 or len(added) == len(samples):
        added = set()
    added |= set(columns[block_values.find_summaries(values[:, columns], names)].tolist())
    plain, twins = (columns[part].tolist() for part in block_headings.find_twins(names))
    copied = twins and block_values.move_together(values[:, plain], values[:, twins])
    copies = set(twins if copied else ()) - added
    parts = (set(samples) - added - copies, True), (copies, True), (added, False)
    return [
        ColumnGroup(
            sorted(part), measures, marked=measures, samples=[samples[j] for j in sorted(part)]
        )
        for part, measures in parts
        if part
    ]
