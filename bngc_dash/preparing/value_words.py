"""Word what was done to the values and the proteins, for the preview and for the methods text."""

import math

import numpy as np

from bngc_dash.reading.model import RAW_ABOVE, GeneNotes
from bngc_dash.support import sizes
from bngc_dash.support.wording import Decision, count, listing, quote

ANNOTATION_FILE = "annotation_file"  # a topic
NO_GAPS = Decision("fill", "There are no gaps to fill.")
ZEROS_BY_FORMAT = Decision(
    "zeros", "In this format zeros always mean not measured, so they are missing already."
)


def zeros(n: int, blanked: bool, chosen: bool) -> Decision:
    if not n:
        return Decision("zeros", "There are no zeros.")
    if not blanked:
        why = "as you chose" if chosen else "as they fit the rest"
        return Decision("zeros", f"Kept {count(n, 'zero')} as real values, {why}.")
    why = "as you chose" if chosen else "as they stand apart from the measurements"
    method = f"Zeros ({n:,}) were treated as missing."
    return Decision("zeros", f"Counted {count(n, 'zero')} as not measured, {why}.", method=method)


def filler(value: float, cells: int, next_value: float) -> Decision:
    text = (
        f"Took {value:g} for a filler that means not measured, in {count(cells, 'cell')}: the "
        f"next value up is {next_value:,.6g}. To keep it, say that zeros are real values."
    )
    method = f"The filler value {value:g} was treated as missing."
    return Decision("zeros", text, warning=True, method=method)


def logged(kind: str, offset: float, negative: int) -> Decision:
    """Say that logs were taken: of values of this `kind`, or with none, by the user's choice."""
    why = f"as the values look like {kind}" if kind else "as you chose"
    text, method = f"Took log2 of the values, {why}.", "Values were log2-transformed."
    if offset:
        text += f" Added {offset:.3g} first, because of the zeros."
        method = f"Zeros were kept, and values were transformed as log2(x + {offset:.3g})."
    lost = f" That left {count(negative, 'negative value')} missing." if negative else ""
    return Decision("log", text + lost, warning=bool(negative), method=method + lost)


def not_logged(strays: list[str], large: bool, chosen: bool) -> Decision:
    if chosen:
        return Decision("log", "Did not take logs, as you chose.")
    if strays:
        text = (
            f"Did not take logs: values over {RAW_ABOVE} occur only in {listing(strays)}. "
            "Remove what is not a measurement like the rest, or switch logs on if all are raw "
            "intensities."
        )
        return Decision("log", text, warning=True)
    if large:
        text = (
            "Did not take logs: the values are large, like raw intensities, but many are "
            "negative. Check that they are normalised."
        )
        return Decision("log", text, warning=True)
    return Decision("log", "Did not take logs, as the values look logged already.")


def too_sparse(allowed: float) -> str:
    return f"missing in over {allowed * 100:.3g}% of the samples"


def sparse(gappy: list[str], empty: list[str], total: int, allowed: float) -> Decision:
    rule, n = too_sparse(allowed), len(gappy) + len(empty)
    if not n:
        return Decision("missing", f"No protein is {rule}.")
    text = f"The network leaves out {n:,} of {total:,} proteins, {rule}"
    if gappy:
        text += f": {listing(gappy)}. A question still tests those that a group has enough of"
    text += f". Never measured: {listing(empty, 3)}." if empty else "."
    method = f"Proteins {rule} were left out of the network ({n:,} of {total:,})."
    return Decision("missing", text, warning=2 * n > total, method=method)


def unusable(constant: list[str], copies: list[str]) -> list[Decision]:
    kinds = {"with one value in every sample": constant, "identical to an earlier one": copies}
    return [
        Decision(
            "proteins",
            f"The network leaves out {count(len(names), 'protein')} {what}: {listing(names)}.",
            method=f"Proteins {what} were left out of the network ({len(names):,}).",
        )
        for what, names in kinds.items()
        if names
    ]


def kept_all(total: int) -> Decision:
    return Decision("max_proteins", f"Kept all {total:,} usable proteins.")


def most_variable(most: int, total: int, vary_alike: bool) -> Decision:
    at_limit = most == sizes.MAX_PROTEINS
    text = f"Kept the {most:,} most variable of {total:,} proteins."
    text += " That is the most that can be analysed." if at_limit else ""
    text += " Members of complexes often vary little, so some may be among those left out."
    if vary_alike:
        text += " They all vary alike, as z-scores do, so this choice is arbitrary."
    method = f"The {most:,} most variable of {total:,} proteins were kept."
    return Decision("max_proteins", text, warning=vary_alike or at_limit, method=method)


def filled(gaps: np.ndarray, fill: str, at_median: int, drawn: int, most: float) -> Decision:
    """Say how gaps were filled, and in how many proteins the median or a draw was used instead."""
    text = f"Filled {count(int(gaps.sum()), 'gap')} in {gaps.size:,} values"
    text += f" with each protein's {fill}."
    method = f"Missing values ({100 * gaps.mean():.2g}%) were filled with the protein's {fill}"
    if at_median:
        some, why = count(at_median, "protein"), "with no sign of being low there"
        method += f", or its median in {some} that shared their gaps {why}"
        text += f" But the minimum would cluster {some} for lacking the same samples, {why}: "
        text += "those got their median."
    if drawn:
        some = f"{count(drawn, 'protein')} with over {most:.0%} of shared gaps"
        method += f"; in {some} they were drawn at random from its measured values"
        text += f" In {some}, where even the median makes clusters, they were drawn from its "
        text += "measured values."
    return Decision("fill", text, warning=bool(gaps.mean() > 0.1 or at_median), method=f"{method}.")


def annotated(notes: GeneNotes, proteins: int) -> Decision:
    terms = f", with {count(len(notes.term_list), 'GO term')}" if notes.term_list else ""
    found = len(notes.terms)
    text = f"{quote(notes.file_name)} annotates {found:,} of {proteins:,} proteins{terms}."
    return Decision(ANNOTATION_FILE, text, warning=found < proteins / 2, method=text)


def joined_spellings(joined: list[str]) -> Decision:
    text = f"Joined antibodies that different samples have under two spellings: {listing(joined)}."
    method = f"Antibodies split over two spellings were joined ({len(joined):,})."
    return Decision("names", text, method=method)


def split_antibodies(n: int, example: list[str], missing: float) -> Decision:
    text = (
        f"Lost {count(n, 'protein')} measured under different names in separate batches of "
        f"samples, such as {' and '.join(map(quote, example))}. They were not merged, as batches "
        "can differ. To keep them, use the samples of one batch only, or allow "
        f"{math.ceil(100 * missing)}% missing values, which fills in the other batch."
    )
    return Decision("missing", text, warning=True)
