"""Word what is said of single proteins: those that the user labels, and those left out."""

import pandas as pd

from bngc_dash.preparing.dataset import Dataset
from bngc_dash.preparing.roster import Matched, Roster
from bngc_dash.results.settings import MOST_LABELS
from bngc_dash.support.wording import count, listing


def unmatched_warning(mine: Matched) -> str:
    if not mine.unmatched:
        return ""
    return f"Of the names to label, no protein here matches {listing(mine.unmatched, MOST_LABELS)}."


def label_menu_title(mine: Matched) -> str:
    missed = f"; {len(mine.unmatched):,} not found" if mine.unmatched else ""
    return f"My proteins ({len(mine.names):,}{missed})" if mine.words else "My proteins"


def matches_sentence(mine: Matched) -> str:
    """Say what a list does, or once there is one, what became of it."""
    if not mine.words:
        return "They are named on the network and, with a question, on the volcano."
    outside = len(mine.names) - len(mine.in_network)
    found = f"Found {count(len(mine.names), 'protein')}"
    found += f", {outside:,} of them outside the network." if outside else "."
    return f"{found} {unmatched_warning(mine)}".strip()


def labelled_sentence(mine: Matched, roster: Roster) -> str:
    """Say for a manuscript which proteins were labelled, as that choice is the user's."""
    if not mine.names:
        return ""
    labels = listing((roster.label_of[name] for name in mine.names), MOST_LABELS)
    return f"The proteins named by choice in the figures were {labels}."


def why_outside(dataset: Dataset, protein: str) -> str:
    """Say why the network lacks one of the file's proteins, in words that follow “as”."""
    assert dataset.measured is not None
    values: pd.Series = dataset.measured[protein]
    if (missing := values.isna().mean()) > dataset.preparation.max_missing:
        return f"it is missing in {missing:.0%} of the samples"
    if values.nunique() == 1:
        return "it does not vary"
    if len(dataset.proteins) == dataset.preparation.max_proteins:
        return f"it is not among the {len(dataset.proteins):,} most variable"
    return "it repeats another protein's values"
