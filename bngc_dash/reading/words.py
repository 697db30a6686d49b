"""Tell the user what was decided while a file was read, for the preview and the methods text."""

from collections.abc import Collection, Iterable, Sequence

from bngc_dash.reading.model import ZEROS_BLANKED
from bngc_dash.support.wording import Decision, count, listing, quote

_CHECK_CHOICE = "Check that these are the ones you want."
_CHECK_AXIS = "Check this, and swap rows and columns if it is wrong."

# Sheets and formats


def sheet_used(
    name: str, reason: str, others: str, unreadable: Collection[str] = (), has_rival: bool = False
) -> Decision:
    text = f"Used {quote(name)}, {reason}. The others: {others}."
    text += f" Could not read {listing(unreadable)}." if unreadable else ""
    return Decision("sheet", text, warning=has_rival or bool(unreadable))


def read_as(kind: str, method: str = "") -> Decision:
    return Decision("format", f"Read as {kind}.", method=method)


def program_table(program: str, columns: int, label: str) -> Decision:
    return read_as(
        f"a table from {program}, using {count(columns, 'column')}: “{label}”",
        f"Values were the {columns:,} “{label}” columns from {program}.",
    )


def long_table(program: str, samples: list[str], proteins: list[str], values: str) -> Decision:
    """Name the columns of a long table that gave the samples, the proteins and the values."""
    of_samples, of_proteins = (" + ".join(map(quote, titles)) for titles in (samples, proteins))
    return read_as(
        f"{program and f'a report from {program}, with '}one row for each measurement: "
        f"samples from {of_samples}, proteins from {of_proteins} and values from {quote(values)}",
        f"Values were those of {quote(values)}{program and f' from {program}'}.",
    )


# Lines that are no part of the table

NO_HEADER = Decision(
    "names", "No header row was found, so the columns were numbered. Add one to name them.", True
)


def skipped_titles(lines: int) -> Decision:
    return Decision("format", f"Skipped {count(lines, 'line')} above the table.")


def skipped_remarks(lines: int) -> Decision:
    text = f"Skipped {count(lines, 'line')} of comments, footnotes or repeated headers."
    return Decision("format", text)


def lone_cells(lines: int) -> Decision:
    text = f"Set aside {count(lines, 'line')} with no measurement, and only one cell."
    return Decision("format", text)


def fragments(lines: int) -> Decision:
    text = (
        f"Set aside {count(lines, 'line')} with no measurement and no protein's name. "
        "A spreadsheet makes such lines when it splits a cell that is too long for it."
    )
    method = f"Lines that were no protein's record were removed ({lines:,})."
    return Decision("format", text, method=method)


def table_below(row: int, first_cell: str) -> Decision:
    text = (
        f"Another table seems to start in row {row + 1:,}, at {quote(first_cell)}. "
        "Only the rows above it were read."
    )
    return Decision("format", text, warning=True)


def short_rows(rows: int, first: int, is_usual: bool) -> Decision:
    text = (
        f"The cells after the end of {count(rows, 'short row')} (first row {first + 1:,}) were "
        "read as missing."
    )
    return Decision("format", text, warning=not is_usual)


# Which way round the table is

UNSURE_KEYS = Decision(
    "orientation",
    "The names do not show for sure which column holds the proteins and which the samples. "
    + _CHECK_AXIS,
    warning=True,
)


def proteins_in(axis: str, reason: str) -> Decision:
    return Decision("orientation", f"Proteins are in {axis}, {reason}.")


def turned_round(usual: str, axis: str) -> Decision:
    text = (
        f"This format has proteins in {usual}, but the names suggest that they are in {axis}, and "
        f"they were read so. {_CHECK_AXIS}"
    )
    return Decision("orientation", text, warning=True)


def guessed_axis(axis: str) -> Decision:
    text = (
        "The names do not show for sure which way round the table is. Proteins were taken to "
        f"be in {axis}. {_CHECK_AXIS}"
    )
    return Decision("orientation", text, warning=True)


def frame_on_its_side(proteins: list[str], remedy: str) -> Decision:
    text = (
        "The names suggest that this frame has proteins in rows, but a frame is read as "
        f"samples × proteins, so {listing(proteins, 2)} were taken for proteins. If they are "
        f"samples, pass {remedy} instead."
    )
    return Decision("orientation", text, warning=True)


# Annotations


def annotations_named(titles: Sequence[str], noun: str) -> Decision:
    """List the rows or columns, as `noun` says, that were set aside as annotations."""
    names = listing(title or "(no heading)" for title in titles)
    text = f"Set aside {count(len(titles), f'annotation {noun}')}: {names}."
    return Decision("annotations", text)


def annotations_counted(columns: int, rows: int) -> Decision:
    text = f"Set aside {count(columns, 'annotation column')} and {count(rows, 'annotation row')}."
    return Decision("annotations", text)


def other_columns(columns: int) -> Decision:
    return Decision("annotations", f"Set aside {count(columns, 'other column')}.")


def not_proteins(names: Iterable[str]) -> Decision:
    return Decision("annotations", f"Set aside as annotation, not protein: {listing(names)}.")


def guessed_annotations(names: list[str]) -> Decision:
    text = (
        f"Took {listing(names)} for annotation, being unlike the measurements around. "
        "Put back any that is a measurement."
    )
    return Decision("annotations", text, warning=True)


def mostly_text(names: list[str], noun: str) -> Decision:
    text = (
        f"Set aside {listing(names)} for holding mostly text, though named like the {noun}. "
        "If the text means not measured, write NA."
    )
    return Decision("annotations", text, warning=True)


def oddly_named(names: list[str], noun: str) -> Decision:
    text = (
        f"Kept {listing(names)} among the {noun}, though named unlike the rest. Leave out any "
        "that is not a measurement."
    )
    return Decision("annotations", text, warning=True)


# Blocks of columns


def matched_patterns(patterns: list[str], columns: int) -> Decision:
    text = f"Used {count(columns, 'column')} matching {listing(patterns)}, as you chose."
    method = f"The columns {listing(patterns, 99)} were taken as the measurements."
    return Decision("blocks", text, method=method)


def by_choice(did: str, names: Collection[str]) -> Decision:
    method = f"By choice, the analysis {did.lower()} {listing(sorted(names), 20)}."
    return Decision("blocks", f"{did} {listing(sorted(names))}, as you chose.", method=method)


def block_used(label: str, columns: int, others: list[str], is_guess: bool) -> Decision:
    blocks = f"{len(others) + 1} blocks of values"
    text = f"The table has {blocks}. Used the {columns:,} of {quote(label)}, and set aside "
    text += f"{listing(others)}." + (" Check that this is the block you want." if is_guess else "")
    method = f"Of the table's {blocks}, {quote(label)} was used."
    return Decision("blocks", text, is_guess, method=method)


def statistics_aside(names: list[str]) -> Decision:
    return Decision("blocks", f"Set aside {listing(names)}, which are statistics or counts.")


def unlike_measurements(names: list[str]) -> Decision:
    text = f"Set aside {listing(names)}, which are unlike the measurements."
    return Decision("blocks", f"{text} Put back any that belongs among them.", warning=True)


def like_samples(names: list[str]) -> Decision:
    text = f"Kept {listing(names)} among the samples, as the values look like the others'."
    return Decision("blocks", f"{text} Leave out any that is not a sample.", warning=True)


def twin_columns(label: str) -> Decision:
    text = (
        f"The columns {quote(label)} repeat the names of others. Both were kept. If they are one "
        "measurement given twice, choose one block."
    )
    return Decision("blocks", text, warning=True)


def quantity_used(used: str, quantities: list[str], is_guess: bool) -> Decision:
    others = listing(quantity for quantity in quantities if quantity != used)
    text = f"Used the rows of {quote(used)}, and set aside {others}."
    text += f" {_CHECK_CHOICE}" if is_guess else ""
    return Decision("blocks", text, is_guess, method=f"The quantity was {quote(used)}.")


def other_values(titles: Iterable[str]) -> Decision:
    return Decision("blocks", f"The values could also be {listing(titles)}. {_CHECK_CHOICE}", True)


# Decoys, controls and quality control


def removed(names: list[str], noun: str, reason: str) -> Decision:
    text, named = f"Removed {count(len(names), noun)} {reason}", listing(filter(None, names), 3)
    method = f"{noun.capitalize()}s {reason} were removed ({len(names):,})."
    return Decision("format", f"{text}: {named}." if named else f"{text}.", method=method)


def rated_low(proteins: list[str], rating: str, title: str) -> Decision:
    text = (
        f"Kept {count(len(proteins), 'protein')} rated {rating} under {quote(title)}: "
        f"{listing(proteins, 3)}. Filter the export, or leave them out."
    )
    return Decision("format", text, warning=True)


def flagged_aptamers(aptamers: int) -> Decision:
    text = f"Kept {count(aptamers, 'aptamer')} flagged in “ColCheck”, as the maker advises."
    return Decision("format", text)


def quality_warnings(samples: list[str]) -> Decision:
    text = (
        f"Kept {count(len(samples), 'sample')} with a warning from quality control: "
        f"{listing(samples, 3)}. Leave out any that is also an outlier."
    )
    return Decision("samples", text, warning=True)


def bridging(samples: list[str], reference: str, is_guess: bool) -> Decision:
    text = (
        f"Took {count(len(samples), 'sample')} measured in several projects for bridging samples, "
        f"and kept the measurement in {quote(reference)}: {listing(samples, 3)}. If they are "
        "different samples, give them different names."
    )
    method = f"Bridging samples ({len(samples):,}) were counted once, in the reference project."
    return Decision("samples", text, is_guess, method=method)


# Gaps


def zeros_blanked(program: str, zeros: int) -> Decision:
    text = f"{program} writes 0 for not measured, so {count(zeros, 'zero')} became missing."
    return Decision(ZEROS_BLANKED, text, method=f"Zeros ({zeros:,}) were treated as missing.")


def gap_code(code: float, cells: int) -> Decision:
    text = f"Took {code:.0f} for a code for missing, in {count(cells, 'cell')}."
    return Decision("gaps", text, True, method=f"The code {code:.0f} was treated as missing.")


def infinities(cells: int) -> Decision:
    method = f"Infinite values ({cells:,}) were treated as missing."
    return Decision("gaps", f"Counted {count(cells, 'infinite value')} as missing.", method=method)


def share_missing(share: float) -> Decision:
    written = f"{share:.1%}" if share >= 0.001 else "Under 0.1%"
    return Decision("gaps", f"{written} of the values are missing.")


# Names that are blank, damaged or repeated


def numbered_blanks(blanks: int, noun: str, has_named: bool) -> Decision:
    text = f"Numbered {count(blanks, noun)} with no name, by position."
    return Decision("names", text, warning=has_named)


def dates_undone(genes: dict[str, str]) -> Decision:
    text = (
        f"A spreadsheet had turned {count(len(genes), 'gene name')} into dates: "
        f"{listing(genes)} became {listing(genes.values())} again."
    )
    return Decision("names", text, warning=True)


def unclear_dates(names: list[str]) -> Decision:
    text = (
        f"Some protein names are dates that do not point to one gene: {listing(names)}. "
        "A spreadsheet probably changed them. Correct them so that they match gene sets."
    )
    return Decision("names", text, warning=True)


def kept_apart(names: list[str]) -> Decision:
    text = f"Kept apart the different groups or assays that share a name: {listing(names)}."
    return Decision("names", text)


def protein_copies(names: list[str]) -> Decision:
    proteins = count(len(names), "protein")
    text = f"Kept one copy of {proteins} repeated with the same values: {listing(names)}."
    return Decision("names", text, method=f"Exact repeats of {proteins} were dropped.")


def proteins_averaged(names: list[str]) -> Decision:
    text = (
        f"Averaged the repeats of {count(len(names), 'protein name')} with different values: "
        f"{listing(names)}. Give them different names to keep them apart."
    )
    method = f"Proteins that shared a name were averaged ({count(len(names), 'name')})."
    return Decision("names", text, warning=True, method=method)


def sample_copies(names: list[str]) -> Decision:
    text = f"Kept one copy of samples repeated with the same values: {listing(names)}."
    method = f"Exact repeats of samples were dropped ({len(names):,})."
    return Decision("samples", text, method=method)


def samples_numbered(names: list[str]) -> Decision:
    text = "Samples with the same name but different values were all kept, and numbered"
    return Decision("samples", f"{text}: {listing(names)}.", warning=True)


def reruns(names: list[str]) -> Decision:
    text = (
        f"{listing(names)} came more than once with different values, and each measurement was "
        "kept as a sample. Leave out any that is a rerun."
    )
    return Decision("samples", text, warning=True)


def two_tables(repeats: int, noun: str, first: str, differ_in_scale: bool) -> str:
    """Say that the names of samples or proteins, as `noun` says, come again from `first` on."""
    cause = f"{count(repeats, f'{noun} name')} come again, from {quote(first)} on,"
    advice = "Put each table on its own sheet or in its own file."
    if differ_in_scale:
        cause += " and one copy looks raw and the other logged."
        return f"There seem to be two tables on one sheet: {cause} {advice}"
    text = f"There may be two tables on one sheet: {cause} with other values. {advice}"
    if noun == "protein":
        return f"{text} If they are replicates, average them first."
    return f"{text} If they are different samples or replicates, nothing needs doing."
