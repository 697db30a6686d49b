"""Group columns of numbers into blocks, by heading and by value."""

from collections import defaultdict
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import compress

import numpy as np

from bngc_dash.reading.tables.blocks import block_headings, block_values
from bngc_dash.reading.tables.blocks.block_headings import Marks, names_an_average, names_an_extreme
from bngc_dash.reading.tables.flags import is_summary
from bngc_dash.reading.vocabulary import is_sample_name, stem
from bngc_dash.support.sequences import thinned

ANNOTATION = -100  # the rank of columns that are annotations by their names


@dataclass
class ColumnGroup:
    """A group is some columns of one kind, which may become the block that is used."""

    columns: list[int]
    measures: bool = True  # as against statistics and counts
    rank: int = 0
    marked: bool = False  # its headings name a quantity
    guessed: bool = False  # only its values tell it from another group
    samples: list[str] | None = None  # where a program's layout gives them
    label: str = ""
    twins: list[int] = field(default_factory=list)  # named as other columns, with text added
    lookalikes: list[int] = field(default_factory=list)  # named as statistics, valued as samples


def group_unknown(
    names: Sequence[str], values: np.ndarray, annotations: np.ndarray, among_proteins: bool | None
) -> list[ColumnGroup]:
    """Group the columns of a table that no known program wrote, best first.

    `annotations` marks those that are so by name. `among_proteins` is None if it is not known
    whether the columns are proteins or samples.
    """
    some = thinned(names, 200)
    # A protein may well be called "Log1" or "peptide transporter", but a copy of all has many.
    if (
        among_proteins
        and sum(map(block_headings.names_a_quantity, some)) < len(some) / 5
        and not block_headings.find_twins(names)[0]
    ):
        return [
            ColumnGroup(np.flatnonzero(~annotations).tolist()),
            ColumnGroup(np.flatnonzero(annotations).tolist(), False, ANNOTATION),
        ]
    groups = find_groups(names, values, range(len(names)), annotations, among_proteins is False)
    return _with_lookalikes(groups, names, values) if among_proteins is False else groups


def _with_lookalikes(
    groups: list[ColumnGroup], names: Sequence[str], values: np.ndarray
) -> list[ColumnGroup]:
    """Move into the best group the few columns that only their names keep from being samples."""
    best, *others = groups
    named = [k for g in others if not (g.measures or g.guessed) for k in g.columns if names[k]]
    # A group's mean can look like a sample. A bare "Total" is checked against the others later.
    named = [k for k in named if is_summary(names[k]) or not names_an_average(names[k])]
    if not named or not best.measures or best.marked or len(best.columns) < 4:
        return groups
    samples = values[:, best.columns]
    alike = compress(named, block_values.resemble_samples(samples, values[:, named]))
    moved = {
        k
        for k in alike
        if not (names_an_extreme(names[k]) and block_values.is_picked_from(samples, values[:, k]))
    }
    others = [replace(g, columns=[k for k in g.columns if k not in moved]) for g in others]
    best = replace(best, columns=sorted([*best.columns, *moved]), lookalikes=sorted(moved))
    return [best, *(group for group in others if group.columns)]


def by_heading(
    names: Mapping[int, str], values: np.ndarray, annotations: Container[int] = ()
) -> dict[tuple[Marks, bool], list[int]]:
    """Group the columns by their headings' marks, and by whether they are named as annotations."""
    found = defaultdict(list)
    for k, marks in zip(names, block_headings.find_marks([*names.values()]), strict=True):
        found[marks, k in annotations].append(k)
    for (marks, annotation), members in list(found.items())[:100]:
        unsure = block_headings.unsure_words(names[members[0]], marks)
        if unsure and (usual := found.get((marks - unsure, False))) and len(usual) > 2:
            alike = block_values.are_alike(values[:, usual], values[:, members])
            # A few columns of centred values could as well be differences.
            if alike or (alike is None and not annotation and len(members) > len(usual) / 2):
                found[marks - unsure, False] = sorted(usual + found.pop((marks, annotation)))
    return found


def find_groups(
    names: Sequence[str],
    values: np.ndarray,
    columns: Sequence[int],
    annotations: np.ndarray,
    of_samples: bool = True,
) -> list[ColumnGroup]:
    """Group these columns, best first.

    Columns of samples are also split by their values. Those of proteins differ in scale anyway.
    """
    described = set(np.flatnonzero(annotations).tolist())
    groups = []
    for key, members in by_heading({k: names[k] for k in columns}, values, described).items():
        marks, annotation = key
        measures = not annotation and not block_headings.are_statistics(marks)
        group = ColumnGroup(
            members,
            measures,
            ANNOTATION if annotation else block_headings.rank(marks),
            bool(marks),
        )
        for part in _by_value(group, names, values) if measures and of_samples else [group]:
            groups += _by_twins(part, names, values) if part.measures else [part]
    most = max((len(g.columns) for g in groups if g.rank > ANNOTATION), default=0)
    most_measured = max((len(g.columns) for g in groups if g.measures), default=0)

    def merit(group: ColumnGroup) -> tuple[bool, bool, int, int]:
        size = len(group.columns)
        fit = group.measures and size > most_measured / 2 and size >= min(4, most / 2)
        return fit, group.rank > ANNOTATION, group.rank if fit else 0, size

    return sorted(groups, key=merit, reverse=True)


def _by_value(group: ColumnGroup, names: Sequence[str], values: np.ndarray) -> list[ColumnGroup]:
    columns = np.array(group.columns)
    families = np.array([stem(names[k]) for k in columns])
    if len(set(families)) < 2 or len(values) < 6:
        return [group]

    def part(which: np.ndarray, measures: bool, rank: int = 0) -> ColumnGroup:
        return ColumnGroup(columns[which].tolist(), measures, group.rank + rank, group.marked, True)

    own = values[:, columns]
    summaries = block_values.find_summaries(own, [names[k] for k in columns])
    rest = np.flatnonzero(~summaries)
    if not len(rest):
        return [group]
    kinds = [rest[kind] for kind in block_values.by_scale(own[:, rest], list(families[rest]))]
    parts = [part(summaries, False)]
    for kind in kinds:
        measures = len(kinds) == 1 or not block_values.are_tallies(own[:, kind])
        copies = block_values.find_copies(own[:, kind])
        # A name that comes again is a repeated sample, or a second table: see `repeats`.
        copies &= ~np.isin(families[kind], families[kind[~copies]])
        parts += [part(kind[~copies], measures), part(kind[copies], measures, -1)]
    parts = [each for each in parts if each.columns]
    return sorted(parts, key=lambda each: each.columns) if len(parts) > 1 else [group]


def _by_twins(group: ColumnGroup, names: Sequence[str], values: np.ndarray) -> list[ColumnGroup]:
    """Split off S1_x, S2_x … from S1, S2 … if they are another quantity of the same samples."""
    found = block_headings.find_twins([names[k] for k in group.columns])
    plain, twins = ([group.columns[k] for k in part] for part in found)
    if not twins:
        return [group]
    rest = sorted(set(group.columns) - set(twins))
    if block_values.move_together(values[:, plain], values[:, twins]):
        return [replace(group, columns=rest), replace(group, columns=twins, guessed=True)]
    return [group if is_sample_name(names[twins[0]].replace(names[plain[0]], "")) else
            replace(group, twins=twins)]  # fmt: skip
