"""Take one block of columns, the user's or the best, and say what became of the others."""

from collections.abc import Sequence

import numpy as np

from bngc_dash.reading import words
from bngc_dash.reading.model import Block
from bngc_dash.reading.record import Record
from bngc_dash.reading.tables.blocks import block_headings
from bngc_dash.reading.tables.blocks.grouping import ANNOTATION, ColumnGroup, group_unknown


def choose(
    names: Sequence[str],
    values: np.ndarray,
    annotations: np.ndarray,
    among_proteins: bool | None,
    record: Record,
) -> tuple[list[int], list[str]]:
    """Return which columns of an unknown table to use, and their names. See `group_unknown`."""
    groups = group_unknown(names, values, annotations, among_proteins)
    if not groups[0].columns or (annotations.all() and record.pattern_used and not record.put_in):
        return [], []
    return take(names, groups, record)


def take(
    names: Sequence[str], groups: list[ColumnGroup], record: Record, documented: bool = False
) -> tuple[list[int], list[str]]:
    """Return the columns to use and their names: the user's pick, or else the first group's.

    `documented` says that the first group is what a known program calls its measurements.
    """
    everything = sorted({k for group in groups for k in group.columns})
    offered = _offered(names, groups)
    picked = _picked(names, everything, offered, record)
    used = picked or groups[0]
    if len(offered) > 1:
        inside = set(used.columns).issuperset
        record.blocks += [Block(g.label, len(g.columns), inside(g.columns)) for g in offered]
    rivals = [group for group in offered if group is not used and group.measures]
    shorten = bool(rivals) and len(offered) > 1 and any(group.marked for group in offered)
    named = dict(zip(used.columns, _sample_names(names, used, shorten), strict=True))
    gone = record.set_aside([names[k] for k in everything], [k not in named for k in everything])
    left_out = {k: names[k] for k, out in zip(everything, gone, strict=True) if out}

    if picked:
        record.note(words.matched_patterns(record.patterns, len(used.columns)))
    elif documented:
        _report_documented(record, groups, rivals, left_out)
    else:
        _report_doubts(record, names, used, offered)
        _report_rivals(record, used, rivals, warning=True)
        _report_minor(record, [group for group in groups[1:] if group not in rivals], left_out)
    columns = [k for k in everything if k not in left_out]
    return columns, [named.get(k, names[k]) for k in columns]


def _offered(names: Sequence[str], groups: list[ColumnGroup]) -> list[ColumnGroup]:
    """Return the groups that the user may choose among, each with a label of its own."""
    best = groups[0]
    halves = [sorted(set(best.columns) - set(best.twins)), best.twins] if best.twins else []
    offered = [ColumnGroup(half, measures=False) for half in halves] or [best]
    for group in groups[1:]:
        # Counts and ratios can be analysed too, where each sample has one.
        one_each = group.marked and len(group.columns) == len(best.columns)
        if len(group.columns) > 2 and (group.measures or one_each):
            offered.append(group)
    taken: list[str] = []
    for group in offered:
        group.label = block_headings.label([names[k] for k in group.columns], taken)
        taken.append(group.label)
    best.label = best.label or block_headings.label([names[k] for k in best.columns])
    return offered


def _picked(
    names: Sequence[str], columns: list[int], offered: list[ColumnGroup], record: Record
) -> ColumnGroup | None:
    """Return the columns that the user's patterns pick, if there are any."""
    named = [group for group in offered if group.label in record.patterns]
    if named and len(named) == len(record.patterns):
        record.pattern_used = True
        return ColumnGroup(sorted(k for g in named for k in g.columns)) if named[1:] else named[0]
    if record.pattern_used:  # on the table's other side
        return None
    matched = {columns[k] for k in record.match([names[k] for k in columns], several=True)}
    # "iBAQ" means that block, and not also the total and the peptide count headed so.
    whole = [group for group in offered if matched.issuperset(group.columns)]
    if len(whole) == 1 and len(matched) <= len(whole[0].columns) + 2 and whole[0].marked:
        return whole[0]
    return ColumnGroup(sorted(matched)) if matched else None


def _sample_names(names: Sequence[str], group: ColumnGroup, shorten: bool) -> list[str]:
    headings = [names[k] for k in group.columns]
    return group.samples or (block_headings.sample_names(headings) if shorten else headings)


def _report_documented(
    record: Record, groups: list[ColumnGroup], rivals: list[ColumnGroup], left_out: dict[int, str]
) -> None:
    """Report a program's other blocks. Only one that the program does not write is a warning."""
    unknown = [group for group in rivals if not group.marked and group.samples is None]
    _report_rivals(record, groups[0], unknown or rivals, warning=bool(unknown))
    added = [group for group in groups if group.samples and not group.measures]
    if names := _names_among(added, left_out):
        record.note(words.statistics_aside(names))


def _report_doubts(
    record: Record, names: Sequence[str], used: ColumnGroup, offered: list[ColumnGroup]
) -> None:
    """Warn of the columns that were kept although their names speak against it."""
    if kept := [names[k] for k in used.lookalikes if names[k] not in record.left_out]:
        record.note(words.like_samples(kept))
    if used.twins:
        record.note(words.twin_columns(offered[1].label))


def _report_rivals(
    record: Record, used: ColumnGroup, rivals: list[ColumnGroup], warning: bool
) -> None:
    if rivals:
        others = [group.label for group in rivals]
        record.note(words.block_used(used.label, len(used.columns), others, is_guess=warning))


def _report_minor(record: Record, groups: list[ColumnGroup], left_out: dict[int, str]) -> None:
    """Report the columns that were not on offer, with a warning if only their values told."""
    minor = [group for group in groups if group.rank > ANNOTATION]
    doubtful = [group for group in minor if group.guessed or group.measures]
    if names := _names_among([group for group in minor if group not in doubtful], left_out):
        record.note(words.statistics_aside(names))
    if names := _names_among(doubtful, left_out):
        record.note(words.unlike_measurements(names))


def _names_among(groups: list[ColumnGroup], names: dict[int, str]) -> list[str]:
    return [names[k] for group in groups for k in group.columns if k in names]
