"""Tell the user how a sample sheet was matched to the samples, and what was made of it."""

from bngc_dash.preparing.annotations.sheet_matching import Match
from bngc_dash.support.wording import Decision, count, joined, listing, quote, shorten

SHEET, UNMATCHED = "sample_sheet", "unmatched"
_MOST_LISTED = 200


def how_matched(match: Match, file_name: str | None, several_tables: bool) -> list[Decision]:
    """Say which columns named the samples, with an example, and who is left on either side."""
    samples, absent = match.samples, match.absent
    source = quote(file_name) if file_name else "the sample sheet"
    source += f" ({quote(match.title)})" if several_tables else ""
    key = joined([quote(match.headings[j]) for j in match.key])
    text = f"Matched {len(match.rows):,} of {count(len(samples), 'sample')} to {source}, by {key}"
    text += " together" if len(match.key) > 1 else ""
    doubtful = match.is_loose
    if match.by_words:
        sample, row = match.example
        text += f": its “{shorten(match.name(row), 60)}” is the sample “{shorten(sample, 60)}”"
    text += ". Each has text that the other lacks, so check that." if doubtful else "."
    if match.may_be_chance:
        text += " Check that those numbers are the samples' names."
        doubtful = True
    if differing := [match.headings[j] for j in match.differing if j not in match.key]:
        text += f" Rows that differ in {listing(differing, 3)} were taken as one sample's runs."
    if absent:
        text += f" The sheet says nothing of the rest: {listing(absent, 2)}."
    found = [Decision(SHEET, text, warning=bool(absent) or doubtful)]
    if absent[2:]:
        found.append(Decision(UNMATCHED, f"Not in the sheet: {listing(absent, _MOST_LISTED)}."))
    if match.spare:
        text = f"Only in the sheet: {listing(match.spare, _MOST_LISTED)}."
        found.append(Decision(UNMATCHED, text))
    return found


def what_changed(
    doubts: tuple[str, ...], replaced: list[str], slips: dict[str, str], unmerged: list[str]
) -> list[Decision]:
    """Report doubtful cells, the matrix's columns that gave way, and spellings made one."""
    found = [Decision(SHEET, f"In the sheet: {text}", True) for text in doubts]
    if unmerged:
        text = (
            f"Under {listing(unmerged)} each value stands once, above empty cells, and holds for "
            "that one sample. If the cells were merged, fill them down or use the .xlsx file."
        )
        found.append(Decision(SHEET, text, warning=True))
    if replaced:
        text = f"The matrix's file has other values for {listing(replaced)}. The sheet's were used."
        found.append(Decision(SHEET, text))
    if slips:
        text = f"Took {listing(slips)} for other spellings of {listing(slips.values())}."
        found.append(Decision(SHEET, text))
    return found
