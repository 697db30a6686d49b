"""Group columns of numbers into blocks, by heading and by value, and take one."""

from collections import defaultdict
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from bngc_dash.reading.model import Block
from bngc_dash.reading.record import Record
from bngc_dash.reading.tables import block_headings, block_values
from bngc_dash.reading.tables.block_headings import Marks
from bngc_dash.reading.vocabulary import is_sample_name, stem
from bngc_dash.support.wording import listing, quote

_ANNOTATION = -100  # the rank of columns that are annotations by their names


@dataclass
class Group:
    columns: list[int]
    measures: bool = True  # as against statistics and counts
    rank: int = 0
    marked: bool = False  # its headings name a quantity
    guessed: bool = False  # only its values tell it from another group
    samples: list[str] | None = None  # where a program's layout gives them
    label: str = ""
    twins: list[int] = field(default_factory=list)  # those named as others are, and then some


def spread(rows: np.ndarray) -> np.ndarray:
    """Enough rows, from all over the table, to judge its columns by."""
    return rows[:: 1 + len(rows) // 200]


def choose(
    names: Sequence[str],
    values: np.ndarray,
    annotations: np.ndarray,
    among_proteins: bool | None,
    record: Record,
) -> tuple[list[int], list[str]]:
    """Which of these columns to use, and their names. `among_proteins` is None if not known."""
    some = names[:: 1 + len(names) // 200]
    # A protein may well be called "Log1" or "peptide transporter", but a copy of all has many.
    if (
        among_proteins
        and sum(map(block_headings.names_a_quantity, some)) < len(some) / 5
        and not block_headings.find_twins(names)[0]
    ):
        groups = [
            Group(np.flatnonzero(~annotations).tolist()),
            Group(np.flatnonzero(annotations).tolist(), False, _ANNOTATION),
        ]
    else:
        groups = find_groups(names, values, range(len(names)), annotations, among_proteins is False)
    if not groups[0].columns or (annotations.all() and record.pattern_used and not record.put_in):
        return [], []
    return take(names, groups, record)


def by_heading(
    names: Mapping[int, str], values: np.ndarray, annotations: Container[int] = ()
) -> dict[tuple[Marks, bool], list[int]]:
    """The columns for each set of marks, with those that are annotations by name apart."""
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
) -> list[Group]:
    """Group these columns, best first. Proteins differ in scale, so only samples go by value."""
    described = set(np.flatnonzero(annotations).tolist())
    groups = []
    for key, members in by_heading({k: names[k] for k in columns}, values, described).items():
        marks, annotation = key
        measures = not annotation and not block_headings.are_statistics(marks)
        group = Group(
            members,
            measures,
            _ANNOTATION if annotation else block_headings.rank(marks),
            bool(marks),
        )
        for part in _by_value(group, names, values) if measures and of_samples else [group]:
            groups += _by_twins(part, names, values) if part.measures else [part]
    most = max((len(g.columns) for g in groups if g.rank > _ANNOTATION), default=0)
    most_measured = max((len(g.columns) for g in groups if g.measures), default=0)

    def merit(group: Group) -> tuple[bool, bool, int, int]:
        size = len(group.columns)
        fit = group.measures and size > most_measured / 2 and size >= min(4, most / 2)
        return fit, group.rank > _ANNOTATION, group.rank if fit else 0, size

    return sorted(groups, key=merit, reverse=True)


def _by_value(group: Group, names: Sequence[str], values: np.ndarray) -> list[Group]:
    columns = np.array(group.columns)
    families = np.array([stem(names[k]) for k in columns])
    if len(set(families)) < 2 or len(values) < 6:
        return [group]

    def part(which: np.ndarray, measures: bool, rank: int = 0) -> Group:
        return Group(columns[which].tolist(), measures, group.rank + rank, group.marked, True)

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


def _by_twins(group: Group, names: Sequence[str], values: np.ndarray) -> list[Group]:
    """Beside S1, S2 …, the columns S1_x, S2_x … are another quantity, or else paired samples."""
    found = block_headings.find_twins([names[k] for k in group.columns])
    plain, twins = ([group.columns[k] for k in part] for part in found)
    if not twins:
        return [group]
    rest = sorted(set(group.columns) - set(twins))
    if block_values.move_together(values[:, plain], values[:, twins]):
        return [replace(group, columns=rest), replace(group, columns=twins, guessed=True)]
    return [group if is_sample_name(names[twins[0]].replace(names[plain[0]], "")) else
            replace(group, twins=twins)]  # fmt: skip


def take(
    names: Sequence[str], groups: list[Group], record: Record, documented: bool = False
) -> tuple[list[int], list[str]]:
    """The columns to use and their names: the user's pick, or else the first group."""
    everything = sorted({k for group in groups for k in group.columns})
    best = groups[0]
    halves = [sorted(set(best.columns) - set(best.twins)), best.twins] if best.twins else []
    offered = [Group(half, measures=False) for half in halves] or [best]
    # Counts and ratios can be analysed too, where each sample has one.
    offered += [
        g
        for g in groups[1:]
        if len(g.columns) > 2 and (g.measures or (g.marked and len(g.columns) == len(best.columns)))
    ]
    for k, group in enumerate(offered if len(offered) > 1 else ()):
        taken = [other.label for other in offered[:k]]
        group.label = block_headings.label([names[j] for j in group.columns], taken)
    best.label = best.label or block_headings.label([names[j] for j in best.columns])
    picked = _picked(names, everything, offered, record)
    used = picked or best
    inside = set(used.columns).issuperset
    if len(offered) > 1:
        record.blocks += [Block(g.label, len(g.columns), inside(g.columns)) for g in offered]
    rivals = [g for g in offered if g is not used and g.measures]
    samples = used.samples or [names[k] for k in used.columns]
    if used.samples is None and any(g.marked for g in offered) and len(offered) > 1 and rivals:
        samples = block_headings.sample_names(samples)
    named = dict(zip(used.columns, samples, strict=True))
    gone = record.set_aside([names[k] for k in everything], [k not in named for k in everything])
    columns = [k for k, out in zip(everything, gone, strict=True) if not out]

    kept = set(columns)
    if picked:
        record.note_pattern(len(used.columns))
    elif documented:
        unknown = [g for g in rivals if not g.marked and g.samples is None]
        _report_rivals(record, used, unknown or rivals, warning=bool(unknown))
        added = [k for g in groups if g.samples and not g.measures for k in g.columns]
        if left := [names[k] for k in added if k not in kept]:
            record.note("blocks", f"Set aside {listing(left)}, as statistics.")
    else:
        if halves:
            text = (
                f"The columns {quote(offered[1].label)} repeat the names of others. Both were "
                "kept. If they are one measurement given twice, choose one block."
            )
            record.note("blocks", text, warning=True)
        _report_rivals(record, used, rivals, warning=True)
        minor = [g for g in groups[1:] if g not in rivals and g.rank > _ANNOTATION]
        for doubt, why in ((False, "statistics or counts"), (True, "unlike the measurements")):
            alike = [g for g in minor if (g.guessed or g.measures) == doubt]
            if left := [names[k] for g in alike for k in g.columns if k not in kept]:
                text = f"Set aside {listing(left)}, which are {why}."
                text += " Put back any that belongs among them." if doubt else ""
                record.note("blocks", text, warning=doubt)
    return columns, [named.get(k, names[k]) for k in columns]


def _picked(
    names: Sequence[str], columns: list[int], offered: list[Group], record: Record
) -> Group | None:
    named = [group for group in offered if group.label in record.patterns]
    if named and len(named) == len(record.patterns):
        record.pattern_used = True
        return Group(sorted(k for g in named for k in g.columns)) if named[1:] else named[0]
    if record.pattern_used:  # on the table's other side
        return None
    matched = {columns[k] for k in record.match([names[k] for k in columns], several=True)}
    # "iBAQ" means that block, and not also the total and the peptide count headed so.
    whole = [group for group in offered if matched.issuperset(group.columns)]
    if len(whole) == 1 and len(matched) <= len(whole[0].columns) + 2 and whole[0].marked:
        return whole[0]
    return Group(sorted(matched)) if matched else None


def _report_rivals(record: Record, used: Group, rivals: list[Group], warning: bool) -> None:
    if rivals:
        blocks, label = f"{len(rivals) + 1} blocks of values", quote(used.label)
        text = f"The table has {blocks}. Used the {len(used.columns):,} of {label}, and set aside "
        text += f"{listing(group.label for group in rivals)}."
        text += " Check that this is the block you want." if warning else ""
        record.note("blocks", text, warning, f"Of the table's {blocks}, {label} was used.")
