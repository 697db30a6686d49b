"""Read a table with a row for each protein by its program's declaration."""

import re
from collections.abc import Sequence

import numpy as np

from bngc_dash.containers.grid import Grid
from bngc_dash.reading import labels
from bngc_dash.reading import vocabulary as words
from bngc_dash.reading.choices import Choices
from bngc_dash.reading.model import ZEROS_BLANKED, Draft
from bngc_dash.reading.tables import block_headings, block_values, blocks, flags, peptides
from bngc_dash.reading.tables.annotations import is_whole
from bngc_dash.reading.tables.blocks import Group
from bngc_dash.reading.tables.declarations import Program
from bngc_dash.reading.tables.layout import header_names, header_rows
from bngc_dash.reading.tables.quantities import spread_headings, with_quantities
from bngc_dash.reading.tables.row_lengths import check_rows
from bngc_dash.support.wording import Decision, count, listing, quote

_IDS = (
    "majority protein ids", "protein ids", "protein group", "pg protein groups",
    "pg protein accessions", "index", "protein id", "protein accession", "accession", "protein",
)  # fmt: skip
_ABOUT = re.compile(r".*(?:gene|description|fasta header|protein (?:full )?name).*")
_SITES = (("amino acid", "position"), ("residue", "site"))
_VARIANT = re.compile(r"(.+?)(?:[ ._](?:MaxLFQ|Unique|Total|Razor))+")


def read_protein_table(grid: Grid, programs: Sequence[Program], choices: Choices) -> Draft | None:
    """Read the grid if one of the programs wrote it."""
    # A row with one cell is a footnote, unless it is where the file was cut off.
    in_table = grid.filled().sum(axis=1) > 1
    in_table[-1] |= not grid.ends_cleanly and " " not in grid.cell(grid.height - 1, 0)
    table = np.flatnonzero(in_table)
    for header in header_rows(grid):
        rows = table[table > header]
        if not len(rows):
            return None
        given = header_names(grid, header, rows)
        names, above = with_quantities(grid, header, given)
        headings = headings_of(names)
        shown = [program for program in programs if program.shows_in(headings)]
        found = [(p, groups) for p in shown if (groups := _groups(grid, names, rows, p))]
        program = found[0][0] if found else next(iter(shown), None)
        sure = found and found[0][0].of_proteins
        if program and not sure and peptides.lists_peptides(grid, headings, rows, known=True):
            raise peptides.refusal(program.name, program.protein_file)
        if found:
            conditions = spread_headings(grid.row(header - 1)) if above == 2 else None
            return _read(grid, names, rows, *found[0], choices, conditions)
        for program in shown:
            program.check(headings, [])
    return None


def read_table(
    grid: Grid, names: list[str], rows: np.ndarray, program: Program, choices: Choices
) -> Draft | None:
    """For a format that finds its own header and rows."""
    groups = _groups(grid, names, rows, program)
    return _read(grid, names, rows, program, groups, choices) if groups else None


def headings_of(names: list[str]) -> list[str]:
    """Perseus puts the column's type before its name, as in "T: Gene names"."""
    return [words.heading(name[3:] if name[:3] in words.PERSEUS_TYPES else name) for name in names]


def name_rows(
    grid: Grid,
    names: list[str],
    rows: np.ndarray,
    text: Sequence[int],
    program: Program,
    choices: Choices,
) -> tuple[np.ndarray, Draft]:
    """The rows to keep, and a draft with their names, from these columns of text."""
    headings = headings_of(names)
    named = [(headings[j], c) for j, c in zip(text, grid.columns(text, rows), strict=True)]
    given = dict(named[::-1])
    known = [given[title] for title in (*program.ids, *_IDS) if title in given]
    used = labels.protein_names(named)[2]
    ids = known[0] if known else [""] * len(rows) if used is None else named[used][1]
    marked = flags.marked_rows(grid, headings, rows, program.marks)
    for cells in known or [ids]:
        marked |= np.array(list(map(flags.is_flagged, cells)), dtype=bool)
    doubtful, rules = flags.doubtful_rows(grid, names, rows, program.q_values)
    totals = [any(map(flags.is_summary, p)) for p in zip(grid.column(0, rows), ids, strict=True)]
    reasons = {flags.FLAGGED: marked, rules: doubtful, "of totals or means": np.array(totals)}
    if program.group and program.group in headings:
        reasons["for further members of a protein group"] = _later_members(
            grid, headings, rows, program
        )
    draft = Draft(np.empty((0, 0)), [], [], screened=True)
    kept = np.flatnonzero(flags.remove(ids, reasons, choices, draft.decisions))
    named = [(title, [cells[k] for k in kept]) for title, cells in named]
    rows, ids = rows[kept], [ids[k] for k in kept]
    draft.genes, draft.descriptions = labels.gene_cells(named), labels.descriptions(named)
    if not known:
        draft.proteins = (labels.protein_names(named)[0] if len(rows) else None) or ids
    elif site := next((pair for pair in _SITES if set(pair) <= set(headings)), None):
        acids, places = grid.columns([headings.index(title) for title in site], rows)
        stems = labels.readable_names(ids, draft.genes or [""] * len(ids))
        draft.proteins = list(map("{}_{}{}".format, stems, acids, places))
    else:
        draft.proteins = labels.readable_names(ids, draft.genes or [""] * len(ids))
    draft.details = [*named, ("row", [f"row {row + 1}" for row in rows])]
    return rows, draft


def blank_zeros(values: np.ndarray, program: str, decisions: list[Decision]) -> None:
    zeros = values == 0
    # Negative values mean that someone has logged or centred the table since.
    # Among spectral counts, 0 is a real value.
    if zeros.any() and not (values < 0).any() and not (_are_counts(values)):
        values[zeros] = np.nan
        text = f"{program} writes 0 for not measured, so {count(int(zeros.sum()), 'zero')}"
        method = f"Zeros ({zeros.sum():,}) were treated as missing."
        decisions.append(Decision(ZEROS_BLANKED, f"{text} became missing.", method=method))


def _are_counts(values: np.ndarray) -> bool:
    return bool((values == 1).any() and (values == 2).any() and is_whole(values))


def _later_members(
    grid: Grid, headings: list[str], rows: np.ndarray, program: Program
) -> np.ndarray:
    groups = grid.column(headings.index(program.group), rows)
    tops = grid.column(headings.index("top"), rows) if "top" in headings else groups
    first: dict[str, int] = {}
    for k in sorted(range(len(rows)), key=lambda k: tops[k].lower() == "false"):
        first.setdefault(groups[k], k)
    return np.array([bool(group) and first[group] != k for k, group in enumerate(groups)], bool)


def _groups(grid: Grid, names: list[str], rows: np.ndarray, program: Program) -> list[Group]:
    """The blocks of columns, best first; none unless the program's own are among them."""
    headings, some = headings_of(names), blocks.spread(rows)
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


def _read(
    grid: Grid,
    names: list[str],
    rows: np.ndarray,
    program: Program,
    groups: list[Group],
    choices: Choices,
    conditions: list[str] | None = None,
) -> Draft:
    decisions = check_rows(grid, names, rows, trims=True)
    documented = groups[0].samples is not None
    columns, samples = blocks.take(names, groups, choices, decisions, documented)
    headings, used = headings_of(names), set(columns)
    doubts = program.check(headings, [headings[j] for j in columns])
    text = [j for j in np.flatnonzero(grid.is_text[rows].any(axis=0)).tolist() if j not in used]
    wanted = [
        j for j in text if j < 8 or headings[j] in ("", *_IDS) or _ABOUT.fullmatch(headings[j])
    ]
    rows, draft = name_rows(grid, names, rows, wanted, program, choices)
    for title in set(program.doubts) & set(headings):
        j, rating = headings.index(title), program.doubts[title]
        rated = zip(draft.proteins, grid.column(j, rows), strict=True)
        if weak := [protein for protein, cell in rated if cell.lower() == rating]:
            doubts.append(
                f"Kept {count(len(weak), 'protein')} rated {rating} under {quote(names[j])}: "
                f"{listing(weak, 3)}. Filter the export, or leave them out."
            )
    label = block_headings.label([names[j] for j in columns])
    others = sum(map(bool, names)) - len(columns)
    using = f"using {count(len(columns), 'column')}: “{label}”"
    draft.decisions = [
        Decision(
            "format",
            f"Read as a table from {program.name}, {using}.",
            method=f"Values were the {len(columns):,} “{label}” columns from {program.name}.",
        ),
        Decision("annotations", f"Set aside {count(others, 'other column')}."),
        *decisions,
        *(Decision("format", doubt, warning=True) for doubt in doubts),
        *draft.decisions,
    ]
    draft.values, draft.samples = grid.block(rows, columns).T, labels.run_names(samples)
    if program.zero_is_missing:
        blank_zeros(draft.values, program.name, draft.decisions)
    if conditions:
        draft.annotations.append(("Group", [conditions[j] for j in columns]))
    for pattern in map(_compile, program.quantities):
        matches = [m for j in columns if (m := pattern.fullmatch(names[j]))]
        plexes = [m.groupdict().get("plex") or "" for m in matches]
        if len(plexes) == len(columns) and 1 < len(set(plexes)) < len(plexes):
            draft.annotations.append(("Plex", plexes))
            break
    return draft
