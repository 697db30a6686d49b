"""Read a table with a row for each protein by its program's declaration."""

import re
from collections.abc import Sequence
from itertools import compress

import numpy as np

from bngc_dash.reading import labels
from bngc_dash.reading import vocabulary as words
from bngc_dash.reading.declarations import Declaration, Program, shows
from bngc_dash.reading.model import ZEROS_BLANKED, Draft
from bngc_dash.reading.record import Record
from bngc_dash.reading.tables import block_headings, block_values, blocks, flags, peptides
from bngc_dash.reading.tables.annotations import is_whole
from bngc_dash.reading.tables.blocks import Group
from bngc_dash.reading.tables.quantities import spread_headings, with_quantities
from bngc_dash.reading.tables.table import Table
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import Decision, count, listing, quote

_IDS = (
    "majority protein ids", "protein ids", "protein group", "pg protein groups",
    "pg protein accessions", "index", "protein id", "protein accession", "accession", "protein",
)  # fmt: skip
_ABOUT = re.compile(r".*(?:gene|description|fasta header|protein (?:full )?name).*")
_SITES = (("amino acid", "position"), ("residue", "site"))
_VARIANT = re.compile(r"(.+?)(?:[ ._](?:MaxLFQ|Unique|Total|Razor))+")


def read_protein_table(page: Table, programs: Sequence[Program]) -> Draft | None:
    """Read the grid if one of the programs wrote it."""
    for table in page.headed(cut_off=True):
        names, above = with_quantities(table.grid, table.header, table.names)
        table = table.under(names, table.rows)
        shown = [program for program in programs if shows(program.signs, table.headings)]
        if not shown:
            continue
        found = ((p, groups) for p in shown if (groups := find_groups(table, p)))
        program, groups = next(found, (shown[0], []))
        if not (groups and program.of_proteins) and peptides.lists_peptides(table, known=True):
            raise peptides.refusal(program.name, program.protein_file)
        if groups:
            conditions = spread_headings(table.grid.row(table.header - 1)) if above == 2 else None
            return read_groups(table, program, groups, conditions)
        for program in shown:
            _caution(table, program, "")
    return None


def name_rows(table: Table, columns: list[int], text: list[int], program: Program) -> Draft:
    """These columns' values in the rows worth keeping, which the columns of text name."""
    headings = table.headings
    named = [(headings[j], cells) for j, (_, cells) in zip(text, table.facts(text), strict=True)]
    given = dict(named[::-1])
    known = [given[title] for title in (*program.ids, *_IDS) if title in given]
    used = labels.protein_names(named)[2]
    ids = known[0] if known else [""] * len(table.rows) if used is None else named[used][1]
    marked = flags.marked_rows(table, program.marks)
    for cells in known or [ids]:
        marked |= flags.flagged(cells)
    doubtful, rules = flags.doubtful_rows(table, program.q_values)
    totals = [any(map(flags.is_summary, pair)) for pair in zip(table.cells(0), ids, strict=True)]
    reasons = {flags.FLAGGED: marked, rules: doubtful, "of totals or means": np.array(totals)}
    if program.group and program.group in headings:
        reasons["for further members of a protein group"] = _later_members(table, program.group)
    kept = np.flatnonzero(table.record.remove(ids, reasons))
    named = [(title, [cells[k] for k in kept]) for title, cells in named]
    table, ids, genes = table.only(kept), [ids[k] for k in kept], labels.gene_cells(named)
    if not known:
        proteins = (labels.protein_names(named)[0] if ids else None) or ids
    else:
        proteins = labels.readable_names(ids, genes or [""] * len(ids))
        if site := next((pair for pair in _SITES if set(pair) <= set(headings)), None):
            proteins = list(map("{}_{}{}".format, proteins, *map(table.cells, table.find(site))))
    for title, rating in program.doubts.items():
        if weak := list(compress(proteins, table.fitting({title: rating}))):
            under = quote(table.names[table.places(title)[0]])
            kept_anyway = f"Kept {count(len(weak), 'protein')} rated {rating} under {under}"
            doubt = f"{kept_anyway}: {listing(weak, 3)}. Filter the export, or leave them out."
            table.record.note("format", doubt, warning=True)
    details = [*named, ("row", [f"row {row + 1}" for row in table.rows])]
    return Draft(table.values(columns).T, [], proteins, details=details, genes=genes)


def blank_zeros(values: np.ndarray, program: Declaration, record: Record) -> None:
    # Negative values mean that someone has logged or centred the table since.
    if not program.zero_is_missing or not (zeros := values == 0).any() or (values < 0).any():
        return
    if not ((values == 1).any() and (values == 2).any() and is_whole(values)):  # spectral counts
        values[zeros] = np.nan
        text = f"{program.name} writes 0 for not measured, so {count(int(zeros.sum()), 'zero')}"
        method = f"Zeros ({zeros.sum():,}) were treated as missing."
        record.note(ZEROS_BLANKED, f"{text} became missing.", method=method)


def _caution(table: Table, program: Program, used: str) -> None:
    for caution in program.cautions:
        if shows(caution.signs, table.headings) and re.fullmatch(caution.used, used):
            if caution.refuses:
                raise InputError(caution.text)
            table.record.note("format", caution.text, warning=True)


def _later_members(table: Table, title: str) -> np.ndarray:
    groups, lesser = table.cells(table.headings.index(title)), table.fitting({"top": "false"})
    first: dict[str, int] = {}
    for k in np.argsort(lesser, kind="stable").tolist():
        first.setdefault(groups[k], k)
    return np.array([bool(group) and first[group] != k for k, group in enumerate(groups)], bool)


def find_groups(table: Table, program: Program) -> list[Group]:
    """The blocks of columns, best first; none unless the program's own are among them."""
    grid, names, headings, rows = table.grid, table.names, table.headings, table.rows
    some = blocks.spread(rows)
    values = grid.numbers[some]
    numeric = [
        j for j in np.flatnonzero(grid.is_text[some].mean(axis=0) <= 0.5).tolist() if names[j]
    ]
    places = {title: j for j, title in reversed(list(enumerate(headings))) if title}
    start, stop = places.get(program.after, -1), places.get(program.before, len(names))
    within = [j for j in numeric if start < j < stop]
    documented: list[Group] = []
    taken: set[int] = set()
    for pattern in program.quantities:
        match = _compile(pattern).fullmatch
        samples = {j: m[1] for j in within if j not in taken and (m := match(names[j]))}
        samples = _without_variants(samples)
        taken |= set(samples)
        # FragPipe writes MaxLFQ columns full of zeros when that step is switched off.
        if samples and np.nan_to_num(grid.numbers[rows[:2000]][:, [*samples]]).any():
            documented += _with_additions_apart(samples, values)
    if not documented and not program.own:
        return []
    described = np.array(words.annotation_mask(names, among_proteins=False))
    if program.own:
        inside = set(within)
        described |= [
            j not in inside or bool(re.fullmatch(program.own, h)) for j, h in enumerate(headings)
        ]
    if documented:  # a program's other columns are often empty, or hold lists of IDs
        described |= np.isnan(values).all(axis=0) | grid.is_text[some].any(axis=0)
    others = blocks.find_groups(names, values, [j for j in numeric if j not in taken], described)
    if not documented:
        return others if others and not described[others[0].columns[0]] else []
    best = documented[0]
    # Columns with bare names are the user's own work, and outrank all but the first choice.
    first_choice = _compile(program.quantities[0]).fullmatch(names[best.columns[0]])
    for group in others:
        group.measures &= len(group.columns) > 2 and not block_values.are_tallies(
            values[:, group.columns]
        )
        group.measures &= group.marked or len(group.columns) > len(best.columns) / 4
    renamed = [
        g for g in others if g.measures and not g.marked and len(g.columns) > len(best.columns) / 2
    ]
    lead = [] if first_choice else renamed[:1]
    return [*lead, *documented, *(group for group in others if group not in lead)]


def _compile(pattern: str) -> re.Pattern[str]:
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


def _with_additions_apart(samples: dict[int, str], values: np.ndarray) -> list[Group]:
    """Users head the means and copies that they add like the program's own columns."""
    columns, names = np.array([*samples]), [*samples.values()]
    found = blocks.by_heading(samples, values).items()
    added = {j for (marks, _), part in found if block_headings.are_statistics(marks) for j in part}
    if len(added) >= len(samples) / 2 + 1 or len(added) == len(samples):
        added = set()
    added |= set(columns[block_values.find_summaries(values[:, columns], names)].tolist())
    plain, twins = (columns[part].tolist() for part in block_headings.find_twins(names))
    copied = twins and block_values.move_together(values[:, plain], values[:, twins])
    copies = set(twins if copied else ()) - added
    parts = (set(samples) - added - copies, True), (copies, True), (added, False)
    return [
        Group(sorted(part), measures, marked=measures, samples=[samples[j] for j in sorted(part)])
        for part, measures in parts
        if part
    ]


def read_groups(
    table: Table, program: Program, groups: list[Group], conditions: list[str] | None = None
) -> Draft:
    names, headings, record = table.names, table.headings, table.record
    table.check_lengths()
    columns, samples = blocks.take(names, groups, record, groups[0].samples is not None)
    _caution(table, program, headings[columns[0]])
    has_text = table.grid.is_text[table.rows].any(axis=0)
    has_text[columns] = False
    text = np.flatnonzero(has_text).tolist()
    text = [j for j in text if j < 8 or headings[j] in ("", *_IDS) or _ABOUT.fullmatch(headings[j])]
    draft = name_rows(table, columns, text, program)
    draft.samples = labels.run_names(samples)
    blank_zeros(draft.values, program, record)
    others = count(sum(map(bool, names)) - len(columns), "other column")
    record.decisions.insert(0, Decision("annotations", f"Set aside {others}."))
    label = block_headings.label([names[j] for j in columns])
    record.read_as(
        f"a table from {program.name}, using {count(len(columns), 'column')}: “{label}”",
        f"Values were the {len(columns):,} “{label}” columns from {program.name}.",
    )
    if conditions:
        draft.annotations.append(("Group", [conditions[j] for j in columns]))
    for pattern in map(_compile, program.quantities):
        matches = [m for j in columns if (m := pattern.fullmatch(names[j]))]
        plexes = [m.groupdict().get("plex") or "" for m in matches]
        if len(plexes) == len(columns) and 1 < len(set(plexes)) < len(plexes):
            draft.annotations.append(("Plex", plexes))
            break
    return draft
